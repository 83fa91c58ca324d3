import { MotepackError, show, suggest } from "../base/errors.ts";
import { refusal } from "../schema/codes.ts";
import { isFlat, isNullable, type Field } from "../schema/layout.ts";
import { acceptedNames, membersOf } from "../schema/members.ts";

export function memberOf(values: unknown, { name }: Field): unknown {
  const isThere = typeof values === "object" && values && Object.hasOwn(values, name);
  return isThere ? (values as Record<string, unknown>)[name] : undefined;
}

/** What a caller gave for one group, and the names in it that have not been packed yet. */
export class Given {
  readonly unpacked: Set<string>;

  constructor(
    fields: readonly Field[],
    private readonly values: unknown,
    readonly label: string,
  ) {
    if (typeof values !== "object" || !values || Array.isArray(values))
      throw refusal(label, values, "and must be an object of its fields");
    const names = acceptedNames(fields);
    const stray = Object.keys(values).find((name) => !names.includes(name));
    if (stray !== undefined) {
      const isItem = membersOf(fields).some(
        ({ field, gates }) => gates.length && [stray, stray.replace(/_\d+$/, "")].includes(field.name),
      );
      const advice = isItem
        ? "The packer writes each name once, by the first item that has it."
        : suggest(stray, names);
      throw new MotepackError("value", `${label} has no field ${show(stray)}`, advice);
    }
    const optional = membersOf(fields).filter(({ gates }) => gates.length);
    this.unpacked = new Set(optional.filter(({ field }) => this.has([field])).map(({ field }) => field.name));
  }

  take(field: Field): unknown {
    this.unpacked.delete(field.name);
    return memberOf(this.values, field);
  }

  /** Whether the last field of a path is given. For a field that has no null, null counts as not given. */
  has(path: readonly Field[]): boolean {
    const groups = path.slice(0, -1).filter((group) => !isFlat(group));
    const values = groups.reduce(memberOf, this.values);
    return membersOf(path.slice(-1)).some(({ field, isSupplied }) => {
      const value = memberOf(values, field);
      return isSupplied && value !== undefined && (value !== null || isNullable(field));
    });
  }
}
