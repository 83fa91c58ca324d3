import { allocate, copyBytes, sliceBytes } from "#platform";
import type { Bytes } from "./bytes.ts";

let buffer: Bytes;
let position: number;
let bigEndian: number;

export function startWriting(size: number, isBigEndian: number): void {
  resumeWriting(allocate(size), isBigEndian, 0);
}

export function resumeWriting(bytes: Bytes, isBigEndian: number, from: number): void {
  buffer = bytes;
  bigEndian = isBigEndian;
  position = from;
}

/** Writes the low `bits` bits, 32 at most, over zeros. A board drops what falls past the buffer's end. */
export function put(code: number, bits: number): void {
  while (bits) {
    const used = position & 7;
    const taken = bits < 8 - used ? bits : 8 - used;
    const mask = (1 << taken) - 1;
    bits -= taken;
    buffer[position >> 3]! |= bigEndian
      ? ((code >> bits) & mask) << (8 - used - taken)
      : (code & mask) << used;
    if (!bigEndian) code >>= taken;
    position += taken;
  }
}

/** Clears the next bits, so that they can be written again. */
export function erase(bits: number): void {
  for (let at = position; at < position + bits; at++)
    buffer[at >> 3]! &= ~(1 << ((at & 7) ^ (7 * bigEndian)));
}

export function written(): number {
  return position;
}

export function seek(to: number): void {
  position = to;
}

export function alignWriting(): void {
  position += -position & 7;
}

/** Writes whole bytes, and zeros after them up to `room`. */
export function putBytes(bytes: Bytes, room: number): void {
  copyBytes(bytes, buffer, position >> 3);
  position += 8 * room;
}

/** False unless the text is exactly `count` decimal digits. */
export function putDigits(digits: unknown, count: number): boolean {
  if (typeof digits !== "string" || digits.length !== count) return false;
  for (let i = 0; i < count; i++) {
    const digit = digits.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return false;
    put(digit, 4);
  }
  return true;
}

export function finishWriting(): Bytes {
  return sliceBytes(buffer, 0, (position + 7) >> 3);
}
