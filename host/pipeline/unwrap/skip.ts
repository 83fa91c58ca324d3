import { MotepackError, plural } from "../../base/errors.ts";
import { wholeBytes, type Step } from "./step.ts";

/** Drops a header of so many bytes. */
export const skip: Step<number> = {
  settingIn: (value) => (typeof value === "number" ? value : undefined),
  headerBytes: (count) => count,
  with: (count) => (packet) => {
    const length = wholeBytes(packet);
    if (length >= count) return { ...packet, bytes: packet.bytes.subarray(count) };
    const problem = `the packet has ${plural(length, "byte")}, and --skip drops ${count}`;
    throw new MotepackError("short", problem, "Give --skip the length of the header alone.");
  },
};
