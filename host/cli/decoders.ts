import { existsSync } from "node:fs";
import { usageError } from "../base/errors.ts";
import type { ModelChooser } from "../decoders/chooser.ts";
import { needsMoreThanId, readDevice } from "../io/devices.ts";
import { DEFAULT_SCHEMA, type ReadingOptions } from "./options.ts";

const AUTO = "auto";

/** The flags as they are typed, each of which may stand several times. */
export type WithDecoderLists<Options> = Omit<Options, "schema" | "device"> & {
  schema?: string[];
  device?: string[];
  codec?: string[];
  senders?: string;
};

/** One `--schema` or one `--device` with one plain id stays a plain option. Anything more becomes a chooser. */
export async function withDecoders<Options extends ReadingOptions>(
  given: WithDecoderLists<Options> & { company?: number; service?: number },
  tell: (text: string) => void,
): Promise<Options> {
  const { schema = [], device = [], codec = [], senders } = given;
  const isAuto = device.includes(AUTO);
  const isOne = schema.length + device.length < 2 && !codec.length && !isAuto;
  const options = {
    ...given,
    schema: isOne ? schema[0] : undefined,
    device: isOne ? device[0] : undefined,
  } as Options;
  const isFiltered = (given.company ?? given.service) !== undefined;
  const mustChoose =
    !!options.device && !isFiltered && !options.raw && needsMoreThanId(readDevice(options.device));
  if (isOne && senders === undefined && !mustChoose) return options;
  if (options.raw)
    throw usageError(
      "--raw publishes packets undecoded, so it takes one schema at most, and no senders",
      "Give those to the monitor that decodes.",
    );
  const [{ ModelLoader }, { ModelChooser }, { readSenders }] = await Promise.all([
    import("../decoders/load-models.ts"),
    import("../decoders/chooser.ts"),
    import("../decoders/senders-file.ts"),
  ]);
  const load = new ModelLoader(tell);
  const isUsual = isOne && !schema.length && !device.length && existsSync(DEFAULT_SCHEMA);
  // The catalogue's devices come first, so that they keep their names.
  const devices = await Promise.all(device.filter((name) => name !== AUTO).map((name) => load.device(name)));
  const auto = isAuto ? await load.auto() : [];
  const others = await Promise.all([
    ...(isUsual ? [DEFAULT_SCHEMA] : schema).map((file) => load.schema(file)),
    ...codec.map((file) => load.codec(file)),
  ]);
  const chooser: ModelChooser = new ModelChooser({
    named: [...new Set([...devices, ...others])],
    auto,
    senders: senders === undefined ? [] : await readSenders(senders, load),
    isUsual,
    isFiltered,
  });
  // With several models, each reading's topic has its own.
  return {
    ...options,
    device: chooser.hasSeveral ? undefined : options.device,
    chooser,
    everyAdvertisement: chooser.takesEveryAdvertisement,
    lorawanFrames: true,
  };
}
