import { columnsIn } from "../../readings/columns.ts";
import type { Layout } from "../../schema/layout.ts";
import { CsvFormat, type Entry } from "../csv.ts";
import type { Store } from "./store.ts";

/** Far more names than can get a column. */
const MOST_NAMES = 10_000;

/**
 * All that a store holds now, as pieces of CSV, of which some are empty so that other work gets its turn.
 * Each schema has one header, with the names of all its readings.
 */
export function* csvOf(store: Store, current: Layout): Generator<string> {
  const blocks = store.blocks.map((block) => ({ block, length: block.times.length }));
  // The first reading, and each that brings a new name.
  const samples = new Map<Layout, { entries: Entry[]; names: Set<string> }>();
  for (const { block, length } of blocks) {
    for (const [i, reading] of block.readings().slice(0, length).entries()) {
      const { layout, message, known } = block.placings[i]!;
      if (!samples.has(layout)) samples.set(layout, { entries: [], names: new Set() });
      const { entries, names } = samples.get(layout)!;
      const { size } = names;
      if (size > MOST_NAMES) continue;
      for (const key in reading.meta) names.add(key);
      if (known)
        for (const { name } of columnsIn(message, reading.values))
          names.add(`${message.fingerprint} ${name}`);
      if (!entries.length || names.size > size) entries.push([reading, message]);
    }
    yield "";
  }
  if (!samples.size) yield new CsvFormat(current, [], true).header();

  const formats = new Map<Layout, { format: CsvFormat; header: string }>();
  for (const [layout, { entries }] of samples) {
    const format = new CsvFormat(layout, entries, true);
    for (const [{ meta }] of entries) format.widenFor(meta);
    formats.set(layout, { format, header: format.header() });
  }
  let lastHeader = "";
  for (const { block, length } of blocks) {
    let text = "";
    for (const [i, reading] of block.readings().slice(0, length).entries()) {
      const { layout, message } = block.placings[i]!;
      const { format, header } = formats.get(layout)!;
      if (header !== lastHeader) text += header;
      lastHeader = header;
      text += format.row(reading, message);
    }
    yield text;
  }
}
