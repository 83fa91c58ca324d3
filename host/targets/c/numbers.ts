import type { EnumField, NumberField } from "../../schema/layout.ts";
import { abs, isSafe, isUnscaled } from "../../schema/ratio.ts";
import { rawOfCode } from "../../schema/words.ts";

export interface IntegerType {
  name: string;
  min: bigint;
  max: bigint;
}

const TYPES: IntegerType[] = [16n, 32n, 64n].flatMap((bits) => [
  { name: `int${bits}_t`, min: -(1n << (bits - 1n)), max: (1n << (bits - 1n)) - 1n },
  { name: `uint${bits}_t`, min: 0n, max: (1n << bits) - 1n },
]);
/** Up to here, a float's 24 bits leave room for the error of scaling it. */
const FLOAT_STEPS = 1n << 21n;

/** The bits of the narrowest C type that holds so many. */
export function typeBits(bits: number): number {
  return bits <= 8 ? 8 : bits <= 16 ? 16 : bits <= 32 ? 32 : 64;
}

export function unsignedType(bits: number): string {
  return `uint${typeBits(bits)}_t`;
}

/** A literal that means the same whether int has 16 bits or 32. */
export function literal(value: bigint | number): string {
  const number = BigInt(value);
  if (TYPES.some((type) => type.min === number && number < 0n)) return `(${literal(number + 1n)} - 1)`;
  const size = abs(number);
  return `${number}${size < 1n << 15n ? "" : size < 1n << 31n ? "L" : size < 1n << 63n ? "LL" : "ULL"}`;
}

export function unsignedLiteral(value: bigint | number): string {
  return `0x${value.toString(16)}${value < 2 ** 16 ? "u" : value < 2 ** 32 ? "UL" : "ULL"}`;
}

/** A field as whole steps: value / step, or where the offset is no whole number of steps, the raw value. */
export interface Steps {
  type: IntegerType;
  min: bigint;
  max: bigint;
  /** steps = raw + shift */
  shift: bigint;
  /** What stands for null. */
  none?: bigint;
}

export function stepsOf(field: NumberField | EnumField): Steps {
  const { multiplier, addend } = field.kind === "number" ? field.scale : { multiplier: 1n, addend: 0n };
  const shift = addend % multiplier === 0n && isSafe(addend / multiplier) ? addend / multiplier : 0n;
  const [min, max] = [field.min + shift, field.max + shift];
  const holds = (type: IntegerType): boolean => type.min <= min && max <= type.max;
  // An uptime takes all of `millis()`, and the packer wraps it.
  if (field.role === "uptime")
    return { type: integerType(unsignedType(Math.max(32, field.word.bits)))!, min, max, shift };
  if (field.missing === undefined) return { type: TYPES.find(holds)!, min, max, shift };
  const roomy = TYPES.find((type) => holds(type) && type.min < 0n && type.min < min);
  const none = roomy?.min ?? rawOfCode(field, field.missing);
  return { type: roomy ?? TYPES.find(holds)!, min, max, shift, none };
}

/** A measurement is a float, so that it is rounded and can be NaN. A plain count is an integer with room to be clamped. */
export function unitType(field: NumberField): string {
  const { type, min, max, shift } = stepsOf(field);
  if (field.role === "uptime") return isUnscaled(field.scale) ? type.name : "double";
  const isMeasured = field.ranged || !isUnscaled(field.scale) || field.missing !== undefined || !!field.unit;
  const offset = shift ? 0n : abs(field.scale.addend / field.scale.multiplier);
  const isSmall = abs(min) + offset <= FLOAT_STEPS && abs(max) + offset <= FLOAT_STEPS;
  const isModest = Object.values(field.scale).every((term) => abs(term) < 1n << 64n);
  if (isMeasured && !field.measures && isSmall && isModest) return "float";
  if (!isUnscaled(field.scale) && !field.measures) return "double";
  return type.max < 1n << 16n ? "int32_t" : type.name;
}

/** `value` held within a field's steps. A bound that its type cannot pass is left out, as compilers warn of it. */
export function clamped(value: string, type: IntegerType, { min, max }: Pick<Steps, "min" | "max">): string {
  const low = min > type.min ? `${value} < ${literal(min)} ? ${literal(min)} : ` : "";
  const high = max < type.max ? `${value} > ${literal(max)} ? ${literal(max)} : ` : "";
  return low || high ? `(${low}${high}${value})` : value;
}

export function integerType(name: string): IntegerType | undefined {
  return TYPES.find((type) => type.name === name);
}
