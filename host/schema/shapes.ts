import * as v from "valibot";
import { show, suggest } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { DELIMITED_FRAMINGS } from "./layout.ts";
import type { Place } from "./yaml.ts";

// Each description finishes the sentence "<key> must be …" in errors.
function key<Shape extends v.GenericSchema>(
  shape: Shape,
  description: string,
): v.OptionalSchema<v.GenericSchema<v.InferInput<Shape>, v.InferOutput<Shape>>, undefined> {
  return v.optional(v.pipe(shape, v.description(description)));
}

function whole(min: number, max: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && !!value && Object.getPrototypeOf(value) === Object.prototype;
}

const mapping = v.custom<Record<string, unknown>>(isMapping);
const crcTerm = whole(0, 2 ** 32 - 1);
const size = whole(1, 8 * LIMITS.payloadBytes);
const exact = v.union([v.number(), v.bigint(), v.string()]);
const code = v.union([v.pipe(v.number(), v.safeInteger()), v.bigint()]);
const formula = v.union([v.string(), v.number(), v.boolean()]);
const doc = key(v.string(), "text that says what it is for");
const fields = key(mapping, "a mapping of names to fields, in wire order");
const radio = key(
  v.union([v.string(), whole(1, LIMITS.payloadBytes)]),
  "a radio's name (see motepack boards) or its payload size in bytes",
);
const endian = key(v.picklist(["little", "big"]), "little or big");

export const schemaShape = v.strictObject({
  $schema: key(v.string(), "the address of a JSON Schema, for editors"),
  motepack: key(v.literal(1), "1, the only format version that this release reads"),
  messages: key(mapping, "a mapping of names to messages"),
  radio,
  endian,
  serial: key(
    v.picklist(["text", "cobs", "raw", ...DELIMITED_FRAMINGS]),
    "text, cobs, raw, slip, hdlc, packetserial or serialtransfer",
  ),
  chained: key(v.boolean(), "true if a packet is a run of messages, or false"),
});

export const messageShape = v.strictObject({
  fields,
  doc,
  radio,
  endian,
  id: key(v.union([whole(0, 255), v.literal("auto")]), "auto, or a whole number from 0 to 255"),
  batch: key(
    v.union([v.boolean(), whole(1, LIMITS.batchBytes)]),
    `true if a packet holds as many readings as fit the radio, or its most bytes, up to ${LIMITS.batchBytes}`,
  ),
  every: key(
    v.pipe(v.number(), v.gtValue(0), v.maxValue(1e8)),
    "the seconds between a batch's readings: a number above 0",
  ),
  port: key(whole(1, 255), "a LoRaWAN port from 1 to 255"),
});

