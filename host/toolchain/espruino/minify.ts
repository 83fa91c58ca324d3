import type { Identifier, Token } from "acorn";
import { simple } from "acorn-walk";
import { minify, type MinifyOptions } from "terser";
import { parseScript } from "./parse.ts";
import { hoistDeclarations } from "./repair.ts";

/** Names that JavaScript allows and Espruino does not. */
const KEYWORDS = ["of"];
/** Espruino would read `\x3c` and the like just the same; nothing here goes into a page. */
const FORMAT: MinifyOptions["format"] = { ascii_only: true, comments: false, inline_script: false };

/** These save bytes by putting statements inside one another, which takes stack. */
const NO_NESTING = {
  if_return: false,
  conditionals: false,
  sequences: false,
  collapse_vars: false,
  reduce_vars: false,
};

const LETTERS = "abcdefghijklmnopqrstuvwxyz";

function namesAfter(prefix: string): { get(n: number): string } {
  return { get: (n) => prefix + (LETTERS[n] ?? n) };
}

/**
 * `reserved` holds the globals that a minified name must not hide or be. With `isLibrary` a script follows,
 * whose author may use any short name, so the top-level ones here start with a `$`.
 */
export async function minifyProgram(
  code: string,
  reserved: string[],
  isLibrary = false,
  isShallow = false,
): Promise<string> {
  const mangle = { reserved: [...reserved, ...KEYWORDS] };
  let result = await minify(code, {
    ecma: 5,
    toplevel: true,
    // A function that is inlined as an expression is parsed and built anew at every call.
    // Espruino acts on the directives "jit" and "ram".
    compress: {
      passes: 3,
      reduce_funcs: false,
      hoist_funs: true,
      negate_iife: false,
      directives: false,
      ...(isShallow && NO_NESTING),
    },
    mangle: isLibrary ? { ...mangle, nth_identifier: namesAfter("$") } : mangle,
    format: FORMAT,
  });
  if (isLibrary) result = await minify(result.code!, { ecma: 5, compress: false, mangle, format: FORMAT });
  return /^import\b/m.test(code) ? result.code! : hoistDeclarations(result.code!);
}

/** Takes out spaces and comments, and leaves every token as it is spelled. */
export function withoutSpace(code: string): string {
  const tokens: Token[] = [];
  const semicolons = new Set<number>();
  parseScript(code, { onToken: tokens, onInsertedSemicolon: (at) => semicolons.add(at) });
  const parts: string[] = [];
  let [last, lastEnd] = ["", 0];
  for (const { start, end } of tokens) {
    const text = code.slice(start, end);
    const wouldJoin = /^(?:[\w$/][\w$]|\+\+|--|\/[/*]|\d\.|<!)$/.test(last.slice(-1) + text.charAt(0));
    if (start > lastEnd && (wouldJoin || /^\d+\.$/.test(last))) parts.push(" ");
    last = semicolons.has(end) && end > start ? `${text};` : text;
    parts.push(last);
    lastEnd = end;
  }
  return parts.join("").replace(/^;+/, "");
}

/** The globals that some modules assign without declaring them. */
export async function strayGlobals(code: string): Promise<string[]> {
  const marked = await minify(code, { compress: false, mangle: { nth_identifier: namesAfter("$$") } });
  const names = new Set<string>();
  const visitors = { VariablePattern: ({ name }: Identifier) => names.add(name) };
  simple(parseScript(marked.code!), visitors as Parameters<typeof simple>[1]);
  const walked = marked.code!.match(/(?<=\bfor\()[\w$]+(?= (?:in|of)\b)/g) ?? [];
  return [...names, ...walked].filter((name) => !name.startsWith("$$"));
}

/** A module is written for Espruino as it stands, so it loses only its spaces and its long names. */
export async function minifyModule(name: string, code: string): Promise<string> {
  const wrapped = `Modules.addCached(${JSON.stringify(name)},function(){${code}\n});`;
  return (await minify(wrapped, { compress: false, mangle: { reserved: KEYWORDS }, format: FORMAT })).code!;
}
