import { digestOf, type Digest } from "../schema/digests.ts";
import type { DelimitedFraming } from "../schema/layout.ts";
import { decodeCobs, encodeCobs } from "./cobs.ts";

/** Another library's way to mark where a bare payload ends. */
export interface DelimitedRow {
  /** The byte that a sender writes ahead of each frame, if it writes one. */
  start?: number;
  end: number;
  /** True if a frame has a length and a CRC of its own. `end` may then stand inside it too. */
  isChecked?: boolean;
  mostPayloadBytes?: number;
  wrap(payload: Uint8Array, id: number): number[];
  /** Takes what stands before an `end`. Undefined if that is no frame. */
  unwrap(bytes: Uint8Array): { payload: Uint8Array; id?: number } | undefined;
  /** The most bytes that a payload of this size takes on the line. */
  size(payloadBytes: number): number;
}

/** Frames between two `flag` bytes. A byte in `codes` is written as `escape` and its code. */
function escaping(
  flag: number,
  escape: number,
  codes: Record<number, number>,
  byteOf: (code: number) => number | undefined,
): DelimitedRow {
  return {
    start: flag,
    end: flag,
    wrap: (payload) => [
      flag,
      ...[...payload].flatMap((byte) => (codes[byte] ? [escape, codes[byte]] : byte)),
      flag,
    ],
    unwrap(bytes) {
      const payload = new Uint8Array(bytes.length);
      let length = 0;
      for (let at = 0; at < bytes.length; at++) {
        let byte = bytes[at];
        if (byte === escape) byte = ++at < bytes.length ? byteOf(bytes[at]!) : undefined;
        if (byte === undefined) return undefined;
        payload[length++] = byte;
      }
      return { payload: payload.subarray(0, length) };
    },
    size: (payloadBytes) => 2 + 2 * payloadBytes,
  };
}

const packetserial: DelimitedRow = {
  end: 0,
  wrap: (payload) => [...encodeCobs(payload), 0],
  unwrap(bytes) {
    const payload = new Uint8Array(bytes.length);
    const length = decodeCobs(bytes, bytes.length, payload);
    return length < 0 ? undefined : { payload: payload.subarray(0, length) };
  },
  size: (payloadBytes) => payloadBytes + 2 + Math.floor(payloadBytes / 254),
};

const START = 0x7e;
const STOP = 0x81;
const NOT_STUFFED = 0xff;
const CRC: Digest = { kind: "crc", bits: 8, poly: 0x9b, init: 0, reflect: false, xorout: 0 };

/**
 * Start, id, the place of the payload's first start byte, length, payload, CRC and stop. Each start byte in the
 * payload is replaced by the distance to the next, and the last by 0. The CRC is of the payload so stuffed.
 */
const serialtransfer: DelimitedRow = {
  start: START,
  end: STOP,
  isChecked: true,
  mostPayloadBytes: 254,
  wrap(payload, id) {
    const stuffed = Uint8Array.from(payload, (byte, at) =>
      byte === START ? Math.max(0, payload.indexOf(START, at + 1) - at) : byte,
    );
    const first = payload.includes(START) ? payload.indexOf(START) : NOT_STUFFED;
    return [START, id, first, payload.length, ...stuffed, digestOf(CRC, stuffed, 0, stuffed.length), STOP];
  },
  unwrap(bytes) {
    const length = bytes.length - 5;
    if (bytes[0] !== START || length < 1 || bytes[3] !== length) return undefined;
    if (digestOf(CRC, bytes, 4, 4 + length) !== bytes.at(-1)) return undefined;
    const payload = bytes.slice(4, -1);
    for (let at = bytes[2]!, distance = Number(at !== NOT_STUFFED); distance; at += distance) {
      if (at >= length) return undefined;
      distance = payload[at]!;
      payload[at] = START;
    }
    return { payload, id: bytes[1] };
  },
  size: (payloadBytes) => payloadBytes + 6,
};

export const DELIMITED: Record<DelimitedFraming, DelimitedRow> = {
  // RFC 1055.
  slip: escaping(0xc0, 0xdb, { 0xc0: 0xdc, 0xdb: 0xdd }, (code) => ({ 0xdc: 0xc0, 0xdd: 0xdb })[code]),
  // RFC 1662, section 4.2: a sender may escape any byte. Sensirion's sensors expect it of XON and XOFF.
  hdlc: escaping(0x7e, 0x7d, { 0x7e: 0x5e, 0x7d: 0x5d, 0x11: 0x31, 0x13: 0x33 }, (code) => code ^ 0x20),
  packetserial,
  serialtransfer,
};
