import { show } from "../base/errors.ts";
import {
  DOUBLE_BITS,
  type ConstField,
  type EnumField,
  type FieldBase,
  type IntegerCoding,
  type NumberField,
  type Ratio,
  type Sign,
  type Word,
} from "./layout.ts";
import { abs, bitLength, divide, isUnscaled, nearestDouble, parseRatio, scaleOf, subtract } from "./ratio.ts";
import type { FieldSpec } from "./shapes.ts";
import { allOnes, codeOfRaw, limitsOf, rawOfCode, wordOf } from "./words.ts";
import type { Place } from "./yaml.ts";

/** A field whose keys have been checked, but whose bits are not worked out yet. */
export interface Draft {
  base: FieldBase;
  spec: FieldSpec;
  place: Place;
  bigEndian: boolean;
}

const LARGEST_SCALE = 10n ** 40n;

export function parseIntegerType(type: string | undefined): { bits: number; sign: Sign } | undefined {
  const [, letter, digits] = /^([ui])([1-9]\d?)$/.exec(type ?? "") ?? [];
  const bits = Number(digits);
  if (!letter || bits > 64 || (letter === "i" && bits < 2)) return undefined;
  return { bits, sign: letter === "u" ? "unsigned" : "twos" };
}

export function wordFor({ base, spec, place, bigEndian }: Draft, bits: number): Word {
  const modbus = spec.endian === "cdab" || spec.endian === "badc";
  if (spec.endian && (modbus ? bits !== 32 : bits % 8)) {
    throw place
      .at("endian")
      .error(
        `${base.label} is ${bits} bits, and endian: ${spec.endian} needs ${modbus ? "32" : "whole bytes"}`,
        "Change the type, or set endian on the message.",
      );
  }
  return wordOf(bits, bigEndian, spec.endian);
}

/** The code for null: `missing` where it is given, else `usual` for an optional field. */
export function missingCode({ base, spec, place }: Draft, bits: number, usual: bigint): bigint | undefined {
  if (spec.missing === undefined) return spec.optional ? usual : undefined;
  const code = BigInt(spec.missing);
  if (code >= 0n && code <= allOnes(bits)) return code;
  const advice = code < 0n ? `Write it unsigned: ${BigInt.asUintN(bits, code)}.` : "Use a wider type.";
  throw place
    .at("missing")
    .valueError(`missing: ${code} is not a pattern of ${base.label}'s ${bits} bits`, advice);
}

function coding(draft: Draft, bits: number, typeSign: Sign, highest?: bigint): IntegerCoding {
  if (draft.spec.sign && typeSign === "unsigned") {
    throw draft.place.at("sign").error(`${draft.base.label} is unsigned`, "Use a signed type, such as i16.");
  }
  const sign = draft.spec.sign ?? typeSign;
  const word = wordFor(draft, bits);
  let { min, max } = limitsOf(bits, sign);
  const missing = missingCode(draft, bits, codeOfRaw({ word, sign }, sign === "unsigned" ? max : min));
  max = highest ?? max;
  // A clamped number must never land on null.
  const missingRaw = missing === undefined ? undefined : rawOfCode({ word, sign }, missing);
  if (missingRaw === min) min++;
  else if (missingRaw === max) max--;
  return { word, sign, min, max, missing };
}

function ratioAt(place: Place, value: number | bigint | string): Ratio {
  const ratio = parseRatio(value);
  if (ratio && abs(ratio.top) < LARGEST_SCALE && ratio.bottom < LARGEST_SCALE) return ratio;
  throw place.valueError(
    `${show(value)} is not a number of at most 40 digits`,
    'Write a number such as 0.01, or a fraction such as "175/65535".',
  );
}

export function stepFor({ base, spec, place }: Draft): Ratio {
  const step = ratioAt(place.at("step"), spec.step ?? 1);
  if (step.top > 0n || (step.top < 0n && !spec.range)) return step;
  throw place.at("step").valueError(`the step of ${base.label} is ${spec.step}`, "Use a step above 0.");
}

export function offsetFor({ spec, place }: Draft): Ratio {
  return ratioAt(place.at("offset"), spec.offset ?? 0);
}

/** The fewest bits for codes 0…highest, and one more code where null needs it. */
function fewestBits(highest: bigint, spec: FieldSpec): number {
  return Math.max(1, bitLength(highest + (spec.optional && spec.missing === undefined ? 1n : 0n)));
}

