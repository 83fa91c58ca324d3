import { MotepackError } from "../base/errors.ts";
import { decodeText } from "../base/text-encoding.ts";
import { Decoder } from "../codec/decode.ts";
import { Encoder, messageNamed } from "../codec/encode.ts";
import type { Reading } from "../codec/reading.ts";
import { makeFrame } from "../framing/frame.ts";
import type { Layout } from "../schema/layout.ts";
import { loadLayout } from "../schema/load.ts";
import { keySource, MAKE_A_KEY, type KeySource } from "../schema/signatures.ts";

/** A loaded schema. Its methods throw a MotepackError for what they refuse. */
export interface Schema {
  /** The names of its messages. */
  readonly messages: readonly string[];
  /** A packet → its readings: one, unless the schema is chained or the message is a batch. */
  decode(packet: Uint8Array, options?: { port?: number }): Reading[];
  /** Values → a payload. A counter that they leave out is filled in. */
  encode(message: string, values: object): Uint8Array;
  /** Many readings → their packets: one each, or for a batched message as few as hold them. */
  encodeAll(message: string, readings: Iterable<object>): Uint8Array[];
  /** Values → a frame for a serial line. */
  encodeFrame(message: string, values: object): Uint8Array;
}

const layouts = new WeakMap<Schema, Layout>();

export function layoutOf(schema: Schema): Layout {
  const layout = layouts.get(schema);
  if (layout) return layout;
  throw new MotepackError("usage", "this is not a loaded schema", "Pass what loadSchema returned.");
}

function textOf(source: string | Uint8Array | object): string {
  if (typeof source === "string") return source;
  if (source instanceof Uint8Array) return decodeText(source);
  // JSON has no bigint, and YAML reads bare digits of any length.
  const json = JSON.stringify(
    source,
    (_, value: unknown) => (typeof value === "bigint" ? `\0${value}` : value),
    1,
  );
  return (json ?? "").replace(/"\\u0000(-?\d+)"/g, "$1");
}

function keyFrom(given: string | undefined): KeySource {
  // A browser has no process.
  const [text, origin] =
    given === undefined
      ? [globalThis.process?.env["MOTEPACK_KEY"], "MOTEPACK_KEY"]
      : [given, "the option key"];
  const advice = `Give it in hex as the option key, or in MOTEPACK_KEY. To make a new one: ${MAKE_A_KEY}`;
  return keySource(() => (text ? { text: String(text), origin } : undefined), advice);
}

/** Loads a schema from its YAML or JSON text, a file's bytes, or an object. `file` is for errors.
 * `lock` is the text of its lock, by which older boards' packets are decoded too. `key` is the hex key of signed messages. */
export function loadSchema(
  source: string | Uint8Array | object,
  options?: { file?: string; lock?: string; key?: string },
): Schema {
  const lock = options?.lock === undefined ? undefined : { text: textOf(options.lock), file: "lock" };
  const layout = loadLayout(textOf(source), options?.file ?? "schema", { lock, key: keyFrom(options?.key) });
  const decoder = new Decoder(layout);
  const encoder = new Encoder();
  const schema: Schema = {
    messages: layout.messages.map((message) => message.name),
    decode(packet, known) {
      if (packet instanceof Uint8Array) return decoder.decode(packet, known?.port);
      throw new MotepackError(
        "usage",
        "decode takes a Uint8Array",
        'For hex, pass Buffer.from(text, "hex").',
      );
    },
    encode: (name, values) => encoder.encode(messageNamed(layout, name), values),
    encodeAll(name, readings) {
      const message = messageNamed(layout, name);
      if (!readings?.[Symbol.iterator])
        throw new MotepackError("usage", "encodeAll takes a list of readings", "For one, use encode.");
      return encoder.encodeAll(message, [...readings]);
    },
    encodeFrame: (name, values) =>
      makeFrame(schema.encode(name, values), messageNamed(layout, name).fingerprint, layout.serial),
  };
  layouts.set(schema, layout);
  return schema;
}
