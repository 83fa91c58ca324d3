import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { MotepackError } from "../schema/errors.ts";
import { fileError, readSchema } from "../sources/files.ts";
import type { Board } from "./boards.ts";
import { writeEditorTypes } from "./espruino/declarations.ts";
import { packageFile } from "./package-root.ts";

const TSCONFIG = {
  compilerOptions: {
    target: "ES2022",
    lib: ["ES2022"],
    module: "Preserve",
    types: [],
    strict: true,
    noEmit: true,
  },
};

/** The program to build: the file that is named, or the usual one in the folder. */
export function findEntry(given = "."): string {
  if (!existsSync(given)) throw new MotepackError("usage", `there is no ${given}`, "Check the path.");
  if (!statSync(given).isDirectory()) return given;
  const files = readdirSync(given);
  const found = ["main.ts", "main.js"].find((file) => files.includes(file));
  if (found) return join(given, found);
  const advice = "Name your program, or start one with motepack init --board pico.";
  throw new MotepackError("usage", `there is no main.ts in ${resolve(given)}`, advice);
}

/** The board that `init` recorded beside the program. */
export function recordedBoard(entry: string): string | undefined {
  try {
    const { motepack } = JSON.parse(readFileSync(join(dirname(entry), "package.json"), "utf8")) as {
      motepack?: { board?: unknown };
    };
    return typeof motepack?.board === "string" ? motepack.board : undefined;
  } catch {
    return undefined;
  }
}

function json(data: object): string {
  return `${JSON.stringify(data, null, 2)}\n`;
}

/** Writes a project, and gives the files that it wrote and those that it found and left alone. */
export function createProject(folder: string, board: Board): { written: string[]; kept: string[] } {
  const example = (file: string): string => readFileSync(packageFile("examples", "weather", file), "utf8");
  const essential = { "motepack.yaml": example("motepack.yaml"), "main.ts": example("main.ts") };
  const name = basename(resolve(folder))
    .toLowerCase()
    .replace(/[^\w.-]+/g, "-");
  const files = {
    ...essential,
    "package.json": json({ name, private: true, motepack: { board: board.name } }),
    "tsconfig.json": json(TSCONFIG),
    ".gitignore": ".motepack/\n*.yaml.d.ts\n",
  };
  const kept = Object.keys(files).filter((file) => existsSync(join(folder, file)));
  const clash = kept.find((file) => file in essential);
  if (clash) {
    throw new MotepackError(
      "failed",
      `${join(folder, clash)} exists already`,
      "Nothing was written. Name a new folder.",
    );
  }
  const fresh = Object.entries(files).filter(([file]) => !kept.includes(file));
  try {
    mkdirSync(folder, { recursive: true });
    for (const [file, text] of fresh) writeFileSync(join(folder, file), text, { flag: "wx" });
  } catch (error) {
    throw fileError("write", folder, error, "failed");
  }
  writeEditorTypes(readSchema(join(folder, "motepack.yaml")), board);
  return { written: fresh.map(([file]) => file), kept };
}
