import type { Field, Term } from "../layout.ts";

/** What a condition says of one term: that it is one of these numbers. */
interface Case {
  subject: Term;
  values: number[];
}

function isSame(a: Term, b: Term): boolean {
  if (a.kind === "field" && b.kind === "field") return a.field === b.field;
  if (a.kind === "number" && b.kind === "number") return a.value === b.value;
  if (a.kind !== "operation" || b.kind !== "operation" || a.operator !== b.operator) return false;
  return (
    a.operands.length === b.operands.length &&
    a.operands.every((operand, i) => isSame(operand, b.operands[i]!))
  );
}

/** As in `kind == 'door'`, `_flag`, `!_flag`, and those joined by `&&` or `||`. */
function casesOf(term: Term | undefined): Case[] {
  if (term?.kind === "field") return term.field.kind === "bool" ? [{ subject: term, values: [1] }] : [];
  if (term?.kind !== "operation") return [];
  const [left, right] = term.operands as [Term, Term?];
  if (term.operator === "!") return [{ subject: left, values: [0] }];
  if (term.operator === "==")
    return right?.kind === "number" ? [{ subject: left, values: [right.value] }] : [];
  if (term.operator === "&&") return [...casesOf(left), ...casesOf(right)];
  if (term.operator !== "||") return [];
  const others = casesOf(right);
  return casesOf(left).flatMap(({ subject, values }) => {
    const other = others.find((candidate) => isSame(candidate.subject, subject));
    return other ? [{ subject, values: [...values, ...other.values] }] : [];
  });
}

/** True if their conditions show that no packet has both. */
export function areExclusive(a: Field, b: Field): boolean {
  const others = casesOf(b.condition?.term);
  return casesOf(a.condition?.term).some(({ subject, values }) =>
    others.some(
      (other) => isSame(other.subject, subject) && !other.values.some((value) => values.includes(value)),
    ),
  );
}
