import type { Found } from "../found.ts";
import type { Line } from "../line.ts";
import { takeTimestamp } from "../../timestamps.ts";
import { measuresIn, type LineFacts } from "../measures.ts";
import { lineFlags, patternsOn } from "./draft.ts";

/** How many lines away a fact can stand from its packet. */
const REACH = 8;

const KEYS = ["time", "device", "port", "rssi", "snr"] as const;
type Key = (typeof KEYS)[number];

type Side = "ahead" | "behind";

/** Which facts a log gives on the lines ahead of each packet, and which on the lines behind it. */
interface Sides extends Record<Side, Key[]> {
  /** Facts that stand between packets, with nothing to show whose they are. No packet gets them. */
  unsure: Key[];
  /** Facts that stand between packets, and are placed only by the log's blank lines or its ends. */
  guessed: Key[];
  /** For each fact, the lines that give it. */
  lines: Partial<Record<Key, Line[]>>;
}

/** The patterns of the lines that give facts, as they stand before and after their packet's. */
export interface Neighbours extends Record<Side, string[]> {
  /** What the user should know of facts that stand between two packets. */
  doubt(flag: string): string | undefined;
}

function factsOn({ text, stamped }: Line): LineFacts {
  return { time: takeTimestamp(text).time, ...measuresIn(stamped.rest) };
}

/** For each packet, how many lines away the fact is on one side. Undefined where it is not in reach. */
type Distances = (number | undefined)[];

const found = (distances: Distances): number[] => distances.filter((far) => far !== undefined);
const mean = (values: number[]): number => values.reduce((sum, far) => sum + far, 0) / values.length;

/**
 * A terminal's scrollback cuts a log's start anywhere, but its end is seldom inside one packet's lines.
 * Where the two ends disagree, the nearer packet must not speak against the end that is trusted.
 */
function sideByEnds(ahead: Distances, behind: Distances, hasEnd: boolean): Side | undefined {
  const byStart = ahead[0] ? "ahead" : "behind";
  const byEnd = behind.at(-1) ? "behind" : "ahead";
  if (hasEnd && byStart === byEnd) return byEnd;
  const trusted = hasEnd ? byEnd : byStart;
  const lead = mean(found(behind)) - mean(found(ahead));
  return !lead || lead > 0 === (trusted === "ahead") ? trusted : undefined;
}

function sidesOf(lines: readonly Line[], packets: ReadonlySet<number>, keys: Key[], hasEnd: boolean): Sides {
  const facts = lines.map((line) => (packets.has(line.number) ? undefined : factsOn(line)));
  const places = lines.flatMap((line, i) => (packets.has(line.number) ? [i] : []));
  const distances = (key: Key, step: number): Distances =>
    places.map((place) => {
      for (let far = 1; far <= REACH && facts[place + far * step]; far++)
        if (facts[place + far * step]![key] !== undefined) return far;
      return undefined;
    });
  const isBeyondBlank = (place: number, offset: number): boolean =>
    Math.abs(lines[place + offset]!.number - lines[place]!.number) > Math.abs(offset);
  /** The side that no blank line parts from any packet, where one parts the other side from each. */
  const sideByBlanks = (ahead: Distances, behind: Distances): Side | undefined => {
    const parted = (all: Distances, step: number): boolean[] =>
      all.flatMap((far, i) => (far ? [isBeyondBlank(places[i]!, far * step)] : []));
    const [above, below] = [parted(ahead, -1), parted(behind, 1)];
    if (!above.includes(true) && !below.includes(false)) return "ahead";
    return !above.includes(false) && !below.includes(true) ? "behind" : undefined;
  };
  const sides: Sides = { ahead: [], behind: [], unsure: [], guessed: [], lines: {} };
  for (const key of keys) {
    const [ahead, behind] = [distances(key, -1), distances(key, 1)];
    const counts = { ahead: found(ahead).length, behind: found(behind).length };
    if (2 * Math.max(counts.ahead, counts.behind) <= places.length) continue;
    // A stamp on some other line is no packet's time, unless each packet has one at the same distance.
    const isRegular = (all: Distances): boolean =>
      all.length > 1 && all.every((far) => far && far === all[0]);
    if (key === "time" && !isRegular(ahead) && !isRegular(behind)) continue;
    const fuller = counts.ahead > counts.behind ? "ahead" : "behind";
    const isBetween = counts.ahead > 0 && counts.behind > 0 && Math.abs(counts.ahead - counts.behind) <= 1;
    const side = isBetween ? (sideByBlanks(ahead, behind) ?? sideByEnds(ahead, behind, hasEnd)) : fuller;
    sides[side ?? "unsure"].push(key);
    if (side && isBetween) sides.guessed.push(key);
    const [nearest, step] = (side ?? fuller) === "ahead" ? [ahead, -1] : [behind, 1];
    sides.lines[key] = places.flatMap((place, i) => (nearest[i] ? [lines[place + step * nearest[i]]!] : []));
  }
  return sides;
}

/** `hasEnd` is false if the log goes on after these lines. */
export function neighboursOf(lines: readonly Line[], packets: readonly Found[], hasEnd: boolean): Neighbours {
  const lacking = KEYS.filter((key) => packets.some(({ facts }) => facts[key] === undefined));
  const sides = sidesOf(lines, new Set(packets.map(({ line }) => line.number)), lacking, hasEnd);
  const patternsFor = (keys: Key[]): string[] => {
    const examples = keys.map((key) => sides.lines[key]!).sort((a, b) => a.at(-1)!.number - b.at(-1)!.number);
    return [...new Set(examples.flatMap((some) => patternsOn(some, keys)))];
  };
  const { ahead, behind, unsure, guessed } = sides;
  const doubt = (flag: string): string | undefined => {
    const [key] = [...unsure, ...guessed];
    if (!key) return undefined;
    const moved = KEYS.filter((other) => sides.lines[other]?.includes(sides.lines[key]!.at(-1)!));
    const [above, below] = [ahead, behind].map((keys) => keys.filter((other) => !moved.includes(other))) as [
      Key[],
      Key[],
    ];
    const flags = (first: Key[], last: Key[]): string =>
      [lineFlags(patternsFor(first)), flag, lineFlags(patternsFor(last))].join(" ").trim();
    const orders = { before: flags([...above, ...moved], below), after: flags(above, [...below, ...moved]) };
    if (unsure.length)
      return `the ${key} is left out, since the log does not show which packet each belongs to\n  If it is printed before its packet, give ${orders.before}\n  If it is printed after, give ${orders.after}`;
    const [taken, other] = ahead.includes(key)
      ? (["before", "after"] as const)
      : (["after", "before"] as const);
    return `the ${key} is taken to be printed ${taken} its packet, by how the log is laid out\n  If it is printed ${other}, give ${orders[other]}`;
  };
  return { ahead: patternsFor(ahead), behind: patternsFor(behind), doubt };
}
