import type { Advertised, Meta, Packet } from "../../../codec/reading.ts";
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

function agree(one: LineFacts, other: LineFacts): boolean {
  return !one.device || !other.device || one.device.toLowerCase() === other.device.toLowerCase();
}

function merged(own: LineFacts, others: LineFacts): LineFacts {
  return agree(own, others) ? { ...others, ...own, time: own.time ?? others.time } : own;
}

const MOST_HELD = 64;

/** Gives packets the facts of the lines around them. An entry is the lines that tell of one reception. */
export class Entry<Item extends Found> {
  readonly held: Item[] = [];
  private facts: LineFacts | undefined;

  constructor(private readonly take: (item: Item) => void) {}

  /** Facts for the packets to come. */
  ahead(facts: LineFacts): void {
    this.facts = merged(facts, this.facts ?? {});
  }

  /** Facts for the packets that have come. */
  behind(facts: LineFacts): void {
    for (const item of this.held) item.facts = merged(item.facts, facts);
  }

  add(item: Item): void {
    if (this.held.length === MOST_HELD) this.release();
    if (this.facts) item.facts = merged(item.facts, this.facts);
    this.held.push(item);
  }

  /** Passes its packets on, and keeps its facts. */
  release(): void {
    while (this.held.length) this.take(this.held.shift()!);
  }

  close(): void {
    this.release();
    this.facts = undefined;
  }
}
