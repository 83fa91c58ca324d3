import { readAttributes } from "./attributes.ts";
import { readEnum } from "./enums.ts";
import type { Attributes } from "./layout.ts";
import { readPath, type Reader } from "./reader.ts";
import { readStruct } from "./struct-body.ts";
import { doubtful, holdsIn, isName, refusal } from "./tokens.ts";
import { basicType, builtInType, TYPE_WORDS, type CType, type RefusedType } from "./types.ts";

const QUALIFIERS =
  "typedef static extern const constexpr volatile mutable inline __extension__ PROGMEM".split(" ");
export const STRUCT_WORDS = ["struct", "class", "union"];

/** What a declaration says before its first name. */
export interface Specifiers {
  type: CType;
  qualifiers: Set<string>;
  attributes: Attributes;
  /** True if a struct's or an enum's body stands in it. */
  defines: boolean;
}

export function refused(what: string, advice: string): RefusedType {
  return { kind: "refused", errorFor: (member) => refusal(member, `${member.text} ${what}`, advice) };
}

function unknownType(name: string): RefusedType {
  if (/^(arduino::|std::)?string$/i.test(name)) {
    return refused(
      `is a ${name}, which may hold the address of its text and not the text`,
      "Make it an array such as char text[16], in the sender too.",
    );
  }
  if (name === "time_t")
    return refused(
      "is a time_t, whose size changes with the core's version",
      "Print sizeof(time_t) on the board, and add --define time_t=uint32_t or --define time_t=int64_t.",
    );
  return refused(
    `has the type ${name}, which is not known`,
    `Libraries' headers are not read. Copy its definition into the file, or say what it is, as in --define ${name.replace(/.*::/, "")}=uint8_t.`,
  );
}

function lookUp({ scope, abi, cursor }: Reader, path: string[]): CType | undefined {
  const found = scope.find(path, ({ types }, name) => types.get(name));
  if (!found) return builtInType(path.join("::").replace(/^(std)?::/, ""), abi);
  if (holdsIn(found.branch, cursor.token.branch)) return found.meaning;
  return {
    kind: "refused",
    errorFor: (member) => doubtful(member, `the type ${path.join("::")}`, found.branch!),
  };
}

export function typeNamed(reader: Reader, path: string[]): CType {
  return lookUp(reader, path) ?? unknownType(path.join("::"));
}

/** True if a keyword of a type, or the name of a known one, stands here. */
export function startsType(reader: Reader): boolean {
  const { cursor } = reader;
  if (cursor.is(...TYPE_WORDS, ...STRUCT_WORDS, "enum", "const")) return true;
  if (!isName(cursor.peek())) return false;
  const start = cursor.at;
  const path = readPath(reader);
  cursor.at = start;
  return !!lookUp(reader, path);
}

function readNamedType(reader: Reader): CType {
  const path = readPath(reader);
  if (!reader.cursor.is("<")) return typeNamed(reader, path);
  reader.cursor.skipAngles();
  return refused(`is made from the template ${path.join("::")}`, "Use a plain array or struct in its place.");
}

export function readSpecifiers(reader: Reader): Specifiers {
  const { cursor, abi } = reader;
  const [qualifiers, words, attributes] = [new Set<string>(), [] as string[], {}];
  let type: CType | undefined;
  let defines = false;
  readAttributes(reader, attributes);
  for (;;) {
    const hasType = type || words.length;
    if (cursor.is(...QUALIFIERS)) qualifiers.add(cursor.take().text);
    else if (!type && cursor.is(...TYPE_WORDS)) words.push(cursor.take().text);
    else if (readAttributes(reader, attributes, "gnu")) continue;
    else if (hasType) break;
    else if (cursor.is("enum")) ({ type, defines } = cursor.nested(() => readEnum(reader)));
    else if (cursor.is(...STRUCT_WORDS)) ({ type, defines } = cursor.nested(() => readStruct(reader)));
    else type = readNamedType(reader);
  }
  type ??=
    basicType(words, abi) ?? refused(`is a ${words.join(" ")}`, "Use a float, a double or an integer.");
  return { type, qualifiers, attributes, defines };
}
