import type { Packet } from "../codec/reading.ts";
import { addressOf } from "./address.ts";
import { crypto } from "./crypto.ts";

export interface Decrypted {
  /** The packet as its sensor would send it with no key. */
  bytes: Uint8Array;
  counter?: number;
}

/** One maker's way to encrypt service data. All use AES-128 in CCM mode, with a check of 4 bytes. */
interface Cipher {
  isEncrypted(bytes: Buffer): boolean;
  /** `address` is in the order in which it is printed. Undefined if the check fails. */
  decrypt(bytes: Buffer, key: Uint8Array, address: Buffer): Decrypted | undefined;
}

const CHECK_BYTES = 4;
const XIAOMI_HEADER = Uint8Array.of(0x11);

function openCcm(
  key: Uint8Array,
  nonce: Uint8Array[],
  text: Buffer,
  check: Buffer,
  header?: Uint8Array,
): Buffer | undefined {
  try {
    const decipher = crypto().createDecipheriv("aes-128-ccm", key, Buffer.concat(nonce), {
      authTagLength: CHECK_BYTES,
    });
    decipher.setAuthTag(check);
    if (header) decipher.setAAD(header, { plaintextLength: text.length });
    return Buffer.concat([decipher.update(text), decipher.final()]);
  } catch {
    return undefined;
  }
}

function reversed(bytes: Buffer): Buffer {
  return Buffer.from(bytes).reverse();
}

/** Flags, perhaps an address, the objects, a counter of 4 bytes and the check. */
const bthome: Cipher = {
  isEncrypted: (bytes) => !!(bytes[0]! & 1),
  decrypt(bytes, key, address) {
    const start = bytes[0]! & 2 ? 7 : 1;
    if (bytes.length <= start + 8) return undefined;
    const [own, counter] = [start > 1 ? reversed(bytes.subarray(1, 7)) : address, bytes.subarray(-8, -4)];
    const plain = openCcm(
      key,
      [own, Uint8Array.of(0xd2, 0xfc, bytes[0]!), counter],
      bytes.subarray(start, -8),
      bytes.subarray(-4),
    );
    return (
      plain && {
        bytes: Buffer.concat([Uint8Array.of(bytes[0]! & ~1), bytes.subarray(1, start), plain]),
        counter: counter.readUInt32LE(),
      }
    );
  },
};

/** Versions 4 and 5: flags, a product, a count, perhaps an address and capabilities, the objects, 3 more bytes of the count, the check. */
const mibeacon: Cipher = {
  isEncrypted: (bytes) => !!(bytes[0]! & 0x08),
  decrypt(bytes, key, address) {
    const [hasAddress, hasCapabilities] = [bytes[0]! & 0x10, bytes[0]! & 0x20];
    let start = hasAddress ? 11 : 5;
    if (hasCapabilities) start += bytes[start]! & 0x20 ? 2 : 1;
    if (bytes.length <= start + 7) return undefined;
    const nonce = [
      hasAddress ? bytes.subarray(5, 11) : reversed(address),
      bytes.subarray(2, 5),
      bytes.subarray(-7, -4),
    ];
    const plain = openCcm(key, nonce, bytes.subarray(start, -7), bytes.subarray(-4), XIAOMI_HEADER);
    const counter = 256 * bytes.readUIntLE(bytes.length - 7, 3) + bytes[4]!;
    return (
      plain && {
        bytes: Buffer.concat([Uint8Array.of(bytes[0]! & ~0x08), bytes.subarray(1, start), plain]),
        counter,
      }
    );
  },
};

/** A count of one byte, which wraps too soon to show a replay, then 3 or 6 bytes of values, and the check. */
const pvvx: Cipher = {
  isEncrypted: ({ length }) => length === 8 || length === 11,
  decrypt(bytes, key, address) {
    const nonce = [reversed(address), Uint8Array.of(bytes.length + 3, 0x16, 0x1a, 0x18, bytes[0]!)];
    const plain = openCcm(key, nonce, bytes.subarray(1, -4), bytes.subarray(-4), XIAOMI_HEADER);
    return plain && { bytes: plain };
  },
};

const BY_SERVICE = new Map([
  [0xfcd2, bthome],
  [0xfe95, mibeacon],
  [0x181a, pvvx],
]);

function cipherOf({ advertised }: Packet): Cipher | undefined {
  return advertised?.tag === "service" ? BY_SERVICE.get(advertised.id) : undefined;
}

export function isEncrypted(packet: Packet): boolean {
  return !!cipherOf(packet)?.isEncrypted(Buffer.from(packet.bytes));
}

/** Of a packet that `isEncrypted`. Undefined if it fails its key. */
export function decryptAdvertisement(packet: Packet, key: Uint8Array): Decrypted | undefined {
  return cipherOf(packet)!.decrypt(Buffer.from(packet.bytes), key, addressOf(packet));
}
