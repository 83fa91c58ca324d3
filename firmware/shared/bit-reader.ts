import { sliceBytes } from "#platform";
import type { Bytes } from "./bytes.ts";

let source: Bytes;
let position: number;
let bigEndian: number;

export function startReading(bytes: Bytes, isBigEndian: number): void {
  source = bytes;
  bigEndian = isBigEndian;
  position = 0;
}

/** Negative once a read has run past the end. */
export function bitsLeft(): number {
  return 8 * source.length - position;
}

export function skipTo(at: number): void {
  position = at;
}

export function alignReading(): void {
  position += -position & 7;
}

/** Up to 32 bits, unsigned. */
export function take(bits: number): number {
  let code = 0;
  for (let done = 0; done < bits;) {
    const used = position & 7;
    const taken = bits - done < 8 - used ? bits - done : 8 - used;
    const part = (source[position >> 3]! >> (bigEndian ? 8 - used - taken : used)) & ((1 << taken) - 1);
    code = bigEndian ? (code << taken) | part : code | (part << done);
    done += taken;
    position += taken;
  }
  return code >>> 0;
}

export function takeBytes(length: number): Bytes {
  position += 8 * length;
  return sliceBytes(source, (position >> 3) - length, length);
}

export function takeHex(length: number): string {
  let hex = "";
  while (length--) hex += (256 + take(8)).toString(16).substr(1);
  return hex;
}

/** Undefined if a nibble is no decimal digit. */
export function takeDigits(count: number): string | undefined {
  let digits = "";
  for (let i = 0; i < count; i++) digits += take(4);
  return digits.length === count ? digits : undefined;
}

export function bytesThroughNul(unit: number): number {
  for (let i = position >> 3; i + unit <= source.length; i += unit) {
    if (!source[i] && !source[i + unit - 1]) return i + unit - (position >> 3);
  }
  return Infinity;
}
