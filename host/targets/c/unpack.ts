import type { BytesField, Extent, Field, StringField, Word } from "../../schema/layout.ts";
import { smallestElement } from "../../schema/measure.ts";
import { storeCode } from "./codes.ts";
import { literal, unsignedType } from "./numbers.ts";
import { memberOf } from "./structs.ts";
import type { Member } from "./structs.ts";
import { FieldWalk } from "./walk.ts";

const ALIGN = "r.at = motepack_aligned(r.at);";

/** Statements that unpack any message through the bit reader `r`. Each size is checked before it is used. */
export class Unpacker extends FieldWalk {
  private readonly lengths = new Map<Field, string>();

  protected array(field: Field, count: Extent, parent: string): void {
    const { block } = this;
    if (field.aligned) block.add(ALIGN);
    const amount =
      count.kind === "rest" ? block.hold("size_t", "count", String(count.max)) : this.amount(count);
    block.loop(amount, (index) => {
      if (count.kind === "rest")
        block.add(
          `if (motepack_bits_left(&r) < ${smallestElement(field)}) {`,
          `${amount} = ${index};`,
          "break;",
          "}",
        );
      this.element(field, memberOf(parent, field, index));
    });
    if (field.reported && count.kind !== "fixed") block.add(`${memberOf(parent, field).count} = ${amount};`);
  }

  protected element(field: Field, member: Member): void {
    const { block } = this;
    if (field.kind === "group") return this.group(field.fields, `${member.value}.`);
    if (field.aligned) block.add(ALIGN);
    if (field.kind === "string" || field.kind === "bytes") return this.run(field, member);
    const measures = field.kind === "number" && field.measures;
    if (!field.reported && !measures && field.kind !== "const") {
      return block.add(`r.at += ${field.kind === "bcd" ? 4 * field.digits : field.word.bits};`);
    }
    if (field.kind !== "bcd") {
      const code = this.word(field.word);
      if (measures) this.lengths.set(field, code);
      return storeCode(block, this.message, field, code, member.value);
    }
    block.loop(field.digits, (index) => {
      const digit = block.hold("uint32_t", "digit", "motepack_take(&r, 4)");
      block.failIf(`${digit} > 9`);
      block.add(`${member.value}[${index}] = (char)('0' + ${digit});`);
    });
    block.add(`${member.value}[${field.digits}] = 0;`);
  }

  private run(field: StringField | BytesField, { value, length: stored }: Member): void {
    const { block } = this;
    const { length } = field;
    const unit = field.kind === "string" ? field.unitBytes : 1;
    let amount: string;
    if (length.kind === "rest") {
      amount = block.hold(
        "size_t",
        "length",
        `motepack_bits_left(&r) / ${8 * unit}${unit > 1 ? " * 2" : ""}`,
      );
      block.add(`if (${amount} > ${length.max}) ${amount} = ${length.max};`);
    } else if (length.kind === "nul") {
      amount = block.hold("size_t", "length", `motepack_length_to_nul(&r, ${unit})`);
      block.failIf(`${amount} > ${length.max}`);
    } else {
      amount = this.amount(length);
      if (unit === 2 && length.kind !== "fixed") block.failIf(`${amount} % 2`);
    }
    if (field.reported) {
      const units = unit === 2 ? `${amount} / 2` : amount;
      block.loop(units, (index) => {
        const type = field.kind === "bytes" ? "uint8_t" : unit === 2 ? "uint16_t" : "char";
        block.add(`${value}[${index}] = (${type})motepack_take(&r, 8);`);
        if (unit === 2) block.add(`${value}[${index}] |= (uint16_t)(motepack_take(&r, 8) << 8);`);
      });
      if (field.kind === "string") block.add(`${value}[${units}] = 0;`);
      else if (length.kind !== "fixed") block.add(`${stored} = ${amount};`);
    } else {
      block.add(`r.at += 8 * ${amount};`);
    }
    if (length.kind === "nul") block.add(`r.at += ${8 * unit};`);
  }

  private amount(extent: Extent): string {
    if (extent.kind !== "prefix" && extent.kind !== "field") return `${extent.max}u`;
    const addend = extent.kind === "field" ? extent.source.scale.addend : 0n;
    const code = extent.kind === "field" ? this.lengths.get(extent.source)! : this.word(extent.word);
    // A size below zero wraps to one above any max.
    const size = this.block.hold(
      "uint32_t",
      "size",
      addend ? `(uint32_t)(${code} + (uint32_t)${literal(addend)})` : code,
    );
    this.block.failIf(`${size} > ${extent.max}u${addend > 0n ? ` || ${size} < ${addend}u` : ""}`);
    return `(size_t)${size}`;
  }

  private word({ bits, pieces }: Word): string {
    const type = unsignedType(bits);
    const taken = pieces.map((piece) => {
      const part = `(${type})motepack_take(&r, ${piece.bits})`;
      return piece.shift ? `(${type})(${part} << ${piece.shift})` : part;
    });
    const code = this.block.hold(type, "code", taken[0]!);
    this.block.add(...taken.slice(1).map((part) => `${code} |= ${part};`));
    return code;
  }
}
