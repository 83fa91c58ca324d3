// What the server tells the page, and programs that read `/events`.

/** An empty list stands for a field that is left out, as does a row that ends early. */
export type Cell = number | string | boolean | null | [];

/** The message's index, the sender, seconds since 1970 or else the reading's number, then a cell for each field. */
export type Row = [number, string, number, ...Cell[]];

export interface FieldView {
  name: string;
  unit: string;
  decimals?: number;
  isPlotted: boolean;
}

export interface MessageView {
  name: string;
  fields: FieldView[];
}

export interface Update {
  /** Starts the rows and the text anew. */
  messages?: MessageView[];
  rows: Row[];
  text: string[];
  hasTimes: boolean;
  /** How many rows a reader should keep. */
  kept: number;
  summary: string;
  links: [string, boolean][];
}

/** A line over time, a band of states over time, an array's waveform, or just the value. */
export type CardKind = "line" | "band" | "wave" | "text";

/** What one card of the page shows. */
export interface CardFacts {
  id: number;
  kind: CardKind;
  name: string;
  unit: string;
  decimals?: number;
  /** The axes or elements that share it. A lone value has one, with no name. */
  parts: string[];
  /** For a band, what its values stand for. */
  states: string[];
}

/** A part's value in one reading. Text stands for any number that JSON cannot carry. */
export type Shown = number | string | null | (number | null)[];

/** Its time, its value, and the number of its reading. */
export type Point = [time: number, value: number, reading: number];

/** One part of a card, from one node. */
export interface Trace {
  node: string;
  part: number;
  /** Stretches with no outage and no missing value in them. A waveform has its lowest and its highest values here. */
  runs: Point[][];
}

/** For each node that has them, the values of a card's parts. */
export type Readout = [node: string, parts: Shown[]][];

export interface CardView extends CardFacts {
  traces: Trace[];
  latest: Readout;
}

export interface PanelView {
  name: string;
  /** How many nodes have sent this message, and how many of them are drawn. */
  heard: number;
  drawn: number;
  cards: CardView[];
}

export interface NodeView {
  name: string;
  /** In the order in which they were first heard, which settles its colour. */
  order: number;
  /** Seconds since 1970, or else the number of its last reading. */
  seen: number;
  isQuiet: boolean;
  readings: number;
  /** Left out where losses cannot be counted. */
  lost?: number;
  /** True if more may have been lost. */
  isAtLeast?: boolean;
  rssi?: number;
  snr?: number;
  layouts: { message: string; fingerprint: string; isOlder: boolean }[];
}

/** The answer to `view`: what to draw for one window of time. */
export interface View {
  from: number;
  to: number;
  /** From the first reading that is kept to the present, or to a file's end. */
  whole: [number, number];
  /** What last-seen times are measured from. */
  now: number;
  isLive: boolean;
  hasTimes: boolean;
  /** With no times: true if the axis is the uptime in seconds, and not the readings' numbers. */
  hasUptimes: boolean;
  total: number;
  kept: number;
  inWindow: number;
  isThinned: boolean;
  nodeCount: number;
  nodes: NodeView[];
  panels: PanelView[];
}

/** The answer to `at`: by the id of each card, its values at one time. */
export type Moment = Record<number, Readout>;
