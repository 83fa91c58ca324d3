import type { Ratio } from "./layout.ts";

const MICROSECONDS = { s: 1e6, ms: 1e3, us: 1, "\u00b5s": 1, "\u03bcs": 1, min: 6e7, h: 36e8, d: 864e8 };
const UNITS = new Map(Object.entries(MICROSECONDS));

/** The seconds in a unit of a time or an uptime. Any other unit, or none, means seconds. */
export function secondsIn(unit: string | undefined): Ratio {
  return { top: BigInt(UNITS.get(unit ?? "s") ?? 1e6), bottom: 1_000_000n };
}
