import { sum } from "../../plan/arithmetic.ts";
import { planPack } from "../../plan/plan.ts";
import type { Member, RunField, Step } from "../../plan/steps.ts";
import {
  bytesFor,
  type BytesField,
  type Field,
  type LettersField,
  type Message,
  type StringField,
  type WordField,
} from "../../schema/layout.ts";
import { allOnes } from "../../schema/words.ts";
import { Block } from "../c/block.ts";
import { unsignedLiteral, unsignedType } from "../c/numbers.ts";
import { printSteps } from "../c/printer.ts";
import { codeOf } from "./codes.ts";
import { copyOf, elementsAround, Slots, type Fact } from "./slots.ts";

const PLANNING = { cells: "bytes", formulas: "whole", unrolledValues: 8 } as const;

/** True for text that is handed over as it is, for the machine code to cut. */
export function isCutByCode(field: Field): field is StringField {
  return field.kind === "string" && (field.encoding === "utf8" || field.encoding === "ascii");
}

export function endsAtNul({ length }: StringField): boolean {
  return length.kind !== "prefix" && length.kind !== "field";
}

function roomFor(field: RunField | LettersField): number {
  return field.kind === "bcd" ? field.digits / 2 : field.length.max + Number(isCutByCode(field));
}

/** The C that packs one message. The plan's printer places the bits, and this takes the values from their slots. */
export class Packer {
  readonly slots = new Slots();
  /** Of a function that fills `out` and gives the payload's length, or -1. */
  readonly body: string[];
  private readonly block = new Block("return -1;");

  /** `counter` is the C expression for the message's next count. */
  constructor(
    private readonly message: Message,
    folded: ReadonlyMap<Field, bigint>,
    private readonly counter: string,
  ) {
    const { block } = this;
    const { steps, end, needsZeros } = planPack(message, PLANNING, folded);
    if (needsZeros) block.add(`memset(out, 0, ${bytesFor(message.maxBits)});`);
    printSteps({ block, message, bytes: "out", takesOver: (step) => this.print(step) }, steps);
    if (message.counter) block.add(`${counter}++;`);
    block.add(`return (int)(${end});`);
    this.body = [`const motepack_value *repeated = VALUES + ${this.slots.repeatedAt};`, ...block.toLines()];
  }

  private pointer(fact: Fact, member: Member, room?: number): string {
    const { at } = this.slots.take(fact, member, room);
    const elements = elementsAround(member);
    return elements.length ? `(repeated + ${at} + ${copyOf(elements)})` : `(VALUES + ${at})`;
  }

  private isTrue(fact: Fact, member: Member): string {
    return `(${this.pointer(fact, member)}->high != 0)`;
  }

  /** JavaScript gives a size below zero for what it could not take. */
  private size(pointer: string, max: number): string {
    this.block.failIf(`${pointer}->high >> 31`);
    return `motepack_clip(${pointer}->number, 0, ${max})`;
  }

  private lengthOf(member: Member<RunField | LettersField>): string {
    const room = roomFor(member.field);
    return this.size(this.pointer("length", member, room), room);
  }

  private bytesOf(member: Member<RunField | LettersField>): string {
    const { bytesAt, room } = this.slots.take("length", member, roomFor(member.field));
    return `(BYTES + ${bytesAt} + ${room} * ${copyOf(elementsAround(member))})`;
  }

  private toCode(member: Member<WordField>, code: string): void {
    const { block } = this;
    const { field } = member;
    const type = unsignedType(field.word.bits);
    if (field === this.message.counter)
      return block.add(`${type} ${code} = ${this.counter} & ${unsignedLiteral(allOnes(field.word.bits))};`);
    if (field.kind === "const") return block.add(`${type} ${code} = ${unsignedLiteral(field.code)};`);
    const value = this.pointer("value", member);
    const missing = "missing" in field ? field.missing : undefined;
    if (missing === undefined) block.failIf(`motepack_is_nan(${value})`);
    block.add(
      `${type} ${code} = ${unsignedLiteral(missing ?? 0)};`,
      missing === undefined ? "{" : `if (!motepack_is_nan(${value})) {`,
    );
    block.add(`${code} = (${type})(${codeOf(block, field, value)});`, "}");
  }

  private toBytes(member: Member<StringField | BytesField>, name: string): void {
    const { block } = this;
    const { field } = member;
    const { kind, max } = field.length;
    const length = this.lengthOf(member);
    if (isCutByCode(field)) {
      const cut = field.encoding === "ascii" ? "motepack_cut_ascii" : "motepack_cut";
      block.add(`size_t ${name} = ${cut}(${this.bytesOf(member)}, ${length}, ${max}, ${endsAtNul(field)});`);
      return block.failIf(`${name} > ${max}`);
    }
    block.add(`size_t ${name} = ${length};`);
    if ((field as Field).kind === "bytes" && kind === "fixed") block.failIf(`${name} != ${max}`);
  }

  private print(step: Step): boolean {
    const { block } = this;
    switch (step.kind) {
      case "toCode":
        this.toCode(step.member, step.code);
        return true;
      case "openGroup":
        block.failIf(`!${this.isTrue("there", step.member)}`);
        return true;
      case "openList": {
        const { member, count } = step;
        if (count)
          block.add(
            `size_t ${count} = ${this.size(this.pointer("count", member), member.field.count!.max)};`,
          );
        else if (!failsWithoutValues(member.field)) block.failIf(`!${this.isTrue("there", member)}`);
        return true;
      }
      case "isGiven":
        block.add(
          `size_t ${step.name} = ${step.members.map((one) => this.isTrue("given", one)).join(" || ")};`,
        );
        return true;
      // A value that is lacking is refused where it is packed.
      case "expect":
        return true;
      case "toBytes":
        this.toBytes(step.member, step.length);
        return true;
      case "putBytes":
        if (step.member.field.kind === "bcd") block.failIf(`${this.lengthOf(step.member)} != ${step.length}`);
        block.add(`memcpy(out + (${step.byte}), ${this.bytesOf(step.member)}, ${step.length});`);
        return true;
      case "toLetters":
        block.add(`size_t ${step.length} = ${this.lengthOf(step.member)};`);
        return true;
      case "putLetters": {
        const { bits } = step.member.field.word;
        const codes = this.bytesOf(step.member);
        block.loop(step.length, (i) => {
          const bit = sum(step.bit, `${i} * ${bits}`);
          block.add(`motepack_put_at(out, ${bit}, ${codes}[${i}], ${bits}, ${this.message.bigEndian});`);
        });
        return true;
      }
      default:
        return false;
    }
  }
}

/** A fixed list that is not there gives NaN for each element, and these refuse that. */
function failsWithoutValues(field: Field): boolean {
  return (field.kind === "number" || field.kind === "float") && field.missing === undefined;
}
