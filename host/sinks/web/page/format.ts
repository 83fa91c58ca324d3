import uPlot from "uplot";
import type { View } from "../updates.ts";

/** Each stands out on the light page and on the dark one. */
const COLOURS = [
  "#2f81f7",
  "#e8710a",
  "#1fa97a",
  "#d6479b",
  "#8b6cf0",
  "#b79a00",
  "#17a2b8",
  "#e5484d",
  "#5f7f9e",
  "#a0622d",
  "#74a81f",
  "#f08fb8",
  "#4d55d8",
  "#8c8c8c",
  "#0f7b7b",
  "#b340d9",
];
/** Paler than those of nodes, so that a state is not taken for a node. */
const STATE_COLOURS = [
  "#7fb2d9",
  "#f2b84b",
  "#79c29a",
  "#d9645b",
  "#a891d1",
  "#b98a64",
  "#f0a3c4",
  "#4f8f94",
  "#c3cc62",
  "#6672b8",
];
const DAY = 86400;

export function colourAt(index: number): string {
  return COLOURS[index % COLOURS.length]!;
}

export function stateColourAt(index: number): string {
  return STATE_COLOURS[index % STATE_COLOURS.length]!;
}

export function dateText(pattern: string, seconds: number): string {
  return uPlot.fmtDate(pattern)(new Date(Math.round(1000 * seconds)));
}

/** For a tick on an axis whose ticks are `step` seconds apart. */
export function tickText(seconds: number, step: number): string {
  if (step >= 28 * DAY) return dateText("{MMM} {YYYY}", seconds);
  const isMidnight = dateText("{HH}{mm}", seconds) === "0000";
  if (step >= DAY || (step >= 60 && isMidnight)) return dateText("{MMM} {D}", seconds);
  if (step >= 60) return dateText("{HH}:{mm}", seconds);
  return dateText(step >= 1 ? "{HH}:{mm}:{ss}" : "{mm}:{ss}.{fff}", seconds);
}

export type Axis = Pick<View, "hasTimes" | "hasUptimes">;

export function momentText(time: number, { hasTimes, hasUptimes }: Axis): string {
  if (hasUptimes) return `uptime ${Number(time.toFixed(6))} s`;
  if (!hasTimes) return `reading ${Math.round(time).toLocaleString("en")}`;
  return dateText("{YYYY}-{MM}-{DD} {HH}:{mm}:{ss}", time);
}

export function durationText(seconds: number): string {
  if (seconds < 120) return `${Math.max(0, Math.floor(seconds))} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  return seconds < 2 * DAY ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / DAY)} days`;
}

export function numberText(value: number, decimals?: number): string {
  const isFixed = decimals !== undefined && Math.abs(value) * 10 ** decimals < 1e15;
  return isFixed ? value.toFixed(decimals) : String(value);
}
