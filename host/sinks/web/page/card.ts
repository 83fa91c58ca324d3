import type { CardView, Point, Readout, View } from "../updates.ts";
import { Chart, type Drawing, type Line } from "./chart.ts";
import type { Bounds, Choices, Span } from "./choices.ts";
import { classed, element, themeColour } from "./dom.ts";
import { colourAt, momentText, stateColourAt } from "./format.ts";
import { followGestures } from "./gestures.ts";
import { keyList, marked, partKey, readoutItem, type Look } from "./readout.ts";

/** In pixels. */
const CHART_HEIGHT = 180;
const REACH = 6;
const DASHES = [[], [6, 3], [1.5, 2.5], [9, 3, 2, 3]];

/** A time that a person points at. */
export interface Pointed {
  time: number;
  /** The time that a few pixels stand for. */
  reach: number;
  reading?: number;
}

/** What a card can ask of the page. */
export interface Page {
  choices: Choices;
  zoom(span?: Span): void;
  point(pointed?: Pointed): void;
}

function runsOf(samples: (number | null)[]): Point[][] {
  const runs: Point[][] = [[]];
  samples.forEach((sample, i) => (sample === null ? runs.push([]) : runs.at(-1)!.push([i, sample, 0])));
  return runs.filter((run) => run.length);
}

/** One field, or the axes of one: its values for each node, and its charts. */
export class Card {
  readonly root: HTMLElement;
  private readonly values = classed("values", element("ul"));
  private readonly key = keyList();
  private readonly when = element("time");
  private readonly cursor = classed("cursor", element("div"));
  private readonly timeline: Chart | undefined;
  private readonly waveform: Chart | undefined;

  /** `name` tells it from those of other messages. */
  constructor(
    private card: CardView,
    private view: View,
    private readonly name: string,
    private readonly page: Page,
  ) {
    const { kind } = card;
    const heading = element("header", element("h3", card.name), this.when);
    this.root = classed(kind, element("article", heading, this.values));
    this.root.classList.toggle("many", card.parts.length > 1);
    if (kind === "text") return;
    if (kind !== "band") this.addAxisForm(heading);
    if (kind === "wave") this.waveform = new Chart({});
    const timeline = (this.timeline = new Chart(view, kind === "band"));
    timeline.root.classList.add("timeline");
    timeline.area.append(this.cursor);
    const figure = (caption: string, { root }: Chart): HTMLElement =>
      element("figure", element("small", caption), root);
    const charts = this.waveform
      ? [
          figure("The latest, or the one pointed at", this.waveform),
          figure("Lowest and highest over time", timeline),
        ]
      : [timeline.root];
    this.root.append(this.key, classed("charts", element("div", ...charts)));
    followGestures(timeline.area, {
      span: () => timeline.span,
      zoom: (span) => page.zoom(span),
      point: (at) => page.point(at && this.pointedAt(timeline, at)),
    });
  }

  draw(card: CardView, view: View, span: Span): void {
    [this.card, this.view] = [card, view];
    const { kind, traces, parts, states } = card;
    const drawing = this.blank(span, CHART_HEIGHT);
    if (kind === "band") {
      drawing.lanes = traces.map(({ node, part, runs }) => ({
        runs,
        label: `${card.latest.length > 1 ? node : ""} ${parts[part]}`.trim(),
      }));
      drawing.height = Chart.heightOfBand(traces.length);
      drawing.stateColours = states.map((state, i) =>
        state === "false" ? themeColour("--off")() : stateColourAt(i),
      );
      this.key.replaceChildren(
        ...states.map((state, i) => marked(element("li", state), "state", drawing.stateColours[i]!)),
      );
    } else {
      drawing.lines = traces.map(({ node, part, runs }) => ({ runs, ...this.lookOf(node, part) }));
      this.key.replaceChildren(
        ...(parts.length > 1 ? parts : []).map((name, part) => partKey(name, this.lookOf(undefined, part))),
      );
    }
    this.timeline?.draw(drawing);
  }

