import { failedError, usageError } from "../../base/errors.ts";
import { fromHex } from "../../base/hex.ts";
import { DELIMITED } from "../../framing/delimited.ts";
import type { FrameEvents } from "../../framing/frame-reader.ts";
import { bareReader, type BareReader } from "../../framing/readers.ts";
import type { Reader } from "../../io/input.ts";
import { decoding, LINE_END, lines } from "../../io/text-input.ts";
import { lineSettings } from "../../pipeline/line-reader.ts";
import { bytesFor, DELIMITED_FRAMINGS, isSealed } from "../../schema/layout.ts";
import { placeInBinary, reportLongLine, SILENCE, type Capture, type CaptureKind } from "./kind.ts";
import { cleanLine } from "./text/line.ts";
import { takeTimestamp } from "./timestamps.ts";

const SEPARATORS = /(?:0x|\\x|[\s,;:[\]{}-])+/i;

/** Where some bytes of the line stand in the capture. */
type Locate = (position: number) => { place: string; time?: string };

function rawReader({ file, layout, events, options }: Capture, locate?: Locate): BareReader {
  const at: Locate = locate ?? ((position) => ({ place: placeInBinary(file, position) }));
  const found: FrameEvents = {
    payload(bytes, fingerprint, _, meta, port) {
      const { position } = reader;
      events.packet({
        bytes,
        fingerprint,
        meta,
        port,
        time: locate?.(position).time,
        where: () => at(position).place,
      });
    },
    text: (line) => events.text(line),
    damaged: (problem, position) => events.damaged(`${at(position).place} ${problem}`),
    foreign: () => undefined,
  };
  const reader = bareReader(layout, found, lineSettings(options));
  return reader;
}

function framesInHead(capture: Capture, open: CaptureKind["open"]): number {
  let frames = 0;
  const reader = open({
    ...capture,
    events: { ...SILENCE, packet: () => frames++ },
    // A trial must not tell of a code page, since the capture may be no text.
    decoding: (text) => decoding(capture.head.bytes, text, { named: capture.options.encoding }),
  });
  reader.push(capture.head.bytes);
  reader.end();
  return frames;
}

export function openRawBytes(capture: Capture): Reader<Uint8Array> {
  return rawReader(capture);
}

/** The bytes of a line with `serial: raw` or another library's framing, as they came. */
export const rawFrames: CaptureKind = {
  name: "raw",
  recognises: (capture) => !isSealed(capture.layout.serial) && framesInHead(capture, openRawBytes) > 0,
  open(capture) {
    const { serial } = capture.layout;
    if (isSealed(serial))
      throw usageError(
        "--input raw needs a schema with serial: raw",
        "Add the line serial: raw at the top level of the schema.",
      );
    const reader = rawReader(capture);
    return {
      push: (chunk) => reader.push(chunk),
      idle: () => reader.idle(),
      end() {
        reader.end();
        if (reader.hasFrames) return;
        const lack =
          serial === "raw"
            ? "has this schema's constants and check"
            : `is ${serial} and holds a message of this schema`;
        capture.events.note(
          `${capture.file}: no frame in its ${reader.position} bytes ${lack}\n  Check the baud rate that it was captured at, and that the schema is this device's.`,
        );
      },
    };
  },
};

/** A row's hex digits, or undefined if it holds anything else. Between separators, a byte may lack its leading zero. */
function digitsOf(row: string): string | undefined {
  const words = row.split(SEPARATORS).filter(Boolean);
  const digits = words.map((word) => (words.length > 1 ? word.padStart(2, "0") : word));
  const areWhole = words.length === 1 || digits.every((word) => word.length % 2 === 0);
  return areWhole && /^[\da-f]*$/i.test(digits.join("")) ? digits.join("") : undefined;
}

/** Frames can be as long as records of their message. Refuses them where the schema lacks only their framing. */
export function refuseOtherFramings(capture: Capture): void {
  if (!capture.layout.messages.length) return;
  for (const serial of DELIMITED_FRAMINGS) {
    const seen = { frames: 0, damaged: 0 };
    const events = { ...SILENCE, damaged: () => seen.damaged++, packet: () => seen.frames++ };
    openRawBytes({ ...capture, layout: { ...capture.layout, serial }, events }).push(capture.head.bytes);
    const leastBytes = Math.min(...capture.layout.messages.map(({ minBits }) => bytesFor(minBits)));
    const fillsHead = 2 * seen.frames * DELIMITED[serial].size(leastBytes) > capture.head.bytes.length;
    if (seen.frames > 1 && fillsHead && !seen.damaged)
      throw failedError(
        `${capture.file} holds ${serial} frames, and the schema has serial: ${capture.layout.serial}`,
        `Set serial: ${serial} in the schema. If it holds payloads back to back, give --input records.`,
      );
  }
}

function openHexRows(capture: Capture): Reader<Uint8Array> {
  const { file, events } = capture;
  /** The rows that the reader may yet name, each with the offset of its end. */
  const rows: { end: number; place: string; time?: string }[] = [];
  const reader = rawReader(capture, (position) => rows.find(({ end }) => end > position)!);
  let received = 0;
  // A run of digits that was folded can break in the middle of a byte.
  let half = "";
  const line = (printed: string, number: number): void => {
    const text = cleanLine(printed);
    const place = `${file}:${number}`;
    if (text.trim() === "*")
      return events.damaged(`${place} the dump leaves out rows that repeat`, "Dump it again, with -v.");
    const { time, rest } = takeTimestamp(text);
    const isStamped = digitsOf(text) === undefined || /^\W*[\d-]*[ T]?\d\d:\d\d:\d\d[.\s\]]/.test(text);
    const digits = digitsOf(isStamped ? rest : text);
    if (digits === undefined) return events.text(text);
    const all = digits.length === 1 && !half ? `0${digits}` : half + digits;
    half = all.length % 2 ? all.slice(-1) : "";
    const bytes = fromHex(all.slice(0, all.length - half.length));
    if (!bytes?.length) return;
    received += bytes.length;
    rows.push({ end: received, place, time: isStamped ? time : undefined });
    reader.push(bytes);
    while (rows[0] && rows[0].end <= reader.firstUnsettled) rows.shift();
  };
  const text = capture.decoding(lines({ line, tooLong: reportLongLine(capture), end: () => reader.end() }));
  return { push: (chunk) => text.push(chunk), idle: () => reader.idle(), end: () => text.end() };
}

/** The same in rows of hex that break anywhere. Where each row is one packet, it is a log, whose errors say more. */
export const rawHexRows: Omit<CaptureKind, "name"> = {
  recognises(capture) {
    const { serial } = capture.layout;
    if (isSealed(serial)) return false;
    const isPacket = (row: string): boolean =>
      [row, takeTimestamp(row).rest].some((text) => {
        const bytes = fromHex(digitsOf(text) ?? "");
        return !!bytes?.length && capture.fit(bytes) === "exact";
      });
    const frames = framesInHead(capture, openHexRows);
    const rows = capture.text.split(LINE_END).filter((row) => row.trim());
    const packets = rows.filter(isPacket).length;
    if (serial === "raw") return frames > packets;
    // A frame that gives no reading must not pass for a payload with bytes to spare.
    const isFrame = (row: string): boolean => fromHex(digitsOf(row) ?? "")?.at(-1) === DELIMITED[serial].end;
    return frames ? frames >= packets : !packets && rows.length > 0 && rows.every(isFrame);
  },
  open: openHexRows,
};
