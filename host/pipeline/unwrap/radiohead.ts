import { MotepackError } from "../../base/errors.ts";
import { wholeBytes, type Step } from "./step.ts";

const HEADER_BYTES = 4;

/** Moves the header of RadioHead's drivers into `meta`. */
export const radiohead: Step<boolean> = {
  settingIn: Boolean,
  headerBytes: () => HEADER_BYTES,
  with: () => (packet) => {
    if (wholeBytes(packet) < HEADER_BYTES) {
      const problem = "the packet is too short for a RadioHead header";
      throw new MotepackError("short", problem, "Leave --radiohead out if it has none.");
    }
    const [to = 0, from = 0, id = 0, flags = 0] = packet.bytes;
    return {
      ...packet,
      bytes: packet.bytes.subarray(HEADER_BYTES),
      meta: { ...packet.meta, to, from, id, flags },
    };
  },
};