  /** The latest values, or those at the time that is pointed at. */
  showValues(at?: { time: number; readout: Readout }): void {
    const { card, view, timeline } = this;
    const readout = new Map(at?.readout ?? card.latest);
    const items = card.latest.map(([name]) => {
      const item = readoutItem(card, name, readout.get(name));
      item.classList.toggle("quiet", !at && !!view.nodes.find((node) => node.name === name)?.isQuiet);
      return card.latest.length > 1 && card.kind !== "band"
        ? marked(item, "node", this.lookOf(name, 0).colour)
        : item;
    });
    // Under a pointer the list may grow and not shrink, or the chart would move away from it.
    this.values.style.minHeight = at ? `${this.values.offsetHeight}px` : "";
    this.values.replaceChildren(...items);
    this.when.textContent = at && timeline ? momentText(at.time, view) : "";
    this.cursor.hidden = !at;
    if (at && timeline) {
      const [from, to] = timeline.span;
      this.cursor.hidden = at.time < from || at.time > to;
      this.cursor.style.left = `${(100 * (at.time - from)) / (to - from)}%`;
    }
    if (this.waveform) this.drawWaveforms(this.waveform, [...readout]);
  }

  destroy(): void {
    this.timeline?.destroy();
    this.waveform?.destroy();
  }

  private blank(span: Span, height: number): Drawing {
    return {
      span,
      height,
      bounds: this.page.choices.bounds(this.name),
      lines: [],
      lanes: [],
      stateColours: [],
    };
  }

  /** Colour tells nodes apart and dashes their axes, unless there is only one node. */
  private lookOf(name: string | undefined, part: number): Look {
    const { latest, parts } = this.card;
    if (latest.length === 1 && parts.length > 1) return { colour: colourAt(part), dash: [] };
    const node = this.view.nodes.find((each) => each.name === name);
    return { colour: node ? colourAt(node.order) : "currentColor", dash: DASHES[part % DASHES.length]! };
  }

  private drawWaveforms(chart: Chart, readout: Readout): void {
    let last = 1;
    const lines = readout.flatMap(([node, parts]) =>
      parts.flatMap((samples, part): Line[] => {
        if (!Array.isArray(samples)) return [];
        last = Math.max(last, samples.length - 1);
        return [{ runs: runsOf(samples), ...this.lookOf(node, part) }];
      }),
    );
    chart.draw({ ...this.blank([0, last], CHART_HEIGHT), lines });
  }

  /** It snaps to a point that is drawn, so that a peak can be read however many readings share its pixel. */
  private pointedAt(chart: Chart, at: [number, number]): Pointed {
    const [from, to] = chart.span;
    const perPixel = (to - from) / chart.area.clientWidth;
    const point = chart.nearest(at, REACH);
    return { time: point?.[0] ?? from + at[0] * perPixel, reach: perPixel, reading: point?.[2] };
  }

  private addAxisForm(heading: HTMLElement): void {
    const { choices } = this.page;
    const inputs = choices.bounds(this.name).map((bound) =>
      Object.assign(element("input"), {
        type: "number",
        step: "any",
        placeholder: "auto",
        value: String(bound ?? ""),
      }),
    );
    const form = classed(
      "axis",
      element("div", element("label", "Min ", inputs[0]!), element("label", "Max ", inputs[1]!)),
    );
    const button = element("button");
    const label = (): void => {
      button.textContent = inputs.some(({ value }) => value) ? "Axis fixed" : "Axis";
      button.ariaExpanded = String(!form.hidden);
    };
    button.onclick = () => {
      form.hidden = !form.hidden;
      label();
    };
    form.oninput = () => {
      const [low, high] = inputs.map(({ value }) => (value ? Number(value) : null)) as Bounds;
      const isInOrder = (low ?? -Infinity) < (high ?? Infinity);
      inputs[1]!.setCustomValidity(isInOrder ? "" : "Max must be above min.");
      if (isInOrder) choices.setBounds(this.name, [low, high]);
      label();
    };
    form.hidden = true;
    label();
    heading.append(button);
    heading.after(form);
  }
}
