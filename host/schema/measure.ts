import { LIMITS } from "../base/limits.ts";
import { areExclusive } from "./formula/exclusive.ts";
import type { Extent, Field, Item, ItemsField, Leaf, SignatureByte, Slot } from "./layout.ts";
import { packedItems } from "./members.ts";
import { pieceOf, placePieces, spansOf } from "./words.ts";

type Bound = "min" | "max";

const TOO_LARGE = 8 * LIMITS.payloadBytes + 1;

function alignUp(offset: number): number {
  return Math.ceil(offset / 8) * 8;
}

function amount(extent: Extent, bound: Bound): number {
  if (extent.kind === "fixed" || bound === "max") return extent.max;
  return extent.kind === "field" ? Math.max(0, Number(extent.source.scale.addend)) : 0;
}

function prefixBits(extent: Extent): number {
  return extent.kind === "prefix" ? extent.word.bits : 0;
}

function leafBits(field: Leaf, bound: Bound): number {
  switch (field.kind) {
    case "number":
    case "enum":
    case "const":
    case "bool":
    case "float":
    case "check":
      return field.word.bits;
    case "signature":
    case "digits":
      return 8 * field.bytes;
    case "bcd":
      return 4 * field.digits;
    case "letters":
      return prefixBits(field.length) + field.word.bits * amount(field.length, bound);
    case "string":
    case "bytes": {
      const terminator = field.kind === "string" && field.length.kind === "nul" ? field.unitBytes : 0;
      return prefixBits(field.length) + 8 * (amount(field.length, bound) + terminator);
    }
  }
}

/** The most that a packer writes, which is each item once. A packet that is read may repeat them. */
function itemsBits(field: ItemsField): number {
  const { plainTag, size } = field;
  if (!plainTag || (size && size.term.kind !== "number")) return Infinity;
  const bitsOf = (item: Item): number =>
    size?.term.kind === "number"
      ? alignUp(plainTag.word.bits) + 8 * size.term.value
      : alignUp(endOf(item.fields, plainTag.word.bits, "max"));
  return packedItems(field).reduce((all, item) => all + bitsOf(item), 0);
}

function elementEnd(field: Field, start: number, bound: Bound): number {
  if (field.kind === "group") return endOf(field.fields, start, bound);
  if (field.kind === "items") return start + (bound === "max" ? itemsBits(field) : 0);
  return field.kind === "computed" ? start : start + leafBits(field, bound);
}

/** An element's size depends only on where in a byte it starts, so eight sizes serve for any count. */
const elementSizes = { min: new WeakMap<Field, number[]>(), max: new WeakMap<Field, number[]>() };

function elementBits(field: Field, phase: number, bound: Bound): number {
  const sizes = elementSizes[bound].get(field) ?? [];
  elementSizes[bound].set(field, sizes);
  const start = field.aligned ? alignUp(phase) : phase;
  return (sizes[phase] ??= elementEnd(field, start, bound) - phase);
}

/** The fewest bits that one element takes, wherever it starts. */
export function smallestElement(field: Field): number {
  return Math.min(...[0, 1, 2, 3, 4, 5, 6, 7].map((phase) => elementBits(field, phase, "min")));
}

function fieldEnd(field: Field, start: number, bound: Bound): number {
  let offset = field.aligned ? alignUp(start) : start;
  let left = field.count ? amount(field.count, bound) : 1;
  offset += field.count ? prefixBits(field.count) : 0;
  if (left === Infinity || offset === Infinity) return Infinity;
  // After at most eight elements the starting bit repeats, and so does all that follows.
  const seen: { left: number; offset: number }[] = [];
  for (; left > 0 && offset < Infinity; left--) {
    const before = seen[offset % 8];
    if (before) {
      const rounds = Math.floor((left - 1) / (before.left - left));
      offset += rounds * (offset - before.offset);
      left -= rounds * (before.left - left);
    }
    seen[offset % 8] = { left, offset };
    offset += elementBits(field, offset % 8, bound);
  }
  return field.tail ? alignUp(offset) : offset;
}

/** The bit offset after `fields` at their smallest or largest. Infinity where a `max` is lacking. */
export function endOf(fields: readonly Field[], start: number, bound: Bound): number {
  let offset = start;
  // Of neighbours that exclude each other, only the largest counts.
  let union = { start, members: [] as Field[] };
  for (const field of fields) {
    if (field.condition && bound === "min") continue;
    const joins = union.members.length > 0 && union.members.every((member) => areExclusive(member, field));
    if (!joins) union = { start: offset, members: [] };
    union.members.push(field);
    offset = Math.max(offset, fieldEnd(field, union.start, bound));
  }
  return offset;
}

/** Places every value up to the first whose size varies. */
export function placeSlots(fields: readonly Field[]): { slots: Slot[]; fixed: boolean } {
  const slots: Slot[] = [];
  let offset = 0;
  const placeElement = (field: Field, path: Slot["path"]): boolean => {
    if (field.kind === "group") return placeAll(field.fields, field.flat ? path.slice(0, -1) : path);
    if (field.kind === "computed" || field.kind === "items") return field.kind === "computed";
    if (("length" in field && field.length.kind !== "fixed") || offset >= TOO_LARGE) return false;
    if (field.aligned) offset = alignUp(offset);
    const bits = leafBits(field, "max");
    slots.push({ field, path, offset, bits });
    offset += bits;
    return true;
  };
  const placeAll = (members: readonly Field[], parent: Slot["path"]): boolean =>
    members.every((field) => {
      const path = parent.concat(field.name);
      if (field.condition) return endOf([field], 1, "max") === 1;
      if (!field.count) return placeElement(field, path);
      if (field.count.kind !== "fixed") return false;
      // A spread would leave spare room in each path, which doubles the memory of a large schema.
      for (let i = 0; i < field.count.max; i++) if (!placeElement(field, path.concat(i))) return false;
      return true;
    });
  const fixed = placeAll(fields, []);
  return { slots, fixed };
}

export function signatureOf(slots: readonly Slot[], bigEndian: boolean): SignatureByte[] {
  const bytes = new Map<number, SignatureByte>();
  for (const { field, offset } of slots) {
    if (field.kind !== "const") continue;
    for (const piece of placePieces(field.word, offset)) {
      for (const { index, bits, pieceShift, cellShift } of spansOf(piece.offset, piece.bits, bigEndian)) {
        const byte = bytes.get(index) ?? { index, mask: 0, value: 0 };
        const mask = (1 << bits) - 1;
        byte.mask |= mask << cellShift;
        byte.value |= ((pieceOf(field.code, piece) >>> pieceShift) & mask) << cellShift;
        bytes.set(index, byte);
      }
    }
  }
  return [...bytes.values()];
}
