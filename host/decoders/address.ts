import { fromHex } from "../base/hex.ts";
import type { Packet } from "../codec/reading.ts";

/** Its sender's Bluetooth address, in the order in which it is printed. Empty if the sender's name is not hex. */
export function addressOf({ meta }: Packet): Buffer {
  return Buffer.from(fromHex(String(meta?.["device"]).replaceAll(":", "")) ?? []);
}
