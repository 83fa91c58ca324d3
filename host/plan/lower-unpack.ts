import { usesRest } from "../schema/formula/formula.ts";
import {
  hasWord,
  isFlat,
  type BytesField,
  type CheckField,
  type ComputedField,
  type Extent,
  type Field,
  type Formula,
  type ItemsField,
  type StringField,
  type Tail,
  type Word,
  type WordField,
} from "../schema/layout.ts";
import { smallestElement } from "../schema/measure.ts";
import { least, sum, type Arithmetic } from "./arithmetic.ts";
import { Lowering } from "./lowering.ts";
import { tooShortIf, type Action, type Member, type Repeat, type RunField } from "./steps.ts";

/** A payload → its values. Each size is checked before it is used. */
export class UnpackLowering extends Lowering {
  private readonly codes = new Map<Field, string>();

  protected whole({ field, owner }: Member): Repeat["whole"] {
    const isPlain = field.reported && hasWord(field);
    return isPlain ? { member: { field, owner }, direction: "take" } : undefined;
  }

  protected computes(field: ComputedField): boolean {
    return this.options.mode === "exact" && (field.reported || this.conditions.needs(field));
  }

  protected conditional(member: Member, lower: () => void): void {
    const { field } = member;
    const when = this.conditions.test(field.condition!, this.restFor(field.condition));
    if (field.reported) this.add({ kind: "grow", anchor: field });
    this.branch(when, () => {
      this.add({ kind: "present", member });
      lower();
    });
  }

  protected override beforeLoop({ field }: Member): void {
    if (field.reported) this.add({ kind: "grow" });
  }

  /** A field that takes the rest must end just where its tail starts, or the tail would be misread. */
  protected override field(member: Member): void {
    const { tail, label } = member.field;
    if (!tail) return super.field(member);
    const [bytes, left] = [this.tailBytes(tail), this.bytesLeft()];
    this.add(tooShortIf(`${left} < ${bytes}`));
    const length = this.hold("end", `${this.here()} + ${left} - ${bytes}`);
    this.add({ kind: "limit", length, moves: this.apart(() => super.field(member)) });
    this.refuseIf(`${this.here()} != ${length}`, `${label} does not end where the fields after it start`);
    this.add({ kind: "seek", byte: length });
  }

  private tailBytes({ bytes, optional }: Tail): Arithmetic {
    const parts = optional.map((part) => `(${this.conditions.test(part.condition)} ? ${part.bytes} : 0)`);
    return parts.length ? this.hold("tail", sum(...parts, bytes)) : bytes;
  }

  private bytesLeft(): string {
    const name = this.names.next("left");
    this.add({ kind: "bytesLeft", name });
    return name;
  }

  private restFor(formula: Formula | undefined): string | undefined {
    return usesRest(formula) ? this.bytesLeft() : undefined;
  }

  protected array(list: Member, count: Extent): void {
    const { field } = list;
    if (field.reported) this.add({ kind: "begin", member: list });
    const found =
      count.kind === "rest"
        ? this.elements(list, count.max, smallestElement(field))
        : this.elements(list, this.amount(count, field));
    if (field.reported)
      this.add({ kind: "end", member: list, count: count.kind === "fixed" ? undefined : found });
  }

  protected element(member: Member): void {
    const { field } = member;
    switch (field.kind) {
      case "group":
        return this.reporting(member, () => this.group(field.fields, member));
      case "items":
        return this.reporting(member, () => this.items({ ...member, field }));
      case "computed":
        return this.compute({ ...member, field }, field.reported, this.restFor(field.formula));
      case "check":
        return this.check(field);
      case "signature":
        return this.add({ kind: "verify", field });
      case "letters": {
        const length = this.amount(field.length, field);
        return this.add({
          kind: field.reported ? "takeLetters" : "skipLetters",
          member: { ...member, field },
          length,
        });
      }
      case "number":
      case "enum":
      case "const":
      case "bool":
      case "float":
        return this.word({ ...member, field });
      case "digits":
        return this.digits("takeDigits", { ...member, field });
      case "bcd":
        return this.bytes({ ...member, field }, field.digits / 2);
      case "string":
      case "bytes":
        this.bytes({ ...member, field }, this.byteLength(field));
        if (field.kind === "string" && field.length.kind === "nul")
          this.add({ kind: "skip", bits: 8 * field.unitBytes });
        return;
    }
    field satisfies never;
  }

  private reporting(member: Member, lower: () => void): void {
    const hasObject = member.field.reported && !isFlat(member.field);
    if (hasObject) this.add({ kind: "begin", member });
    lower();
    if (hasObject) this.add({ kind: "end", member });
  }

  private check(field: CheckField): void {
    const name = this.names.next("check");
    this.add({ kind: "digest", name, field });
    this.refuseIf(
      `${this.take(field.word)} != ${name}`,
      `the packet is damaged: it fails the check of ${field.label}`,
    );
  }

