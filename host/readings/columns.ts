import { LIMITS } from "../base/limits.ts";
import type { Value, Values } from "../codec/reading.ts";
import {
  allFields,
  formatPath,
  isNullable,
  type Field,
  type Layout,
  type Message,
  type Slot,
} from "../schema/layout.ts";
import { isGroup, keyNamed, keysOf, namesVary, type Key } from "./keys.ts";

/** One cell of a reading laid out flat. */
export interface Column {
  name: string;
  message: Message;
  field: Field;
  path: Slot["path"];
  /** True if the cell holds JSON, as for a whole array. */
  isList: boolean;
  /** True in an array of varying length, where an empty cell means that there is no such element. */
  isSpare: boolean;
  /** True if a reading may leave it out. */
  isOptional: boolean;
  isItem: boolean;
  unit?: string;
  decimals?: number;
}

/** Where a value lies, and what it takes over from the groups around it. */
type Spot = Pick<Column, "message" | "path" | "isSpare" | "isOptional" | "isItem">;

const MOST_COLUMNS_FOR_AN_ARRAY = 256;

/** Names that readings use for themselves. */
const RESERVED = /^(time|message|extra|(meta|values)\..*)$/;

/** The last of a CSV file's values: as JSON, those that have no column of their own. */
export const OTHER_VALUES = "values.others";

function canBeEmpty(field: Field): boolean {
  if (field.condition || isNullable(field) || "length" in field) return true;
  return field.kind === "group" && field.fields.some((member) => member.count !== undefined);
}

function columnAt({ field, unit, decimals }: Key, spot: Spot, isList: boolean): Column {
  const name = formatPath(spot.path);
  return { ...spot, name, field, isList, unit, decimals: isList ? undefined : decimals };
}

function arrayColumns(key: Key, spot: Spot): Column[] {
  const { kind, max } = key.field.count!;
  const element = (i: number): Column[] => {
    const at = { ...spot, path: [...spot.path, i], isSpare: spot.isSpare || kind !== "fixed" };
    return isGroup(key.field) ? groupColumns(key.inner, at) : [columnAt(key, at, false)];
  };
  const isAmbiguous = kind !== "fixed" && (spot.isOptional || allFields([key.field]).some(canBeEmpty));
  if (isAmbiguous || namesVary(key.inner) || !(max * element(0).length <= MOST_COLUMNS_FOR_AN_ARRAY))
    return [columnAt(key, spot, true)];
  return Array.from({ length: max }, (_, i) => element(i)).flat();
}

/** With `values`, for the names that they have. Without, for those that the schema foresees. */
function groupColumns(fields: readonly Field[], outer: Spot, values?: Values): Column[] {
  const names = values ? Object.keys(values) : [...keysOf(fields).keys()];
  return names.flatMap((name) => {
    const key = keyNamed(fields, name);
    if (!key || (key.isSuffixed && !values)) return [];
    const spot = {
      ...outer,
      path: [...outer.path, name],
      isOptional: outer.isOptional || key.isOptional,
      isItem: outer.isItem || key.isItem,
    };
    if (key.field.count && !key.isMixed) return arrayColumns(key, spot);
    if (key.isMixed || !isGroup(key.field)) return columnAt(key, spot, key.isMixed);
    const columns = groupColumns(key.inner, spot, values?.[name] as Values | undefined);
    // That an empty group came at all is a fact of its own.
    return values && key.isOptional && !columns.length ? columnAt(key, spot, true) : columns;
  });
}

function topOf(message: Message): Spot {
  return { message, path: [], isSpare: false, isOptional: false, isItem: false };
}

/** The columns that the schema foresees. Names with a suffix or a repeat's number are not among them. */
export function columnsOf(message: Message): Column[] {
  return groupColumns(message.fields, topOf(message));
}

/** The columns in which one reading has a value. */
export function columnsIn(message: Message, values: Values): Column[] {
  return groupColumns(message.fields, topOf(message), values).filter(
    ({ path }) => valueAt(values, path) !== undefined,
  );
}

/** The column of a name that a reading could have, such as `temperature_3`. */
export function columnNamed(message: Message, name: string): Column | undefined {
  const groups = name.replace(/\[.*/s, "").split(/\.(?=[a-z])/i, LIMITS.groupDepth + 1);
  const values = groups.reduceRight<Values>((inner, group) => ({ [group]: inner }), {});
  return groupColumns(message.fields, topOf(message), values).find((column) => column.name === name);
}

/** No such name stands twice in a CSV file's header. */
export function csvName({ messages }: Layout, column: Column): string {
  const isOnly = messages.length === 1 && messages[0]!.name === column.message.name;
  const name = isOnly ? column.name : `${column.message.name}.${column.name}`;
  return RESERVED.test(name) ? `values.${name}` : name;
}

export function csvColumns(layout: Layout): Column[] {
  return layout.messages.flatMap(columnsOf).map((column) => ({ ...column, name: csvName(layout, column) }));
}

export function valueAt(values: Values, path: Slot["path"]): Value | undefined {
  let value: Value | undefined = values;
  for (const step of path) {
    value = (value as Values | undefined)?.[step];
    // A field that is left out may be named as one of Object's methods.
    if (typeof value === "function") return undefined;
  }
  return value;
}

const FORMULA = /^'*[\s]*[=+\-@]/;

/** A spreadsheet takes text after a `'` as text, never as a formula. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Where an empty cell means that a field is left out, text that is empty is a lone `'`. */
export function guardEmpty(text: string): string {
  return /^'*$/.test(text) ? `'${text}` : text;
}

export function unguardEmpty(text: string): string {
  return /^'+$/.test(text) ? text.slice(1) : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
