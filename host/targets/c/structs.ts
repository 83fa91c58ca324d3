import type { Arithmetic } from "../../plan/arithmetic.ts";
import type { Member } from "../../plan/steps.ts";
import { valueLimits } from "../../schema/codes.ts";
import {
  allFields,
  childrenOf,
  isFlat,
  isSupplied,
  type EnumField,
  type Field,
  type Leaf,
  type Message,
  type NumberField,
} from "../../schema/layout.ts";
import { membersOf, type ReadingMember } from "../../schema/members.ts";
import { goesByGiven, pathsOf } from "../../schema/packable.ts";
import { scaledValue, stepOf } from "../../schema/ratio.ts";
import { commentText } from "../comments.ts";
import { macroName, memberName, Scope } from "./names.ts";
import { integerType, literal, stepsOf, unitType } from "./numbers.ts";

/** A message has two structs: its values in their units, and as whole steps. */
export type Form = "units" | "steps";

/** Where a value and the sizes that go with it lie. */
export interface Place {
  value: string;
  count: string;
  /** The length of the bytes at `value`. */
  length: string;
  /** The flag of a field or an item that may be left out. */
  has: string;
}

export function memberOf(parent: string, field: Field, index?: Arithmetic): Place {
  const at = index === undefined ? "" : `[${index}]`;
  return {
    value: parent + memberName(field) + at,
    count: `${parent}${field.name}_count`,
    length: `${parent}${field.name}_length${at}`,
    has: `${parent}has_${field.name}`,
  };
}

/** A flat group that shares a name with another needs a struct of its own after all. */
function isOpened(field: Field): boolean {
  return isFlat(field) && !(field.kind === "group" && field.sharesNames);
}

/** A board neither takes nor gives computed fields. */
export function structMembers(fields: readonly Field[]): ReadingMember[] {
  return membersOf(fields, isOpened).filter(({ field }) => field.kind !== "computed");
}

export function gatesOf(fields: readonly Field[]): Field[] {
  return [...new Set(structMembers(fields).flatMap(({ gates }) => gates))];
}

function prefixIn(group: Member | undefined): string {
  if (!group) return "values->";
  return isOpened(group.field) ? prefixIn(group.owner) : `${placeOf(group).value}.`;
}

/** In the struct that `values` points to. */
export function placeOf({ field, owner, index }: Member): Place {
  return memberOf(prefixIn(index === undefined ? owner : owner!.owner), field, index);
}

const labels = new WeakMap<Message, Map<Field, string>>();

/** A field's label, with the name of each flat group that has a struct of its own. */
function labelInC(message: Message, field: Field): string {
  const labelOf = (path: Field[]): [Field, string] => [
    path.at(-1)!,
    path
      .filter((step) => !isOpened(step))
      .map(({ name }) => name)
      .join("."),
  ];
  if (!labels.has(message)) labels.set(message, new Map(pathsOf(message.fields).map(labelOf)));
  return labels.get(message)!.get(field)!;
}

export function noneMacro(message: Message, field: Field): string {
  return macroName(message, labelInC(message, field), "none");
}

function leafType(field: Leaf, form: Form): [string, string] {
  switch (field.kind) {
    case "number":
      return [form === "units" ? unitType(field) : stepsOf(field).type.name, ""];
    case "enum":
      return [stepsOf(field).type.name, ""];
    case "float":
      return [field.word.bits <= 32 ? "float" : form === "units" ? "double" : "uint64_t", ""];
    case "string":
      return [
        field.unitBytes === 2 ? "uint16_t" : "char",
        `[${Math.floor(field.length.max / field.unitBytes) + 1}]`,
      ];
    case "letters":
      return ["char", `[${field.length.max + 1}]`];
    case "bytes":
      return ["uint8_t", `[${field.length.max}]`];
    case "bcd":
      return ["char", `[${field.digits + 1}]`];
    case "bool":
    case "const":
    case "check":
    case "signature":
      return ["bool", ""];
    case "digits":
      throw new Error("a message with a number in digits is left out of a C header");
  }
}

