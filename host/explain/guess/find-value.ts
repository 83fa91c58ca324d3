import { floatOfCode } from "../../base/floats.ts";
import { BitReader } from "../../codec/bits.ts";
import type { Sign, Word } from "../../schema/layout.ts";
import { rawOfCode, wordOf, type ByteOrder } from "../../schema/words.ts";

/** A number as a display showed it. */
export interface Shown {
  value: number;
  /** What its last digit is worth. */
  precision: number;
}

/** A field that would give the shown values. */
export interface Guess {
  offset: number;
  bits: number;
  /** True if it needs a big-endian message. */
  bigEndian: boolean;
  /** Its keys, as a schema has them. */
  spec: Record<string, string | number>;
  values: number[];
  /** How unlikely it is. */
  cost: number;
}

interface Place extends Omit<Guess, "values"> {
  word: Word;
  read(code: bigint): number;
}

/** Steps and offsets that sensors use, each with how unusual it is. */
const STEPS: [number | string, number][] = [
  [1, 0],
  [0.1, 0],
  [0.01, 0],
  [0.001, 1],
  [0.5, 1],
  [0.0625, 2],
  [0.25, 2],
  [0.05, 2],
  [0.005, 2],
  [10, 3],
  [0.0025, 3],
  [0.02, 3],
  [0.2, 3],
  [0.0001, 3],
  [0.125, 3],
  ["1/256", 3],
  ["1/128", 3],
  ["1/32", 4],
  ["1/64", 4],
  [2, 4],
  [100, 4],
  [0.00001, 4],
  [0.000001, 4],
  [0.0000001, 4],
  ["100/255", 4],
  ["100/65535", 4],
  ["175/65535", 4],
];
const OFFSETS: [number, number][] = [
  [0, 0],
  [-40, 2],
  [-50, 4],
  [-45, 4],
  [-273.15, 4],
  [-20, 5],
  [-30, 5],
  [-100, 5],
  [-128, 5],
  [300, 5],
  [500, 5],
  [50000, 5],
  [2, 5],
];
const COST = { fittedOffset: 6, bitField: 4, unusualOrder: 2, rounded: 2, cutOff: 4 };
export const SEARCHED_BYTES = 64;

function* integerPlaces(base: Omit<Place, "read">): Generator<Place> {
  for (const [sign, cost] of [
    ["unsigned", 0],
    ["twos", 0.1],
    ["magnitude", 2],
  ] as [Sign, number][]) {
    const spec = {
      type: `${sign === "unsigned" ? "u" : "i"}${base.bits}`,
      ...(sign === "magnitude" && { sign }),
      ...base.spec,
    };
    yield {
      ...base,
      spec,
      cost: base.cost + cost,
      read: (code) => Number(rawOfCode({ word: base.word, sign }, code)),
    };
  }
}

/** A field likelier starts at a byte than at a nibble, and at a nibble than elsewhere. */
function misalignment(offset: number): number {
  if (offset % 8 === 0) return 0;
  return offset % 4 === 0 ? 1 : 2;
}

function ordersOf(bits: number): ByteOrder[] {
  if (bits === 8) return ["little"];
  return bits === 32 ? ["little", "big", "cdab", "badc"] : ["little", "big"];
}

function* places(size: number): Generator<Place> {
  for (let offset = 0; offset < 8 * size; offset++) {
    for (let bits = 4; bits <= 64 && offset + bits <= 8 * size; bits++) {
      if (offset % 8 || bits % 8) {
        if (bits > 24) continue;
        const cost = COST.bitField + misalignment(offset) + (bits % 4 ? 0.5 : 0);
        for (const bigEndian of [false, true])
          yield* integerPlaces({ offset, bits, bigEndian, cost, spec: {}, word: wordOf(bits, bigEndian) });
        continue;
      }

      for (const [i, endian] of ordersOf(bits).entries()) {
        const cost = (i > 1 ? COST.unusualOrder : 0) + (bits === 24 ? 1 : 0);
        const base = {
          offset,
          bits,
          bigEndian: false,
          cost,
          spec: i ? { endian } : ({} as Guess["spec"]),
          word: wordOf(bits, false, endian),
        };
        if (bits <= 32) yield* integerPlaces(base);
        if (bits % 32 === 0)
          yield {
            ...base,
            spec: { type: `f${bits}`, ...base.spec },
            read: (code) => floatOfCode(code, bits),
          };
      }
    }
  }
}

