import type { Packet } from "../../codec/reading.ts";
import { packetOfBits } from "../../pipeline/unwrap/bit-string.ts";

// A capture's readers hand bytes on, so a row that ends inside a byte carries the mask of `Packet.missingBits` itself.
type BitRow = Uint8Array & Pick<Packet, "missingBits">;

/** Marks bytes as so many bits long, if that is a length which they can have. */
export function endingAt(bytes: Uint8Array, bits: number): Uint8Array {
  const spare = 8 * bytes.length - bits;
  return spare > 0 && spare < 8 ? Object.assign(bytes, { missingBits: (1 << spare) - 1 }) : bytes;
}

export function missingBitsOf(bytes: Uint8Array | string): number | undefined {
  return (bytes as BitRow).missingBits;
}

/** Reads 0s and 1s, which may stand in groups. */
export function fromBinary(text: string): Uint8Array | string {
  const bits = text.replace(/\b0b|[\s_,]/g, "");
  return /^[01]+$/.test(bits)
    ? endingAt(packetOfBits(bits).bytes, bits.length)
    : "this is not just 0s and 1s";
}
