import { existsSync } from "node:fs";
import { MotepackError } from "../../base/errors.ts";
import type { Decoders } from "../../decoders/chooser.ts";
import { readDevice } from "../../io/devices.ts";
import type { Output } from "../../io/output.ts";
import { readSchema } from "../../io/schema-file.ts";
import type { Receiver } from "../../monitor/receiver.ts";
import type { Layout } from "../../schema/layout.ts";
import { keyOf } from "../../schema/signatures.ts";
import { readCapture } from "../../sources/captures/read-capture.ts";
import { Replay } from "../../sources/recording/replay.ts";
import { chosenSchema, withDeviceFilters } from "../chosen-schema.ts";
import { withDecoders, type WithDecoderLists } from "../decoders.ts";
import { inputsOf, isFile, type InputOptions } from "../inputs.ts";
import { DEFAULT_SCHEMA, type ReadingOptions } from "../options.ts";
import { receive } from "../receive.ts";

const FOR_RECORDINGS =
  "The monitor that recorded it found none either. If the board printed its packets as text, describe the lines with --line.";
const FOR_OTHER_FILES =
  "In CSV or JSON, the column or key that holds the packets must be named payload, data or hex. For another file, say what kind it is with --input.";

const FOR_VALUES =
  "A form of line, such as temp:21.5,hum:40, counts once it has come twice. Packets need a schema: name it with --schema FILE.";

/** For a recording of several models, one schema is one decoder among those that it could have. */
function decodersOf({ chooser, device }: ReadingOptions, layout: Layout | undefined): Decoders | undefined {
  if (chooser || !layout) return chooser?.decoders;
  const model = {
    name: device ?? "schema",
    layout,
    schema: { text: "" },
    device: device ? readDevice(device) : undefined,
  };
  return { named: [model], auto: [], senders: [] };
}

function found({ pipeline: { counts } }: Receiver): number {
  return counts.packets + counts.damaged + counts.foreign;
}

export async function run(
  given: WithDecoderLists<ReadingOptions & InputOptions>,
  output: Output,
): Promise<number> {
  const tell = (text: string): void => output.tell(text);
  const options = withDeviceFilters(await withDecoders<ReadingOptions & InputOptions>(given, tell));
  const { chooser } = options;
  // A key that is lacking is one error, and not one for each file.
  const withKey = (layout: Layout): Layout => {
    if (!options.raw) keyOf(layout);
    return layout;
  };
  // A recording has its own schema, so the usual one is loaded only when another kind of capture needs it.
  const isNamed = (options.schema ?? options.device) !== undefined;
  const named = chooser?.all.length
    ? chooser.layout
    : isNamed
      ? withKey(chosenSchema(options, tell).layout)
      : undefined;
  let usual: Layout | undefined;
  const schemas = {
    named,
    usual: () => (usual ??= withKey(readSchema(DEFAULT_SCHEMA, tell).layout)),
    hasUsual: existsSync(DEFAULT_SCHEMA),
  };
  return receive(options, output, { isFile: isFile(options) }, async (receiver) => {
    const recordings = new Replay(
      (session) => receiver.open(session),
      chooser ? undefined : named,
      options,
      decodersOf(options, named),
    );
    const inputs = inputsOf(options, output);
    for (const open of inputs) {
      const before = found(receiver);
      try {
        const input = await open();
        await readCapture(input, schemas, options, receiver, recordings, open === inputs.at(-1));
        if (receiver.signal.aborted) return;
        if (found(receiver) > before || recordings.isPiece) continue;
        if (!(named ?? usual) && recordings.file !== input.name) {
          receiver.fail(`found no values in ${input.name}\n  ${FOR_VALUES}`);
          continue;
        }
        receiver.fail(
          `found no packets in ${input.name}\n  ${recordings.file === input.name ? FOR_RECORDINGS : FOR_OTHER_FILES}`,
        );
      } catch (error) {
        // One bad file does not cost the others.
        if (!(error instanceof MotepackError) || options.files.length < 2 || !(named ?? usual)) throw error;
        receiver.fail(error.message);
      }
    }
    recordings.end();
  });
}
