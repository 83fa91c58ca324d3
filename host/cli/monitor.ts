import { MotepackError } from "../schema/errors.ts";
import type { Output } from "../sinks/output.ts";
import { readSchema } from "../sources/files.ts";
import type { SchemaFile } from "../sources/files.ts";
import type { Link } from "../sources/link.ts";
import { listen } from "../sources/listen.ts";
import { choosePort, listPorts, openSerial } from "../sources/serial-port.ts";
import type { Firmware } from "../toolchain/family.ts";
import { findEntry } from "../toolchain/project.ts";
import { boardFor, buildForSimulator } from "../toolchain/toolchain.ts";
import { DEFAULT_SCHEMA, SIMULATOR } from "./options.ts";
import type { MonitorOptions } from "./options.ts";
import { receive } from "./receive.ts";

export async function simulate(
  entry: string,
  options: MonitorOptions,
  output: Output,
): Promise<{ firmware: Firmware; link: Link }> {
  const firmware = await buildForSimulator(entry, boardFor(entry, options.board));
  output.tell(`${firmware.size}\nrunning on the simulator`);
  return { firmware, link: await firmware.simulate() };
}

export function watch(
  link: Link,
  { layout }: SchemaFile,
  options: MonitorOptions,
  output: Output,
): Promise<number> {
  return receive(layout, options, output, async (receiver) => {
    await listen(link, layout, receiver);
    if (!receiver.signal.aborted) throw new MotepackError("failed", `${link.name} has closed`);
  });
}

export async function run(options: MonitorOptions, output: Output): Promise<number> {
  const schema = readSchema(options.schema ?? DEFAULT_SCHEMA);
  const port = options.port ?? choosePort(await listPorts());
  const baud = options.baud ?? boardFor(schema.file, options.board)?.baud ?? 9600;
  const link =
    port === SIMULATOR ? (await simulate(findEntry(), options, output)).link : await openSerial(port, baud);
  return watch(link, schema, options, output).finally(() => link.close());
}
