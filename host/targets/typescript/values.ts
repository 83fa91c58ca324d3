import { asciiLiteral } from "../../base/escape.ts";
import { valueLimits } from "../../schema/codes.ts";
import { inputsBehind } from "../../schema/formula/formula.ts";
import { allFields, childrenOf, isNullable, isWide, type Field, type Message } from "../../schema/layout.ts";
import { acceptedNames, isGate, membersOf, type ReadingMember } from "../../schema/members.ts";
import { commentText } from "../comments.ts";

/** Whose values a type describes. A board has no computed values, and a packer takes more than a decoder gives. */
interface View {
  side: "board" | "host";
  direction: "in" | "out";
  indent: string;
  /** The fields that a packet may lack. */
  gated: ReadonlySet<Field>;
}

function elementType(field: Field, view: View): string {
  const isInput = view.direction === "in";
  switch (field.kind) {
    case "group":
    case "items":
      return objectType([childrenOf(field)], view);
    case "bool":
      return isInput ? "boolean | 0 | 1" : "boolean";
    case "enum":
      return [...[...field.names.values()].map(asciiLiteral), "number"].join(" | ");
    case "bytes":
      return isInput ? "string | ArrayLike<number>" : "string";
    case "string":
    case "bcd":
    case "letters":
      return "string";
    case "number":
      if (view.side === "board" || !isWide(field)) return "number";
      return isInput ? "bigint | number | `${bigint}`" : "bigint";
    case "computed":
      return field.isFlag ? "boolean" : "number";
    case "digits":
    case "float":
    case "const":
    case "check":
    case "signature":
      return "number";
  }
}

function typeOf(field: Field, view: View): string {
  const nulls = view.direction === "in" ? " | null | undefined" : " | null";
  const element = elementType(field, view) + (isNullable(field) ? nulls : "");
  return field.count ? `${view.direction === "in" ? "ArrayLike" : "Array"}<${element}>` : element;
}

function mayBeLeftOut({ field, gates, isSupplied }: ReadingMember, { direction, gated }: View): boolean {
  if (gates.length) return true;
  if (direction === "in") return !isSupplied || (isNullable(field) && !field.count);
  const inputs = field.kind === "computed" ? inputsBehind([field.formula]) : [];
  return inputs.some(
    (input) => input.kind === "lookup" || (input.kind === "field" && gated.has(input.field)),
  );
}

/** An item that comes again, or has a suffix, is reported as `name_2` or `name_5_2`. */
function mayRepeat({ within }: ReadingMember): boolean {
  return within.some((outer) => outer.kind === "group" && (outer.tag !== undefined || outer.sharesNames));
}

/** `sharing` holds the members of one name. */
function member(sharing: readonly ReadingMember[], isInEveryLayout: boolean, view: View): string {
  const { side, direction, indent } = view;
  const { field, gates } = sharing[0]!;
  const types = new Set(sharing.map((other) => typeOf(other.field, view)));
  if (direction === "in" && gates.length) types.add("null").add("undefined");
  const type = [...types].join(" | ");
  const isOptional = !isInEveryLayout || sharing.some((other) => mayBeLeftOut(other, view));
  const range = "scale" in field && valueLimits(field).join(" to ");
  const notes = [field.doc, [range, field.unit].filter(Boolean).join(" ")].filter(Boolean).join(". ");
  const lines = [notes && `/** ${commentText(notes)} */`, `${field.name}${isOptional ? "?" : ""}: ${type};`];
  const numbered = `${field.name}_\${number}`;
  if (side === "host" && direction === "out" && sharing.some(mayRepeat))
    lines.push(`[repeat: \`${numbered}\` | \`${numbered}_\${number}\`]: ${type};`);
  return lines.map((line) => line && `${indent}${line}\n`).join("");
}

function wantedMembers(fields: readonly Field[], { side, direction }: View): ReadingMember[] {
  const packed = acceptedNames(fields);
  return membersOf(fields).filter(({ field, isSupplied }) => {
    if (field.kind === "computed") return side === "host" && direction === "out";
    return direction === "out" || (packed.includes(field.name) && (isSupplied || side === "host"));
  });
}

function objectType(layouts: readonly (readonly Field[])[], view: View): string {
  const members = layouts.map((fields) => wantedMembers(fields, view));
  const inner = { ...view, indent: `${view.indent}  ` };
  const lines = [...new Set(members.flat().map(({ field }) => field.name))].map((name) => {
    const sharing = members.map((ofLayout) => ofLayout.filter(({ field }) => field.name === name));
    return member(
      sharing.flat(),
      sharing.every(({ length }) => length),
      inner,
    );
  });
  // TypeScript lets anything pass for {}.
  if (!lines.length && view.side === "host") return "Record<string, never>";
  return `{\n${lines.join("")}${view.indent}}`;
}

/** The TypeScript type of a message's values, in any of these layouts of it. */
export function valuesType(
  layouts: readonly Message[],
  side: View["side"],
  direction: View["direction"],
  indent = "",
): string {
  const fields = layouts.map((message) => message.fields);
  const gated = new Set(allFields(allFields(fields.flat()).filter(isGate)));
  return objectType(fields, { side, direction, indent, gated });
}
