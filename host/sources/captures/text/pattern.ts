import { show, suggest, usageError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { shellWord } from "../../../io/shell-word.ts";
import { timeIn } from "../timestamps.ts";
import { Line } from "./line.ts";

// The language of --line and of formats.json. docs/decoding.md defines it.

const BYTE = String.raw`(?:0x|\\x|[$%#])?(?:F{6}(?=[89A-F]\w\b))?[\da-fA-F]{1,2}h?`;
const NUMBER = String.raw`[-+]?\d{1,20}(?:\.\d{1,20})?`;
const BLUETOOTH_ID = String.raw`[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}|(?:0x)?[\da-fA-F]{1,5}`;
const DATE = String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{1,4},?[T _]|(?:[A-Z][a-z]{2},? +){1,2}\d\d?,?(?: \d{4})? `;
const CLOCK = String.raw`\d\d?:\d\d(?::\d\d(?:[.,:]\d{1,20})?)?(?: ?[AP]M)?(?:Z| ?UTC| ?[+-]\d\d:?\d\d)?`;

/**
 * The inside of a string ends at the quote that opened it. It leaves blanks at its ends to a blank beside it in the
 * pattern, since trying each way to share a long run of them would stall the reader.
 */
function stringBetween(before = "", after = ""): string {
  const quote = before === '"' || before === "'" ? before : "";
  const start = /^\s/.test(before) ? String.raw`(?!\s)` : "";
  const character = /^\s/.test(after)
    ? String.raw`\s*(?:[^\s\\${quote}]|\\.)`
    : String.raw`[^\\${quote}]|\\.`;
  return `${start}(?:${character})*?`;
}

const PAYLOADS = {
  hex: [
    String.raw`${BYTE}(?<gap>[,:;|] ?|[-._/\t]|(?= ))(?: {1,2})?${BYTE}(?:\k<gap>(?: {1,2}|(?<!\w))${BYTE})*(?!\w)`,
    String.raw`(?:(?:0x|\\x)[\da-fA-F]{2}){2,}`,
    String.raw`(?:0x)?[\da-fA-F]+(?: (?:[\da-fA-F]{2}){2,}(?!\w))*(?:(?<=\w{4}) [\da-fA-F]{2}$)?(?!\w)`,
  ].join("|"),
  decimal: String.raw`-?\d{1,3}(?:(?<gap>[,:;|] ?|\t|(?= ))(?: {1,3}|(?<!\w))-?\d{1,3}(?:\k<gap>(?: {1,3}|(?<!\w))-?\d{1,3})*)?(?![\w.])`,
  base64: String.raw`[\w+/-]{2,}={0,2}(?![\w+/])`,
  escaped: stringBetween(),
};
const FACTS = {
  time: String.raw`(?:${DATE})?${CLOCK}|\d{4}-\d\d-\d\d|\d{1,20}(?:\.\d{1,20})?`,
  device: String.raw`[\w][\w:.@/-]{0,79}?`,
  port: String.raw`\d{1,3}`,
  counter: String.raw`\d{1,15}`,
  rssi: NUMBER,
  snr: NUMBER,
  company: BLUETOOTH_ID,
  service: BLUETOOTH_ID,
  bytes: String.raw`\d{1,6}`,
  bits: String.raw`\d{1,7}`,
  digits: String.raw`\d{1,6}`,
  name: String.raw`[\w][\w:.@/-]{0,79}?`,
};
const ANY_NUMBER = String.raw`[-+]?(?:0x)?[\da-fA-F]{1,32}(?:\.\d{1,20})?`;
/** `{temp:number}` names a value, which is printed as a decimal number or as what stands for none. */
const NAMED = /^(\S(?:.*\S)?):number$/;
const DECIMAL = String.raw`[-+]?(?:(?:\d{1,40}(?:[.,]\d{1,40})?|\.\d{1,40})(?:[eE][-+]?\d{1,3})?|[nN][aA][nN]|[iI][nN][fF]|ovf)`;
/** A last separator. It takes one blank or all, so that it shares a run with a blank after it in only two ways. */
const AFTER_PAYLOAD = "(?:[,:]?(?: +(?! )| )|[,:]$)??";
const PLACEHOLDERS = [...Object.keys(PAYLOADS), ...Object.keys(FACTS), "number", "byte", "*"];
/** A placeholder of varying width, other than the payload. */
const VALUE = new RegExp(String.raw`\{(?:(?:[^{}]+:)?number|${Object.keys(FACTS).join("|")})\}`);
const PART = /\{\{|\}\}|\{([^{}]*)\}|\s+|[^]/g;
/** Keeps a search of each place in a line cheap. */
const LONGEST_SKIP = 1000;

export type PayloadKind = keyof typeof PAYLOADS;
/** The text that each placeholder stands for. */
export type Match = Partial<Record<keyof typeof FACTS | "payload", string>>;

function refuse(pattern: string, problem: string, advice: string): never {
  throw usageError(`--line ${show(pattern)} ${problem}`, advice);
}

function isMark(part: string | undefined): boolean {
  return !!part && /^(?:[^\w\s]|\{\{|\}\})$/.test(part);
}

function valuesIn(pattern: string): string[] {
  return [...pattern.matchAll(PART)].flatMap(([, name = ""]) => NAMED.exec(name)?.[1] ?? []);
}

/** The regular expressions between a line's `{*}`s. */
function piecesOf(pattern: string, payload?: string): string[] {
  const parts = [...pattern.trim().matchAll(PART)];
  const pieces = [""];
  parts.forEach(([part, name], i) => {
    const neighbours = [parts[i - 1]?.[0], parts[i + 1]?.[0]];
    // After {*}, a value must not start in the middle of a word.
    const edge = neighbours[0] === "{*}" ? String.raw`(?<!\w)` : "";
    let source = part[0]!.replace(/\W/, "\\$&");
    if (name === "*") {
      pieces.push("");
      return;
    }
    if (name === "number") source = `${edge}(?:${ANY_NUMBER})`;
    else if (name && NAMED.test(name))
      source = `${edge && String.raw`(?<![\w.+-]|\d,)`}(?<value${valuesIn(pattern).indexOf(name.slice(0, -7))}>${DECIMAL})`;
    else if (name && name in FACTS) source = `${edge}(?<${name}>${FACTS[name as keyof typeof FACTS]})`;
    else if (name === "byte") source = String.raw`${edge}[\da-fA-F]{2}`;
    else if (name === "escaped") source = `(?<payload>${stringBetween(...neighbours)})`;
    else if (name) source = `${edge}(?<payload>${payload ?? PAYLOADS[name as PayloadKind]})${AFTER_PAYLOAD}`;
    else if (/\s/.test(part)) source = neighbours.some(isMark) ? String.raw`\s*` : String.raw`(?:\s+|^|$)`;
    pieces[pieces.length - 1] += source;
  });
  return pieces;
}

/** One line of a pattern. Each `{*}` ends at the first place that works, so no line takes long to match. */
class LineMatcher {
  private readonly pieces: RegExp[];

  constructor(pattern: string, payload?: string) {
    const sources = piecesOf(pattern, payload);
    this.pieces = sources.map((source, i) => {
      const isLast = i === sources.length - 1;
      if (isLast && i && !source) return /(?:)/y;
      return new RegExp(`${i ? `.{0,${LONGEST_SKIP}}?` : ""}${source}${isLast ? "$" : ""}`, "ys");
    });
  }

  match({ text, stamped: { time, rest } }: Line): Match | undefined {
    const match = this.matchText(rest);
    if (match) return { ...match, time: timeIn(match.time) ?? time };
    const whole = rest === text ? undefined : this.matchText(text);
    return whole && { ...whole, time: timeIn(whole.time) ?? time };
  }

  matchText(text: string): Match | undefined {
    const match: Match = {};
    let at = 0;
    for (const piece of this.pieces) {
      piece.lastIndex = at;
      const found = piece.exec(text);
      if (!found) return undefined;
      Object.assign(match, found.groups);
      at = piece.lastIndex;
    }
    return match;
  }
}

function checkNames(pattern: string, names: readonly string[]): void {
  const unknown = names.find((name) => !PLACEHOLDERS.includes(name) && !NAMED.test(name));
  if (unknown !== undefined)
    refuse(
      pattern,
      `has the unknown {${unknown}}`,
      `${suggest(unknown, PLACEHOLDERS)} A brace itself is {{ or }}.`,
    );
  const kinds = names.map((name) => (name in PAYLOADS ? "the payload" : `{${name}}`));
  const twice = kinds.find((kind, i) => kinds.indexOf(kind) < i && !/^\{(?:\*|number|byte)\}$/.test(kind));
  if (twice) refuse(pattern, `has ${twice} twice`, "Put {*} in place of the one to pass over.");
}

function clueIn(pattern: string): string {
  const words = pattern.replace(/\{[^{}]*\}|[{}]/g, " ").split(/\s+/);
  return words.reduce((longest, word) => (word.length > longest.length ? word : longest));
}

export class Pattern {
  /** Undefined if it only gives facts. */
  readonly payload: PayloadKind | undefined;
  /** Text that a line which matches must hold, and that the line above it must. */
  private readonly clues: [string, string];
  private readonly own: string;
  private readonly heading: string | undefined;
  private matchers: { own: LineMatcher; garbled: LineMatcher; heading?: LineMatcher } | undefined;

  constructor(readonly text: string) {
    const names = [...text.matchAll(PART)].flatMap(([, name]) => name ?? []);
    checkNames(text, names);
    const lines = text.split("\n");
    this.own = lines.pop()!;
    this.heading = lines.pop();
    if (lines.length || Object.keys(PAYLOADS).some((kind) => this.heading?.includes(`{${kind}}`)))
      refuse(
        text,
        "has a line that is neither the payload's nor the one right above it",
        "Give each other line a --line of its own, in the order in which the lines are printed.",
      );
    this.payload = names.find((name) => name in PAYLOADS) as PayloadKind | undefined;
    this.clues = [clueIn(this.own), clueIn(this.heading ?? "")];
  }

  /** False if no line of the text can match. */
  mayBeIn(text: string): boolean {
    return this.clues.every((clue) => text.includes(clue));
  }

  match(line: Line): Match | undefined {
    return this.matchWith("own", line);
  }

  /** Matches with any text in the payload's place. */
  matchGarbled(line: Line): Match | undefined {
    return this.matchWith("garbled", line);
  }

  private matchWith(kind: "own" | "garbled", line: Line): Match | undefined {
    if (!line.text.includes(this.clues[0]) || !line.above.includes(this.clues[1])) return undefined;
    // Most rows of the table never meet a line that holds their clue, so they are compiled late.
    this.matchers ??= {
      own: new LineMatcher(this.own),
      garbled: new LineMatcher(this.own, String.raw`\S.{0,${LONGEST_SKIP}}?`),
      heading: this.heading === undefined ? undefined : new LineMatcher(this.heading),
    };
    const { heading } = this.matchers;
    const above = heading?.match(new Line(line.above, line.number - 1));
    if (heading && !above) return undefined;
    const match = this.matchers[kind].match(line);
    return match && above ? { ...above, ...match, time: match.time ?? above.time } : match;
  }
}

/** Refuses a pattern that could match one line in so many ways that trying them would stall the reader. */
function checkCost(text: string): void {
  const advice = "Put {*} in place of the parts to pass over.";
  if (text.length > LIMITS.patternLength)
    refuse(text, `is over the limit of ${LIMITS.patternLength} characters`, advice);
  const gaps = text.split(VALUE).slice(1, -1);
  const joints = gaps.filter((gap) => /^(?:[\da-fx.]|\{\w+\})*$/i.test(gap));
  const dots = joints.filter((gap) => gap.includes(".")).length;
  if (dots > LIMITS.patternDots)
    refuse(text, `is over the limit of ${LIMITS.patternDots} dots between values`, advice);
  if (joints.length - dots > LIMITS.patternJoints)
    refuse(text, `is over the limit of ${LIMITS.patternJoints} values that run into the next`, advice);
}

/** True if the pattern gives a reading some `meta`. */
export function namesAFact(pattern: string): boolean {
  return /\{(?:device|port|counter|rssi|snr)\}/.test(pattern);
}

/** What `--line` was given. There a typed \n starts a pattern's second line. */
export function userPatterns(texts: readonly string[]): Pattern[] {
  texts.forEach(checkCost);
  const patterns = texts.map((text) => new Pattern(text.replaceAll("\\n", "\n")));
  const hasPayload = patterns.some(({ payload }) => payload);
  const idle = patterns.find(({ payload, text }) => !payload && !(hasPayload && namesAFact(text)));
  if (!idle) return patterns;
  return refuse(
    idle.text,
    "has no place for the payload",
    hasPayload
      ? "Leave it out. A pattern with no payload serves only to give {device}, {port}, {counter}, {rssi} or {snr}."
      : "Put {hex}, {decimal} or {base64} where its bytes stand.",
  );
}

/** Reads the numbers that patterns name, as they are spelled, from a line with no timestamp. Undefined if they name none. */
export function valuePatterns(
  texts: string[],
): ((line: string) => Record<string, string> | undefined) | undefined {
  if (!texts.some((text) => valuesIn(text).length)) return undefined;
  const matchers = texts.map((text) => {
    checkCost(text);
    const names = valuesIn(text);
    if (new Pattern(text).payload || !names.length)
      refuse(
        text,
        "cannot be read along with patterns of values",
        "Name a value in each, and a payload in none.",
      );
    if (/\n|\\n/.test(text)) refuse(text, "has values on two lines", "Give each line a --line of its own.");
    const keys = names.map((name, i) => [name, `value${i}`]);
    for (const fact of ["device", "rssi", "snr"])
      if (text.includes(`{${fact}}`)) keys.push([`{${fact}}`, fact]);
    return { keys, matcher: new LineMatcher(text) };
  });
  return (line) => {
    for (const { keys, matcher } of matchers) {
      const match = matcher.matchText(line) as Record<string, string> | undefined;
      if (match) return Object.fromEntries(keys.map(([key, group]) => [key, match[group!]]));
    }
    return undefined;
  };
}

/** A pattern as it is typed in a shell. */
export function lineFlag(pattern: string): string {
  return `--line ${shellWord(pattern.replaceAll("\n", "\\n"))}`;
}
