import { MotepackError } from "../schema/errors.ts";
import type { Output } from "../sinks/output.ts";
import { captureKind, readCapture } from "../sources/captures/read-capture.ts";
import { readSchema } from "../sources/files.ts";
import { openInput, textInput } from "../sources/input.ts";
import { DEFAULT_SCHEMA } from "./options.ts";
import type { ReadingOptions } from "./options.ts";
import { receive } from "./receive.ts";

interface Options extends ReadingOptions {
  files: string[];
  hex?: string;
  input?: string;
}

export async function run(options: Options, output: Output): Promise<number> {
  const { layout } = readSchema(options.schema ?? DEFAULT_SCHEMA);
  const kind = options.input === undefined ? undefined : captureKind(options.input);
  return receive(layout, options, output, async (receiver) => {
    if (options.hex !== undefined) await readCapture(textInput("--hex", options.hex), layout, receiver, kind);
    for (const file of options.files.length || options.hex !== undefined ? options.files : ["-"]) {
      await readCapture(await openInput(file), layout, receiver, kind);
    }
    if (!receiver.counts.packets && !receiver.hasFailed)
      throw new MotepackError("failed", "found no packets");
  });
}
