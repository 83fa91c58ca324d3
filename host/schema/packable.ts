import { fieldsAmong, formulasOf, inputsBehind, usesRest } from "./formula/formula.ts";
import {
  allFields,
  childrenOf,
  extentsOf,
  isCheck,
  type BoolField,
  type Field,
  type Operand,
} from "./layout.ts";
import { membersOf } from "./members.ts";

/** Each field, after the groups that it lies in. */
export function pathsOf(fields: readonly Field[], outer: readonly Field[] = []): Field[][] {
  return fields.flatMap((field) => [[...outer, field], ...pathsOf(childrenOf(field), [...outer, field])]);
}

export function repeats(field: Field): boolean {
  return !!field.count || field.kind === "items";
}

/** The `_` flag that a field's `if` names alone. */
function flagOf({ condition }: Field): BoolField | undefined {
  const field = condition?.term.kind === "field" ? condition.term.field : undefined;
  return field?.kind === "bool" && !field.reported ? field : undefined;
}

/** True if the field is packed when it is given, and no value decides it. */
export function goesByGiven(field: Field): boolean {
  if (field.kind === "group" && field.tag !== undefined) return true;
  return usesRest(field.condition) || !!flagOf(field)?.announces?.some((path) => path.at(-1) === field);
}

/** Tells each `_` flag which fields it announces. */
export function linkFlags(fields: readonly Field[]): void {
  const paths = new Map(pathsOf(fields).map((path) => [path.at(-1)!, path]));
  for (const [field, path] of paths) {
    const flag = flagOf(field);
    if (!flag || !membersOf([field]).some(({ isSupplied }) => isSupplied)) continue;
    const flagPath = paths.get(flag)!;
    const parting = path.findIndex((step, i) => step !== flagPath[i]);
    const between = [...flagPath.slice(parting, -1), ...path.slice(parting, -1)];
    if (between.some((group) => repeats(group) || (group.kind === "group" && group.sharesNames))) continue;
    flag.announces = [...(flag.announces ?? []), path.slice(parting)];
  }
}

function isSet(field: Operand): boolean {
  if (field.reported || field.kind === "const" || field.kind === "computed") return true;
  return field.kind === "bool" ? !!field.announces : field.kind === "number" && field.measures;
}

function formulaObstacle(path: readonly Field[]): string | undefined {
  const field = path.at(-1)!;
  if (field.kind === "items" && !field.plainTag) return `the items of ${field.label} have a head`;
  if (field.kind === "items" && (field.suffix || (field.size && field.size.term.kind !== "number")))
    return `the items of ${field.label} have a ${field.suffix ? "suffix" : "size that is a formula"}`;
  const formulas = field.kind === "items" ? [field.condition] : formulasOf(field);
  const unset = fieldsAmong(formulas.flatMap((formula) => formula?.inputs ?? [])).find(
    (input) => !isSet(input),
  );
  if (unset) return `${field.label} needs ${unset.label}, which the packer cannot set`;
  if (field.kind === "computed") return undefined;

  const inputs = inputsBehind([field.condition]);
  const isLate = inputs.some(
    (input) =>
      input.kind === "lookup" ||
      (input.kind === "field" && input.field.kind === "number" && input.field.measures),
  );
  const isRestAlone = inputs.every(({ kind }) => kind === "rest") && !path.slice(0, -1).some(repeats);
  if (isLate || (usesRest(field.condition) && !isRestAlone))
    return `the if of ${field.label} is not known when it is packed`;
  return undefined;
}

/** A check is written as soon as it is reached, so all that it covers must be known by then. */
function checkObstacle(fields: readonly Field[]): string | undefined {
  const sizes = new Set<Field>();
  const covered = new Map<Field, Field>();
  for (const field of allFields(fields)) {
    if (field.kind === "number" && field.measures) sizes.add(field);
    if (isCheck(field)) for (const size of sizes) covered.set(size, field);
    for (const extent of extentsOf(field)) {
      const check = extent.kind === "field" && covered.get(extent.source);
      if (check) return `${check.label} stands between ${field.label} and its size`;
    }
  }
  return undefined;
}

/** Why a message with these fields is for decoding only, if it is. */
export function decodeOnlyReason(fields: readonly Field[]): string | undefined {
  return pathsOf(fields).map(formulaObstacle).find(Boolean) ?? checkObstacle(fields);
}
