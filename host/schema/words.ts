import type { IntegerCoding, Piece, Sign, Word } from "./layout.ts";

export type ByteOrder = "little" | "big" | "cdab" | "badc";

/** For each byte on the wire, how many bytes of the code lie below it. */
export function significance(order: ByteOrder, bytes: number): number[] {
  if (order === "cdab") return [1, 0, 3, 2];
  if (order === "badc") return [2, 3, 0, 1];
  const rising = Array.from({ length: bytes }, (_, i) => i);
  return order === "little" ? rising : rising.reverse();
}

/** Splits a code into the pieces that a message of the given bit order writes one after another. */
export function wordOf(bits: number, bigEndian: boolean, order?: ByteOrder): Word {
  if (order && bits > 8 && order !== (bigEndian ? "big" : "little")) {
    return { bits, pieces: significance(order, bits / 8).map((below) => ({ shift: 8 * below, bits: 8 })) };
  }
  const pieces: Piece[] = [{ shift: 0, bits: Math.min(bits, 32) }];
  if (bits > 32) pieces.push({ shift: 32, bits: bits - 32 });
  return { bits, pieces: bigEndian ? pieces.reverse() : pieces };
}

export function allOnes(bits: number): bigint {
  return (1n << BigInt(bits)) - 1n;
}

export function pieceOf(code: bigint, piece: Piece): number {
  return Number((code >> BigInt(piece.shift)) & allOnes(piece.bits));
}

export function limitsOf(bits: number, sign: Sign): { min: bigint; max: bigint } {
  if (sign === "unsigned") return { min: 0n, max: allOnes(bits) };
  const max = allOnes(bits - 1);
  return { min: sign === "twos" ? -max - 1n : -max, max };
}

type Coding = Pick<IntegerCoding, "word" | "sign">;

export function codeOfRaw({ word, sign }: Coding, raw: bigint): bigint {
  if (sign === "magnitude" && raw < 0n) return (1n << BigInt(word.bits - 1)) - raw;
  return BigInt.asUintN(word.bits, raw);
}

export function rawOfCode({ word, sign }: Coding, code: bigint): bigint {
  if (sign === "unsigned") return code;
  if (sign === "twos") return BigInt.asIntN(word.bits, code);
  const magnitude = code & allOnes(word.bits - 1);
  return code === magnitude ? magnitude : -magnitude;
}

/** The part of a piece that lies in one byte, or in one wider cell. */
export interface Span {
  index: number;
  bits: number;
  /** Where the part's lowest bit is in the piece, and in the cell. */
  pieceShift: number;
  cellShift: number;
}

/** Cuts `bits` bits at a bit offset along the edges of the cells that they cross. */
export function spansOf(offset: number, bits: number, bigEndian: boolean, cellBits = 8): Span[] {
  const spans: Span[] = [];
  for (let done = 0; done < bits;) {
    const used = (offset + done) % cellBits;
    const taken = Math.min(bits - done, cellBits - used);
    spans.push({
      index: Math.floor((offset + done) / cellBits),
      bits: taken,
      pieceShift: bigEndian ? bits - done - taken : done,
      cellShift: bigEndian ? cellBits - used - taken : used,
    });
    done += taken;
  }
  return spans;
}

/** Each piece of a word that starts at `offset`, with its own offset. */
export function placePieces(word: Word, offset: number): (Piece & { offset: number })[] {
  let next = offset;
  return word.pieces.map((piece) => ({ ...piece, offset: (next += piece.bits) - piece.bits }));
}
