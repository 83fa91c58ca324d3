import { MotepackError } from "../../base/errors.ts";
import { bitsOf, packetOfBits } from "./bit-string.ts";
import type { Step } from "./step.ts";

/** Reads 01 as 1 and 10 as 0, up to the first pair that is neither. */
export const manchester: Step<boolean> = {
  settingIn: Boolean,
  with: () => (packet) => {
    const halves = bitsOf(packet);
    let bits = "";
    for (let i = 1; i < halves.length && halves[i] !== halves[i - 1]; i += 2) bits += halves[i];
    if (bits) return { ...packet, ...packetOfBits(bits) };
    throw new MotepackError(
      "short",
      "the packet is too short: it does not start with 01 or 10, as Manchester code does",
      "Give --sync the bits that come just before the code.",
    );
  },
};
