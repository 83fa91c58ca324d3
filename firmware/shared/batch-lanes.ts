import { startReading, skipTo, take } from "./bit-reader.ts";
import type { Bytes } from "./bytes.ts";

/** The offset and the width of each lane. */
export type Lanes = [number, number][];

/** A batched message, as the generated code describes it. */
export interface Shape {
  size: number;
  big: number;
  bits: number;
  /** The bit where the second reading starts. */
  start: number;
  lanes: Lanes;
  laneBits: number;
  node: Lanes;
}

export const FIRST_LEVEL = 48;

export function codesOf(payload: Bytes, lanes: Lanes, bigEndian: number): number[] {
  startReading(payload, bigEndian);
  return lanes.map((lane) => {
    skipTo(lane[0]);
    return take(lane[1]);
  });
}

export function bitLength(value: number): number {
  let length = 0;
  for (; value; value >>>= 1) length++;
  return length;
}

export function lowBits(level: number, bits: number): number {
  return level >> 4 < bits ? level >> 4 : bits - 1;
}

export function nextLevel(level: number, change: number, count: number): number {
  return level + ((16 * bitLength(change) - level) >> (count < 3 ? 1 : 2));
}
