import type { Line } from "../line.ts";
import { measuresIn, type LineFacts } from "../measures.ts";

/** How many lines away a fact can stand from its packet. */
export const REACH = 6;

const KEYS = ["device", "port", "rssi", "snr"] as const;
type Key = (typeof KEYS)[number];

type Side = "ahead" | "behind";

/** Which facts a log gives on the lines ahead of each packet, and which on the lines behind it. */
export interface Sides extends Record<Side, Key[]> {
  /** Facts that stand between packets, with nothing to show whose they are. No packet gets them. */
  unsure: Key[];
  /** Facts that stand between packets, and are placed only by the log's blank lines or its ends. */
  guessed: Key[];
  /** For each fact, the lines that give it. */
  lines: Partial<Record<Key, Line[]>>;
}

export function factsOn(line: Line, keys: readonly Key[]): LineFacts {
  if (!keys.length) return {};
  const facts = measuresIn(line.stamped.rest);
  return Object.fromEntries(keys.flatMap((key) => (facts[key] === undefined ? [] : [[key, facts[key]]])));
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

/** `hasEnd` is false if the log goes on after these lines. */
export function sidesOf(lines: readonly Line[], packets: ReadonlySet<Line>, hasEnd: boolean): Sides {
  const facts = lines.map((line) => (packets.has(line) ? undefined : measuresIn(line.stamped.rest)));
  const places = lines.flatMap((line, i) => (packets.has(line) ? [i] : []));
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
  for (const key of KEYS) {
    const [ahead, behind] = [distances(key, -1), distances(key, 1)];
    const counts = { ahead: found(ahead).length, behind: found(behind).length };
    if (2 * Math.max(counts.ahead, counts.behind) <= places.length) continue;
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
