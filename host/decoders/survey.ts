import { LIMITS } from "../base/limits.ts";
import type { Packet } from "../codec/reading.ts";
import { flagFor, MOST_NAMED } from "../links/ble/choice.ts";
import type { Heard } from "../pipeline/events.ts";
import { isEncrypted } from "./bluetooth-ciphers.ts";
import { Keyring } from "./keyring.ts";
import { uplinkIn } from "./lorawan-frame.ts";
import { SenderList, spellingOf, type SenderEntry } from "./sender-list.ts";

/** What a capture shows of one sender, or of one handle of its notifications. */
export interface SurveyedSender {
  /** Empty for the packets that name none. */
  device: string;
  handle?: number;
  /** The name that it advertises. */
  name?: string;
  aliases?: string[];
  entry?: SenderEntry;
  count: number;
  /** As flags, or as ports. There is one more than is named, if there are more. */
  ids: Set<string>;
  /** The first and the last. */
  counters?: [number, number];
  isLorawan?: boolean;
  /** What became of its encrypted packets. */
  keys: Set<"no key" | "wrong key" | "decrypted">;
  /** A few of its packets, decrypted where they can be. */
  samples: Map<string, Packet>;
}

const MOST_SAMPLES = 24;

function senderOf({ meta }: Packet): string {
  return String(meta?.["from"] ?? meta?.["device"] ?? "");
}

/** Tallies a capture's packets by their senders, in bounded memory. */
export class Survey {
  /** Packets of senders beyond the limit. */
  unlisted = 0;
  private readonly found = new Map<string, SurveyedSender>();
  private readonly list: SenderList;
  private readonly keyring = new Keyring();

  /** With `from`, the packets of other senders are left out. */
  constructor(
    entries: readonly SenderEntry[],
    private readonly from?: string,
  ) {
    this.list = new SenderList(entries);
  }

  get senders(): SurveyedSender[] {
    return [...this.found.values()];
  }

  hear({ device, name, handle }: Heard): void {
    const sender = this.find({ bytes: new Uint8Array(), meta: { device } }, handle);
    if (!sender) return void this.unlisted++;
    sender.count++;
    sender.name = name ?? sender.name;
    if (handle !== undefined) sender.ids.add(flagFor({ tag: "handle", id: handle }));
  }

  /** Gives the packet as it can be inspected. `isHeard` says that `hear` has counted it. */
  take(given: Packet, isHeard: boolean): Packet | undefined {
    const uplink = given.isLorawanFrame ? uplinkIn(given.bytes) : undefined;
    const heard: Packet = uplink
      ? { ...given, port: uplink.port, meta: { device: uplink.device, counter: uplink.counter } }
      : given;
    const entry = this.list.find(heard);
    const names = [senderOf(heard), entry?.name ?? [], heard.aliases ?? []].flat();
    if (this.from && !names.map(spellingOf).includes(spellingOf(this.from))) return undefined;
    const { packet, passedOver } = this.keyring.open(heard, entry, uplink);
    const isLocked = passedOver === "no key" || passedOver === "wrong key";
    const isReadable = given.isLorawanFrame
      ? uplink && !passedOver
      : passedOver !== "repeated" && passedOver !== "wrong key";
    const sender = this.find(heard);
    if (!sender && !isHeard) this.unlisted++;
    if (sender) {
      if (!isHeard) sender.count++;
      if (isLocked) sender.keys.add(passedOver);
      else if (uplink || isEncrypted(heard)) sender.keys.add("decrypted");
      if (passedOver !== "repeated") noteFacts(sender, packet);
      if (isReadable || (isLocked && !uplink)) keepSample(sender, packet);
    }
    return isReadable ? packet : undefined;
  }

  private find(packet: Packet, handle?: number): SurveyedSender | undefined {
    const device = senderOf(packet);
    const key = `${handle} ${device}`;
    if (!this.found.has(key) && this.found.size < LIMITS.nodes) {
      const entry = this.list.find(packet);
      this.found.set(key, {
        device,
        handle,
        entry,
        count: 0,
        ids: new Set(),
        keys: new Set(),
        samples: new Map(),
      });
    }
    return this.found.get(key);
  }
}

function noteFacts(
  sender: SurveyedSender,
  { advertised, aliases, port, meta, isLorawanFrame }: Packet,
): void {
  const id = advertised ? flagFor(advertised) : port !== undefined && `port ${port}`;
  if (id && sender.ids.size <= MOST_NAMED) sender.ids.add(id);
  const counter = meta?.["counter"];
  if (typeof counter === "number") sender.counters = [sender.counters?.[0] ?? counter, counter];
  sender.name = advertised?.name ?? sender.name;
  sender.aliases = aliases ?? sender.aliases;
  sender.isLorawan ||= isLorawanFrame;
}

/** An advertiser repeats itself, so one of each form is kept. */
function keepSample({ samples }: SurveyedSender, { bytes, advertised, meta }: Packet): void {
  const form = advertised ? `${flagFor(advertised)} ${bytes.length} ${bytes[0]}` : String(samples.size);
  if (samples.size < MOST_SAMPLES || samples.has(form))
    samples.set(form, { bytes: Uint8Array.from(bytes.subarray(0, LIMITS.payloadBytes)), advertised, meta });
}
