import { MotepackError } from "../base/errors.ts";
import { decodeText } from "../base/text-encoding.ts";
import { Decoder } from "../codec/decode.ts";
import { Encoder, messageNamed } from "../codec/encode.ts";
import { makeFrame } from "../framing/frame.ts";
import type { Layout } from "../schema/layout.ts";
import { loadLayout } from "../schema/load.ts";
import { keySource, MAKE_A_KEY, type KeySource } from "../schema/signatures.ts";
import { viewOf, type Bytes } from "./bytes.ts";
import { readLine, type ByteSource, type ReadOptions } from "./read.ts";
import type { AnyMessages, MessageName, Reading } from "./types.ts";
import { frameTest } from "./whole-frame.ts";

/** A loaded schema. Its methods throw a MotepackError for what they refuse. */
export interface Schema<Messages extends AnyMessages = AnyMessages> {
  /** The names of its messages. */
  readonly messages: readonly MessageName<Messages>[];
  /** A packet → its readings: one, unless the schema is chained or the message is a batch. */
  decode(packet: Bytes, options?: { port?: number }): Reading<Messages>[];
  /** A serial line's bytes → its readings. Leaving the loop closes the source. */
  read(source: ByteSource, options?: ReadOptions): AsyncGenerator<Reading<Messages>, void>;
  /** Values → a payload. A counter that they leave out is filled in. */
  encode<Name extends MessageName<Messages>>(message: Name, values: Messages[Name]["input"]): Uint8Array;
  /** Many readings → their packets: one each, or for a batched message as few as hold them. */
  encodeAll<Name extends MessageName<Messages>>(
    message: Name,
    readings: Iterable<Messages[Name]["input"]>,
  ): Uint8Array[];
  /** Values → a frame for a serial line. */
  encodeFrame<Name extends MessageName<Messages>>(message: Name, values: Messages[Name]["input"]): Uint8Array;
}

const layouts = new WeakMap<object, Layout>();

export function layoutOf(schema: object): Layout {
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

function packetBytes(packet: unknown): Uint8Array {
  const bytes = viewOf(packet);
  if (bytes) return bytes;
  const problem = "decode takes a Uint8Array, a DataView or an ArrayBuffer";
  throw new MotepackError("usage", problem, 'For hex, pass Buffer.from(text, "hex").');
}

function refuseFrame(): never {
  const problem = "decode takes a payload, and this is a whole frame of a serial line";
  throw new MotepackError("usage", problem, "Give the line's bytes to read, which unwraps its frames.");
}

/** Loads a schema from its YAML or JSON text, a file's bytes, or an object. `file` is for errors.
 * `lock` is the text of its lock, by which older boards' packets are decoded too. `key` is the hex key of signed messages.
 * `Messages` is the type that `motepack generate types` writes for this schema. */
export function loadSchema<Messages extends AnyMessages = AnyMessages>(
  source: string | Uint8Array | object,
  options?: { file?: string; lock?: string; key?: string },
): Schema<Messages> {
  const lock = options?.lock === undefined ? undefined : { text: textOf(options.lock), file: "lock" };
  const layout = loadLayout(textOf(source), options?.file ?? "schema", { lock, key: keyFrom(options?.key) });
  const decoder = new Decoder(layout);
  const encoder = new Encoder();
  const isFrame = frameTest(layout);
  const schema: Schema = {
    messages: layout.messages.map((message) => message.name),
    decode(packet, known) {
      const bytes = packet instanceof Uint8Array ? packet : packetBytes(packet);
      if (isFrame(bytes)) refuseFrame();
      return decoder.decode(bytes, known?.port);
    },
    read: (source, options) => readLine(layout, source, options),
    encode: (name, values) => encoder.encode(messageNamed(layout, name), values),
    encodeAll(name, readings) {
      const message = messageNamed(layout, name);
      if (!readings?.[Symbol.iterator])
        throw new MotepackError("usage", "encodeAll takes a list of readings", "For one, use encode.");
      return encoder.encodeAll(message, [...readings]);
    },
    encodeFrame: (name, values) => {
      const payload = schema.encode(name, values);
      const { fingerprint, port } = messageNamed(layout, name);
      return makeFrame(payload, fingerprint, layout.serial, port);
    },
  };
  layouts.set(schema, layout);
  return schema as unknown as Schema<Messages>;
}
