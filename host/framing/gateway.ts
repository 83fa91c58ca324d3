import { show, usageError } from "../base/errors.ts";
import { fromHex, toHex } from "../base/hex.ts";
import type { Meta, Packet } from "../codec/reading.ts";

// The frames of a gateway that knows its nodes. See "Frames with an address" in docs/wire-format.md.

/** Each stands in a frame's check where a message's fingerprint would. */
export const FROM_NODE = 0x4d4f5246;
export const TO_NODE = 0x45444f4e;

/** A node behind a gateway: a number, or bytes as in `24:6f:28:0a:0b:0c`. */
export type Address = number | string;

/** Set in an address's first byte unless it is text. The other bits are its length. */
const BINARY = 0x80;
const NUMBER_BYTES = 4;
const SIGNAL_BYTES = 4;
const NOT_KNOWN = -0x8000;
const DECIMAL = /^(0|[1-9]\d{0,14})$/;
/** Espruino puts the kind of a Bluetooth address after it. */
const MAC = /^((?:[\da-f]{2}[:-]){5}[\da-f]{2})(?: (?:public|random|private-\w+))?$/i;

function macIn(text: string): string | undefined {
  return MAC.exec(text)?.[1]!.toLowerCase().replaceAll("-", ":");
}

function readAddress(bytes: Uint8Array, isBinary: boolean): Address {
  if (isBinary)
    return bytes.length > NUMBER_BYTES ? toHex(bytes, ":") : bytes.reduce((sum, byte) => 256 * sum + byte, 0);
  const text = new TextDecoder().decode(bytes);
  return DECIMAL.test(text) ? Number(text) : (macIn(text) ?? text);
}

/** Parts the payload of a `FROM_NODE` frame. Undefined if it is too short for its header. */
export function readRelayed(payload: Uint8Array): { bytes: Uint8Array; facts: Meta } | undefined {
  const [first = 0] = payload;
  const signalAt = 1 + (first & ~BINARY);
  if (payload.length < signalAt + SIGNAL_BYTES) return undefined;
  const facts: Meta = {};
  if (signalAt > 1) facts["device"] = readAddress(payload.subarray(1, signalAt), first >= BINARY);
  const view = new DataView(payload.buffer, payload.byteOffset + signalAt);
  ["rssi", "snr"].forEach((name, i) => {
    const hundredths = view.getInt16(2 * i, true);
    if (hundredths !== NOT_KNOWN) facts[name] = hundredths / 100;
  });
  return { bytes: payload.subarray(signalAt + SIGNAL_BYTES), facts };
}

/** Adds what a gateway has said of a packet. Where it names the node, the gateway's own name moves to `meta.gateway`. */
export function withFacts(packet: Packet, facts: Meta | undefined): Packet {
  if (!facts || !Object.keys(facts).length) return packet;
  const meta = { ...packet.meta, ...facts };
  if (facts["device"] === undefined) return { ...packet, meta };
  const gateway = packet.meta?.["device"];
  if (gateway !== undefined) meta["gateway"] = gateway;
  return { ...packet, fingerprint: undefined, meta, isAddressed: true };
}

/** A monitor that is too old to know these frames publishes them whole, as those of an unknown layout. */
export function openIfRelayed(packet: Packet): Packet {
  const relayed = packet.fingerprint === FROM_NODE && readRelayed(packet.bytes);
  if (!relayed) return packet;
  return withFacts({ ...packet, bytes: relayed.bytes, fingerprint: 0, isLone: false }, relayed.facts);
}

/** An address as a user gives it. */
export function parseAddress(given: unknown): Address {
  const text = typeof given === "string" || typeof given === "number" ? String(given) : "";
  const isNumber = (DECIMAL.test(text) || /^0x[\da-f]+$/i.test(text)) && Number(text) < 256 ** NUMBER_BYTES;
  const address = isNumber ? Number(text) : macIn(text);
  if (address !== undefined) return address;
  throw usageError(
    `${show(given)} is not the address of a node`,
    "Give a whole number up to 4294967295 such as 5, or six bytes such as 24:6f:28:0a:0b:0c.",
  );
}

/** The payload of a `TO_NODE` frame. */
export function addressed(payload: Uint8Array, to: Address): Uint8Array {
  const digits = typeof to === "number" ? to.toString(16) : to.replaceAll(":", "");
  const address = fromHex(digits.length % 2 ? `0${digits}` : digits)!;
  return Uint8Array.from([BINARY | address.length, ...address, ...payload]);
}
