import type { NodeView, View } from "../updates.ts";
import type { Choices } from "./choices.ts";
import { byId, classed, element, setChildren, setText } from "./dom.ts";
import { colourAt, durationText, momentText } from "./format.ts";
import { marked } from "./readout.ts";

interface Column {
  title: string;
  /** Empty where it is not known. */
  text(node: NodeView, view: View): string;
  isAmiss?(node: NodeView): boolean;
}

function seenText({ seen, isQuiet }: NodeView, view: View): string {
  const { now, isLive, hasTimes } = view;
  if (!hasTimes) return momentText(seen, view);
  const silence = durationText(now - seen);
  if (isQuiet) return `${momentText(seen, view)}, quiet for ${isLive ? "" : "the last "}${silence}`;
  return isLive ? `${silence} ago` : momentText(seen, view);
}

function signalText({ rssi, snr }: NodeView): string {
  return [rssi !== undefined && `${rssi} dBm`, snr !== undefined && `SNR ${snr} dB`]
    .filter(Boolean)
    .join(", ");
}

function layoutText({ layouts }: NodeView): string {
  return layouts
    .map(({ message, fingerprint, isOlder }) => `${message} ${fingerprint}${isOlder ? " (older)" : ""}`)
    .join(", ");
}

const COLUMNS: Column[] = [
  { title: "Last seen", text: seenText, isAmiss: ({ isQuiet }) => isQuiet },
  { title: "Readings", text: ({ readings }) => readings.toLocaleString("en") },
  {
    title: "Lost",
    text: ({ lost, isAtLeast }) => `${isAtLeast ? "at least " : ""}${lost?.toLocaleString("en") ?? ""}`,
    isAmiss: ({ lost }) => !!lost,
  },
  { title: "Signal", text: signalText },
  { title: "Layout", text: layoutText, isAmiss: ({ layouts }) => layouts.some(({ isOlder }) => isOlder) },
];

/** A row for each node. Its name is a button, which chooses the nodes to draw. */
export class NodeTable {
  private rows = new Map<number, HTMLTableRowElement>();
  private readonly root = byId("nodes");
  private readonly headings = COLUMNS.map(({ title }) => element("th", title));

  constructor(private readonly choices: Choices) {
    this.root.querySelector("thead tr")!.append(...this.headings);
    byId("all-nodes").onclick = () => (choices.nodes = []);
  }

  draw(view: View): void {
    const { nodes, nodeCount } = view;
    const chosen = this.choices.nodes;
    const isKnown = COLUMNS.map(({ text }) => nodes.some((node) => text(node, view)));
    this.headings.forEach((heading, i) => (heading.hidden = !isKnown[i]));
    this.rows = new Map(nodes.map((node) => [node.order, this.rows.get(node.order) ?? this.newRow(node)]));
    for (const node of nodes) {
      const row = this.rows.get(node.order)!;
      row.classList.toggle("undrawn", chosen.length > 0 && !chosen.includes(node.name));
      row.querySelector("button")!.ariaPressed = String(chosen.includes(node.name));
      COLUMNS.forEach((column, i) => {
        const cell = row.cells[i + 1]!;
        setText(cell, column.text(node, view) || "–");
        cell.hidden = !isKnown[i];
        cell.classList.toggle("amiss", !!column.isAmiss?.(node));
      });
    }
    setChildren(this.root.querySelector("tbody")!, [...this.rows.values()]);
    const quiet = nodes.filter(({ isQuiet }) => isQuiet).length;
    const count = `${nodeCount.toLocaleString("en")} node${nodeCount === 1 ? "" : "s"}`;
    const note =
      nodeCount > nodes.length
        ? `, ${nodes.length} listed with the quiet ones among them first`
        : quiet
          ? `, ${quiet} quiet`
          : "";
    setText(this.root.querySelector("summary")!, count + note);
    byId("all-nodes").hidden = !chosen.length;
    this.root.hidden = !nodes.length;
  }

  private newRow({ name, order }: NodeView): HTMLTableRowElement {
    const button = classed("plain", marked(element("button", name || "board"), "node", colourAt(order)));
    button.title = "Choose the nodes to draw";
    button.onclick = () => {
      const { nodes } = this.choices;
      this.choices.nodes = nodes.includes(name) ? nodes.filter((other) => other !== name) : [...nodes, name];
    };
    const cells = COLUMNS.map(({ title }) => {
      const cell = element("td");
      cell.dataset["title"] = title;
      return cell;
    });
    return element("tr", element("th", button), ...cells);
  }
}
