import type { Lane, Word } from "../schema/layout.ts";
import { pieceOf, spansOf } from "../schema/words.ts";

/** Reads bits in a message's order. Past the end it reads zeros, and `left` goes negative. */
export class BitReader {
  constructor(
    readonly bytes: Uint8Array,
    readonly bigEndian: boolean,
    public position = 0,
  ) {}

  get left(): number {
    return this.bytes.length * 8 - this.position;
  }

  align(): void {
    this.position += -this.position & 7;
  }

  /** Up to 32 bits, unsigned. */
  take(bits: number): number {
    let value = 0;
    for (let done = 0; done < bits;) {
      const used = this.position & 7;
      const taken = Math.min(8 - used, bits - done);
      const byte = this.bytes[this.position >>> 3] ?? 0;
      const part = (byte >> (this.bigEndian ? 8 - used - taken : used)) & ((1 << taken) - 1);
      value = this.bigEndian ? (value << taken) | part : value | (part << done);
      done += taken;
      this.position += taken;
    }
    return value >>> 0;
  }

  takeWord(word: Word): bigint {
    return word.pieces.reduce(
      (code, { bits, shift }) => code | (BigInt(this.take(bits)) << BigInt(shift)),
      0n,
    );
  }

  takeBytes(length: number): Uint8Array {
    const start = this.position >>> 3;
    this.position += length * 8;
    return this.bytes.subarray(start, start + length);
  }

  /** Undefined if the alphabet lacks a code. Text that `isFilled` loses the first characters at its end. */
  takeLetters(count: number, bits: number, alphabet: string, isFilled: boolean): string | undefined {
    const codes = Array.from({ length: count }, () => this.take(bits));
    while (isFilled && codes.at(-1) === 0) codes.pop();
    return codes.every((code) => code < alphabet.length)
      ? codes.map((code) => alphabet[code]).join("")
      : undefined;
  }

  /** Undefined if a nibble is no decimal digit. */
  takeDigits(count: number): string | undefined {
    const digits = Array.from({ length: count }, () => this.take(4)).join("");
    return digits.length === count ? digits : undefined;
  }
}

export function laneCodes(payload: Uint8Array, lanes: readonly Lane[], bigEndian: boolean): number[] {
  return lanes.map(({ offset, bits }) => new BitReader(payload, bigEndian, offset).take(bits));
}

/** Replaces a lane's bits by the low bits of `code`. */
export function overwrite(payload: Uint8Array, lane: Lane, code: number, bigEndian: boolean): void {
  for (const { index, bits, pieceShift, cellShift } of spansOf(lane.offset, lane.bits, bigEndian)) {
    const mask = (1 << bits) - 1;
    payload[index] = (payload[index]! & ~(mask << cellShift)) | (((code >>> pieceShift) & mask) << cellShift);
  }
}

/** Writes bits in a message's order, over zeros. Moving `position` back fills in a gap left earlier. */
export class BitWriter {
  position = 0;
  private bytes = new Uint8Array(64);

  constructor(readonly bigEndian: boolean) {}

  align(): void {
    this.position += -this.position & 7;
  }

  /** Up to 32 bits. */
  put(value: number, bits: number): void {
    this.reserve(this.position + bits);
    for (let i = 0; i < bits; i++, this.position++) {
      const bit = (value >>> (this.bigEndian ? bits - 1 - i : i)) & 1;
      this.bytes[this.position >>> 3]! |=
        bit << (this.bigEndian ? 7 - (this.position & 7) : this.position & 7);
    }
  }

  putWord(word: Word, code: bigint): void {
    for (const piece of word.pieces) this.put(pieceOf(code, piece), piece.bits);
  }

  putBytes(bytes: Uint8Array): void {
    for (const byte of bytes) this.put(byte, 8);
  }

  /** The bytes up to `position`. */
  finish(): Uint8Array {
    this.reserve(this.position);
    return this.bytes.slice(0, (this.position + 7) >>> 3);
  }

  private reserve(bits: number): void {
    if (bits <= this.bytes.length * 8) return;
    const larger = new Uint8Array(bits >>> 2);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** The index after the last byte that is not zero padding. */
export function unpaddedLength(bytes: Uint8Array): number {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0) end--;
  return end;
}
