/** The parameters of the RevEng catalogue, with one `reflect` for both input and output. */
export interface Crc {
  kind: "crc";
  bits: number;
  poly: number;
  init: number;
  reflect: boolean;
  xorout: number;
}

/** How a check is worked out from the bytes that it covers. */
export type Digest = Crc | { kind: "sum" | "negsum" | "xor" | "fletcher8"; bits: number; init?: number };

export const SUMS = ["sum", "negsum", "xor", "fletcher8"] as const;

function crc(bits: number, poly: number, init: number, reflect: boolean, xorout: number): Crc {
  return { kind: "crc", bits, poly, init, reflect, xorout };
}

export const NAMED_CRCS: ReadonlyMap<string, Crc> = new Map([
  ["crc8", crc(8, 0x7, 0x0, false, 0x0)],
  ["crc8-maxim", crc(8, 0x31, 0x0, true, 0x0)],
  ["crc8-autosar", crc(8, 0x2f, 0xff, false, 0xff)],
  ["crc8-bluetooth", crc(8, 0xa7, 0x0, true, 0x0)],
  ["crc8-cdma2000", crc(8, 0x9b, 0xff, false, 0x0)],
  ["crc8-darc", crc(8, 0x39, 0x0, true, 0x0)],
  ["crc8-dvb-s2", crc(8, 0xd5, 0x0, false, 0x0)],
  ["crc8-itu", crc(8, 0x7, 0x0, false, 0x55)],
  ["crc8-nrsc-5", crc(8, 0x31, 0xff, false, 0x0)],
  ["crc8-rohc", crc(8, 0x7, 0xff, true, 0x0)],
  ["crc8-sae-j1850", crc(8, 0x1d, 0xff, false, 0xff)],
  ["crc8-wcdma", crc(8, 0x9b, 0x0, true, 0x0)],
  ["crc16-modbus", crc(16, 0x8005, 0xffff, true, 0x0)],
  ["crc16-kermit", crc(16, 0x1021, 0x0, true, 0x0)],
  ["crc16-xmodem", crc(16, 0x1021, 0x0, false, 0x0)],
  ["crc16-ccitt-false", crc(16, 0x1021, 0xffff, false, 0x0)],
  ["crc16-arc", crc(16, 0x8005, 0x0, true, 0x0)],
  ["crc16-aug-ccitt", crc(16, 0x1021, 0x1d0f, false, 0x0)],
  ["crc16-cms", crc(16, 0x8005, 0xffff, false, 0x0)],
  ["crc16-dnp", crc(16, 0x3d65, 0x0, true, 0xffff)],
  ["crc16-en-13757", crc(16, 0x3d65, 0x0, false, 0xffff)],
  ["crc16-genibus", crc(16, 0x1021, 0xffff, false, 0xffff)],
  ["crc16-maxim", crc(16, 0x8005, 0x0, true, 0xffff)],
  ["crc16-mcrf4xx", crc(16, 0x1021, 0xffff, true, 0x0)],
  ["crc16-umts", crc(16, 0x8005, 0x0, false, 0x0)],
  ["crc16-usb", crc(16, 0x8005, 0xffff, true, 0xffff)],
  ["crc16-x25", crc(16, 0x1021, 0xffff, true, 0xffff)],
  ["crc24-ble", crc(24, 0x65b, 0x555555, true, 0x0)],
  ["crc24-lte-a", crc(24, 0x864cfb, 0x0, false, 0x0)],
  ["crc24-openpgp", crc(24, 0x864cfb, 0xb704ce, false, 0x0)],
  ["crc32", crc(32, 0x4c11db7, 0xffffffff, true, 0xffffffff)],
  ["crc32-bzip2", crc(32, 0x4c11db7, 0xffffffff, false, 0xffffffff)],
  ["crc32-iscsi", crc(32, 0x1edc6f41, 0xffffffff, true, 0xffffffff)],
  ["crc32-jamcrc", crc(32, 0x4c11db7, 0xffffffff, true, 0x0)],
  ["crc32-mpeg-2", crc(32, 0x4c11db7, 0xffffffff, false, 0x0)],
]);

/** The catalogue's own names for those that are better known by another. */
export const CRC_ALIASES: ReadonlyMap<string, string> = new Map([
  ["crc8-smbus", "crc8"],
  ["crc8-maxim-dow", "crc8-maxim"],
  ["crc8-i-432-1", "crc8-itu"],
  ["crc16-ibm-3740", "crc16-ccitt-false"],
  ["crc16-spi-fujitsu", "crc16-aug-ccitt"],
  ["crc16-maxim-dow", "crc16-maxim"],
  ["crc16-ibm-sdlc", "crc16-x25"],
  ["crc32-iso-hdlc", "crc32"],
  ["crc32c", "crc32-iscsi"],
]);

export function reflected(value: number, bits: number): number {
  let mirror = 0;
  for (let bit = 0; bit < bits; bit++) mirror = (mirror << 1) | ((value >>> bit) & 1);
  return mirror;
}

/**
 * A CRC as a 32-bit register runs it. A reflected one shifts down, and lies at the register's bottom.
 * Any other shifts up, and lies at its top, `spare` bits up.
 */
export function registerOf({ bits, poly, init, reflect }: Crc): {
  poly: number;
  init: number;
  spare: number;
} {
  if (reflect) return { poly: reflected(poly, bits), init: reflected(init, bits), spare: 0 };
  const spare = 32 - bits;
  return { poly: poly << spare, init: init << spare, spare };
}

type Worker = (bytes: Uint8Array, from: number, to: number) => number;
const crcWorkers = new WeakMap<Crc, Worker>();

function crcWorker(crc: Crc): Worker {
  const { reflect, xorout } = crc;
  const { poly, init, spare } = registerOf(crc);
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let register = reflect ? byte : byte << 24;
    for (let bit = 0; bit < 8; bit++)
      register = reflect
        ? (register >>> 1) ^ (register & 1 ? poly : 0)
        : (register << 1) ^ (register < 0 ? poly : 0);
    return register;
  });
  return (bytes, from, to) => {
    let register = init;
    if (reflect)
      for (let i = from; i < to; i++) register = (register >>> 8) ^ table[(register ^ bytes[i]!) & 255]!;
    else for (let i = from; i < to; i++) register = (register << 8) ^ table[(register >>> 24) ^ bytes[i]!]!;
    return ((register >>> spare) ^ xorout) >>> 0;
  };
}

/** The check of the bytes from `from` up to `to`. */
export function digestOf(digest: Digest, bytes: Uint8Array, from: number, to: number): number {
  if (digest.kind === "crc") {
    if (!crcWorkers.has(digest)) crcWorkers.set(digest, crcWorker(digest));
    return crcWorkers.get(digest)!(bytes, from, to);
  }
  let [sum, sumOfSums, xor] = [digest.init ?? 0, 0, digest.init ?? 0];
  for (let i = from; i < to; i++) {
    sum += bytes[i]!;
    sumOfSums = (sumOfSums + sum) & 255;
    xor ^= bytes[i]!;
  }
  const whole = { sum, negsum: -sum, xor, fletcher8: (sumOfSums << 8) | (sum & 255) }[digest.kind];
  return (whole & (-1 >>> (32 - digest.bits))) >>> 0;
}
