import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
  accessSync,
  constants,
} from "node:fs";
import { lockText } from "../schema/lock.ts";
import { fileError } from "./files.ts";
import { lockFileOf, readLock, type SchemaFile } from "./schema-file.ts";

/** Another program sees the old text or the new, whenever this one is stopped. */
function replaceFile(file: string, text: string): void {
  const target = existsSync(file) ? realpathSync(file) : file;
  // Renaming would replace a file that its owner has made read-only.
  if (existsSync(target)) accessSync(target, constants.W_OK);
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    const descriptor = openSync(temporary, "w");
    try {
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Adds a schema's layouts to its lock, and gives what the user should be told. */
export function writeLock({ file: schemaFile, layout, lock }: SchemaFile): string | undefined {
  const file = lockFileOf(schemaFile);
  const text = lockText(layout);
  const asItIs = readLock(schemaFile)?.text;
  if (asItIs?.replace(/\r\n/g, "\n") === text) return undefined;
  const unread =
    "Until that file records this layout, boards with this firmware cannot be read once the schema changes.";
  if (asItIs !== lock)
    return `warning: ${file} changed during the build, and is left as it is\n  ${unread} Build again.`;
  try {
    replaceFile(file, text);
  } catch (error) {
    return `warning: ${fileError("write", file, error, "failed").problem}\n  ${unread}`;
  }
  return lock === undefined
    ? `wrote ${file}, which keeps older boards readable when the schema changes: add it to git`
    : `updated ${file}`;
}
