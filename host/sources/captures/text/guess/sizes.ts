import { plural } from "../../../../base/errors.ts";
import { toHex } from "../../../../base/hex.ts";
import { allMessages } from "../../../../schema/layout.ts";
import { recordSizes } from "../../back-to-back.ts";
import { isCut } from "../../cutting.ts";
import { fitFor } from "../../fit.ts";
import { fits, type Capture } from "../../kind.ts";
import type { Find } from "../finds.ts";
import type { Found } from "../found.ts";
import type { Speller } from "../spelling.ts";

// A guessed line may have a header before its payload. Read from its first byte, it would give wrong numbers.

const USUAL_PADDED_SIZES = [16, 32, 64];
const LONGEST_HEADER = 64;
const MOST_TRIED = 100;

/** True for a node's id or a counter, and false for the low byte of a reading. */
function isSteady(bytes: readonly number[]): boolean {
  const countsUp = bytes.every((byte, i) => !i || ((byte - bytes[i - 1]!) & 255) <= 2);
  return countsUp || new Set(bytes).size <= Math.ceil(bytes.length / 2);
}

/** The fewest bytes to drop from the packets' starts for all to fit. */
function headerOf(capture: Capture, packets: readonly Uint8Array[]): number | undefined {
  const tried = packets.slice(0, MOST_TRIED);
  const most = Math.min(LONGEST_HEADER, tried[0]!.length - 1);
  for (let skip = 1; skip <= most; skip++)
    if (tried.every((bytes) => fits(capture, bytes.subarray(skip)))) return skip;
  return undefined;
}

/** True if packets of one size are more than a message, even those that happen to end in zeros. */
function areOverlong(capture: Capture, packets: readonly Uint8Array[]): boolean {
  const found = packets.map((bytes) => capture.fit(bytes));
  if (found.includes("exact")) return false;
  if (5 * found.filter((fit) => fit === "extra").length >= found.length) return true;
  const header = headerOf(capture, packets);
  if (header === undefined || !isSteady(packets.map((bytes) => bytes[0]!))) return false;
  if (found.some((fit) => fit !== "padded")) return true;
  const size = packets[0]!.length;
  const radios = allMessages(capture.layout).flatMap((message) => message.radio?.bytes ?? []);
  const isPaddedSize = [...USUAL_PADDED_SIZES, ...radios].includes(size);
  const sizeBehind = (skip: number): boolean => capture.fit(packets[0]!.subarray(skip)) === "exact";
  return !isPaddedSize && Array.from({ length: Math.min(size, 9) }, (_, skip) => skip).some(sizeBehind);
}

/** What to say of packets that are more than a message. A flag is named only if it reads all of them. */
export function adviceOnSize(capture: Capture, packets: readonly Uint8Array[], flag = ""): string {
  const digits = packets.map((bytes) => toHex(bytes));
  if (digits.some((text) => /ffffff[89a-f].*ffffff[89a-f]|^ffffff[89a-f].[^f]/.test(text)))
    return "A char prints as FFFFFF and its byte. Print each byte as a uint8_t, with a space after it.";
  if (digits.every((text) => /^[01]+$/.test(text))) return "These look like bits. Print the bytes in hex.";
  const size = streamSize(capture, packets);
  if (size) return `If they are packets with nothing between them, add --input hex --size ${size}.`;
  const { least } = recordSizes(capture);
  const isOneSize =
    10 * packets.filter(({ length }) => length === packets[0]!.length).length >= 9 * packets.length;
  const header = packets[0]!.length % least ? headerOf(capture, packets) : undefined;
  const options = { ...capture.options, skip: (header ?? 0) + (capture.options.skip ?? 0) };
  const skipping = { ...capture, options, fit: fitFor(capture.layout, options) };
  const isHeader =
    header &&
    [...Array(header).keys()].every((i) => isSteady(packets.map((bytes) => bytes[i]!))) &&
    !!capture.tryAsLog(skipping)?.length;
  const bytes = header === 1 ? "byte is" : `${header} bytes are`;
  const hints = [
    isHeader && `If the first ${bytes} a header, add --skip ${options.skip}.`,
    "If the first byte names the sender, put {device} before the payload in --line.",
    !isHeader && isOneSize && flag && `If other bytes follow the message, ${flag} keeps them as extra.`,
    "First check that the sender has no newer schema, and that a struct was imported for the board that sends it.",
  ];
  return hints.filter(Boolean).join("\n  ");
}

