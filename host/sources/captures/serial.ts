import { detectUtf16 } from "../../base/text-encoding.ts";
import { FRAMINGS } from "../../framing/frame.ts";
import { FrameReader } from "../../framing/frame-reader.ts";
import { withFacts } from "../../framing/gateway.ts";
import type { Reader } from "../../io/input.ts";
import { lines } from "../../io/text-input.ts";
import type { SealedFraming } from "../../schema/layout.ts";
import { placeInBinary, reportLongLine, SILENCE, type Capture, type CaptureKind } from "./kind.ts";
import { takeTimestamp } from "./timestamps.ts";

const SAMPLE_BYTES = 8192;

/** A copy from a serial monitor may have been saved as UTF-16, in a code page, or with CR alone between its lines. */
function asOnTheLine(
  capture: Capture,
  framing: SealedFraming,
  reader: Reader<Uint8Array>,
): Reader<Uint8Array> {
  const { head } = capture;
  const isResaved =
    capture.options.encoding ||
    detectUtf16(head.bytes) ||
    (head.bytes.includes(0x0d) && !head.bytes.includes(0x0a));
  if (!FRAMINGS[framing].isText || !isResaved) return reader;
  const text = lines({
    line: (line) => reader.push(Buffer.from(`${line}\n`)),
    tooLong: reportLongLine(capture),
    end: () => reader.end(),
  });
  return capture.decoding(text);
}

function open(capture: Capture, framing: SealedFraming): Reader<Uint8Array> {
  const { file, layout, events } = capture;
  const placeOf = (position: number): string =>
    FRAMINGS[framing].isText ? `${file}:${position}` : placeInBinary(file, position);
  const where = (): string => placeOf(reader.position);
  const reader = new FrameReader(
    layout,
    {
      payload(bytes, fingerprint, before, facts) {
        const stamped = before ? takeTimestamp(before) : undefined;
        if (stamped?.rest) events.text(stamped.rest);
        events.packet(withFacts({ bytes, fingerprint, time: stamped?.time, where }, facts));
      },
      text: (line) => events.text(line),
      damaged: (problem, position) => events.damaged(`${placeOf(position)} ${problem}`),
      foreign: (fingerprint, frames) => events.foreign(fingerprint, frames),
    },
    framing,
  );
  return asOnTheLine(capture, framing, reader);
}

/** How many frames of the head pass their check, with this layout or another. */
function wholeFrames(capture: Capture, framing: SealedFraming): number {
  let frames = 0;
  const count = (): void => {
    frames++;
  };
  const reader = open({ ...capture, events: { ...SILENCE, packet: count, foreign: count } }, framing);
  const { bytes } = capture.head;
  for (let start = 0; start < bytes.length && !frames; start += SAMPLE_BYTES) {
    reader.push(bytes.subarray(start, start + SAMPLE_BYTES));
  }
  reader.end();
  return frames;
}

export const textFrames: CaptureKind = {
  name: "frames",
  recognises: (capture) =>
    capture.text.includes("~") &&
    (/^>?~[A-Za-z\d+/]{6,}={0,2}\r?$/m.test(capture.text) || wholeFrames(capture, "text") > 0),
  open: (capture) => open(capture, "text"),
};

export const cobsFrames: CaptureKind = {
  name: "cobs",
  recognises: (capture) => capture.head.bytes.includes(0) && wholeFrames(capture, "cobs") > 0,
  open: (capture) => open(capture, "cobs"),
};
