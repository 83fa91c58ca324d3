import { isDelimited, isSealed, type Layout } from "../schema/layout.ts";
import { DelimitedReader, type LineSettings } from "./delimited-reader.ts";
import { FrameReader, type FrameEvents, type LineFrames } from "./frame-reader.ts";
import { RawReader } from "./raw-reader.ts";

/** With no schema to name the framing, both are tried until one has a whole frame. Text goes by the last that had any. */
function readerOfEitherFraming(layout: Layout, events: FrameEvents): LineFrames {
  let likeliest: FrameReader;
  let readers = (["cobs", "text"] as const).map((framing) => {
    const reader: FrameReader = new FrameReader(
      layout,
      {
        ...events,
        payload(...frame) {
          likeliest = reader;
          events.payload(...frame);
        },
        unknown:
          events.unknown &&
          ((...frame) => {
            likeliest = reader;
            events.unknown!(...frame);
          }),
        text: (line) => likeliest === reader && events.text(line),
        damaged: (...fault) => likeliest === reader && events.damaged(...fault),
      },
      framing,
    );
    return reader;
  });
  likeliest = readers[1]!;
  return {
    get hasFrames() {
      return likeliest.hasFrames;
    },
    get position() {
      return likeliest.position;
    },
    push(chunk) {
      for (const reader of readers) if (!likeliest.hasFrames || reader === likeliest) reader.push(chunk);
      if (likeliest.hasFrames) readers = [likeliest];
    },
    idle: () => readers.forEach((reader) => reader.idle()),
    end: () => readers.forEach((reader) => reader.end()),
    abandon: () => readers.forEach((reader) => reader.abandon()),
  };
}

export type BareReader = RawReader | DelimitedReader;

/** For a line whose payloads carry no check of ours. */
export function bareReader(layout: Layout, events: FrameEvents, settings?: LineSettings): BareReader {
  return isDelimited(layout.serial)
    ? new DelimitedReader(layout, events, layout.serial, settings)
    : new RawReader(layout, events);
}

export function readerFor(layout: Layout, events: FrameEvents, settings?: LineSettings): LineFrames {
  if (!layout.messages.length) return readerOfEitherFraming(layout, events);
  return isSealed(layout.serial)
    ? new FrameReader(layout, events, layout.serial)
    : bareReader(layout, events, settings);
}
