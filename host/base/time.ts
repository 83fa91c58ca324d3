/** The 0 to 999 microseconds of an ISO 8601 time that `Date.parse` leaves out. */
export function microsecondsIn(time: string): number {
  const point = time.indexOf(".");
  const digit = time.charCodeAt(point + 4);
  if (point < 0 || !(digit >= 48 && digit <= 57)) return 0;
  return Number(/^\d{3}(\d{0,3})/.exec(time.slice(point + 1))?.[1]!.padEnd(3, "0") ?? 0);
}

/** An ISO 8601 time some seconds earlier, to the microsecond if that is asked for. One with no zone or no date stays so. */
export function earlier(time: string, seconds: number, hasMicroseconds = false): string {
  const isClock = /^\d\d:/.test(time);
  const hasZone = /(Z|[+-]\d\d:\d\d)$/.test(time);
  const start = Date.parse(`${isClock ? "2000-01-01T" : ""}${time}${hasZone ? "" : "Z"}`);
  const micros = hasMicroseconds
    ? microsecondsIn(time) - Math.round(1e6 * seconds)
    : -1000 * Math.round(1000 * seconds);
  const ms = Math.floor(micros / 1000);
  if (Number.isNaN(new Date(start + ms).getTime())) return time;
  const text = isoTime(start + ms, hasMicroseconds ? micros - 1000 * ms : undefined);
  return text.slice(isClock ? 11 : 0, hasZone ? undefined : -1);
}

/** ISO 8601 in UTC, from whole milliseconds since 1970. With `micros`, which are 0 to 999 more, it has six decimals. */
export function isoTime(ms: number, micros?: number): string {
  const text = new Date(ms).toISOString();
  return micros === undefined ? text : `${text.slice(0, -1)}${String(micros).padStart(3, "0")}Z`;
}
