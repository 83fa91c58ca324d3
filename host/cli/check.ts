import { jsonText } from "../sinks/escape.ts";
import { drawLayout, layoutFacts, layoutWarnings } from "../sinks/layout-report.ts";
import type { Output } from "../sinks/output.ts";
import { readSchema } from "../sources/files.ts";
import { DEFAULT_SCHEMA } from "./options.ts";
import type { SchemaOption } from "./options.ts";

export function run(options: SchemaOption & { json?: boolean }, output: Output): number {
  const { layout } = readSchema(options.schema ?? DEFAULT_SCHEMA);
  output.write(options.json ? `${jsonText(layoutFacts(layout))}\n` : drawLayout(layout));
  for (const warning of layoutWarnings(layout)) output.tell(warning);
  return 0;
}
