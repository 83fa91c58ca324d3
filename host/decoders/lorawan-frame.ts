import { crypto } from "./crypto.ts";

// LoRaWAN 1.0.x, section 4: MHDR, DevAddr, FCtrl, FCnt, FOpts, FPort, FRMPayload, MIC.

const [UNCONFIRMED_UP, CONFIRMED_UP] = [2, 4];
const HEADER_BYTES = 8;
const MIC_BYTES = 4;
const BLOCK = 16;
/** How many values of the counter's high 16 bits are tried, where none is known. */
const FIRST_TURNS = 16;

/** What an uplink says in the clear. */
export interface Uplink {
  /** Its DevAddr, in hex. */
  device: string;
  /** The low 16 bits. */
  counter: number;
  /** Undefined if it has no payload. 0 is for MAC commands. */
  port?: number;
  payloadStart: number;
}

export interface SessionKeys {
  appskey: Uint8Array;
  nwkskey: Uint8Array;
}

/** Undefined for a join, a downlink, or bytes that are no frame. */
export function uplinkIn(bytes: Uint8Array): Uplink | undefined {
  const frame = Buffer.from(bytes);
  const portAt = HEADER_BYTES + (frame[5]! & 0x0f);
  if (![UNCONFIRMED_UP, CONFIRMED_UP].includes(frame[0]! >> 5) || frame.length < portAt + MIC_BYTES)
    return undefined;
  return {
    device: frame.readUInt32LE(1).toString(16).padStart(8, "0"),
    counter: frame.readUInt16LE(6),
    port: frame.length > portAt + MIC_BYTES ? frame[portAt] : undefined,
    payloadStart: portAt + 1,
  };
}

/** The last block of AES in CBC mode. */
function lastBlock(key: Uint8Array, blocks: Uint8Array): Buffer {
  return crypto().createCipheriv("aes-128-cbc", key, Buffer.alloc(BLOCK)).update(blocks).subarray(-BLOCK);
}

/** Times x, in RFC 4493's field. */
function doubled(block: Uint8Array): Uint8Array {
  return block.map(
    (byte, i) => (byte << 1) ^ (i < BLOCK - 1 ? block[i + 1]! >> 7 : block[0]! & 0x80 ? 0x87 : 0),
  );
}

/** RFC 4493. Node has no CMAC of its own. */
function cmac(key: Uint8Array, message: Buffer): Buffer {
  const padded = Buffer.concat([message, Uint8Array.of(0x80)], BLOCK * Math.ceil(message.length / BLOCK));
  const first = doubled(lastBlock(key, Buffer.alloc(BLOCK)));
  const subkey = padded.length === message.length ? first : doubled(first);
  return lastBlock(
    key,
    padded.map((byte, i) => byte ^ (subkey[i - padded.length + BLOCK] ?? 0)),
  );
}

/** The specification's A and B0. */
function blockFor(kind: number, frame: Buffer, counter: number, last: number): Buffer {
  const block = Buffer.alloc(BLOCK);
  block[0] = kind;
  frame.copy(block, 6, 1, 5);
  block.writeUInt32LE(counter, 10);
  block[15] = last;
  return block;
}

/** The payload and the whole counter, or undefined if the MIC holds for no counter that is likely after `last`. */
export function decryptUplink(
  bytes: Uint8Array,
  uplink: Uplink,
  { appskey, nwkskey }: SessionKeys,
  last = 0,
): { bytes: Uint8Array; counter: number } | undefined {
  const frame = Buffer.from(bytes);
  const signed = frame.subarray(0, -MIC_BYTES);
  const holds = (counter: number): boolean => {
    const mic = cmac(nwkskey, Buffer.concat([blockFor(0x49, frame, counter, signed.length), signed]));
    return crypto().timingSafeEqual(mic.subarray(0, MIC_BYTES), frame.subarray(-MIC_BYTES));
  };
  const turn = last >>> 16;
  const turns = new Set([turn, (turn + 1) & 0xffff, Math.max(0, turn - 1), ...Array(FIRST_TURNS).keys()]);
  const counter = [...turns].map((high) => 0x10000 * high + uplink.counter).find(holds);
  if (counter === undefined) return undefined;
  // The blocks A differ only in their last byte, which counts from 1.
  const decipher = crypto().createCipheriv("aes-128-ctr", appskey, blockFor(0x01, frame, counter, 1));
  return { bytes: decipher.update(signed.subarray(uplink.payloadStart)), counter };
}
