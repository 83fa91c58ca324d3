import { chooseFlag } from "../../../links/ble/choice.ts";
import type { Capture } from "../kind.ts";
import type { Candidate, LogEvents } from "./candidate.ts";
import type { Find } from "./finds.ts";
import { FormatReader, type Matched } from "./format-reader.ts";
import { inDecimal, knownFormats, type Format, type LineKind } from "./formats.ts";
import { weigh } from "./guess/evidence.ts";
import { roleOf, roleUnder } from "./guess/roles.ts";
import { SizeGuard } from "./guess/sizes.ts";
import { readLines, type Line, type LineReader } from "./line.ts";
import { lineFlag } from "./pattern.ts";
import { Speller } from "./spelling.ts";
import { unwrapping } from "./wrapped.ts";

/** What the table of formats makes of a log's lines. */
export interface Known {
  candidates: Candidate[];
  /** By number, the lines that a format knows, which are not to be guessed at. */
  claimed: Map<number, LineKind>;
}

type Source = Pick<Capture, "fit" | "options">;

/** Reads the packets of a format that `isWanted` picks, from the device that --address names. */
export function formatReader(
  format: Format,
  capture: Source,
  events: LogEvents & { found(found: Matched): void },
  isWanted: (found: Matched) => boolean = () => true,
): LineReader {
  const { address } = capture.options;
  const reader = new FormatReader(format, {
    passed: events.passed,
    found(found) {
      const isOthers = !!address && !!found.tag && found.facts.device !== address;
      if (isWanted(found) && !isOthers) events.found(found);
      else events.passed(found.line, "other");
    },
  });
  return format.more.length ? reader : unwrapping(capture, reader);
}

/** A logger's tag says nothing of its bytes by itself, as a characteristic's handle does. */
function tagName({ match: { name } }: Matched): string | undefined {
  return name && /[g-wyz]/i.test(name) ? name : undefined;
}

function streamOf(found: Matched): string {
  const name = tagName(found);
  return (
    found.tag ?? (name ? `${name} ${roleUnder(found.line.above, roleOf(name))}` : (found.match.name ?? ""))
  );
}

function findOf({ match }: Matched): Find {
  return { words: match.payload!.split(/[\s,:;-]+/), separator: " ", before: "", after: "" };
}

function candidateOf(
  format: Format,
  found: Matched[],
  capture: Capture,
  share: number | undefined,
): Candidate {
  const first = found[0]!;
  const { pattern, match, tag } = first;
  const flag = tag?.startsWith("--") ? tag : lineFlag(pattern.text.replace("{name}", () => match.name!));
  const stream = streamOf(first);
  const open = (events: LogEvents): LineReader =>
    formatReader(format, capture, events, (other) => streamOf(other) === stream);
  const which = tag ?? match.name;
  const description = `the lines of ${format.name}${which ? ` (${which})` : ""}`;
  const name = tagName(first);
  if (!name) return { description, flag, found, open, isKnown: true, role: "received", weight: Infinity };
  const role = roleUnder(first.line.above, roleOf(name));
  const finds = found.map(findOf);
  const guard = new SizeGuard(capture, found, () => flag);
  return {
    description,
    flag,
    role,
    isKnown: false,
    found: found.map((one) => guard.checked(one)),
    weight: weigh({ finds, role, spelling: "hex", share }),
    open: (events) => open({ passed: events.passed, found: (one) => events.found(guard.checked(one)) }),
  };
}

/** Of a format's streams, those that are not some neighbour's advertising. */
function ownStreams(streams: Map<string, Matched[]>, capture: Capture): Matched[][] {
  const { company, service } = capture.options;
  const all = [...streams.values()];
  const untagged = all.filter(([first]) => !first!.tag);
  if (untagged.length === all.length || (untagged.length && (company ?? service) === undefined))
    return untagged;
  const chosen = streams.get(chooseFlag(capture, () => new Set(streams.keys())) ?? "");
  return chosen ? [chosen] : [];
}

/** What one format makes of some lines. */
interface Trial {
  format: Format;
  streams: Map<string, Matched[]>;
  /** Its other lines, by number. */
  others: Map<number, LineKind>;
}

function trialOf(format: Format, lines: readonly Line[], capture: Capture): Trial {
  const { streams, others }: Trial = { format, streams: new Map(), others: new Map() };
  const reader = formatReader(format, capture, {
    found(found: Matched) {
      const stream = streams.get(streamOf(found)) ?? [];
      streams.set(streamOf(found), stream);
      stream.push(found);
    },
    passed: (line, kind) => kind && kind !== "word" && kind !== "sent" && others.set(line.number, kind),
  });
  readLines(lines, reader);
  for (const [stream, found] of streams)
    if (found.every(({ bytes, match }) => typeof bytes === "string" && !match.bytes)) streams.delete(stream);
  return { format, streams, others };
}

/** One radix holds for the whole file, though some of its lines could be in either. */
function inItsRadix(hex: Trial, lines: readonly Line[], capture: Capture): Trial & { doubt?: string } {
  const decimal = trialOf(inDecimal(hex.format), lines, capture);
  const all = [...hex.streams.values(), ...decimal.streams.values()].flat();
  const { spelling, doubt } = new Speller(capture, all.map(findOf));
  return { ...(spelling === "decimal" ? decimal : hex), doubt };
}

/** Tries each known format on some lines. */
export function knownIn(
  lines: readonly Line[],
  capture: Capture,
  shareOf: (lines: number) => number | undefined,
): Known {
  const { candidates, claimed }: Known = { candidates: [], claimed: new Map() };
  const text = lines.map((line) => line.text).join("\n");
  for (const row of knownFormats()) {
    const patterns = [...row.packet, ...row.other, ...row.bad, ...row.encrypted];
    if (!patterns.some((pattern) => pattern.mayBeIn(text))) continue;
    const trial: Trial & { doubt?: string } = trialOf(row, lines, capture);
    const { format, streams, others, doubt } = row.orDecimal ? inItsRadix(trial, lines, capture) : trial;
    for (const [number, kind] of others)
      if (streams.size || (kind !== "starts" && kind !== "facts")) claimed.set(number, kind);
    for (const { line, lastRow } of [...streams.values()].flat())
      for (let number = line.number; number <= lastRow; number++) claimed.set(number, "packet");
    for (const found of ownStreams(streams, capture))
      candidates.push({ ...candidateOf(format, found, capture, shareOf(found.length)), doubt });
  }
  return { candidates, claimed };
}
