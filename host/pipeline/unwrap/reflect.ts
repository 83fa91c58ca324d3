import { reflected } from "../../schema/digests.ts";
import type { Step } from "./step.ts";

/** Reverses the bits of each byte. */
export const reflect: Step<boolean> = {
  settingIn: Boolean,
  with: () => (packet) => ({
    ...packet,
    bytes: Uint8Array.from(packet.bytes, (byte) => reflected(byte, 8)),
    missingBits: reflected(packet.missingBits ?? 0, 8),
  }),
};
