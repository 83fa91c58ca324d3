import { MotepackError } from "../base/errors.ts";
import { GNU_ATTRIBUTE, readAttributes } from "./attributes.ts";
import { readDeclaration, readUsing, skipTemplate } from "./declarations.ts";
import { layOut, type Attributes, type Declaration } from "./layout.ts";
import { checkTag, looksLikeMacro, possibleMacro, readPath, type Reader } from "./reader.ts";
import { Scope } from "./scope.ts";
import { startsType, typeNamed } from "./specifiers.ts";
import { attempt, doubtful, isName, refusal, type Token } from "./tokens.ts";
import type { CType, Shape, StructType } from "./types.ts";

interface Body {
  declarations: Declaration[];
  isPlain: boolean;
}

/** Looks ahead, and does not move. What may be a macro's call or a pointer to a function is no function. */
function startsFunction(reader: Reader, tag: string | undefined): boolean {
  const { cursor } = reader;
  const start = cursor.at;
  let isFunction = false;
  while (!cursor.is("", ";", "=", "{", "}", ":", ",")) {
    const { text, doubt } = cursor.token;
    if (cursor.is("virtual")) {
      const problem = `${tag ?? "this struct"} has a virtual member, so it holds a hidden pointer`;
      throw refusal(cursor.token, problem, "Send a plain struct of its values.");
    }
    if (cursor.accept(...GNU_ATTRIBUTE, "alignas", "decltype", "typeof", "__typeof__")) {
      cursor.skip();
    } else if (text === "operator" || (isName(text) && cursor.peek(1) === "(")) {
      const isNamed = cursor.at > start && !doubt && !looksLikeMacro(text) && !startsType(reader);
      isFunction = text === "operator" || ((text === tag || isNamed) && cursor.peek(2) !== "*");
      break;
    } else if (cursor.is("<")) {
      cursor.skipAngles();
    } else {
      cursor.skip();
    }
  }
  cursor.at = start;
  return isFunction;
}

function readMember(reader: Reader, struct: StructType, body: Body): void {
  const { cursor } = reader;
  const { token } = cursor;
  if (token.doubt) throw doubtful(token, "this member", token.doubt);
  if (cursor.accept(";")) return;
  if (cursor.is("public", "private", "protected") && cursor.peek(1) === ":") {
    if (!cursor.is("public")) body.isPlain = false;
    cursor.at += 2;
  } else if (cursor.is("using")) {
    readUsing(reader);
  } else if (cursor.is("template")) {
    body.isPlain = false;
    skipTemplate(reader);
  } else if (cursor.is("friend", "static_assert", "_Static_assert")) {
    cursor.skipDeclaration();
  } else if (startsFunction(reader, struct.names[0])) {
    body.isPlain = false;
    cursor.skipDeclaration();
  } else {
    const start = cursor.at;
    const { members, hasInitialValue } = readDeclaration(reader);
    cursor.checkCertain(start, struct.keyword.branch, members[0]?.name ?? "this member");
    if (hasInitialValue) body.isPlain = false;
    for (const member of members) body.declarations.push(member);
  }
}

/** Reads from `{` to `}`. It goes on past a refusal, since a later type in the body may be wanted. */
function readBody(reader: Reader, struct: StructType): Body | MotepackError {
  const { cursor } = reader;
  const body: Body = { declarations: [], isPlain: struct.keyword.text !== "class" };
  let fault: MotepackError | undefined;
  cursor.expect("{");
  while (!cursor.is("}", "")) {
    const start = cursor.at;
    const outcome = attempt(() => readMember(reader, struct, body));
    if (!(outcome instanceof MotepackError)) continue;
    fault ??= outcome;
    cursor.at = start;
    cursor.skipDeclaration();
  }
  if (!cursor.accept("}")) return fault ?? cursor.unexpected();
  return fault ?? body;
}

function packOf(keyword: Token, closer: Token, name: string): number {
  const { pack = 0 } = closer;
  if (typeof pack !== "number") throw doubtful(keyword, `the packing of ${name}`, pack);
  if (pack === keyword.pack) return pack;
  throw refusal(keyword, `#pragma pack changes inside ${name}`, "Move it out of the struct.");
}

