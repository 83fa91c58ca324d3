import rows from "./formats.json" with { type: "json" };
import { namesAFact, Pattern } from "./pattern.ts";

const LINE_KINDS = ["other", "bad", "more", "packet", "mutes", "starts", "facts"] as const;
export type LineKind = (typeof LINE_KINDS)[number];

/** What one tool prints. docs/maintaining.md says what each kind of line is. */
export interface Format extends Record<LineKind, Pattern[]> {
  name: string;
  /** The bytes in a full row of a packet that `more` goes on. */
  width?: number;
  /** What the bytes are, if they are not the payload itself. */
  holds?: string;
  /** True if it prints a packet once for each time that the sender repeated it. */
  repeats?: boolean;
  /** True if the user's program chooses whether it prints hex or decimal. Its patterns say {hex}. */
  orDecimal?: boolean;
}

type Row = Omit<Format, LineKind> & Partial<Record<LineKind, string[]>>;

/** In the table, `«I|D»` gives a pattern for each choice. */
function choicesOf(text: string): string[] {
  const [part, choices] = /«([^»]*)»/.exec(text) ?? [];
  return part ? choices!.split("|").flatMap((choice) => choicesOf(text.replace(part, () => choice))) : [text];
}

function formatOf(row: Row): Format {
  const patterns = LINE_KINDS.map((kind) => [
    kind,
    (row[kind] ?? []).flatMap(choicesOf).map((text) => new Pattern(text)),
  ]);
  return { ...row, ...(Object.fromEntries(patterns) as Record<LineKind, Pattern[]>) };
}

export const GIVEN = "--line";

let known: Format[] | undefined;

export function knownFormats(): Format[] {
  known ??= (rows as Row[]).map(formatOf);
  return known;
}

export function inDecimal(format: Format): Format {
  const changed = (patterns: Pattern[]): Pattern[] =>
    patterns.map(({ text }) => new Pattern(text.replace("{hex}", "{decimal}")));
  return { ...format, packet: changed(format.packet), more: changed(format.more) };
}

/** The format that `--line` describes. Its patterns are in the order in which one packet's lines are printed. */
export function givenFormat(patterns: readonly Pattern[]): Format {
  const marked = (mark?: string): Pattern[] => patterns.filter((pattern) => pattern.mark === mark);
  const isStart = ({ text }: Pattern, i: number): boolean =>
    !i || !(namesAFact(text) || text.includes("{time}"));
  return {
    ...formatOf({ name: GIVEN }),
    other: marked("not"),
    mutes: marked("sent"),
    packet: marked().filter(({ payload }) => payload),
    starts: marked().filter((pattern, i) => !pattern.payload && isStart(pattern, i)),
    facts: marked().filter((pattern, i) => !pattern.payload && !isStart(pattern, i)),
  };
}
