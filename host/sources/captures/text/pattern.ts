import { show, suggest, usageError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { shellWord } from "../../../io/shell-word.ts";
import { fromHex } from "../../../base/hex.ts";
import { endingAt, fromBinary } from "../bit-rows.ts";
import { timeIn } from "../timestamps.ts";
import { Line } from "./line.ts";
import { fromBase64, fromEscaped, type Spelled } from "./literals.ts";
import { hexBytes, runBytes } from "./runs.ts";

// The language of --line and of formats.json. docs/decoding.md defines it.

const BYTE = String.raw`(?:0x|\\x|[$%#])?(?:F{6}(?=[89A-F]\w\b))?[\da-fA-F]{1,2}h?`;
const ODD_BYTE = String.raw`(?:\(\w{1,8}\) ?)?(?:(?:0b)?[01]{3,8}|(?:0[xX]|&[hH]|#)?0?[\da-fA-F]{1,2}[uUhH]?)`;
const C_BYTE = String.raw`(?:\(\w{1,8}\) ?)?(?:0x[\da-fA-F]{1,2}|-?\d{1,3})`;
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

/** Each spelling of a payload: the forms that it takes, likeliest first, and how it is read. */
const PAYLOADS = {
  hex: {
    forms: [
      String.raw`${BYTE}(?<gap>[,:;|] ?|[-._/\t]|(?= ))(?: {1,2})?${BYTE}(?:\k<gap>(?: {1,2}|(?<!\w))${BYTE})*(?!\w)`,
      String.raw`(?:(?:0x|\\x)[\da-fA-F]{2}){2,}`,
      String.raw`(?:0x)?[\da-fA-F]+(?: (?:[\da-fA-F]{2}){2,}(?!\w))*(?:(?<=\w{4}) [\da-fA-F]{2}$)?(?!\w)`,
      String.raw`${ODD_BYTE}(?<gap>["'], ?["']|[\]>)] ?[[<(]| [-|,:] |[,_]|(?=\s))\s{0,6}${ODD_BYTE}(?:\k<gap>\s{0,6}(?<![^\W_])${ODD_BYTE})+(?!\w)`,
      String.raw`(?:0x)?[\da-fA-F]{4,8}(?:[-:,] ?(?:0x)?[\da-fA-F]{4,8})+(?!\w)|(?:[%$#][\da-fA-F]{2}){2,}`,
    ],
    read: (text: string) => fromHex(text) ?? hexBytes(text),
  },
  decimal: {
    forms: [
      String.raw`-?\d{1,3}(?:(?<gap>[,:;|] ?|\t|(?= ))(?: {1,3}|(?<!\w))-?\d{1,3}(?:\k<gap>(?: {1,3}|(?<!\w))-?\d{1,3})*)?(?![\w.])`,
      String.raw`${C_BYTE}(?<gap>["'], ?["']|[\]>)] ?[[<(]| [-|,] |[,./]|(?= {4}))(?:\s{0,6}(?<!\w)${C_BYTE}\k<gap>)+\s{0,6}${C_BYTE}(?![\w.])`,
    ],
    read: (text: string) =>
      runBytes(text.match(/0x\w+|-?\b\d+|[^\s,:;|]*[a-z]\w*(?![\w)])/gi) ?? [text], "decimal"),
  },
  base64: {
    forms: [String.raw`[\w+/-]{2,}={0,2}(?![\w+/])`],
    read: (text: string) => fromBase64(text) ?? "this is not base64",
  },
  binary: { forms: [String.raw`(?:0b)?[01]+(?:(?:[_,]|,? {1,3}|\t)(?:0b)?[01]+)*(?!\w)`], read: fromBinary },
  escaped: { forms: [], read: fromEscaped },
};
export const PAYLOAD_KINDS = Object.keys(PAYLOADS) as PayloadKind[];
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
export const TIME = new RegExp(FACTS.time);
const ANY_NUMBER = String.raw`[-+]?(?:0x)?[\da-fA-F]{1,32}(?:\.\d{1,20})?`;
/** `{temp:number}` names a value, which is printed as a decimal number or as what stands for none. */
const NAMED = /^(\S(?:.*\S)?):number$/;
const DECIMAL = String.raw`[-+]?(?:(?:\d{1,40}(?:[.,]\d{1,40})?|\.\d{1,40})(?:[eE][-+]?\d{1,3})?|[nN][aA][nN]|[iI][nN][fF]|ovf)`;
/** A last separator. It takes one blank or all, so that it shares a run with a blank after it in only two ways. */
const AFTER_PAYLOAD = "(?:[,:]?(?: +(?! )| )|[,:]$)??";
const PLACEHOLDERS = [...PAYLOAD_KINDS, ...Object.keys(FACTS), "number", "byte", "*"];
/** A placeholder of varying width, other than the payload. */
const VALUE = new RegExp(String.raw`\{(?:(?:[^{}]+:)?number|${Object.keys(FACTS).join("|")})\}`);
const MARK = /^\{(not|sent)\}/;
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
    else if (name)
      source = `${edge}(?<payload>${payload ?? PAYLOADS[name as PayloadKind].forms.join("|")})${AFTER_PAYLOAD}`;
    else if (/\s/.test(part)) source = neighbours.some(isMark) ? String.raw`\s*` : String.raw`(?:\s+|^|$)`;
    pieces[pieces.length - 1] += source;
  });
  return pieces;
}

