import { WORDLIKE, type Find } from "../finds.ts";
import type { Spelling } from "../spelling.ts";
import type { Role } from "./roles.ts";

// A small schema fits almost anything, so a fit is no evidence that a line holds a packet. These are.

/** The weight at which a group is believed to hold packets. */
export const ENOUGH = 2;

const FOR_ROLE: Record<Role, number> = {
  received: 2,
  bare: 1,
  sent: 1,
  plain: 0,
  command: -Infinity,
  other: -Infinity,
  encrypted: -Infinity,
  bad: -Infinity,
};
/** So many digits of hex all but never lack a letter. */
const TELLING_DIGITS = 16;
const HEX_WORDS =
  /^(?:add|bad|bed|fed|dead|deaf|face|fade|feed|added|faded|accede|beaded|decade|deface|efface|facade)$/;
/** As hex, these would be bytes of 0x00, 0x01, 0x10 and 0x11 alone. */
const BINARY_NUMBER = /^(?=.*111)[01]{24,}$/;

export interface Lookalikes {
  finds: readonly Find[];
  role: Role;
  spelling: Spelling;
  /** How much of the file's lines they are. Undefined while too little of it has been seen. */
  share: number | undefined;
}

function textOf({ words, literal }: Find): string {
  return literal instanceof Uint8Array ? Buffer.from(literal).toString("latin1") : words.join(" ");
}

/** True for a word of the language, or a line of text in quotes. */
export function isProse(find: Find, spelling: Spelling): boolean {
  const text = textOf(find);
  if (find.literal !== undefined) return /^[ -~]{2,}\r?\n$/.test(text);
  if (find.words.length > 1) return false;
  if (BINARY_NUMBER.test(text)) return true;
  if (spelling === "base64") return WORDLIKE.test(text) || /^[a-z]{1,7}$/i.test(text);
  return HEX_WORDS.test(text) || /^[A-Z][a-z]+$/.test(text) || /[g-wyz].*[g-wyz].*[g-wyz]/i.test(text);
}

/** True for `0 1 2 3`, with nothing before it. */
function isCounting({ words, before }: Find): boolean {
  const counts = (radix: number): boolean =>
    words.every((word, i) => parseInt(word, radix) === i + Number(words[0]));
  return !before && words.length > 2 && Number(words[0]) < 2 && (counts(10) || counts(16));
}

/** The rows that number the columns of the others. A packet may count too, but not above each of the others. */
export function rulersAmong(finds: readonly Find[]): Set<string> {
  const rulers = finds.filter(isCounting);
  const isTitle = rulers[0] === finds[0] && rulers[0]?.words[0] === "0";
  const isRepeated = rulers.length > 1 && 3 * rulers.length >= finds.length;
  return new Set(
    rulers.length < finds.length && (isTitle || isRepeated) ? rulers.map(({ words }) => words.join()) : [],
  );
}

function countUp(texts: readonly string[]): boolean {
  return texts.length > 2 && texts.every((text, i) => !i || Number(text) > Number(texts[i - 1]));
}

/** True if they are written as counts, dates and versions are. */
function areOrdinaryNumbers({ finds, spelling }: Lookalikes): boolean {
  const texts = finds.map(textOf);
  if (spelling === "base64" || finds.some(({ literal }) => literal !== undefined)) return false;
  if (texts.some((text) => /[^\d -]/.test(text))) return false;
  const { words, separator } = finds[0]!;
  if (words.length > 1) return /[.:/-]/.test(separator) && words.length <= 6;
  return countUp(texts) || !texts.some((text) => text.startsWith("0"));
}

/** Bytes one by one, or a word too long and too odd to be anything else. */
function areSpelledAsBytes({ finds, spelling, role }: Lookalikes, isVaried: boolean): boolean {
  const { words, literal } = finds[0]!;
  if (literal !== undefined) return finds.some((find) => /[^ -~\r\n\t]/.test(textOf(find)));
  if (spelling === "decimal") return words.length >= (role === "plain" ? 6 : 3);
  if (spelling === "base64" && words[0]!.endsWith("=")) return true;
  return words.length >= 3 || (isVaried && words.join("").length >= 11);
}

/** How much speaks for these lines holding packets. */
export function weigh(group: Lookalikes): number {
  const { finds, role, spelling, share = 0 } = group;
  const distinct = new Set(finds.map(textOf));
  const isVaried = distinct.size > 1;
  const isWord = (find: Find): boolean =>
    spelling === "base64" && role !== "bare" ? WORDLIKE.test(textOf(find)) : isProse(find, spelling);
  if (share < 1 && 5 * finds.filter(isWord).length > 4 * finds.length) return -Infinity;
  if (share < 0.5 && role === "bare" && finds.every(isCounting)) return -Infinity;
  const isShortWord = spelling === "base64" && /^\w{1,7}$/.test(textOf(finds[0]!));
  if (isShortWord && !isVaried && (share < 1 || isProse(finds[0]!, spelling))) return -Infinity;
  const isAddress = ({ words, separator }: Find): boolean => words.length === 6 && separator === ":";
  if (role === "plain" && share < 1 && finds.every(isAddress)) return ENOUGH - 1;
  // The same bytes, sent over and over, are a request.
  if (role === "sent" && !isVaried && finds.length > 1) return -Infinity;
  const isDecimalText = spelling === "decimal" && role === "plain" && finds[0]!.words.length < 6;
  const weight = FOR_ROLE[role] + Number(isVaried) + Number(share >= (isDecimalText ? 1 : 0.5));
  if (!areOrdinaryNumbers(group)) return weight + Number(areSpelledAsBytes(group, isVaried));
  const isTelling = spelling === "hex" && [...distinct].join("").replace(/\D/g, "").length >= TELLING_DIGITS;
  const { separator } = finds[0]!;
  if (/[./]/.test(separator) ? role !== "received" : separator === ":" && role === "plain") return -Infinity;
  return role === "plain" || isTelling || countUp([...distinct]) ? Math.min(weight, ENOUGH) - 1 : weight - 1;
}
