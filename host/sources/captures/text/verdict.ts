import { chooseFlag } from "../../../links/ble/choice.ts";
import type { Capture } from "../kind.ts";
import { bytesOnly } from "./bytes-only.ts";
import { isEcho, wholePackets, type Candidate, type LogEvents } from "./candidate.ts";
import { formatReader, type Matched } from "./format-reader.ts";
import { givenFormat, type LineKind } from "./formats.ts";
import { unframed, type Found } from "./found.ts";
import { Group } from "./guess/group.ts";
import { groupsIn } from "./guess/groups.ts";
import { chosenOf } from "./judge.ts";
import { knownIn } from "./known.ts";
import { through, type Line, type LineReader } from "./line.ts";
import { userPatterns } from "./pattern.ts";
import { statements } from "./statements.ts";
import { unwrapping } from "./wrapped.ts";

/** How a log is read. */
export interface Verdict {
  /** Which lines are read, if the others deserve a word. */
  description?(): string;
  open(events: LogEvents): LineReader;
}

/** What is known of a log for which no way of reading has enough evidence. */
export interface Doubt {
  /** By number, what known formats take lines for. */
  claimed: ReadonlyMap<number, LineKind>;
  /** The numbers of the lines whose bytes would decode. */
  fitting: ReadonlySet<number>;
}

/** The share that a group has of fewer lines than this says little, unless they are the whole file. */
const FEWEST_LINES = 20;
/** So many lines that do not fit are worth their errors before the input has ended. */
const FEWEST_MISFITS = 3;

/** The lines that `--line` describes. */
export function givenVerdict(
  patterns: string[],
  capture: Pick<Capture, "file" | "fit" | "options">,
): Verdict {
  const format = givenFormat(userPatterns(patterns));
  const flag = chooseFlag(capture, () => new Set());
  const wants = ({ tag }: Matched): boolean => !flag || !tag || tag === flag;
  // Whoever drops a header has taken an XBee's frame for the packet.
  const isFrame = ({ bytes }: Found): boolean =>
    bytes[0] === 0x7e && !capture.options.skip && capture.fit(bytes as Uint8Array) !== "exact";
  const open = ({ found, passed }: LogEvents): LineReader => {
    const take = (one: Found): void => {
      const packet = isFrame(one) ? unframed(one) : one;
      return packet ? found(packet) : passed(one.line, "other");
    };
    return formatReader(format, capture, { found: take, passed, wants });
  };
  return { description: () => "the lines that --line matches", open };
}

/** What the chosen way of reading takes for granted. */
function doubtsOn(chosen: Candidate, all: readonly Candidate[], capture: Capture): string[] {
  const numbers = new Set(chosen.found.map(({ line }) => line.number));
  const isRivalOnItsLines = (other: Candidate): boolean =>
    other !== chosen &&
    wholePackets(other, capture).some(({ line }) => numbers.has(line.number)) &&
    !isEcho(other, chosen);
  const doubts = chosen.doubts.filter((doubt) => doubt !== undefined);
  if (!(chosen instanceof Group) || !all.some(isRivalOnItsLines)) return doubts;
  return [
    ...doubts,
    `other bytes on the same lines would fit the schema too. The packets are taken as in ${chosen.flag}`,
  ];
}

/** Judges a log by some of its lines. `dropped` counts those that went before them, and held nothing. */
export function verdictOn(
  lines: readonly Line[],
  capture: Capture,
  { isAll, dropped }: { isAll: boolean; dropped: number },
): Verdict | Doubt {
  const code = lines.filter((line) => !line.isComment);
  const whole = through(code, statements);
  const joined = through(whole, (next) => unwrapping(capture, next));
  const isWrapped = joined.length < whole.length || !isAll;
  const prepared = (reader: LineReader): LineReader =>
    statements(isWrapped ? unwrapping(capture, reader) : reader);
  const total = joined.length + dropped;
  const shareOf = (count: number): number | undefined =>
    isAll || total >= FEWEST_LINES ? count / total : undefined;
  // Digits that were typed after --hex are no tool's log, and compiling the known formats would slow the start.
  const isTyped = capture.options.spelling && lines.every(({ text }) => /^[\da-f ]*$/i.test(text));
  const { candidates, claimed } = isTyped
    ? { candidates: [], claimed: new Map<number, LineKind>() }
    : knownIn({ lines, capture, shareOf, hasEnd: isAll });
  const openBytes = dropped || candidates.length ? undefined : bytesOnly(joined, capture);
  if (openBytes) return { open: (events) => prepared(openBytes(events)) };

  const unknown = joined.filter((line) => !claimed.has(line.number));
  const others = new Map(joined.flatMap((line) => (claimed.has(line.number) ? [[line.number, line]] : [])));
  const all = [...candidates, ...groupsIn(unknown, capture, { shareOf, hasEnd: isAll, claimed: others })];
  const chosen = chosenOf(all, capture);
  if (!chosen || (!isAll && !wholePackets(chosen, capture).length && chosen.found.length < FEWEST_MISFITS)) {
    const fitting = all.flatMap((candidate) => wholePackets(candidate, capture));
    return { claimed, fitting: new Set(fitting.map(({ line }) => line.number)) };
  }
  const open = (events: LogEvents): LineReader => {
    for (const doubt of doubtsOn(chosen, all, capture)) capture.events.note(`${capture.file}: ${doubt}`);
    const passed: LogEvents["passed"] = (line, kind) => events.passed(line, kind ?? claimed.get(line.number));
    return chosen.open({ found: events.found, passed });
  };
  return { description: () => chosen.description, open };
}
