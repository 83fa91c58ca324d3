import { failedError } from "../../../base/errors.ts";
import { fromHex } from "../../../base/hex.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Reader } from "../../../io/input.ts";
import { LINE_END, lines } from "../../../io/text-input.ts";
import { fits, reportLongLine, type Capture, type CaptureKind } from "../kind.ts";

// The dumps of xxd, hexdump, od, Wireshark and Format-Hex. Each that starts again at offset 0 is a new one.

const ROW =
  /^\s*(?:0x)?([\da-f]{4,16})(: +| +|$)((?:[\da-f]{2}){1,4}(?: (?:[\da-f]{2}){1,4}(?![^ ]))*(?![^ ]))?(.*)/i;
const SECOND_HALF = /^ {2}([\da-f]{2}(?: [\da-f]{2}(?![^ ])){0,7})(?![^ ])/i;
const MOST_REPEATED_BYTES = 1 << 20;

interface Row {
  offset: string;
  bytes: Uint8Array;
}

function parseRow(text: string): Row | undefined {
  const [, offset, gap = "", first = "", rest = ""] = ROW.exec(text.trimEnd()) ?? [];
  if (!offset || (!first && rest)) return undefined;
  const more = first.length === 23 ? (SECOND_HALF.exec(rest)?.[1] ?? "") : "";
  const groups = `${first} ${more}`.trim().split(" ");
  // With no option, hexdump and od print 16-bit words, high byte first.
  const isSwapped = offset.length === 7 && gap === " " && groups[0]!.length === 4;
  const bytes = fromHex(
    (isSwapped ? groups.map((group) => group.slice(2) + group.slice(0, 2)) : groups).join(""),
  );
  return bytes && { offset, bytes: offset.length === 16 ? bytes.subarray(0, 16) : bytes };
}

/** Dumps in bits, octal, decimal or swapped words look like hex, and would give other bytes. */
function isOtherRadix(whole: string): boolean {
  const text = whole.split(LINE_END, 1)[0]!.slice(0, 200);
  if (/^0{7}(?: [ \d-]{2}\d){2,16} *$/.test(text)) return true;
  const [, groups = "", gutter = ""] =
    /^0{7,8}: ((?:[\da-f]{8} )+)(?: +[\da-f]{2,6} )? +(\S.*)$/.exec(text) ?? [];
  const words = groups.trim().split(" ");
  const shown = (bytes: Uint8Array): string =>
    Buffer.from(bytes)
      .toString("latin1")
      .replace(/[^ -~]/g, ".")
      .trim();
  if (!groups) return false;
  if (/^[01 ]+$/.test(groups) && gutter.trim().length <= words.length) return true;
  return (
    !gutter.startsWith(shown(fromHex(words[0]!)!)) && gutter.startsWith(shown(fromHex(words[0]!)!.reverse()))
  );
}

function isDump({ text }: Capture): boolean {
  if (isOtherRadix(text)) return true;
  // Wireshark's text has the time and the sender above each dump, so it is a log.
  if (/^Frame \d+: .* on wire/m.test(text) && /^Data \(\d+ bytes\)/m.test(text)) return false;
  const texts = text.split(LINE_END, 60);
  const rows = texts.map(parseRow);
  const start = rows.findIndex((row) => row?.bytes.length);
  if (start < 0 || Number(rows[start]!.offset) !== 0) return false;
  const { offset, bytes } = rows[start]!;
  const next = rows[start + 1]?.offset;
  const goesOn =
    next?.length === offset.length &&
    [16, 8].some((radix) => [0, 1].includes(bytes.length - parseInt(next, radix)));
  const hasGutter =
    /^\s*\w+(: | {2})/.test(texts[start]!) && (offset.length > 6 || /\S {2,}\S+$/.test(texts[start]!.trim()));
  return goesOn || texts[start + 1] === "*" || hasGutter;
}

/** `readBinary` takes a dump that is more than one packet: of a serial capture, say. */
export function dumpKind(
  readBinary: (capture: Capture, bytes: Uint8Array, isWhole: boolean) => Reader<Uint8Array> | undefined,
): CaptureKind {
  const open: CaptureKind["open"] = (capture) => {
    const { file, events } = capture;
    if (isOtherRadix(capture.text)) {
      throw failedError(
        `${file} is a dump, but not of hex bytes in their order`,
        "Dump it with plain xxd, or decode the file itself.",
      );
    }
    let held: Uint8Array[] = [];
    let inner: Reader<Uint8Array> | undefined;
    let state = { line: 0, length: 0, heldBytes: 0, repeats: false, isBroken: false };

    const release = (isWhole: boolean, spare = 0): void => {
      const bytes = Buffer.concat(held).subarray(0, state.heldBytes - spare);
      const where = `${file}:${state.line}`;
      [held, state.heldBytes] = [[], 0];
      if (!inner && !bytes.length) return;
      if (!inner && !(isWhole && fits(capture, bytes)))
        inner = readBinary({ ...capture, file: where }, bytes, isWhole);
      if (inner) inner.push(bytes);
      else events.packet({ bytes, where: () => where });
      if (isWhole) inner?.end();
    };
    const finish = (spare = 0): void => {
      release(true, spare);
      inner = undefined;
      state = { line: 0, length: 0, heldBytes: 0, repeats: false, isBroken: false };
    };
    const add = (bytes: Uint8Array): void => {
      if (state.heldBytes > LIMITS.payloadBytes) release(false);
      held.push(bytes);
      state.length += bytes.length;
      state.heldBytes += bytes.length;
    };
    const line = (text: string, number: number): void => {
      if (text.trim() === "*") {
        state.repeats = true;
        return;
      }
      const row = parseRow(text);
      if (!row) return;
      if (parseInt(row.offset, 16) === 0) finish();
      if (state.isBroken) return;
      state.line ||= number;
      const [hex, octal] = [parseInt(row.offset, 16), parseInt(row.offset, 8)];
      const last = held.at(-1);
      if (state.repeats && last?.length && hex - state.length <= MOST_REPEATED_BYTES) {
        while (state.length + last.length <= hex) add(last);
      }
      state.repeats = false;
      const spare = [hex, octal]
        .map((offset) => state.length - offset)
        .find((gap) => gap === 0 || (gap === 1 && !row.bytes.length));
      if (spare !== undefined) return row.bytes.length ? add(row.bytes) : finish(spare);
      events.damaged(
        `${file}:${number} the dump is at byte ${hex} after ${state.length} bytes`,
        "A line is missing or damaged. Dump it again, with -v.",
      );
      [held, state.heldBytes, state.isBroken] = [[], 0, true];
    };
    return capture.decoding(lines({ line, tooLong: reportLongLine(capture), end: finish }));
  };
  return { name: "dump", recognises: isDump, open };
}
