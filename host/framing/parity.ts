import { NEWLINE } from "./splitter.ts";

/** A serial line's data bits, parity and stop bits, as in `7E1`. */
export const MODE = /^[5-8][NEO][12]$/;

const TOP_BIT = 0x80;
const LINE_ENDS = [NEWLINE, 0x0d, 0x03];
const LONGEST_LINE = 4096;
/** Spoils a line whose start has been passed on already, so that no number is read from what is left. */
const SPOILER = new TextEncoder().encode(" (parity error)");

/** True if a port that is set to eight data bits hears something else in the eighth. */
export function hasSevenBits(mode: string | undefined): mode is string {
  return mode?.[0] === "7";
}

/** True for seven bits and a parity bit, which on the wire are eight bits with no parity. */
export function hasParityInByte(mode: string | undefined): mode is string {
  return hasSevenBits(mode) && mode[1] !== "N";
}

export function withParity(byte: number, mode: string): number {
  let isSet = mode[1] === "O";
  for (let bits = byte & ~TOP_BIT; bits; bits &= bits - 1) isSet = !isSet;
  return isSet ? byte | TOP_BIT : byte & ~TOP_BIT;
}

/** Checks the eighth bit of each byte and takes it off. A line that fails is left out, but for its end. */
export class ParityStripper {
  private line: number[] = [];
  private number = 1;
  private isBad = false;
  private hasTopBit = false;
  private isPartlyPassed = false;
  /** Until a line shows it, a port or a bridge may have taken the parity bit off already. */
  private keepsParity = false;

  constructor(
    private readonly mode: string,
    private readonly pass: (bytes: Uint8Array) => void,
    private readonly damaged: (problem: string, line: number) => void,
  ) {}

  push(chunk: Uint8Array): void {
    const isChecked = hasParityInByte(this.mode);
    for (const byte of chunk) {
      const character = byte & ~TOP_BIT;
      const isGood = !isChecked || withParity(byte, this.mode) === byte;
      this.isBad ||= !isGood;
      this.hasTopBit ||= byte !== character;
      if (LINE_ENDS.includes(character) && (isGood || !this.hasParity)) this.finishLine(character);
      else if (this.line.push(character) === LONGEST_LINE) this.flush();
    }
  }

  /** Passes on the line so far, which may have no end. */
  flush(): void {
    if (this.line.length && !this.hasFailed) {
      this.pass(Uint8Array.from(this.line));
      this.isPartlyPassed = true;
    }
    this.line = [];
  }

  end(): void {
    this.finishLine();
  }

  private get hasParity(): boolean {
    return this.keepsParity || this.hasTopBit;
  }

  private get hasFailed(): boolean {
    return this.isBad && this.hasParity;
  }

  private finishLine(...end: number[]): void {
    if (this.hasFailed) {
      this.damaged(`a line fails the parity check of ${this.mode}`, this.number);
      this.line = this.isPartlyPassed ? [...SPOILER] : [];
    } else this.keepsParity ||= this.hasTopBit;
    this.pass(Uint8Array.from([...this.line, ...end]));
    if (end[0] === NEWLINE) this.number++;
    this.line = [];
    this.isBad = this.hasTopBit = this.isPartlyPassed = false;
  }
}
