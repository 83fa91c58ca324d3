import type { Row, Update } from "../updates.ts";
import type { Span } from "./card.ts";
import { byId, element } from "./dom.ts";
import { Panel } from "./panel.ts";

const KEPT_LINES = 200;
/** Drawing may take this share of the time, which keeps the page answering however fast readings come. */
const DRAWING_SHARE = 0.25;

let panels: Panel[] = [];
let rows: Row[] = [];
/** What is on show while the page is paused. */
let frozen: Row[] | undefined;
let lines: string[] = [];
let hasTimes = false;
let zoom: Span | undefined;
let isStale = false;
let nextDraw = 0;

function draw(now: number): void {
  requestAnimationFrame(draw);
  if (!isStale || now < nextDraw) return;
  isStale = false;
  const shown = frozen ?? rows;
  const byMessage = panels.map((): Row[] => []);
  for (const row of shown) byMessage[row[0]]!.push(row);
  panels.forEach((panel, i) => panel.draw(byMessage[i]!, hasTimes, zoom));
  if (shown.length)
    byId("hint").textContent =
      `The latest ${shown.length.toLocaleString()} readings. Drag across a chart to zoom.`;
  // uPlot paints in a microtask, so this comes after it.
  queueMicrotask(() => (nextDraw = now + (performance.now() - now) / DRAWING_SHARE));
}

function setZoom(span?: Span): void {
  zoom = span;
  byId("unzoom").hidden = !span;
  isStale = true;
}

function setPaused(isPaused: boolean): void {
  frozen = isPaused ? rows : undefined;
  byId("pause").textContent = isPaused ? "Resume" : "Pause";
  byId("pause").ariaPressed = String(isPaused);
  isStale = true;
}

function showLinks(links: Update["links"]): void {
  const items = links.map(([name, isUp]) => {
    const item = element("li", `${name} ${isUp ? "connected" : "lost"}`);
    item.dataset["mark"] = isUp ? "up" : "down";
    return item;
  });
  byId("links").replaceChildren(...items);
}

function showText(fresh: string[]): void {
  lines = [...lines, ...fresh].slice(-KEPT_LINES);
  const box = byId("console").querySelector("pre")!;
  const isAtEnd = box.scrollTop + box.clientHeight >= box.scrollHeight - 4;
  byId("console").hidden = !lines.length;
  box.textContent = lines.join("\n");
  if (isAtEnd) box.scrollTop = box.scrollHeight;
}

function take(update: Update): void {
  if (update.messages) {
    for (const panel of panels) panel.destroy();
    panels = update.messages.map((view) => new Panel(view, setZoom));
    byId("messages").replaceChildren(...panels.map((panel) => panel.root));
    [rows, lines] = [[], []];
    setPaused(false);
  }
  rows = rows.slice(Math.max(0, rows.length + update.rows.length - update.kept)).concat(update.rows);
  hasTimes = update.hasTimes;
  isStale ||= !frozen && update.rows.length > 0;
  byId("summary").textContent = update.summary;
  showLinks(update.links);
  if (update.text.length) showText(update.text);
}

const events = new EventSource("events");
events.onmessage = ({ data }) => take(JSON.parse(data as string) as Update);
events.onerror = () => showLinks([["motepack", false]]);
byId("pause").onclick = () => setPaused(!frozen);
byId("unzoom").onclick = () => setZoom();
matchMedia("(prefers-color-scheme: dark)").onchange = () => (isStale = true);
requestAnimationFrame(draw);
