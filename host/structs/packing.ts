import { spell, type Doubt, type Token } from "./tokens.ts";

/** Follows `#pragma pack`. */
export class Packing {
  /** Once set, no later struct can be laid out. */
  doubt: Doubt | undefined;
  private alignment = 0;
  private readonly pushed: number[] = [];

  get current(): number | Doubt {
    return this.doubt ?? this.alignment;
  }

  /** Equal before and after a branch that leaves the packing as it found it. */
  get state(): string {
    return `${this.alignment} ${this.pushed.length} ${this.pushed.slice(-64).join()}`;
  }

  /** `pragma` starts with `pack`. */
  follow(pragma: Token[]): void {
    const text = pragma.map((token) => token.text).join("");
    const form = /^pack\((?:(pop)|(push)|(push,)?(1|2|4|8|16)|0?)\);?$/.exec(text);
    if (!form) {
      this.doubt ??= {
        cause: `"#pragma ${spell(pragma)}" at ${pragma[0]!.where}`,
        advice: "Write it as pack(1), pack(), pack(push, 1) or pack(pop).",
      };
      return;
    }
    const [, pop, push, pushAndSet, alignment] = form;
    if (push || pushAndSet) this.pushed.push(this.alignment);
    if (pop) this.alignment = this.pushed.pop() ?? this.alignment;
    else if (!push) this.alignment = Number(alignment ?? 0);
  }
}
