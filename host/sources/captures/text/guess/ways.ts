import type { Line } from "../line.ts";
import { patternsOn } from "./draft.ts";
import type { Member } from "./group.ts";
import { wayIn } from "./roles.ts";

// Some logs print sent and received bytes alike, and tell them apart only on a line further up.

const MOST_LINES_UP = 6;
const ARROW = /[←→]|(?<=^|[\s\]])(?:<-+|-+>|<+|>+|<=|=>)(?=\s|$)/;

/** The packets that went one way, and the patterns of the lines that announce them. */
export interface Way {
  name: string;
  members: Member[];
  patterns: string[];
}

function arrowOn({ text, stamped }: Line): string | undefined {
  return (ARROW.exec(stamped.rest) ?? ARROW.exec(text))?.[0];
}

/** The two ways, if each packet has a line above it that names one. */
function split(
  lines: readonly Line[],
  all: readonly Member[],
  nameOn: (line: Line) => string | undefined,
  start = 0,
): Way[] {
  const marks: Line[] = [];
  let from = start;
  for (const { line } of all) {
    const place = lines.indexOf(line, from);
    const mark = lines.slice(Math.max(from, place - MOST_LINES_UP), place).findLast(nameOn);
    // A log may be cut between its first packet and the line that announced it.
    if (!mark) return from || all.length < 3 ? [] : split(lines, all.slice(1), nameOn, place + 1);
    marks.push(mark);
    from = place + 1;
  }
  const names = marks.map(nameOn);
  if (new Set(names).size !== 2) return [];
  return [...new Set(names as string[])].map((name) => {
    const own = marks.filter((_, i) => names[i] === name);
    const before = own.every(({ stamped }) => stamped.rest.startsWith(name)) ? "" : "{*}";
    const patterns = ARROW.test(name) ? [`${before}${name}{*}`] : patternsOn(own);
    return { name, members: all.filter((_, i) => names[i] === name), patterns };
  });
}

/** The ways that may be the received one. Tools disagree on arrows, so there only a poll that never changes is left out. */
export function waysOf(lines: readonly Line[], all: readonly Member[]): Way[] {
  if (wayIn(all[0]!.find.before)) return [];
  const byWords = split(lines, all, ({ stamped }) => wayIn(stamped.rest));
  const byArrows = split(lines, all, arrowOn);
  const areOpposed = byArrows.filter(({ name }) => /[<←]/.test(name)).length === 1;
  const ways = byWords.length || !areOpposed ? byWords : byArrows;
  const varies = ({ members }: Way): boolean =>
    new Set(members.map(({ find }) => String(find.literal ?? find.words))).size > 1;
  return ways.flatMap((way, i) => {
    const other = ways[1 - i]!;
    const isPoll = way.name !== "in" && way.members.length > 1 && !varies(way) && varies(other);
    const patterns = [...way.patterns, ...other.patterns.map((text) => `{sent}${text}`)];
    return way.name === "out" || isPoll ? [] : [{ ...way, patterns }];
  });
}
