import { lockText } from "../schema/lock.ts";
import { fileError } from "./files.ts";
import { replaceFile } from "./replace-file.ts";
import { lockFileOf, readLock, type SchemaFile } from "./schema-file.ts";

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
