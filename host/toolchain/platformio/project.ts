import { existsSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { usageError } from "../../base/errors.ts";
import { entryIn, isSketch } from "../project.ts";
import { boardFor, type BoardOptions } from "../toolchain.ts";

const PROJECT_FILE = "platformio.ini";

export interface ProjectOptions extends BoardOptions {
  env?: string;
  schema?: string;
  native?: boolean;
  ram?: boolean;
}

export function projectFileIn(folder: string): string | undefined {
  const file = join(folder, PROJECT_FILE);
  return existsSync(file) ? file : undefined;
}

/** The platformio.ini that a command is about, if any. `named` is a file or a folder. */
export function findProject(named: string | undefined, options: ProjectOptions): string | undefined {
  const given = named ?? ".";
  const isFolder = existsSync(given) ? statSync(given).isDirectory() : undefined;
  if (isFolder === false && basename(given) === PROJECT_FILE) return given;
  const file = isFolder ? projectFileIn(given) : undefined;
  if (options.env !== undefined) {
    if (file) return file;
    throw usageError(
      `--env chooses an environment of a ${PROJECT_FILE}, and ${isFolder ? "there is none here" : `${given} is not one`}`,
      "Run this in a PlatformIO project's folder, or name that folder.",
    );
  }
  // A program beside it that has a board of its own is built as if there were no platformio.ini.
  const entry = file && entryIn(given);
  return entry && (!isSketch(entry) || boardFor(entry, options)) ? undefined : file;
}

export function refuseOtherOptions(file: string, options: ProjectOptions): void {
  const forBoard = (["board", "fqbn"] as const).find((name) => options[name] !== undefined);
  if (forBoard)
    throw usageError(
      `${file} names the board, so --${forBoard} has no use here`,
      "Leave it out. --env NAME chooses among several environments.",
    );
  const forEspruino = (["native", "ram"] as const).find((name) => options[name]);
  if (forEspruino) throw usageError(`--${forEspruino} is for Espruino, not for PlatformIO`, "Leave it out.");
}
