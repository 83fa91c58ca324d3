import { MotepackError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import type { Abi } from "./abi.ts";
import { GNU_ATTRIBUTE } from "./attributes.ts";
import { Cursor } from "./cursor.ts";
import { readDeclaration, readUsing, skipTemplate } from "./declarations.ts";
import { looksLikeMacro, possibleMacro, readPath, type Reader } from "./reader.ts";
import { Scope } from "./scope.ts";
import { STRUCT_WORDS } from "./specifiers.ts";
import { attempt, isName, overLimit, type Token } from "./tokens.ts";
import { TYPE_WORDS, type StructType } from "./types.ts";

const TYPE_STARTS = [...STRUCT_WORDS, "enum", "typedef"];
const STARTS = [...TYPE_STARTS, ...GNU_ATTRIBUTE, "const", "constexpr"];

/** As in `byte const` or `unsigned long const`. */
function startsLateConstant(cursor: Cursor): boolean {
  let ahead = 1;
  while (ahead < 4 && TYPE_WORDS.includes(cursor.peek(ahead - 1)) && TYPE_WORDS.includes(cursor.peek(ahead)))
    ahead++;
  return isName(cursor.peek()) && cursor.peek(ahead) === "const";
}

/** Reads the head of a namespace, up to its brace, and gives the scope of what it holds. */
function readNamespace(reader: Reader): Scope {
  let { scope } = reader;
  for (const name of isName(reader.cursor.peek()) ? readPath(reader) : []) {
    if (!scope.namespaces.has(name)) scope.namespaces.set(name, new Scope(scope));
    scope = scope.namespaces.get(name)!;
  }
  return scope;
}

/** Reads a declaration that may matter. One that fails is passed, with the body of any type that it defines. */
function readOrPass(reader: Reader): void {
  const { cursor, structs } = reader;
  const [start, known, before] = [cursor.at, structs.length, cursor.peek(-1)];
  const read = cursor.is("using") ? readUsing : readDeclaration;
  const outcome = attempt(() => read(reader));
  const struct = structs[known];
  if (struct && looksLikeMacro(before) && /pack/i.test(before))
    struct.shape = possibleMacro(struct.keyword, before);
  if (!(outcome instanceof MotepackError)) return;
  cursor.at = start + 1;
  if (struct) struct.shape = struct.shape instanceof MotepackError ? struct.shape : outcome;
  if (struct || TYPE_STARTS.includes(cursor.tokens[start]!.text)) cursor.skipTo(";", "(");
}

/** Each struct, class and union that the tokens define, in a function too. All other code is passed over. */
export function findStructs(tokens: readonly Token[], abi: Abi): StructType[] {
  const cursor = new Cursor(tokens);
  const structs: StructType[] = [];
  const scopes = [new Scope()];
  while (cursor.peek()) {
    const reader: Reader = { cursor, scope: scopes.at(-1)!, abi, structs, isInStruct: false };
    if (scopes.length > LIMITS.sourceDepth)
      throw overLimit(cursor.token, "the source nests", LIMITS.sourceDepth);
    if (cursor.accept("namespace")) {
      const scope = attempt(() => readNamespace(reader));
      if (scope instanceof Scope && cursor.accept("{")) scopes.push(scope);
    } else if (cursor.accept("{")) {
      const isLinkage = cursor.peek(-3) === "extern";
      scopes.push(isLinkage ? reader.scope : new Scope(reader.scope));
    } else if (cursor.accept("}")) {
      if (scopes.length > 1) scopes.pop();
    } else if (cursor.is("template")) {
      skipTemplate(reader);
    } else if (cursor.is("using", ...STARTS) || startsLateConstant(cursor)) {
      readOrPass(reader);
    } else if (cursor.is("(")) {
      cursor.skip();
    } else {
      cursor.take();
    }
  }
  return structs;
}
