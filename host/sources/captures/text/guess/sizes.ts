import { plural } from "../../../../base/errors.ts";
import { allMessages } from "../../../../schema/layout.ts";
import { fits, type Capture } from "../../kind.ts";
import type { Find } from "../finds.ts";
import type { Found } from "../found.ts";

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

/** Refuses a guessed group's packets where they hold more than a message. */
export class SizeGuard {
  /** By size, the header that would make them fit. */
  private readonly overlong = new Map<number, number | undefined>();

  constructor(
    private readonly capture: Capture,
    sample: readonly Found[],
    private readonly flag: () => string,
  ) {
    const bySize = new Map<number, Uint8Array[]>();
    for (const { bytes } of sample) {
      if (typeof bytes === "string") continue;
      if (!bySize.has(bytes.length)) bySize.set(bytes.length, []);
      bySize.get(bytes.length)!.push(bytes);
    }
    for (const [size, packets] of bySize)
      if (areOverlong(capture, packets)) this.overlong.set(size, headerOf(capture, packets));
  }

  checked<Item extends Found>(found: Item): Item {
    const { bytes } = found;
    const { capture, overlong } = this;
    if (typeof bytes === "string") return found;
    if (!overlong.has(bytes.length) && capture.fit(bytes) !== "extra") return found;
    const header = overlong.has(bytes.length) ? overlong.get(bytes.length) : headerOf(capture, [bytes]);
    const skip =
      header &&
      `If the first ${header === 1 ? "byte is" : `${header} bytes are`} a header, add --skip ${header + (capture.options.skip ?? 0)}. `;
    return {
      ...found,
      refused: bytes,
      bytes: `${plural(bytes.length, "byte")} are more than a message, and it is not known which of them are the payload`,
      advice: [
        `${skip ?? ""}If the first byte names the sender, put {device} before the payload in --line.`,
        `If other bytes follow the message, ${this.flag()} keeps them as extra.`,
        "First check that the sender has no newer schema, and that a struct was imported for the board that sends it.",
      ].join("\n  "),
    };
  }
}

export function withoutFirstWord(find: Find): Find {
  const [first = "", ...words] = find.words;
  return words.length ? { ...find, words, before: find.before + first + find.separator } : find;
}

/** What to tell the user, if the first word of each find is no byte: the packets are whole only without it, and it looks the part. */
export function leadingColumn(finds: readonly Find[], isWhole: (find: Find) => boolean): string | undefined {
  if (finds.some((find) => find.words.length < 2)) return undefined;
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
