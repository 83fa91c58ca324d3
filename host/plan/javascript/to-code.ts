import { LARGEST_UPTIME, valueLimits } from "../../schema/codes.ts";
import {
  isWide,
  type EnumField,
  type Field,
  type FloatField,
  type IntegerCoding,
  type NumberField,
  type Piece,
  type WordField,
} from "../../schema/layout.ts";
import { nearestDouble } from "../../schema/ratio.ts";
import { allOnes, codeOfRaw, rawOfCode } from "../../schema/words.ts";
import { plus, type Arithmetic } from "../arithmetic.ts";
import { TWO_TO_32, type Body, type Dialect } from "./body.ts";

/** How a list is packed through a typed array of its codes. */
export interface WholePacking {
  cells: string;
  /** A condition that fills the cells with no loop, if any can. It is false for a list that needs the loop. */
  isFilled(list: string): string | undefined;
  /** Statements that move the cells into the payload. */
  moving: string;
}

export interface PackDialect extends Dialect {
  /** True to refuse all that the host refuses. A board clamps or cuts instead, where it can. */
  strict: boolean;
  /** The array that is packed into, and the same as 32-bit words. */
  bytes: string;
  words?: string;
  /** The variable that holds the message's next count. Without it the count is a value like any other. */
  counter?: string;
  /** Gives a field of the message, as an argument `$name` or a literal. Without it, they are the members of `values`. */
  input?(field: Field): string;
  wholeList?(field: WordField, byte: Arithmetic): WholePacking;
}

/**
 * Expressions for a code's two halves. One may carry a fraction, which any bit operation drops, but no
 * bits above its half of the word.
 */
export interface PackedCode {
  low: string;
  high?: string;
  /** A variable that is free to hold `low`. */
  spare?: string;
}

/** Some of the bits of a code's half, moved down to bit 0. */
export function bitsOf(code: PackedCode, wordBits: number, { shift, bits }: Piece): string {
  const half = shift < 32 ? code.low : code.high!;
  const halfBits = shift < 32 ? Math.min(wordBits, 32) : wordBits - 32;
  const moved = shift & 31 ? `(${half} ${halfBits === 32 ? ">>>" : ">>"} ${shift & 31})` : half;
  return (shift & 31) + bits < halfBits ? `(${moved} & ${allOnes(bits)})` : moved;
}

/** Only a number equals itself as a number: not NaN, null, undefined or text. */
function orNull(missing: bigint | undefined, value: string, code: string): string {
  return missing === undefined ? code : `(${value} === +${value} ? ${code} : ${missing})`;
}

function halvesText(code: bigint): string {
  return `[${code & allOnes(32)}, ${code >> 32n}]`;
}

/** The code of a raw value that is whole and in range. */
function codeOfWhole({ word, sign }: IntegerCoding, raw: string): string {
  if (sign === "unsigned") return raw;
  const half = 1n << BigInt(word.bits - 1);
  return `(${raw} < 0 ? ${sign === "twos" ? `${2n * half} + ${raw}` : `${half} - ${raw}`} : ${raw})`;
}

/** Beyond ASCII, a string of characters does not equal the string of its UTF-8. */
export function hasWideName({ names }: EnumField): boolean {
  return [...names.values()].some((name) => /[^ -~]/.test(name));
}

/** Writes the statements that turn values into codes. */
export class ValueCoder {
  constructor(
    private readonly body: Body,
    private readonly dialect: PackDialect,
  ) {}

  /** `fetch` gives a variable that holds the value, and may be reused. */
  code(field: WordField, fetch: () => string): PackedCode {
    const { counter } = this.dialect;
    if (field.kind === "number" && field.role === "counter" && counter) return { low: counter };
    const value = fetch();
    switch (field.kind) {
      case "const":
        return { low: String(field.code) };
      case "bool":
        return this.flag(field, value);
      case "enum":
        return this.named(field, value);
      case "float":
        return this.float(field, value);
      case "number":
        if (field.role === "counter") this.body.add(`if (${value} == null) ${value} = 0;`);
        return isWide(field) ? this.wide(field, value) : this.number(field, value);
    }
  }

  private flag({ label }: Field, value: string): PackedCode {
    const isNoFlag = this.dialect.strict
      ? `[true, false, 0, 1].indexOf(${value}) < 0`
      : `${value} != +${value}`;
    this.body.failIf(isNoFlag, `${label} must be true or false`);
    return { low: `(${value} ? 1 : 0)` };
  }

  private checkNumber({ label, missing }: NumberField | FloatField, value: string): void {
    if (missing !== undefined && !this.dialect.strict) return;
    const isNotNull = missing === undefined ? "" : ` && ${value} != null`;
    this.body.failIf(`${value} !== +${value}${isNotNull}`, `${label} must be a number`);
  }

  private refuseNullCode({ label }: Field, value: string, isNullCode: string): void {
    if (this.dialect.strict)
      this.body.failIf(`${value} != null && ${isNullCode}`, `${label} has the code that means null`);
  }

  /** For a field whose null lies among its values. */
  private refuseNullRaw(field: NumberField | EnumField, value: string, raw: string): void {
    if (field.missing === undefined) return;
    const nullRaw = rawOfCode(field, field.missing);
    const isReached =
      nullRaw >= field.min && nullRaw <= field.max && codeOfRaw(field, nullRaw) === field.missing;
    if (isReached) this.refuseNullCode(field, value, `${raw} === ${nullRaw}`);
  }

