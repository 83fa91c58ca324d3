import type { Reading } from "../../codec/reading.ts";
import { shownAt } from "./cards.ts";
import type { History } from "./history.ts";
import type { Node, Track } from "./nodes.ts";
import { ABSENT, type Panel, type Probe } from "./panels.ts";
import type { Block } from "./store.ts";
import { Thinner, type Window } from "./thin.ts";
import type { CardView, Moment, Readout, Shown, View } from "./updates.ts";

const MOST_DRAWN_NODES = 16;
const MOST_LISTED_NODES = 200;
const SLICES = { usual: 400, most: 2000 };

/** One channel of one track, as a walk through the readings meets it. */
interface Line<State> {
  track: Track;
  probe: Probe;
  state: State;
  /** How many of its readings came with no number. */
  blanks: number;
}

/** `run` grows at each outage. */
type Visit<State> = (line: Line<State>, block: Block, index: number, cell: number, run: number) => void;

function numberIn(query: URLSearchParams, name: string): number | undefined {
  const number = Number(query.get(name) || NaN);
  return Number.isFinite(number) ? number : undefined;
}

function byName(a: Node, b: Node): number {
  return a.name.localeCompare(b.name, "en", { numeric: true });
}

function windowOf(history: History, query: URLSearchParams): Window {
  const [start, end] = history.span();
  const last = numberIn(query, "last");
  const to = numberIn(query, "to") ?? end;
  const from = numberIn(query, "from") ?? (last ? to - last : start);
  const slices = Math.min(SLICES.most, Math.max(1, Math.ceil(numberIn(query, "width") ?? SLICES.usual)));
  return { from, to: to > from ? to : from + 1, slices };
}

/** The first that were heard, of the nodes that are asked for. */
function drawnTracks(nodes: Node[], panel: Panel, query: URLSearchParams): Track[] {
  const chosen = query.getAll("node");
  return nodes
    .filter((node) => node.tracks.has(panel) && (!chosen.length || chosen.includes(node.name)))
    .slice(0, MOST_DRAWN_NODES)
    .sort(byName)
    .map((node) => node.tracks.get(panel)!);
}

/** Visits every value that these tracks have in these blocks, and gives the lines that it met. */
function walk<State>(
  blocks: Block[],
  tracks: Track[],
  start: (probe: Probe) => State,
  visit: Visit<State>,
): Line<State>[] {
  const walks = new Map(tracks.map((track) => [track, { run: 0, lines: [] as Line<State>[] }]));
  for (const block of blocks) {
    const { starts, cells, silences } = block;
    for (let index = 0; index < block.times.length; index++) {
      const track = block.tracks[index]!;
      const along = walks.get(track);
      if (!along) continue;
      if (silences[index] === Infinity || silences[index]! > track.rhythm.firstPatience) along.run++;
      const { probes } = block.placings[index]!;
      for (let at = starts[index]!, i = 0; at < starts[index + 1]!; at++, i++) {
        const cell = cells[at]!;
        if (cell === ABSENT) continue;
        const probe = probes[i]!;
        const line = (along.lines[probe.channel] ??= { track, probe, state: start(probe), blanks: 0 });
        visit(line, block, index, cell, along.run);
      }
    }
  }
  return [...walks.values()].flatMap(({ lines }) => Object.values(lines));
}

function enter(readout: Readout, { node }: Track, { card, part }: Probe, shown: Shown): void {
  if (readout.at(-1)?.[0] !== node.name) readout.push([node.name, card.parts.map(() => null)]);
  readout.at(-1)![1][part] = shown;
}

/** If there are too many for the table, those that need looking at come first. */
function listed(nodes: Node[], now: number): Node[] {
  const quietFirst = [...nodes].sort((a, b) => Number(b.isQuiet(now)) - Number(a.isQuiet(now)));
  return quietFirst.slice(0, MOST_LISTED_NODES);
}

