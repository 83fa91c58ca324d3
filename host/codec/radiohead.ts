import { MotepackError } from "../schema/errors.ts";
import type { Packet } from "./reading.ts";

export const RADIOHEAD_BYTES = 4;

/** Moves the header that RadioHead's drivers put before a payload into `meta`. */
export function withoutRadioHead(packet: Packet): Packet {
  if (packet.bytes.length < RADIOHEAD_BYTES) {
    throw new MotepackError(
      "short",
      "the packet is too short for a RadioHead header",
      "Leave --radiohead out if it has none.",
    );
  }
  const [to = 0, from = 0, id = 0, flags = 0] = packet.bytes;
  return {
    ...packet,
    bytes: packet.bytes.subarray(RADIOHEAD_BYTES),
    meta: { ...packet.meta, to, from, id, flags },
  };
}
