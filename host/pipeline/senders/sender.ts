import type { Meta, Reading } from "../../codec/reading.ts";
import type { Layout, Message } from "../../schema/layout.ts";
import type { Counter, Losses } from "./counter.ts";
import { Rhythm } from "./rhythm.ts";
import type { PacketTimes } from "./times.ts";

/** In seconds. Packets that come closer together are one turn of their sender. */
const TURN = 1;
const PAUSE_MARGIN = 2.5;

/** One message from one sender. */
export interface Track {
  /** The layout of its latest packet. */
  message: Message;
  readonly rhythm: Rhythm;
}

/**
 * Who sent a reading: its node, else what its source knows. Empty if there is no telling.
 * Where a gateway relays a packet and does not name its node, the device is that gateway's port, which `isRelayed` leaves out.
 */
export function idOf({ values, meta }: Reading, { node }: Message, isRelayed = false): string {
  return String((node ? values[node.name] : (meta?.["from"] ?? (isRelayed ? "" : meta?.["device"]))) ?? "");
}

export function sumOf(all: readonly Losses[]): Losses {
  const sum = (key: Exclude<keyof Losses, "isExact">): number =>
    all.reduce((total, one) => total + one[key], 0);
  return {
    lost: sum("lost"),
    isExact: all.every(({ isExact }) => isExact),
    repeated: sum("repeated"),
    restarts: sum("restarts"),
  };
}

/** All that is known of one sender. Times are in seconds, and are those at which its packets were heard. */
export class Sender {
  /** Tells it from others. It is its id, with its site where that is needed. */
  name: string;
  /** By the names of its messages. */
  readonly tracks = new Map<string, Track>();
  /** By fingerprint: new firmware counts anew, and perhaps in other bits. */
  readonly counters = new Map<number, Counter>();
  readonly times = new Map<number, PacketTimes>();
  readonly rhythm = new Rhythm(TURN);
  readonly signal: { rssi?: number; snr?: number } = {};
  /** Its latest `meta.device`, by which a command addresses it. */
  device?: string | number;
  seen = -Infinity;
  readings = 0;
  /** Which of all readings was its latest. */
  latest = 0;
  private lastTrack?: Track;

  constructor(
    readonly id: string,
    /** Where one subscription takes the topics of several sites. */
    readonly topic?: string,
  ) {
    this.name = id;
  }

  /** `site/barn/raw` and `3` → `site.barn.3` */
  get nameWithSite(): string {
    const site = this.topic?.replace(/\/raw$/, "").replaceAll("/", ".");
    return [site, this.id].filter(Boolean).join(".");
  }

  /** Undefined where they are not counted. */
  get losses(): Losses | undefined {
    return this.counters.size ? sumOf([...this.counters.values()].map(({ losses }) => losses)) : undefined;
  }

  /** `lost` packets went missing just before this one, so the silence was no habit. */
  hear(message: Message, layout: Layout, meta: Meta | undefined, time = NaN, lost = 0): Track {
    this.readings++;
    if (this.lastTrack?.message !== message)
      this.lastTrack = this.tracks.get(message.name) ?? this.addTrack(message);
    const track = this.lastTrack;
    if (!Number.isNaN(time)) {
      this.rhythm.hear(time, lost > 1);
      track.rhythm.hear(time, lost > 1);
      // Files may be given in any order.
      if (time < this.seen) return track;
      this.seen = time;
    }
    track.message = message;
    this.device = meta?.["device"];
    if (layout.older.length && !message.isOlder) this.forgetLostMessages(layout);
    if (typeof meta?.["rssi"] === "number") this.signal.rssi = meta["rssi"];
    if (typeof meta?.["snr"] === "number") this.signal.snr = meta["snr"];
    return track;
  }

  /** True if it has been silent for longer than usual, and for more than `shortest`. */
  isQuiet(now: number, shortest: number): boolean {
    return now - this.seen > Math.max(shortest, this.rhythm.patience, PAUSE_MARGIN * this.rhythm.pause);
  }

  private addTrack(message: Message): Track {
    const track = { message, rhythm: new Rhythm(TURN) };
    this.tracks.set(message.name, track);
    return track;
  }

  /** A message that the schema has lost never comes in a current layout, so any current one ends it. */
  private forgetLostMessages({ messages }: Layout): void {
    for (const [name, { message }] of this.tracks)
      if (message.isOlder && !messages.some((current) => current.name === name)) this.tracks.delete(name);
  }
}
