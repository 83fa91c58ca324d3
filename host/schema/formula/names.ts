import { childrenOf, isFlat, isWide, type Field, type Term } from "../layout.ts";

function termFor(field: Field): Term | string {
  if (field.count) return "it is an array";
  if (isWide(field)) return "it is wider than 53 bits";
  switch (field.kind) {
    case "number":
    case "enum":
    case "const":
    case "bool":
    case "float":
    case "digits":
    case "computed":
      return { kind: "field", field };
    case "string":
    case "letters":
      return "it is text";
    case "bcd":
      return "it is text, unless it has a step";
    case "bytes":
      return "it is bytes";
    case "check":
    case "signature":
      return "it is a check";
    case "group":
    case "items":
      return "it is a group";
  }
}

/** Where several fields may give a name, a formula takes it from the reading. */
function lookupFor(field: Field, anchor: Field): Term | string {
  const term = termFor(field);
  if (typeof term === "string") return term;
  return field.reported && field.kind !== "enum"
    ? { kind: "lookup", name: field.name, anchor }
    : "several fields may give it";
}

/** Lets later formulas name a field, or the fields of a flat one. `anchor` is the flat field that it lies in, if it may share its name. */
export function addNames(named: Map<string, Term | string>, field: Field, anchor?: Field): void {
  if (!isFlat(field)) {
    named.set(field.name, anchor ? lookupFor(field, anchor) : termFor(field));
  } else if (field.kind === "items") {
    if (!field.suffix) for (const item of field.items) addNames(named, item, anchor ?? field);
  } else {
    for (const member of childrenOf(field)) {
      const isShared = field.sharesNames && member.reported && named.has(member.name);
      addNames(named, member, anchor ?? (isShared ? field : undefined));
    }
  }
}
