import type { Advertised, Meta, Packet } from "../../../codec/reading.ts";
import { fits, type Capture } from "../kind.ts";
import { xbeePacketIn } from "../xbee.ts";
import type { Line } from "./line.ts";
import type { Spelled } from "./literals.ts";
import type { LineFacts } from "./measures.ts";

/** A packet in a log, or what is wrong with a line that should have been one. */
export interface Found {
  line: Line;
  bytes: Spelled;
  facts: LineFacts;
  advertised?: Advertised;
  /** For bytes that cannot be read: what to do. */
  advice?(): string;
  /** Bytes that were read, and are refused all the same. */
  refused?: Uint8Array;
}

/** True if some text has spelled bytes, and they are messages of the schema. */
export function decodes(capture: Capture, bytes: Spelled | undefined): boolean {
  return typeof bytes === "object" && fits(capture, bytes);
}

export function packetOf(bytes: Uint8Array, { time, device, port, counter, rssi, snr }: LineFacts): Packet {
  if ((device ?? port ?? counter ?? rssi ?? snr) === undefined) return { bytes, time };
  const meta: Meta = device ? { device } : {};
  if (port) meta["port"] = Number(port);
  if (counter) meta["counter"] = Number(counter);
  if (rssi !== undefined) meta["rssi"] = Number(rssi);
  if (snr) meta["snr"] = Number(snr);
  return { bytes, time, meta, port: port ? Number(port) : undefined };
}

/** The packet in some bytes that are an XBee's API frame. Undefined for its other frames. */
export function unframed(found: Found): Found | undefined {
  const packet = typeof found.bytes === "string" ? undefined : xbeePacketIn(found.bytes);
  if (packet === undefined) return found;
  return packet ? { ...found, bytes: packet.bytes, facts: { ...found.facts, ...packet.meta } } : undefined;
}
