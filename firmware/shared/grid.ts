import { putAt, takeAt } from "./bits.ts";
import type { Bytes } from "./bytes.ts";

/** A batch's field with `once`, as the generated code describes it. */
export interface Grid {
  big: number;
  step: number;
  highest: number;
  wraps: number;
  /** The offset and the width of each part of its code, and what the part's lowest bit is worth. */
  parts: [number, number, number][];
}

/** Moves the first reading's time on to that of the reading at `index`. False past the end of a time's range. */
export function moveTime(payload: Bytes, index: number, { big, step, highest, wraps, parts }: Grid): boolean {
  let code = index * step;
  parts.forEach((part) => (code += takeAt(payload, part[0], part[1], big) * part[2]));
  if (code > highest && !wraps) return false;
  // Each part takes only its own bits, which wraps an uptime.
  parts.forEach(([offset, bits, worth]) => {
    for (let at = offset; at < offset + bits; at++) payload[at >> 3]! &= ~(1 << ((at & 7) ^ (7 * big)));
    const size = 2 * ((1 << (bits - 1)) >>> 0);
    const above = Math.floor(code / worth);
    putAt(payload, offset, above - size * Math.floor(above / size), bits, big);
  });
  return true;
}
