import { chooseFlag } from "../../../links/ble/choice.ts";
import type { Capture } from "../kind.ts";
import type { Candidate } from "./candidate.ts";
import type { Find } from "./finds.ts";
import { formatReader, type Matched } from "./format-reader.ts";
import { inDecimal, knownFormats, type Format, type LineKind } from "./formats.ts";
import { weigh } from "./guess/evidence.ts";
import type { Sample as Judged } from "./guess/group.ts";
import { neighboursOf } from "./guess/neighbours.ts";
import { roleOf, roleUnder } from "./guess/roles.ts";
import { SizeGuard } from "./guess/sizes.ts";
import { readLines, type Line } from "./line.ts";
import { lineFlags, Pattern } from "./pattern.ts";
import { Speller } from "./spelling.ts";

/** What the table of formats makes of a log's lines. */
export interface Known {
  candidates: Candidate[];
  /** By number, the lines that a format knows, which are not to be guessed at. */
  claimed: Map<number, LineKind>;
}

type Sample = Pick<Judged, "capture" | "lines" | "hasEnd" | "shareOf">;

/** The one stream of all advertisements, where decoders are chosen by their ids. */
const EVERY_ID = "every id";

/** A logger's tag says nothing of its bytes by itself, as a characteristic's handle does. */
function tagName({ match: { name } }: Matched): string | undefined {
  return name && /[g-wyz]/i.test(name) ? name : undefined;
}

function streamOf(found: Matched, { options }: Capture): string {
  if (found.advertised && options.everyAdvertisement) return EVERY_ID;
  const name = tagName(found);
  return (
    found.tag ?? (name ? `${name} ${roleUnder(found.line.above, roleOf(name))}` : (found.match.name ?? ""))
  );
}

function findOf({ match }: Matched): Find {
  return { words: match.payload!.split(/[\s,:;-]+/), separator: " ", before: "", after: "" };
}

function candidateOf(format: Format, found: Matched[], sample: Sample, doubt?: string): Candidate {
  const { capture, lines, hasEnd } = sample;
  const first = found[0]!;
  const { match, tag } = first;
  const patterns = [...new Set(found.map(({ pattern }) => pattern))].map(({ text }) =>
    text.replace("{name}", () => match.name!),
  );
  const flag = tag?.startsWith("--") ? tag : lineFlags(patterns);
  const stream = streamOf(first, capture);
  const wants = (other: Matched): boolean => streamOf(other, capture) === stream;
  const which = stream === EVERY_ID ? undefined : (tag ?? match.name);
  const common = { description: `the lines of ${format.name}${which ? ` (${which})` : ""}`, flag };
  const name = tagName(first);
  if (!name) {
    const open: Candidate["open"] = (events) => formatReader(format, capture, { ...events, wants });
    return { ...common, found, open, doubts: [doubt], isKnown: true, role: "received", weight: Infinity };
  }
  const role = roleUnder(first.line.above, roleOf(name));
  const guard = new SizeGuard(capture, found, () => flag);
  // A logger's format says nothing of the lines that the user's program prints around its bytes.
  const around = neighboursOf(lines, found, hasEnd);
  const facts = [...around.ahead, ...around.behind].map((text) => new Pattern(text));
  const starts = facts.splice(0, Math.min(1, around.ahead.length));
  const whole = format.starts.length ? format : { ...format, starts, facts };
  return {
    ...common,
    role,
    isKnown: false,
    doubts: [doubt, around.doubt(flag)],
    found: found.map((one) => guard.checked(one)),
    weight: weigh({ finds: found.map(findOf), role, spelling: "hex", share: sample.shareOf(found.length) }),
    open: ({ found: take, passed }) =>
      formatReader(whole, capture, { passed, found: (one) => take(guard.checked(one)), wants }),
  };
}

/** Of a format's streams, those that are not some neighbour's advertising. */
function ownStreams(streams: Map<string, Matched[]>, capture: Capture): Matched[][] {
  const { company, service } = capture.options;
  const all = [...streams.values()];
  const untagged = all.filter(([first]) => !first!.tag);
  if (untagged.length === all.length || (untagged.length && (company ?? service) === undefined))
    return untagged;
  const chosen =
    streams.get(EVERY_ID) ?? streams.get(chooseFlag(capture, () => new Set(streams.keys())) ?? "");
  return chosen ? [chosen] : [];
}

/** What one format makes of some lines. */
interface Trial {
  format: Format;
  streams: Map<string, Matched[]>;
  /** Its other lines, by number. */
  others: Map<number, LineKind>;
  doubt?: string;
}

function trialOf(format: Format, lines: readonly Line[], capture: Capture): Trial {
  const { streams, others }: Trial = { format, streams: new Map(), others: new Map() };
  const reader = formatReader(format, capture, {
    found(found: Matched) {
      const stream = streams.get(streamOf(found, capture)) ?? [];
      streams.set(streamOf(found, capture), stream);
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
function inItsRadix(hex: Trial, lines: readonly Line[], capture: Capture): Trial {
  const decimal = trialOf(inDecimal(hex.format), lines, capture);
  const all = [...hex.streams.values(), ...decimal.streams.values()].flat();
  const { spelling, doubt } = new Speller(capture, all.map(findOf));
  return { ...(spelling === "decimal" ? decimal : hex), doubt };
}

/** Tries each known format on some lines. */
export function knownIn(sample: Sample): Known {
  const { lines, capture } = sample;
  const { candidates, claimed }: Known = { candidates: [], claimed: new Map() };
  const text = lines.map((line) => line.text).join("\n");
  for (const row of knownFormats()) {
    const patterns = [...row.packet, ...row.other, ...row.bad];
    if (!patterns.some((pattern) => pattern.mayBeIn(text))) continue;
    const trial = trialOf(row, lines, capture);
    const { format, streams, others, doubt } = row.orDecimal ? inItsRadix(trial, lines, capture) : trial;
    for (const [number, kind] of others)
      if (streams.size || (kind !== "starts" && kind !== "facts")) claimed.set(number, kind);
    for (const { line, lastRow } of [...streams.values()].flat())
      for (let number = line.number; number <= lastRow; number++) claimed.set(number, "packet");
    for (const found of ownStreams(streams, capture))
      candidates.push(candidateOf(format, found, sample, doubt));
  }
  return { candidates, claimed };
}
