import { sliceBytes } from "#platform";
import { putAt, takeAt } from "./bits.ts";
import type { Bytes } from "./bytes.ts";

/** A batched message, as the generated code describes it. docs/wire-format.md defines the code. */
export interface Shape {
  size: number;
  big: number;
  bits: number;
  /** The bit where the second reading starts. */
  start: number;
  /** The offset and the width of each. */
  lanes: [number, number][];
  laneBits: number;
  /** The bits of each byte of a reading that are in no lane, and so are the first reading's. */
  kept: number[];
}

const FIRST_LEVEL = 48;

let packet: Bytes;
let bigEndian: number;
let position: number;
let count: number;

function take(bits: number): number {
  position += bits;
  return bits && takeAt(packet, position - bits, bits, bigEndian);
}

/** -1 at the zeros that end a batch. */
function takeChange(bits: number, low: number): number {
  const start = position;
  while (!((packet[position >> 3]! >> ((position & 7) ^ (7 * bigEndian))) & 1))
    if (++position - start > bits + 2) return -1;
  let high = position++ - start;
  if (high > 2) high = ((1 << (high - 3)) >>> 0) + take(high - 3) + 2;
  // Espruino's Math.pow can be off in the last place.
  return high * ((1 << low) >>> 0) + take(low);
}

/** Gives a lane's next code at each call: -1 at the batch's end, and -2 for a change that cannot be. */
function laneReader([offset, bits]: [number, number]): () => number {
  const spare = 32 - bits;
  let code = takeAt(packet, offset, bits, bigEndian);
  let level = FIRST_LEVEL;
  return () => {
    const change = takeChange(bits, Math.min(level >> 4, bits - 1));
    if (change < 0) return change;
    if (change > -1 >>> spare || position > 8 * packet.length) return -2;
    level += (16 * (change && change.toString(2).length) - level) >> (count < 3 ? 1 : 2);
    code = ((code + ((change >>> 1) ^ -(change & 1))) << spare) >>> spare;
    return code;
  };
}

/** Each reading of a packet as a payload of its own. Undefined if the packet is cut off or damaged. */
export function expandBatch(bytes: Bytes, shape: Shape): Bytes[] | undefined {
  const { lanes, kept, start } = shape;
  if (bytes.length < kept.length) return undefined;
  packet = sliceBytes(bytes, 0, Math.min(bytes.length, shape.size));
  bigEndian = shape.big;
  const payloads = [sliceBytes(packet, 0, kept.length)];
  const blank = sliceBytes(packet, 0, kept.length);
  kept.forEach((mask, i) => (blank[i]! &= mask));
  const isPlain = takeAt(packet, shape.bits, 1, bigEndian);
  let end = 8 * packet.length;
  // Plain bits end at the packet's last 1.
  if (isPlain) {
    while (!takeAt(packet, --end, 1, bigEndian));
    if (end < start || (end - start) % shape.laneBits) return undefined;
  }
  const readers = lanes.map((lane) => (isPlain ? () => take(lane[1]) : laneReader(lane)));
  for (position = start, count = 1; position < end; count++) {
    const payload = sliceBytes(blank, 0, kept.length);
    for (let i = 0; i < lanes.length; i++) {
      const code = readers[i]!();
      if (code < 0) return code === -1 && !i ? payloads : undefined;
      putAt(payload, lanes[i]![0], code, lanes[i]![1], bigEndian);
    }
    payloads.push(payload);
  }
  if (isPlain) position = 8 * packet.length;
  return payloads;
}

/** Undefined unless every reading unpacks. */
export function unpackBatch<Values>(
  bytes: Bytes,
  shape: Shape,
  unpack: (payload: Bytes, index: number) => Values | undefined,
): Values[] | undefined {
  const payloads = expandBatch(bytes, shape);
  const readings = payloads && payloads.map(unpack);
  return readings && readings.every((values) => !!values) ? (readings as Values[]) : undefined;
}

/** How many bytes the batch that was just expanded took. */
export function batchLength(): number {
  return Math.min(packet.length, (position + 7) >> 3);
}

/** 1 if a timed packet left one interval after its last reading. */
export function lateness(bytes: Bytes, shape: Shape): number {
  return takeAt(bytes, shape.bits + 1, 1, shape.big);
}
