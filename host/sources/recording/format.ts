import { fromHex } from "../../base/hex.ts";
import type { Advertised, Packet } from "../../codec/reading.ts";
import type { RecordedDecoders } from "../../decoders/recorded.ts";
import { openIfRelayed } from "../../framing/gateway.ts";
import { STEP_NAMES, type Wrapping } from "../../pipeline/unwrap/steps.ts";
import { isMapping } from "../../schema/shapes.ts";
import { factsOf } from "../captures/facts.ts";

// What the recorder writes and the replay reads. docs/wire-format.md defines it.

export const RECORDING_MARK = '{"motepack":"recording","version":';
export const FIRST_LINE = `${RECORDING_MARK}1}\n`;

/** How a session was set up. */
export interface Setup extends Wrapping {
  schema?: string;
  lock?: string;
  ports: number;
  fport?: number;
  line?: string[];
  decoders?: RecordedDecoders;
  values?: true | "named";
  /** Only one with seven data bits, whose bytes are recorded with their eighth. */
  mode?: string;
  /** True if it has entries of datagrams. */
  udp?: true;
}

const FIRST_SETTINGS = ["schema", "lock", "ports", "fport", "line", "skip", "xor", "radiohead"];

/** A reader of version 1 ignores a setting that it does not know, and would misread. It does refuse a later version. */
export function versionOf(setup: Setup): object | undefined {
  const isFirst = Object.entries(setup).every(
    ([name, value]) => value === undefined || FIRST_SETTINGS.includes(name),
  );
  return isFirst ? undefined : { motepack: "recording", version: 2 };
}

/** In version 2, a session's settings must all be known. */
export function isReadable({ motepack, version, session }: Record<string, unknown>): boolean {
  if (!motepack || version === 1) return true;
  const known: string[] = [...FIRST_SETTINGS, ...STEP_NAMES, "udp", "values", "mode", "decoders"];
  return version === 2 && isMapping(session) && Object.keys(session).every((name) => known.includes(name));
}

/** Where in its run a piece of a rotated recording starts. */
export interface Continuation {
  /** How many entries came before. */
  after: number;
  /** How many of the last of them follow as repeats. */
  repeats: number;
  midLine: string[];
}

function advertisedIn(value: unknown): Advertised | undefined {
  const { tag, id, name } = isMapping(value) ? value : {};
  if ((tag !== "company" && tag !== "service") || typeof id !== "number") return undefined;
  return { tag, id, name: typeof name === "string" ? name : undefined };
}

export function packetOfEntry({
  time,
  packet,
  partial,
  fingerprint,
  lone,
  fport,
  meta,
  advertised,
  aliases,
  lorawan,
}: Record<string, unknown>): Packet | undefined {
  const [, last = "", missing = "0"] =
    (typeof partial === "string" && /^(\w\w)([\da-f]{2})$/.exec(partial)) || [];
  const bytes = typeof packet === "string" && fromHex(packet + last);
  if (!bytes) return undefined;
  const facts = factsOf(time, isMapping(meta) ? meta : {});
  return openIfRelayed({
    bytes,
    missingBits: parseInt(missing, 16) || undefined,
    time: facts.time,
    meta: isMapping(meta) ? facts.meta : undefined,
    port: typeof fport === "number" ? fport : undefined,
    fingerprint: typeof fingerprint === "string" ? parseInt(fingerprint, 16) : undefined,
    isLone: lone === true,
    advertised: advertisedIn(advertised),
    aliases: Array.isArray(aliases) ? aliases.map(String) : undefined,
    isLorawanFrame: lorawan === true || undefined,
  });
}
