import { least, sum, type Arithmetic } from "../../plan/arithmetic.ts";
import type { Member, RunField } from "../../plan/steps.ts";
import type { BytesField, LettersField, StringField } from "../../schema/layout.ts";
import type { Block } from "./block.ts";
import { placeOf } from "./structs.ts";

// Text, digits and bytes, between a struct's member and the payload.

interface Run {
  member: Member<RunField>;
  byte: Arithmetic;
  length: Arithmetic;
}

const TEXT_LENGTH = { utf8: "utf8", utf16le: "utf16", ascii: "text", latin1: "text" };

/** How many of a member's bytes are packed, unless that is always all of them. */
export function byteCount(member: Member<StringField | BytesField>): Arithmetic | undefined {
  const { field } = member;
  const { value, length } = placeOf(member);
  if (field.kind === "string")
    return `motepack_${TEXT_LENGTH[field.encoding]}_length(${value}, ${field.length.max})`;
  return field.length.kind === "fixed" ? undefined : least(length, field.length.max);
}

export function putRun(block: Block, { member, byte, length }: Run, bigEndian: boolean): void {
  const { field } = member;
  const { value } = placeOf(member);
  if (field.kind === "bcd") {
    return block.loop(field.digits, (index) => {
      const digit = block.hold("uint8_t", "digit", `(uint8_t)(${value}[${index}] - '0')`);
      const isHigh = `${index} % 2 ${bigEndian ? "==" : "!="} 0`;
      const target = `out[${sum(`${index} / 2`, byte)}]`;
      block.failIf(`${digit} > 9`);
      block.add(
        `${target} = (uint8_t)((${index} % 2 ? ${target} : 0) | (${isHigh} ? ${digit} << 4 : ${digit}));`,
      );
    });
  }
  const encoding = field.kind === "string" && field.encoding;
  block.loop(length, (index) => {
    const unit =
      encoding === "utf16le" ? `(${value}[${index} / 2] >> ${index} % 2 * 8)` : `${value}[${index}]`;
    if (encoding === "ascii") block.failIf(`(uint8_t)${unit} > 127`);
    block.add(`out[${sum(index, byte)}] = (uint8_t)${unit};`);
  });
}

export function takeRun(block: Block, { member, byte, length }: Run, bigEndian: boolean): void {
  const { field } = member;
  const place = placeOf(member);
  const { value } = place;
  switch (field.kind) {
    case "bcd":
      block.loop(field.digits, (index) => {
        const shift = `${index} % 2 ? ${bigEndian ? "0 : 4" : "4 : 0"}`;
        const digit = block.hold("uint8_t", "digit", `in[${sum(`${index} / 2`, byte)}] >> (${shift}) & 15`);
        block.failIf(`${digit} > 9`);
        block.add(`${value}[${index}] = (char)('0' + ${digit});`);
      });
      return block.add(`${value}[${field.digits}] = 0;`);
    case "bytes":
      block.loop(length, (index) => block.add(`${value}[${index}] = in[${sum(index, byte)}];`));
      if (field.length.kind !== "fixed") block.add(`${place.length} = ${length};`);
      return;
    case "string": {
      const units = field.unitBytes === 2 ? `${length} / 2` : length;
      block.loop(units, (index) => {
        const wide = `(uint16_t)(in[${sum(`2 * ${index}`, byte)}] | (uint16_t)in[${sum(`2 * ${index}`, byte, 1)}] << 8)`;
        block.add(`${value}[${index}] = ${field.unitBytes === 2 ? wide : `(char)in[${sum(index, byte)}]`};`);
      });
      return block.add(`${value}[${units}] = 0;`);
    }
  }
  field satisfies never;
}

/** The last arguments of the runtime's functions for text in an alphabet. */
export function letterCoding({ word, alphabet }: LettersField, bigEndian: boolean): string {
  const escaped = alphabet.replace(
    /[^\w .,:+-]/g,
    (letter) => `\\${letter.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return `${word.bits}, ${bigEndian}, "${escaped}"`;
}
