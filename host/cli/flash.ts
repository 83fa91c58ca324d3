import type { Output } from "../sinks/output.ts";
import { readSchema } from "../sources/files.ts";
import { choosePort, listPorts } from "../sources/serial-port.ts";
import { findEntry } from "../toolchain/project.ts";
import { boardFor, flashFirmware } from "../toolchain/toolchain.ts";
import { simulate, watch } from "./monitor.ts";
import { DEFAULT_SCHEMA, SIMULATOR } from "./options.ts";
import type { MonitorOptions } from "./options.ts";

interface Options extends MonitorOptions {
  entry?: string;
  ram?: boolean;
  monitor?: boolean;
}

export async function run(options: Options, output: Output): Promise<number> {
  const entry = findEntry(options.entry);
  const board = boardFor(entry, options.board);
  const named = options.schema === undefined ? undefined : readSchema(options.schema);
  const port = options.port ?? choosePort(await listPorts());
  const { firmware, link } =
    port === SIMULATOR
      ? await simulate(entry, options, output)
      : await flashFirmware(board, { entry, port, baud: options.baud, ram: !!options.ram, progress: output });
  try {
    if (!options.monitor) return 0;
    return await watch(link, named ?? firmware.schemas[0] ?? readSchema(DEFAULT_SCHEMA), options, output);
  } finally {
    await link.close();
  }
}
