import { childrenOf, isFlat, isSupplied, type Field, type Item, type ItemsField } from "./layout.ts";

/** One key of a reading, or of a group in it. */
export interface ReadingMember {
  field: Field;
  /** False if a board does not take it: its packer fills in counters and lengths, and the host computes values. */
  isSupplied: boolean;
  /** The flat groups and items that it lies in, outermost first. */
  within: Field[];
  /** Itself and those of `within` that may be left out. With none, it is always there. */
  gates: Field[];
}

export function isGate(field: Field): boolean {
  return !!field.condition || (field.kind === "group" && field.tag !== undefined);
}

/**
 * What a reading holds, in order. The C structs, the TypeScript types and the CSV columns all follow it.
 * A name stands twice where two items or conditional groups share it, unless `opens` leaves those whole.
 */
export function membersOf(
  fields: readonly Field[],
  opens: (field: Field) => boolean = isFlat,
): ReadingMember[] {
  const collect = (field: Field, within: Field[]): ReadingMember[] => {
    if (!field.reported) return [];
    const path = [...within, field];
    if (opens(field)) return childrenOf(field).flatMap((child) => collect(child, path));
    return [{ field, isSupplied: isSupplied(field), within, gates: path.filter(isGate) }];
  };
  return fields.flatMap((field) => collect(field, []));
}

/** A packer writes a name by the first item that has it. */
export function packedItems({ items }: ItemsField): Item[] {
  return items.filter(
    (item) => !item.sharesNames && membersOf(item.fields).some((member) => member.isSupplied),
  );
}

/** The keys that a packer takes for a group. It passes over those that are computed. */
export function acceptedNames(fields: readonly Field[]): string[] {
  const isPacked = ({ within }: ReadingMember): boolean =>
    !within.some((outer) => outer.kind === "group" && outer.tag !== undefined && outer.sharesNames);
  return [
    ...new Set(
      membersOf(fields)
        .filter(isPacked)
        .map(({ field }) => field.name),
    ),
  ];
}
