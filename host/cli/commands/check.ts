import { jsonText } from "../../base/escape.ts";
import { lockNotes, misreadingWarnings } from "../../explain/layout-changes.ts";
import { drawLayout, layoutFacts, layoutWarnings } from "../../explain/layout-report.ts";
import { signedLookalikeWarnings } from "../../explain/signed-lookalikes.ts";
import type { Output } from "../../io/output.ts";
import { lockFileOf } from "../../io/schema-file.ts";
import { chosenSchema } from "../chosen-schema.ts";
import type { SchemaOption } from "../options.ts";

export function run(options: SchemaOption & { json?: boolean }, output: Output): number {
  const { file, layout } = chosenSchema(options);
  output.write(options.json ? `${jsonText(layoutFacts(layout))}\n` : drawLayout(layout));
  for (const warning of [
    ...layoutWarnings(layout),
    ...signedLookalikeWarnings(layout),
    ...lockNotes(layout, lockFileOf(file)),
    ...misreadingWarnings(layout),
  ])
    output.tell(warning);
  return 0;
}
