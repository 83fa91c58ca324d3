import { floatOfCode } from "../../base/floats.ts";
import { BitReader } from "../../codec/bits.ts";
import { wordOf, type ByteOrder } from "../../schema/words.ts";
import { Scaler, type Fit } from "./scales.ts";

/** `tens` is BCD in ten's complement, where 996 is −4. */
export type Coding = "unsigned" | "twos" | "magnitude" | "bcd" | "tens" | "float";

/** Bits that could be a field, counted in their message's order. */
interface Place {
  offset: number;
  bits: number;
  /** Only for whole bytes, in another order than the message's. */
  endian?: ByteOrder;
}

/** A field that would give the shown values. */
export interface Guess extends Place, Fit {
  coding: Coding;
  /** Where its sign is, if that lies apart from it. */
  signBit?: number;
}

interface Searched {
  packets: readonly Uint8Array[];
  /** The bits that every packet has. */
  size: number;
  bigEndian: boolean;
  /** A guess must cost less. */
  limit: number;
}

export const SEARCHED_BYTES = 64;
const WIDEST_BIT_FIELD = 24;
/** A guess that costs this much more than the best is dropped. */
export const KEPT_COST = 10;
const CODING_COSTS: [Coding, number][] = [
  ["unsigned", 0],
  ["twos", 0.1],
  ["magnitude", 2],
  ["bcd", 2],
  ["tens", 5],
  ["float", 0],
];
/** The same for a field whose sign lies apart. */
const SIZE_COSTS: [Coding, number][] = [
  ["unsigned", 6],
  ["bcd", 7],
];
const FORMULA_COST = 1.5;

export function isWholeBytes({ offset, bits }: Place): boolean {
  return (offset | bits) % 8 === 0;
}

/** A field likelier ends at bytes than at nibbles, and at nibbles than elsewhere. */
function placeCost({ offset, bits, endian }: Place): number {
  const edgeCost = (bit: number): number => (bit % 8 === 0 ? 0 : bit % 4 === 0 ? 1 : 2.5);
  const isOddOrder = endian === "cdab" || endian === "badc";
  const widthCost = bits % 4 ? 1 : bits === 20 || bits === 24 ? 1 : 0;
  return edgeCost(offset) + edgeCost(offset + bits) + widthCost + bits / 32 + (isOddOrder ? 2 : 0);
}

function* places(size: number, bigEndian: boolean): Generator<Place> {
  // Whole bytes come first, since a good find spares the work on unlikely places.
  for (let offset = 0; offset < size; offset += 8)
    for (const bits of [8, 16, 24, 32, 64].filter((bits) => offset + bits <= size)) {
      yield { offset, bits };
      if (bits > 8) yield { offset, bits, endian: bigEndian ? "little" : "big" };
      if (bits === 32) for (const endian of ["cdab", "badc"] as const) yield { offset, bits, endian };
    }
  for (let offset = 0; offset < size; offset++)
    for (let bits = 4; bits <= Math.min(WIDEST_BIT_FIELD, size - offset); bits++)
      if (!isWholeBytes({ offset, bits })) yield { offset, bits };
}

export function isDecimal(coding: Coding): boolean {
  return coding === "bcd" || coding === "tens";
}

function canHold(coding: Coding, bits: number): boolean {
  if (coding === "float") return bits % 32 === 0;
  if (coding === "tens") return bits > 4 && bits < 32 && bits % 4 === 0;
  return bits <= 32 && (coding !== "bcd" || bits > 4);
}

/** NaN if a nibble is no decimal digit. */
function digitsOf(code: number): number {
  return code && ((code & 15) > 9 ? NaN : (code & 15) + 10 * digitsOf(code >>> 4));
}

function rawOf(code: number, bits: number, coding: Coding): number {
  if (coding === "unsigned") return code;
  if (coding === "bcd") return digitsOf(code);
  const [number, count] =
    coding === "tens" ? [digitsOf(code), 10 ** (bits / 4)] : [code, 2 * ((2 ** 31) >>> (32 - bits))];
  if (number < count / 2) return number;
  return coding === "magnitude" ? count / 2 - number : number - count;
}

