import { MotepackError } from "../base/errors.ts";
import { readAttributes } from "./attributes.ts";
import { readConstant } from "./constants.ts";
import { converted, type Constant } from "./expression.ts";
import { bitsOf, sized, type Attributes, type Declaration } from "./layout.ts";
import { looksLikeMacro, possibleMacro, readPath, type Reader } from "./reader.ts";
import { readSpecifiers, refused, STRUCT_WORDS, typeNamed, type Specifiers } from "./specifiers.ts";
import { attempt, isName, refusal, type Token } from "./tokens.ts";
import type { CType } from "./types.ts";

const POINTER = refused(
  "is a pointer, so the packet holds an address and not the data",
  "Put the data in the struct, such as char text[16], in the sender too.",
);

interface Declarator {
  name?: Token;
  type: CType;
  attributes: Attributes;
}

function refusedFor(error: MotepackError): CType {
  return { kind: "refused", errorFor: () => error };
}

/** Reads any `[4][2]`. A length that is not known spoils only the type. */
function readLengths(reader: Reader, element: CType): CType {
  const { cursor } = reader;
  if (!cursor.is("[") || cursor.peek(1) === "[") return element;
  const start = cursor.at++;
  const length = attempt(() => {
    const value = cursor.is("]") ? 0 : Number(readConstant(reader).value);
    cursor.expect("]");
    return value;
  });
  cursor.at = start;
  cursor.skip();
  const inner = cursor.nested(() => readLengths(reader, element));
  if (length instanceof MotepackError) return refusedFor(length);
  if (length > 0) return { kind: "array", element: inner, length };
  return refused(
    "is an array with no length",
    "Give it the length that is sent. In the schema, count: rest can then take its place.",
  );
}

/** Reads what names one thing, such as `*text` or `values[4]`. */
function readDeclarator(reader: Reader, specifiers: Specifiers, needsName = true): Declarator {
  const { cursor } = reader;
  const attributes = { ...specifiers.attributes };
  const isBracketed = cursor.is("(") && cursor.peek(1) === "*" && cursor.accept("(");
  const isPointer = cursor.is("*", "&", "&&");
  while (cursor.accept("*", "&", "&&", "const", "volatile"));
  const name = needsName && !cursor.is(":") ? cursor.name() : undefined;
  if (isBracketed) {
    cursor.skipTo(";", "=");
    return { name, type: POINTER, attributes };
  }
  readAttributes(reader, attributes);
  const type = readLengths(reader, specifiers.type);
  readAttributes(reader, attributes, "gnu");
  if (!reader.isInStruct) cursor.accept("PROGMEM");
  return { name, type: isPointer ? POINTER : type, attributes };
}

function declareType(reader: Reader, name: Token, { type, attributes }: Declarator, start: number): void {
  const { cursor, scope } = reader;
  const { branch } = cursor.tokens[start]!;
  const isDefinedHere =
    type.kind === "struct" && cursor.tokens.slice(start, cursor.at).includes(type.keyword);
  const fault = attempt(() => {
    // A body has been checked already, and may hold functions that hang on an #if.
    if (!isDefinedHere) cursor.checkCertain(start, branch, `the type ${name.text}`);
    if (attributes.aligned)
      throw refusal(
        name,
        `the typedef ${name.text} is aligned`,
        "Put the attribute after the word struct, or on the member.",
      );
  });
  scope.types.set(name.text, { meaning: fault ? refusedFor(fault) : type, branch });
  if (type.kind === "struct" && !type.names.includes(name.text)) type.names.push(name.text);
}

/** Reads the `= 8` or `{8}` of a constant, and does not move. */
function declareConstant(reader: Reader, name: Token, type: CType, start: number): void {
  const { cursor, scope } = reader;
  const { at } = cursor;
  const { branch } = cursor.tokens[start]!;
  const meaning = attempt((): Constant => {
    const kind = sized(type, name);
    if (kind.kind !== "integer" || !cursor.accept("=", "{", "("))
      throw refusal(
        name,
        `${name.text} is not a whole number that is known here`,
        "Write the number that is meant.",
      );
    const { value } = readConstant(reader);
    if (!cursor.is(",", ";", "}", ")")) throw cursor.unexpected();
    cursor.checkCertain(start, branch, name.text);
    return converted(value, kind);
  });
  scope.constants.set(name.text, { meaning, branch });
  cursor.at = at;
}

function readMember(reader: Reader, { name, type, attributes }: Declarator): Declaration {
  const { cursor } = reader;
  const token = name ?? cursor.token;
  if (!cursor.is(":", "=", "{", ",", ";")) throw cursor.unexpected();
  const member = { token, name: name?.text, type: sized(type, token) };
  if (!cursor.accept(":")) return { ...member, ...attributes };
  const width = Number(readConstant(reader).value);
  readAttributes(reader, attributes, "gnu");
  const isWhole = member.type.kind === "integer" || member.type.kind === "bool";
  if (isWhole && width >= (name ? 1 : 0) && width <= bitsOf(member.type) && !attributes.aligned)
    return { ...member, ...attributes, width };
  const problem = `${name?.text ?? "this"} is a bit-field that is aligned, or does not fit its type on this board`;
  throw refusal(token, problem, `Give it an integer type of at least ${width} bits, and no alignment.`);
}

