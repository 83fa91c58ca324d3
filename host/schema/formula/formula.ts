import { asFlag, rounded } from "../../../firmware/shared/formulas.ts";
import type { ComputedField, Field, Formula, Input, Operand, Term } from "../layout.ts";
import { OPERATIONS, type Operation } from "./operators.ts";

/** Null where a field is null, and undefined where it is left out. */
export type Result = number | null | undefined;
export type Inputs = (input: Input) => Result;

export function inputsOf(term: Term): Input[] {
  if (term.kind === "operation") return term.operands.flatMap(inputsOf);
  return term.kind === "number" ? [] : [term];
}

export function termValue(term: Term, read: (input: Input) => number): number {
  if (term.kind === "number") return term.value;
  if (term.kind !== "operation") return read(term);
  const operation: Operation = OPERATIONS[term.operator];
  return operation(...term.operands.map((operand) => termValue(operand, read)));
}

export function evaluate({ term, inputs }: Formula, read: Inputs): Result {
  const values = inputs.map(read);
  if (values.includes(undefined)) return undefined;
  return values.includes(null) ? null : termValue(term, (input) => read(input)!);
}

/** A computed field's value as later formulas see it, in which a flag is 0 or 1. */
export function computedValue({ formula, step, isFlag }: ComputedField, read: Inputs): Result {
  const result = evaluate(formula, read);
  if (typeof result !== "number") return result;
  if (isFlag) return asFlag(result);
  return rounded(result, step && Number(step.top), step && Number(step.bottom));
}

/** All that some formulas read, through the computed fields that they name too. Those stand before their users. */
export function inputsBehind(formulas: readonly (Formula | undefined)[]): Input[] {
  const seen = new Set<unknown>();
  const found: Input[] = [];
  const visit = (formula: Formula | undefined): void => {
    for (const input of formula?.inputs ?? []) {
      const key = input.kind === "field" ? input.field : input;
      if (seen.has(key)) continue;
      seen.add(key);
      if (input.kind === "field" && input.field.kind === "computed")
        [input.field.condition, input.field.formula].forEach(visit);
      found.push(input);
    }
  };
  formulas.forEach(visit);
  return found;
}

export function fieldsAmong(inputs: readonly Input[]): Operand[] {
  return inputs.flatMap((input) => (input.kind === "field" ? input.field : []));
}

export function usesRest(formula: Formula | undefined): boolean {
  return inputsBehind([formula]).some(({ kind }) => kind === "rest");
}

/** The formulas that decide where a field's bits lie. */
export function layoutFormulas(field: Field): (Formula | undefined)[] {
  if (field.kind === "computed") return [];
  return field.kind === "items" ? [field.condition, field.tag, field.size] : [field.condition];
}

export function formulasOf(field: Field): (Formula | undefined)[] {
  if (field.kind === "computed") return [field.condition, field.formula];
  return [...layoutFormulas(field), field.kind === "items" ? field.suffix : undefined];
}
