import type { View } from "../updates.ts";
import type { Choices, Span } from "./choices.ts";
import { byId, element } from "./dom.ts";
import { dateText, durationText } from "./format.ts";

const SECONDS = [10, 60, 300, 900, 3600, 6 * 3600, 86400, 7 * 86400, 30 * 86400];
const READINGS = [100, 1000, 10_000, 100_000];
const FIXED = "fixed";

/** The controls of the time window: all, the latest stretch, or between two times. */
export class WindowForm {
  private readonly select = byId("window") as HTMLSelectElement;
  private readonly ends = ["from", "to"].map((id) => byId(id) as HTMLInputElement);
  private hasTimes: boolean | undefined;
  private hasUptimes = false;
  private span: Span = [0, 1];

  constructor(private readonly choices: Choices) {
    const { select, ends } = this;
    select.onchange = () => {
      if (select.value === FIXED) choices.span = this.span;
      else choices.last = Number(select.value) || null;
    };
    byId("ends").onchange = () => {
      const [from, to] = ends.map(({ value }) =>
        this.hasTimes ? Date.parse(value) / 1000 : Number(value || NaN),
      ) as Span;
      ends[1]!.setCustomValidity(from < to ? "" : "The end must come after the start.");
      if (from < to) choices.span = [from, to];
    };
  }

  draw({ hasTimes, hasUptimes }: View, span: Span): void {
    const { select, ends, choices } = this;
    if (hasTimes !== this.hasTimes || hasUptimes !== this.hasUptimes) this.offer(hasTimes, hasUptimes);
    const chosen = choices.span ? FIXED : String(choices.last ?? "");
    if (select.value !== chosen) select.value = chosen;
    byId("ends").hidden = byId("unzoom").hidden = !choices.span;
    const isSame = String(span) === String(this.span) && ends[0]!.value;
    this.span = span;
    if (isSame) return;
    [Math.floor(span[0]), Math.ceil(span[1])].forEach((end, i) => {
      if (ends[i] === document.activeElement) return;
      ends[i]!.value = hasTimes ? dateText("{YYYY}-{MM}-{DD}T{HH}:{mm}:{ss}", end) : String(end);
      ends[i]!.setCustomValidity("");
    });
  }

  private offer(hasTimes: boolean, hasUptimes: boolean): void {
    [this.hasTimes, this.hasUptimes] = [hasTimes, hasUptimes];
    const isInSeconds = hasTimes || hasUptimes;
    const option = (value: string, text: string): HTMLElement =>
      Object.assign(element("option", text), { value });
    const named: Record<number, string> = { 60: "minute", 3600: "hour" };
    const lengths = new Set([...(isInSeconds ? SECONDS : READINGS), this.choices.last ?? []].flat());
    this.select.replaceChildren(
      option("", "All readings"),
      ...[...lengths].map((length) =>
        option(
          String(length),
          `Last ${isInSeconds ? (named[length] ?? durationText(length)) : length.toLocaleString("en")}`,
        ),
      ),
      option(FIXED, "From … to"),
    );
    for (const end of this.ends) end.type = hasTimes ? "datetime-local" : "number";
  }
}
