import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packageFile } from "../../io/package-root.ts";
import type { SchemaFile } from "../../io/schema-file.ts";
import { espruinoTypes } from "../../targets/espruino/types.ts";
import { builtinsOf, modulesOf, type EspruinoBoard } from "../boards.ts";
import { globalType, memberTypes } from "./member-types.ts";

const GENERATED = "// Written by motepack for editors. Changes are lost at the next build.\n";

function commonDeclarations(): string {
  return readFileSync(packageFile("firmware", "espruino", "globals.d.ts"), "utf8");
}

/** The board's globals, except those that TypeScript or the common declarations have. */
function ownGlobals(board: EspruinoBoard, common: string): [string, string][] {
  const isDeclared = (name: string): boolean =>
    new RegExp(`^declare \\w+ ${name}\\b`, "m").test(common) || (name in globalThis && name !== "process");
  return [...builtinsOf(board).get("global")!].filter(([name]) => !isDeclared(name));
}

/** Espruino's globals and this board's own, with their members, for the type checker. */
export function boardDeclarations(board: EspruinoBoard): string {
  const common = commonDeclarations();
  const builtins = builtinsOf(board);
  const globals = ownGlobals(board, common).map(([name, rest]) => globalType(name, rest, builtins));
  // The common declarations come last, since TypeScript tries an interface's later overloads first.
  return [...memberTypes(builtins, modulesOf(board)), ...globals, "", common].join("\n");
}

/** The same names, of which only pins and serial ports have a type. */
export function untypedDeclarations(board: EspruinoBoard): string {
  const common = commonDeclarations();
  const globals = ownGlobals(board, common).map(
    ([name, rest]) => `declare const ${name}${/^:(Pin|Serial)$/.test(rest) ? rest : ": any"};`,
  );
  return [common, ...globals].join("\n");
}

/** An editor reads the types from disk. The build does not, so a read-only folder does not stop it. */
export function writeEditorTypes({ file, layout }: SchemaFile, board: EspruinoBoard): void {
  const reference = '/// <reference path="./.motepack/espruino.d.ts" />\n\n';
  try {
    mkdirSync(join(dirname(file), ".motepack"), { recursive: true });
    writeFileSync(join(dirname(file), ".motepack", "espruino.d.ts"), GENERATED + boardDeclarations(board));
    writeFileSync(`${file}.d.ts`, GENERATED + reference + espruinoTypes(layout));
  } catch {
    // Only the editor's hints are lost.
  }
}