export const fieldShape = v.strictObject({
  type: key(v.string(), "a type: u1 to u64, i2 to i64, bool, f16, f32, f64, string, bytes, bcd or decimal"),
  range: key(v.strictTuple([exact, exact]), "the lowest and the highest value, such as [-40, 85]"),
  step: key(exact, 'a number, or a fraction in quotes such as "175/65535"'),
  offset: key(exact, "the value of raw 0: a number, or a fraction in quotes"),
  sign: key(v.literal("magnitude"), "magnitude, for a sign bit on top"),
  values: key(v.union([v.array(v.unknown()), mapping]), "a list of names, or a mapping of codes to names"),
  length: key(v.union([size, v.string()]), "a number of bytes, u8, u16, u32, nul, rest or an earlier field"),
  count: key(v.union([size, v.string()]), "a number of elements, u8, u16, u32, rest or an earlier field"),
  max: key(size, "the largest length or count: a whole number from 1 up"),
  encoding: key(v.picklist(["utf8", "ascii", "latin1", "utf16le"]), "utf8, ascii, latin1 or utf16le"),
  digits: key(v.pipe(size, v.multipleOf(2)), "an even number of digits"),
  fields,
  const: key(code, "the raw value: a whole number"),
  optional: key(v.boolean(), "true if the value can be null, or false"),
  missing: key(code, "the bit pattern that means null: a whole number"),
  endian: key(v.picklist(["little", "big", "cdab", "badc"]), "little, big, cdab or badc"),
  role: key(v.picklist(["node", "counter", "time", "uptime"]), "node, counter, time or uptime"),
  epoch: key(
    v.union([whole(1, 9999), v.string()]),
    "the year or the date that a time counts from, such as 2000",
  ),
  once: key(v.boolean(), "true if only a batch's first reading carries this time, or false"),
  alphabet: key(v.string(), "the characters that the text may have, in the order of their codes"),
  value: key(formula, 'a formula, such as "adc * 3.3 / 1023"'),
  if: key(formula, "a formula that says when the field is there, such as _hasFix"),
  flat: key(v.boolean(), "true if its fields are reported as those of the group around it, or false"),
  items: key(mapping, "a mapping of tags to fields"),
  tag: key(v.union([v.string(), mapping]), "the type that starts each item, or with head a formula"),
  head: key(mapping, "a mapping of the fields that start each item"),
  suffix: key(formula, "a formula whose value joins each item's names"),
  size: key(formula, "an item's bytes after its head: a number or a formula"),
  check: key(
    v.union([
      v.string(),
      v.strictObject({
        poly: crcTerm,
        init: v.optional(crcTerm),
        reflect: v.optional(v.boolean()),
        xorout: v.optional(crcTerm),
      }),
    ]),
    "sum, negsum, xor, fletcher8, a CRC's name such as crc16-modbus, hmac-sha256, or { poly, init, reflect, xorout }",
  ),
  init: key(crcTerm, "the value that a sum or an XOR starts from: a whole number from 0 up"),
  from: key(whole(0, LIMITS.payloadBytes), "the first byte that a check covers, from 0"),
  unit: key(v.string(), 'text such as °C or "%"'),
  doc,
});

export type SchemaSpec = v.InferOutput<typeof schemaShape>;
export type MessageSpec = v.InferOutput<typeof messageShape>;
export type FieldSpec = v.InferOutput<typeof fieldShape>;

type Entries = Record<string, v.OptionalSchema<v.GenericSchema, undefined>>;

const USUAL_SLIPS: [RegExp, string][] = [
  [/^(min|minimum|maximum)$/, "Give both ends as range: [2, 5]."],
  [
    /^(scale|factor|resolution|precision)$/,
    "Use the key step for the smallest change in a value, as in step: 0.1.",
  ],
  [/^null(able)?$/, "For a value that can be null, write optional: true."],
  [/^\d+$/, "Write decimals with a point: 0.05."],
  [/:/, "Put a space after the colon."],
];

/** Checks one level of a schema. Levels are checked apart so that an error names the exact key. */
export function validate<Keys extends Entries>(
  shape: v.StrictObjectSchema<Keys, undefined>,
  data: unknown,
  place: Place,
  what: { name: string; example: string },
): v.InferOutput<typeof shape> {
  if (!isMapping(data)) {
    throw place.error(
      `${what.name} is ${show(data ?? undefined).replace("undefined", "empty")}`,
      what.example,
    );
  }
  const known = Object.keys(shape.entries);
  const stray = Object.keys(data).find((name) => !known.includes(name));
  if (stray !== undefined) {
    // YAML reads the key null as no text at all.
    const unknown = stray || "null";
    throw place
      .at(unknown)
      .error(
        `unknown key ${show(unknown)} in ${what.name}`,
        USUAL_SLIPS.find(([pattern]) => pattern.test(unknown))?.[1] ?? suggest(unknown, known),
      );
  }
  const result = v.safeParse(shape, data, { abortEarly: true });
  if (result.success) return result.output;
  const name = String(result.issues[0].path?.[0].key);
  const expected = v.getDescription(shape.entries[name]!.wrapped);
  throw place
    .at(name)
    .valueError(
      `${name} of ${what.name} is ${Array.isArray(data[name]) ? `a list of ${data[name].length}` : show(data[name])}`,
      `It must be ${expected}.`,
    );
}
