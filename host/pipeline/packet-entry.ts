import { toHex } from "../base/hex.ts";
import type { Packet } from "../codec/reading.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";

/** A packet as a recording holds it, and as a gateway publishes it. */
export function entryOfPacket({
  time,
  bytes,
  fingerprint,
  isLone,
  port,
  meta,
  advertised,
  aliases,
  isLorawanFrame,
}: Packet): object {
  return {
    time,
    packet: toHex(bytes),
    fingerprint: fingerprint ? formatFingerprint(fingerprint) : undefined,
    lone: isLone || undefined,
    fport: port,
    meta,
    advertised,
    aliases,
    lorawan: isLorawanFrame,
  };
}
