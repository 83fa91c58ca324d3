import { MotepackError } from "../base/errors.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import { allMessages, isNumeric, type Layout, type Message } from "../schema/layout.ts";
import { columnNamed, columnsOf, csvName, type Column } from "./columns.ts";
import { namesVary } from "./keys.ts";

// A value keeps its column from one layout of a message to the next, unless its unit or its kind has changed.

const foreseen = new WeakMap<Message, Map<string, Column>>();

function columnIn(message: Message, name: string): Column | undefined {
  if (!foreseen.has(message))
    foreseen.set(message, new Map(columnsOf(message).map((column) => [column.name, column])));
  const column = foreseen.get(message)!.get(name);
  return column ?? (namesVary(message.fields) ? columnNamed(message, name) : undefined);
}

export function isFlag({ field }: Column): boolean {
  return field.kind === "bool" || (field.kind === "computed" && field.isFlag);
}

export function isNumber(column: Column): boolean {
  return !isFlag(column) && isNumeric(column.field);
}

function meaningOf(column: Column): string {
  const { isList, unit } = column;
  if (isList) return unit ? `list of ${unit}` : "list";
  if (isNumber(column)) return unit || "no unit";
  return isFlag(column) ? "flag" : "text";
}

/** Every layout of one message, the current one first. */
export function layoutsOf(layout: Layout, { name }: Message): Message[] {
  return allMessages(layout).filter((message) => message.name === name);
}

/** The columns of this name in all layouts of its message. */
export function namesakesOf(layout: Layout, { message, name }: Column): Column[] {
  return layoutsOf(layout, message).flatMap((other) => columnIn(other, name) ?? []);
}

/** The columns that hold the same value as this one, in all layouts of its message. */
export function twinsOf(layout: Layout, column: Column): Column[] {
  if (!layout.older.length) return [column];
  const others = namesakesOf(layout, column).filter(({ message }) => message !== column.message);
  return [column, ...others.filter((other) => meaningOf(other) === meaningOf(column))];
}

/** Enough to round no value of any of them. */
export function decimalsFor(twins: readonly Column[]): number | undefined {
  const all = twins.map(({ decimals }) => decimals);
  return all.includes(undefined) ? undefined : Math.max(...(all as number[]));
}

function suffixAmong(namesakes: readonly Column[], column: Column): string {
  const current = namesakes.filter(({ message }) => !message.isOlder);
  const agree = (current.length ? current : namesakes).every(
    (namesake) => meaningOf(namesake) === meaningOf(column),
  );
  return agree ? "" : ` (${meaningOf(column)})`;
}

/** An older value that would be mistaken under its plain name gets its unit: `temperature (°F)`. */
export function sharedName(layout: Layout, column: Column): string {
  return column.name + (column.message.isOlder ? suffixAmong(namesakesOf(layout, column), column) : "");
}

/** The same for a CSV file's header, where a message that the schema has lost can meet a group of its name. */
export function sharedCsvName(layout: Layout, column: Column): string {
  const name = csvName(layout, column);
  if (!column.message.isOlder) return name;
  const member = layout.messages.length === 1 ? columnIn(layout.messages[0]!, name) : undefined;
  return name + suffixAmong([...(member ? [member] : []), ...namesakesOf(layout, column)], column);
}

/** A reading that `decode` printed is encoded by the current layout, which must not change what a value means. */
export function refuseOtherUnits(layout: Layout, fingerprint: unknown): void {
  const older = layout.older.find((message) => formatFingerprint(message.fingerprint) === fingerprint);
  const changed = older && columnsOf(older).find((column) => isChanged(layout, column));
  if (changed)
    throw new MotepackError(
      "value",
      `this reading is of the older layout ${String(fingerprint)}, and has ${sharedName(layout, changed)}`,
      "Convert it to today's unit, and remove its meta.layout.",
    );
  if (older && countsTimeOtherwise(layout, older))
    throw new MotepackError(
      "value",
      `this reading is of the older layout ${String(fingerprint)}, whose ${older.clock!.name} has another epoch or unit`,
      "Convert it to today's, and remove its meta.layout.",
    );
}

function countsTimeOtherwise({ messages }: Layout, { name, clock: old }: Message): boolean {
  const now = messages.find((message) => message.name === name)?.clock;
  return (
    !!old &&
    old.name === now?.name &&
    (old.epochMs !== now.epochMs || old.microsPerUnit !== now.microsPerUnit)
  );
}

function isChanged(layout: Layout, column: Column): boolean {
  const [first] = namesakesOf(layout, column);
  return !first!.message.isOlder && meaningOf(first!) !== meaningOf(column);
}
