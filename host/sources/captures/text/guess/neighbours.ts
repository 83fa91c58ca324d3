import type { Found } from "../found.ts";
import type { Line } from "../line.ts";
import { takeTimestamp } from "../../timestamps.ts";
import { FACTS, measuresIn, type Fact, type LineFacts } from "../measures.ts";
import { lineFlags } from "../pattern.ts";
import { patternsOn } from "./draft.ts";

/** How many lines away a fact can stand from its packet. */
const REACH = 8;

type Side = "ahead" | "behind";

/** A fact that a log gives on other lines than its packets'. */
interface Placed {
  key: Fact;
  lines: Line[];
  /** Undefined if nothing shows whose it is. No packet gets it then. */
  side: Side | undefined;
  /** True if it stands between packets, and can be placed only by the log's blank lines or its ends. */
  isBetween: boolean;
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

function placedIn(lines: readonly Line[], packets: Set<number>, keys: Fact[], hasEnd: boolean): Placed[] {
  const facts = lines.map((line) => (packets.has(line.number) ? undefined : factsOn(line)));
  const places = lines.flatMap((line, i) => (packets.has(line.number) ? [i] : []));
  const distances = (key: Fact, step: number): Distances =>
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
  return keys.flatMap((key) => {
    const [ahead, behind] = [distances(key, -1), distances(key, 1)];
    const counts = { ahead: found(ahead).length, behind: found(behind).length };
    if (2 * Math.max(counts.ahead, counts.behind) <= places.length) return [];
    // A stamp on some other line is no packet's time, unless each packet has one at the same distance.
    const isRegular = (all: Distances): boolean =>
      all.length > 1 && all.every((far) => far && far === all[0]);
    if (key === "time" && !isRegular(ahead) && !isRegular(behind)) return [];
    const fuller = counts.ahead > counts.behind ? "ahead" : "behind";
    const isBetween = counts.ahead > 0 && counts.behind > 0 && Math.abs(counts.ahead - counts.behind) <= 1;
    const side = isBetween ? (sideByBlanks(ahead, behind) ?? sideByEnds(ahead, behind, hasEnd)) : fuller;
    const [nearest, step] = (side ?? fuller) === "ahead" ? [ahead, -1] : [behind, 1];
    const own = places.flatMap((place, i) => (nearest[i] ? [lines[place + step * nearest[i]]!] : []));
    return { key, lines: own, side, isBetween };
  });
}

function patternsFor(facts: readonly Placed[]): string[] {
  const keys = facts.map(({ key }) => key);
  const inOrder = [...facts].sort((a, b) => a.lines.at(-1)!.number - b.lines.at(-1)!.number);
  return [...new Set(inOrder.flatMap(({ lines }) => patternsOn(lines, keys)))];
}

function doubtOn(placed: readonly Placed[], flag: string): string | undefined {
  const doubted = placed.find(({ side }) => !side) ?? placed.find(({ isBetween }) => isBetween);
  if (!doubted) return undefined;
  const { key, side, lines } = doubted;
  const flagsWith = (movedTo: Side): string => {
    const sideOf = (fact: Placed): Side | undefined =>
      fact.lines.includes(lines.at(-1)!) ? movedTo : fact.side;
    const on = (where: Side): string =>
      lineFlags(patternsFor(placed.filter((fact) => sideOf(fact) === where)));
    return [on("ahead"), flag, on("behind")].join(" ").trim();
  };
  const before = `\n  If it is printed before${side ? "" : " its packet"}, give ${flagsWith("ahead")}`;
  const after = `\n  If it is printed after, give ${flagsWith("behind")}`;
  if (!side)
    return `the ${key} is left out, since the log does not show which packet each belongs to${before}${after}`;
  const [taken, other] = side === "ahead" ? ["before", after] : ["after", before];
  return `the ${key} is taken to be printed ${taken} its packet, by how the log is laid out${other}`;
}

/** `hasEnd` is false if the log goes on after these lines. Only `keys` are looked for. */
export function neighboursOf(
  lines: readonly Line[],
  packets: readonly Found[],
  hasEnd: boolean,
  keys: readonly Fact[] = FACTS,
): Neighbours {
  const lacking = keys.filter((key) => packets.some(({ facts }) => facts[key] === undefined));
  const placed = placedIn(lines, new Set(packets.map(({ line }) => line.number)), lacking, hasEnd);
  const on = (where: Side): string[] => patternsFor(placed.filter(({ side }) => side === where));
  return { ahead: on("ahead"), behind: on("behind"), doubt: (flag) => doubtOn(placed, flag) };
}
