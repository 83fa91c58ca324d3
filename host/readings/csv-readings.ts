import { refuseOtherUnits } from "./across-layouts.ts";
import { distance } from "fastest-levenshtein";
import { MotepackError, show } from "../base/errors.ts";
import { messageNamed } from "../codec/encode.ts";
import type { CsvHeader } from "../io/csv-rows.ts";
import { parseObject } from "../io/json-values.ts";
import { formatPath, isNullable, isWide, type Field, type Layout, type Message } from "../schema/layout.ts";
import {
  columnNamed,
  columnsOf,
  csvColumns,
  csvName,
  OTHER_VALUES,
  unguardEmpty,
  unguardFormula,
  type Column,
} from "./columns.ts";
import { addBareGroups, canLeaveOut, namesVary } from "./keys.ts";

type Tree = Record<string | number, unknown>;

const BOOLEANS = new Map(
  Object.entries({ true: true, false: false, yes: true, no: false, 1: true, 0: false }),
);

/** A header as people retype it: in any case, and with the unit after it. */
function simplify(name: string): string {
  return name
    .toLowerCase()
    .replace(/\s*(\(.*\)|\[\D*\])$/, "")
    .trim()
    .replace(/\s+/g, "_");
}

/** Text → the value that it spells. What spells none stays text, for the encoder to refuse by name. */
export function parseValue(field: Field, text: string, hasDecimalComma = false): unknown {
  if (field.kind === "string" || field.kind === "letters") return text;
  if (field.kind === "enum" && [...field.names.values()].includes(text)) return text;
  if (field.kind === "bytes" || field.kind === "bcd") return text;
  if (/^(|null|NaN|N\/?A)$/i.test(text)) return null;
  if (field.kind === "bool") return BOOLEANS.get(text.toLowerCase()) ?? text;
  const number = text
    .replace("\u2212", "-")
    .replace(/^\+/, "")
    .replace(",", hasDecimalComma ? "." : ",");
  if (isWide(field)) return number;
  // In a field of whole numbers, 1,234 may be a thousand and more.
  const mayBeThousands = hasDecimalComma && /^-?[1-9]\d{0,2},\d{3}$/.test(text);
  if (mayBeThousands && "scale" in field && field.scale.divisor === 1n) return text;
  return /^(-?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|0x[\da-f]+|-?Infinity)$/i.test(number) ? Number(number) : text;
}

export function parseList(text: string, name: string): unknown {
  try {
    return JSON.parse(text || "[]");
  } catch {
    throw new MotepackError(
      "value",
      `${name} is ${show(text)}, and must be a list`,
      "Write it as [1, 2, 3].",
    );
  }
}

