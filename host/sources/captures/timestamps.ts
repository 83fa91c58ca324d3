const CLOCK = String.raw`([01]?\d|2[0-3]):([0-5]\d):([0-5]\d)(?:[.,](\d{1,9})(?![\da-f]*,)|\.(\d{1,9})|:(\d{3})\b)?`;
const AFTER_CLOCK = String.raw`(?: ?([AP]M|[ap]m\b)(?![A-Z]))?(Z| ?UTC| ?[+-]\d\d:?\d\d\b)?`;
const DATE = String.raw`((?:19|20)\d\d)[-/.](0[1-9]|1[0-2])[-/.]([0-2]\d|3[01])`;
/** Dates whose order or year is unknown are passed over. */
const LOOSE_DATE = String.raw`\d\d?[-/.]\d\d?[-/.](?:20)?\d\d,?|(?:[A-Z][a-z]{2},? ){1,2} ?\d\d?(?:,? \d{4})?`;
const STAMP = new RegExp(
  String.raw`^[[("]?(?:${DATE}[T _]|(?:${LOOSE_DATE}) )?${CLOCK}${AFTER_CLOCK}(?:(?<=[AP]M)|(?![\da-fA-F]|:[\da-fA-F]{1,2}\b))[\])"]?`,
);
const MINUTE = new RegExp(
  String.raw`^\[?(?:${DATE}[T _]|(?:${LOOSE_DATE}) )?([01]?\d|2[0-3]):([0-5]\d)()()()()${AFTER_CLOCK}\]?(?=[\s,;]|$)`,
);
const DAY = new RegExp(String.raw`^\[?${DATE}\]?(?![-\w])`);
/** Seconds or milliseconds since 1970, from 2011 to 2039. */
const EPOCH = /^\[?((?:1[3-9]|2[01])\d{8})(?:\.(\d+)|(\d{3}))?\]?(?=[\s,;:|]|$)/;
const UPTIME = /^(?:\[\s*\d+\.\d+ ?s?\]|\d+\.\d{3,} ?s?(?=\s))/;
/** Zephyr prints its uptime as a clock, with microseconds after a comma. */
const ZEPHYR_UPTIME = /^\[\d{2,}:\d\d:\d\d\.\d{3},\d{3}\]/;
/** The usual stamps, which are ISO 8601 as they stand and have no zone after them. Tried first, for speed. */
const PLAIN =
  /^\[?((?:20\d\d-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])[T ])?(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?)\]? (?:->\s*|(?![AP]M|[ap]m|UTC)(?=[\w[]))/;
const GAP = /^(?:\s*(?:->|=>|[>,;:|]|- ))?\s*/;

export interface Stamped {
  /** ISO 8601: a time of day alone, where the text gives no date. */
  time?: string;
  rest: string;
}

function exists(year: string, month?: string, day?: string): boolean {
  const number = Number(day);
  return (
    number > 0 &&
    (number <= 28 || new Date(Date.UTC(Number(year), Number(month) - 1, number)).getUTCDate() === number)
  );
}

function clockTime(parts: RegExpExecArray): string | undefined {
  const [, year, month, day, hours = "", minutes, seconds, comma, dot, colon, half, zone = ""] = parts;
  if (year && !exists(year, month, day)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toUpperCase() === "PM" ? 12 : 0) : Number(hours);
  const fraction = comma ?? dot ?? colon;
  const clock = `${String(hour).padStart(2, "0")}:${minutes}:${seconds || "00"}${fraction ? `.${fraction}` : ""}`;
  const offset = zone
    .trim()
    .replace("UTC", "Z")
    .replace(/(\d\d)(\d\d)$/, "$1:$2");
  return `${year ? `${year}-${month}-${day}T` : ""}${clock}${offset}`;
}

function epochTime([, seconds, fraction, milliseconds]: RegExpExecArray): string {
  return new Date(
    1000 * Number(seconds) + Math.round(1000 * Number(`0.${fraction ?? milliseconds ?? 0}`)),
  ).toISOString();
}

const FORMS: [RegExp, (parts: RegExpExecArray) => string | undefined][] = [
  [ZEPHYR_UPTIME, () => undefined],
  [STAMP, clockTime],
  [MINUTE, clockTime],
  [DAY, ([, year, month, day]) => (exists(year!, month, day) ? `${year}-${month}-${day}` : undefined)],
  [EPOCH, epochTime],
  [UPTIME, () => undefined],
];

/** Takes a timestamp off the start of a line. */
export function takeTimestamp(line: string): Stamped {
  const plain = PLAIN.exec(line);
  if (plain) return { time: plain[1]!.replace(" ", "T"), rest: line.slice(plain[0].length) };
  if (!/^[[("]?(?:[\s\d]|[A-Z][a-z]{2},? )/.test(line)) return { rest: line };
  for (const [pattern, timeOf] of FORMS) {
    const parts = pattern.exec(line);
    if (parts) return { time: timeOf(parts), rest: line.slice(parts[0].length).replace(GAP, "") };
  }
  return { rest: line };
}

/** The time in a cell or a JSON member that holds nothing else. */
export function timeIn(value: unknown): string | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  const { time, rest } = takeTimestamp(String(value).trim());
  return rest ? undefined : time;
}
