import { MotepackError } from "../../../../base/errors.ts";
import type { Find } from "../finds.ts";
import { matching } from "../format-reader.ts";
import { Line } from "../line.ts";
import { DATED, FACTS, MEASURE, measuresIn, MODEM_PORT, SENDER, SIGNAL, type Fact } from "../measures.ts";
import { PAYLOAD_KINDS, TIME, userPatterns, type Pattern } from "../pattern.ts";
import { ESCAPED } from "./shape.ts";

const VALUE =
  /-?\b(?:0x[\da-f]+|(?=[a-f]*\d)[\da-f]+|[a-f]{2}(?=[ :-][\da-f]{2}\b))\b(?:[ .:-][\da-f]{1,3}\b(?=[ .:-][\da-f]{1,3}\b)|(?<=[ .:-]\w{1,3})[ .:-][\da-f]{1,3}\b|\.\d+)*/gi;
const TOKEN = /(\{[\w*]+\}|[\p{L}\w]+)/u;
const LONGEST_SIDE = 400;
/** Beyond so many patterns, lines that differ in a word share one. */
const MOST_EXACT = 4;
const MOST_PATTERNS = 40;

export interface Example {
  line: Line;
  find: Find;
}

/** As `--line` would take it. Undefined if that would refuse it. */
function compiled(text: string): Pattern | undefined {
  try {
    return userPatterns([text.replace(/(?:\{\*\} ?)+\{\*\}/g, "{*}").trim(), "{hex}"])[0];
  } catch (error) {
    if (error instanceof MotepackError) return undefined;
    throw error;
  }
}

/** The text with placeholders for its numbers. A fact gets its own once, and then leaves `wanted`. */
function generalised(text: string, wanted = new Set<string>()): string {
  const fact = (whole: string, name: string, value: string): string => {
    const key = name.toLowerCase().replace(/^f?_?/, "");
    const at = whole.lastIndexOf(value);
    return `${whole.slice(0, at)}{${wanted.delete(key) ? key : /^\w+$|^-/.test(value) ? "number" : "*"}}${whole.slice(at + value.length)}`;
  };
  return text
    .replace(ESCAPED, ";;;")
    .replace(/[{}]/g, "$&$&")
    .replace(DATED, (whole) => fact(whole, "time", whole))
    .replace(SENDER, (whole, value: string) => fact(whole, "device", value))
    .replace(MODEM_PORT, (whole, value: string) => fact(whole, "port", value))
    .replace(/(?<!\w)[\da-f]+(?:[-_][\da-f]+){3,}\b|;{3,}|\\n/gi, "{*}")
    .replace(MEASURE, fact)
    .replace(SIGNAL, (whole, value: string) => fact(whole, "rssi", value))
    .replace(VALUE, (value) => (/^-?\w+(\.\d+)?$/.test(value) ? "{number}" : "{*}"))
    .replace(/\s+/g, " ");
}

/** What two texts have in common, word by word. Undefined if that takes more than numbers, and there is no `wild`. */
function common(one: string, other: string, wild?: string): string | undefined {
  const [ours, theirs] = [one.split(TOKEN), other.split(TOKEN)];
  if (ours.length !== theirs.length) {
    const shared = ours.findIndex((part, i) => part !== theirs[i]);
    return wild === "{*}" ? `${ours.slice(0, shared).join("")}{*}` : undefined;
  }
  const numbered = (part: string): string => part.replace(/^[\da-f]+$|\d+/gi, "{number}");
  const parts = ours.map((part, i) => {
    if (part === theirs[i]) return part;
    return numbered(part) === numbered(theirs[i]!) ? numbered(part) : wild;
  });
  return parts.includes(undefined) ? undefined : parts.join("");
}

