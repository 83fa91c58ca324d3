import type { BytesField, Extent, Field, StringField, Word } from "../../schema/layout.ts";
import { smallestElement } from "../../schema/measure.ts";
import { pieceOf } from "../../schema/words.ts";
import { codeOfMember } from "./codes.ts";
import { literal, unsignedLiteral } from "./numbers.ts";
import { memberOf } from "./structs.ts";
import type { Member } from "./structs.ts";
import { FieldWalk } from "./walk.ts";

const TEXT_LENGTH = { utf8: "utf8", utf16le: "utf16", ascii: "text", latin1: "text" };
const ALIGN = "w.at = motepack_aligned(w.at);";

/** Statements that pack any message through the bit writer `w`. */
export class Packer extends FieldWalk {
  /** Where each field that carries a length lies, and that length once it is known (else -1). */
  private readonly gaps = new Map<Field, { position: string; amount: string }>();

  protected array(field: Field, count: Extent, parent: string): void {
    const { block } = this;
    const amount = this.amount(field, count, memberOf(parent, field).count);
    if (field.aligned) block.add(ALIGN);
    this.announce(count, amount);
    block.loop(amount, (index) => this.element(field, memberOf(parent, field, index)));
    // The zeros that fill the last byte would read as more elements.
    if (count.kind === "rest" && smallestElement(field) < 8) {
      block.failIf(`${amount} < ${count.max} && motepack_aligned(w.at) - w.at >= ${smallestElement(field)}`);
    }
  }

  protected element(field: Field, member: Member): void {
    const { block } = this;
    if (field.kind === "group") return this.group(field.fields, `${member.value}.`);
    if (field.aligned) block.add(ALIGN);
    if (field.kind === "number" && field.measures) {
      this.gaps.set(field, {
        position: block.hold("size_t", "gap", "w.at"),
        amount: block.hold("int32_t", "size", "-1"),
      });
      block.add(`w.at += ${field.word.bits};`);
    } else if ("word" in field) {
      this.put(field.word, codeOfMember(block, this.message, field, member.value));
    } else if (field.kind !== "bcd") {
      this.run(field, member);
    } else if (field.reported) {
      block.loop(field.digits, (index) => {
        const digit = block.hold("uint8_t", "digit", `(uint8_t)(${member.value}[${index}] - '0')`);
        block.failIf(`${digit} > 9`);
        block.add(`motepack_put(&w, ${digit}, 4);`);
      });
    } else {
      block.add(`w.at += ${4 * field.digits};`);
    }
  }

  private run(field: StringField | BytesField, { value, length: given }: Member): void {
    const { block } = this;
    const { length } = field;
    const isText = field.kind === "string";
    const filled =
      isText && field.reported
        ? block.hold(
            "size_t",
            "length",
            `motepack_${TEXT_LENGTH[field.encoding]}_length(${value}, ${length.max})`,
          )
        : this.amount(field, length, given);
    this.announce(length, filled);
    const unit = isText ? field.unitBytes : 1;
    if (!field.reported) block.add(`w.at += 8 * ${filled};`);
    else {
      block.loop(filled, (index) => {
        const byte =
          unit === 2
            ? `(uint8_t)(${value}[${index} / 2] >> ${index} % 2 * 8)`
            : `(uint8_t)${value}[${index}]`;
        if (isText && field.encoding === "ascii") block.failIf(`${byte} > 127`);
        block.add(`motepack_put(&w, ${byte}, 8);`);
      });
    }
    if (isText && field.reported && length.kind === "fixed")
      block.add(`w.at += 8 * (${length.max} - ${filled});`);
    if (length.kind === "nul") block.add(`w.at += ${8 * unit};`);
  }

  private amount(field: Field, extent: Extent, given: string): string {
    if (extent.kind === "fixed") return `${extent.max}u`;
    if (field.reported)
      return this.block.hold("size_t", "count", `${given} < ${extent.max} ? ${given} : ${extent.max}`);
    if (extent.kind !== "field") return this.block.hold("size_t", "count", "0");
    const { amount } = this.gaps.get(extent.source)!;
    return this.block.hold(
      "size_t",
      "count",
      `(size_t)(${amount} < 0 ? ${Math.max(0, Number(extent.source.scale.addend))} : ${amount})`,
    );
  }

  private announce(extent: Extent, amount: string): void {
    if (extent.kind === "prefix") this.put(extent.word, `(uint32_t)${amount}`);
    if (extent.kind !== "field") return;
    const { block } = this;
    const { source } = extent;
    const gap = this.gaps.get(source)!;
    const code = block.hold("int32_t", "code", `(int32_t)${amount} - ${literal(source.scale.addend)}`);
    block.failIf(`${code} < 0 || (${gap.amount} >= 0 && ${gap.amount} != (int32_t)${amount})`);
    const resume = block.hold("size_t", "resume", "w.at");
    block.add(`${gap.amount} = (int32_t)${amount};`, `w.at = ${gap.position};`);
    this.put(source.word, `(uint32_t)${code}`);
    block.add(`w.at = ${resume};`);
  }

  private put(word: Word, code: bigint | string): void {
    for (const piece of word.pieces) {
      const moved = piece.shift || word.bits > 32 ? `(uint32_t)(${code} >> ${piece.shift})` : code;
      this.block.add(
        `motepack_put(&w, ${typeof code === "bigint" ? unsignedLiteral(pieceOf(code, piece)) : moved}, ${piece.bits});`,
      );
    }
  }
}
