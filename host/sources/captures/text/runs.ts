import { show } from "../../../base/errors.ts";
import { fromHex } from "../../../base/hex.ts";
import type { Spelled } from "./literals.ts";

export type Radix = "hex" | "decimal";

/** Numbers in a row, with the same separator between each two. */
export interface Run {
  words: string[];
  separator: string;
  /** Where it lies in its line. */
  start: number;
  end: number;
}

const WORD =
  /(?<![\w.])-?\d+\.\d+(?:e[+-]?\d+)?(?![\w.])|(?<![\w-])-\d\w*|(?:\\x|&h|[$%])?[\w\p{L}\p{M}]+/giu;
const MARKED_HEX = /^(?:0x|\\x|&h|[$%])([\da-f]+)u?$|^([\da-f]{2,3})h$/i;
const NUMBER = /^(?:-\d+|[\da-f]+|0b[01]{1,8}|0x[\da-f]+u?|(?:\\x|&h|[$%])[\da-f]+|[\da-f]{2,3}h)$/i;
/** Something short with bytes on both sides of it has taken the place of a byte, unless it parts two columns. */
const JUNK_BEFORE = /(?:^|[ ,])(?:0x)?[\da-f]{1,3},? ([^\s,]{1,3}),? $/i;
const JUNK_AFTER = /^,? ([^\s,]{1,3})(?:,? (?:0x)?[\da-f]{1,3}\b){2}/i;
const SHORT_WORDS_BEFORE = /(?<=^|[ ,])(?:(?:0x)?[\da-f]{1,3},? )+[^\s,]{1,3},? $/i;
const SHORT_WORDS_AFTER = /^,? [^\s,]{1,3}(?:,? (?:0x)?[\da-f]{1,3}\b)*/i;
const PARTING = /^(?:[rt]x|got|hex|raw|msg|pkt|ok|[-<>|;]+|.*[:=]|\|.*)$/i;
const SHORT_LABEL = /^(id|rf|rd|rc|ch|at)$/i;

/** A word that is most likely a byte with a wrong character in it. Taking it for a label would shift the rest. */
function isGarbled(word: string): boolean {
  if (/^0x/i.test(word)) return true;
  const digits = word.replace(/[^\da-f]/gi, "").length;
  if (word.length === 2) return digits === 1 && !SHORT_LABEL.test(word);
  return (
    word.length > 2 &&
    word.length - digits <= (word.length > 7 ? 2 : 1) &&
    /\d/.test(word) &&
    !word.includes(".")
  );
}

/** A column of uptimes before the bytes, or of signal strengths after them. */
function isColumn(word: string, others: string[], isFirst: boolean): boolean {
  if (others.length < 2) return false;
  const hasLetters = others.some((other) => /[a-f]/i.test(other));
  if (word.startsWith("-")) return hasLetters || others.some((other) => Number(other) > 127);
  const widest = hasLetters ? 2 : 3;
  const isNarrow = (other: string): boolean => other.replace(/^(-|0x)/i, "").length <= widest;
  return isFirst && /^\d+$/.test(word) && word.length > widest && others.every(isNarrow);
}

function weight(words: string[]): number {
  return words.reduce((sum, word) => sum + Math.max(2, word.length), 0);
}

/** The longest run of a line. */
export function longestRun(text: string): Run | undefined {
  const found = [...text.matchAll(WORD)];
  const words = found.map(([word]) => word);
  const endOf = (i: number): number => found[i]!.index + words[i]!.length;
  const gapAfter = (i: number): string => text.slice(endOf(i), found[i + 1]!.index).trim() || " ";
  const joins = words.map((word) => NUMBER.test(word) || isGarbled(word));
  let best: { first: number; last: number; weight: number } | undefined;
  for (let first = 0; first < words.length;) {
    let last = first;
    while (joins[last] && joins[last + 1] && gapAfter(last) === gapAfter(first) && gapAfter(last).length < 4)
      last++;
    // In `10200: BB FE 58`, the first byte goes with the others, not with the count.
    const isLead =
      last === first + 1 && joins[last + 1] && words[first]!.length > 2 && words[last]!.length <= 2;
    if (isLead) last = first;
    const size = joins[first] ? weight(words.slice(first, last + 1)) : 0;
    if (size && size >= (best?.weight ?? 0)) best = { first, last, weight: size };
    first = Math.max(last, first + 1);
  }
  if (!best) return undefined;
  let { first, last } = best;
  // The end of 03/10 or of P0-6 is no byte of the spaced run after it.
  const lead = text.slice(Math.max(0, found[first]!.index - 2), found[first]!.index);
  if (first < last && gapAfter(first) === " " && /\d[-/]/.test(lead) && words[first - 1]!.length > 1) first++;
  const long = words.slice(first, last + 1).flatMap((word, i) => (word.length >= 8 ? [first + i] : []));
  // One long word among short ones is a payload among other columns.
  const isAmongColumns =
    long.length === 1 &&
    !words.slice(first, last + 1).every((word) => /^[01]{1,8}$/.test(word)) &&
    first < last &&
    (gapAfter(first) !== " " || long[0]! > first || words[last]!.startsWith("-"));
  if (
    isAmongColumns &&
    !/^F{6}..$/.test(words[long[0]!]!) &&
    (/[a-f]/i.test(words[long[0]!]!) || last - first < 3)
  )
    first = last = long[0]!;
  if (isColumn(words[first]!, words.slice(first + 1, last + 1), true)) first++;
  if (isColumn(words[last]!, words.slice(first, last), false)) last--;
  const [start, end] = [found[first]!.index, endOf(last)];
  const separator = first < last ? gapAfter(first) : "";
  const run = { words: words.slice(first, last + 1), separator, start, end };
  return last - first > 1 ? withJunk(run, text) : run;
}

