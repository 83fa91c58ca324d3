import { offsetFor, stepFor, wordFor, type Draft } from "./integer-fields.ts";
import type { DigitsField } from "./layout.ts";
import { scaledValue, scaleOf } from "./ratio.ts";
import { significance } from "./words.ts";

/** A double holds any number of so many digits exactly. */
const MOST_DIGITS = 15;

function digitsField(draft: Draft, length: number, places?: number[]): DigitsField {
  const scale = scaleOf(stepFor(draft), offsetFor(draft));
  const spelling = {
    length,
    places,
    writesPoint: !places && draft.spec.step === undefined,
    multiplier: Number(scale.multiplier),
    addend: Number(scale.addend),
    divisor: Number(scale.divisor),
  };
  return { ...draft.base, kind: "digits", aligned: true, bytes: places?.length ?? length, scale, spelling };
}

export function decimalField(draft: Draft): DigitsField {
  const { base, spec, place } = draft;
  if (typeof spec.length === "number" && spec.length <= MOST_DIGITS) return digitsField(draft, spec.length);
  throw (spec.length === undefined ? place : place.at("length")).error(
    `${base.label} is a decimal, so it needs a length of 1 to ${MOST_DIGITS}`,
    "Count its characters with any sign, point and spaces, as in length: 5.",
  );
}

export function bcdNumberField(draft: Draft, digits: number): DigitsField {
  const { base, spec, place, bigEndian } = draft;
  if (digits > MOST_DIGITS)
    throw place
      .at("digits")
      .valueError(
        `${base.label} has ${digits} digits, and a number in BCD has ${MOST_DIGITS - 1} at most`,
        "Split it, or remove its step and offset to read it as text.",
      );
  wordFor(draft, 4 * digits);
  const ranks = significance(spec.endian ?? (bigEndian ? "big" : "little"), digits / 2);
  const places = ranks.map((_, i) => ranks.indexOf(ranks.length - 1 - i));
  return digitsField(draft, digits, places);
}

/** The lowest and highest values that its digits can spell. */
export function spelledLimits({ scale, spelling: { length, places } }: DigitsField): number[] {
  const lowest = places ? 0n : 1n - 10n ** BigInt(length - 1);
  return [lowest, 10n ** BigInt(length) - 1n].map((raw) => scaledValue(scale, raw)).sort((a, b) => a - b);
}

/** What a packer writes for a field that is not reported. */
export function spelledZero({ bytes, spelling }: DigitsField): number[] {
  return Array<number>(bytes).fill(spelling.places ? 0 : "0".charCodeAt(0));
}
