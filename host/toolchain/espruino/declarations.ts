import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { SchemaFile } from "../../sources/files.ts";
import { espruinoTypes } from "../../targets/espruino/types.ts";
import { builtinsOf, pinsOf } from "../boards.ts";
import type { EspruinoBoard } from "../boards.ts";
import { packageFile } from "../../sources/package-root.ts";

const PIN_ALIAS = /^(LED\d?|BTN\d?|FET|VIBRATE|SCL|SDA)$/;
const SERIAL = /^(Serial\d|USB|Bluetooth|Loopback[AB]|Telnet|Terminal)$/;
const GENERATED = "// Written by motepack for editors. Changes are lost at the next build.\n";

/** Espruino's globals and this board's own, for the type checker. */
export function boardDeclarations(board: EspruinoBoard): string {
  const common = readFileSync(packageFile("firmware", "espruino", "globals.d.ts"), "utf8");
  const pins = new Set(pinsOf(board));
  const isDeclared = (name: string): boolean =>
    new RegExp(`^declare \\w+ ${name}\\b`, "m").test(common) || (name in globalThis && name !== "process");
  const typeOf = (name: string): string =>
    pins.has(name) || PIN_ALIAS.test(name) ? "Pin" : SERIAL.test(name) ? "Serial" : "any";
  const own = [...builtinsOf(board).get("global")!].filter((name) => !isDeclared(name));
  return `${common}\n${own.map((name) => `declare const ${name}: ${typeOf(name)};\n`).join("")}`;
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
