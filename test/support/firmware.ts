import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { simulateEspruino } from "../../host/simulators/espruino.ts";
import { boardNamed } from "../../host/toolchain/boards.ts";
import { buildEspruino } from "../../host/toolchain/espruino/build.ts";
import { EspruinoTools } from "../../host/toolchain/espruino/espruino-tools.ts";
import { scratch } from "./scratch.ts";
import { ESPRUINO, testWith } from "./tools.ts";

export async function build(files, board = "linux") {
  return buildEspruino(join(scratch(files), "main.ts"), { ...boardNamed(board), storageBytes: Infinity });
}

/** What the code writes, a byte to a character, until it has nothing left to do. */
export async function onSimulator(code) {
  const { stream } = simulateEspruino(code, { pins: ["D0"], names: ["Serial1"] });
  // Code that listens would keep the simulator open.
  if (code.includes('"packet"')) stream.push(null);
  return Buffer.concat(await stream.toArray()).toString("latin1");
}

/** The same on the real interpreter, pretokenised as `flash` sends it. */
export async function onInterpreter(code) {
  const tokenised = new EspruinoTools("2v29").tokenise(`print("<start>");${code}`);
  const cwd = scratch({ "code.bin": Buffer.from(tokenised, "latin1") });
  const script = 'eval(require("fs").readFileSync("code.bin"))';
  const { stdout } = spawnSync(ESPRUINO, ["-e", script], { cwd, timeout: 100_000, maxBuffer: 1 << 28 });
  return stdout
    .toString("latin1")
    .replace(/^.*?<start>\r?\n/s, "")
    .replace(/>$/, "")
    .replaceAll(">\r\x1b[J", "");
}

/** Runs a test on the simulator, and on the real interpreter where there is one. */
export function testOnBoth(name, body) {
  testWith()(`${name} (simulator)`, () => body(onSimulator));
  testWith("espruino")(`${name} (real interpreter)`, () => body(onInterpreter));
}

export const linesOf = (text) => text.split(/\r?\n/).filter(Boolean);
