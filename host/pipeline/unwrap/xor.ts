import { fromHex } from "../../base/hex.ts";
import type { Step } from "./step.ts";

/** Undoes a repeating key, which is given in hex. */
export const xor: Step<string> = {
  settingIn: (value) => (typeof value === "string" && fromHex(value) ? value : undefined),
  with(hex) {
    const key = fromHex(hex)!;
    return (packet) => {
      const bytes = Uint8Array.from(packet.bytes, (byte, i) => byte ^ key[i % key.length]!);
      if (packet.missingBits) bytes[bytes.length - 1]! &= ~packet.missingBits;
      return { ...packet, bytes };
    };
  },
};