export function rangeField(draft: Draft): NumberField {
  const { base, spec } = draft;
  const place = draft.place.at("range");
  const [min, max] = spec.range!.map((end, i) => ratioAt(place.at(String(i)), end)) as [Ratio, Ratio];
  const step = stepFor(draft);
  const steps = divide(subtract(max, min), step);
  if (steps.top <= 0n)
    throw place.valueError(`the range of ${base.label} is empty`, "Write it as [lowest, highest].");
  const highest = steps.top / steps.bottom;
  if (steps.top % steps.bottom) {
    const { multiplier, addend, divisor } = scaleOf(step, min);
    const next = nearestDouble((highest + 1n) * multiplier + addend, divisor);
    throw place.valueError(
      `the range of ${base.label} is not a whole number of steps of ${spec.step ?? 1}`,
      `End it at ${next}, or change the step.`,
    );
  }
  const bits = fewestBits(highest, spec);
  if (bits > 32) {
    throw place.valueError(
      `${base.label} needs ${bits} bits, and a range holds 32 at most`,
      "Use a larger step, or a type such as u40 with step and offset.",
    );
  }
  const scale = scaleOf(step, min);
  return {
    ...base,
    ...coding(draft, bits, "unsigned", highest),
    kind: "number",
    scale,
    ranged: true,
    measures: false,
  };
}

export function typedField(draft: Draft): NumberField {
  const { base, spec, place } = draft;
  const { bits, sign } = parseIntegerType(spec.type)!;
  const scale = scaleOf(stepFor(draft), offsetFor(draft));
  if (bits > DOUBLE_BITS && !isUnscaled(scale)) {
    throw place.error(
      `${base.label} is wider than ${DOUBLE_BITS} bits, so it is a whole number with no step or offset`,
      "Remove them, or use a narrower type.",
    );
  }
  return { ...base, ...coding(draft, bits, sign), kind: "number", scale, ranged: false, measures: false };
}

function namesOf({ base, spec, place }: Draft): Map<number, string> {
  const names = new Map<number, string>();
  const seen = new Set<string>();
  for (const [code, name] of Object.entries(spec.values!)) {
    const at = place.at("values", code);
    if (!/^-?\d{1,10}$/.test(code)) {
      throw at.error(`${show(code)} is not a code`, "Write values as [a, b] or as {1: a, 7: b}.");
    }
    if (typeof name !== "string" || name === "") {
      throw at.valueError(`${show(name)} in ${base.label} is not a name`, "Put it in quotes.");
    }
    if (seen.has(name) || names.has(Number(code))) {
      throw at.valueError(
        `${show(name)} or its code appears twice in ${base.label}`,
        "Give each code its own name.",
      );
    }
    seen.add(name);
    names.set(Number(code), name);
  }
  if (names.size === 0)
    throw place.at("values").valueError(`${base.label} has no values`, "List their names.");
  return new Map([...names].sort(([a], [b]) => a - b));
}

export function enumField(draft: Draft): EnumField {
  const { base, spec, place } = draft;
  const names = namesOf(draft);
  const highest = BigInt(Math.max(0, [...names.keys()].at(-1)!));
  const type = spec.type
    ? parseIntegerType(spec.type)
    : { bits: fewestBits(highest, spec), sign: "unsigned" as const };
  if (!type || type.bits > 32) {
    throw place.error(
      `the values of ${base.label} need an integer type of at most 32 bits`,
      "Use one such as u8.",
    );
  }
  const field: EnumField = { ...base, ...coding(draft, type.bits, type.sign), kind: "enum", names };
  for (const [code, name] of names) {
    if (code < field.min || code > field.max || codeOfRaw(field, BigInt(code)) === field.missing) {
      throw place
        .at("values", String(code))
        .error(
          `${base.label} has no free code ${code} for ${show(name)}`,
          "Give it a type that holds the code.",
        );
    }
  }
  return field;
}

/** Pins an integer to its `const`. An unsigned pattern is taken for a signed type too. */
export function constField(
  { base, spec, place }: Draft,
  coded: Pick<IntegerCoding, "word" | "sign">,
): ConstField {
  const raw = BigInt(spec.const!);
  const { word, sign } = coded;
  if (raw < limitsOf(word.bits, sign).min || raw > allOnes(word.bits)) {
    throw place
      .at("const")
      .valueError(`${raw} does not fit ${base.label}'s ${word.bits} bits`, "Use a wider type.");
  }
  return { ...base, kind: "const", word, code: codeOfRaw(coded, raw) };
}
