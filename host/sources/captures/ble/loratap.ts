import { looksLikeLoRaWan } from "../lorawan.ts";

// LoRaTap's loratap.h, versions 0 and 1.

export interface LoraPacket {
  payload: Buffer;
  rssi?: number;
  snr: number;
  isLorawanFrame: boolean;
}

const AT = { LENGTH: 2, RSSI: 10, SNR: 13, SYNC_WORD: 14, FLAGS: 27 };
const FLAG = { INVERTED: 0x02, BAD_CRC: 0x10 };
const LORAWAN_SYNC_WORD = 0x34;
const NO_RSSI = 255;

/** A packet, or the name of what the record holds in its place. */
export function fromLoraTap(bytes: Buffer): LoraPacket | string {
  const start = bytes.length > AT.SYNC_WORD ? bytes.readUInt16BE(AT.LENGTH) : 0;
  if (start <= AT.SYNC_WORD || start >= bytes.length) return "empty or damaged LoRaTap record";
  const flags = bytes[0] && start > AT.FLAGS ? bytes[AT.FLAGS]! : 0;
  if (flags & FLAG.BAD_CRC) return "bad frame";
  if (flags & FLAG.INVERTED) return "downlink";
  const [payload, snr] = [bytes.subarray(start), bytes.readInt8(AT.SNR) / 4];
  // Below the noise, the format's text and Wireshark scale the RSSI differently.
  const rssi = snr < 0 || bytes[AT.RSSI] === NO_RSSI ? undefined : bytes[AT.RSSI]! - 139;
  const isLorawanFrame = bytes[AT.SYNC_WORD] === LORAWAN_SYNC_WORD && looksLikeLoRaWan(payload);
  return { payload, rssi, snr, isLorawanFrame };
}
