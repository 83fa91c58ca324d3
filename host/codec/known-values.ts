import { computedValue, evaluate, type Inputs, type Result } from "../schema/formula/formula.ts";
import { allFields, type ComputedField, type Field, type Formula, type Tail } from "../schema/layout.ts";
import type { Values } from "./reading.ts";

/** What formulas can see at one point of a payload that is being read or written. */
export class KnownValues {
  private readonly numbers = new Map<Field, Result>();
  /** The values beside each flat field. */
  private readonly groups = new Map<Field, Values>();

  /** `rest` gives the whole bytes that are left. */
  constructor(private readonly rest: () => number) {}

  set(field: Field, value: Result): void {
    this.numbers.set(field, value);
  }

  setGroup(flat: Field, values: Values): void {
    this.groups.set(flat, values);
  }

  evaluate(formula: Formula): Result {
    return evaluate(formula, this.read);
  }

  compute(field: ComputedField): Result {
    const value = computedValue(field, this.read);
    this.set(field, value);
    return value;
  }

  /** In an array, an earlier element may have had the field. */
  leaveOut(field: Field): void {
    for (const inner of allFields([field])) this.numbers.delete(inner);
  }

  tailBytes({ bytes, optional }: Tail): number {
    return optional.reduce((all, part) => all + (this.evaluate(part.condition) ? part.bytes : 0), bytes);
  }

  private readonly read: Inputs = (input) => {
    if (input.kind === "rest") return this.rest();
    if (input.kind === "field") return this.numbers.get(input.field);
    const values = this.groups.get(input.anchor) ?? {};
    const value = Object.hasOwn(values, input.name) ? values[input.name] : undefined;
    return value === undefined || value === null ? value : Number(value);
  };
}
