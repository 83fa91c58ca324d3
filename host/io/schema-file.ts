import { dirname } from "node:path";
import { codeOf, MotepackError, usageError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { assumedCodePage, decodeText } from "../base/text-encoding.ts";
import type { Layout } from "../schema/layout.ts";
import { loadLayout } from "../schema/load.ts";
import type { LockSource } from "../schema/lock.ts";
import { fileError, readStart } from "./files.ts";
import { keyIn } from "./key-file.ts";

export interface SchemaFile {
  file: string;
  text: string;
  /** The text of its lock, if it has one. */
  lock?: string;
  layout: Layout;
}

/** motepack.yaml → motepack.lock */
export function lockFileOf(schemaFile: string): string {
  return `${schemaFile.replace(/\.(?:ya?ml|json)$/i, "")}.lock`;
}

export function readLock(schemaFile: string): LockSource | undefined {
  const file = lockFileOf(schemaFile);
  try {
    return { file, text: decodeText(readStart(file, LIMITS.lockBytes + 1)) };
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw fileError("read", file, error, "usage");
  }
}

export function readSchema(file: string, tell?: (text: string) => void): SchemaFile {
  let bytes: Uint8Array;
  try {
    bytes = readStart(file, LIMITS.schemaBytes + 1);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw fileError("read", file, error, "usage");
    const advice = "Name yours with --schema FILE, or start one with motepack init --board pico.";
    throw usageError(`there is no schema at ${file}`, advice);
  }
  if (bytes.length > LIMITS.schemaBytes) {
    const problem = `${file}:1:1 the schema is over the limit of ${LIMITS.schemaBytes} bytes`;
    throw new MotepackError("schema", problem, "Is this the right file?");
  }
  const text = decodeText(bytes, undefined, () => tell?.(assumedCodePage(file, "Save it as UTF-8.")));
  const lock = readLock(file);
  return {
    file,
    text,
    lock: lock?.text,
    layout: loadLayout(text, file, { lock, key: keyIn(dirname(file)) }),
  };
}