  private items(member: Member<ItemsField>): void {
    const { field } = member;
    const next = this.here();
    const end = this.hold("end", `${next} + ${this.bytesLeft()}`);
    const dataEnd = this.names.next("end");
    this.add({ kind: "findDataEnd", name: dataEnd, end });
    if (field.reported) this.add({ kind: "grow", anchor: field });
    const isZeroItem = field.zeroItemBytes ? ` || ${next} + ${field.zeroItemBytes} == ${end}` : "";
    this.add({
      kind: "while",
      goesOnIf: `${next} < ${dataEnd}${isZeroItem}`,
      moves: this.apart(() => this.item(member, next, end)),
    });
    this.add({ kind: "seek", byte: end });
  }

  /** Takes the item at the byte that `next` names, and moves `next` on. */
  private item(owner: Member<ItemsField>, next: string, end: string): void {
    const { field } = owner;
    const number = (formula: Formula): Arithmetic => this.conditions.number(formula, this.restFor(formula));
    this.add({ kind: "seek", byte: next });
    if (!field.plainTag) this.group(field.head, owner);
    const tag = field.plainTag ? this.take(field.plainTag.word) : number(field.tag);
    const suffix = field.suffix && number(field.suffix);
    const itemEnd = field.size && this.itemEnd(field, number(field.size), end);
    const cases = field.items.map((item) => {
      const member = { field: item, owner, suffix };
      const moves = this.apart(() => {
        this.add({ kind: "present", member });
        const fields = (): void => this.group(item.fields, member);
        if (itemEnd) return this.add({ kind: "limit", length: itemEnd, moves: this.apart(fields) });
        fields();
        this.add({ kind: "set", name: next, value: this.here() });
      });
      return { value: item.tag, moves };
    });
    const otherwise: Action[] = [{ kind: "unknownTag", label: field.label, tag, byte: next }];
    if (!itemEnd) otherwise.push({ kind: "set", name: next, value: end });
    this.add({ kind: "choose", on: tag, cases, otherwise });
    if (itemEnd) this.add({ kind: "set", name: next, value: itemEnd });
  }

  private itemEnd({ label }: ItemsField, size: Arithmetic, end: string): string {
    if (typeof size === "string")
      this.refuseIf(`!(${size} >= 0) || ${size} % 1`, `the size of an item of ${label} is out of range`);
    const itemEnd = this.hold("end", sum(this.here(), size));
    this.add(tooShortIf(`${itemEnd} > ${end}`));
    return itemEnd;
  }

  private word(member: Member<WordField>): void {
    const { field } = member;
    const isNeeded = field.reported || field.kind === "const" || (field.kind === "number" && field.measures);
    if (!isNeeded && !this.conditions.needs(field)) return this.add({ kind: "skip", bits: field.word.bits });
    const code = this.take(field.word);
    this.codes.set(field, code);
    if (isNeeded) this.add({ kind: "toValue", member, code });
    this.conditions.remember(field, code);
  }

  private take(word: Word): string {
    const code = this.names.next("code");
    this.add({ kind: "take", code, word });
    return code;
  }

  private bytes(member: Member<RunField>, length: Arithmetic): void {
    this.add(member.field.reported ? { kind: "takeBytes", member, length } : { kind: "skipBytes", length });
  }

  private byteLength(field: StringField | BytesField): Arithmetic {
    const { length, label } = field;
    const unitBytes = field.kind === "string" ? field.unitBytes : 1;
    if (length.kind === "rest") {
      const left = this.bytesLeft();
      const whole = unitBytes === 1 ? left : this.hold("size", `${left} - ${left} % 2`);
      return this.hold("size", least(whole, length.max));
    }
    if (length.kind === "nul") {
      const name = this.names.next("size");
      this.add({ kind: "findNul", name, unitBytes });
      if (length.max < Infinity)
        this.add(tooShortIf(`${name} > ${length.max}`, `${label} has no NUL within its max`));
      return name;
    }
    const amount = this.amount(length, field);
    if (unitBytes === 2 && length.kind !== "fixed") this.refuseIf(`${amount} % 2`, `${label} is not UTF-16`);
    return amount;
  }

  private amount(extent: Extent, { label }: Field): Arithmetic {
    if (extent.kind !== "prefix" && extent.kind !== "field") return extent.max;
    const code = extent.kind === "prefix" ? this.take(extent.word) : this.codes.get(extent.source)!;
    const { bits } = extent.kind === "prefix" ? extent.word : extent.source.word;
    const addend = extent.kind === "prefix" ? 0 : Number(extent.source.scale.addend);
    const fault = `the size of ${label} is out of range`;
    if (addend < 0) this.refuseIf(`${code} < ${-addend}`, fault);
    if (extent.max < addend) this.refuseIf(1, fault);
    else if (extent.max - addend < 2 ** bits - 1) this.refuseIf(`${code} > ${extent.max - addend}`, fault);
    return this.hold("size", sum(code, addend));
  }
}
