import type { Packet } from "../codec/reading.ts";
import type { LineSettings } from "../framing/delimited-reader.ts";
import type { FrameEvents, LineFrames } from "../framing/frame-reader.ts";
import { withFacts } from "../framing/gateway.ts";
import { RAW_PATIENCE_MS, RawReader } from "../framing/raw-reader.ts";
import { readerFor } from "../framing/readers.ts";
import type { Layout } from "../schema/layout.ts";
import type { SourceEvents } from "./events.ts";
import { payloadFinder, wrappingIn, type Wrapping } from "./unwrap/steps.ts";

/** Takes the bytes of a line as they come. */
export type StreamReader = Omit<LineFrames, "position">;

type Facts = Omit<Packet, "bytes">;

type LineOptions = Wrapping & { fport?: number };

export function lineSettings(options: LineOptions): LineSettings {
  const isWrapped = Object.values(wrappingIn(options)).some(Boolean);
  return { fport: options.fport, payloadIn: isWrapped ? payloadFinder(options) : undefined };
}

/** A raw frame can be held back behind a false start. It keeps the time of its arrival, and is not held for long. */
function timedRawReader(
  layout: Layout,
  facts: () => Facts,
  eventsWith: (facts: (length: number) => Facts) => FrameEvents,
): StreamReader {
  /** The chunks that have bytes held, each with the offset of its end. */
  let arrivals: { end: number; facts: Facts }[] = [];
  let received = 0;
  const reader: RawReader = new RawReader(
    layout,
    eventsWith((length) => arrivals.find(({ end }) => end >= reader.position + length)!.facts),
  );
  const msOf = ({ time }: Facts): number => Date.parse(time ?? "");
  return {
    get hasFrames() {
      return reader.hasFrames;
    },
    push(chunk) {
      if (!chunk.length) return;
      received += chunk.length;
      arrivals.push({ end: received, facts: { ...facts() } });
      reader.push(chunk);
      arrivals = arrivals.filter(({ end }) => end > reader.position);
      if (arrivals[0] && msOf(facts()) - msOf(arrivals[0].facts) > RAW_PATIENCE_MS) reader.idle();
    },
    idle: () => reader.idle(),
    end: () => reader.end(),
    abandon: () => reader.abandon(),
  };
}

/**
 * Reads a line that is live or recorded. `facts` gives what is known of the bytes being pushed, and
 * `name` tells the line from others, where there are others.
 */
export function lineReader(
  layout: Layout,
  events: SourceEvents,
  facts: () => Facts,
  name?: string,
  options: LineOptions = {},
): StreamReader {
  const meta = name === undefined ? undefined : { device: name };
  const eventsWith = (factsOf: (length: number) => Facts): FrameEvents => ({
    payload(bytes, fingerprint, before, relayed, port) {
      if (before) events.text(before, name);
      const packet = { bytes, fingerprint, meta, ...factsOf(bytes.length) };
      events.packet(withFacts(port === undefined ? packet : { ...packet, port }, relayed));
    },
    unknown: events.takesAnyLayout
      ? (bytes, fingerprint, isLone) =>
          events.packet({ bytes, fingerprint, isLone, meta, ...factsOf(bytes.length) })
      : undefined,
    text: (line) => events.text(line, name),
    damaged: (problem) => events.damaged(name ? `${name}: ${problem}` : problem),
    foreign: (fingerprint, frames) => events.foreign(fingerprint, frames, name),
  });
  return layout.serial === "raw"
    ? timedRawReader(layout, facts, eventsWith)
    : readerFor(layout, eventsWith(facts), { ...lineSettings(options), isLive: true });
}