/** Sets a value in a tree of groups and arrays, or with no value only makes the array that is empty. */
export function setAt(values: Tree, path: Column["path"], value: unknown): void {
  let parent = values;
  for (const [i, step] of path.entries()) {
    if (value === undefined && typeof step === "number") return;
    if (typeof parent !== "object" || !parent)
      throw new MotepackError(
        "value",
        `${formatPath(path.slice(0, i))} is given both whole and in parts`,
        "Keep one.",
      );
    if (!Object.hasOwn(parent, step)) {
      const container = typeof path[i + 1] === "number" ? [] : {};
      Object.defineProperty(parent, step, {
        value: i === path.length - 1 ? value : container,
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
    parent = parent[step] as Tree;
  }
}

/** The names that each column goes by: with its message's, and without. */
type Names = Map<Column, string[]>;

function namesOf(layout: Layout): Names {
  const plain = layout.messages.flatMap(columnsOf);
  return new Map(csvColumns(layout).map((column, i) => [column, [column.name, plain[i]!.name]]));
}

/** The column that a header's cell names, with its message's name or without. */
function columnGoingBy(layout: Layout, message: Message, name: string): Column | undefined {
  const bare = name.replace(/^values\./, "");
  const column = columnNamed(message, bare.slice(layout.messages.length > 1 ? message.name.length + 1 : 0));
  if (column && csvName(layout, column) === name) return column;
  return name === "time" || name === "message" ? undefined : columnNamed(message, name);
}

function locate(layout: Layout, columns: Names, cells: string[]): [Column, number][] {
  const simple = cells.map(simplify);
  // decode omits the columns of items that never came, and another column must not pass for one of them.
  const isDecoded = cells.includes(OTHER_VALUES);
  const places = [...columns].flatMap(([column, names]): [Column, number][] => {
    const found = names.flatMap((name) => [cells.indexOf(name), simple.indexOf(name.toLowerCase())]);
    const index = found.slice(0, isDecoded && column.isItem ? 1 : undefined).find((at) => at >= 0);
    return index === undefined ? [] : [[column, index]];
  });
  const numbered = layout.messages
    .filter(({ fields }) => namesVary(fields))
    .flatMap((message) =>
      cells.flatMap((cell, index): [Column, number][] => {
        if (places.some(([, at]) => at === index)) return [];
        const column = columnGoingBy(layout, message, cell) ?? columnGoingBy(layout, message, simple[index]!);
        return column?.isOptional ? [[column, index]] : [];
      }),
    );
  return [...places, ...numbered];
}

/** Scores a row by how many of the schema's columns it names. */
export function headerScorer(layout: Layout): (cells: string[]) => number {
  const names = namesOf(layout);
  return (cells) => locate(layout, names, cells).length + Number(cells.includes(OTHER_VALUES));
}

/** Turns a CSV file's rows into the values of messages. */
export class CsvReadings {
  private readonly names: Names;
  private readonly places: [Column, number][];
  private readonly messagePlace: number;
  private readonly othersPlace: number;
  /** The messages that may leave a field out. */
  private readonly sparse: Set<Message>;
  /** How many cells a row may have. */
  private width: number;
  private readonly checked = new Set<Message>();

  constructor(
    private readonly layout: Layout,
    private readonly header: CsvHeader,
  ) {
    this.width = header.names.length;
    this.names = namesOf(layout);
    this.places = locate(layout, this.names, header.names);
    this.othersPlace = header.names.indexOf(OTHER_VALUES);
    this.sparse = new Set(layout.messages.filter(({ fields }) => canLeaveOut(fields)));
    this.messagePlace = header.names.findIndex(
      (name, i) => simplify(name) === "message" && !this.isPlaced(i),
    );
  }

  /** True if the first column is a field whose values may start with a `#`. */
  get startsWithText(): boolean {
    return this.places.some(([{ field }, index]) => {
      if (index !== 0) return false;
      if (field.kind === "enum") return [...field.names.values()].some((name) => name.startsWith("#"));
      return field.kind === "string" || field.kind === "letters";
    });
  }

  /** True if this is the header again with more `meta.` columns, as `decode` writes it. */
  takeWiderHeader(cells: string[]): boolean {
    const { names } = this.header;
    const isHeader =
      names.every((name, i) => name === cells[i]) &&
      cells.slice(names.length).every((name) => name.startsWith("meta."));
    if (isHeader) this.width = cells.length;
    return isHeader;
  }

  reading(cells: string[], wanted: string | undefined): [Message, Tree] {
    const { header, places } = this;
    if (cells.slice(this.width).some(Boolean)) {
      const problem = `the row has ${cells.length} cells, and the header ${this.width}`;
      throw new MotepackError("value", problem, `Put a cell that holds ${show(header.delimiter)} in quotes.`);
    }
    refuseOtherUnits(this.layout, cells[header.names.indexOf("meta.layout")]);
    const message = messageNamed(this.layout, cells[this.messagePlace] || wanted);
    if (!this.checked.has(message)) this.refuseMistypes(message);
    const values: Tree = {};
    for (const [column, index] of places) {
      const { field, path, isList, isSpare, isOptional, name } = column;
      if (column.message !== message || field.kind === "computed") continue;
      const text = unguardFormula(cells[index] ?? "");
      if (isOptional) {
        if (text) setAt(values, path, this.optionalValue(column, text));
        continue;
      }
      const isAbsent = !text && (isSpare || field === message.counter);
      const value = isList ? parseList(text, name) : parseValue(field, text, header.delimiter !== ",");
      setAt(values, path, isAbsent ? undefined : value);
    }
    if (cells[this.othersPlace]) this.addOthers(message, cells[this.othersPlace]!, values);
    if (this.sparse.has(message)) addBareGroups(message.fields, values);
    return [message, values];
  }

  private optionalValue({ field, isList, name }: Column, text: string): unknown {
    if (isList) return parseList(text, name);
    if (field.kind === "float" && text === "NaN") return NaN;
    return parseValue(field, unguardEmpty(text), this.header.delimiter !== ",");
  }

  private addOthers(message: Message, text: string, values: Tree): void {
    const others = parseObject(text);
    if (!others)
      throw new MotepackError("value", `${OTHER_VALUES} is ${show(text)}`, 'Write it as {"name": 1}.');
    for (const [name, value] of Object.entries(others)) {
      const column = columnNamed(message, name);
      if (!column)
        throw new MotepackError(
          "value",
          `${message.name} has no field ${show(name)}`,
          `Correct ${OTHER_VALUES}.`,
        );
      setAt(values, column.path, value);
    }
  }

  /** A field with no column is null or left out if it can be, so a column that nearly names it must not be ignored. */
  private refuseMistypes(message: Message): void {
    const unused = this.header.names.filter(
      (cell, i) => cell && cell !== "time" && i !== this.messagePlace && !this.isPlaced(i),
    );
    for (const [column, names] of this.names) {
      if (column.message !== message || column.field.kind === "computed") continue;
      const mayBeAbsent = isNullable(column.field) || column.isOptional;
      if (!mayBeAbsent || this.places.some(([placed]) => placed === column)) continue;
      const near = unused.find((cell) =>
        names.some((name) => distance(simplify(cell), name.toLowerCase()) <= (name.length > 3 ? 2 : 1)),
      );
      if (near)
        throw new MotepackError(
          "value",
          `${message.name} has no field ${show(near)}`,
          `Did you mean ${column.name}? If not, add an empty column of that name.`,
        );
    }
    this.checked.add(message);
  }

  private isPlaced(index: number): boolean {
    return this.places.some(([, at]) => at === index);
  }
}
