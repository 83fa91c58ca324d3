import { MotepackError } from "../../base/errors.ts";
import { bitsOf, packetOfBits } from "./bit-string.ts";
import type { Step } from "./step.ts";

/** Drops all up to the end of the first sync word, at whatever bit it lies. Each hex digit is four bits. */
export const sync: Step<string> = {
  settingIn: (value) => (typeof value === "string" && /^[\da-f]+$/i.test(value) ? value : undefined),
  with(hex) {
    const word = [...hex].map((digit) => parseInt(digit, 16).toString(2).padStart(4, "0")).join("");
    return (packet) => {
      const bits = bitsOf(packet);
      const at = bits.indexOf(word);
      if (at < 0) throw new MotepackError("no message", `the packet lacks ${hex}`, undefined, "no sync word");
      return { ...packet, ...packetOfBits(bits.slice(at + word.length)) };
    };
  },
};
