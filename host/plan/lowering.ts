import {
  childrenOf,
  hasWord,
  type ComputedField,
  type DigitsField,
  type Extent,
  type Field,
  type Formula,
} from "../schema/layout.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { Conditions, type FormulaMode } from "./conditions.ts";
import type { Names } from "./names.ts";
import type { Action, Digits, Member, Move, Repeat } from "./steps.ts";

/** How many values straight-line code would handle. */
export function valueCount(fields: readonly Field[]): number {
  const countOf = (field: Field): number =>
    (field.count?.kind === "fixed" ? field.count.max : 1) *
    (hasWord(field) ? 1 : Math.max(1, valueCount(childrenOf(field))));
  return fields.reduce((all, field) => all + countOf(field), 0);
}

export interface LoweringOptions {
  /** True if the elements of a fixed array follow each other with no loop. */
  unrolls: boolean;
  mode: FormulaMode;
  /** Those that the code works out. */
  formulas: (Formula | undefined)[];
}

/** What lowering a message is in either direction: its fields in wire order, as moves. */
export abstract class Lowering {
  private moves: Move[] = [];

  protected readonly conditions: Conditions;

  constructor(
    protected readonly names: Names,
    protected readonly options: LoweringOptions,
  ) {
    this.conditions = new Conditions(options.mode, options.formulas, names, (action) => this.add(action));
  }

  message(fields: readonly Field[]): Move[] {
    this.group(fields);
    this.finish();
    return [...this.conditions.prelude, ...this.moves];
  }

  protected group(fields: readonly Field[], owner?: Member): void {
    for (const field of fields) {
      const member = { field, owner };
      if (field.kind === "computed" && !this.computes(field)) continue;
      if (field.condition) this.conditional(member, () => this.field(member));
      else this.field(member);
    }
  }

  protected field(member: Member): void {
    const { field } = member;
    if (field.aligned) this.add({ kind: "align" });
    if (field.count) this.array(member, field.count);
    else this.element(member);
  }

  protected finish(): void {}
  protected beforeLoop(_list: Member): void {}

  protected branch(when: string, lower: () => void, otherwise?: Action[]): void {
    this.conditions.guards.push(when);
    const moves = this.apart(lower);
    this.conditions.guards.pop();
    this.add({ kind: "if", when, moves, otherwise });
  }

  /** Names the index of the next whole byte. */
  protected here(): string {
    const name = this.names.next("byte");
    this.add({ kind: "here", name });
    return name;
  }

  protected compute(member: Member<ComputedField>, isReported: boolean, rest?: string): void {
    const { field } = member;
    const name = this.names.next("value");
    this.add({
      kind: "compute",
      member,
      name,
      operands: this.conditions.operands(field.formula, rest),
      isReported,
    });
    this.conditions.remember(field, name);
  }

  protected digits(kind: Digits["kind"], member: Member<DigitsField>): void {
    const { field } = member;
    const name = kind === "takeDigits" || this.conditions.needs(field) ? this.names.next("value") : undefined;
    this.add({ kind, member, name, length: field.bytes });
    if (name) this.conditions.remember(field, name);
  }

  /** False for a computed field that this code has no use for. */
  protected abstract computes(field: ComputedField): boolean;
  protected abstract whole(list: Member, times: Arithmetic): Repeat["whole"];
  protected abstract conditional(member: Member, lower: () => void): void;
  protected abstract array(list: Member, count: Extent): void;
  protected abstract element(member: Member): void;

  protected add(move: Move): void {
    this.moves.push(move);
  }

  protected refuseIf(brokenIf: Arithmetic, fault: string): void {
    this.add({ kind: "require", brokenIf, fault });
  }

  protected hold(stem: string, value: Arithmetic, bits?: number): string {
    const name = this.names.next(stem);
    this.add({ kind: "let", name, value, bits });
    return name;
  }

  /** Lowers a list's elements, and gives their number. */
  protected elements(list: Member, times: Arithmetic, leastBits?: number): Arithmetic {
    const { field } = list;
    if (this.options.unrolls && typeof times === "number" && leastBits === undefined) {
      for (let index = 0; index < times; index++) this.element({ field, owner: list, index });
      return times;
    }
    this.beforeLoop(list);
    const index = this.names.next("i");
    const moves = this.apart(() => this.element({ field, owner: list, index }));
    this.add({
      kind: "repeat",
      index,
      times,
      leastBits,
      moves,
      whole: leastBits === undefined ? this.whole(list, times) : undefined,
    });
    return index;
  }

  /** The moves that `lower` makes, which are left for the caller to put inside another. */
  protected apart(lower: () => void): Move[] {
    const outer = this.moves;
    const inner: Move[] = [];
    this.moves = inner;
    lower();
    this.moves = outer;
    return inner;
  }
}
