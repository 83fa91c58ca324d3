import { plural } from "../base/errors.ts";
import { printable } from "../base/escape.ts";
import { LIMITS } from "../base/limits.ts";
import type { PassedOver } from "../pipeline/models.ts";
import type { Pipeline } from "../pipeline/pipeline.ts";
import type { Sender } from "../pipeline/senders/sender.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";

const MOST_LAYOUTS_NAMED = 4;
const MOST_NODES_NAMED = 8;
const LONGEST_NAME = 40;

const PASSED_OVER: Record<PassedOver, string> = {
  unclaimed: "passed over that no decoder takes",
  "no key": "passed over for want of a key",
  "wrong key": "with a wrong key",
  "not encrypted": "passed over as not encrypted",
  repeated: "dropped as a repeat of an encrypted packet",
  "no payload": "passed over with no payload",
};

function nodesText(senders: readonly string[]): string {
  const names = senders.filter(Boolean).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  if (!names.length) return "a board";
  const shown = names.slice(0, MOST_NODES_NAMED).map((name) => printable(name.slice(0, LONGEST_NAME)));
  const more = names.length > shown.length ? ` and ${names.length - shown.length} more` : "";
  return `${names.length > 1 ? "nodes" : "node"} ${shown.join(", ")}${more}`;
}

/** A clause for each older layout in use, as in `weather 2f49f0eb still runs on nodes 3, 7`. */
function olderClauses(senders: readonly Sender[]): string[] {
  const byLayout = new Map<string, string[]>();
  for (const { name, tracks } of senders) {
    for (const { message } of tracks.values()) {
      if (!message.isOlder) continue;
      const layout = `${message.name} ${formatFingerprint(message.fingerprint)}`;
      if (!byLayout.has(layout)) byLayout.set(layout, []);
      byLayout.get(layout)!.push(name);
    }
  }
  const clauses = [...byLayout]
    .slice(0, MOST_LAYOUTS_NAMED)
    .map(([layout, names]) => `${layout} still runs on ${nodesText(names)}`);
  const more = byLayout.size - clauses.length;
  return more ? [...clauses, `${plural(more, "more older layout")} in use`] : clauses;
}

export function summaryOf({ counts, senders, settings, countsLosses, passedOver }: Pipeline): string {
  const {
    packets,
    readings,
    failed,
    damaged,
    foreign,
    doubles,
    missed,
    unknownGaps,
    withUnknownTags,
    older,
  } = counts;
  const { lost, isExact, repeated, restarts } = senders.losses;
  const parts = [
    settings.raw ? plural(packets, "packet") : plural(readings, "reading"),
    `${damaged} damaged`,
    failed && `${plural(failed, "packet")} refused`,
    counts.withoutSync && `${plural(counts.withoutSync, "packet")} without the sync word`,
    withUnknownTags && `${withUnknownTags} with an unknown tag`,
    older && `${older} of an older layout`,
    foreign && `${plural(foreign, "frame")} of another layout`,
    missed &&
      `${unknownGaps ? "at least " : ""}${plural(missed, "packet")} missed between a gateway and here`,
    unknownGaps && `an unknown number missed at ${plural(unknownGaps, "change")} of gateway`,
    ...[...passedOver].map(([reason, count]) => `${count} ${PASSED_OVER[reason]}`),
    doubles && `${plural(doubles, "double")} dropped`,
    countsLosses && `${isExact ? "" : "at least "}${lost} lost, ${repeated} repeated`,
    restarts && plural(restarts, "restart"),
    senders.forgotten &&
      `${plural(senders.forgotten, "node")} not followed past the limit of ${LIMITS.nodes}`,
  ];
  return [parts.filter(Boolean).join(", "), ...(older ? olderClauses(senders.all()) : [])].join("; ");
}
