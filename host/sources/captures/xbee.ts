import { toHex } from "../../base/hex.ts";
import type { Packet } from "../../codec/reading.ts";
import type { Reader } from "../../io/input.ts";
import { units } from "../../io/units.ts";
import { placeInBinary, SILENCE, type Capture, type CaptureKind } from "./kind.ts";

// Digi's API mode: 7E, a 16-bit length, the frame's data, and a byte that makes their sum FF.

const START = 0x7e;
const ESCAPE = 0x7d;
const EXPLICIT_RECEIVE = 0x91;
const DATA_ENDPOINT = 0xe8;
const SERIAL_CLUSTER = 0x0011;
const LONGEST_DATA = 2048;

/** The frames that carry a received packet: where the payload starts, and how long the address is. */
const RECEIVE_FRAMES = new Map([
  [0x80, { payload: 11, address: 8, hasSignal: true }],
  [0x81, { payload: 5, address: 2, hasSignal: true }],
  [0x90, { payload: 12, address: 8, hasSignal: false }],
  [EXPLICIT_RECEIVE, { payload: 18, address: 8, hasSignal: false }],
]);

/** Holds the last frame, without its escapes. */
const unescaped = new Uint8Array(LONGEST_DATA);

function frameAt(
  bytes: Uint8Array,
  isEscaped: boolean,
): { data: Uint8Array; length: number } | "short" | "bad" {
  let [at, size, sum] = [1, 0, 0];
  for (let wanted = 2; size < wanted; at++) {
    const isPair = isEscaped && bytes[at] === ESCAPE;
    if (isPair) at++;
    if (at >= bytes.length) return "short";
    if (isEscaped && bytes[at] === START) return "bad";
    unescaped[size++] = bytes[at]! ^ (isPair ? 0x20 : 0);
    if (size > 2) sum += unescaped[size - 1]!;
    else if (size === 2) wanted = 3 + 256 * unescaped[0]! + unescaped[1]!;
    if (wanted === 3 || wanted > LONGEST_DATA) return "bad";
  }
  return (sum & 255) === 255 ? { data: unescaped.subarray(2, size - 1), length: at } : "bad";
}

/** Other endpoints and clusters carry Zigbee's own traffic, I/O samples and node identification. */
function isSerialData(explicit: Uint8Array): boolean {
  const [endpoint, clusterHigh, clusterLow] = explicit.subarray(12, 15);
  return endpoint === DATA_ENDPOINT && 256 * clusterHigh! + clusterLow! === SERIAL_CLUSTER;
}

function packetOf(data: Uint8Array): Packet | undefined {
  const kind = RECEIVE_FRAMES.get(data[0]!);
  if (!kind || data.length < kind.payload) return undefined;
  if (data[0] === EXPLICIT_RECEIVE && !isSerialData(data)) return undefined;
  const device = toHex(data.subarray(1, 1 + kind.address));
  return {
    bytes: data.subarray(kind.payload),
    meta: kind.hasSignal ? { device, rssi: -data[1 + kind.address]! } : { device },
  };
}

/** The packet in bytes that are exactly one API frame, as XCTU logs them. Null for a frame that holds no received data. */
export function xbeePacketIn(bytes: Uint8Array): Packet | null | undefined {
  if (bytes[0] !== START) return undefined;
  const found = eitherFrameAt(bytes, false);
  return typeof found !== "string" && found.length === bytes.length
    ? (packetOf(found.data) ?? null)
    : undefined;
}

/** A frame with nothing to escape reads the same both ways, so a file's first frames may not tell which it is. */
function eitherFrameAt(bytes: Uint8Array, isEscaped: boolean): ReturnType<typeof frameAt> {
  const likelier = frameAt(bytes, isEscaped);
  return likelier === "bad" ? frameAt(bytes, !isEscaped) : likelier;
}

function read(
  { file, events }: Capture,
  frameOf: (bytes: Uint8Array) => ReturnType<typeof frameAt>,
  onFrame?: (length: number) => void,
): Reader<Uint8Array> {
  let isInStep = true;
  const take = (bytes: Buffer, position: number, isLast: boolean): number => {
    const frame = bytes[0] === START ? frameOf(bytes) : undefined;
    if (frame === "short" && !isLast) return 0;
    if (typeof frame === "object") {
      const packet = packetOf(frame.data);
      if (packet)
        events.packet({ bytes: packet.bytes, meta: packet.meta, where: () => placeInBinary(file, position) });
      onFrame?.(frame.length);
      isInStep = true;
      return frame.length;
    }
    if (isInStep && (frame || position)) {
      events.damaged(
        `${placeInBinary(file, position)} an XBee frame is ${frame === "short" ? "cut off" : "damaged"}`,
      );
      isInStep = false;
    }
    const next = bytes.indexOf(START, 1);
    return next < 0 ? bytes.length : next;
  };
  return units(take, () => undefined);
}

/** How many bytes of the head are in whole frames. */
function coverage(capture: Capture, isEscaped: boolean): number {
  let covered = 0;
  const reader = read(
    { ...capture, events: SILENCE },
    (bytes) => frameAt(bytes, isEscaped),
    (length) => (covered += length),
  );
  reader.push(capture.head.bytes);
  reader.end();
  return covered;
}

export const xbeeFrames: CaptureKind = {
  name: "xbee",
  recognises: (capture) =>
    4 * Math.max(coverage(capture, false), coverage(capture, true)) > capture.head.bytes.length,
  open(capture) {
    const lead = coverage(capture, true) - coverage(capture, false);
    return read(capture, (bytes) => (lead ? frameAt(bytes, lead > 0) : eitherFrameAt(bytes, true)));
  },
};
