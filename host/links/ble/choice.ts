import { usageError } from "../../base/errors.ts";
import type { Tagged } from "./advertising.ts";

// Any neighbour's bytes would pass for numbers, so one kind of advertising is chosen.

export interface Filters {
  company?: number;
  service?: number;
  address?: string;
}

export const ESPRUINO_COMPANY = 0x0590;
export const ESPRUINO = flagFor({ tag: "company", id: ESPRUINO_COMPANY });
export const MOST_NAMED = 8;

export function flagFor({ tag, id }: { tag: Tagged["tag"] | "handle"; id: number }): string {
  return `--${tag} 0x${id.toString(16).padStart(4, "0")}`;
}

export function someOf(names: readonly string[], most = MOST_NAMED): string {
  return names.slice(0, most).join(", ") + (names.length > most ? " and more" : "");
}

/** The flag of the kind to read, of those that `seenIn` finds. Undefined if there are none. */
export function chooseFlag(
  { file, options: { company, service, address } }: { file: string; options: Filters },
  seenIn: () => ReadonlySet<string>,
): string | undefined {
  if (company !== undefined) return flagFor({ tag: "company", id: company });
  if (service !== undefined) return flagFor({ tag: "service", id: service });
  const seen = seenIn();
  if (seen.size < 2 || seen.has(ESPRUINO)) return seen.has(ESPRUINO) ? ESPRUINO : [...seen][0];
  const companies = [...seen].filter((flag) => flag.startsWith("--company"));
  if (address && companies.length === 1) return companies[0];
  throw usageError(
    `${file} holds advertising of several kinds`,
    `Choose yours with ${address ? "" : "--address, or "}one of ${someOf([...seen])}. motepack inspect lists the senders.`,
  );
}
