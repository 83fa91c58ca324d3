import type { Moment, View } from "../updates.ts";
import { Asker } from "./asker.ts";
import type { Page, Pointed } from "./card.ts";
import { Choices, type Span } from "./choices.ts";
import { byId, setChildren, setText } from "./dom.ts";
import { NodeTable } from "./node-table.ts";
import { Panel } from "./panel.ts";
import { WindowForm } from "./window-form.ts";

/** New readings may take this share of the time, which keeps the page and the monitor answering however fast they come. */
const DRAWING_SHARE = 0.2;
/** Between drawings, with new readings and without. */
const WAIT_MS = { least: 150, most: 1000 };
const NARROWEST = { seconds: 0.01, readings: 2 };
const USUAL_WIDTH = 400;

function hintOf({ total, kept, inWindow, isThinned }: View): string {
  if (!total) return "Waiting for the first reading.";
  const count = (number: number): string => number.toLocaleString("en");
  const held = kept < total ? `the latest ${count(kept)}` : count(kept);
  const shown = `Showing ${inWindow < kept ? `${count(inWindow)} of ` : ""}${held} reading${kept === 1 ? "" : "s"}`;
  const dropped = kept < total ? ` The ${count(total - kept)} before those are no longer kept.` : "";
  return `${shown}${isThinned ? ", thinned so that peaks remain" : ""}.${dropped} Drag across a chart or pinch it to zoom.`;
}

/** The nodes and the charts: asks for the window that is chosen, and draws it. */
export class Charts implements Page {
  readonly choices = new Choices(() => this.rechoose());
  private readonly table = new NodeTable(this.choices);
  private readonly form = new WindowForm(this.choices);
  private readonly panels = new Map<string, Panel>();
  private view: View | undefined;
  /** What was the latest when the page was paused. */
  private paused: View | undefined;
  private pointed: Pointed | undefined;
  private shown: { time: number; moment: Moment } | undefined;
  private isStale = false;
  private isConnected = false;
  private drawnAt = 0;

  private readonly views = new Asker<View>("view", () => {
    const { paused } = this;
    const query = this.query(this.choices.span ?? (paused && this.latestSpan(paused)));
    return [query, (view) => this.take(view)];
  });

  private readonly moments = new Asker<Moment>("at", () => {
    const { pointed, view } = this;
    if (!pointed || !view) return undefined;
    const query = this.query([view.from, view.to]);
    for (const [name, value] of Object.entries(pointed)) query.set(name, String(value ?? ""));
    const take = (moment: Moment): void => {
      this.shown = this.pointed && { time: pointed.time, moment };
      this.showValues();
    };
    return [query, take];
  });

  constructor() {
    byId("pause").onclick = () => {
      this.setPaused(!this.paused);
      this.draw();
    };
    byId("unzoom").onclick = () => this.zoom();
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.draw();
    addEventListener("resize", () => (this.isStale = true));
    addEventListener("pointerdown", ({ target }) => {
      if (!(target as Element).closest(".timeline")) this.point();
    });
    requestAnimationFrame(() => this.tick());
  }

  /** The server has news. Once it has been away it may be another run, whose cards are not these. */
  refresh(): void {
    if (!this.isConnected) {
      for (const panel of this.panels.values()) panel.destroy();
      this.panels.clear();
      this.isConnected = true;
      this.setPaused(false);
    }
    this.isStale = true;
  }

  disconnect(): void {
    this.isConnected = false;
    this.draw();
  }

  zoom(span?: Span): void {
    const { view } = this;
    if (span && view) {
      if (span[1] - span[0] < (view.hasTimes || view.hasUptimes ? NARROWEST.seconds : NARROWEST.readings))
        return;
      if (span[0] <= view.whole[0] && span[1] >= view.whole[1]) span = undefined;
    }
    this.choices.span = span;
  }

  point(pointed?: Pointed): void {
    this.pointed = pointed;
    if (pointed && this.isConnected) return this.moments.ask();
    if (!this.shown) return;
    this.shown = undefined;
    this.showValues();
  }

  private tick(): void {
    requestAnimationFrame(() => this.tick());
    const { views, isStale } = this;
    if (!this.isConnected || this.paused || views.isBusy || !(isStale || this.view?.isLive)) return;
    const wait = Math.max(isStale ? WAIT_MS.least : WAIT_MS.most, views.tookMs / DRAWING_SHARE);
    if (performance.now() < this.drawnAt + wait) return;
    this.isStale = false;
    this.drawnAt = performance.now();
    views.ask();
  }

  private latestSpan({ whole: [from, to] }: View): Span {
    const { last } = this.choices;
    return [last ? to - last : from, to];
  }

  private query(span: Span | undefined): URLSearchParams {
    const { last, nodes } = this.choices;
    // Charts differ in width, and the widest needs the most detail.
    const widths = Array.from(document.querySelectorAll(".timeline"), (chart) => chart.clientWidth);
    const width = Math.max(0, ...widths) || USUAL_WIDTH;
    const window = span ? { from: span[0], to: span[1] } : { last: last ?? "" };
    const pairs = Object.entries({ ...window, width }).map(([name, value]) => [name, String(value)]);
    return new URLSearchParams([...pairs, ...nodes.map((node) => ["node", node])]);
  }

  /** What is at hand is drawn at once, so that a pinch follows the fingers. The detail comes after. */
  private rechoose(): void {
    this.draw();
    if (this.isConnected) this.views.ask();
  }

  private setPaused(isPaused: boolean): void {
    this.paused = isPaused ? this.view : undefined;
    byId("pause").textContent = this.paused ? "Resume" : "Pause";
    byId("pause").ariaPressed = String(!!this.paused);
    this.isStale = true;
  }

  private take(view: View): void {
    const frozen = new Map(
      this.paused?.panels.flatMap(({ cards }) =>
        cards.map(({ id, latest }) => [id, new Map(latest)] as const),
      ),
    );
    for (const card of view.panels.flatMap(({ cards }) => cards))
      card.latest = card.latest.map(([node, parts]) => [node, frozen.get(card.id)?.get(node) ?? parts]);
    this.view = view;
    this.draw();
  }

  private draw(): void {
    const { view, panels } = this;
    if (!view) return;
    const span = this.choices.span ?? [view.from, view.to];
    setText(byId("hint"), hintOf(view));
    if (!view.total) return;
    // On a page that stands still, "2 s ago" would make a dead node look alive.
    this.table.draw({ ...view, isLive: view.isLive && this.isConnected && !this.paused });
    this.form.draw(view, span);
    for (const { name } of view.panels) if (!panels.has(name)) panels.set(name, new Panel(this));
    setChildren(
      byId("messages"),
      view.panels.map(({ name }) => panels.get(name)!.root),
    );
    for (const panel of view.panels) panels.get(panel.name)!.draw(panel, view, span);
    this.showValues();
  }

  private showValues(): void {
    const { shown } = this;
    for (const { cards } of this.panels.values())
      for (const [id, card] of cards)
        card.showValues(shown && { time: shown.time, readout: shown.moment[id] ?? [] });
  }
}