/** The size of a message, if the rows are whole messages with nothing between them, or such a run that was folded. */
export function streamSize(capture: Capture, rows: readonly Uint8Array[]): number | undefined {
  const { least: size, most } = recordSizes(capture);
  const [all, width] = [Buffer.concat(rows), rows[0]?.length ?? 0];
  if (
    size !== most ||
    all.length % size ||
    !rows.some((row) => row.length >= 2 * size && capture.fit(row) === "extra")
  )
    return undefined;
  // Rows of one length are packets with a header or a tail.
  const isFolded =
    rows.length > 2 &&
    rows.slice(0, -1).every(({ length }) => length === width) &&
    rows.at(-1)!.length < width;
  const areRuns =
    rows.every(({ length }) => length % size === 0) &&
    (rows.length === 1 || rows.some(({ length }) => length !== width));
  const records = Array.from({ length: all.length / size }, (_, i) => all.subarray(i * size, (i + 1) * size));
  const isPadded = records.some((record) => size > 2 && record.every((byte) => !byte));
  return (isFolded || areRuns) && !isPadded && records.every((record) => fits(capture, record))
    ? size
    : undefined;
}

/** Refuses a guessed group's packets where they hold more than a message. */
export class SizeGuard {
  private readonly packets: Uint8Array[];
  private readonly overlong = new Set<number>();
  /** No packet of up to so many bytes has more than a message. */
  private readonly least: number;
  private advice: string | undefined;

  constructor(
    private readonly capture: Capture,
    sample: readonly Found[],
    private readonly flag: () => string,
  ) {
    this.packets = sample.flatMap(({ bytes }) => (typeof bytes === "string" ? [] : [bytes]));
    this.least = isCut(capture.options) ? Infinity : recordSizes(capture).least;
    for (const size of new Set(this.packets.map(({ length }) => length))) {
      const alike = this.packets.filter(({ length }) => length === size);
      if (size > this.least && areOverlong(capture, alike)) this.overlong.add(size);
    }
  }

  checked<Item extends Found>(found: Item): Item {
    const { bytes } = found;
    if (typeof bytes === "string" || bytes.length <= this.least) return found;
    if (!this.overlong.has(bytes.length) && this.capture.fit(bytes) !== "extra") return found;
    const packets = this.packets.length ? this.packets : [bytes];
    return {
      ...found,
      refused: bytes,
      bytes: `${plural(bytes.length, "byte")} are more than a message, and it is not known which of them are the payload`,
      advice: () => (this.advice ??= adviceOnSize(this.capture, packets, this.flag())),
    };
  }
}

export function withoutFirstWord(find: Find): Find {
  const [first = "", ...words] = find.words;
  return words.length ? { ...find, words, before: find.before + first + find.separator } : find;
}

/** What to tell the user, if the first word of each find is no byte: the packets are whole only without it, and it looks the part. */
export function leadingColumn(
  finds: readonly Find[],
  speller: Speller,
  capture: Capture,
): string | undefined {
  if (finds.some((find) => find.words.length < 2)) return undefined;
  const isWhole = (find: Find): boolean => {
    const bytes = speller.read(find);
    return typeof bytes !== "string" && capture.fit(bytes) === "exact";
  };
  const isDeviceId = ({ words, separator }: Find): boolean =>
    words.length === 2 && words[0]!.length === 16 && (separator !== " " || words[1]!.length !== 16);
  const firsts = finds.map((find) => find.words[0]!);
  const countsUp = firsts.every(
    (word, i) => /^(0|[1-9]\d*)$/.test(word) && Number(word) === Number(firsts[0]) + i,
  );
  const isSetApart = ({ words, before }: Find): boolean =>
    /\b(packet|pkt|msg) $/i.test(before) ||
    (words[0]!.length === 1 && words.some((word) => /^0.$/.test(word)));
  const isNumber = countsUp && (finds.length > 2 || finds.every(isSetApart));
  if (!isNumber && !finds.every(isDeviceId)) return undefined;
  if (finds.every(isWhole) || !finds.every((find) => isWhole(withoutFirstWord(find)))) return undefined;
  return `the first number of each line is taken for ${isNumber ? "the packet's number" : "a device's id"}, not for bytes`;
}
