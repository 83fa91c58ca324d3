import { LIMITS } from "../../base/limits.ts";
import type { Reading } from "../../codec/reading.ts";
import { decimalsFor, sharedName, twinsOf } from "../../readings/across-layouts.ts";
import { columnsIn, columnsOf, valueAt, type Column } from "../../readings/columns.ts";
import { canLeaveOut } from "../../readings/keys.ts";
import type { Layout, Message } from "../../schema/layout.ts";
import { textOf } from "./cards.ts";
import type { Block, Store } from "./store.ts";
import type { Cell, FieldView, MessageView, Row } from "./updates.ts";

const MOST_FIELDS = 48;
const PLOTTED = ["number", "digits", "float", "bool", "computed"];

/** Where one layout's values go in a row. */
interface Placing {
  panel: number;
  /** What it has for each of the panel's fields. */
  columns: (Column | undefined)[];
  isSparse: boolean;
}

function cellOf(value: ReturnType<typeof valueAt>): Cell {
  if (typeof value === "number" || typeof value === "boolean") return value;
  if (value === undefined || value === null) return null;
  return textOf(value);
}

/** The readings of one schema as rows, which `/events` gives to programs. The page draws from `/view`. */
export class Rows {
  /** Grows whenever an older layout, or a field that may be left out, first comes, and so joins the views. */
  viewChanges = 0;
  /** One for each message's name, which all of its layouts share. */
  readonly panels: MessageView[] = [];
  private readonly placings = new Map<Message, Placing>();
  /** The number of this schema's first reading. */
  private readonly first: number;

  constructor(
    private readonly layout: Layout,
    private readonly store: Store,
  ) {
    this.first = store.total;
    for (const message of layout.messages) this.place(message);
  }

  get length(): number {
    return Math.min(LIMITS.streamedRows, this.store.length, this.store.total - this.first);
  }

  /** The JSON of the rows after the first `seen` readings. Making them can change the views. */
  after(seen: number): string {
    const start = Math.max(seen, this.store.total - this.length);
    const pieces: string[] = [];
    let size = 0;
    for (const block of this.store.blocks.toReversed()) {
      const skipped = Math.max(0, start - block.first);
      if (skipped >= block.times.length || size > LIMITS.queuedBytes) continue;
      const rows = block
        .readings()
        .slice(skipped)
        .map((reading, i) => this.rowOf(reading, block, skipped + i));
      pieces.unshift(JSON.stringify(rows).slice(1, -1));
      size += pieces[0]!.length;
    }
    return `[${pieces.join()}]`;
  }

  private rowOf({ values }: Reading, block: Block, index: number): Row {
    const { message } = block.placings[index]!;
    const placing = this.placings.get(message) ?? this.place(message);
    if (placing.isSparse)
      for (const column of columnsIn(message, values)) if (column.isOptional) this.show(placing, column);
    const cells = Array.from(placing.columns, (column): Cell => {
      const value = column && valueAt(values, column.path);
      return !column || (column.isOptional && value === undefined) ? [] : cellOf(value);
    });
    return [placing.panel, block.tracks[index]!.node.name, block.times[index]!, ...cells];
  }

  private place(message: Message): Placing {
    let panel = this.panels.findIndex(({ name }) => name === message.name);
    if (panel < 0) {
      panel = this.panels.push({ name: message.name, fields: [] }) - 1;
      this.viewChanges++;
    }
    const placing: Placing = { panel, columns: [], isSparse: canLeaveOut(message.fields) };
    this.placings.set(message, placing);
    for (const column of columnsOf(message))
      if (column.field !== message.node && !column.isOptional) this.show(placing, column);
    return placing;
  }

  private show({ panel, columns }: Placing, column: Column): void {
    if (columns.some((shown) => shown?.name === column.name)) return;
    const { fields } = this.panels[panel]!;
    const name = sharedName(this.layout, column);
    const at = fields.findIndex((field) => field.name === name);
    if (at >= 0) columns[at] = column;
    else if (fields.length < MOST_FIELDS) {
      columns[fields.length] = column;
      fields.push(this.viewOf(name, column));
      this.viewChanges++;
    }
  }

  private viewOf(name: string, column: Column): FieldView {
    const { field, message, isList, unit = "" } = column;
    return {
      name,
      unit,
      decimals: decimalsFor(twinsOf(this.layout, column)),
      isPlotted: !isList && field !== message.counter && PLOTTED.includes(field.kind),
    };
  }
}