/** Takes in the bytes on the far side of something that has garbled the run, so that they are not read alone. */
function withJunk(run: Run, text: string): Run {
  const ahead = JUNK_BEFORE.exec(text.slice(Math.max(0, run.start - 16), run.start))?.[1];
  const junk = ahead ?? JUNK_AFTER.exec(text.slice(run.end))?.[1];
  if (!junk || PARTING.test(junk)) return run;
  const reach = text.slice(Math.max(0, run.start - 400), run.start);
  const start = run.start - (ahead ? (SHORT_WORDS_BEFORE.exec(reach)?.[0].length ?? 0) : 0);
  const end = run.end + (ahead ? 0 : SHORT_WORDS_AFTER.exec(text.slice(run.end))![0].length);
  return { ...run, words: [junk, ...run.words], start, end };
}

function wordBytes(
  word: string,
  radix: Radix,
  isAlone: boolean,
  isBinary: boolean,
): ArrayLike<number> | undefined {
  if (isBinary) return [parseInt(word.replace(/^0b/i, ""), 2)];
  const marked = MARKED_HEX.exec(word);
  if (marked || radix === "hex") {
    // Arduino prints a negative char with its sign spread over 32 bits.
    const digits = (marked?.[1] ?? marked?.[2]?.replace(/^0(?=..)/, "") ?? word).replace(
      isAlone ? /^$/ : /^F{6}(?=[89A-F].$)/,
      "",
    );
    return fromHex(digits.length === 1 ? `0${digits}` : digits);
  }
  const value = /^-?\d{1,3}$/.test(word) ? Number(word) : NaN;
  return value >= -128 && value <= 255 ? [value & 255] : undefined;
}

export function runBytes(words: readonly string[], radix: Radix): Spelled {
  const isBits = (word: string): boolean => /^(0b)?[01]{1,8}$/i.test(word);
  const showsBits = (word: string): boolean =>
    /^0b..|^.{5}$|^.{7}$/i.test(word) || (word.length === 8 && /1.*1.*1/.test(word));
  const isBinary = words.length > 1 && words.every(isBits) && words.some(showsBits);
  // Among single bytes, a longer word is two that have run together, and their padding is unknown.
  const isUnpadded = words.slice(0, -1).some((word) => word.length === 1);
  const hasWords = words.filter((word) => word.length === 8).length === words.length;
  const bytes: number[] = [];
  for (const word of words) {
    const part = wordBytes(word, radix, words.length === 1 || hasWords, isBinary);
    if (part && !(isUnpadded && part.length > 1)) {
      for (let i = 0; i < part.length; i++) bytes.push(part[i]!);
    } else if (radix === "hex" && words.length === 1 && /^(0x)?[\da-f]+$/i.test(word)) {
      return `${show(word)} has an odd number of hex digits: print each byte with two, or with a space after it`;
    } else {
      return `${show(word)} is not a byte in ${radix}`;
    }
  }
  return Uint8Array.from(bytes);
}

const DIGITS = Int8Array.from({ length: 128 }, (_, code) =>
  "0123456789abcdef".indexOf(String.fromCharCode(code).toLowerCase()),
);
const parsed: number[] = [];

/** Bytes that are known to be in hex, with any marks between them. */
export function hexBytes(text: string): Spelled {
  if (!/^[\da-f]{1,2}(?:[ :,-][\da-f]{1,2})+$/i.test(text)) {
    const words = text.split(/\(\w{3,}\)|[\s,:;|._/"'#[\]<>()-]|(?<=.)(?=0x|\\x|[%$])/i);
    return runBytes(words.filter(Boolean), "hex");
  }
  // Most logs are in this form, so it is read with no strings made.
  let count = 0;
  for (let i = 0, byte = 0; i <= text.length; i++) {
    const digit = i < text.length ? DIGITS[text.charCodeAt(i)]! : -1;
    if (digit < 0) parsed[count++] = byte;
    byte = digit < 0 ? 0 : 16 * byte + digit;
  }
  const bytes = new Uint8Array(count);
  while (count--) bytes[count] = parsed[count]!;
  return bytes;
}

/** How many words show that a run is in hex, and how many that it is in decimal. */
export function evidence(words: readonly string[]): Record<Radix, number> {
  // One 0x at the start marks the whole run. Among several, a bare word is decimal, as in C.
  const bare = words.filter((word) => !MARKED_HEX.test(word));
  if (bare.length < words.length) {
    const marksAll = bare.length === words.length - 1 && !bare.includes(words[0]!);
    return !bare.length || marksAll ? { hex: Infinity, decimal: 0 } : { hex: 0, decimal: Infinity };
  }
  const count = (pattern: RegExp): number => words.filter((word) => pattern.test(word)).length;
  return { hex: count(/[a-f]|^0\d$|^\d{4}/i), decimal: count(/^-|^\d{3}$/) };
}
