import { usageError } from "../../base/errors.ts";
import { decodeText } from "../../base/text-encoding.ts";
import type { Packet } from "../../codec/reading.ts";
import { isTextFraming } from "../../framing/frame.ts";
import { CHUNK_BYTES, type Head, type Reader } from "../../io/input.ts";
import { lines } from "../../io/text-input.ts";
import type { PrintedValue, SourceEvents } from "../../pipeline/events.ts";
import { lineReader, type StreamReader } from "../../pipeline/line-reader.ts";
import type { Layout } from "../../schema/layout.ts";
import { reportLongLine, SILENCE, type Capture, type CaptureOptions } from "../captures/kind.ts";
import { valuePatterns } from "../captures/text/pattern.ts";
import { takeTimestamp } from "../captures/timestamps.ts";
import { ValueLines } from "./forms.ts";

type Facts = Omit<Packet, "bytes">;

const NEWLINE = 0x0a;

export function wantsValues({ values, line }: CaptureOptions): boolean {
  return line ? !!valuePatterns(line) : !!values;
}

/** Frames are read as ever, and the text between them goes to `take`. */
function framesAndText(
  layout: Layout,
  events: SourceEvents,
  facts: () => Facts,
  take: (line: string) => void,
  name?: string,
): StreamReader {
  if (layout.messages.length) return lineReader(layout, { ...events, text: take }, facts, name);
  let frames = 0;
  const ask = (): void => {
    if (!frames++)
      events.damaged("the board sends frames, which need their schema", "Name it with --schema FILE.");
  };
  // With no schema, each frame is of an unknown layout. One that is lone may be a word after a tilde.
  const packet = ({ isLone }: Packet): void => (isLone ? undefined : ask());
  return lineReader(layout, { ...SILENCE, takesAnyLayout: true, packet, text: take }, facts, name);
}

/** Reads the values that a board prints on a line, live or recorded. The other arguments are those of `lineReader`. */
export function printedValues(
  layout: Layout,
  options: CaptureOptions,
  events: SourceEvents,
  facts: () => Facts,
  name?: string,
): StreamReader {
  const values = new ValueLines(options, events, name);
  const meta = name === undefined ? undefined : { device: name };
  /** A port is opened and closed in the middle of a line. */
  let mayBeCut = true;
  const reader = framesAndText(
    layout,
    events,
    facts,
    (line) => values.line(line, { meta, ...facts() }, mayBeCut),
    name,
  );
  const stop = (finish: () => void) => (): void => {
    mayBeCut = true;
    finish();
    values.show();
  };
  return {
    get hasFrames() {
      return (reader.hasFrames && layout.messages.length > 0) || values.counts.values > 0;
    },
    push(chunk) {
      const end = mayBeCut ? chunk.indexOf(NEWLINE) + 1 : 0;
      if (end) reader.push(chunk.subarray(0, end));
      if (end) mayBeCut = false;
      reader.push(chunk.subarray(end));
    },
    // The frame reader is not told, since it would let go of a line whose last digits have yet to come.
    idle: () => values.show(),
    end: stop(() => reader.end()),
    abandon: stop(() => reader.abandon()),
  };
}

/** What a capture's first lines hold. */
function surveyValues({
  text,
  head,
  options,
}: Pick<Capture, "text" | "head" | "options">): ValueLines["counts"] & { names: PrintedValue[] } {
  const names: PrintedValue[] = [];
  const values = new ValueLines(options, { ...SILENCE, values: (found) => void names.push(...found) });
  const rows = lines({ line: (line) => line && values.line(line, {}), tooLong: () => undefined });
  rows.push(text);
  if (head.isWhole) rows.end();
  return { ...values.counts, names };
}

/** With no schema: true if a capture is a log of values that have names, and not of packets. */
export function holdsValues(file: string, head: Head, options: CaptureOptions): boolean {
  const text = decodeText(head.bytes, options.encoding);
  if (options.line || options.input || options.size) return false;
  const { values, packets, nameless } = surveyValues({ text, head, options });
  if (packets > 1 && packets > values / 10) return false;
  if (!values && nameless > 1)
    throw usageError(
      `${file} has numbers with no names, and there is no schema`,
      "To take the numbers as readings, add --values. If they are packets, name their schema with --schema FILE.",
    );
  // A pipe may not have got past a board's greeting yet.
  return values > 0 || (!head.isWhole && head.bytes.length < CHUNK_BYTES && !packets && !/[\0~{]/.test(text));
}

/** Reads a saved log of values, with any frames among them. */
export function openValues(capture: Capture): Reader<Uint8Array> {
  const { file, layout, events } = capture;
  const { names } = surveyValues(capture);
  events.expectValues?.(names);
  const values = new ValueLines({ ...capture.options, knowsAllNames: capture.head.isWhole }, events);
  let facts: Facts = {};
  const take = (line: string): void => {
    // What stands before a frame is its timestamp.
    const { time, rest } = takeTimestamp(line);
    if (time && !rest) facts = { ...facts, time };
    else values.line(line, facts);
  };
  const reader = framesAndText(layout, events, () => facts, take);
  const end = (): void => {
    reader.end();
    values.show();
  };
  if (!isTextFraming(layout.serial)) return { push: (chunk) => reader.push(chunk), end };
  const line = (text: string, number: number): void => {
    facts = { where: () => `${file}:${number}` };
    reader.push(Buffer.from(`${text}\n`));
  };
  return capture.decoding(lines({ line, tooLong: reportLongLine(capture), end }));
}
