import type { Lane, Message } from "../schema/layout.ts";

/** The literal that describes a batched message to firmware/shared/batch-lanes.ts. */
export function batchShape({ batch, bigEndian, maxBits }: Message): string {
  const { bytes, start, lanes, laneBits, nodeLanes } = batch!;
  const pairs = (list: Lane[]): string => JSON.stringify(list.map((lane) => [lane.offset, lane.bits]));
  return `{ size: ${bytes}, big: ${Number(bigEndian)}, bits: ${maxBits}, start: ${start}, lanes: ${pairs(lanes)}, laneBits: ${laneBits}, node: ${pairs(nodeLanes)} }`;
}