/** Patterns for lines that stand beside packets, with places for these facts. */
export function patternsOn(lines: readonly Line[], facts: readonly string[] = []): string[] {
  const texts = lines.slice(0, 200).map(({ text, stamped }) => {
    const wanted = new Set(facts);
    const hasStamp = stamped.rest !== text || !measuresIn(text).time;
    const [before = "", after] =
      wanted.has("time") && hasStamp ? text.replace(TIME, "\n").split("\n") : [stamped.rest];
    return [before, ...(after === undefined ? [] : [after])]
      .map((part) => generalised(part.slice(0, LONGEST_SIDE), wanted))
      .join("{time}");
  });
  const distinct = [...new Set(texts)];
  if (!facts.length && distinct.length <= MOST_EXACT) return distinct;
  const shared = distinct.reduce((one, other) => common(one, other, "{*}")!);
  const named = (text: string): string[] =>
    text.match(/[a-z_]*\W{0,4}\{(?:time|device|port|rssi|snr)\}/gi) ?? [];
  const isWhole = shared !== "{*}" && named(shared).length === named(texts.at(-1)!).length;
  const loose = facts.length
    ? [`{*}${named(texts.at(-1)!).join("{*}")}{*}`]
    : distinct.slice(0, MOST_PATTERNS);
  return isWhole ? [shared] : loose;
}

/** The parts of a pattern, and some of the lines that it must go on reading. */
interface Parts {
  heading?: string;
  before: string;
  payload: string;
  after: string;
  checks: ((pattern: Pattern) => boolean)[];
}

