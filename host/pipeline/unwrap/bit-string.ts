import { bitLength } from "../../codec/partial-byte.ts";
import type { Packet } from "../../codec/reading.ts";

/** A packet's bits as 0s and 1s, the highest of each byte first. */
export function bitsOf(packet: Packet): string {
  let bits = "";
  for (const byte of packet.bytes) bits += byte.toString(2).padStart(8, "0");
  return bits.slice(0, bitLength(packet));
}

/** The same the other way. Zeros fill the last byte. */
export function packetOfBits(bits: string): Pick<Packet, "bytes" | "missingBits"> {
  const bytes = Uint8Array.from(bits.match(/.{1,8}/g) ?? [], (byte) => parseInt(byte.padEnd(8, "0"), 2));
  return { bytes, missingBits: (1 << (-bits.length & 7)) - 1 };
}
