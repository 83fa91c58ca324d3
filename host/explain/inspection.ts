import { plural } from "../base/errors.ts";
import { jsonText } from "../base/escape.ts";
import { floatOfCode } from "../base/floats.ts";
import { toHex } from "../base/hex.ts";
import { formatInteger, type NumberStyle } from "../base/numbers.ts";
import { BitReader } from "../codec/bits.ts";
import { alignColumns } from "../readings/value-text.ts";
import { wordOf, type ByteOrder } from "../schema/words.ts";

const MOST_OFFSETS = 256;
const SHORTEST_STRING = 3;

function ordersOf(size: number): (ByteOrder | undefined)[] {
  if (size === 1) return [undefined];
  return size === 4 ? ["little", "big", "cdab", "badc"] : ["little", "big"];
}

function integerOf(bytes: Uint8Array): bigint {
  return BigInt(`0x0${toHex(bytes)}`);
}

interface Interpretation {
  title: string;
  size: number;
  read(bytes: Uint8Array): string;
}

function interpretations(letter: "u" | "i" | "f", size: number, style: NumberStyle): Interpretation[] {
  return ordersOf(size).map((order) => ({
    title: `${letter}${8 * size} ${order ?? ""}`.trim(),
    size,
    read(bytes) {
      const code = new BitReader(bytes, false).takeWord(wordOf(8 * size, false, order));
      if (letter === "f")
        return String(Number(floatOfCode(code, 8 * size).toPrecision(9))).replace(
          /^(-?\d)(\d{11,})$/,
          (digits) => Number(digits).toExponential(),
        );
      return formatInteger(letter === "i" ? BigInt.asIntN(8 * size, code) : code, style);
    },
  }));
}

function table(bytes: Uint8Array, columns: Interpretation[]): string[] {
  const offsets = Math.min(
    MOST_OFFSETS,
    bytes.length + 1 - Math.min(...columns.map((column) => column.size)),
  );
  if (offsets < 1) return [];
  const rows = Array.from({ length: offsets }, (_, at) => [
    String(at),
    ...columns.map((column) =>
      at + column.size <= bytes.length ? column.read(bytes.subarray(at, at + column.size)) : "",
    ),
  ]);
  const header = ["at", ...columns.map((column) => column.title)];
  return [...alignColumns([header, ...rows], [...header.keys()]), ""];
}

function stringsIn(bytes: Uint8Array): string[][] {
  const found: string[][] = [];
  const scan = (encoding: "utf8" | "utf16le", source: Buffer, start: number, name?: string): void => {
    // Most pairs of bytes are some Han character, so in UTF-16 only alphabets count as text.
    const letters = encoding === "utf8" ? /[^\p{C}\uFFFD]/u : /[ -~\xa0-\u052f]/;
    const run = new RegExp(`${letters.source}{${SHORTEST_STRING},}`, "gu");
    let from = 0;
    for (const [text] of source.toString(encoding).matchAll(run)) {
      const at = source.indexOf(text, from, encoding);
      from = at + Buffer.byteLength(text, encoding);
      found.push([String(start + at), name ?? (/^[ -~]+$/.test(text) ? "ASCII" : "UTF-8"), jsonText(text)]);
    }
  };
  scan("utf8", Buffer.from(bytes), 0);
  for (const start of [0, 1]) {
    const even = Buffer.from(bytes.subarray(start, bytes.length - ((bytes.length - start) % 2)));
    scan("utf16le", even, start, "UTF-16LE");
    scan("utf16le", even.swap16(), start, "UTF-16BE");
  }
  return found;
}

/** A packet read every way. */
export function inspectPacket(bytes: Uint8Array, style: NumberStyle): string[] {
  const byte = (title: string, text: (value: number) => string): Interpretation => ({
    title,
    size: 1,
    read: ([value]) => text(value!),
  });
  const integers = (size: number): Interpretation[] => [
    ...interpretations("u", size, style),
    ...interpretations("i", size, style),
  ];
  const bcd = (size: number): Interpretation => ({
    title: `bcd${2 * size}`,
    size,
    read: (part) => toHex(part).replace(/.*[a-f].*/, ""),
  });
  const dump = [
    byte("hex", (value) => value.toString(16).padStart(2, "0")),
    byte("binary", (value) => value.toString(2).padStart(8, "0")),
    byte("text", (value) => (value >= 32 && value < 127 ? String.fromCharCode(value) : ".")),
  ];
  const strings = stringsIn(bytes);
  return [
    ...table(bytes, [...dump, ...integers(1), bcd(1), bcd(2), bcd(4)]),
    ...(bytes.length > MOST_OFFSETS ? [`and ${plural(bytes.length - MOST_OFFSETS, "more byte")}`, ""] : []),
    ...table(bytes, [...integers(2), ...integers(3)]),
    ...table(bytes, integers(4)),
    ...table(bytes, [...interpretations("f", 4, style), ...interpretations("f", 8, style)]),
    ...table(bytes, integers(8)),
    `as one integer, little-endian: ${formatInteger(integerOf(bytes.toReversed()), style)}`,
    `as one integer, big-endian:    ${formatInteger(integerOf(bytes), style)}`,
    "",
    ...(strings.length
      ? alignColumns([["at", "encoding", "string"], ...strings], [0])
      : ["no printable strings"]),
  ];
}
