import { toHex } from "../base/hex.ts";
import type { Packet } from "../codec/reading.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";

/** A packet as a recording holds it, and as a gateway publishes it. */
export function entryOfPacket({
  time,
  bytes,
  missingBits,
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
    // A reader that knows nothing of `partial` must not take its missing bits for zeros.
    packet: toHex(missingBits ? bytes.subarray(0, -1) : bytes),
    partial: missingBits ? toHex(Uint8Array.of(bytes.at(-1)!, missingBits)) : undefined,
    fingerprint: fingerprint ? formatFingerprint(fingerprint) : undefined,
    lone: isLone || undefined,
    fport: port,
    meta,
    advertised,
    aliases,
    lorawan: isLorawanFrame,
  };
}
