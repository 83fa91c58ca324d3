import type { EnumField, Message, NumberField, WordField } from "../../schema/layout.ts";
import { allOnes } from "../../schema/words.ts";
import type { Block } from "./block.ts";
import { prefixOf } from "./names.ts";
import { clamped, literal, stepsOf, typeBits, unsignedLiteral, unsignedType } from "./numbers.ts";
import { noneMacro } from "./structs.ts";

// Between a member of the steps struct and the unsigned code that goes on the wire.

const NOT_A_NUMBER = { 16: 0x7e00n, 32: 0x7fc00000n, 64: 0x7ff8000000000000n };

const INFINITY = { 16: 0x7c00n, 32: 0x7f800000n, 64: 0x7ffn << 52n };
type FloatBits = keyof typeof INFINITY;

function isNaNCode(code: string, bits: number): string {
  const infinity = INFINITY[bits as FloatBits];
  return `(${code} & ${unsignedLiteral(allOnes(bits - 1))}) > ${unsignedLiteral(infinity)}`;
}

function integerCode(block: Block, message: Message, field: NumberField | EnumField, value: string): string {
  const { word, sign, missing } = field;
  const steps = stepsOf(field);
  const type = unsignedType(word.bits);
  if (field.role === "uptime") return `(${type})(${value} & ${unsignedLiteral(field.max)})`;
  const isNone = missing === undefined ? "" : `${value} == ${noneMacro(message, field)}`;
  let kept = clamped(value, steps.type, steps);
  // Clamping a code would turn it into another name.
  if (field.kind === "enum" && kept !== value)
    block.failIf(`${isNone && `!(${isNone}) && `}${kept} != ${value}`);
  if (field.kind === "enum") kept = value;
  const shift = unsignedLiteral(BigInt.asUintN(typeBits(word.bits), -steps.shift));
  const shifted = (text: string): string =>
    steps.shift ? `(${type})((${type})${text} + ${shift})` : `(${type})${text}`;
  let code = shifted(kept);
  if (sign === "twos" && !type.includes(String(word.bits)))
    code = `(${type})(${code} & ${unsignedLiteral(allOnes(word.bits))})`;
  if (sign === "magnitude") {
    const held = block.hold(steps.type.name, "steps", kept);
    const negative = `(${type})(${unsignedLiteral(1n << BigInt(word.bits - 1))} - ${shifted(held)})`;
    code =
      steps.shift > steps.type.min
        ? `${held} < ${literal(steps.shift)} ? ${negative} : ${shifted(held)}`
        : shifted(held);
  }
  return isNone ? `${isNone} ? (${type})${unsignedLiteral(missing!)} : ${code}` : code;
}

/** Declares `code`, of the narrowest unsigned type, with no bits above the word. */
export function declareCode(
  block: Block,
  message: Message,
  field: WordField,
  code: string,
  value: string,
): void {
  const { bits } = field.word;
  const type = unsignedType(bits);
  const declare = (expression: string): void => block.add(`${type} ${code} = ${expression};`);
  switch (field.kind) {
    case "const":
      return declare(unsignedLiteral(field.code));
    case "bool":
      return declare(value);
    case "float":
      declare(bits <= 32 ? `motepack_f${bits}_code(${value})` : value);
      if (field.missing === undefined) return block.failIf(isNaNCode(code, bits));
      return block.add(`if (${isNaNCode(code, bits)}) ${code} = ${unsignedLiteral(field.missing)};`);
    case "enum":
    case "number":
      if (field !== message.counter) return declare(integerCode(block, message, field, value));
      return declare(`(${type})(${prefixOf(message)}_count & ${unsignedLiteral(allOnes(bits))})`);
  }
  field satisfies never;
}

/** The steps in a code, in a type wide enough that nothing overflows. */
function stepsOfCode(field: NumberField | EnumField, code: string): string {
  const { word, sign } = field;
  const { type, shift } = stepsOf(field);
  const wide =
    word.bits < 16 && type.max < 1n << 15n
      ? "int16_t"
      : word.bits < 32 && type.max < 1n << 31n
        ? "int32_t"
        : "int64_t";
  const half = unsignedLiteral(1n << BigInt(word.bits - 1));
  const negative =
    sign === "twos"
      ? `-(${wide})(${unsignedLiteral(allOnes(word.bits))} - ${code}) - 1`
      : `-(${wide})(${code} - ${half})`;
  const raw = sign === "unsigned" ? code : `(${code} & ${half} ? ${negative} : (${wide})${code})`;
  return shift ? `(${type.name})((${wide})${raw} + ${literal(shift)})` : `(${type.name})${raw}`;
}

/** Checks a code, and stores its value in `target` if the field is reported. */
export function storeCode(
  block: Block,
  message: Message,
  field: WordField,
  code: string,
  target: string,
): void {
  if (field.kind === "const") return block.failIf(`${code} != ${unsignedLiteral(field.code)}`);
  if (field.kind === "bool") return block.add(`${target} = ${code} != 0;`);
  const isNull = field.missing === undefined ? "" : `${code} == ${unsignedLiteral(field.missing)}`;
  if (field.kind === "float") {
    const bits = isNull
      ? `${isNull} ? ${unsignedLiteral(NOT_A_NUMBER[field.word.bits as FloatBits])} : ${code}`
      : code;
    return block.add(
      `${target} = ${field.word.bits <= 32 ? `motepack_f${field.word.bits}(${bits})` : bits};`,
    );
  }
  if (field.kind === "number" && field.ranged && field.max < allOnes(field.word.bits)) {
    block.failIf(`${code} > ${unsignedLiteral(field.max)}${isNull && ` && !(${isNull})`}`);
  }
  const none = isNull && `${isNull} ? (${stepsOf(field).type.name})${noneMacro(message, field)} : `;
  if (field.reported) block.add(`${target} = ${none}${stepsOfCode(field, code)};`);
}
