import { MotepackError, show, suggest } from "../base/errors.ts";

/** A file in devices/ holds a device's facts, a line of three dashes, and then an ordinary schema. */
export function splitDeviceFile(content: string): { head: string; text: string } {
  const [head = "", text = ""] = content.split(/^---\r?\n/m);
  return { head, text };
}

/** The one of `names` that was typed, in either case. */
export function deviceNameIn(names: readonly string[], typed: string): string {
  const name = typed.toLowerCase();
  if (names.includes(name)) return name;
  const holding = names.filter((known) => name.length > 2 && known.includes(name));
  const nearest = holding.length ? `Did you mean ${holding.join(" or ")}?` : suggest(typed, names);
  const advice = `${nearest} motepack devices lists them all.`;
  throw new MotepackError("usage", `there is no built-in device ${show(typed)}`, advice);
}
