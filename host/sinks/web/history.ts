import { LIMITS } from "../../base/limits.ts";
import type { Reading } from "../../codec/reading.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import type { Sender } from "../../pipeline/senders/sender.ts";
import type { Origin } from "../../pipeline/sink.ts";
import type { Layout } from "../../schema/layout.ts";
import { csvOf } from "./download.ts";
import { Node } from "./nodes.ts";
import { ABSENT, cellOf, Panels } from "./panels.ts";
import { Rows } from "./rows.ts";
import { Store } from "./store.ts";

/** So many lost in a row break a line, whatever the times say. */
const LOSSES_IN_AN_OUTAGE = 3;

/** All that the page knows: the readings, their nodes, and the cards that show them. */
export class History {
  readonly store: Store;
  readonly panels: Panels;
  readonly nodes = new Map<Sender, Node>();
  readonly isLive: boolean;
  rows: Rows;
  /** If not, a reading's number stands for its time. */
  hasTimes = false;
  /** With no times, they are drawn by their uptimes if the first has one. */
  hasUptimes = false;
  private lastTime = 0;
  private nodeCount = 0;
  private lastAdded = 0;

  constructor(
    public layout: Layout,
    private readonly pipeline: Pipeline,
    isFile = false,
  ) {
    this.isLive = !!pipeline.settings.isLive;
    this.store = new Store(
      isFile
        ? { readings: LIMITS.plottedFileReadings, bytes: LIMITS.plottedFileBytes }
        : { readings: LIMITS.plottedReadings, bytes: LIMITS.plottedBytes },
    );
    this.panels = new Panels(layout);
    this.rows = new Rows(layout, this.store);
  }

  add(reading: Reading, { layout, message, sender, seconds, lost }: Origin): void {
    if (layout !== this.layout) {
      this.layout = layout;
      this.panels.useLayout(layout);
      this.rows = new Rows(layout, this.store);
    }
    const { store, nodes } = this;
    const { values } = reading;
    const uptime = Number(reading.meta?.["uptime"]);
    if (!store.total) this.hasTimes = !Number.isNaN(seconds);
    if (!store.total) this.hasUptimes = !this.hasTimes && !Number.isNaN(uptime);
    const own = this.hasTimes ? seconds : this.hasUptimes ? uptime : store.total + 1;
    const time = Number.isNaN(own) ? this.lastTime : own;
    this.lastTime = time;
    this.lastAdded = this.pipeline.clock();

    const placing = this.panels.placingOf(message, values);
    if (!nodes.has(sender)) nodes.set(sender, new Node(sender, this.nodeCount++));
    const track = nodes.get(sender)!.trackIn(placing.panel);
    if (!this.hasTimes) track.node.lastNumber = time;
    const { rhythm, latest } = track;
    let silence = this.hasTimes || this.hasUptimes ? rhythm.stepTo(time) : 0;
    if (!rhythm.isLearning) silence = silence > rhythm.patience ? Infinity : 0;
    if (lost >= LOSSES_IN_AN_OUTAGE) silence = Infinity;
    rhythm.hear(time);

    const cells = placing.probes.map((probe) => {
      const cell = cellOf(probe, values);
      const isLatest = this.isLive || time >= (latest.get(probe.channel)?.time ?? -Infinity);
      if (cell !== ABSENT && isLatest) latest.set(probe.channel, { probe, values, time });
      return cell;
    });
    store.add({ reading, placing, track, time, silence, cells });
  }

  forget(sender: Sender): void {
    // Its readings still point at it, for as long as they are kept.
    for (const track of this.nodes.get(sender)?.tracks.values() ?? []) track.latest.clear();
    this.nodes.delete(sender);
  }

  /** The present, which for a file is its end. */
  now(): number {
    return this.hasTimes ? this.pipeline.now() : this.lastTime;
  }

  /** Live, its end moves on while nothing comes, so that the silence shows. */
  span(): [number, number] {
    const [from, to] = this.store.span();
    return [from, this.isLive && this.hasTimes ? to + (this.pipeline.clock() - this.lastAdded) / 1000 : to];
  }

  csv(): Generator<string> {
    return csvOf(this.store, this.layout);
  }
}
