import type { Layout } from "../schema/layout.ts";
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

export function readerFor(layout: Layout, events: FrameEvents): LineFrames {
  if (!layout.messages.length) return readerOfEitherFraming(layout, events);
  return layout.serial === "raw"
    ? new RawReader(layout, events)
    : new FrameReader(layout, events, layout.serial);
}
