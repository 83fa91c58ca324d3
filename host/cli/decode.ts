import { MotepackError } from "../schema/errors.ts";
import type { Output } from "../sinks/output.ts";
import { readCapture } from "../sources/captures/read-capture.ts";
import { readSchema } from "../sources/files.ts";
import { openInputs } from "./inputs.ts";
import type { InputOptions } from "./inputs.ts";
import { DEFAULT_SCHEMA } from "./options.ts";
import type { ReadingOptions } from "./options.ts";
import { receive } from "./receive.ts";

export async function run(options: ReadingOptions & InputOptions, output: Output): Promise<number> {
  const { layout } = readSchema(options.schema ?? DEFAULT_SCHEMA);
  return receive(layout, options, output, async (receiver) => {
    for await (const input of openInputs(options, output)) {
      const { packets, damaged, foreign } = receiver.counts;
      try {
        await readCapture(input, layout, options, receiver);
      } catch (error) {
        if (!(error instanceof MotepackError) || options.files.length < 2) throw error;
        receiver.fail(error.message);
        continue;
      }
      if (receiver.signal.aborted) return;
      const now = receiver.counts;
      if (now.packets + now.damaged + now.foreign > packets + damaged + foreign) continue;
      receiver.fail(
        `found no packets in ${input.name}\n  If it holds some, name its kind with --input: see motepack decode --help.`,
      );
    }
  });
}
