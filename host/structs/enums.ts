import { MotepackError } from "../base/errors.ts";
import { readAttributes } from "./attributes.ts";
import { readConstant } from "./constants.ts";
import { fits, type Constant, type IntegerKind } from "./expression.ts";
import { sized, type Attributes } from "./layout.ts";
import { checkTag, readPath, type Reader } from "./reader.ts";
import { Scope } from "./scope.ts";
import { readSpecifiers, typeNamed } from "./specifiers.ts";
import { attempt, isName, refusal, type Token } from "./tokens.ts";
import { intBits, type CType } from "./types.ts";

/** The narrowest type of at least `fewest` bits that holds all the values. `signs` are tried in turn. */
function kindFor(values: bigint[], fewest: number, signs: boolean[], token: Token): IntegerKind {
  const kind = [8, 16, 32, 64]
    .filter((bits) => bits >= fewest)
    .flatMap((bits) => signs.map((isSigned) => ({ bits, isSigned })))
    .find((candidate) => values.every((value) => fits(value, candidate)));
  if (kind) return kind;
  throw refusal(token, "no integer holds this enum's values", "Check that the sketch compiles.");
}

/** Reads from `{` to `}`. Each name goes into the reader's scope, where later ones find it. */
function readValues(reader: Reader, fixed: IntegerKind | undefined): Map<string, bigint> {
  const { cursor, scope, abi } = reader;
  const values = new Map<string, bigint>();
  let last: Constant = { value: -1n, bits: intBits(abi), isSigned: true };
  cursor.expect("{");
  while (!cursor.accept("}")) {
    const name = cursor.name();
    readAttributes(reader, {});
    const next = last.value + 1n;
    if (cursor.accept("=")) last = readConstant(reader);
    else
      last = { ...(fits(next, last) ? last : kindFor([next], last.bits, [true, false], name)), value: next };
    if (fixed && !fits(last.value, fixed))
      throw refusal(name, `${name.text} does not fit its enum's type`, "Check that the sketch compiles.");
    if (fixed) last = { bits: fixed.bits, isSigned: fixed.isSigned, value: last.value };
    values.set(name.text, last.value);
    scope.constants.set(name.text, { meaning: last, branch: name.branch });
    if (!cursor.is("}")) cursor.expect(",");
  }
  return values;
}

/** Reads from `enum` to the end of its body, if it has one. */
export function readEnum(reader: Reader): { type: CType; defines: boolean } {
  const { cursor, scope, abi } = reader;
  const start = cursor.at;
  const keyword = cursor.take();
  const isScoped = cursor.accept("class", "struct");
  const attributes: Attributes = {};
  readAttributes(reader, attributes);
  const path = isName(cursor.peek()) ? readPath(reader) : undefined;
  const hasBase = cursor.is(":") && isName(cursor.peek(1)) && cursor.accept(":");
  const base = hasBase ? readSpecifiers(reader).type : undefined;
  if (path && !cursor.is("{")) return { type: typeNamed(reader, path), defines: false };

  const body = cursor.at;
  const inner = new Scope(scope);
  const outcome = attempt((): CType => {
    checkTag(keyword, path?.[0]);
    const given = base ? sized(base, keyword) : undefined;
    if (given && given.kind !== "integer")
      throw refusal(keyword, "this enum's type is not an integer", "Use uint8_t.");
    const fixed = given ?? (isScoped ? { bits: intBits(abi), isSigned: true } : undefined);
    const values = readValues({ ...reader, scope: inner }, fixed);
    readAttributes(reader, attributes, "gnu");
    cursor.checkCertain(start, keyword.branch, "this enum", cursor.at + 1);
    if (attributes.aligned)
      throw refusal(
        keyword,
        "this enum is aligned",
        "Move the alignment from the enum to the struct's member.",
      );
    const all = [...values.values()];
    const fewest = abi.isArm || attributes.packed ? 8 : intBits(abi);
    const { bits, isSigned } = fixed ?? kindFor(all, fewest, [all.some((value) => value < 0n)], keyword);
    const promoted = fixed ? { bits, isSigned } : kindFor(all, intBits(abi), [true, false], keyword);
    const names = new Map<bigint, string>();
    for (const [name, value] of values) {
      if (!names.has(value)) names.set(value, name);
      inner.constants.set(name, { meaning: { ...promoted, value }, branch: keyword.branch });
    }
    return { kind: "integer", bits, isSigned, names, scope: inner };
  });
  if (outcome instanceof MotepackError) {
    cursor.at = body;
    cursor.skip();
    for (const [i, { text }] of cursor.tokens.slice(body + 1, cursor.at).entries())
      if (/^[{,]$/.test(cursor.tokens[body + i]!.text)) inner.constants.set(text, { meaning: outcome });
  }
  const type: CType =
    outcome instanceof MotepackError ? { kind: "refused", errorFor: () => outcome } : outcome;
  if (!isScoped) for (const [name, constant] of inner.constants) scope.constants.set(name, constant);
  if (path) scope.types.set(path.join("::"), { meaning: type, branch: keyword.branch });
  return { type, defines: true };
}
