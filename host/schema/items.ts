import { show } from "../base/errors.ts";
import { numberOfCode } from "./codes.ts";
import type { Scope } from "./scope.ts";
import { evaluate, type Inputs } from "./formula/formula.ts";
import { bytesFor, hasWord, type Field, type Formula, type Item, type ItemsField } from "./layout.ts";
import { addNames } from "./formula/names.ts";
import { parseFormula } from "./formula/parse.ts";
import type { Draft } from "./integer-fields.ts";
import { endOf } from "./measure.ts";
import { membersOf } from "./members.ts";
import { isUnscaled } from "./ratio.ts";
import { isMapping } from "./shapes.ts";
import { ReportedNames } from "./shared-names.ts";
import type { Place } from "./yaml.ts";

type BuildFields = (specs: Record<string, unknown>, place: Place, scope: Scope) => Field[];

/** The head, and the formula on it that gives the tag. */
function headOf(
  { base, spec, place }: Draft,
  scope: Scope,
  build: BuildFields,
): Pick<ItemsField, "head" | "plainTag"> {
  const hidden = { ...scope, reported: false };
  if (spec.tag === undefined)
    throw place.error(`${base.label} has no tag`, "Add tag: u8, the type that starts each item.");
  if (spec.head) {
    const head = build(spec.head, place.at("head"), hidden);
    if (endOf(head, 0, "min") === 0)
      throw place
        .at("head")
        .error(`the head of ${base.label} can be empty`, "Give it a field that is always there.");
    return { head };
  }
  const [tag] = build({ tag: spec.tag }, place, hidden) as [Field];
  const isPlain =
    tag.kind === "number" && tag.sign === "unsigned" && isUnscaled(tag.scale) && tag.word.bits <= 32;
  if (isPlain && !tag.count && !tag.condition && tag.missing === undefined)
    return { head: [tag], plainTag: tag };
  throw place
    .at("tag")
    .valueError(
      `the tag of ${base.label} is not a plain unsigned type`,
      "Use u1 to u32, or give a head, and a formula as the tag.",
    );
}

function tagIn(key: string, place: Place, highest: number): number {
  const tag = /^(?:\d{1,15}|0x[\da-f]{1,12})$/i.test(key) ? Number(key) : NaN;
  if (tag <= highest) return tag;
  throw place.error(
    `${show(key)} is not a tag${highest < Infinity ? ` from 0 to ${highest}` : ""}`,
    "Write the items as 0x02: { temperature: i16 }.",
  );
}

function buildItems({ base, spec, place }: Draft, scope: Scope, build: BuildFields, highest: number): Item[] {
  const at = place.at("items");
  const names = new ReportedNames(scope.places);
  const tags = new Set<number>();
  const items = at.inOrder(Object.keys(spec.items!)).map((key) => {
    const tag = tagIn(key, at.at(key), highest);
    if (tags.has(tag)) throw at.at(key).error(`the tag ${tag} appears twice in ${base.label}`, "Keep one.");
    tags.add(tag);
    const specs = spec.items![key] ?? {};
    if (!isMapping(specs))
      throw at
        .at(key)
        .valueError(`the item ${key} is ${show(specs)}`, "Give its fields, as in { temperature: i16 }.");
    const fields = build(specs, at.at(key), scope);
    const label = `the item ${key} of ${base.label}`;
    const item: Item = {
      kind: "group",
      name: `tag_${tag}`,
      label,
      reported: base.reported,
      aligned: false,
      flat: true,
      fields,
      tag,
    };
    scope.places.set(item, at.at(key));
    names.add(item);
    if (!item.sharesNames)
      item.name = membersOf(fields).find(({ isSupplied }) => isSupplied)?.field.name ?? item.name;
    return item;
  });
  if (!items.length)
    throw at.valueError(`${base.label} has no items`, "List them, as in 0x02: { temperature: i16 }.");
  return items;
}

/** The size of the item whose bytes are all zero, if there is one. */
export function zeroItemBytes({ head, tag, size, items }: ItemsField): number | undefined {
  const zeros: Inputs = (input) =>
    input.kind === "field" && head.includes(input.field) && hasWord(input.field)
      ? numberOfCode(input.field, 0n)
      : undefined;
  const item = items.find((candidate) => candidate.tag === evaluate(tag, zeros));
  if (!item) return undefined;
  const headEnd = endOf(head, 0, "min");
  const least = bytesFor(endOf(item.fields, headEnd, "min"));
  const whole = size ? bytesFor(headEnd) + (evaluate(size, zeros) ?? NaN) : least;
  return whole >= least ? whole : undefined;
}

export function itemsField(draft: Draft, outer: Scope, build: BuildFields): ItemsField {
  const { base, spec, place } = draft;
  const { head, plainTag } = headOf(draft, outer, build);
  const named = new Map(outer.named);
  const earlier = new Map(outer.earlier);
  for (const field of plainTag ? [] : head) {
    addNames(named, field);
    earlier.set(field.name, field);
  }
  const formula = (key: "suffix" | "size"): Formula | undefined =>
    spec[key] === undefined ? undefined : parseFormula(spec[key], named, place.at(key));
  if (!plainTag && typeof spec.tag !== "string")
    throw place
      .at("tag")
      .valueError(
        `${base.label} has a head, so its tag is a formula`,
        "Name the head's field, as in tag: _type.",
      );
  const tag = plainTag
    ? parseFormula("tag", new Map([["tag", { kind: "field", field: plainTag }]]), place)
    : parseFormula(String(spec.tag), named, place.at("tag"));
  if (typeof spec.size === "number" && !(Number.isInteger(spec.size) && spec.size >= 0))
    throw place
      .at("size")
      .valueError(`the size of ${base.label} is ${spec.size}`, "Give a whole number of bytes.");
  const items = buildItems(
    draft,
    { ...outer, named, earlier },
    build,
    plainTag ? Number(plainTag.max) : Infinity,
  );
  const field: ItemsField = {
    ...base,
    kind: "items",
    aligned: true,
    flat: !!spec.flat,
    head,
    plainTag,
    tag,
    items,
    suffix: formula("suffix"),
    size: formula("size"),
  };
  if (!field.flat) {
    const names = new ReportedNames(outer.places);
    names.add({ ...field, flat: true });
    names.checkNumbered();
  }
  return { ...field, zeroItemBytes: outer.isPadded ? undefined : zeroItemBytes(field) };
}
