import { bytesFor } from "../schema/layout.ts";
import { sum, times, type Arithmetic } from "./arithmetic.ts";
import type { Action, Move, Repeat } from "./steps.ts";

/** A place in a payload: so many bits after a base that may be known only as the code runs. */
export interface Position {
  /** Counts bytes, or bits if it is loose. */
  base: Arithmetic;
  /** True if it is not known where in a byte the place lies. */
  isLoose: boolean;
  offset: number;
}

export function bitIndex({ base, isLoose, offset }: Position): Arithmetic {
  return sum(isLoose ? base : times(8, base), offset);
}

/** Of the byte that the place lies in. It must not be loose. */
export function byteIndex({ base, offset }: Position): Arithmetic {
  return sum(base, Math.floor(offset / 8));
}

/** Of the first byte that lies wholly after the place. */
export function nextByte({ base, isLoose, offset }: Position): Arithmetic {
  return isLoose ? `((${sum(base, offset, 7)}) >> 3)` : sum(base, bytesFor(offset));
}

type Letters = Extract<Move, { kind: "takeLetters" | "putLetters" | "skipLetters" }>;

export function letterBits(move: Letters): Arithmetic {
  return times(move.member.field.word.bits, move.kind === "putLetters" ? move.room : move.length);
}

/** The bits that a move takes from a given bit of a byte on, if they are always the same. */
export function bitsOf(move: Move, phase: number): number | undefined {
  const known = (bits: Arithmetic): number | undefined => (typeof bits === "number" ? bits : undefined);
  switch (move.kind) {
    case "align":
      return -phase & 7;
    case "skip":
      return move.bits;
    case "take":
    case "put":
    case "gap":
      return move.word.bits;
    case "takeDigits":
    case "putDigits":
    case "takeBytes":
    case "skipBytes":
      return known(times(8, move.length));
    case "sign":
    case "verify":
      return 8 * move.field.bytes;
    case "putBytes":
      return known(times(8, move.room));
    case "takeLetters":
    case "putLetters":
    case "skipLetters":
      return known(letterBits(move));
    case "if":
      return totalBits(move.moves, phase) === 0 ? 0 : undefined;
    case "repeat":
      return loopBits(move, phase);
    case "choose":
    case "while":
    case "limit":
    case "seek":
      return undefined;
    case "here":
    case "digest":
    case "patch":
    case "findNul":
    case "bytesLeft":
    case "spareBits":
      return 0;
  }
  move satisfies Action;
  return 0;
}

function totalBits(moves: readonly Move[], phase: number): number | undefined {
  let total = 0;
  for (const move of moves) {
    const bits = bitsOf(move, (phase + total) % 8);
    if (bits === undefined) return undefined;
    total += bits;
  }
  return total;
}

/** After its first turn, a loop's turns all have the same size: either none aligns, or each starts on the same bit. */
function loopBits({ times, leastBits, moves }: Repeat, phase: number): number | undefined {
  if (typeof times !== "number" || leastBits !== undefined) return undefined;
  const first = times ? totalBits(moves, phase) : 0;
  if (first === undefined || times <= 1) return first;
  const later = first % 8 ? totalBits(moves, (phase + first) % 8) : first;
  return later === undefined ? undefined : first + (times - 1) * later;
}

function phaseAfterMove(phase: number | undefined, move: Move): number | undefined {
  if (move.kind === "align" || move.kind === "seek") return 0;
  if (move.kind === "limit") return phaseAfter(move.moves, phase);
  if (phase === undefined) return undefined;
  const bits = bitsOf(move, phase);
  if (bits !== undefined) return (phase + bits) % 8;
  if (move.kind === "repeat" || move.kind === "if")
    return phaseAfter(move.moves, phase) === phase ? phase : undefined;
  return move.kind === "takeBytes" || move.kind === "putBytes" || move.kind === "skipBytes"
    ? phase
    : undefined;
}

/** The bit of a byte at which some moves end, if that is known. */
export function phaseAfter(moves: readonly Move[], start: number | undefined): number | undefined {
  return moves.reduce(phaseAfterMove, start);
}
