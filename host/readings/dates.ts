import { MotepackError, show } from "../base/errors.ts";
import { timeOfValue } from "../codec/clock.ts";
import { valueLimits } from "../schema/codes.ts";
import { isWide, type Clock, type NumberField } from "../schema/layout.ts";

const ISO_DATE =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:(?<=:\d\d:\d\d)[.,](\d+))?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Whole milliseconds since 1970, and the microseconds after them. A day alone is in UTC, and a time with no zone is local. */
function parseDate(text: string): { ms: number; micros: number } | undefined {
  if (text.toLowerCase() === "now") return { ms: Date.now(), micros: 0 };
  const [, day, time, fraction = "", zone = ""] = ISO_DATE.exec(text) ?? [];
  // Date.parse takes the 30th of February for a day in March.
  if (!day || new Date(day).getUTCDate() !== Number(day.slice(-2))) return undefined;
  const fullZone = zone
    .toUpperCase()
    .replace(/^(.\d\d):?(\d\d)?$/, (_, hours, minutes = "00") => `${hours}:${minutes}`);
  const ms = Date.parse(time ? `${day}T${time}${fullZone}` : day);
  return Number.isNaN(ms) ? undefined : { ms, micros: Number(fraction.padEnd(6, "0").slice(0, 6)) };
}

/** `now`, or a date in ISO 8601 → a time field's value. As on a clock, what is less than a whole unit is dropped. */
export function valueOfDate(clock: Clock, field: NumberField, text: string): number | string {
  const date = parseDate(text);
  if (!date)
    throw new MotepackError(
      "value",
      `${field.label} is ${show(text)}, which is not a time`,
      "Write now, a date such as 2026-03-02T10:15:00Z, or the field's own number.",
    );
  const units = (1000 * (date.ms - clock.epochMs) + date.micros) / clock.microsPerUnit;
  const value = field.scale.divisor === 1n ? Math.floor(units) : units;
  const [lowest, highest] = valueLimits(field).map(Number) as [number, number];
  if (value >= lowest && value <= highest) return isWide(field) ? String(value) : value;
  const [side, limit] = value < lowest ? ["before the first", lowest] : ["after the last", highest];
  throw new MotepackError(
    "value",
    `${field.label} is ${show(text)}, which is ${side} time that it holds, ${timeOfValue(clock, limit)}`,
    "Correct the date, or change the field's epoch or type in the schema.",
  );
}
