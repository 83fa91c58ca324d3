import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileError } from "../../io/files.ts";
import { packageFile } from "../../io/package-root.ts";
import { readSchema } from "../../io/schema-file.ts";
import { shellWord } from "../../io/shell-word.ts";
import { MERGE_LOCK, schemaFrom, writeEditorSchema } from "../project.ts";
import { Config } from "./config.ts";
import { environmentsFor, monitorSettings } from "./environment.ts";
import { sourcesOf, writeProjectHeader } from "./sources.ts";

const IGNORED = ".motepack/\nmotepack.key\nmotepack.h\n";

function example(file: string): string {
  return readFileSync(packageFile("examples", "any-arduino", file), "utf8");
}

/** Gives false if the file has every line already. */
function addLines(file: string, lines: string): boolean {
  const old = existsSync(file) ? readFileSync(file, "utf8") : "";
  const present = old.split(/\r?\n/);
  const missing = lines.split("\n").filter((line) => line && !present.includes(line));
  if (!missing.length) return false;
  appendFileSync(file, `${present.at(-1) ? "\n" : ""}${missing.join("\n")}\n`);
  return true;
}

/** Adds what a project lacks, and changes neither its platformio.ini nor its code. Gives what to tell. */
export function addToProject(file: string): string[] {
  const config = new Config(file);
  const { folder } = config;
  const environments = environmentsFor(config, undefined);
  const [first] = environments;
  const schemaFile = join(folder, "motepack.yaml");
  const fresh = new Map<string, string>();
  const isNew = !existsSync(schemaFile);
  const isArduino = config.list(`env:${first}`, "framework").includes("arduino");
  const hasStarter = isNew && isArduino && !sourcesOf(config, ["src_dir"]).length;
  if (isNew) fresh.set(schemaFile, schemaFrom(example("motepack.yaml")));
  if (hasStarter) {
    const sketch = example("any-arduino.ino").replace(
      "9600",
      String(monitorSettings(config, first).baud ?? 9600),
    );
    fresh.set(join(config.directory("src_dir"), "main.cpp"), `#include <Arduino.h>\n\n${sketch}`);
  }
  let extended: string[];
  try {
    writeEditorSchema(folder);
    for (const [path, text] of fresh) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text, { flag: "wx" });
    }
    extended = Object.entries({ ".gitignore": IGNORED, ".gitattributes": MERGE_LOCK })
      .filter(([name, lines]) => addLines(join(folder, name), lines))
      .map(([name]) => name);
  } catch (error) {
    throw fileError("write", folder, error, "failed");
  }
  const header = writeProjectHeader(config, readSchema(schemaFile).layout);
  const written = [...fresh.keys(), header.file].map((path) => relative(folder, path));
  const steps = [
    folder !== "." && `cd ${shellWord(folder)}`,
    isNew && !hasStarter && "describe your readings in motepack.yaml",
    !hasStarter &&
      `#include "motepack.h" in your code, and call ${isArduino ? "mp_NAME_send(&reading, Serial)" : "mp_NAME_pack"}`,
    `motepack flash${environments.length > 1 ? ` --env ${shellWord(first)}` : ""} --monitor`,
  ];
  return [
    `wrote ${written.join(", ")} for ${file}`,
    ...(extended.length ? [`added to ${extended.join(", ")}`] : []),
    ...header.warnings,
    ["Next:", ...steps.filter(Boolean)].join("\n  "),
  ];
}