function numberNote(field: NumberField, form: Form): string {
  const unit = field.unit ? ` ${field.unit}` : "";
  const { min, max, shift } = stepsOf(field);
  const zero = scaledValue(field.scale, -shift);
  const step = stepOf(field.scale);
  if (form === "units" || (step === 1 && !zero)) return valueLimits(field).join(" to ") + unit;
  return `${min} to ${max}, in steps of ${step}${unit}${zero ? ` from ${zero}` : ""}`;
}

function noteOn(message: Message, field: Field, form: Form): string {
  const isFloat =
    field.kind === "float" || (field.kind === "number" && form === "units" && !integerType(unitType(field)));
  const notes = [
    field.doc,
    field.kind === "number" ? numberNote(field, form) : field.unit,
    field.kind === "number" && field.role === "uptime" && "wraps",
    field.kind === "enum" && macroName(message, labelInC(message, field)) + "_...",
    field.kind === "string" && `${field.encoding}, ending in NUL`,
    field.kind === "letters" && "text in its alphabet, ending in NUL",
    field.kind === "float" && field.word.bits === 64 && form === "steps" && "the bits of an IEEE 754 double",
    "missing" in field &&
      field.missing !== undefined &&
      `${isFloat ? "NAN" : noneMacro(message, field)} for null`,
    !isSupplied(field) && "filled in when packed",
  ].filter(Boolean);
  return notes.length ? ` /* ${commentText(notes.join("; "))} */` : "";
}

function members(message: Message, fields: readonly Field[], form: Form): string[] {
  const scope = new Scope();
  const flags = gatesOf(fields).map((gate) => {
    const note = goesByGiven(gate)
      ? "true if it is there, or is to be sent"
      : "true if it is there; the packer goes by its if";
    return `bool ${scope.claim(memberOf("", gate).has, gate.label, message.where)}; /* ${note} */`;
  });
  const lines = structMembers(fields).flatMap(({ field }) => {
    if (field.kind === "computed") return [];
    const claim = (name: string): string => scope.claim(name, field.label, message.where);
    const { value, count, length } = memberOf("", field);
    const elements = field.count ? `[${field.count.max}]` : "";
    const sizes = [
      ...(field.count && field.count.kind !== "fixed" ? [`size_t ${claim(count)};`] : []),
      ...(field.kind === "bytes" && field.length.kind !== "fixed"
        ? [`size_t ${claim(length)}${elements};`]
        : []),
    ];
    if (field.kind === "group" || field.kind === "items")
      return [
        "struct {",
        ...members(message, childrenOf(field), form),
        `} ${claim(value)}${elements};`,
        ...sizes,
      ];
    const [type, inner] = leafType(field, form);
    return [`${type} ${claim(value)}${elements}${inner};${noteOn(message, field, form)}`, ...sizes];
  });
  return lines.length ? [...lines, ...flags] : ["char unused; /* C has no empty struct */"];
}

export function structOf(message: Message, name: string, form: Form): string[] {
  return ["typedef struct {", ...members(message, message.fields, form), `} ${name};`];
}

function enumMacros(message: Message, field: EnumField, scope: Scope): [string, string][] {
  const used = new Set([noneMacro(message, field)]);
  return [...field.names].map(([code, name]) => {
    // Names that differ only in what C cannot spell are told apart by their codes.
    const plain = macroName(message, labelInC(message, field), name);
    const macro =
      used.has(plain) || scope.has(plain) ? `${plain}_${String(code).replace("-", "MINUS_")}` : plain;
    used.add(macro);
    return [macro, literal(code)];
  });
}

/** The codes of named values, and what stands for null among whole numbers. */
export function fieldMacros(message: Message, scope: Scope): string[] {
  return allFields(message.fields).flatMap((field) => {
    if (!field.reported || (field.kind !== "number" && field.kind !== "enum")) return [];
    const { none } = stepsOf(field);
    const macros = field.kind === "enum" ? enumMacros(message, field, scope) : [];
    if (none !== undefined) macros.push([noneMacro(message, field), literal(none)]);
    const owner = `${message.name}.${field.label}`;
    return macros.map(
      ([name, value]) =>
        `#define ${scope.claim(name, owner, message.where)} ${value.startsWith("-") ? `(${value})` : value}`,
    );
  });
}
