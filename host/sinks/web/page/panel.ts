import type { PanelView, View } from "../updates.ts";
import { Card, type Page } from "./card.ts";
import type { Span } from "./choices.ts";
import { classed, element, setChildren, setText } from "./dom.ts";

/** Cards of like height share a grid. */
const GRIDS = ["line", "wave", "band", "text"];

/** One message: a card for each of its fields. */
export class Panel {
  readonly cards = new Map<number, Card>();
  private readonly title = element("h2");
  private readonly grids = GRIDS.map((kind) => classed(`cards ${kind}s`, element("div")));
  readonly root = element("section", this.title, ...this.grids);

  constructor(private readonly page: Page) {}

  draw({ name, heard, drawn, cards }: PanelView, view: View, span: Span): void {
    setText(this.title, name + (heard > drawn ? ` (${drawn} of ${heard} nodes)` : ""));
    for (const card of cards)
      if (!this.cards.has(card.id))
        this.cards.set(card.id, new Card(card, view, `${name}.${card.name}`, this.page));
    GRIDS.forEach((kind, i) => {
      const ordered = cards.filter((card) => card.kind === kind);
      setChildren(
        this.grids[i]!,
        ordered.map(({ id }) => this.cards.get(id)!.root),
      );
    });
    for (const card of cards) this.cards.get(card.id)!.draw(card, view, span);
  }

  destroy(): void {
    for (const card of this.cards.values()) card.destroy();
  }
}
