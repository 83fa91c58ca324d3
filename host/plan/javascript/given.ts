import {
  childrenOf,
  isNullable,
  type BytesField,
  type Extent,
  type Field,
  type GroupField,
  type ItemsField,
  type LettersField,
  type NumberField,
  type StringField,
} from "../../schema/layout.ts";
import { acceptedNames, membersOf } from "../../schema/members.ts";
import { holderOf, type Member, type RunField } from "../steps.ts";
import type { Body } from "./body.ts";
import type { PackDialect } from "./to-code.ts";

/** For a field that has no null, null counts as not given. To Espruino, "null" and ["null"] are == null. */
export function givenTest(field: Field, value: string, isEspruino: boolean): string {
  if (isNullable(field)) return `${value} !== undefined`;
  return isEspruino ? `${value} || ${value} != null` : `${value} != null`;
}

/** Writes the statements that fetch what a packer's caller gave, and check its groups, lists and text. */
export class Given {
  /** The variable for each group, list or run of bytes that is being packed. */
  private readonly groups = new Map<Member, string>();
  private readonly lists = new Map<Field, string>();
  private readonly bytes = new Map<Field, string>();

  constructor(
    private readonly body: Body,
    private readonly dialect: PackDialect,
    /** The names that more than one field has. */
    private readonly shared: ReadonlySet<string>,
  ) {}

  /** A variable that holds the value, and may be reused. */
  valueOf(member: Member): string {
    const { body } = this;
    return body.ahead(() => {
      const expression = this.expressionOf(member);
      // An argument is a variable already, but another field of its name may need it as it is.
      return /^\$\w+$/.test(expression) && !member.owner ? expression : body.hold(expression);
    });
  }

  private expressionOf(member: Member): string {
    const { field, index } = member;
    if (index !== undefined) return `${this.lists.get(field)}[${index}]`;
    const holder = holderOf(member);
    if (!holder) return this.dialect.input?.(field) ?? `values.${field.name}`;
    return `${this.groups.get(holder) ?? `(${this.expressionOf(holder)} || 0)`}.${field.name}`;
  }

  isGiven({ field, owner }: Member): string {
    const tests = membersOf([field])
      .filter(({ isSupplied }) => isSupplied)
      .map(({ field }) =>
        givenTest(field, this.expressionOf({ field, owner }), !!this.dialect.hasByteStrings),
      );
    return [...new Set(tests)].join(" || ") || "0";
  }

  /** A board leaves out a value that its `if` has no place for. */
  expectAbsent(member: Member): void {
    const isShared = membersOf([member.field]).some(({ field }) => this.shared.has(field.name));
    if (this.dialect.strict && !isShared)
      this.body.failIf(this.isGiven(member), `${member.field.label} is given, but its if is false`);
  }

  toLetters(member: Member<LettersField>, length: string): void {
    const { body, dialect } = this;
    const { field } = member;
    const max = dialect.strict ? Infinity : field.length.max;
    const codes = body.hold(`letterCodes(${this.valueOf(member)}, ${dialect.quote(field.alphabet)}, ${max})`);
    body.failIf(`!${codes}`, `${field.label} must be text in its alphabet`);
    body.add(`var ${length} = ${codes}.length;`);
    if (dialect.strict) this.checkSize(length, field.length, field, false);
    if (dialect.strict && field.length.kind === "fixed")
      body.failIf(`${codes}[${length} - 1] === 0`, `${field.label} would lose its last character`);
    this.bytes.set(field, codes);
  }

  openGroup(member: Member<GroupField | ItemsField>): void {
    const { body, dialect } = this;
    const { field } = member;
    const group = this.valueOf(member);
    this.groups.set(member, group);
    const names = acceptedNames(childrenOf(field));
    body.ahead(() => {
      if (dialect.strict)
        body.add(`checkGroup(${group}, ${dialect.quote(field.label)}, ${JSON.stringify(names)});`);
      else body.failIf(`!${group}`, `${field.label} must be an object`);
    });
  }