  private pair(field: NumberField | FloatField, value: string, pair: string): PackedCode {
    const { missing } = field;
    if (missing !== undefined)
      this.refuseNullCode(
        field,
        value,
        `${pair}[0] >>> 0 === ${missing & allOnes(32)} && ${pair}[1] >>> 0 === ${missing >> 32n}`,
      );
    return { low: `${pair}[0]`, high: `${pair}[1]` };
  }

  private float(field: FloatField, value: string): PackedCode {
    const { missing, label } = field;
    this.checkNumber(field, value);
    if (field.word.bits === 64) {
      const ifNull = missing === undefined ? "" : `${value} !== +${value} ? ${halvesText(missing)} : `;
      return this.pair(field, value, this.body.hold(`${ifNull}${this.body.call("float64Code", value)}`));
    }
    const code = this.body.call(`float${field.word.bits}Code`, value);
    const tooLarge = field.word.bits === 16 ? 65520 : 3.4028235677973366e38;
    if (this.dialect.strict) this.body.failIf(`Math.abs(${value}) >= ${tooLarge}`, `${label} is too large`);
    if (missing !== undefined && !field.optional)
      this.refuseNullCode(field, value, `${code} >>> 0 === ${missing}`);
    return { low: orNull(missing, value, code), spare: value };
  }

  private wide(field: NumberField, value: string): PackedCode {
    const { word, sign, min, max, missing } = field;
    const ifNull = missing === undefined ? "" : `${value} == null ? ${halvesText(missing)} : `;
    const pair = this.body.hold(`${ifNull}wideCode(${value}, ${word.bits}, "${sign}", "${min}", "${max}")`);
    this.body.failIf(`!${pair}`, `${field.label} must be a string of digits from ${min} to ${max}`);
    return this.pair(field, value, pair);
  }

  private number(field: NumberField, value: string): PackedCode {
    const { body } = this;
    const { word, sign, min, max, missing } = field;
    const { multiplier, addend, divisor } = field.scale;
    const scaled = `${value}${divisor === 1n ? "" : ` * ${divisor}`}${multiplier === 1n ? "" : ` / ${multiplier}`}`;
    const offset = (halves: bigint): string =>
      plus(nearestDouble((halves * multiplier - 2n * addend) * multiplier, 2n * multiplier * multiplier));
    this.checkNumber(field, value);

    let raw: string;
    if (this.dialect.strict) {
      raw = body.hold(`nearest(${scaled === value ? value : `asWritten(${scaled})`}${offset(0n)})`);
      const reason = `${field.label} must be from ${valueLimits(field).join(" to ")}`;
      const isGiven = missing === undefined ? "" : `${value} != null && `;
      body.failIf(`${isGiven}!(${raw} >= ${min} && ${raw} <= ${max})`, reason);
      this.refuseNullRaw(field, value, raw);
    } else if (field.role === "uptime") {
      raw = body.hold(scaled);
      body.failIf(`Math.abs(${raw}) > ${LARGEST_UPTIME}`, `${field.label} is too large to wrap`);
      body.add(`${raw} = ${body.call("nearest", raw)};`);
      body.add(`${raw} -= ${max + 1n} * Math.floor(${raw} / ${max + 1n});`);
    } else if (word.bits <= 32 && sign !== "magnitude") {
      // Lifted above zero, a number is rounded by the half that is added and the fraction that is dropped.
      const lift = sign === "twos" ? 1n << BigInt(word.bits - 1) : 0n;
      const spare = missing === undefined ? value : undefined;
      const lifted = this.clipped(scaled + offset(2n * lift + 1n), min + lift, max + lift, spare);
      return { low: orNull(missing, value, lift ? `(${lifted} ^ ${lift})` : lifted), spare: value };
    } else {
      raw = body.hold(body.call("nearest", this.clipped(scaled + offset(0n), min, max)));
    }
    const code = orNull(missing, value, codeOfWhole(field, raw));
    if (word.bits <= 32) return { low: code, spare: raw };
    if (code !== raw) body.add(`${raw} = ${code};`);
    return { low: raw, high: `(${raw} / ${TWO_TO_32})` };
  }

  private clipped(number: string, min: bigint, max: bigint, spare?: string): string {
    if (!this.dialect.lacksClip) return `clip(${number}, ${min}, ${max})`;
    const held = spare ?? this.body.hold(number);
    if (spare) this.body.add(`${spare} = ${number};`);
    this.body.add(`if (${held} < ${min}) ${held} = ${min};`, `if (${held} > ${max}) ${held} = ${max};`);
    return held;
  }

  /** Clamping a code would turn it into another name, so what is out of range is not sent. */
  private named(field: EnumField, value: string): PackedCode {
    const { min, max, missing, names } = field;
    const raws = [...names.keys()];
    const name = this.dialect.mayHaveUnicode && hasWideName(field) ? `byteString(${value})` : value;
    const index = this.body.hold(
      `[${[...names.values()].map(this.dialect.quote).join(", ")}].indexOf(${name})`,
    );
    const listed = raws.every((raw, i) => raw === i) ? index : `[${raws.join(", ")}][${index}]`;
    this.body.add(`if (typeof ${value} == "string") ${value} = ${index} < 0 ? "" : ${listed};`);
    const isCode = `${value} === Math.floor(${value}) && ${value} >= ${min} && ${value} <= ${max}`;
    const isNull = missing === undefined ? "" : ` || ${value} == null || ${value} !== ${value}`;
    this.body.failIf(`!(${isCode}${isNull})`, `${field.label} must be one of its values`);
    this.refuseNullRaw(field, value, value);
    return { low: orNull(missing, value, codeOfWhole(field, value)), spare: value };
  }
}
