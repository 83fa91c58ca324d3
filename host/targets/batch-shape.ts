import { bytesFor, type Message } from "../schema/layout.ts";
import { spansOf } from "../schema/words.ts";

/** The literal that describes a field with `once` to firmware/shared/grid.ts. */
export function gridShape({ batch, bigEndian }: Message): string {
  const { step, highest, wraps, parts } = batch!.once!;
  const triples = JSON.stringify(parts.map(({ offset, bits, shift }) => [offset, bits, 2 ** shift]));
  return `{ big: ${Number(bigEndian)}, step: ${step}, highest: ${highest}, wraps: ${Number(wraps)}, parts: ${triples} }`;
}

/** The literal that describes a batched message to firmware/shared/batch-reader.ts. */
export function batchShape({ batch, bigEndian, maxBits }: Message): string {
  const { bytes, start, lanes, laneBits } = batch!;
  const kept = Array<number>(bytesFor(maxBits)).fill(255);
  for (const { index, bits, cellShift } of lanes.flatMap((lane) =>
    spansOf(lane.offset, lane.bits, bigEndian),
  ))
    kept[index]! &= ~((2 ** bits - 1) << cellShift);
  const pairs = JSON.stringify(lanes.map((lane) => [lane.offset, lane.bits]));
  return `{ size: ${bytes}, big: ${Number(bigEndian)}, bits: ${maxBits}, start: ${start}, lanes: ${pairs}, laneBits: ${laneBits}, kept: [${kept.join(", ")}] }`;
}
