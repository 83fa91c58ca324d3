import { usesRest } from "../schema/formula/formula.ts";
import {
  hasWord,
  type BoolField,
  type BytesField,
  type CheckField,
  type ComputedField,
  type Extent,
  type Field,
  type Formula,
  type ItemsField,
  type LettersField,
  type NumberField,
  type SignatureField,
  type StringField,
  type WordField,
} from "../schema/layout.ts";
import { smallestElement } from "../schema/measure.ts";
import { packedItems } from "../schema/members.ts";
import { goesByGiven } from "../schema/packable.ts";
import { wordOf } from "../schema/words.ts";
import { sum, type Arithmetic } from "./arithmetic.ts";
import { Lowering, type LoweringOptions } from "./lowering.ts";
import type { Names } from "./names.ts";
import type { Member, Repeat } from "./steps.ts";

/** A field that carries the size of later ones. Its bits are written once they have been packed. */
interface Gap {
  name: string;
  size: string;
  isKnown: string;
}

/** Values → their payload. */
export class PackLowering extends Lowering {
  private readonly gaps = new Map<NumberField, Gap>();
  /** The fields whose `if` looks at the bytes that follow, which are known only at the end. */
  private readonly byRest: {
    label: string;
    condition: Formula;
    byte: string;
    isGiven: string;
    guards: string[];
  }[] = [];

  /** `folded` has the codes of the values that are known already. */
  constructor(
    names: Names,
    options: LoweringOptions,
    private readonly folded: ReadonlyMap<Field, bigint>,
  ) {
    super(names, options);
  }

  protected override group(fields: readonly Field[], owner?: Member): void {
    super.group(fields, owner);
    for (const field of fields) {
      if (field.kind !== "number" || !field.measures) continue;
      this.fillGap(field);
      this.gaps.delete(field);
    }
  }

  protected override field(member: Member): void {
    super.field(member);
    if (member.field.tail) this.add({ kind: "align" });
  }

  protected whole({ field, owner }: Member, times: Arithmetic): Repeat["whole"] {
    const isPlain = field.reported && hasWord(field) && typeof times === "number";
    return isPlain ? { member: { field, owner }, direction: "put" } : undefined;
  }

  protected computes(field: ComputedField): boolean {
    return this.conditions.needs(field);
  }

  protected conditional(member: Member, lower: () => void): void {
    const { conditions } = this;
    const { label, reported } = member.field;
    const condition = member.field.condition!;
    if (usesRest(condition)) {
      const isGiven = conditions.keep("given", reported ? this.isGiven([member]) : 0);
      this.byRest.push({
        label,
        condition,
        isGiven,
        byte: conditions.keep("byte", this.here()),
        guards: [...conditions.guards],
      });
      return this.branch(isGiven, lower);
    }
    const inBranch = (): void => {
      if (goesByGiven(member.field)) this.add({ kind: "expect", member, isThere: true });
      lower();
    };
    const mayBeLost = reported && member.field.kind !== "computed" && !goesByGiven(member.field);
    this.branch(
      conditions.test(condition),
      inBranch,
      mayBeLost ? [{ kind: "expect", member, isThere: false }] : undefined,
    );
  }

  protected override finish(): void {
    const end = this.byRest.length && this.here();
    for (const { label, condition, byte, isGiven, guards } of this.byRest) {
      const isRead = this.conditions.test(condition, this.hold("left", `${end} - ${byte}`));
      this.refuseIf(
        [...guards, `${isRead} != ${isGiven}`].join(" && "),
        `whether ${label} is given would not show in the packet`,
      );
    }
  }

  protected array(list: Member, count: Extent): void {
    const { field } = list;
    const given = field.reported && count.kind !== "fixed" ? this.names.next("size") : undefined;
    if (field.reported) this.add({ kind: "openList", member: list, count: given });
    const amount = given ?? this.blank(count);
    this.announce(count, amount, field);
    this.elements(list, amount);
    if (count.kind !== "rest" || smallestElement(field) >= 8) return;
    // The zeros that fill the last byte would read as more elements.
    const spare = this.names.next("spare");
    this.add({ kind: "spareBits", name: spare });
    const hasRoom = count.max < Infinity ? `${amount} < ${count.max} && ` : "";
    this.refuseIf(
      `${hasRoom}${spare} >= ${smallestElement(field)}`,
      `${field.label} must fill its last byte`,
    );
  }

  protected element(member: Member): void {
    const { field } = member;
    switch (field.kind) {
      case "group":
      case "items":
        // The printer knows a group by this very member.
        if (field.reported && !field.flat)
          this.add({ kind: "openGroup", member: member as Member<typeof field> });
        return field.kind === "group"
          ? this.group(field.fields, member)
          : this.items(member as Member<ItemsField>);
      case "computed":
        return this.compute({ ...member, field }, false);
      case "check":
      case "signature":
        return this.check(field);
      case "letters":
        return this.letters({ ...member, field });
      case "bool":
        return field.announces ? this.flag({ ...member, field }) : this.word({ ...member, field });
      case "number":
        return field.measures ? this.leaveGap({ ...member, field }) : this.word({ ...member, field });
      case "enum":
      case "float":
        return this.word({ ...member, field });
      case "const":
        this.conditions.remember(field, String(field.code));
        return this.add({ kind: "put", code: field.code, word: field.word });
      case "digits":
        return this.digits("putDigits", { ...member, field });
      case "bcd": {
        const length = field.digits / 2;
        if (!field.reported) return this.add({ kind: "skipBytes", length });
        return this.add({ kind: "putBytes", member: { ...member, field }, length, room: length });
      }
      case "string":
      case "bytes":
        return this.run({ ...member, field });
    }
    field satisfies never;
  }

