import type { BitReader } from "./bits.ts";

// How a batch writes the change in one lane: docs/wire-format.md defines it, and it must never change.

const FIRST_LEVEL = 48;
const UNARY_QUOTIENTS = 3;

function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}

/** A Rice code whose parameter follows the size of the lane's recent changes. */
export class ChangeCode {
  /** Sixteen times the usual bit length of a change. */
  private level = FIRST_LEVEL;
  private changes = 0;

  constructor(private readonly bits: number) {}

  /** No change starts with this many zeros, so they end a batch. */
  get stopBits(): number {
    return this.bits + UNARY_QUOTIENTS;
  }

  /** The fields to write, as [value, bits]. */
  encode(from: number, to: number): [number, number][] {
    const step = ((to - from) << (32 - this.bits)) >> (32 - this.bits);
    const change = ((step << 1) ^ (step >> 31)) >>> 0;
    const low = this.lowBits;
    const high = change >>> low;
    this.learn(change);
    const more = high < UNARY_QUOTIENTS ? 0 : bitLength(high - 2) - 1;
    return [
      [0, Math.min(high, UNARY_QUOTIENTS) + more],
      [1, 1],
      [high - 2, more],
      [change, low],
    ];
  }

  /** The lane's next code; "stop" at the zeros that end a batch, or undefined at a change too large for it. */
  decode(from: number, reader: BitReader): number | "stop" | undefined {
    let high = 0;
    while (!reader.take(1)) if (++high === this.stopBits) return "stop";
    if (high >= UNARY_QUOTIENTS)
      high = 2 ** (high - UNARY_QUOTIENTS) + reader.take(high - UNARY_QUOTIENTS) + 2;
    const change = high * 2 ** this.lowBits + reader.take(this.lowBits);
    if (change >= 2 ** this.bits) return undefined;
    this.learn(change);
    return ((from + ((change >>> 1) ^ -(change & 1))) << (32 - this.bits)) >>> (32 - this.bits);
  }

  private get lowBits(): number {
    return Math.min(this.level >> 4, this.bits - 1);
  }

  private learn(change: number): void {
    this.level += (16 * bitLength(change) - this.level) >> (++this.changes < 3 ? 1 : 2);
  }
}
