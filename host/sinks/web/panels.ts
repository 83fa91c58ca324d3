import type { Value, Values } from "../../codec/reading.ts";
import { valueAt } from "../../readings/columns.ts";
import { namesVary } from "../../readings/keys.ts";
import { formatPath, type Field, type Layout, type Message } from "../../schema/layout.ts";
import { isFlag, samplesOf, spotsOf, textOf, type Spot } from "./cards.ts";
import type { CardFacts } from "./updates.ts";

const MOST_CARDS = 64;
const FEW_STATES = 8;
const MOST_STATES = 64;
const OTHER_STATES = "others";

/** The cell of a field that is left out. One that came with no number is NaN. */
export const ABSENT = Infinity;

/** One for each message's name, which all of its layouts share. */
export interface Panel {
  name: string;
  /** By name, kind and unit, so that no chart mixes two meanings. */
  cards: Map<string, CardFacts>;
}

/** Takes one number from each reading, for a chart. */
export interface Probe {
  spot: Spot;
  card: CardFacts;
  part: number;
  /** The same in every layout that has this value. */
  channel: number;
  /** A waveform has two probes. This marks the second, which takes its lowest sample. */
  isLowest: boolean;
}

/** Where one layout's values go on the page. Its probes only ever grow in number. */
export interface Placing {
  layout: Layout;
  message: Message;
  panel: Panel;
  probes: Probe[];
  /** The paths that have a probe, if a reading can bring new ones. */
  known?: Set<string>;
}

/** Those that have their colours from the start. Others get theirs as they come. */
function statesOf(field: Field): string[] {
  if (isFlag(field)) return ["false", "true"];
  return field.kind === "enum" && field.names.size <= FEW_STATES ? [...field.names.values()].map(textOf) : [];
}

function stateOf({ states }: CardFacts, value: Value): number {
  const name = typeof value === "string" && states.includes(value) ? value : textOf(value);
  const known = states.indexOf(name);
  if (known >= 0) return known;
  if (states.length <= MOST_STATES) states.push(states.length < MOST_STATES ? name : OTHER_STATES);
  return states.length - 1;
}

export function cellOf({ spot, card, isLowest }: Probe, values: Values): number {
  const value = valueAt(values, spot.path);
  if (value === undefined) return ABSENT;
  if (value === null || card.kind === "text") return NaN;
  if (card.kind === "band") return stateOf(card, value);
  let cell = card.kind === "line" ? Number(value) : NaN;
  if (card.kind === "wave")
    for (const sample of samplesOf(spot, value))
      if (sample !== null && !(isLowest ? cell < sample : cell > sample)) cell = sample;
  return Number.isFinite(cell) ? cell : NaN;
}

/** The page's panels and cards. They outlast a change of schema, so that a recording is shown whole. */
export class Panels {
  readonly byName = new Map<string, Panel>();
  private placings = new Map<Message, Placing>();
  private readonly channels = new Map<string, number>();
  private cardCount = 0;

  constructor(private layout: Layout) {
    this.useLayout(layout);
  }

  useLayout(layout: Layout): void {
    this.layout = layout;
    this.placings = new Map();
    for (const message of layout.messages) this.place(message);
  }

  placingOf(message: Message, values: Values): Placing {
    const placing = this.placings.get(message) ?? this.place(message);
    const { known } = placing;
    if (!known) return placing;
    for (const spot of spotsOf(message, values)) {
      const path = `${formatPath(spot.path)} ${spot.member}`;
      if (!known.has(path) && this.probe(placing, spot)) known.add(path);
    }
    return placing;
  }

  private place(message: Message): Placing {
    const { name, fields } = message;
    const panel = this.byName.get(name) ?? { name, cards: new Map() };
    const placing: Placing = { layout: this.layout, message, panel, probes: [] };
    this.byName.set(name, panel);
    this.placings.set(message, placing);
    if (namesVary(fields)) placing.known = new Set();
    else for (const spot of spotsOf(message)) this.probe(placing, spot);
    return placing;
  }

  /** False if its panel is full. */
  private probe({ panel, probes }: Placing, spot: Spot): boolean {
    const card = this.cardFor(panel, spot);
    if (!card) return false;
    if (!card.parts.includes(spot.part)) card.parts.push(spot.part);
    const { decimals } = spot.key;
    card.decimals =
      decimals === undefined || card.decimals === undefined ? undefined : Math.max(decimals, card.decimals);
    const part = card.parts.indexOf(spot.part);
    for (const isLowest of card.kind === "wave" ? [false, true] : [false]) {
      const name = `${card.id} ${part} ${isLowest}`;
      if (!this.channels.has(name)) this.channels.set(name, this.channels.size);
      probes.push({ spot, card, part, isLowest, channel: this.channels.get(name)! });
    }
    return true;
  }

  private cardFor({ cards }: Panel, { card: name, kind, key }: Spot): CardFacts | undefined {
    const { field, unit = "", decimals } = key;
    const meaning = JSON.stringify([name, kind, unit, isFlag(field)]);
    if (cards.has(meaning) || cards.size === MOST_CARDS) return cards.get(meaning);
    const isTaken = [...cards.values()].some((card) => card.name === name);
    const title = isTaken ? `${name} (${unit || (kind === "line" ? "no unit" : field.kind)})` : name;
    const states = statesOf(field);
    cards.set(meaning, { id: this.cardCount++, kind, name: title, unit, decimals, parts: [], states });
    return cards.get(meaning);
  }
}
