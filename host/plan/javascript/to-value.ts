import type { Digest } from "../../schema/digests.ts";
import {
  isWide,
  type EnumField,
  type FloatField,
  type LettersField,
  type NumberField,
  type SignatureField,
  type WordField,
} from "../../schema/layout.ts";
import { abs, isSafe } from "../../schema/ratio.ts";
import { allOnes } from "../../schema/words.ts";
import { plus, type Arithmetic } from "../arithmetic.ts";
import type { RunField } from "../steps.ts";
import { TWO_TO_32, type Body, type Dialect } from "./body.ts";

export interface UnpackDialect extends Dialect {
  /** An expression for the codes of a whole list, and whether they are its values already. */
  wholeCodes?(field: WordField, byte: Arithmetic, count: Arithmetic): { list: string; isValues: boolean };
  /** A way to verify a signature that keeps the key out of the code. */
  isSigned?(field: SignatureField, at: Arithmetic): string;
  /** For a number whose arithmetic a double would round twice. Without it, it is rounded twice. */
  exactValue?(field: NumberField, raw: string): string;
  /** A faster way to a check's value than the runtime's. `range` is the bytes, and the two indexes. */
  digest?(digest: Digest, range: string): string;
  /** A statement that takes note of an item whose tag the schema lacks. */
  unknownTag?(label: string, tag: Arithmetic, byte: string): string;
}

/** A code as two unsigned halves, each in a variable. */
export interface Halves {
  low: string;
  high?: string;
}

export function halvesOf(code: string, bits: number): Halves {
  return { low: code, high: bits > 32 ? `${code}High` : undefined };
}

function equals({ low, high }: Halves, code: bigint): string {
  const lowEquals = `${low} === ${code & allOnes(32)}`;
  return high ? `${lowEquals} && ${high} === ${code >> 32n}` : lowEquals;
}

function rawValue({ word, sign }: NumberField | EnumField, { low, high }: Halves): string {
  const spare = (high ? 64 : 32) - word.bits;
  const top = sign === "twos" ? `(${high ?? low} << ${spare} >> ${spare})` : (high ?? low);
  const code = high ? `(${top} * ${TWO_TO_32} + ${low})` : top;
  const half = 2 ** (word.bits - 1);
  return sign === "magnitude" ? `(${code} < ${half} ? ${code} : ${half} - ${code})` : code;
}

function orNull(missing: bigint | undefined, code: Halves, value: string): string {
  return missing === undefined ? value : `${equals(code, missing)} ? null : ${value}`;
}

function floatValue({ word }: FloatField, { low, high }: Halves): string {
  return high ? `float64(${high}, ${low})` : `float${word.bits}(${low})`;
}

/** Writes the checks of codes and bytes, and gives the expressions for their values. */
export class ValueReader {
  constructor(
    private readonly body: Body,
    private readonly dialect: UnpackDialect,
  ) {}

  value(field: WordField, codeName: string): string {
    const code = halvesOf(codeName, field.word.bits);
    switch (field.kind) {
      case "const":
        this.body.failIf(`!(${equals(code, field.code)})`, `${field.label} is not ${field.code}`);
        return "null";
      case "bool":
        return `${code.low} > 0`;
      case "float":
        return this.float(field, code);
      case "enum":
        return orNull(field.missing, code, this.name(field, code));
      case "number":
        return orNull(field.missing, code, this.number(field, code));
    }
  }

  /** A code as formulas see it, and what holds unless it is null. */
  operand(field: WordField, codeName: string): { number: string; isNumber: string[] } {
    if (field.kind === "const") return { number: String(field.code), isNumber: [] };
    if (field.kind === "bool") return { number: codeName, isNumber: [] };
    const code = halvesOf(codeName, field.word.bits);
    const isNumber = field.missing === undefined ? [] : [`!(${equals(code, field.missing)})`];
    if (field.kind !== "float")
      return {
        number: `(${field.kind === "enum" ? rawValue(field, code) : this.scaled(field, code)})`,
        isNumber,
      };
    const number = floatValue(field, code);
    return { number, isNumber: field.optional ? [`!isNaN(${number})`] : isNumber };
  }

  letters(
    { label, alphabet, word, length }: LettersField,
    bit: Arithmetic,
    count: Arithmetic,
    bigEndian: number,
  ): string {
    const isFilled = Number(length.kind === "fixed");
    const text = this.body.hold(
      `takeLetters(bytes, ${bit}, ${count}, ${word.bits}, ${bigEndian}, ${this.dialect.quote(alphabet)}, ${isFilled})`,
    );
    this.body.failIf(`${text} === undefined`, `${label} is out of range`);
    return text;
  }

  text(field: RunField, byte: Arithmetic, length: Arithmetic, bigEndian: boolean): string {
    const bytes = this.body.call("sliceBytes", "bytes", byte, length);
    switch (field.kind) {
      case "bytes":
        return this.body.hold(this.body.call("hexText", bytes));
      case "bcd": {
        const digits = this.body.hold(`digitText(${bytes}, ${Number(bigEndian)})`);
        this.body.failIf(`!${digits}`, `${field.label} is out of range`);
        return digits;
      }
      case "string": {
        const isItself = field.encoding === "utf8" && this.dialect.hasByteStrings;
        const text = isItself
          ? `E.toString(bytes).substr(${byte}, ${length})`
          : `${field.encoding}Text(${bytes})`;
        const isPadded = field.length.kind === "fixed" || field.length.kind === "rest";
        return this.body.hold(isPadded ? this.body.call("untilNul", text) : text);
      }
    }
  }

  private float(field: FloatField, code: Halves): string {
    const value = this.body.hold(
      field.word.bits === 16 ? this.body.call("float16", code.low) : floatValue(field, code),
    );
    return field.optional ? `isNaN(${value}) ? null : ${value}` : orNull(field.missing, code, value);
  }

  private name(field: EnumField, code: Halves): string {
    const entries = [...field.names].map(([raw, name]) => `"${raw}": ${this.dialect.quote(name)}`);
    const raw = rawValue(field, code);
    return `${this.dialect.constant(`{ ${entries.join(", ")} }`)}[${raw}] || ${raw}`;
  }

  private number(field: NumberField, code: Halves): string {
    if (isWide(field)) return `wideInteger(${code.high}, ${code.low}, ${field.word.bits}, "${field.sign}")`;
    if (field.ranged && field.max < allOnes(field.word.bits)) {
      const isNumber = field.missing === undefined ? "" : ` && ${code.low} !== ${field.missing}`;
      this.body.failIf(`${code.low} > ${field.max}${isNumber}`, `${field.label} is out of range`);
    }
    return this.scaled(field, code);
  }

  private scaled(field: NumberField, code: Halves): string {
    const raw = rawValue(field, code);
    const { multiplier, addend, divisor } = field.scale;
    const largest = (abs(field.min) > field.max ? abs(field.min) : field.max) * abs(multiplier) + abs(addend);
    if (this.dialect.exactValue && !(isSafe(largest) && isSafe(divisor)))
      return this.dialect.exactValue(field, raw);
    const product = abs(multiplier) === 1n ? raw : `${raw} * ${abs(multiplier)}`;
    const sum = multiplier < 0n ? `${addend} - ${product}` : product + plus(addend);
    return divisor === 1n ? sum : `(${sum}) / ${divisor}`;
  }
}
