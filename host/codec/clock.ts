import { isoTime } from "../base/time.ts";
import type { Clock } from "../schema/layout.ts";

const YEAR_0 = Date.parse("0000-01-01T00:00:00Z");
const YEAR_10000 = Date.parse("+010000-01-01T00:00:00Z");

/** A time field's value in ISO 8601. Undefined for null, and for a year that does not have four digits. */
export function timeOfValue(
  { epochMs, microsPerUnit, hasMicros }: Clock,
  value: unknown,
): string | undefined {
  if (typeof value !== "number" && typeof value !== "bigint") return undefined;
  const micros = hasMicros ? Math.round(Number(value) * microsPerUnit) : 0;
  const ms = hasMicros ? Math.floor(micros / 1000) : Math.round(Number(value) * (microsPerUnit / 1000));
  if (!(epochMs + ms >= YEAR_0 && epochMs + ms < YEAR_10000)) return undefined;
  return isoTime(epochMs + ms, hasMicros ? ((micros % 1000) + 1000) % 1000 : undefined);
}
