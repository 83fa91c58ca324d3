import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { failedError } from "../../base/errors.ts";
import { findProgram, runProgram, type Ran } from "../arduino/programs.ts";
import type { Progress } from "../family.ts";
import type { Config } from "./config.ts";

/** A first build downloads its platform and its compiler. */
const RUN_SECONDS = 3600;
const STATUS_CHARACTERS = 78;

/** PlatformIO's installer and its VS Code extension leave pio in penv, and off the PATH. */
function findPio(config: Config): string {
  const program =
    process.platform === "win32" ? join("Scripts", "platformio.exe") : join("bin", "platformio");
  const installed = [config.directory("core_dir"), join(homedir(), ".platformio")]
    .map((core) => join(core, "penv", program))
    .find(existsSync);
  const pio = findProgram("pio") ?? findProgram("platformio") ?? installed;
  if (pio) return pio;
  throw failedError(
    `${config.file} needs pio, which is neither on the PATH nor in ~/.platformio/penv`,
    "Install PlatformIO Core, such as with pipx install platformio. motepack monitor works without it.",
  );
}

/** Runs `pio run` for one environment, and shows its latest line meanwhile. */
export async function pioRun(
  config: Config,
  environment: string,
  args: string[],
  progress: Progress,
): Promise<Ran> {
  const showLatest = (text: string): boolean => {
    const latest = stripVTControlCharacters(text.slice(-1000))
      .trim()
      .split(/[\r\n]/)
      .at(-1)!;
    progress.status(`pio: ${latest}`.slice(0, STATUS_CHARACTERS));
    return false;
  };
  const { ok, text } = await runProgram(
    findPio(config),
    ["run", `--project-dir=${config.folder}`, `--environment=${environment}`, ...args],
    RUN_SECONDS,
    showLatest,
  );
  return { ok, text: stripVTControlCharacters(text).replace(/\r\n?/g, "\n") };
}
