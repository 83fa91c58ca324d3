import { failedError } from "../../base/errors.ts";
import { readSchema, type SchemaFile } from "../../io/schema-file.ts";
import { keyWarnings } from "../../schema/signatures.ts";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileError } from "../../io/files.ts";
import { packageFile } from "../../io/package-root.ts";
import { NO_MESSAGES, type Layout } from "../../schema/layout.ts";
import { floatDigitWarnings } from "../../targets/c/float-digits.ts";
import { cHeader, HEADER_START } from "../../targets/c/header.ts";
import { shortInitialiserWarnings } from "./short-initialisers.ts";

/** With no layout, the header has only what a gateway needs. */
export function generateHeader(layout: Layout = NO_MESSAGES): ReturnType<typeof cHeader> {
  return cHeader(layout, (part) => readFileSync(packageFile("firmware", "arduino", part), "utf8"));
}

/** Keeps motepack.h beside a sketch up to date, so that the Arduino IDE can build it too. Gives the warnings. */
export function writeHeader(folder: string, layout: Layout | undefined): string[] {
  const file = join(folder, "motepack.h");
  const { text, warnings } = generateHeader(layout);
  if (layout) warnings.push(...keyWarnings([layout], file));
  const old = existsSync(file) ? readFileSync(file, "utf8") : undefined;
  // With no schema here, a header that was generated elsewhere is all there is.
  if (old === text || (old && !layout)) return warnings;
  if (old && !old.includes(HEADER_START)) {
    throw failedError(
      `${file} was not written by motepack, and the build needs that name`,
      "Rename your file, so that motepack can write its own.",
    );
  }
  try {
    writeFileSync(file, text);
  } catch (error) {
    throw fileError("write", file, error, "failed");
  }
  return warnings;
}

/** The schema that is named, else the one in a sketch's folder, if there is one. */
export function sketchSchema(folder: string, named: string | undefined): SchemaFile | undefined {
  const beside = join(folder, "motepack.yaml");
  return named || existsSync(beside) ? readSchema(named ?? beside) : undefined;
}

/** What a program's files may get wrong in using the header. An AVR's floats can lose digits. */
export function usageWarnings(layout: Layout, files: readonly string[], isAvr: boolean): string[] {
  const own = files.filter((file) => basename(file) !== "motepack.h");
  const code = own.map((file) => readFileSync(file, "latin1")).join("\n");
  return [...(isAvr ? floatDigitWarnings(layout, code) : []), ...shortInitialiserWarnings(layout, own)];
}
