import type { Packet } from "../codec/reading.ts";
import { hasSevenBits, ParityStripper } from "../framing/parity.ts";
import type { SourceEvents } from "../pipeline/events.ts";
import { lineReader, type StreamReader } from "../pipeline/line-reader.ts";
import type { Layout } from "../schema/layout.ts";
import type { CaptureOptions } from "./captures/kind.ts";
import { printedLines } from "./printed-lines.ts";
import { printedValues, wantsValues } from "./values/reader.ts";

function contentReader(
  layout: Layout,
  options: CaptureOptions,
  events: SourceEvents,
  facts: () => Omit<Packet, "bytes">,
  name?: string,
): StreamReader {
  const { line } = options;
  if (wantsValues(options)) return printedValues(layout, options, events, facts, name);
  return line
    ? printedLines(layout, { ...options, line }, events, facts, name)
    : lineReader(layout, events, facts, name, options);
}

/** Reads a line that is live or recorded: its frames, or what the options say that it prints. */
export const streamReader: typeof contentReader = (layout, options, events, facts, name) => {
  const reader = contentReader(layout, options, events, facts, name);
  if (!hasSevenBits(options.mode)) return reader;
  const stripper = new ParityStripper(
    options.mode,
    (line) => reader.push(line),
    (problem) => events.damaged(name ? `${name}: ${problem}` : problem),
  );
  const after = (first: "flush" | "end", then: "idle" | "end" | "abandon") => (): void => {
    stripper[first]();
    reader[then]();
  };
  return {
    get hasFrames() {
      return reader.hasFrames;
    },
    push: (chunk) => stripper.push(chunk),
    idle: after("flush", "idle"),
    end: after("end", "end"),
    abandon: after("flush", "abandon"),
  };
};
