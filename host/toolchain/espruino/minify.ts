import { minify } from "terser";
import type { MinifyOptions } from "terser";
import { hoistDeclarations } from "./repair.ts";

/** Names that JavaScript allows and Espruino does not. */
const KEYWORDS = ["of"];
/** Espruino would read `\x3c` and the like just the same; nothing here goes into a page. */
const FORMAT: MinifyOptions["format"] = { ascii_only: true, comments: false, inline_script: false };

/** `reserved` holds the board's globals: a minified name must not hide one from a module. */
export async function minifyProgram(code: string, reserved: string[]): Promise<string> {
  const result = await minify(code, {
    ecma: 5,
    toplevel: true,
    // A function that is inlined as an expression is parsed and built anew at every call.
    compress: { passes: 3, reduce_funcs: false, hoist_funs: true, negate_iife: false },
    mangle: { reserved: [...reserved, ...KEYWORDS] },
    format: FORMAT,
  });
  return /^import\b/m.test(code) ? result.code! : hoistDeclarations(result.code!);
}

/** A module is written for Espruino as it stands, so it loses only its spaces and its long names. */
export async function minifyModule(name: string, code: string): Promise<string> {
  const wrapped = `Modules.addCached(${JSON.stringify(name)},function(){${code}\n});`;
  return (await minify(wrapped, { compress: false, mangle: { reserved: KEYWORDS }, format: FORMAT })).code!;
}
