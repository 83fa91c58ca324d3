import type { Packet } from "../codec/reading.ts";
import type { SourceEvents } from "../pipeline/events.ts";
import { lineReader, type StreamReader } from "../pipeline/line-reader.ts";
import type { Layout } from "../schema/layout.ts";
import type { CaptureOptions } from "./captures/kind.ts";
import { printedLines } from "./printed-lines.ts";
import { printedValues, wantsValues } from "./values/reader.ts";

/** Reads a line that is live or recorded: its frames, or what the options say that it prints. */
export function streamReader(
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
    : lineReader(layout, events, facts, name);
}
