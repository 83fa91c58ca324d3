import { plural } from "../base/errors.ts";
import type { Packet } from "../codec/reading.ts";
import type { SourceEvents } from "../pipeline/events.ts";
import { lineReader } from "../pipeline/line-reader.ts";
import type { Layout } from "../schema/layout.ts";
import { fitFor, layoutToTry } from "./captures/fit.ts";
import type { CaptureOptions } from "./captures/kind.ts";

/** A datagram holds frames, or else one payload. Gives a function that takes one, live or recorded. */
export function datagramReader(
  layout: Layout,
  options: CaptureOptions,
  events: SourceEvents,
): (bytes: Uint8Array, device: string, facts: Omit<Packet, "bytes">) => void {
  const known = layoutToTry(layout, events);
  const fit = known.messages.length ? fitFor(known, options) : undefined;
  let from = { device: "", facts: {} };
  let hasFrames = false;
  /** A payload is noise to a reader of frames, so its words wait until it is known to be no payload. */
  let remarks: (() => void)[] = [];
  const pass = (packet: Packet): void =>
    events.packet({
      where: () => `${from.device}:`,
      ...packet,
      meta: { device: from.device, ...packet.meta },
    });
  const framed: SourceEvents = {
    ...events,
    packet(packet) {
      hasFrames = true;
      pass(packet);
    },
    foreign(fingerprint, frames) {
      hasFrames = true;
      events.foreign(fingerprint, frames, from.device);
    },
    text: (line) => remarks.push(() => events.text(line, from.device)),
    damaged: (problem) => remarks.push(() => events.damaged(`${from.device}: ${problem}`)),
  };
  const frames = lineReader(layout, framed, () => from.facts);
  return (bytes, device, facts) => {
    [from, hasFrames, remarks] = [{ device, facts }, false, []];
    frames.push(bytes);
    frames.end();
    if (hasFrames) return remarks.forEach((remark) => remark());
    const isFrame = bytes[0] === 0x7e && bytes.at(-1) === 0x0a;
    const found = fit?.(bytes);
    if (isFrame && found !== "exact" && remarks.length) return remarks.forEach((remark) => remark());
    // The decoder says what is wrong with one that it refuses.
    if (found !== "extra") return pass({ ...facts, bytes });
    events.damaged(
      `${device}: a datagram of ${plural(bytes.length, "byte")} has no whole frame, and is too long for a payload`,
      "If a header comes first, --skip N drops it. Other programs may send to this port too.",
    );
  };
}
