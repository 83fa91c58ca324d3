// Chapters 4 and 6 of the LoRaWAN specification. A frame's first byte is its type.

const UPLINKS = [0x40, 0x80];
const DOWNLINKS = [0x60, 0xa0];
const JOIN_LENGTHS = new Map([
  [0x00, [23]],
  [0x20, [17, 33]],
  [0xc0, [19, 24]],
]);

/** By its first byte and its length. */
export function looksLikeLoRaWan(bytes: Uint8Array): boolean {
  const isData = [...UPLINKS, ...DOWNLINKS].includes(bytes[0]!);
  return isData
    ? bytes.length >= 12 + (bytes[5]! & 15)
    : !!JOIN_LENGTHS.get(bytes[0]!)?.includes(bytes.length);
}

/** Why a whole frame is not passed on, if it is not. */
export function reasonAgainstFrame(
  bytes: Uint8Array,
  takesFrames = false,
): "encrypted" | "downlink" | "join" | undefined {
  if (!takesFrames) return "encrypted";
  if (DOWNLINKS.includes(bytes[0]!)) return "downlink";
  return JOIN_LENGTHS.has(bytes[0]!) ? "join" : undefined;
}
