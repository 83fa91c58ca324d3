import { jsonText, printable } from "../base/escape.ts";
import type { Meta, Reading, Value, Values } from "../codec/reading.ts";
import type { Output } from "../io/output.ts";
import type { Sink } from "../pipeline/sink.ts";
import { sharedCsvName, sharedName } from "../readings/across-layouts.ts";
import {
  columnsIn,
  columnsOf,
  guardEmpty,
  guardFormula,
  OTHER_VALUES,
  valueAt,
  type Column,
} from "../readings/columns.ts";
import { namesVary } from "../readings/keys.ts";
import { allMessages, formatPath, NO_MESSAGES, type Layout, type Message } from "../schema/layout.ts";

/** Every source that has `meta` gets all of these, so the header does not depend on the first packet. */
const META = ["device", "port", "counter", "rssi", "snr"];
const OTHERS = "others";
/** Up to this many items get a column each, whether they come or not. */
const FEW_ITEMS = 16;
/** For names with a suffix or a repeat's number, of which one packet can have thousands. */
const MOST_NUMBERED_COLUMNS = 256;
/** How far into a file the names for the header are looked for, in readings and in their JSON. */
const SAMPLE = { readings: 10_000, characters: 1 << 22 };

export type Entry = [Reading, Message];

function cell(value: Value | undefined): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  if (typeof value !== "string" && typeof value !== "object") return String(value);
  const text = typeof value === "string" ? printable(guardFormula(value), "\n") : jsonText(value);
  // A spreadsheet in another locale parts cells at a semicolon.
  return /[",;\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Here an empty cell means that the field is left out, so every value that came is spelled. */
function optionalCell({ field, isList }: Column, value: Value | undefined): string {
  if (value === undefined) return "";
  if (isList) return cell(typeof value === "object" && value ? value : jsonText(value));
  if (typeof value === "string") return cell(guardEmpty(value));
  return field.kind === "computed" ? cell(value) : String(value);
}

/** A column of the file, and what each layout puts in it. */
type Heading = [name: string, sources: Map<Message, Column>];

/** The schema's columns and the numbered names in a sample. A sample that is `telling` rules out the other items. */
function headingsFor(layout: Layout, sample: readonly Entry[], isTelling: boolean): Heading[] {
  const headings = new Map<string, Heading[1]>();
  const add = (name: string, column: Column): void => {
    const sources = headings.get(name) ?? new Map<Message, Column>();
    if (!sources.has(column.message)) headings.set(name, sources.set(column.message, column));
  };
  const isItem = ([, sources]: Heading): boolean => [...sources.values()].every((column) => column.isItem);
  for (const column of allMessages(layout).flatMap(columnsOf)) add(sharedCsvName(layout, column), column);
  const keepsAll = !isTelling || [...headings].filter(isItem).length <= FEW_ITEMS;
  const most = headings.size + MOST_NUMBERED_COLUMNS;
  const came = new Set<string>();
  for (const [{ values }, message] of sample) {
    for (const column of columnsIn(message, values)) {
      const name = sharedCsvName(layout, column);
      if (!headings.has(name) && headings.size === most) continue;
      came.add(name);
      add(name, column);
    }
  }
  return [...headings].filter((heading) => keepsAll || !isItem(heading) || came.has(heading[0]));
}

/**
 * The first reading settles the `meta.` columns. If a later one has a key that they lack, they widen, once:
 * by its keys, and by a last column that takes any further keys as JSON. No column ever moves.
 */
export class CsvFormat {
  private readonly headings: Heading[];
  /** For each message whose names vary, those that have a column. */
  private readonly placed = new Map<Message, Set<string>>();
  private readonly metaKeys = new Set<string>();
  private hasOthers = false;

  /** `sample` holds the first readings. */
  constructor(
    private readonly layout: Layout,
    sample: readonly Entry[],
    isTelling: boolean,
    expectsMeta = false,
  ) {
    for (const message of allMessages(layout))
      if (namesVary(message.fields)) this.placed.set(message, new Set());
    this.headings = headingsFor(
      layout,
      sample.filter(([, message]) => this.placed.has(message)),
      isTelling,
    );
    for (const [, sources] of this.headings)
      for (const [message, { path }] of sources) this.placed.get(message)?.add(formatPath(path));
    if (layout.older.length) this.metaKeys.add("layout");
    const first = sample[0]?.[0].meta;
    if (expectsMeta || (first && Object.keys(first).join() !== "layout")) this.addKeys(first ?? {});
    this.hasOthers = !!first && Object.hasOwn(first, OTHERS);
  }

  /** Comes before each row. True if the header has changed. */
  widenFor(meta: Meta | undefined): boolean {
    if (!meta || this.hasOthers || Object.keys(meta).every((key) => this.metaKeys.has(key))) return false;
    this.addKeys(meta);
    this.hasOthers = true;
    return true;
  }

  header(): string {
    const keys = this.hasOthers ? [...this.metaKeys, OTHERS] : [...this.metaKeys];
    const meta = keys.map((key) => cell(`meta.${key}`));
    const names = this.headings.map(([name]) => cell(name));
    return `${["time", "message", ...names, ...(this.placed.size ? [OTHER_VALUES] : []), ...meta].join()}\n`;
  }

  row({ time, values, meta }: Reading, message: Message): string {
    let row = `${cell(time)},${message.name}`;
    for (const [, sources] of this.headings) {
      const column = sources.get(message);
      const value = column && valueAt(values, column.path);
      row += `,${column?.isOptional ? optionalCell(column, value) : cell(value)}`;
    }
    if (this.placed.size) row += `,${cell(this.unplaced(values, message))}`;
    for (const key of this.metaKeys) row += `,${meta && Object.hasOwn(meta, key) ? cell(meta[key]) : ""}`;
    if (this.hasOthers) row += `,${cell(this.othersIn(meta))}`;
    return `${row}\n`;
  }

  private unplaced(values: Values, message: Message): Values | undefined {
    const placed = this.placed.get(message);
    if (!placed || Object.keys(values).every((name) => placed.has(name))) return undefined;
    const others = columnsIn(message, values).filter(({ name }) => !placed.has(name));
    if (!others.length) return undefined;
    return Object.fromEntries(
      others.map((column) => [sharedName(this.layout, column), valueAt(values, column.path)!]),
    );
  }

  private addKeys(meta: Meta): void {
    for (const key of [...META, ...Object.keys(meta)]) if (key !== OTHERS) this.metaKeys.add(key);
  }

  private othersIn(meta: Meta = {}): Meta | undefined {
    const others = Object.entries(meta).filter(([key]) => !this.metaKeys.has(key));
    return others.length ? Object.fromEntries(others) : undefined;
  }
}

function changeAt({ grows, model }: Message): string {
  if (grows) return "the codec gives new values here";
  return model ? "another model is heard here" : "the schema changes here";
}

/** The message of `next` that has a column for all that `known` has, if one is sure to. */
function successorIn(next: Layout, known: Message): Message | undefined {
  return next.messages.find((message) =>
    known.grows
      ? message.grows && message.name === known.name && message.where === known.where
      : known.model && message === known,
  );
}

/**
 * Rows that are written cannot be changed, so the CSV gets a new header where its columns change.
 * With `canWait`, the first rows of a schema whose names vary are held back, to see which names come.
 * With `expectsMeta`, the usual `meta.` columns are there even if the first reading has none.
 */
export function csvSink(output: Output, canWait = false, expectsMeta = false): Sink {
  let layout = NO_MESSAGES;
  let format: CsvFormat | undefined;
  let header = "";
  let waits = false;
  let held: Entry[] = [];
  let heldCharacters = 0;
  const writeHeader = (next: string, reason: string): void => {
    if (next === header) return;
    if (header) output.tell(`warning: ${reason}, so the CSV gets a second header`);
    header = next;
    output.write(header);
  };
  const writeRow = (to: CsvFormat, reading: Reading, message: Message): void => {
    if (to.widenFor(reading.meta)) writeHeader(to.header(), "the readings have more meta from here on");
    output.write(to.row(reading, message));
  };
  const release = (): void => {
    if (!held.length) return;
    format = new CsvFormat(layout, held, waits, expectsMeta);
    for (const [{ meta }] of held) format.widenFor(meta);
    writeHeader(format.header(), changeAt(held[0]![1]));
    for (const entry of held) writeRow(format, ...entry);
    held = [];
    heldCharacters = 0;
  };
  return {
    reading(reading, { message, layout: next }) {
      if (next !== layout) {
        // Rows that are still held back can share their header with a layout that only adds to theirs.
        if (!layout.messages.every((known) => successorIn(next, known))) release();
        for (const entry of held) if (entry[1].grows) entry[1] = successorIn(next, entry[1])!;
        layout = next;
        format = undefined;
        waits =
          canWait &&
          allMessages(next).some(({ fields, model, grows }) => model || grows || namesVary(fields));
      }
      if (format) return writeRow(format, reading, message);
      // A copy, since a slice of the input's text would keep all of that text alive.
      held.push([structuredClone(reading), message]);
      heldCharacters += jsonText(reading).length;
      if (!waits || held.length === SAMPLE.readings || heldCharacters > SAMPLE.characters) release();
    },
    async close() {
      release();
      return true;
    },
  };
}