/** How far the values are from what was shown, as a cost; Infinity if no display would show them so. */
function misfit(values: number[], shown: readonly Shown[]): number {
  let cost = 0;
  for (const [i, value] of values.entries()) {
    const { value: wanted, precision } = shown[i]!;
    const error = Math.abs(value - wanted) / precision;
    if (error < 1e-6) continue;
    if (error <= 0.500001) cost = Math.max(cost, COST.rounded);
    else if (error < 0.999999 && Math.abs(value) > Math.abs(wanted)) cost = COST.cutOff;
    else return Infinity;
  }
  return cost;
}

function* scalings(
  raws: number[],
  shown: readonly Shown[],
  isFloat: boolean,
): Generator<Pick<Guess, "spec" | "values" | "cost">> {
  // Any raw value is some offset away from one shown value. It takes several to pin the offset down.
  const canFit = new Set(shown.map(({ value }) => value)).size > 2;
  for (const [step, stepCost] of isFloat ? STEPS.slice(0, 1) : STEPS) {
    const [top = 1, bottom = 1] = String(step).split("/").map(Number);
    const fitted = Math.round(shown[0]!.value - (raws[0]! * top) / bottom);
    const offsets = canFit ? [...OFFSETS, [fitted, COST.fittedOffset]] : OFFSETS;
    for (const [offset, offsetCost] of isFloat ? OFFSETS.slice(0, 1) : offsets) {
      if (!(Math.abs((raws[0]! * top) / bottom + offset! - shown[0]!.value) <= shown[0]!.precision)) continue;
      const values = raws.map((raw) => Number(((raw * top) / bottom + offset!).toPrecision(12)));
      const cost = stepCost + offsetCost! + misfit(values, shown);
      if (cost < Infinity)
        yield { spec: { ...(step !== 1 && { step }), ...(offset ? { offset } : {}) }, values, cost };
    }
  }
}

/** The fields that give each packet's shown value, likeliest first. */
export function findValue(packets: readonly Uint8Array[], shown: readonly Shown[]): Guess[] {
  const guesses: Guess[] = [];
  for (const { word, read, ...place } of places(
    Math.min(SEARCHED_BYTES, ...packets.map((packet) => packet.length)),
  )) {
    const raws = packets.map((packet) =>
      read(new BitReader(packet, place.bigEndian, place.offset).takeWord(word)),
    );
    for (const { spec, values, cost } of scalings(raws, shown, String(place.spec["type"]).startsWith("f"))) {
      // The more bits agree, the less it can be chance.
      const weight = Math.min(place.bits, 16) / 16;
      guesses.push({ ...place, spec: { ...place.spec, ...spec }, values, cost: place.cost + cost - weight });
    }
  }
  const seen = new Set<string>();
  return guesses
    .sort((a, b) => a.cost - b.cost || a.bits - b.bits)
    .filter(({ offset, bits, bigEndian, spec, values }) => {
      // Fields that differ only in their sign, or in top bits that are always zero, are one finding.
      const lowest = bigEndian || spec["endian"] === "big" ? offset + bits : offset;
      const key = String([
        lowest,
        bigEndian || spec["endian"] === "big",
        bits % 8 === 0 && bits,
        spec["step"],
        spec["offset"],
        values,
      ]);
      return !seen.has(key) && seen.add(key);
    });
}