/** In `struct reading { … } PACKED;`, what looks like a variable is a macro, unless the sketch uses it as one. */
function checkVariable({ cursor }: Reader, name: Token): void {
  const isSuspect = looksLikeMacro(name.text) || /packed/i.test(name.text);
  if (!isSuspect || cursor.is("=", "{", "[") || cursor.peek(-1) === "]") return;
  const isUsed = cursor.tokens.some(
    ({ text }, i, all) => text === name.text && (all[i - 1]?.text === "&" || all[i + 1]?.text === "."),
  );
  if (!isUsed) throw possibleMacro(name, name.text);
}

function readDeclarators(reader: Reader, specifiers: Specifiers, start: number): Declared {
  const { cursor } = reader;
  const { type, qualifiers, defines } = specifiers;
  const declared: Declared = { members: [], hasInitialValue: false };
  const defined = defines && type.kind === "struct" ? type : undefined;
  if (defined && !reader.isInStruct) defined.ignoredPacked = specifiers.attributes.packed;
  if (cursor.accept(";")) {
    if (!reader.isInStruct) return declared;
    // A lone name, such as a library's macro, may stand for members.
    if (!defines && type.kind === "refused") sized(type, cursor.tokens[start]!);
    if (defined && !defined.names.length)
      declared.members.push({ token: defined.keyword, type: sized(type, defined.keyword) });
    return declared;
  }
  do {
    const from = cursor.at;
    const declarator = readDeclarator(reader, specifiers);
    const { name } = declarator;
    if (defines) cursor.checkCertain(from, cursor.tokens[start]!.branch, "this declaration");
    if (defines && !cursor.is(",", ";", "=", "{", "(", ":")) throw possibleMacro(name!, name?.text ?? "this");
    if (defined && !reader.isInStruct) defined.ignoredPacked ??= declarator.attributes.packed;
    if (name && qualifiers.has("typedef")) {
      if (!cursor.is(",", ";")) throw cursor.unexpected();
      declareType(reader, name, declarator, start);
    } else if (reader.isInStruct && !qualifiers.has("static")) {
      if (defines && name) checkVariable(reader, name);
      declared.members.push(readMember(reader, declarator));
      if (cursor.is("=", "{")) declared.hasInitialValue = true;
      else if (!cursor.is(",", ";")) throw cursor.unexpected();
    } else if (name) {
      if (defines) checkVariable(reader, name);
      defined?.names.push(name.text);
      if (qualifiers.has("const") || qualifiers.has("constexpr"))
        declareConstant(reader, name, declarator.type, start);
      if (cursor.is("(")) throw cursor.unexpected();
    }
    cursor.skipTo(",", ";");
  } while (cursor.accept(","));
  cursor.expect(";");
  return declared;
}

interface Declared {
  /** The data members, if it stands in a struct. */
  members: Declaration[];
  hasInitialValue: boolean;
}

/** Reads up to a `;`: a typedef, constants, variables, members, or a struct's or an enum's definition. */
export function readDeclaration(reader: Reader): Declared {
  const { cursor, scope } = reader;
  const start = cursor.at;
  const specifiers = readSpecifiers(reader);
  const { type, defines, qualifiers } = specifiers;
  const rest = cursor.at;
  const outcome = attempt(() => readDeclarators(reader, specifiers, start));
  if (!(outcome instanceof MotepackError)) return outcome;

  // What could not be read may change the type before it, so neither that nor its new name can be trusted.
  const isTypedef = qualifiers.has("typedef");
  if (isTypedef || defines) {
    cursor.at = rest;
    cursor.skipTo(";");
    const last = isTypedef ? cursor.tokens.slice(rest, cursor.at).filter(({ text }) => isName(text)) : [];
    for (const { text } of last) scope.types.set(text, { meaning: refusedFor(outcome) });
    if (defines && type.kind === "struct") {
      if (!(type.shape instanceof MotepackError)) type.shape = outcome;
      type.names.push(...last.slice(-1).map(({ text }) => text));
    } else if (defines) {
      Object.assign(type, refusedFor(outcome));
    }
  }
  throw outcome;
}

/** Reads `using name = type;`, `using a::b;` or `using namespace a;`. */
export function readUsing(reader: Reader): void {
  const { cursor, scope } = reader;
  const start = cursor.at;
  const { branch } = cursor.take();
  const isNamespace = cursor.accept("namespace");
  const { token } = cursor;
  const path = readPath(reader);
  if (isNamespace) {
    const used = scope.find(path, ({ namespaces }, name) => namespaces.get(name));
    if (used && !branch) scope.used.add(used);
  } else if (cursor.accept("=")) {
    const fault = attempt(() => {
      const declarator = readDeclarator(reader, readSpecifiers(reader), false);
      if (!cursor.is(";")) throw cursor.unexpected();
      declareType(reader, token, declarator, start);
    });
    if (fault) scope.types.set(token.text, { meaning: refusedFor(fault) });
  } else {
    const constant = scope.find(path, ({ constants }, name) => constants.get(name));
    if (constant) scope.constants.set(path.at(-1)!, { ...constant, branch: branch ?? constant.branch });
    else scope.types.set(path.at(-1)!, { meaning: typeNamed(reader, path), branch });
  }
  cursor.skipDeclaration();
}

export function skipTemplate(reader: Reader): void {
  const { cursor } = reader;
  cursor.take();
  cursor.skipAngles();
  const keyword = cursor.token;
  if (cursor.is(...STRUCT_WORDS) && !reader.isInStruct) {
    const name = cursor.peek(1);
    const shape = refusal(keyword, `${name} is a template`, "Write it out as a plain struct.");
    reader.structs.push({ kind: "struct", keyword, names: [name], shape, isInner: true });
  }
  cursor.skipDeclaration();
}
