import { spelledBytes } from "../../firmware/shared/digits.ts";
import { MotepackError, show, suggest } from "../base/errors.ts";
import { codeOfFloat, float32, floatOfCode } from "../base/floats.ts";
import { spelledLimits, spelledZero } from "./digit-fields.ts";
import {
  isWide,
  type DigitsField,
  type EnumField,
  type FloatField,
  type NumberField,
  type WordField,
} from "./layout.ts";
import { nearestRaw, parseDecimal, scaledValue } from "./ratio.ts";
import { codeOfRaw, rawOfCode } from "./words.ts";

/** A board wraps an uptime of up to so many steps. Beyond them, a double has lost its lowest bits. */
export const LARGEST_UPTIME = 2n ** 53n;

export function refusal(label: string, value: unknown, problem: string, advice?: string): MotepackError {
  const shown = value === undefined ? "missing" : show(value);
  return new MotepackError("value", `${label} is ${shown}, ${problem}`, advice);
}

/** The lowest and highest values of a field, as text. */
export function valueLimits(field: NumberField | DigitsField): [string, string] {
  if (field.kind === "digits") return spelledLimits(field).map(String) as [string, string];
  const ends = field.scale.multiplier < 0n ? [field.max, field.min] : [field.min, field.max];
  return ends.map((raw) => String(isWide(field) ? raw : scaledValue(field.scale, raw))) as [string, string];
}

function outOfRange(field: NumberField | DigitsField, value: unknown, label: string): MotepackError {
  const room = field.kind === "number" ? "range or type" : field.spelling.places ? "digits" : "length";
  const advice = `Correct the value, or widen the field's ${room} in the schema.`;
  return refusal(label, value, `outside its range of ${valueLimits(field).join(" to ")}`, advice);
}

/** A value → the bytes that spell it. */
export function digitsFor(field: DigitsField, value: unknown, label: string): Uint8Array {
  const bytes = field.reported ? spelledBytes(value, field.spelling) : spelledZero(field);
  if (bytes) return Uint8Array.from(bytes);
  throw typeof value === "number"
    ? outOfRange(field, value, label)
    : refusal(label, value, "and must be a number");
}

function numberCode(field: NumberField, value: unknown, label: string): bigint {
  const isDigits = isWide(field) && typeof value === "string" && /^-?\d{1,40}$/.test(value);
  if (typeof value !== "number" && typeof value !== "bigint" && !isDigits) {
    throw refusal(label, value, "and must be a number");
  }
  if (isWide(field) && typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    throw refusal(
      label,
      value,
      "which has lost digits as a JavaScript number",
      "Give it as a string of digits.",
    );
  }
  const exact = parseDecimal(String(value));
  const raw = exact && nearestRaw(field.scale, exact);
  if (raw === undefined || raw < field.min || raw > field.max) {
    throw outOfRange(field, value, label);
  }
  return codeOfRaw(field, raw);
}

function enumCode(field: EnumField, value: unknown, label: string): bigint {
  const raw = [...field.names].find(([, name]) => name === value)?.[0] ?? value;
  if (typeof raw !== "number" || !Number.isInteger(raw)) {
    throw refusal(
      label,
      value,
      "which is none of its values",
      suggest(String(value), [...field.names.values()]),
    );
  }
  if (raw < field.min || raw > field.max)
    throw refusal(label, value, `outside its codes ${field.min} to ${field.max}`);
  return codeOfRaw(field, BigInt(raw));
}

function floatCode(field: FloatField, value: unknown, label: string): bigint {
  if (typeof value !== "number") throw refusal(label, value, "and must be a number");
  if (field.word.bits === 32 && Number.isFinite(value) && !Number.isFinite(Math.fround(value))) {
    throw refusal(label, value, `outside f32's range of ±${float32(0x7f7fffff)}`, "Correct it, or use f64.");
  }
  if (field.word.bits === 16 && Number.isFinite(value) && Math.abs(value) >= 65520)
    throw refusal(label, value, "outside f16's range of ±65504", "Correct it, or use f32.");
  return codeOfFloat(value, field.word.bits);
}

/** A value → the code that stands for it. Refuses whatever would not read back as that value. */
export function codeFor(field: WordField, value: unknown, label: string): bigint {
  if (field.kind === "const") return field.code;
  if (!field.reported) return 0n;
  if (field.kind === "bool") {
    if (value === true || value === false || value === 0 || value === 1) return BigInt(value);
    throw refusal(label, value, "and must be true or false");
  }
  if (value === undefined || value === null || Number.isNaN(value)) {
    if (field.missing !== undefined) return field.missing;
    throw refusal(
      label,
      value,
      "and the field is not optional",
      "Give it a value, or add optional: true to the field.",
    );
  }
  const code =
    field.kind === "number"
      ? numberCode(field, value, label)
      : field.kind === "enum"
        ? enumCode(field, value, label)
        : floatCode(field, value, label);
  if (code === field.missing)
    throw refusal(label, value, "whose code means null", "Give null, or another value.");
  return code;
}

/** A code as formulas see it: a number in its unit, the code of a name, or 0 or 1 for a flag. */
export function numberOfCode(field: WordField, code: bigint): number | null {
  if (field.kind === "bool" || field.kind === "const") return Number(code);
  if (code === field.missing) return null;
  if (field.kind === "enum") return Number(rawOfCode(field, code));
  if (field.kind === "number") return scaledValue(field.scale, rawOfCode(field, code));
  const value = floatOfCode(code, field.word.bits);
  return field.optional && Number.isNaN(value) ? null : value;
}
