import { plural } from "../base/errors.ts";
import { jsonText, printable } from "../base/escape.ts";
import { tellingOnce } from "../base/once.ts";
import type { Reading, Value } from "../codec/reading.ts";
import type { Output } from "../io/output.ts";
import type { Origin, Sink } from "../pipeline/sink.ts";
import { isFlag, isNumber, namesakesOf } from "../readings/across-layouts.ts";
import { columnsIn, columnsOf, valueAt, type Column } from "../readings/columns.ts";
import { namesVary } from "../readings/keys.ts";
import { isWide, type Layout, type Message } from "../schema/layout.ts";
import { DistinctTimes, nanosecondsAt, parseTime } from "./influx-time.ts";

// InfluxDB's line protocol, as far as versions 1, 2 and 3 agree on it.

type FieldType = "number" | "integer" | "flag" | "text";

interface InfluxField {
  key: string;
  type: FieldType;
  path: Column["path"];
}

/** InfluxDB drops a field named time, and version 3 refuses one that has a tag's name. */
const RESERVED = /^(time|sender|extra|(meta|values)\..*)$/;
const TEXT_META = new Set(["device", "name", "model", "gateway", "topic", "layout", "time"]);
const LONGEST_TEXT = 65_535;
const LONGEST_TAG = 1024;
const MOST_KEYS_REMEMBERED = 10_000;

/** The versions differ on a backslash in a key or a tag, and none takes a newline, so those are percent-encoded. */
function escapedName(text: string): string {
  return text
    .replace(/[\\\p{Cc}\u2028-\u202e\u2066-\u2069]|%(?=[\dA-F]{2})/gu, encodeURIComponent)
    .replace(/[, =]/g, "\\$&");
}

/** Whole numbers are floats too, so that a new `step` does not change a field's type. */
function typeOf(column: Column): FieldType {
  const { field, isList } = column;
  if (isList) return "text";
  // Version 1 has no unsigned integers.
  if (field.kind === "number" && isWide(field)) return field.max < 2n ** 63n ? "integer" : "text";
  if (isNumber(column)) return "number";
  return isFlag(column) ? "flag" : "text";
}

function meaningOf(column: Column): string {
  return column.unit ? `${typeOf(column)} ${column.unit}` : typeOf(column);
}

/** Undefined for a value that the protocol cannot spell. */
function spelled(value: NonNullable<Value>, type: FieldType): string | undefined {
  switch (type) {
    case "number":
      return Number.isFinite(Number(value)) ? String(value) : undefined;
    case "integer":
      return `${String(value)}i`;
    case "flag":
      return String(value);
    case "text": {
      const text = printable(typeof value === "object" ? jsonText(value) : String(value));
      return Buffer.byteLength(text) > LONGEST_TEXT ? undefined : `"${text.replace(/["\\]/g, "\\$&")}"`;
    }
  }
}

export function influxSink(output: Output): Sink {
  const fixedFields = new WeakMap<Message, InfluxField[]>();
  /** What each plain key first meant, for recordings whose schema changes with no lock. */
  const meanings = new Map<string, string>();
  const times = new DistinctTimes();
  let empty = 0;

  const warnOnce = tellingOnce((text) => output.tell(`warning: ${text}`));

  /** A database refuses a second type under one key, and may hold any of the layouts already. So none keeps a disputed key. */
  const fieldOf = (layout: Layout, column: Column): InfluxField => {
    const meaning = meaningOf(column);
    const name = RESERVED.test(column.name) ? `values.${column.name}` : column.name;
    const id = `${column.message.name} ${name}`;
    if (!meanings.has(id) && meanings.size < MOST_KEYS_REMEMBERED) meanings.set(id, meaning);
    const meant = [meanings.get(id) ?? meaning, ...namesakesOf(layout, column).map(meaningOf)];
    const key = meant.every((other) => other === meaning) ? name : `${name} (${meaning})`;
    return { key: escapedName(key), type: typeOf(column), path: column.path };
  };

  const fieldsOf = ({ values }: Reading, { layout, message }: Origin): InfluxField[] => {
    if (!fixedFields.has(message)) {
      if (namesVary(message.fields))
        return columnsIn(message, values).map((column) => fieldOf(layout, column));
      fixedFields.set(
        message,
        columnsOf(message).map((column) => fieldOf(layout, column)),
      );
    }
    return fixedFields.get(message)!;
  };

  /** With no timestamp, all the lines of one request would get the same, and overwrite each other. */
  const timeOfDecoding = ({ meta }: Reading): bigint => {
    warnOnce("a reading has no date that InfluxDB takes, so it gets the time at which it is decoded");
    return nanosecondsAt(Date.now() - 1000 * Number(meta?.["age"] ?? 0));
  };

  return {
    reading(reading, origin) {
      const { message } = origin;
      const sender = origin.sender.name;
      const pairs: string[] = [];
      const add = (key: string, value: Value | undefined, type: FieldType): void => {
        if (value === null || value === undefined) return;
        const text = spelled(value, type);
        if (text) pairs.push(`${key}=${text}`);
        else warnOnce("InfluxDB takes no NaN, infinity or text over 64 KB, so such values are left out");
      };
      for (const { key, type, path } of fieldsOf(reading, origin))
        add(key, valueAt(reading.values, path), type);
      const time = parseTime(reading.time ?? "");
      if (time && !time.hasZone)
        warnOnce(
          "a time has no zone, so it is read in this computer's time zone. Set TZ to use another zone",
        );
      const meta = time || !reading.time ? reading.meta : { ...reading.meta, time: reading.time };
      for (const [name, value] of Object.entries(meta ?? {})) {
        if (TEXT_META.has(name)) add(`meta.${name}`, value, "text");
        else if (typeof value === "number") add(escapedName(`meta.${name}`), value, "number");
        else add(escapedName(`meta.${name} (text)`), value, "text");
      }
      add("extra", reading.extra, "text");
      if (!pairs.length) {
        empty++;
        return;
      }
      const series = sender
        ? `${message.name},sender=${escapedName(sender.slice(0, LONGEST_TAG))}`
        : message.name;
      output.write(
        `${series} ${pairs.join()} ${times.next(series, time?.nanoseconds ?? timeOfDecoding(reading))}\n`,
      );
    },
    async close() {
      if (empty)
        output.tell(`warning: ${plural(empty, "reading")} had no value, and so got no line in the output`);
      return true;
    },
  };
}
