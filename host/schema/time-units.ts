const MICROSECONDS = { s: 1e6, ms: 1e3, us: 1, "\u00b5s": 1, "\u03bcs": 1, min: 6e7, h: 36e8, d: 864e8 };
const UNITS = new Map(Object.entries(MICROSECONDS));

/** The microseconds in a unit of a time or an uptime. Any other unit, or none, means seconds. */
export function microsIn(unit: string | undefined): number {
  return UNITS.get(unit ?? "s") ?? MICROSECONDS.s;
}

/** True for a unit such as `millis` or `hours`, which means seconds only because it is not in the list. */
export function isMisspelled(unit: string): boolean {
  const looksLikeTime =
    /^(([mun\u00b5\u03bc]|milli|micro|nano)(s|secs?|seconds?)|(min|minute|h|hr|hour|d|day)s?)$/i;
  return !UNITS.has(unit) && looksLikeTime.test(unit);
}
