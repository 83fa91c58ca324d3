import { withoutComment } from "./line.ts";
import { fromBase64, literalsIn, type Spelled } from "./literals.ts";
import { MEASURE } from "./measures.ts";
import { hexBytes, longestRun } from "./runs.ts";
import { isGutter } from "./wrapped.ts";

/** Something on a line that could be a packet, before it is known how its file spells bytes. */
export interface Find {
  words: string[];
  /** What stands between each two words. Empty for one word. */
  separator: string;
  literal?: Spelled;
  before: string;
  after: string;
}

const MOST_RUNS = 8;
const MOST_WORDS = 3;
const BASE64_WORD = /[\w+/-]{2,}(?:={1,2}(?![\w+/]))?/g;
const TOPIC = String.raw`(?=.{8})/?[A-Z]?[a-z_-]{2,}\d{0,4}(?:/(?:[A-Z]?[a-z_-]{2,}\d{0,4}|\d+))+`;
export const WORDLIKE = new RegExp(
  String.raw`^(?:[A-Z]?[a-z_/-]+\d{0,4}|[A-Z]?[a-z]{2,}(?:[A-Z][a-z]{2,})+|[A-Z_-]+|[-+/_]+|${TOPIC})$`,
);
/** Numbers that are about a packet, not of it. */
const ASIDE = new RegExp(
  [
    MEASURE.source,
    String.raw`\b\d+ ?(?:bytes?|ms|dBm)\b(?![-+/=])`,
    String.raw`\b(?:len(?:gth)?|size|from|to|node|pipe|seq|count|f?_?cnt|ch(?:annel)?)(?: ?= ?|: ?(?=\w+(?:$|,| \D\D\D))| #?)(?:0x[\da-f]{1,2}|\d{1,5})\b(?![:-][\da-f])`,
    String.raw`\b(?:from|to|mac|addr\w{0,3}|src|dst|\w{0,4}eui)(?: ?[:=] ?| )(?:[\da-f]{2}(?:[:-][\da-f]{2}){5,7}|[\da-f]{12,16})\b`,
    String.raw`\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b`,
    // The address and the text of a one-line hex dump.
    String.raw`\b0x[\da-f]{8}:? {2}(?= {0,4}[\da-f]{2} )|(?<= {2})\|.{1,32}\|$`,
    String.raw`(?<=\bmac_rx |\bmac tx (?:un)?cnf ) *\d+`,
    String.raw`#\d+\b(?! #)|\{ ?\d+\}(?= ?[\da-f]{2})`,
    String.raw`(?<=\w) ?[[(]\d*[\])]`,
    String.raw`\b(?:u?int8_t|Uint8(?:Clamped)?Array|Int8Array|u8|sx12\d\d|rfm?\d\d|nrf\d+)\b`,
  ].join("|"),
  "gi",
);

/** Bytes that are joined into what would pass for one word, a comment or base64. */
function withPlainSeparators(text: string): string {
  return text
    .replace(/(["'])((?:0x)?[\da-f]{1,2})\1(?=[,\]])/gi, "$2")
    .replace(/\((?:byte|uint8_t|char)\) ?/g, "")
    .replace(/(?<=0x[\da-f]{2})(?=0x)/gi, " ")
    .replace(/(?<![\w+/])[\da-f]{2}([_/])[\da-f]{2}(?:\1[\da-f]{2})+(?![\w+/=])/gi, (run, mark: string) =>
      run.replaceAll(mark, ":"),
    )
    .replace(/#[\da-f]{2}(?:,? ?#[\da-f]{2})+\b/gi, (run) => run.replaceAll("#", " "));
}

function withoutGutter(text: string): string {
  const [, row = "", gutter = ""] =
    /((?:\b[\da-f]{2} {1,2}){0,31}\b[\da-f]{2})( {2,}\S.{0,35}| ?\|.{1,35})$/i.exec(text.slice(-300)) ?? [];
  const bytes = gutter && hexBytes(row);
  return bytes instanceof Uint8Array && isGutter(gutter, bytes) ? text.slice(0, -gutter.length) : text;
}

/** Keeps the places of what follows. */
function blank(text: string): string {
  return ";".repeat(Math.max(0, text.length));
}

function blanked(text: string, { start, end }: { start: number; end: number }): string {
  return text.slice(0, start) + blank(text.slice(start, end)) + text.slice(end);
}

/** True for digits within a word of base64, but not for those that end a topic: `raw/59082d`. */
function isInWord(text: string, start: number, end: number): boolean {
  const head = /[\w+/-]{0,80}$/.exec(text.slice(Math.max(0, start - 80), start))![0];
  const word = head + /^[\w+/-]*(?:={1,2}(?![\w+/]))?/.exec(text.slice(start, start + 2000))![0];
  const isPart = word.length > end - start || /[+/]/.test(word);
  return isPart && !/^[a-z_]{2,}[/-](?:[\da-f]{2}){3,}$/.test(word) && !!fromBase64(word);
}

function* runsIn(body: string): Generator<Find> {
  let rest = body.replace(ASIDE, blank);
  for (let i = 0; i < MOST_RUNS; i++) {
    const run = longestRun(rest);
    if (!run) return;
    const { words, separator, start, end } = run;
    if (!isInWord(body, start, end))
      yield { words, separator, before: body.slice(0, start), after: body.slice(end) };
    rest = blanked(rest, run);
  }
}

/** The last few words that could be base64 and are no labels. */
function wordsIn(body: string): Find[] {
  const words: Find[] = [];
  for (const { 0: word, index } of body.matchAll(BASE64_WORD)) {
    const end = index + word.length;
    const isLabel = /[:=]/.test(body[end] ?? "");
    if (isLabel || /^[\da-f]{1,2}(?:-[\da-f]{1,2}){2,}$/i.test(word)) continue;
    const isInSentence =
      /\w/.test(body.slice(end, end + 2)) && !/[:=] ?$/.test(body.slice(Math.max(0, index - 2), index));
    if (isInSentence && WORDLIKE.test(word)) continue;
    if (!word.endsWith("=") && word.length < 8 && !fromBase64(word)) continue;
    words.push({ words: [word], separator: "", before: body.slice(0, index), after: body.slice(end) });
    if (words.length > MOST_WORDS) words.shift();
  }
  return words;
}

/** Whatever could be a packet in a text that has no timestamp, likeliest first. */
export function* findsIn(text: string): Generator<Find> {
  const literals = literalsIn(text);
  for (const { bytes, start, end } of literals)
    yield { words: [], separator: "", literal: bytes, before: text.slice(0, start), after: text.slice(end) };
  if (literals.length && literals[0]!.end === text.length && literals[0]!.start < 20) return;
  const body = withoutGutter(withoutComment(withPlainSeparators(literals.reduce(blanked, text))));
  const places: [number, number][] = [];
  for (const find of runsIn(body)) {
    places.push([find.before.length, find.after.length]);
    yield find;
  }
  for (const find of wordsIn(body)) {
    const isInRun = places.some(
      ([ahead, behind]) => ahead <= find.before.length && behind <= find.after.length,
    );
    if (!isInRun) yield find;
  }
}
