import { NEWLINE } from "./splitter.ts";

const RETURN = 0x0d;
const TAB = 0x09;
const LONGEST_LINE = 1024;
/** Noise seldom has this many printable bytes before a newline. */
const SHORTEST_AFTER_NOISE = 8;

export function isPrintable(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || byte === TAB || byte === RETURN || byte === NEWLINE;
}

/** Picks lines of ASCII out of the bytes that belong to no frame. */
export class StrayText {
  private line = "";
  private followsNoise = false;

  constructor(private readonly show: (line: string) => void) {}

  push(byte: number): void {
    if (byte === NEWLINE) {
      if (this.line.length >= (this.followsNoise ? SHORTEST_AFTER_NOISE : 2)) this.show(this.line);
      this.restart();
    } else if (isPrintable(byte)) {
      if (byte !== RETURN && this.line.length < LONGEST_LINE) this.line += String.fromCharCode(byte);
    } else {
      this.line = "";
      this.followsNoise = true;
    }
  }

  restart(): void {
    this.line = "";
    this.followsNoise = false;
  }
}
