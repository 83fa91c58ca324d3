import { MotepackError, plural, usageError } from "../../base/errors.ts";
import { toHex } from "../../base/hex.ts";
import { LIMITS } from "../../base/limits.ts";
import { unpaddedLength } from "../../codec/bits.ts";
import { Decoder } from "../../codec/decode.ts";
import { couldBe, matchMessage } from "../../codec/match.ts";
import { olderMatch } from "../../codec/older-layouts.ts";
import { headerBytes, payloadFinder } from "../../pipeline/unwrap/steps.ts";
import type { Reader } from "../../io/input.ts";
import { units } from "../../io/units.ts";
import { formulasOf, usesRest } from "../../schema/formula/formula.ts";
import {
  allFields,
  allMessages,
  bytesFor,
  hasItems,
  largestPacket,
  type Layout,
  type Message,
} from "../../schema/layout.ts";
import { fits, placeInBinary, SILENCE, type Capture, type CaptureKind } from "./kind.ts";

/** gzip, zip, PNG, JPEG, PDF, ELF, old Office files and SQLite. Any bytes can pass for numbers. */
const OTHER_FILES = /^(1f8b08|504b0304|89504e47|ffd8ffe|25504446|7f454c46|d0cf11e0|53514c69)/;
const USUAL_PADDED_SIZES = [16, 32, 64];
/** LoRa's largest. A longer file of items is hardly one packet. */
const LONGEST_ITEMS = 255;

/** True if it is the packet's end that says what the message holds, so that it would read on into the next. */
function needsItsEnd(message: Message): boolean {
  return (
    !!message.isToldBySize ||
    hasItems(message) ||
    allFields(message.fields).flatMap(formulasOf).some(usesRest)
  );
}

function longest(message: Message): number {
  return hasItems(message) ? (message.radio?.bytes ?? LONGEST_ITEMS) : largestPacket(message);
}

/** Nothing shows a record's size here, so an older layout is known only by its id or port. */
function cuttable(layout: Layout): Layout {
  return { ...layout, older: layout.older.filter(({ isMarked }) => isMarked) };
}

export function recordSizes({ layout, options }: Capture): { least: number; most: number; header: number } {
  const header = headerBytes(options);
  const messages = allMessages(cuttable(layout));
  const least = Math.min(...messages.map((message) => bytesFor(message.minBits)));
  const most = Math.min(LIMITS.payloadBytes, Math.max(...messages.map(longest)));
  return { least: least + header, most: most + header, header };
}

/** Read as messages, a radio's zero padding would give readings that nobody sent. */
function paddedSize(capture: Capture): number | undefined {
  const { bytes, isWhole } = capture.head;
  const { options } = capture;
  const { most, header } = recordSizes(capture);
  const payloadIn = payloadFinder(options);
  const messages = allMessages(cuttable(capture.layout));
  const padding = messages.find((message) => hasItems(message) && message.radio?.pads)?.radio;
  if (padding && !(isWhole && bytes.length % padding.bytes)) return padding.bytes;
  const radios = messages.flatMap((message) => message.radio?.bytes ?? []);
  // A key may cover the padding too.
  const isZeroFrom = (start: number, record: Uint8Array): boolean =>
    !unpaddedLength(record.subarray(start)) ||
    (!!options.xor && !unpaddedLength(payloadIn(record).subarray(Math.max(0, start - header))));
  const recordsOf = (size: number): Uint8Array[] =>
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
      bytes.subarray(i * size, (i + 1) * size),
    );
  const isPadded = (size: number): boolean =>
    size > most &&
    size <= bytes.length &&
    !(isWhole && bytes.length % size) &&
    recordsOf(size).every((record) => isZeroFrom(most, record));
  const emptyRecords = (size: number): number =>
    recordsOf(size).filter((record) => isZeroFrom(0, record)).length;
  const sizes = [...radios, ...USUAL_PADDED_SIZES, ...(isWhole ? [bytes.length] : [])].filter(isPadded);
  return sizes.sort((a, b) => emptyRecords(a) - emptyRecords(b) || a - b)[0];
}