/** What to draw for the window that a query names, by `from` and `to` or by `last`. */
export function viewOf(history: History, query: URLSearchParams): View {
  const { store, hasTimes, hasUptimes, isLive, layout } = history;
  const window = windowOf(history, query);
  const { from, to } = window;
  const [nodes, now, blocks] = [[...history.nodes.values()], history.now(), store.around(from, to)];
  const panels = [...history.panels.byName.values()].map((panel) => ({
    panel,
    tracks: drawnTracks(nodes, panel, query),
  }));
  const tracks = panels.flatMap((each) => each.tracks);

  const cards = new Map<number, CardView>();
  const cardOf = ({ card }: Probe): CardView => {
    if (!cards.has(card.id)) cards.set(card.id, { ...card, traces: [], latest: [] });
    return cards.get(card.id)!;
  };
  for (const track of tracks)
    for (const { probe, values } of track.latest.values())
      enter(cardOf(probe).latest, track, probe, shownAt(probe.spot, values));
  const lines = walk(
    blocks,
    tracks,
    ({ card }) => new Thinner(window, card.kind === "band"),
    (line, block, index, cell, run) => {
      if (Number.isNaN(cell)) line.blanks++;
      else line.state.add(block.times[index]!, cell, block.first + index, run + line.blanks);
    },
  );
  for (const { track, probe, state } of lines)
    cardOf(probe).traces.push({ node: track.node.name, part: probe.part, runs: state.runs() });

  let inWindow = 0;
  for (const { times } of blocks) for (const time of times) if (time >= from && time <= to) inWindow++;
  const rows = [...new Set([...tracks.map(({ node }) => node), ...listed(nodes, now)])]
    .sort(byName)
    .map((node) => node.view(now, layout));
  return {
    from,
    to,
    whole: history.span(),
    now,
    isLive,
    hasTimes,
    hasUptimes,
    total: store.total,
    kept: store.length,
    inWindow,
    isThinned: lines.some(({ state }) => state.isThinned),
    nodeCount: nodes.length,
    nodes: rows,
    panels: panels
      .filter((each) => each.tracks.length)
      .map(({ panel, tracks: { length } }) => ({
        name: panel.name,
        heard: nodes.filter((node) => node.tracks.has(panel)).length,
        drawn: length,
        cards: [...panel.cards.values()].flatMap(({ id }) => cards.get(id) ?? []),
      })),
  };
}

interface Neighbour {
  block: Block;
  index: number;
  distance: number;
  run: number;
}

/**
 * Each node's values at `time`: its nearest reading, unless that time is in an outage and the reading is
 * over `reach` away. Of readings that share a time, `reading` picks one.
 */
export function momentOf(history: History, query: URLSearchParams): Moment {
  const { from, to } = windowOf(history, query);
  const [time = to, reach = 0, wanted] = ["time", "reach", "reading"].map((name) => numberIn(query, name));
  const nodes = [...history.nodes.values()];
  const lines = walk<{ before?: Neighbour; after?: Neighbour }>(
    history.store.around(from, to),
    [...history.panels.byName.values()].flatMap((panel) => drawnTracks(nodes, panel, query)),
    () => ({ before: undefined, after: undefined }),
    ({ state }, block, index, _, run) => {
      const offset = block.times[index]! - time;
      const distance = block.first + index === wanted ? -1 : Math.abs(offset);
      if (offset > 0) {
        if (distance < (state.after?.distance ?? Infinity)) state.after = { block, index, distance, run };
      } else if (distance <= (state.before?.distance ?? Infinity))
        state.before = { block, index, distance, run };
    },
  );
  const moment: Moment = {};
  const opened = new Map<Block, Reading[]>();
  for (const { track, probe, state } of lines) {
    const { before, after } = state;
    const { block, index, distance } =
      before && (!after || before.distance <= after.distance) ? before : after!;
    if (before?.run !== after?.run && distance > Math.max(reach, track.rhythm.usualStep)) continue;
    if (!opened.has(block)) opened.set(block, block.readings());
    const { spot } = block.placings[index]!.probes.find(({ channel }) => channel === probe.channel)!;
    enter((moment[probe.card.id] ??= []), track, probe, shownAt(spot, opened.get(block)![index]!.values));
  }
  return moment;
}
