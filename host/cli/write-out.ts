import { usageError } from "../base/errors.ts";
import { keyWarnings } from "../schema/signatures.ts";
import { lockFileOf, type SchemaFile } from "../io/schema-file.ts";
import { existsSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileError } from "../io/files.ts";
import type { Output } from "../io/output.ts";

/** Writes generated text to `--out`, or to standard output. It never replaces one of its own sources. */
export function writeOut(
  text: string | Uint8Array,
  file: string | undefined,
  { entry, schemas }: { entry?: string; schemas: readonly SchemaFile[] },
  output: Output,
): void {
  const schemaFiles = schemas.flatMap(({ file }) => [
    file,
    lockFileOf(file),
    join(dirname(file), "motepack.key"),
  ]);
  const sources = [entry ?? [], schemaFiles].flat().filter((source) => existsSync(source));
  for (const warning of keyWarnings(
    schemas.map(({ layout }) => layout),
    file,
  ))
    output.tell(warning);
  if (file === undefined)
    return output.write(typeof text !== "string" || text.endsWith("\n") ? text : `${text}\n`);
  if (existsSync(file) && sources.some((source) => realpathSync(source) === realpathSync(file))) {
    throw usageError(
      `${file} is a source of this build, and --out would overwrite it`,
      "Give --out another name.",
    );
  }
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (error) {
    throw fileError("write", file, error, "failed");
  }
}
