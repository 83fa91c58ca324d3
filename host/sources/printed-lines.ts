import type { Packet } from "../codec/reading.ts";
import { lines, TOO_LONG } from "../io/text-input.ts";
import type { SourceEvents } from "../pipeline/events.ts";
import type { StreamReader } from "../pipeline/line-reader.ts";
import type { Layout } from "../schema/layout.ts";
import { missingBitsOf } from "./captures/bit-rows.ts";
import { fitFor, layoutToTry } from "./captures/fit.ts";
import type { CaptureOptions } from "./captures/kind.ts";
import { packetOf } from "./captures/text/found.ts";
import { lineMaker, type Line } from "./captures/text/line.ts";
import { givenVerdict } from "./captures/text/verdict.ts";

/** A gateway that prints its packets as text, as `--line` describes them. */
export type Printing = CaptureOptions & { line: string[] };

/** ACK and NAK, with which Espruino answers a command, would spoil the line that follows them. */
const ANSWERS = /[\x06\x15]/g; // eslint-disable-line no-control-regex

/** Reads a gateway's lines as they come. The other arguments are those of `lineReader`. */
export function printedLines(
  layout: Layout,
  options: Printing,
  events: SourceEvents,
  facts: () => Omit<Packet, "bytes">,
  name?: string,
): StreamReader {
  const damaged = (problem: string): void => events.damaged(name ? `${name}: ${problem}` : problem);
  const source = { file: name ?? "the line", options, fit: fitFor(layoutToTry(layout, events), options) };
  // A packet waits for the lines behind it, and keeps the time of its own.
  const arrivals = new WeakMap<Line, Omit<Packet, "bytes">>();
  const matcher = givenVerdict(options.line, source).open({
    passed({ text }, kind) {
      if (kind !== "starts" && kind !== "facts") events.text(text, name);
    },
    found({ line, bytes, facts: given }) {
      reader.hasFrames = true;
      if (typeof bytes === "string") return damaged(bytes);
      const known = arrivals.get(line) ?? facts();
      const { time, meta, port } = packetOf(bytes, name ? { device: name, ...given } : given);
      // A gateway's clock that has no date says less than ours.
      events.packet({
        ...known,
        bytes,
        missingBits: missingBitsOf(bytes),
        meta,
        port: port ?? known.port,
        time: time?.includes("T") ? time : known.time,
      });
    },
  });
  const take = (line: Line): void => {
    arrivals.set(line, { ...facts() });
    matcher.line(line);
  };
  const start = (): ReturnType<typeof lines> =>
    lines({ line: lineMaker(take), tooLong: () => damaged(`a line ${TOO_LONG}`) });
  const decoder = new TextDecoder();
  let rows = start();
  // A line that has no end may have lost its last bytes, so it is dropped.
  const stop = (): void => {
    matcher.flush();
    rows = start();
  };
  const reader: StreamReader = {
    hasFrames: false,
    push: (chunk) => rows.push(decoder.decode(chunk, { stream: true }).replace(ANSWERS, "")),
    idle: () => matcher.flush(),
    end: stop,
    abandon: stop,
  };
  return reader;
}
