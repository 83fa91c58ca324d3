export type Role = "constant" | "counts up" | "varies";

/** A counter may skip the packets that were lost. */
const LARGEST_STEP = 4;

/** What some bits do from packet to packet. */
export function roleOf(codes: readonly number[], bits: number): Role {
  const steps = codes.slice(1).map((code, i) => (code - codes[i]!) & (2 ** bits - 1));
  if (steps.every((step) => step === 0)) return "constant";
  const mostlyOnes = 2 * steps.filter((step) => step === 1).length >= steps.length;
  return mostlyOnes && steps.every((step) => step <= LARGEST_STEP) ? "counts up" : "varies";
}

export function byteRoles(packets: readonly Uint8Array[]): Role[] {
  const size = Math.min(...packets.map((packet) => packet.length));
  return Array.from({ length: size }, (_, at) =>
    roleOf(
      packets.map((packet) => packet[at]!),
      8,
    ),
  );
}
