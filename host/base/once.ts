const MOST_REMEMBERED = 256;

/** Keeps a thing from being said twice. Its memory is bounded, so after very many others a thing is new again. */
export class Once {
  private readonly said = new Set<string>();

  constructor(private readonly most = MOST_REMEMBERED) {}

  get count(): number {
    return this.said.size;
  }

  isNew(key: string): boolean {
    if (this.said.has(key)) return false;
    if (this.said.size === this.most) this.said.clear();
    this.said.add(key);
    return true;
  }
}

/** `tell`, for each text only the first time. */
export function tellingOnce(tell: (text: string) => void): (text: string) => void {
  const once = new Once();
  return (text) => void (once.isNew(text) && tell(text));
}
