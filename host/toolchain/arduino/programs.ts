import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { failedError, type MotepackError } from "../../base/errors.ts";
import { withoutWarnings } from "./diagnostics.ts";

const KEPT_CHARACTERS = 1 << 20;

export function findProgram(name: string): string | undefined {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  const folders = (process.env["PATH"] ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, file)).find(existsSync);
}

export interface Ran {
  ok: boolean;
  /** Both of its outputs. */
  text: string;
}

/** Runs a program with no shell. `giveUp` may end it early, on what it has printed. */
export function runProgram(
  name: string,
  args: string[],
  seconds: number,
  giveUp?: (text: string) => boolean,
): Promise<Ran> {
  return new Promise((resolve, reject) => {
    const child = spawn(isAbsolute(name) ? name : (findProgram(name) ?? name), args, {
      stdio: ["ignore", "pipe", "pipe"],
      // Their messages are read, so they must be in English, whatever the Arduino IDE is set to.
      env: { ...process.env, LC_ALL: "C", ARDUINO_LOCALE: "en" },
    });
    let text = "";
    const stop = (): void => {
      child.kill("SIGKILL");
      child.stdout.destroy();
      child.stderr.destroy();
    };
    const deadline = setTimeout(() => {
      text += `\n${name} timed out after ${seconds} s`;
      stop();
    }, 1000 * seconds);
    const hear = (chunk: string): void => {
      if (text.length < KEPT_CHARACTERS) text += chunk;
      if (giveUp?.(text)) stop();
    };
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", hear);
    child.on("error", (error) => reject(failedError(`cannot run ${name}: ${error.message}`)));
    child.on("close", (code) => {
      clearTimeout(deadline);
      resolve({ ok: code === 0, text });
    });
  });
}

export function missingTools(what: string): MotepackError {
  const advice =
    "Install Arduino IDE 2, or arduino-cli and run arduino-cli core install arduino:avr. Or on Debian and Ubuntu: sudo apt install gcc-avr avr-libc arduino-core-avr avrdude";
  return failedError(`found neither arduino-cli nor ${what}`, advice);
}

function adviceOn(text: string): string {
  const header = /fatal error: (\S+): No such file/.exec(text)?.[1];
  if (header) return `Install the library that has ${header}, in Arduino/libraries under your home folder.`;
  const region = /(?:not within|will not fit in) region `(\w+)'/.exec(text)?.[1];
  if (!region) return "Correct the sketch, and build again.";
  return /data|dram|^ram/i.test(region)
    ? "The sketch needs more RAM than the board has. Make its global arrays smaller, or use a larger board."
    : "The sketch's code does not fit on the board. Use fewer libraries and tables, or a larger board.";
}

export function compileError(text: string): MotepackError {
  const lines = text.trim().split(/\r?\n/);
  const errors = withoutWarnings(lines);
  return failedError((errors.length ? errors : lines).slice(0, 30).join("\n"), adviceOn(text));
}