  private word(member: Member<WordField>): void {
    const { field } = member;
    const isHeld = this.conditions.needs(field);
    const folded = isHeld ? undefined : this.folded.get(field);
    const code = field.reported ? (folded ?? this.names.next("code")) : 0n;
    if (typeof code === "string") this.add({ kind: "toCode", member, code, isHeld });
    this.conditions.remember(field, String(code));
    this.add({ kind: "put", code, word: field.word });
  }

  private isGiven(members: Member[]): string {
    const name = this.names.next("given");
    this.add({ kind: "isGiven", name, members });
    return name;
  }

  private flag({ field, owner }: Member<BoolField>): void {
    const below = (outer: Member | undefined, inner: Field): Member => ({ field: inner, owner: outer });
    const code = this.hold(
      "code",
      this.isGiven(field.announces!.map((path) => path.reduce(below, owner)!)),
      1,
    );
    this.conditions.remember(field, code);
    this.add({ kind: "put", code, word: field.word });
  }

  private check(field: CheckField | SignatureField): void {
    for (const source of this.gaps.keys()) this.fillGap(source);
    if (field.kind === "signature") return this.add({ kind: "sign", field });
    const name = this.names.next("check");
    this.add({ kind: "digest", name, field });
    this.add({ kind: "put", code: name, word: field.word });
  }

  private items(owner: Member<ItemsField>): void {
    const { plainTag, size } = owner.field;
    for (const item of packedItems(owner.field)) {
      const member = { field: item, owner };
      this.branch(this.isGiven([member]), () => {
        this.add({ kind: "put", code: BigInt(item.tag), word: plainTag!.word });
        const end = size && this.hold("end", sum(this.here(), this.conditions.number(size)));
        this.group(item.fields, member);
        this.add({ kind: "align" });
        if (!end) return;
        const filled = this.here();
        this.refuseIf(`${filled} > ${end}`, `${item.name} is longer than its item`);
        this.add({ kind: "skipBytes", length: this.hold("size", `${end} - ${filled}`) });
      });
    }
  }

  private letters(member: Member<LettersField>): void {
    const { field } = member;
    if (!field.reported) {
      const length = this.blank(field.length);
      this.announce(field.length, length, field);
      return this.add({ kind: "skipLetters", member, length });
    }
    const length = this.names.next("size");
    this.add({ kind: "toLetters", member, length });
    this.announce(field.length, length, field);
    this.add({
      kind: "putLetters",
      member,
      length,
      room: field.length.kind === "fixed" ? field.length.max : length,
    });
  }

  private run(member: Member<StringField | BytesField>): void {
    const { field } = member;
    const extent = field.length;
    if (field.reported) {
      const given = this.names.next("size");
      this.add({ kind: "toBytes", member, length: given });
      this.announce(extent, given, field);
      const room = extent.kind === "fixed" ? extent.max : given;
      this.add({ kind: "putBytes", member, length: field.kind === "bytes" ? room : given, room });
    } else {
      const length = this.blank(extent);
      this.announce(extent, length, field);
      this.add({ kind: "skipBytes", length });
    }
    if (field.kind === "string" && extent.kind === "nul")
      this.add({ kind: "put", code: 0n, word: wordOf(8 * field.unitBytes, false) });
  }

  /** The size of a field whose size the caller does not give. */
  private blank(extent: Extent): Arithmetic {
    if (extent.kind === "field") return this.hold("size", this.gaps.get(extent.source)!.size);
    return extent.kind === "fixed" ? extent.max : 0;
  }

  /** Notes a length or a count where the layout carries it. */
  private announce(extent: Extent, amount: Arithmetic, { label }: Field): void {
    if (extent.kind === "prefix") {
      const { word } = extent;
      this.add({ kind: "put", code: this.hold("code", amount, word.bits), word });
    }
    if (extent.kind !== "field") return;
    const { source } = extent;
    const { size, isKnown } = this.gaps.get(source)!;
    const [lowest, highest] = [source.min, source.max].map((raw) => Number(raw + source.scale.addend)) as [
      number,
      number,
    ];
    const faults = [
      `(${isKnown} && ${size} != ${amount})`,
      lowest > 0 && `${amount} < ${lowest}`,
      extent.max > highest && `${amount} > ${highest}`,
    ];
    this.refuseIf(faults.filter(Boolean).join(" || "), `${source.label} cannot give the size of ${label}`);
    this.add({ kind: "set", name: size, value: amount });
    this.add({ kind: "set", name: isKnown, value: 1 });
  }

  private leaveGap(member: Member<NumberField>): void {
    const { field } = member;
    const size = this.hold("size", Math.max(0, Number(field.scale.addend)));
    const isKnown = this.hold("known", 0);
    const name = this.names.next("gap");
    this.gaps.set(field, { name, size, isKnown });
    if (field.reported) this.add({ kind: "statedSize", member, size, isKnown });
    this.add({ kind: "gap", name, word: field.word });
  }

  private fillGap(source: NumberField): void {
    const { name, size, isKnown } = this.gaps.get(source)!;
    const { word, scale } = source;
    const raw = sum(size, -Number(scale.addend));
    const code = this.hold("code", scale.addend < 0n ? `${isKnown} ? ${raw} : 0` : raw, word.bits);
    this.add({ kind: "patch", name, code, word });
  }
}
