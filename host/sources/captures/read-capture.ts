import { failedError, show, suggest, usageError } from "../../base/errors.ts";
import { decodeText } from "../../base/text-encoding.ts";
import { hintOnParity } from "../parity-hint.ts";
import { pump, type Head, type Input, type Pace, type Reader } from "../../io/input.ts";
import { codePageOf, decoding } from "../../io/text-input.ts";
import type { OpenSession, SourceEvents } from "../../pipeline/events.ts";
import { isDelimited, isSealed, NO_MESSAGES, type Layout } from "../../schema/layout.ts";
import { isRecording, Replay } from "../recording/replay.ts";
import { holdsValues, openValues, wantsValues } from "../values/reader.ts";
import { backToBack } from "./back-to-back.ts";
import { bleAdvertising } from "./ble/ble.ts";
import { csvCapture } from "./csv.ts";
import { fitFor } from "./fit.ts";
import { jsonCapture } from "./json.ts";
import { SILENCE, type Capture, type CaptureKind, type CaptureOptions } from "./kind.ts";
import { openRawBytes, rawFrames, rawHexRows, refuseOtherFramings } from "./raw-line.ts";
import { cobsFrames, textFrames } from "./serial.ts";
import { sevenBitHead, sevenBitReader } from "./seven-bits.ts";
import { dumpKind } from "./text/dump.ts";
import { bitLines, hasLog, LOGS, trialOf } from "./text/log.ts";
import { xbeeFrames } from "./xbee.ts";

// In each list, the first kind that recognises a capture reads it.
const MARKED_KINDS = [bleAdvertising, textFrames, cobsFrames, xbeeFrames];
const DUMP = dumpKind(openDumped);
const TEXT_KINDS = [jsonCapture, DUMP, csvCapture, ...LOGS, bitLines];
const KINDS: readonly CaptureKind[] = [...MARKED_KINDS, ...TEXT_KINDS, rawFrames, backToBack];

// eslint-disable-next-line no-control-regex -- text has none of these
const CONTROLS = /[\0-\x08\x0b\x0e-\x10\x12\x14-\x19\x1c-\x1f]/g;
const SAMPLE_CHARACTERS = 4096;

function openDumped(outer: Capture, bytes: Uint8Array, isWhole: boolean): Reader<Uint8Array> | undefined {
  const capture = { ...outer, head: { bytes, isWhole }, text: decodeText(bytes) };
  if (!isSealed(capture.layout.serial) && !bleAdvertising.recognises(capture)) return openRawBytes(capture);
  const kind = MARKED_KINDS.find((candidate) => candidate.recognises(capture));
  if (kind) return kind.open(capture);
  // One packet with extra bytes, or a bad one, is no run of records.
  let isRecords = !isWhole;
  if (isWhole && backToBack.recognises(capture)) {
    isRecords = true;
    const trial = backToBack.open({ ...capture, events: { ...SILENCE, damaged: () => (isRecords = false) } });
    trial.push(bytes);
    trial.end();
  }
  return isRecords ? backToBack.open(capture) : undefined;
}

function isBinary(capture: Capture): boolean {
  const sample = capture.text.slice(0, SAMPLE_CHARACTERS);
  const share = (pattern: RegExp): number => (sample.match(pattern)?.length ?? 0) / sample.length;
  const isUtf8 = !Buffer.from(capture.head.bytes.subarray(0, SAMPLE_CHARACTERS))
    .toString()
    .slice(0, -1)
    .includes("\uFFFD");
  return (share(CONTROLS) > 0.03 || (!isUtf8 && share(/[^\0-~]/g) > 0.2)) && !hasLog(capture);
}

/** A raw line may be mostly other devices' text. But a log's letters can pass for a frame too. */
function isRawLine(capture: Capture): boolean {
  if (isSealed(capture.layout.serial) || bleAdvertising.recognises(capture)) return false;
  if (isBinary(capture)) return true;
  const isReadable = [jsonCapture, DUMP].some((kind) => kind.recognises(capture)) || hasLog(capture);
  return !isReadable && rawFrames.recognises(capture);
}

