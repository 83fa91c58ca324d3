import { areExclusive } from "./formula/exclusive.ts";
import { fieldsAmong, inputsBehind, usesRest } from "./formula/formula.ts";
import { allFields, bytesFor, takesRest, type Field, type Radio, type Tail } from "./layout.ts";
import { endOf } from "./measure.ts";
import type { Place } from "./yaml.ts";

type Places = ReadonlyMap<Field, Place>;

/** A flat list of what follows, in which each field is there always or by its own condition. */
function opened(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) =>
    field.kind === "group" && !field.count && !field.condition ? opened(field.fields) : field,
  );
}

function tailOf(field: Field, after: readonly Field[], places: Places): Tail | undefined {
  const followers = opened(after).filter((follower) => endOf([follower], 0, "max") > 0);
  if (!followers.length) return undefined;
  const unknown = new Set(allFields([field, ...after]));
  const refuse = (follower: Field, problem: string): never => {
    const advice =
      "A field that follows one with length: rest or count: rest must have a size that earlier fields decide.";
    throw places
      .get(field)!
      .error(`${field.label} takes the rest, but ${follower.label} follows it and ${problem}`, advice);
  };
  const tail: Tail = { bytes: 0, optional: [] };
  let bits = 0;
  for (const follower of followers) {
    const { condition } = follower;
    const always = [{ ...follower, condition: undefined }];
    const end = endOf(always, bits, "max");
    if (end !== endOf(always, bits, "min") || allFields(always).some(takesRest))
      refuse(follower, "varies in size");
    if (!condition) {
      bits = end;
      continue;
    }
    const inputs = inputsBehind([condition]);
    if (
      inputs.some(({ kind }) => kind !== "field") ||
      fieldsAmong(inputs).some((input) => unknown.has(input))
    )
      refuse(follower, "its if is not known by then");
    if ((end - bits) % 8) refuse(follower, "is not whole bytes, though it has an if");
    tail.optional.push({ condition, bytes: (end - bits) / 8 });
  }
  return { ...tail, bytes: bytesFor(bits) };
}

/**
 * Notes what follows each field that takes the rest. `after` is what follows these fields, or undefined
 * inside an array or an item with no size, where nothing can take the rest.
 */
export function findTails(
  fields: readonly Field[],
  places: Places,
  after: readonly Field[] | undefined,
): void {
  fields.forEach((field, i) => {
    const isOfInterest = takesRest(field) || field.kind === "group";
    if (!isOfInterest) return;
    // What only another value of the same field would bring cannot follow.
    const followers = after && [
      ...fields.slice(i + 1).filter((later) => !areExclusive(field, later)),
      ...after,
    ];
    const repeatsRest = field.count && "length" in field && field.length.kind === "rest";
    if (takesRest(field) && (!followers || repeatsRest)) {
      const advice = "Make it the last field, outside any array. An item needs a size to hold one.";
      throw places.get(field)!.error(`${field.label} takes the rest, but more can follow it`, advice);
    }
    if (takesRest(field)) field.tail = tailOf(field, followers!, places);
    if (field.kind === "group") findTails(field.fields, places, field.count ? undefined : followers);
    if (field.kind !== "items") return;
    findTails(field.head, places, undefined);
    for (const item of field.items) findTails(item.fields, places, field.size && []);
  });
}

/** Zeros that a radio adds would be read as values. */
export function checkPadding(fields: readonly Field[], radio: Radio | undefined, places: Places): void {
  const field = radio?.pads && allFields(fields).find(({ condition, tail }) => tail || usesRest(condition));
  if (!field) return;
  const problem = `${field.label} depends on where the packet ends, and ${radio.name} pads each packet with zeros`;
  throw places
    .get(field)!
    .error(
      problem,
      field.tail
        ? "Give it a count or a length of its own."
        : "Announce it with a flag: _has: bool, and if: _has.",
    );
}
