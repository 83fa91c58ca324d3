import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findProgram } from "../host/toolchain/arduino/programs.ts";
import { boardNamed, type EspruinoBoard } from "../host/toolchain/boards.ts";
import { buildEspruino } from "../host/toolchain/espruino/build.ts";
import { printTable, skip } from "./report.ts";

const READINGS = 2016;
const FIELDS = `    fields:
      temperature: { range: [-40, 85], step: 0.25 }
      light: { range: [0, 1], step: 0.01 }
      battery: { range: [0, 100] }`;
/** Two made-up weeks: a daily swing with a little noise, and a battery that runs down. */
const VALUES = `{ temperature: 20 + 3 * Math.sin(i / 22.92) + (i * i % 7) / 14, light: Math.max(0, Math.sin(i / 22.92)), battery: 100 - (i >> 8) }`;

const programOf = (statement: string): string => `import * as api from "./motepack.yaml";
let i = 0;
global.getTime = () => 1.7e9 + 600 * i;
const before = require("Storage").getFree();
for (; i < ${READINGS}; i++) ${statement};
print("used", before - require("Storage").getFree());`;

export async function benchLogger(folder: string): Promise<void> {
  const interpreter = process.env["ESPRUINO_BIN"] ?? findProgram("espruino-linux");
  if (!interpreter) return skip("A logger", "the interpreter (ESPRUINO_BIN, or espruino-linux on PATH)");
  const row = async (name: string, batch: string, statement: string): Promise<(string | number)[]> => {
    const cwd = mkdtempSync(join(folder, "logger-"));
    writeFileSync(join(cwd, "motepack.yaml"), `messages:\n  room:\n${batch}${FIELDS}\n`);
    writeFileSync(join(cwd, "main.ts"), programOf(statement));
    const { code, generatedBytes } = await buildEspruino(
      join(cwd, "main.ts"),
      boardNamed("puckjs") as EspruinoBoard,
    );
    const printed = execFileSync(interpreter, ["-e", code], { cwd, encoding: "latin1", input: "" });
    assert.doesNotMatch(printed, /refused|Uncaught/);
    return [name, (Number(/used (\d+)/.exec(printed)![1]) / READINGS).toFixed(1), generatedBytes];
  };
  const log = `if (!api.logRoom(${VALUES})) print("refused")`;
  const json = `(global.file = global.file || require("Storage").open("log", "a")).write(JSON.stringify([getTime(), ...Object.values(${VALUES}).map((value) => +value.toFixed(2))]) + "\\n")`;
  printTable("A logger on Espruino", [
    ["log", "bytes of Storage for a reading", "code bytes"],
    await row("no batch", "", log),
    await row("batch: 32", "    batch: 32\n    every: 600\n", log),
    await row("batch: 128", "    batch: 128\n    every: 600\n", log),
    await row("JSON arrays in a StorageFile", "", json),
  ]);
}
