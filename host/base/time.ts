/** An ISO 8601 time some seconds earlier. One with no zone or no date stays so. */
export function earlier(time: string, seconds: number): string {
  const isClock = /^\d\d:/.test(time);
  const hasZone = /(Z|[+-]\d\d:\d\d)$/.test(time);
  const date = new Date(
    Date.parse(`${isClock ? "2000-01-01T" : ""}${time}${hasZone ? "" : "Z"}`) - Math.round(1000 * seconds),
  );
  return Number.isNaN(date.getTime())
    ? time
    : date.toISOString().slice(isClock ? 11 : 0, hasZone ? undefined : -1);
}

/** ISO 8601 in UTC, from whole milliseconds since 1970. With `micros`, which are 0 to 999 more, it has six decimals. */
export function isoTime(ms: number, micros?: number): string {
  const text = new Date(ms).toISOString();
  return micros === undefined ? text : `${text.slice(0, -1)}${String(micros).padStart(3, "0")}Z`;
}
