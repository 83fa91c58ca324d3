import type { Packet } from "../../../codec/reading.ts";
import { isMapping } from "../../../schema/shapes.ts";
import type { Facts } from "../facts.ts";
import type { Spelled } from "../text/literals.ts";

export type Json = Record<string, unknown>;

export interface Uplink extends Facts, Pick<Packet, "aliases" | "isLorawanFrame"> {
  bytes: Spelled;
  missingBits?: number;
}

/** Why something that holds bytes gives no reading. */
export type Unread = "encrypted" | "undecrypted" | "join" | "bad" | "downlink" | "doubtful" | "overlong";

export interface Candidate extends Omit<Uplink, "bytes"> {
  /** The bytes, or the payload's text where no format fixes its spelling. */
  payload:
    | { kind: "bytes"; bytes: Spelled }
    | { kind: "hexOrBase64"; text: string }
    | { kind: "text"; text: string };
  /** Set if only a member's name says that this is a packet: that name, and all of the object's. */
  guess?: { name: string; shape: string };
  /** The kind of event that holds it. One uplink can come in several. */
  event?: string;
  /** True for all that a gateway heard on the air, which may be a LoRaWAN frame. */
  isOffTheAir?: boolean;
}

export type Found = Candidate | Unread;

/** Undefined if the object is not of its kind. Joins and status reports give an empty list. */
export type Format = (object: Json) => Found[] | undefined;

export function member(object: unknown, ...path: string[]): unknown {
  return path.reduce((outer, name) => (isMapping(outer) ? outer[name] : undefined), object);
}

export function listBytes(list: unknown[]): Spelled {
  const isByte = (item: unknown): item is number =>
    Number.isInteger(item) && Number(item) >= -128 && Number(item) < 256;
  return list.every(isByte) ? Uint8Array.from(list) : "the payload holds something that is not a byte";
}
