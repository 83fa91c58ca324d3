import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { plural } from "../../base/errors.ts";
import type { Layout, Message } from "../../schema/layout.ts";
import { prefixOf } from "../../targets/c/names.ts";
import { gatesOf, structMembers } from "../../targets/c/structs.ts";
import { closing, isWord, tokensOf, type Token } from "./tokens.ts";

// C takes `mp_room room = {21.5, 45}` after the schema has gained a field, and gives values to the wrong members.

/** Macros that may stand for several values. */
const LIST_MACRO = /^[ \t]*#[ \t]*define[ \t]+(\w+)(?=.*[,\\])/gm;

function outerCommas(words: readonly string[]): number {
  let [depth, count] = [0, 0];
  for (const word of words) {
    if (["(", "[", "{"].includes(word)) depth++;
    if ([")", "]", "}"].includes(word)) depth--;
    if (word === "," && !depth) count++;
  }
  return count;
}

/** A message's struct has its values, the count or length of each that varies, and a flag for each `if`. */
function memberCount({ fields }: Message): number {
  const values = structMembers(fields).map(({ field }) => field);
  const counts = values.filter(({ count }) => count && count.kind !== "fixed");
  const lengths = values.filter((field) => field.kind === "bytes" && field.length.kind !== "fixed");
  return values.length + counts.length + lengths.length + gatesOf(fields).length;
}

/** The words between the braces of `T name = {…}`, `T name{…}`, `T{…}` or `(T){…}`, where T stands at `type`. */
function initialiserAt(tokens: Token[], type: number): string[] | undefined {
  let open = type + 1;
  if (isWord(tokens[open])) open += tokens[open + 1]?.text === "=" ? 2 : 1;
  else if (tokens[open]?.text === ")" && tokens[type - 1]?.text === "(") open++;
  if (tokens[open]?.text !== "{") return undefined;
  return tokens.slice(open + 1, closing(tokens, open)).map(({ text }) => text);
}

/** Undefined for zeros, for members that are named, for a block of code, and where the preprocessor has a say. */
function positionalValues(words: readonly string[], macros: ReadonlySet<string>): number | undefined {
  if (["", "0"].includes(words.join(""))) return undefined;
  if (words[0] === "." || words[1] === ":") return undefined;
  if (words.some((word) => word === ";" || word === "#" || macros.has(word))) return undefined;
  return outerCommas(words) + (words.at(-1) === "," ? 0 : 1);
}

/** Warns of each struct of the header that a program fills by position, with too few values. */
export function shortInitialiserWarnings({ messages }: Layout, files: readonly string[]): string[] {
  const structs = new Map(
    messages.flatMap((message) => ["", "_steps"].map((form) => [prefixOf(message) + form, message] as const)),
  );
  const sources = files.map((file) => ({ file, code: readFileSync(file, "latin1") }));
  const macros = new Set(
    sources.flatMap(({ code }) => [...code.matchAll(LIST_MACRO)].map(([, name]) => name!)),
  );
  return sources.flatMap(({ file, code }) => {
    const tokens = code.includes("mp_") ? tokensOf(code) : [];
    return tokens.flatMap(({ text: type, line }, i) => {
      const struct = structs.get(type);
      const words = struct && initialiserAt(tokens, i);
      const given = words && positionalValues(words, macros);
      if (!struct || !given) return [];
      const members = memberCount(struct);
      if (given >= members) return [];
      return `${relative(".", file)}:${line} warning: ${type} has ${members} members and is given ${plural(given, "value")} by position, so a value may be sent as the wrong field\n  Start the struct as zeros, and set each member by name.`;
    });
  });
}
