import {
  allFields,
  childrenOf,
  isNumeric,
  isWide,
  type Field,
  type GroupField,
  type ItemsField,
} from "../schema/layout.ts";
import { membersOf, type ReadingMember } from "../schema/members.ts";
import { decimalsOf } from "./value-text.ts";

/** A name in a reading, with what holds for all the fields that share it. */
export interface Key {
  /** One that a packer takes, if any is. */
  field: Field;
  /** The fields in it, if it is a group. */
  inner: readonly Field[];
  /** True if its fields differ in kind, so that only JSON can spell its values. */
  isMixed: boolean;
  isOptional: boolean;
  isItem: boolean;
  /** True if it never comes without a suffix. */
  isSuffixed: boolean;
  /** True if it may come with a number after it. */
  isNumbered: boolean;
  unit?: string;
  decimals?: number;
}

export function isGroup(field: Field): field is GroupField | ItemsField {
  return field.kind === "group" || field.kind === "items";
}

function spellingOf(field: Field): string {
  if (field.count) return "list";
  if (field.kind === "computed") return field.isFlag ? "bool" : "number";
  if (isWide(field)) return "wide";
  return isNumeric(field) ? "number" : field.kind;
}

function keyOf(members: ReadingMember[]): Key {
  const fields = members.map(({ field }) => field);
  const field = fields.find(({ kind }) => kind !== "computed") ?? fields[0]!;
  const decimals = fields.map(decimalsOf);
  const isItem = members.some(({ within }) => within.some(({ kind }) => kind === "items"));
  const isShared = members.length > 1;
  return {
    field,
    inner: fields.flatMap((one) => (one.kind === "items" ? { ...one, flat: true } : childrenOf(one))),
    isMixed: isShared && fields.some((one) => one.count || spellingOf(one) !== spellingOf(field)),
    isOptional: members.some((member) => member.gates.length || member.field.kind === "computed"),
    isItem,
    isSuffixed: members.every(({ within }) => within.some((one) => one.kind === "items" && one.suffix)),
    isNumbered: isItem || isShared,
    // A reading does not say which of them gave its value, so a unit that they do not share could be wrong.
    unit: fields.every(({ unit }) => unit === field.unit) ? field.unit : undefined,
    decimals: decimals.includes(undefined) ? undefined : Math.max(...(decimals as number[])),
  };
}

const known = new WeakMap<readonly Field[], Map<string, Key>>();

/** The names that a group of these fields can report, in the schema's order. */
export function keysOf(fields: readonly Field[]): ReadonlyMap<string, Key> {
  if (!known.has(fields)) {
    const byName = new Map<string, ReadingMember[]>();
    for (const member of membersOf(fields))
      byName.set(member.field.name, [...(byName.get(member.field.name) ?? []), member]);
    known.set(fields, new Map([...byName].map(([name, members]) => [name, keyOf(members)])));
  }
  return known.get(fields)!;
}

/** `temperature_3_2` is a `temperature`. */
export function keyNamed(fields: readonly Field[], name: string): Key | undefined {
  const keys = keysOf(fields);
  for (let stem = name, before = ""; stem !== before;) {
    const key = keys.get(stem);
    if (key && (stem === name || key.isNumbered)) return key;
    before = stem;
    stem = stem.replace(/_-?\d[\d.e+-]*$/, "");
  }
  return undefined;
}

/** True for a group that may come with no value in it. */
function canBeBare({ field, inner }: Key): boolean {
  return isGroup(field) && [...keysOf(inner).values()].every((key) => key.isOptional || canBeBare(key));
}

/** True if columns from the schema alone cannot hold all of a reading. */
export function namesVary(fields: readonly Field[]): boolean {
  return [...keysOf(fields).values()].some(
    (key) => key.isNumbered || (key.isOptional && canBeBare(key)) || namesVary(key.inner),
  );
}

export function canLeaveOut(fields: readonly Field[]): boolean {
  return allFields(fields).some(
    ({ condition, kind }) => condition || kind === "items" || kind === "computed",
  );
}

/** Adds the groups that a packer needs though no value in them was given. */
export function addBareGroups(fields: readonly Field[], values: Record<string, unknown>): void {
  for (const [name, key] of keysOf(fields)) {
    const { field, inner, isOptional, isMixed } = key;
    if (!isGroup(field) || isMixed) continue;
    const size = field.count?.kind === "fixed" ? field.count.max : 0;
    if (!Object.hasOwn(values, name)) {
      if (isOptional || !canBeBare(key)) continue;
      values[name] = field.count ? [] : {};
    }
    const value = values[name];
    const groups: unknown[] = Array.isArray(value) ? value : [value];
    if (canBeBare(key)) for (let i = 0; i < size; i++) groups[i] ??= {};
    for (const group of groups)
      if (group && typeof group === "object") addBareGroups(inner, group as Record<string, unknown>);
  }
}
