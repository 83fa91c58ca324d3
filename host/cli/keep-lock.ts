import { misreadingWarnings } from "../explain/layout-changes.ts";
import { signedLookalikeWarnings } from "../explain/signed-lookalikes.ts";
import { writeLock } from "../io/lock-file.ts";
import type { Output } from "../io/output.ts";
import type { SchemaFile } from "../io/schema-file.ts";

/** For each command that makes code for a real board or a server. */
export function keepLocks(schemas: readonly SchemaFile[], output: Output): void {
  for (const schema of schemas) {
    const { layout } = schema;
    for (const text of [...layout.lock.warnings, ...signedLookalikeWarnings(layout)]) output.tell(text);
    for (const text of [writeLock(schema), ...misreadingWarnings(layout, true)]) if (text) output.tell(text);
  }
}
