import { crc32 } from "../../base/crc32.ts";
import { earlier } from "../../base/time.ts";
import type { Packet, Reading } from "../../codec/reading.ts";
import type { Message } from "../../schema/layout.ts";
import { CLOCK_SKEW } from "./gap.ts";
import { UptimeClock, type Unwrapped } from "./uptime.ts";

/** What is known of the times of one layout's packets from one sender. Times are in seconds, or NaN. */
export class PacketTimes {
  private clock?: UptimeClock;
  private session = 0;
  private lastBatch = { arrival: NaN, crc: 0, hasty: 0 };

  /**
   * Gives each reading of a packet its uptime, and its time if the packet has one. The result says what is
   * amiss with those times.
   */
  addUptimes(
    readings: Reading[],
    message: Message,
    { time }: Packet,
    arrival: number,
    session: number,
  ): Unwrapped | undefined {
    const { name, secondsPerUnit, modulus } = message.uptime!;
    const timed = readings.filter(({ values }) => typeof values[name] === "number");
    if (!timed.length) return undefined;
    const isRetold = session !== this.session && arrival < (this.clock?.lastArrival ?? NaN) - CLOCK_SKEW;
    if (!this.clock || isRetold) this.clock = new UptimeClock(modulus * secondsPerUnit);
    this.session = session;
    // The last reading of a batch is the one that has waited least.
    let units = timed.at(-1)!.values[name] as number;
    const unwrapped = this.clock.see(units * secondsPerUnit, arrival);
    const { turns, offset, slope = 0 } = unwrapped;
    let held = units;
    units += turns * modulus;
    const last = units;
    for (const reading of timed.toReversed()) {
      const own = reading.values[name] as number;
      units -= (held - own + modulus) % modulus;
      held = own;
      // A wrap within the very first batch would make its first readings negative.
      const uptime = Number(((units < 0 ? own : units) * secondsPerUnit).toPrecision(15));
      reading.meta = { ...reading.meta, uptime };
      if (time && !message.clock && !Number.isNaN(offset))
        reading.time = earlier(
          time,
          arrival - offset - (units - slope * (last - units)) * secondsPerUnit,
          secondsPerUnit < 0.001,
        );
    }
    return message.clock ? undefined : unwrapped;
  }

  /** True once batches have come much faster than `every` could have filled them, so their times are wrong. */
  isHasty(readings: number, every: number, { bytes }: Packet, arrival: number): boolean {
    const { lastBatch } = this;
    const [crc, filling] = [crc32(bytes), (readings - 1) * every];
    // A port can hold packets up for a moment, and several gateways can hear one.
    const isSoon = filling > 2 && Math.abs(arrival - lastBatch.arrival) < filling / 4;
    const hasty = isSoon ? lastBatch.hasty + 1 : 0;
    this.lastBatch = { arrival, crc, hasty };
    return isSoon && (crc !== lastBatch.crc || hasty > 3);
  }
}
