import type { Values } from "../../codec/reading.ts";
import { Rhythm } from "../../pipeline/senders/rhythm.ts";
import type { Sender } from "../../pipeline/senders/sender.ts";
import { formatFingerprint } from "../../schema/fingerprint.ts";
import type { Layout } from "../../schema/layout.ts";
import { textOf } from "./cards.ts";
import type { Panel, Probe } from "./panels.ts";
import type { NodeView } from "./updates.ts";

/** In seconds. A fast node that stalls for less should not flicker. */
const SHORTEST_QUIET = 3;

/** One message from one node, as it is drawn. */
export interface Track {
  node: Node;
  /** Of its readings' own times, by which a line is broken at an outage. */
  rhythm: Rhythm;
  /** By channel, the latest reading that had its value. */
  latest: Map<number, { probe: Probe; values: Values; time: number }>;
}

/** A sender on the page. */
export class Node {
  readonly tracks = new Map<Panel, Track>();
  /** Where readings have no times, the number of its latest. */
  lastNumber?: number;

  constructor(
    private readonly sender: Sender,
    readonly order: number,
  ) {}

  get name(): string {
    return textOf(this.sender.name);
  }

  trackIn(panel: Panel): Track {
    if (!this.tracks.has(panel))
      this.tracks.set(panel, { node: this, rhythm: new Rhythm(), latest: new Map() });
    return this.tracks.get(panel)!;
  }

  /** A reading's number says too little of how long a node has been silent. */
  isQuiet(now: number): boolean {
    return this.lastNumber === undefined && this.sender.isQuiet(now, SHORTEST_QUIET);
  }

  view(now: number, layout: Layout): NodeView {
    const { name, order, sender } = this;
    const { readings, losses, signal } = sender;
    const lost = losses && { lost: losses.lost, ...(!losses.isExact && { isAtLeast: true }) };
    const layouts = [...sender.tracks.values()].map(({ message }) => ({
      message: message.name,
      fingerprint: formatFingerprint(message.fingerprint),
      isOlder: !layout.messages.some(({ fingerprint }) => fingerprint === message.fingerprint),
    }));
    const seen = this.lastNumber ?? Math.max(0, sender.seen);
    return {
      name,
      order,
      seen,
      isQuiet: this.isQuiet(now),
      readings,
      lost: undefined,
      ...lost,
      ...signal,
      layouts,
    };
  }
}
