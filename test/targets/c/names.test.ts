import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { cHeader } from "../../../host/targets/c/header.ts";
import { layoutWith } from "../../support/locks.ts";
import { ROOT } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const MACROS = "#define synchronized for (;;)\n#define SysTick ((int *)16)\n#define Serial3 (*port)";

for (const [where, macros, members] of [
  ["gets a _ where it is a macro", MACROS, "m.synchronized_ + m.SysTick_ + m.Serial3_"],
  ["has both spellings elsewhere", "", "m.synchronized + m.synchronized_ + m.SysTick + m.Serial3"],
])
  testWith("g++")(`a name that the Uno R4 takes ${where}`, () => {
    const fields = { synchronized: "bool", SysTick: "u8", Serial3: "u8" };
    const readPart = (part) => readFileSync(join(ROOT, "firmware", "arduino", part), "utf8");
    const { text } = cHeader(layoutWith({ messages: { m: { fields } } }), readPart);
    const input = `${macros}\n${text}\nint sum(mp_m m) { return ${members}; }`;
    const { status, stderr } = spawnSync("g++", ["-fsyntax-only", "-x", "c++", "-"], {
      input,
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([0, ""]);
  });
