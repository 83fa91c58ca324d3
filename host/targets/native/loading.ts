import { givenTest } from "../../plan/javascript/given.ts";
import { hasWideName } from "../../plan/javascript/to-code.ts";
import { holderOf, type Member } from "../../plan/steps.ts";
import type { Field } from "../../schema/layout.ts";
import { membersOf } from "../../schema/members.ts";
import { quote } from "../espruino/script.ts";
import { endsAtNul, isCutByCode } from "./packer.ts";
import { copyOf, elementsAround, VALUES_A_CALL, type Slot, type Slots } from "./slots.ts";
import { LOAD_ARRAY } from "./source.ts";

/** What the statements need of the module that they stand in. */
export interface Surroundings {
  bigEndian: boolean;
  /** True if a string may hold characters and not bytes, as on a Bangle.js. */
  hasUnicode: boolean;
  /** The expression for a field of the message itself. */
  input(field: Field): string;
  /** A variable of the module that holds this, made once. */
  constant(expression: string): string;
  /** Expressions for views of the doubles, and of the bytes or some of them. */
  numbers: string;
  bytes(at?: number, length?: number): string;
}

/** The machine code itself makes NaN of a variable that holds no number. */
function isTakenAsItIs(field: Field): boolean {
  return field.kind === "number" || (field.kind === "float" && field.word.bits > 16);
}

/** The same member in loops whose indexes are i0, i1 and so on. */
function inLoops({ field, owner, index }: Member): Member {
  const outer = owner && inLoops(owner);
  return { field, owner: outer, index: index === undefined ? index : `i${elementsAround(outer).length}` };
}

/** Writes the JavaScript that puts what a caller gave into its slots. It may use the variable `held`. */
export class Loading {
  constructor(private readonly around: Surroundings) {}

  /** The `first` values are left for the call that packs to carry. */
  load({ single, repeated, repeatedAt }: Slots): { statements: string[]; first: string[] } {
    const facts = single.map((slot) => this.fact(slot, slot.member));
    const statements = repeated.map((slot) => this.loops(slot, repeatedAt + slot.at));
    for (let at = VALUES_A_CALL; at < facts.length; at += VALUES_A_CALL)
      statements.push(`native_call(${~at}, ${facts.slice(at, at + VALUES_A_CALL).join(", ")});`);
    return { statements, first: facts.slice(0, VALUES_A_CALL) };
  }

  private loops(slot: Slot, at: number): string {
    const member = inLoops(slot.member);
    const { field } = member;
    const elements = elementsAround(member);
    const count = ({ field, owner }: Member): string =>
      field.count!.kind === "fixed"
        ? String(field.count!.max)
        : `machine.countOf(${this.valueOf(owner!)}, ${field.count!.max})`;
    const loop = (element: Member): string => {
      const i = element.index;
      return `for (var ${i} = 0, ${i}_end = ${count(element)}; ${i} < ${i}_end; ${i}++) `;
    };
    const numbers = this.around.constant(this.around.numbers);
    if (slot.fact === "value" && isTakenAsItIs(field) && member.index !== undefined) {
      const outer = elements.slice(0, -1);
      const range = `${at} + ${copyOf(outer)} * ${field.count!.max}, ${count(member)}`;
      const load = (list: string): string =>
        `native_call(${LOAD_ARRAY}, ${list}, ${range}) || machine.loadList(${numbers}, ${list}, ${range})`;
      return `${outer.map(loop).join("")}${this.withValue(member.owner!, load)};`;
    }
    return `${elements.map(loop).join("")}${numbers}[${at} + ${copyOf(elements)}] = ${this.fact(slot, member)};`;
  }

  private valueOf(member: Member): string {
    const { field, owner, index } = member;
    if (index !== undefined) return `(${this.valueOf(owner!)} || [])[${index}]`;
    const holder = holderOf(member);
    return holder ? `(${this.valueOf(holder)} || 0).${field.name}` : this.around.input(field);
  }

  /** `use` gets a variable that holds the member's value. */
  private withValue(member: Member, use: (value: string) => string): string {
    const value = this.valueOf(member);
    return /^\$\w+$/.test(value) ? use(value) : `(held = ${value}, ${use("held")})`;
  }

  private fact(slot: Slot, member: Member): string {
    switch (slot.fact) {
      case "value":
        if (isTakenAsItIs(member.field) && !elementsAround(member).length) return this.valueOf(member);
        return this.withValue(member, (value) => this.number(member.field, value));
      case "there":
        return `${this.valueOf(member)} ? 1 : 0`;
      case "count":
        return `machine.countOf(${this.valueOf(member)}, ${member.field.count!.max})`;
      case "given":
        return `${this.isGiven(member)} ? 1 : 0`;
      case "length":
        return this.length(slot, member);
    }
  }

  private isGiven({ field, owner }: Member): string {
    const test = (inner: Field): string => givenTest(inner, this.valueOf({ field: inner, owner }), true);
    const supplied = membersOf([field]).filter(({ isSupplied }) => isSupplied);
    return supplied.map((member) => test(member.field)).join(" || ") || "0";
  }

  private number(field: Field, value: string): string {
    if (field.kind === "bool") return `${value} != +${value} ? NaN : ${value} ? 1 : 0`;
    if (field.kind === "enum") {
      const lists = [[...field.names.values()].map(quote), [...field.names.keys()]];
      const name = this.around.hasUnicode && hasWideName(field) ? `runtime.byteString(${value})` : value;
      return `machine.rawOf(${name}, ${lists.map((list) => `[${list.join(", ")}]`).join(", ")})`;
    }
    const isHalf = field.kind === "float" && field.word.bits === 16;
    return `${value} === +${value} ? ${isHalf ? `runtime.float16Code(${value})` : value} : NaN`;
  }

  private length({ bytesAt, room }: Slot, member: Member): string {
    const { constant, bytes, hasUnicode } = this.around;
    const elements = elementsAround(member);
    if (isCutByCode(member.field) && !elements.length && !hasUnicode) {
      // The view ends where the room does, and `set` drops what is beyond it.
      const write = constant(`machine.writer(${bytes(bytesAt, room)})`);
      return this.withValue(
        member,
        (text) => `typeof ${text} == "string" ? ${write}(${text}) || ${text}.length : -1`,
      );
    }
    const converted = this.converted(member.field, this.valueOf(member));
    return `machine.loadBytes(${converted}, ${constant(bytes())}, ${bytesAt} + ${room} * ${copyOf(elements)}, ${room})`;
  }

  /** By the interpreted code's own functions. */
  private converted(field: Field, value: string): string {
    switch (field.kind) {
      case "string":
        return `runtime.${field.encoding}Bytes(${endsAtNul(field) ? `runtime.untilNul(${value})` : value}, ${field.length.max})`;
      case "bytes":
        return `runtime.rawBytes(${value}, ${field.length.kind === "fixed" ? Infinity : field.length.max})`;
      case "bcd":
        return `runtime.digitBytes(${value}, ${field.digits}, ${Number(this.around.bigEndian)})`;
      case "letters":
        return `runtime.letterCodes(${value}, ${quote(field.alphabet)}, ${field.length.max})`;
      default:
        throw new Error(`${field.label} has no bytes`);
    }
  }
}
