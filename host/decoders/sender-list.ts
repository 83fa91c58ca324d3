import type { Packet } from "../codec/reading.ts";
import type { LoadedModel } from "./load-models.ts";
import type { SessionKeys } from "./lorawan-frame.ts";

/** A line of `--senders`. */
export interface SenderEntry {
  /** As its source names it, with `*` for any text. */
  sender: string;
  name?: string;
  model?: LoadedModel;
  key?: Uint8Array;
  session?: SessionKeys;
}

const ADDRESS = /^(?:0x)?[\da-f*]+(?:[:. -][\da-f*]+)*$/i;
const SHORTEST_ADDRESS = 8;

/** In an address, case and separators do not matter. */
export function spellingOf(sender: string): string {
  const isAddress = sender.length >= SHORTEST_ADDRESS || /[:*]/.test(sender);
  return isAddress && ADDRESS.test(sender) ? sender.toLowerCase().replace(/^0x|[:. -]/g, "") : sender;
}

function fitsPattern(pattern: string, text: string): boolean {
  const parts = pattern.split("*");
  const [first, last] = [parts.shift()!, parts.pop()!];
  let at = text.startsWith(first) ? first.length : Infinity;
  for (const part of parts) at = (text.indexOf(part, at) + 1 || Infinity) - 1 + part.length;
  return at <= text.length - last.length && text.endsWith(last);
}

/** Finds a packet's sender among the entries. One that names it whole goes before those with `*`, and fills itself from the first of them. */
export class SenderList {
  private readonly whole = new Map<string, SenderEntry>();
  private readonly patterns: SenderEntry[];

  constructor(readonly entries: readonly SenderEntry[]) {
    this.patterns = entries.filter(({ sender }) => sender.includes("*"));
    for (const entry of entries)
      if (!entry.sender.includes("*")) this.whole.set(spellingOf(entry.sender), entry);
  }

  find({ meta, aliases = [] }: Packet): SenderEntry | undefined {
    const names = [meta?.["from"] ?? meta?.["device"] ?? [], aliases].flat().map(String);
    const own = names.map((name) => this.whole.get(spellingOf(name))).find(Boolean);
    const shared = this.patterns.find(({ sender }) =>
      names.some((name) => fitsPattern(sender, name) || fitsPattern(spellingOf(sender), spellingOf(name))),
    );
    return own && shared ? filledFrom(shared, own) : (own ?? shared);
  }
}

export function filledFrom(other: SenderEntry, entry: SenderEntry): SenderEntry {
  const { sender, name = other.name, model = other.model, key = other.key, session = other.session } = entry;
  return { sender, name, model, key, session };
}
