import { jsonText } from "../../base/escape.ts";
import { toHex } from "../../base/hex.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Packet, Reading } from "../../codec/reading.ts";
import type { Message } from "../../schema/layout.ts";
import { SAME_MOMENT } from "./counter.ts";
import { CLOCK_SKEW, FEW } from "./gap.ts";

/** One hearing of a packet. There are very many, so it holds numbers alone. */
interface Heard {
  ms: number;
  /** Stands for the gateway or the port. */
  listener: number;
  /** How far the sender had counted, as that listener knows it. */
  count: number;
  /** How many packets had come from that listener and sender. */
  number: number;
  /** The same packet, as another listener heard it. */
  twin?: Heard;
  /** An equal packet that was not a double. */
  earlier?: Heard;
}

/** Equal bytes alone say little: a steady sensor sends them too. */
const BY_BYTES_MS = 1000 * SAME_MOMENT;
const BY_COUNTER_MS = 1000 * CLOCK_SKEW;
/** Of a small counter over steady values, which makes the same packet again and again. */
const MOST_ROUNDS = 256;

/** A map that forgets its oldest half when it is full. */
class Recent<Value> {
  private young = new Map<string, Value>();
  private old = new Map<string, Value>();
  private writes = 0;

  get(key: string): Value | undefined {
    return this.young.get(key) ?? this.old.get(key);
  }

  set(key: string, value: Value): void {
    if (++this.writes % LIMITS.uniquePackets === 0) [this.old, this.young] = [this.young, new Map()];
    this.young.set(key, value);
  }
}

/** 53 bits that stand for a text: two multiplicative hashes, each mixed once more at the end. */
function digestOf(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul(((high << 13) | (high >>> 19)) ^ text.charCodeAt(i), 0x85ebca6b);
  }
  return 2 ** 32 * ((high ^ (high >>> 16)) & 0x1fffff) + ((low ^ high) >>> 0);
}

/** Among equal packets: one that this listener has heard under this count, else the oldest that it has not heard. */
function matchAmong(
  latest: Heard | undefined,
  now: Heard,
  windowMs: number,
  reach: number,
): Heard | "resent" | undefined {
  let unheard: Heard | undefined;
  for (let heard = latest, rounds = 0; heard; heard = heard.earlier) {
    if (++rounds === MOST_ROUNDS) heard.earlier = undefined;
    if (Math.abs(heard.ms - now.ms) > windowMs) continue;
    let own: Heard | undefined = heard;
    while (own && own.listener !== now.listener) own = own.twin;
    if (own?.count === now.count && now.number - own.number <= reach) return "resent";
    if (!own) unheard = heard;
  }
  return unheard;
}

/** Knows a packet that was heard twice, by two gateways or through a resend. */
export class Doubles {
  private readonly packets = new Recent<Heard>();
  private readonly counts = new Recent<{ count: number; number: number }>();

  /** Undefined where there is neither a counter nor a time to go by. `decoded` is absent at a gateway. */
  isDouble(
    packet: Packet,
    seconds: number,
    session: number,
    decoded?: { readings: Reading[]; message: Message; id: string },
  ): boolean | undefined {
    const first = decoded?.readings[0];
    // A printed line may leave the counter out.
    const counter =
      typeof first?.values[decoded!.message.counter?.name ?? ""] === "number"
        ? decoded!.message.counter
        : undefined;
    if (Number.isNaN(seconds) && !counter) return undefined;
    const { topic, device, gateway } = packet.meta ?? {};
    const origin = `${decoded?.message.fingerprint} ${decoded?.id ?? (packet.isAddressed && device)}`;
    const listener = digestOf(`${session} ${packet.gateway} ${topic} ${gateway ?? device}`) >> 2;
    const low = counter && (first!.values[counter.name] as number);
    const place = counter
      ? this.unwrapped(`${origin} ${listener}`, low!, 2 ** counter.word.bits)
      : { count: 0, number: 0 };
    // Other values under the same count are a board that has restarted. Padding may differ between gateways.
    const content = first ? jsonText(decoded.readings.map(({ values }) => values)) : toHex(packet.bytes);
    const digest = `${digestOf(`${origin} ${content}`)} `;
    // With no times, only the last few of one source can come again. A count of 0 may be a restart.
    const reach = Number.isNaN(seconds) ? (low ? FEW : 0) : Infinity;
    return this.hear(
      digest,
      { ms: 1000 * seconds || 0, listener, ...place },
      low ? BY_COUNTER_MS : BY_BYTES_MS,
      reach,
    );
  }

  /** A count that goes on past its counter's top and past a restart, so that the next round is not taken for a resend. */
  private unwrapped(key: string, low: number, modulus: number): Pick<Heard, "count" | "number"> {
    const last = this.counts.get(key) ?? { count: low, number: 0 };
    const ahead = (((low - last.count) % modulus) + modulus) % modulus;
    const count = last.count + (low && ahead > modulus / 2 ? ahead - modulus : ahead);
    const number = last.number + 1;
    this.counts.set(key, { count: Math.max(last.count, count), number });
    return { count, number };
  }

  private hear(digest: string, now: Heard, windowMs: number, reach: number): boolean {
    const slot = Math.floor(now.ms / windowMs);
    for (const near of [slot - 1, slot, slot + 1]) {
      const match = matchAmong(this.packets.get(digest + near), now, windowMs, reach);
      if (match === "resent") return true;
      if (match) {
        now.twin = match.twin;
        match.twin = now;
        return true;
      }
    }
    now.earlier = this.packets.get(digest + slot);
    this.packets.set(digest + slot, now);
    return false;
  }
}
