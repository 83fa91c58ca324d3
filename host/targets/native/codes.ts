import { LARGEST_UPTIME } from "../../schema/codes.ts";
import type { EnumField, FloatField, IntegerCoding, NumberField, WordField } from "../../schema/layout.ts";
import { nearestDouble } from "../../schema/ratio.ts";
import { allOnes } from "../../schema/words.ts";
import type { Block } from "../c/block.ts";
import { literal, unsignedLiteral } from "../c/numbers.ts";

// From a double to its code. These are the operations of plan/javascript/to-code.ts in their order, since any
// other would round some halfway values the other way.

function real(value: bigint | number): string {
  return `(${Number(value).toExponential()})`;
}

function codeOfWhole({ word, sign }: IntegerCoding, raw: string): string {
  if (sign === "unsigned") return raw;
  if (sign === "twos") return `(${raw} & ${unsignedLiteral(allOnes(word.bits))})`;
  return `(${raw} < 0 ? ${literal(1n << BigInt(word.bits - 1))} - ${raw} : ${raw})`;
}

function numberCode(block: Block, field: NumberField, value: string): string {
  const { word, sign, min, max } = field;
  const { multiplier, addend, divisor } = field.scale;
  const scaled = (halves: bigint): string => {
    const offset = nearestDouble(
      (halves * multiplier - 2n * addend) * multiplier,
      2n * multiplier * multiplier,
    );
    return [
      `${value}->number`,
      divisor === 1n ? "" : ` * ${real(divisor)}`,
      multiplier === 1n ? "" : ` / ${real(multiplier)}`,
      offset ? ` + ${real(offset)}` : "",
    ].join("");
  };
  if (field.role === "uptime") {
    const steps = block.hold("double", "steps", scaled(0n));
    block.failIf(`${steps} < ${real(-LARGEST_UPTIME)} || ${steps} > ${real(LARGEST_UPTIME)}`);
    const limits = [-LARGEST_UPTIME, LARGEST_UPTIME].map(literal).join(", ");
    return `(uint64_t)motepack_nearest_wide(${steps}, ${limits}) & ${unsignedLiteral(max)}`;
  }
  if (word.bits > 32 || sign === "magnitude") {
    const nearest = `motepack_nearest_wide(${scaled(0n)}, ${literal(min)}, ${literal(max)})`;
    return codeOfWhole(field, block.hold("int64_t", "raw", nearest));
  }
  const lift = sign === "twos" ? 1n << BigInt(word.bits - 1) : 0n;
  const limits = [min, max].map((limit) => unsignedLiteral(limit + lift)).join(", ");
  return `motepack_clip(${scaled(2n * lift + 1n)}, ${limits}) ^ ${unsignedLiteral(lift)}`;
}

/** Clamping a code would turn it into another name, so what is out of range is not sent. */
function enumCode(block: Block, field: EnumField, value: string): string {
  const number = `${value}->number`;
  const type = field.word.bits < 32 ? "int32_t" : "int64_t";
  block.failIf(`${number} < ${real(field.min)} || ${number} > ${real(field.max)}`);
  const raw = block.hold(type, "raw", `(${type})${number}`);
  block.failIf(`${raw} != ${number}`);
  return codeOfWhole(field, raw);
}

/** JavaScript hands over the code of an f16: rounding by way of a float would round twice. */
function floatCode({ word }: FloatField, value: string): string {
  if (word.bits === 16) return `motepack_whole(*${value})`;
  return word.bits === 32 ? `motepack_float_code(${value})` : `${value}->bits`;
}

/** `value` points to a number that is not NaN. */
export function codeOf(block: Block, field: WordField, value: string): string {
  switch (field.kind) {
    case "const":
      return unsignedLiteral(field.code);
    case "bool":
      return `${value}->high != 0`;
    case "float":
      return floatCode(field, value);
    case "enum":
      return enumCode(block, field, value);
    case "number":
      return numberCode(block, field, value);
  }
}
