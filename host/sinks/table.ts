import { printable } from "../base/escape.ts";
import type { Reading } from "../codec/reading.ts";
import type { Output } from "../io/output.ts";
import type { Sink } from "../pipeline/sink.ts";
import { twinsOf } from "../readings/across-layouts.ts";
import { columnsIn, columnsOf, valueAt, type Column } from "../readings/columns.ts";
import { namesVary } from "../readings/keys.ts";
import { alignLeft, alignRight, valueText, widthOf } from "../readings/value-text.ts";
import { valueLimits } from "../schema/codes.ts";
import { allMessages, NO_MESSAGES, type Field, type Layout, type Message } from "../schema/layout.ts";

interface TableColumn extends Column {
  unit: string;
  width: number;
}

const ROWS_UNDER_A_HEADER = 40;
const MOST_COLUMNS = 24;
const WIDEST_TEXT = 24;
const CLOCK_WIDTH = "00:00:00.000".length;

function longestText(field: Field): number {
  if (field.kind === "bytes") return 2 * field.length.max;
  return field.kind === "string" || field.kind === "letters" ? field.length.max : 0;
}

function tableColumn(column: Column): TableColumn {
  const { field, name, decimals } = column;
  const unit = printable(column.unit ?? "");
  const isUnbounded = field.kind === "float" || (field.kind === "computed" && !field.isFlag);
  const samples = field.kind === "enum" ? [...field.names.values()] : [isUnbounded ? "-0.0000000" : "false"];
  const ends =
    "scale" in field && valueLimits(field).map((end) => valueText(decimals ? Number(end) : end, decimals));
  const longest = Math.min(WIDEST_TEXT, longestText(field));
  const width = Math.max(longest, ...[name, unit, ...(ends || samples)].map(widthOf));
  return { ...column, unit, width };
}

/** The local time of day. A date that is not today's stays as it came. */
function clock(time: string): string {
  const date = new Date(time);
  if (!(Math.abs(Date.now() - date.getTime()) < 12 * 3600_000)) return printable(time);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, "0")}${/\.\d{3}(\d{3})/.exec(time)?.[1] ?? ""}`;
}

function metaText({ meta = {} }: Reading): string[] {
  return Object.entries(meta).map(([key, value]) => `${printable(key)} ${valueText(value)}`);
}

function labelled(columns: readonly Column[], { values }: Reading): string[] {
  return columns.flatMap(({ name, path, unit, decimals }) => {
    const text = valueText(valueAt(values, path), decimals);
    return text ? `${name} ${text}${unit && text !== "null" ? ` ${printable(unit)}` : ""}` : [];
  });
}

/** The header, and what one layout has under each of its columns. */
interface Grid {
  header: TableColumn[];
  columns: (Column | undefined)[];
}

/** One message gets a header. Several, or items, would need a new one on each row, as would an older layout with other values. */
function gridFor(layout: Layout, message: Message): Grid | undefined {
  const [current, other] = layout.messages;
  if (other || current?.name !== message.name || [current, message].some(({ fields }) => namesVary(fields)))
    return undefined;
  const all = columnsOf(current);
  if (!all.length || all.length > MOST_COLUMNS) return undefined;
  const columns = all.map((column) => twinsOf(layout, column).find((twin) => twin.message === message));
  const hasRoom = columns.filter(Boolean).length === columnsOf(message).length;
  return hasRoom ? { header: all.map(tableColumn), columns } : undefined;
}

/** A reading that has no place under a header gets labels. */
export function tableSink(output: Output, repeatsHeader: boolean): Sink {
  const known = new Map<Message, { grid?: Grid; labels?: Column[] }>();
  let layout = NO_MESSAGES;
  let nameWidth = 0;
  let rows = 0;
  const line = (cells: string[]): void => output.write(`${cells.join("  ").trimEnd()}\n`);
  return {
    reading(reading, { message, layout: next }) {
      if (next !== layout) {
        layout = next;
        known.clear();
        nameWidth = Math.max(0, ...allMessages(layout).map(({ name }) => widthOf(name)));
        rows = 0;
      }
      if (!known.has(message))
        known.set(message, {
          grid: gridFor(layout, message),
          labels: namesVary(message.fields) ? undefined : columnsOf(message),
        });
      const { grid, labels } = known.get(message)!;
      const time = reading.time ? [alignLeft(clock(reading.time), CLOCK_WIDTH)] : [];
      if (!grid) {
        const cells = labelled(labels ?? columnsIn(message, reading.values), reading);
        return line([...time, alignLeft(message.name, nameWidth), ...cells, ...metaText(reading)]);
      }
      const { header, columns } = grid;
      const texts = columns.map((column) =>
        column ? valueText(valueAt(reading.values, column.path), column.decimals) : "",
      );
      const aligned = (cells: string[]): string[] =>
        cells.map((cell, i) => alignRight(cell, header[i]!.width));
      if (repeatsHeader ? rows++ % ROWS_UNDER_A_HEADER === 0 : rows++ === 0) {
        const above = (title: string): string[] => time.map((text) => alignLeft(title, widthOf(text)));
        line([...above("time"), ...aligned(header.map((column) => column.name))]);
        if (header.some((column) => column.unit))
          line([...above(""), ...aligned(header.map((column) => column.unit))]);
      }
      line([...time, ...aligned(texts), ...metaText(reading)]);
    },
  };
}
