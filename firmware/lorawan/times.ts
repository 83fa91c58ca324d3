/** A time in ISO 8601. Undefined for null, and for a year that does not have four digits. */
export function msTime(value: unknown, msPerUnit: number, epochMs: number): string | undefined {
  const date = new Date(value === null ? NaN : epochMs + Math.round(msPerUnit * (value as number)));
  return date.getUTCFullYear() >= 0 && date.getUTCFullYear() <= 9999 ? date.toISOString() : undefined;
}

/** The same with six decimals. */
export function microsTime(value: unknown, microsPerUnit: number, epochMs: number): string | undefined {
  const micros = value === null ? NaN : Math.round(microsPerUnit * (value as number));
  const time = msTime(Math.floor(micros / 1000), 1, epochMs);
  return time && time.slice(0, -1) + String(2000 + (micros % 1000)).slice(1) + "Z";
}
