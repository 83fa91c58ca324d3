import textWidth from "fast-string-width";
import { jsonText, printable } from "../base/escape.ts";
import type { Value } from "../codec/reading.ts";
import type { Field, Ratio } from "../schema/layout.ts";

const MOST_DECIMALS = 9;
/** Below this, a value times its power of ten is a whole number that a double holds with room to spare. */
const LARGEST_SCALED = 2n ** 46n;

function decimalsOfStep({ top, bottom }: Ratio): number | undefined {
  for (let decimals = 0; decimals <= MOST_DECIMALS; decimals++)
    if ((top * 10n ** BigInt(decimals)) % bottom === 0n) return decimals;
  return undefined;
}

/** How many decimals spell each of a field's values exactly, if a few do. */
export function decimalsOf(field: Field): number | undefined {
  if (field.kind === "computed") return field.step && decimalsOfStep(field.step);
  // A decimal may bring its own point, so its step does not say how many decimals it has.
  if (field.kind === "digits" && field.spelling.places)
    return decimalsOfStep({ top: 1n, bottom: field.scale.divisor });
  if (field.kind !== "number") return undefined;
  const { multiplier, addend, divisor } = field.scale;
  for (let decimals = 0, power = 1n; decimals <= MOST_DECIMALS; decimals++, power *= 10n) {
    if (power % divisor) continue;
    const ends = [field.min, field.max].map((raw) => ((raw * multiplier + addend) * power) / divisor);
    return ends.every((end) => -LARGEST_SCALED < end && end < LARGEST_SCALED) ? decimals : undefined;
  }
  return undefined;
}

/** A formula's result has no bounds, and past 15 digits `toFixed` would show digits that nobody measured. */
function fixedText(value: number, decimals: number): string {
  return Math.abs(value) * 10 ** decimals < 1e15 ? value.toFixed(decimals) : String(value);
}

/** A value for a person to read. */
export function valueText(value: Value | undefined, decimals?: number): string {
  if (value === undefined) return "";
  if (typeof value === "number" && decimals !== undefined) return fixedText(value, decimals);
  return typeof value === "object" ? jsonText(value) : printable(String(value));
}

/** The columns that text takes in a terminal: two for a Chinese character or an emoji, none for a combining mark. */
export function widthOf(text: string): number {
  // Most cells are digits, which need no measuring.
  return /^[ -~]*$/.test(text) ? text.length : textWidth(text);
}

export function alignLeft(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - widthOf(text)));
}

export function alignRight(text: string, width: number): string {
  return " ".repeat(Math.max(0, width - widthOf(text))) + text;
}

/** Lines of cells in columns. `rightAligned` holds the indexes of the columns of numbers. */
export function alignColumns(rows: readonly string[][], rightAligned: readonly number[] = []): string[] {
  const widths: number[] = [];
  // Escaped first, since an escape is wider than what it stands for.
  const shown = rows.map((row) => row.map((cell) => printable(cell)));
  for (const row of shown) {
    for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, widthOf(cell));
  }
  const pad = (cell: string, i: number): string =>
    rightAligned.includes(i) ? alignRight(cell, widths[i]!) : alignLeft(cell, widths[i]!);
  return shown.map((row) => row.map(pad).join("  ").trimEnd());
}