/** A struct that is only mentioned. Its definition may come later, and then fills this one in. */
function mentioned(reader: Reader, keyword: Token, path: string[]): CType {
  const { scope, cursor } = reader;
  const name = path.join("::");
  const isKnown = cursor.is(";")
    ? scope.types.has(name)
    : scope.find(path, ({ types }, last) => types.get(last));
  if (isKnown) return typeNamed(reader, path);
  const struct: StructType = { kind: "struct", keyword, names: [name] };
  scope.types.set(name, { meaning: struct, branch: keyword.branch });
  return struct;
}

/** Reads from `struct`, `class` or `union` to the end of its body, if it has one. */
export function readStruct(reader: Reader): { type: CType; defines: boolean } {
  const { cursor, scope, abi } = reader;
  const start = cursor.at;
  const keyword = cursor.take();
  const attributes: Attributes = {};
  const headFault = attempt(() => readAttributes(reader, attributes));
  if (headFault instanceof MotepackError) {
    cursor.at = start + 1;
    while (cursor.accept(...GNU_ATTRIBUTE, "alignas") || cursor.is("[")) cursor.skip();
  }
  // Any name before the tag is a macro, as in `struct PACKED reading {`.
  const head = cursor.at;
  const words: string[][] = [];
  while (isName(cursor.peek()) && !cursor.is("final")) {
    words.push(readPath(reader));
    if (cursor.is("(") && looksLikeMacro(cursor.peek(-1))) cursor.skip();
  }
  cursor.accept("final");
  const isVariable = words.length === 2 && !looksLikeMacro(words[0]![0]!) && !looksLikeMacro(words[1]![0]!);
  if (words[0] && (!cursor.is("{", ":") || (isVariable && isDeclaredAt(reader, head)))) {
    cursor.at = head;
    return { type: mentioned(reader, keyword, readPath(reader)), defines: false };
  }

  const tag = words.at(-1)?.join("::");
  const earlier = tag ? scope.types.get(tag)?.meaning : undefined;
  const struct: StructType =
    earlier?.kind === "struct" && !earlier.shape
      ? earlier
      : { kind: "struct", keyword, names: tag ? [tag] : [] };
  const inner = new Scope(scope);
  Object.assign(struct, { keyword, scope: inner, isInner: reader.isInStruct });
  if (tag) scope.types.set(tag, { meaning: struct, branch: keyword.branch });
  reader.structs.push(struct);
  const hasBase = cursor.is(":");
  inner.isOpaque = hasBase || !!tag?.includes("::");
  cursor.skipTo("{", ";");
  const opening = cursor.at;
  const body = readBody({ ...reader, scope: inner, isInStruct: true }, struct);
  const closing = cursor.at - 1;
  const name = tag ?? `this ${keyword.text}`;

  struct.shape = attempt((): Shape => {
    readAttributes(reader, attributes, "gnu");
    if (keyword.text === "union") {
      const problem = `${tag ? `${tag} is a union` : "this is a union"}, and its bytes do not say which member they hold`;
      throw refusal(
        keyword,
        problem,
        "Put the member that is sent in its place, or name that member's struct with --struct.",
      );
    }
    if (hasBase)
      throw refusal(
        keyword,
        `${name} has a base class`,
        "Write all the members in one struct, in the sender too.",
      );
    if (headFault instanceof MotepackError) throw headFault;
    if (words.length > 1) throw possibleMacro(keyword, words[0]![0]!);
    checkTag(keyword, tag);
    if (body instanceof MotepackError) throw body;
    cursor.checkCertain(start, keyword.branch, name, opening + 1);
    cursor.checkCertain(closing, keyword.branch, name, cursor.at + 1);
    const pack = packOf(keyword, cursor.tokens[closing]!, name);
    const shape = layOut(body.declarations, { ...attributes, pack, isPlain: body.isPlain }, abi);
    if (!shape.members.length) throw refusal(keyword, `${name} holds no data`, "Name another with --struct.");
    return shape;
  });
  return { type: struct, defines: true };
}

function isDeclaredAt(reader: Reader, at: number): boolean {
  return !!reader.scope.find([reader.cursor.tokens[at]!.text], ({ types }, name) => types.get(name));
}
