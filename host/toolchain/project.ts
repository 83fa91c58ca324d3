import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { failedError, usageError } from "../base/errors.ts";
import { fileError } from "../io/files.ts";
import { packageFile } from "../io/package-root.ts";
import { readSchema } from "../io/schema-file.ts";
import { writeHeader } from "./arduino/header-file.ts";
import { sketchName, TAB } from "./arduino/sketch.ts";
import type { Board } from "./boards.ts";
import { writeEditorTypes } from "./espruino/declarations.ts";
import { COMPILER_SETTINGS } from "./espruino/settings.ts";

const EDITOR_HINT = "# yaml-language-server: $schema=.motepack/schema.json\n";
/** Two branches that each add a layout then merge with no conflict. */
export const MERGE_LOCK = "motepack.lock merge=union\n";

export function isSketch(file: string): boolean {
  return TAB.test(file);
}

export function entryIn(folder: string): string | undefined {
  const files = readdirSync(folder);
  const sketches = files.filter(isSketch);
  const usual = [
    "main.ts",
    "main.js",
    `${basename(resolve(folder))}.ino`,
    `${basename(resolve(folder))}.pde`,
    sketches.length === 1 ? sketches[0] : "main.ino",
  ];
  const found = usual.find((file) => files.includes(file!));
  return found && join(folder, found);
}

/** The program to build: the file that is named, or the usual one in the folder. */
export function findEntry(given = "."): string {
  if (!existsSync(given)) throw usageError(`there is no ${given}`, "Check the path.");
  if (!statSync(given).isDirectory()) return given;
  const found = entryIn(given);
  if (found) return found;
  const advice = "Name your program, or start one with motepack init --board pico.";
  throw usageError(`there is no main.ts or sketch in ${resolve(given)}`, advice);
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

/** A project's schema will change, so its packets say which layout they have. */
export function schemaFrom(example: string): string {
  return (
    EDITOR_HINT +
    example.replace(
      /^ {4}fields:/m,
      "    id: auto # one byte, so that older boards stay readable when the fields change\n$&",
    )
  );
}

/** A project's files by name. The schema and the program come first. */
function starterFiles(folder: string, board: Board): Record<string, string> {
  const example = (...path: string[]): string => readFileSync(packageFile("examples", ...path), "utf8");
  const name = basename(resolve(folder)).replace(/[^\w.-]+/g, "-");
  const manifest = json({ name: name.toLowerCase(), private: true, motepack: { board: board.name } });
  if (board.family === "arduino") {
    // The Uno's example counts on a pin A1, and on 10 bits for 5 V.
    const starter = board.avr && !board.avr.clockHz ? "uno-analog" : "any-arduino";
    const sketch = example(starter, `${starter}.ino`);
    return {
      "motepack.yaml": schemaFrom(example(starter, "motepack.yaml")),
      [`${sketchName(name)}.ino`]: sketch.replace("begin(9600)", `begin(${board.baud})`),
      "package.json": manifest,
      ".gitignore":
        ".motepack/\nmotepack.key\n# These hold the key of a schema that is signed.\nmotepack.h\n*.hex\n",
      ".gitattributes": MERGE_LOCK,
    };
  }
  return {
    "motepack.yaml": schemaFrom(example("weather", "motepack.yaml")),
    "main.ts": example("weather", "main.ts"),
    "package.json": manifest,
    "tsconfig.json": json({ compilerOptions: COMPILER_SETTINGS }),
    ".gitignore": ".motepack/\n*.yaml.d.ts\nmotepack.key\n",
    ".gitattributes": MERGE_LOCK,
  };
}

/** What `EDITOR_HINT` points to. */
export function writeEditorSchema(folder: string): void {
  mkdirSync(join(folder, ".motepack"), { recursive: true });
  copyFileSync(packageFile("dist", "motepack.schema.json"), join(folder, ".motepack", "schema.json"));
}

/** Writes a project, and gives the files that it wrote and those that it found and left alone. */
export function createProject(folder: string, board: Board): { written: string[]; kept: string[] } {
  const files = starterFiles(folder, board);
  const kept = Object.keys(files).filter((file) => existsSync(join(folder, file)));
  const clash = kept.find((file) => Object.keys(files).indexOf(file) < 2);
  if (clash) {
    throw failedError(`${join(folder, clash)} exists already`, "Nothing was written. Name a new folder.");
  }
  const fresh = Object.entries(files).filter(([file]) => !kept.includes(file));
  try {
    writeEditorSchema(folder);
    for (const [file, text] of fresh) writeFileSync(join(folder, file), text, { flag: "wx" });
  } catch (error) {
    throw fileError("write", folder, error, "failed");
  }
  const schema = readSchema(join(folder, "motepack.yaml"));
  if (board.family === "arduino") writeHeader(folder, schema.layout);
  else writeEditorTypes(schema, board);
  return { written: fresh.map(([file]) => file), kept };
}