function read(capture: Capture, size: number | undefined): Reader<Uint8Array> {
  const { file, options, events } = capture;
  const layout = cuttable(capture.layout);
  const { least, most, header } = recordSizes(capture);
  const payloadIn = payloadFinder(options);
  const decoder = new Decoder(layout);
  const fixed = size ?? (least === most ? most : undefined);
  const measure = (record: Uint8Array): number | undefined => {
    const bytes = payloadIn(record.subarray(0, most));
    try {
      decoder.consumed = header;
      decoder.next(
        olderMatch(layout, bytes, options.fport) ?? matchMessage(layout, bytes, options.fport),
        bytes,
      );
      return decoder.consumed || undefined;
    } catch (error) {
      if (error instanceof MotepackError) return undefined;
      throw error;
    }
  };
  const endless = allMessages(layout).filter(needsItsEnd);
  const endlessAt = (record: Uint8Array): Message | undefined =>
    endless.find((message) =>
      couldBe({ ...message, isToldBySize: false }, payloadIn(record.subarray(0, most)), options.fport),
    );
  const take = (bytes: Buffer, position: number, isLast: boolean): number => {
    if (bytes.length < (fixed ?? most) && (fixed || !isLast)) return 0;
    if (isLast && !fixed && position && !unpaddedLength(bytes) && !measure(bytes)) return Infinity;
    const where = (): string => placeInBinary(file, position);
    const uncut = fixed || !endless.length ? undefined : endlessAt(bytes);
    if (uncut && !isLast && bytes.length === most) return 0;
    if (uncut && (position || bytes.length > most)) {
      const advice =
        "If the records are of one size, give it with --size. Or save each packet as a line of hex.";
      events.damaged(`${where()} nothing shows where a packet of ${uncut.name} ends`, advice);
      return Infinity;
    }
    const length = uncut ? bytes.length : (fixed ?? measure(bytes));
    events.packet({ bytes: bytes.subarray(0, length ?? most), where });
    if (!length)
      events.note(
        `${where()} the rest cannot be cut into records. If they are of one size, give it with --size.`,
      );
    return length ?? Infinity;
  };
  return units(take, (leftOver, position) => {
    if (!leftOver) return;
    const problem = `${placeInBinary(file, position)} the last record has ${plural(leftOver, "byte")} of ${fixed}`;
    events.damaged(
      problem,
      "The capture was cut at its start or its end, or the records have another --size. If it starts inside a record, every reading from it is wrong.",
    );
  });
}

export const backToBack: CaptureKind = {
  name: "records",
  recognises(capture) {
    const { head, options } = capture;
    if (OTHER_FILES.test(toHex(head.bytes.subarray(0, 4)))) return false;
    if (options.sync || options.manchester) return true;
    const tally = { fitting: 0, others: 0 };
    const packet = ({ bytes }: { bytes: Uint8Array }): void => {
      if (fits(capture, bytes)) tally.fitting++;
      else tally.others++;
    };
    const reader = read({ ...capture, events: { ...SILENCE, packet } }, options.size ?? paddedSize(capture));
    reader.push(head.bytes);
    if (head.isWhole) reader.end();
    return tally.fitting > 0 && tally.others <= Math.max(1, tally.fitting / 20);
  },
  open(capture) {
    const { file, options, events } = capture;
    if ((options.sync || options.manchester) && !options.size)
      throw usageError(
        `${file} is binary, and with --sync or --manchester nothing shows where its packets end`,
        "Give their size with --size, or save each packet as a line of hex or of bits.",
      );
    const padded = options.size ? undefined : paddedSize(capture);
    if (padded)
      events.note(
        `${file}: read as records of ${padded} bytes, padded with zeros. If that is wrong, give the size with --size.`,
      );
    else if (!options.input && !options.size)
      events.note(
        `${file}: read as payloads back to back, which is right only if its first byte starts one. For another kind of file, give --input, or the size of a record with --size.`,
      );
    return read(capture, options.size ?? padded);
  },
};