/** The ways to describe a line, from the most exact to the loosest. */
function partsOf({ line, find }: Example): Pick<Parts, "before" | "after">[] {
  const wanted = new Set<string>(FACTS);
  const { rest } = line.stamped;
  const literal =
    find.literal === undefined ? "" : rest.slice(find.before.length, rest.length - find.after.length);
  const opening = /^.*?(?:["']|<(?:Buffer )?)/.exec(literal)?.[0] ?? "";
  const closing = /["'], *["']base64["']$|["'>]\)?$/.exec(literal)?.[0] ?? "";
  const start = find.before.length > LONGEST_SIDE ? `;;;${find.before.slice(-40)}` : find.before;
  const before = generalised(start, wanted) + opening;
  const after = closing + (find.after.length > LONGEST_SIDE ? "{*}" : generalised(find.after, wanted));
  // A find has lost its line's comment or column of text, and the quotes around each of its bytes.
  const afters = [
    after,
    ...[" |", " #", " //", " ", ""].map((mark) => `${after}${mark}{*}`),
    `${closing}{*}`,
  ];
  const label = /\p{L}[\p{L}_]*[^\p{L}{]*(?:\{\w+\}[^\p{L}{]*)*$/u.exec(before.replace(/^.*\{\*\}/, ""))?.[0];
  const exact = afters.map((text) => ({ before, after: text }));
  const quoted = ["'", '"'].map((quote) => ({ before: before + quote, after: quote + after }));
  return [
    ...exact,
    ...quoted,
    ...(label ? afters.map((text) => ({ before: `{*}${label}`, after: text })) : []),
  ];
}

/** The patterns that read a group's lines. Each is tried on its line before it is taken. */
export class Draft {
  readonly packet: Pattern[] = [];
  readonly other: Pattern[] = [];
  private readonly parts = new Map<Pattern, Parts>();

  constructor(private readonly spelling: string) {}

  /** The pattern that would take the line for a packet. */
  patternFor(line: Line): Pattern | undefined {
    return matching(this.other, line) ? undefined : matching(this.packet, line);
  }

  /** Makes the patterns give these bytes for this line, if they can. */
  include(example: Example, bytes: Uint8Array, hasHeading: boolean): boolean {
    const { line, find } = example;
    const gives = (pattern?: Pattern): boolean => {
      const match = pattern?.match(line);
      const read = match && pattern!.bytesIn(match);
      return read instanceof Uint8Array && Buffer.compare(read, bytes) === 0;
    };
    const facts = Object.keys(measuresIn(`${find.before} ; ${find.after}`)) as Fact[];
    const givesAll = (pattern?: Pattern): boolean =>
      gives(pattern) &&
      facts.every((fact) => pattern!.match(line)![fact]) &&
      (!hasHeading || pattern!.text.includes("\n"));
    const heading = hasHeading ? generalised(new Line(line.above, 0).stamped.rest) : undefined;
    const kinds = new Set([find.literal === undefined ? this.spelling : "escaped", ...PAYLOAD_KINDS]);
    for (const check of [givesAll, gives]) {
      if (check(this.patternFor(line))) return true;
      if (this.packet.length === MOST_PATTERNS) continue;
      for (const sides of partsOf(example))
        for (const kind of kinds) {
          const parts = { ...sides, heading, payload: `{${kind}}`, checks: [check] };
          const pattern = this.tried(parts);
          if (!pattern || this.packet.some(({ text }) => text === pattern.text)) continue;
          if (!this.packet.some((earlier) => this.widen(earlier, parts))) this.add(pattern, parts);
          return gives(this.patternFor(line));
        }
    }
    return false;
  }

  /** Makes the patterns pass over this line, and over none of `kept`. */
  exclude(line: Line, kept: readonly { line: Line }[], isReading: boolean): void {
    const [above, own] = [new Line(line.above, 0).stamped.rest, line.stamped.rest];
    const exact = own.replace(/[{}]/g, "$&$&");
    const headed = above.endsWith(":") ? [`${generalised(above)}\n{*}`] : [];
    const [first] = exact.split(" ");
    const exactly = [
      `${first} ${generalised(own.replace(/\S+ ?/, ""))}`,
      exact,
      `${generalised(above)}\n${exact}`,
    ];
    const texts = [
      ...headed,
      generalised(own),
      ...(isReading ? exactly.slice(Number(!own.includes("'"))) : []),
    ];
    const isFit = (pattern?: Pattern): boolean =>
      !!pattern?.match(line) &&
      !/^\{not\}\{\*\}$/.test(pattern.text) &&
      !kept.some((one) => pattern.match(one.line));
    const pattern =
      this.other.length < MOST_PATTERNS && texts.map((text) => compiled(`{not}${text}`)).find(isFit);
    if (pattern) this.other.push(pattern);
  }

  private tried({ heading, before, payload, after, checks }: Parts): Pattern | undefined {
    const pattern = compiled(
      `${heading === undefined ? "" : `${heading || "{*}"}\n`}${before}${payload}${after}`,
    );
    return pattern && checks.every((check) => check(pattern)) ? pattern : undefined;
  }

  /** The first pattern that matches reads a line, so those that say more come first. */
  private add(pattern: Pattern, parts: Parts): void {
    const rank = ({ text }: Pattern): number =>
      Number(text.endsWith("{*}")) - 2 * Number(text.includes("\n"));
    this.parts.set(pattern, parts);
    this.packet.push(pattern);
    this.packet.sort((a, b) => rank(a) - rank(b));
  }

  private widen(earlier: Pattern, added: Parts): boolean {
    const parts = this.parts.get(earlier)!;
    if (parts.payload !== added.payload || typeof parts.heading !== typeof added.heading) return false;
    const wild = this.packet.length >= MOST_EXACT ? "{*}" : undefined;
    const heading = parts.heading && common(parts.heading, added.heading!, wild);
    const before = common(parts.before, added.before, wild && "{name}");
    const after = common(parts.after, added.after, wild);
    if (before === undefined || after === undefined || typeof heading !== typeof parts.heading) return false;
    const wider = { ...parts, heading, before, after, checks: [...parts.checks, ...added.checks] };
    const pattern = this.tried(wider);
    if (!pattern) return false;
    this.packet.splice(this.packet.indexOf(earlier), 1);
    this.add(pattern, wider);
    return true;
  }
}