/** One line of a pattern, as one regular expression. */
class LineMatcher {
  private readonly expression: RegExp;
  /** Each placeholder's name, and the number of its group. */
  private readonly groups: [keyof Match, number][] = [];

  constructor(pattern: string, payload?: string) {
    // Each {*} ends at the first place that works. A look-ahead is never tried again, so no line takes long to match.
    const pieces = piecesOf(pattern, payload).map((piece, i, all) => {
      const source = (i ? `.{0,${LONGEST_SKIP}}?` : "") + piece;
      if (i < all.length - 1) return String.raw`(?=(?<piece>${source}))\k<piece>`;
      return i && !piece ? "" : `${source}$`;
    });
    // Named groups would cost a dictionary for each line.
    const names = [""];
    const numbered = pieces
      .join("")
      .replace(/\(\?<(\w+)>|\\k<(\w+)>/g, (_, name?: string, earlier?: string) => {
        if (!name) return `(?:\\${names.lastIndexOf(earlier!)})`;
        if (name !== "gap" && name !== "piece") this.groups.push([name as keyof Match, names.length]);
        names.push(name);
        return "(";
      });
    this.expression = new RegExp(`^${numbered}`, "s");
  }

  match({ text, stamped: { time, rest } }: Line): Match | undefined {
    const match = this.matchText(rest) ?? (rest === text ? undefined : this.matchText(text));
    if (match) match.time = timeIn(match.time) ?? time;
    return match;
  }

  matchText(text: string): Match | undefined {
    const found = this.expression.exec(text);
    if (!found) return undefined;
    const match: Match = {};
    for (const [name, number] of this.groups) match[name] = found[number];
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
  /** Set if it starts with `{not}` or `{sent}`. */
  readonly mark: string | undefined;
  private last: { line?: Line; match?: Match } = {};
  /** Text that a line which matches must hold, and that the line above it must. */
  private readonly clues: [string, string];
  private readonly own: string;
  private readonly heading: string | undefined;
  private matchers: { own: LineMatcher; garbled: LineMatcher; heading?: LineMatcher } | undefined;

  constructor(readonly text: string) {
    this.mark = MARK.exec(text)?.[1];
    const body = text.replace(MARK, "");
    const names = [...body.matchAll(PART)].flatMap(([, name]) => name ?? []);
    checkNames(text, names);
    const lines = body.split("\n");
    this.own = lines.pop()!;
    this.heading = lines.pop();
    if (lines.length || PAYLOAD_KINDS.some((kind) => this.heading?.includes(`{${kind}}`)))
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
    if (this.last.line !== line) this.last.match = this.matchWith("own", (this.last.line = line));
    return this.last.match;
  }

  bytesIn({ payload = "", bits }: Match): Spelled {
    const isOdd = bits && this.payload !== "binary" && /^[\da-f]+$/i.test(payload) && payload.length % 2;
    const bytes = PAYLOADS[this.payload!].read(isOdd ? `${payload}0` : payload);
    return bits && typeof bytes !== "string" ? endingAt(bytes, Number(bits)) : bytes;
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
    // A group of ten bits would pass for a time in seconds.
    const unstamped = this.payload === "binary" && kind === "own" && this.matchers.own.matchText(line.text);
    const match =
      unstamped && !unstamped.time && /^[01]+\b/.test(line.text)
        ? unstamped
        : this.matchers[kind].match(line);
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
  const hasPayload = patterns.some(({ payload, mark }) => payload && !mark);
  const hasWays = patterns.some(({ mark }) => mark === "sent");
  const serves = ({ payload, mark, text }: Pattern): boolean =>
    hasPayload && (!!payload || !!mark || hasWays || namesAFact(text) || text.includes("{time}"));
  const idle = patterns.find((pattern) => !serves(pattern));
  if (!idle) return patterns;
  return refuse(
    idle.text,
    "has no place for the payload",
    hasPayload
      ? "Leave it out. A pattern with no payload serves only to give {time}, {device}, {port}, {counter}, {rssi} or {snr}."
      : "Put {hex}, {decimal}, {base64} or {binary} where its bytes stand.",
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

/** Patterns as they are typed in a shell. */
export function lineFlags(patterns: readonly string[]): string {
  return patterns.map((text) => `--line ${shellWord(text.replaceAll("\n", "\\n"))}`).join(" ");
}
