import { bitLength, codesOf, FIRST_LEVEL, lowBits, nextLevel } from "../shared/batch-lanes.ts";
import type { Shape } from "../shared/batch-lanes.ts";
import { erase, finishWriting, put, resumeWriting, seek, written } from "../shared/bit-writer.ts";
import type { Bytes } from "../shared/bytes.ts";

type Deliver = (packet: Bytes) => unknown;

/** A packet is built both ways at once: as changes, and as plain bits for when those do not fit. */
export interface Batch {
  shape: Shape;
  count: number;
  changes: Uint8Array;
  plain: Uint8Array;
  /** Where the changes end, or 0 once they have stopped fitting. */
  end: number;
  codes: number[];
  levels: number[];
  node: string;
}

function plainEnd({ shape, count }: Batch): number {
  return shape.start + (count - 1) * shape.laneBits;
}

function putChange(change: number, low: number): void {
  const high = change >>> low;
  const more = high > 2 ? bitLength(high - 2) : 0;
  seek(written() + (more ? 2 + more : high));
  put(1, 1);
  if (more) put(high - 2, more - 1);
  put(change, low);
}

function append(batch: Batch, codes: number[]): boolean {
  const { shape, levels, end } = batch;
  const room = 8 * shape.size;
  const plainFits = plainEnd(batch) + shape.laneBits < room;
  resumeWriting(batch.plain, shape.big, plainEnd(batch));
  if (plainFits) shape.lanes.forEach((lane, i) => put(codes[i]!, lane[1]));
  if (!end) return plainFits;
  resumeWriting(batch.changes, shape.big, end);
  shape.lanes.forEach((lane, i) => {
    const step = ((codes[i]! - batch.codes[i]!) << (32 - lane[1])) >> (32 - lane[1]);
    const change = (step << 1) ^ (step >> 31);
    putChange(change, lowBits(levels[i]!, lane[1]));
    levels[i] = nextLevel(levels[i]!, change, batch.count);
  });
  if (written() <= room) return !!(batch.end = written());
  seek(end);
  erase(room - end);
  if (plainFits) batch.end = 0;
  return plainFits;
}

function finish(batch: Batch, isLate: number): Bytes {
  const { shape, end } = batch;
  resumeWriting(end ? batch.changes : batch.plain, shape.big, shape.bits);
  put(+!end, 1);
  put(isLate, shape.start - written());
  seek(plainEnd(batch));
  if (!end) put(1, 1);
  seek(Math.min(8 * shape.size, end ? end + shape.lanes[0]![1] + 3 : Infinity));
  batch.count = 0;
  return finishWriting();
}

export function flushBatch(batch: Batch, deliver: Deliver): void {
  if (batch.count) deliver(finish(batch, 0));
}

/** True if the reading starts a packet. */
export function addToBatch(batch: Batch, payload: Bytes, deliver: Deliver): boolean {
  const { shape } = batch;
  const codes = codesOf(payload, shape.lanes, shape.big);
  const node = codesOf(payload, shape.node, shape.big).join();
  const full = batch.count && !(node === batch.node && append(batch, codes)) && finish(batch, 1);
  const isFirst = !batch.count++;
  if (isFirst) {
    batch.changes = new Uint8Array(shape.size);
    batch.plain = new Uint8Array(shape.size);
    batch.changes.set(payload);
    batch.plain.set(payload);
    batch.end = shape.start;
    batch.levels = codes.map(() => FIRST_LEVEL);
    batch.node = node;
  }
  batch.codes = codes;
  // Last, so that a radio driver that throws leaves the batch whole.
  if (full) deliver(full);
  return isFirst;
}
