import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { failedError } from "../../base/errors.ts";
import { deviceName } from "../../links/port-names.ts";
import type { Compiled } from "./avr-gcc.ts";
import { commandOf, missingCore } from "./cores.ts";
import type { ArduinoCli } from "./find-cli.ts";
import { compileError, runProgram, type Ran } from "./programs.ts";
import { inOwnFolder } from "./sketch.ts";

const COMPILE_SECONDS = 900;

export async function compileWithCli(
  cli: ArduinoCli,
  entry: string,
  fqbn: string,
  work: string,
): Promise<Compiled> {
  const out = join(work, ".out");
  const main = inOwnFolder(entry, work);
  const folder = dirname(main);
  const { ok, text } = await runProgram(
    cli.program,
    [...cli.flags, "compile", "--fqbn", fqbn, "--output-dir", out, folder],
    COMPILE_SECONDS,
  );
  if (!ok && /Platform '\S+' not found/.test(text)) throw missingCore(fqbn, cli);
  const unknown = !ok && /Invalid FQBN: (.*)/.exec(text)?.[1];
  if (unknown) {
    throw failedError(
      `arduino-cli does not know ${fqbn}: ${unknown}`,
      `Check it against ${commandOf(cli)} board listall`,
    );
  }
  if (!ok && /section exceeds available space/.test(text)) {
    const figures = text.match(/^(Sketch uses|Global variables use).*/gm) ?? [];
    throw failedError(
      [`${entry} does not fit`, ...figures].join("\n"),
      "Make the sketch smaller, or use a board with more memory.",
    );
  }
  if (!ok) throw compileError(text.replaceAll(main, entry).replaceAll(folder, dirname(entry)));
  const made = readdirSync(out);
  const file = ["hex", "uf2", "bin", "elf"]
    .map((type) => `${basename(main)}.${type}`)
    .find((name) => made.includes(name));
  if (!file)
    throw failedError(
      `arduino-cli made no firmware file for ${fqbn}`,
      "Build this sketch with arduino-cli itself.",
    );
  const figure = (pattern: RegExp): number | undefined => Number(pattern.exec(text)?.[1]) || undefined;
  return {
    image: file.endsWith(".hex") ? readFileSync(join(out, file), "utf8") : readFileSync(join(out, file)),
    // The ESP8266 core prints a report of its own.
    flashBytes: figure(/(?:Sketch uses|Code in flash .*, used) (\d+)/),
    ramBytes: figure(/(?:Global variables use|constants in RAM .*, used) (\d+)/),
  };
}

/** Uploads what `compileWithCli` left in `work`. Gives the serial port that arduino-cli names afterwards. */
export async function uploadWithCli(
  cli: ArduinoCli,
  entry: string,
  fqbn: string,
  port: string,
  work: string,
  seconds: number,
): Promise<Ran & { port?: string }> {
  const input = join(work, ".out");
  // It starts a bootloader only on a port that it lists under that very name.
  const device = deviceName(port);
  const sketch = dirname(inOwnFolder(entry, work));
  const args = ["upload", "--fqbn", fqbn, "--port", device, "--verify", "--input-dir", input, sketch];
  const ran = await runProgram(cli.program, [...cli.flags, ...args], seconds);
  const named = /New upload port: (.+) \(serial\)/.exec(ran.text)?.[1];
  return { ...ran, port: named === device ? port : named };
}
