import type { Bytes } from "./bytes.ts";

export const REPLACEMENT = 0xfffd;

/** UTF-8 → code points. A byte that starts no valid sequence comes back negated. */
export function codePoints(utf8: Bytes): number[] {
  const points: number[] = [];
  for (let i = 0; i < utf8.length;) {
    const lead = utf8[i++]!;
    const tail = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
    let point = lead & (63 >> tail);
    let taken = 0;
    while (taken < tail && utf8[i + taken]! >> 6 === 2) point = (point << 6) | (utf8[i + taken++]! & 63);
    const isValid =
      tail && taken === tail && point >> (5 * tail + 1) && point >> 11 !== 27 && point < 0x110000;
    points.push(isValid ? point : lead < 128 ? lead : -lead);
    if (isValid) i += tail;
  }
  return points;
}

export function utf8Of(points: number[]): number[] {
  const utf8: number[] = [];
  points.forEach((point) => {
    let tail = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    utf8.push(tail ? ((0xff80 >> tail) & 255) | (point >> (6 * tail)) : point);
    while (tail--) utf8.push(128 | ((point >> (6 * tail)) & 63));
  });
  return utf8;
}

export function utf16Units(point: number): number[] {
  return point > 0xffff ? [0xd7c0 + (point >> 10), 0xdc00 + (point & 1023)] : [point];
}