/** Makers leave room above the usual values, so a field that they fill is likely part of a wider one. */
function fullnessCost(raws: number[], { bits, coding, scale }: Guess): number {
  if (coding === "float" || (isDecimal(coding) && scale.step === 1)) return 0;
  const largest = Math.max(...raws.map(Math.abs));
  // Each top bit that changes with the sign speaks for the field.
  if (coding === "twos" && raws.some((raw) => raw < 0) && raws.some((raw) => raw > 0))
    return 1 + largest.toString(2).length - bits;
  const most = isDecimal(coding) ? digitsOf(0x99999999 % 2 ** bits) : 2 ** bits;
  return 1.5 * Math.min(1, (2 * largest) / most) ** 2;
}

function fieldsFor(
  { packets, size, bigEndian, limit }: Searched,
  scaler: Scaler,
  codings: [Coding, number][],
): Guess[] {
  const guesses: Guess[] = [];
  // What any place among these packets' bytes costs, beyond its own oddness.
  const searchCost = Math.log2(size / 8);
  const readers = packets.map((packet) => new BitReader(packet, bigEndian));
  for (const place of places(Math.min(size, 8 * SEARCHED_BYTES), bigEndian)) {
    const { offset, bits, endian } = place;
    const oddness = searchCost + placeCost(place);
    if (oddness >= limit) continue;
    const word = wordOf(bits, bigEndian, endian);
    for (const [coding, codingCost] of codings) {
      const needsFormula = coding === "bcd" && !isWholeBytes(place);
      const cost = oddness + codingCost + (needsFormula ? FORMULA_COST : 0);
      if (cost >= limit || !canHold(coding, bits)) continue;
      const rawAt = (packet: number): number => {
        const reader = readers[packet]!;
        reader.position = offset;
        if (coding === "float") return floatOfCode(reader.takeWord(word), bits);
        return rawOf(endian ? Number(reader.takeWord(word)) : reader.take(bits), bits, coding);
      };
      const fit = scaler.fit(rawAt, coding === "float", limit - cost);
      // Something is always near a few values, so a near fit must be better than chance.
      if (!fit || (fit.error && cost + fit.cost > scaler.evidence)) continue;
      const guess = { ...place, ...fit, coding, cost: cost + fit.cost };
      guess.cost += fullnessCost([...packets.keys()].map(rawAt), guess);
      guesses.push(guess);
      limit = Math.min(limit, guess.cost + KEPT_COST);
    }
  }
  return guesses.filter(({ cost }) => cost < limit);
}

/** Fields that give the values' sizes, where a bit elsewhere is set for just the negative ones. */
function fieldsWithSignBit(searched: Searched, { shown }: Scaler): Guess[] {
  const { packets, size, bigEndian } = searched;
  const signs = shown.map(({ value }) => Number(value < 0));
  if (new Set(signs).size < 2) return [];
  const signBits = [...Array(Math.min(size, 8 * SEARCHED_BYTES)).keys()].filter((bit) =>
    packets.every((packet, i) => new BitReader(packet, bigEndian, bit).take(1) === signs[i]),
  );
  if (!signBits.length) return [];
  const sizes = new Scaler(shown.map(({ value, precision }) => ({ value: Math.abs(value), precision })));
  return fieldsFor(searched, sizes, SIZE_COSTS).flatMap((guess) => {
    const distance = (bit: number): number => Math.abs(2 * (bit - guess.offset) + 1 - guess.bits);
    const signBit = signBits
      .filter((bit) => distance(bit) > guess.bits)
      .sort((a, b) => distance(a) - distance(b))[0];
    if (signBit === undefined || guess.scale.offset) return [];
    return { ...guess, signBit, values: guess.values.map((value, i) => (signs[i] ? -value : value)) };
  });
}

/** The fields that give each packet's shown value, likeliest first. */
export function findValue(searched: Searched, scaler: Scaler): Guess[] {
  const hasNegative = scaler.shown.some(({ value }) => value < 0);
  const codings = CODING_COSTS.filter(([coding]) => hasNegative || coding !== "tens");
  const guesses = [...fieldsFor(searched, scaler, codings), ...fieldsWithSignBit(searched, scaler)];
  return guesses.sort((a, b) => a.cost - b.cost);
}