  openList(member: Member, count: string | undefined): void {
    const { body, dialect } = this;
    const { field } = member;
    const extent = field.count!;
    const list = this.valueOf(member);
    this.lists.set(field, list);
    const isNoList = count ? `!${list} || !(${list}.length >= 0)` : `!${list}`;
    body.ahead(() =>
      body.failIf(dialect.strict ? `!Array.isArray(${list})` : isNoList, `${field.label} must be a list`),
    );
    if (dialect.strict) this.checkSize(`${list}.length`, extent, field, !count);
    if (count)
      body.add(
        `var ${count} = ${dialect.strict ? `${list}.length` : `Math.min(${list}.length, ${extent.max})`};`,
      );
  }

  /** A board's packer takes no notice of it. */
  statedSize(member: Member<NumberField>, size: string, isKnown: string): void {
    if (!this.dialect.strict) return;
    const { label, min, max, scale } = member.field;
    const [lowest, highest] = [min + scale.addend, max + scale.addend];
    const stated = this.valueOf(member);
    const isSize = `${stated} === Math.floor(${stated}) && ${stated} >= ${lowest} && ${stated} <= ${highest}`;
    this.body.add(`if (${stated} !== undefined) {`);
    this.body.failIf(`!(${isSize})`, `${label} must be a whole number from ${lowest} to ${highest}`);
    this.body.add(`${size} = ${stated};`, `${isKnown} = 1;`, "}");
  }

  toBytes(member: Member<StringField | BytesField>, length: string): void {
    const { body, dialect } = this;
    const { field } = member;
    const { label } = field;
    const value = this.valueOf(member);
    const isText = field.kind === "string";
    const endsAtNul = isText && field.length.kind !== "prefix" && field.length.kind !== "field";
    if (isText && field.encoding === "utf8" && dialect.hasByteStrings) {
      body.failIf(`typeof ${value} != "string"`, `${label} must be text`);
      if (dialect.mayHaveUnicode) body.add(`${value} = byteString(${value});`);
      if (endsAtNul) body.add(`${value} = ${value}.split("\\0")[0] || "";`);
      const cut = body.call("cutText", value, field.length.max);
      body.add(`if (${value}.length > ${field.length.max}) ${value} = ${cut};`);
      body.add(`var ${length} = ${value}.length;`);
      this.bytes.set(field, value);
      return;
    }
    const mustFill = !isText && field.length.kind === "fixed";
    if (dialect.strict && endsAtNul) body.failIf(`untilNul(${value}) !== ${value}`, `${label} holds a NUL`);
    if (dialect.strict && !isText)
      body.failIf(`typeof ${value} != "string" && !Array.isArray(${value})`, `${label} must be hex`);
    const convert = isText ? `${field.encoding}Bytes` : "rawBytes";
    const max = dialect.strict || mustFill ? Infinity : field.length.max;
    const bytes = body.hold(body.call(convert, endsAtNul ? `untilNul(${value})` : value, max));
    body.failIf(`!${bytes}`, `${label} must be ${isText ? `${field.encoding} text` : "hex"}`);
    if (dialect.strict || mustFill) this.checkSize(`${bytes}.length`, field.length, field, mustFill);
    body.add(`var ${length} = ${bytes}.length;`);
    this.bytes.set(field, bytes);
  }

  listOf({ field }: Member): string {
    return this.lists.get(field)!;
  }

  /** The variable that holds a field's bytes. */
  bytesOf(member: Member<RunField | LettersField>, bigEndian: number): string {
    const { field } = member;
    if (field.kind !== "bcd") return this.bytes.get(field)!;
    const bytes = this.body.hold(`digitBytes(${this.valueOf(member)}, ${field.digits}, ${bigEndian})`);
    this.body.failIf(`!${bytes}`, `${field.label} must be ${field.digits} digits`);
    return bytes;
  }

  private checkSize(size: string, extent: Extent, field: Field, isExact: boolean): void {
    const limit = Math.min(extent.max, extent.kind === "prefix" ? 2 ** extent.word.bits - 1 : Infinity);
    if (limit === Infinity) return;
    const reason = `the size of ${field.label} must be ${isExact ? "" : "at most "}${limit}`;
    this.body.failIf(`${size} ${isExact ? "!=" : ">"} ${limit}`, reason);
  }
}
