import { usageError } from "../../base/errors.ts";
import type { Output } from "../../io/output.ts";
import { ADVERTISING } from "../../links/ble/port-name.ts";
import { kindOf } from "../../monitor/ports.ts";
import { userPatterns, valuePatterns } from "../../sources/captures/text/pattern.ts";
import { baudOf, portsOf, simulate, withProjectLine } from "../board-line.ts";
import { withDeviceLink } from "../chosen-schema.ts";
import { SIMULATOR, type MonitorOptions } from "../options.ts";
import { withDecoders, type WithDecoderLists } from "../decoders.ts";
import { needsLine, schemaToWatch, watch } from "../watch.ts";

export async function run(given: WithDecoderLists<MonitorOptions>, output: Output): Promise<number> {
  const chosen = await withDecoders<MonitorOptions>(given, (text) => output.tell(text));
  const options = await withProjectLine(withDeviceLink(chosen), output);
  // A wrong pattern is refused before a port is opened.
  if (options.line && !valuePatterns(options.line)) userPatterns(options.line);
  const filter = (["company", "service", "address"] as const).find((name) => options[name] !== undefined);
  if (filter && !options.port?.includes(ADVERTISING))
    throw usageError(
      `--${filter} chooses among Bluetooth advertisements, and this monitor is not listening to any`,
      `Add --port ${ADVERTISING}.`,
    );
  if (given.every !== undefined && options.poll === undefined)
    throw usageError(
      "--every is the time between requests, and there is no request to send",
      "It does not thin out readings: each one that arrives is shown and published. Leave it out, or give --poll HEX if the sensor must be asked.",
    );
  if (given.pollFirst && options.poll === undefined)
    throw usageError(
      "--poll-first goes before the requests of --poll, and there is none",
      "Give --poll HEX too.",
    );
  if (given.poll && options.port?.some((port) => !kindOf(port).isLine)) throw needsLine("--poll", "request");
  const schema = schemaToWatch(options, (text) => output.tell(text));
  const names = options.durable && !options.port ? [undefined] : await portsOf(options);
  const ports = await Promise.all(
    names.map(async (name) => (name === SIMULATOR ? (await simulate(".", options, output)).link : name)),
  );
  return watch(ports, await baudOf(options, output), schema, options, output);
}