function kindOf(capture: Capture): Pick<CaptureKind, "open"> {
  const { file, options } = capture;
  const { serial } = capture.layout;
  if (isDelimited(serial) && (options.size || options.input === backToBack.name))
    throw usageError(
      `a schema with serial: ${serial} is not read as bare records`,
      `Leave out --size and --input. If ${file} has no frames, use a copy of the schema without serial.`,
    );
  if (options.line) return LOGS[0]!;
  if (options.input === "hex" && rawHexRows.recognises(capture)) return rawHexRows;
  if (options.input !== undefined) {
    const names = KINDS.map((kind) => kind.name);
    const named = KINDS[names.indexOf(options.input)];
    if (named) return named;
    throw usageError(`unknown input kind ${show(options.input)}`, suggest(options.input, names));
  }
  if (options.size) return backToBack;
  const recognises = (kind: CaptureKind): boolean => kind.recognises(capture);
  if (rawHexRows.recognises(capture) && !DUMP.recognises(capture)) return rawHexRows;
  if (isRawLine(capture)) return rawFrames;
  const marked = MARKED_KINDS.find(recognises);
  if (!marked && isBinary(capture)) refuseOtherFramings(capture);
  const kind = marked ?? (isBinary(capture) ? [backToBack] : TEXT_KINDS).find(recognises);
  if (kind) return kind;
  throw failedError(
    `found no packets in ${file}: it is binary, and neither a known capture nor payloads of this schema`,
    "If it is payloads back to back, --input records shows what is wrong with them.",
  );
}

/** Picks the reader for a capture that starts with `head`. */
export function openCapture(
  file: string,
  head: Head,
  layout: Layout,
  options: CaptureOptions,
  events: SourceEvents,
): Reader<Uint8Array> {
  const codePage = codePageOf(file, options.encoding, (text) => events.note(text));
  const capture: Capture = {
    file,
    head,
    text: decodeText(head.bytes, options.encoding),
    layout,
    options,
    events,
    fit: fitFor(layout, options),
    tryAsLog: trialOf,
    decoding: (reader) => decoding(head.bytes, reader, codePage),
  };
  return wantsValues(options) ? openValues(capture) : kindOf(capture).open(capture);
}

/** A recording is read with the `named` schema or its own; any other capture with the named or the `usual` one. */
export function readCapture(
  input: Input,
  schemas: { named?: Layout; usual(): Layout; hasUsual?: boolean },
  options: CaptureOptions,
  receiver: Pace & { open: OpenSession },
  recordings = new Replay(receiver.open, schemas.named, options),
  isLast = true,
): Promise<void> {
  const choose = (head: Head): Reader<Uint8Array> => {
    if (isRecording(head)) {
      if (!options.input) return recordings.read(input.name, head, isLast);
      if (options.input === backToBack.name)
        throw usageError(
          `${input.name} is a recording, which is text and holds no binary records`,
          "Leave --input out.",
        );
    }
    recordings.end();
    recordings.isPiece = false;
    const start = sevenBitHead(head, options.mode);
    const hint = hintOnParity(new Set(start.bytes));
    if (hint) receiver.open({ layout: NO_MESSAGES }).note(`${input.name}: ${hint}`);
    const isUnnamed = !schemas.named && schemas.hasUsual === false;
    const values =
      options.values ?? (isUnnamed && holdsValues(input.name, start, options) ? "named" : undefined);
    const layout =
      isUnnamed && wantsValues({ ...options, values }) ? NO_MESSAGES : (schemas.named ?? schemas.usual());
    const events = receiver.open({ layout });
    const reader = openCapture(
      input.name,
      start,
      layout,
      { ...options, values, spelling: input.spelling },
      events,
    );
    return sevenBitReader(reader, options.mode, input.name, events);
  };
  return pump(input, choose, receiver);
}
