import { failedError } from "../../base/errors.ts";
import { SchemaDraft } from "../../explain/draft-schema.ts";
import { openInput } from "../../io/input.ts";
import type { Output } from "../../io/output.ts";
import { NO_MESSAGES } from "../../schema/layout.ts";
import { SILENCE } from "../../sources/captures/kind.ts";
import { readCapture } from "../../sources/captures/read-capture.ts";

/** The text of a schema for the values in a log or a recording. */
export async function draftFromLog(
  file: string,
  line: string[] | undefined,
  output: Output,
): Promise<string> {
  const draft = new SchemaDraft();
  const receiver = {
    open: () => ({
      ...SILENCE,
      values: (values: Parameters<SchemaDraft["add"]>[0], _: unknown, text: string) =>
        void draft.add(values, text),
    }),
    flush: async () => undefined,
    signal: new AbortController().signal,
  };
  await readCapture(await openInput(file), { usual: () => NO_MESSAGES }, { values: true, line }, receiver);
  if (draft.isEmpty)
    throw failedError(
      `found no values in ${file}`,
      "A log needs lines such as temp:21.5,hum:40, each form at least twice. For a C struct, name its board with --board.",
    );
  const { text, saving } = draft.finish();
  output.tell(saving);
  return text;
}
