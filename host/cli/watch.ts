import { existsSync } from "node:fs";
import { usageError, type MotepackError } from "../base/errors.ts";
import { fromHex } from "../base/hex.ts";
import type { Output } from "../io/output.ts";
import type { SchemaFile } from "../io/schema-file.ts";
import { CommandDesk } from "../monitor/commands.ts";
import { monitor } from "../monitor/monitor.ts";
import { kindOf, nameOf } from "../monitor/ports.ts";
import type { MonitorSettings, Port } from "../monitor/settings.ts";
import { wantsValues } from "../sources/values/reader.ts";
import { boardHere, linesOf } from "./board-line.ts";
import { chosenSchema } from "./chosen-schema.ts";
import { DEFAULT_SCHEMA, POLL_SECONDS, type MonitorOptions } from "./options.ts";
import { receive } from "./receive.ts";

export function needsLine(flag: string, what: string): MotepackError {
  return usageError(
    `${flag} needs a port that it can write to`,
    `Give --port a serial port, tcp://host:port or ble:NAME. A ${what} cannot go to a broker, to UDP or to advertisements.`,
  );
}

/** None if there is none here and none is needed: a gateway only passes packets on, and a board may print its values. */
export function schemaToWatch(
  options: MonitorOptions,
  tell?: (text: string) => void,
): SchemaFile | undefined {
  const { raw, line, port = [], schema, device, chooser } = options;
  if (chooser?.all.length) return { file: "", text: "", layout: chooser.layout };
  const mayPrintValues = port.every((name) => kindOf(name).isLine) && (!line || wantsValues({ line }));
  const isNeedless =
    (raw || mayPrintValues) && (schema ?? device) === undefined && !existsSync(DEFAULT_SCHEMA);
  return isNeedless ? undefined : chosenSchema(options, tell);
}

/** Shows live readings from some ports until it is stopped. Gives the exit code. */
export function watch(
  ports: Port[],
  baud: number,
  schema: SchemaFile | undefined,
  options: MonitorOptions,
  output: Output,
): Promise<number> {
  const { poll, every = POLL_SECONDS, commands: takesCommands = false } = options;
  if (takesCommands && !ports.some((port) => kindOf(port).isLine)) throw needsLine("--commands", "command");
  if (takesCommands && options.chooser?.hasSeveral)
    throw usageError(
      "--commands needs one schema, and there are several",
      "Run a second monitor for the boards that take commands.",
    );
  if (takesCommands && !schema) throw usageError("--commands needs a schema", "Name it with --schema FILE.");
  const first = options.pollFirst === undefined ? undefined : fromHex(options.pollFirst);
  const settings: MonitorSettings = {
    ports,
    schema,
    serial: { baud, mode: options.mode, lines: () => linesOf(options) },
    // Several ports may have boards of several kinds, so each is asked what it is.
    board: (portCount) => (portCount === 1 || options.board ? boardHere(options) : undefined),
    chooser: options.chooser,
    patterns: options.line,
    values: options.values ?? (schema || options.raw ? undefined : "named"),
    poll: poll === undefined ? undefined : { request: fromHex(poll)!, seconds: every, first },
    advertisements: options,
    record: options.record,
    mqtt: options,
    takesCommands,
    encoder: options.encoder,
  };
  const desk = new CommandDesk(settings, output);
  const source = {
    isLive: true,
    isPartial: ports.some((port) => nameOf(port).includes("/$share/")),
    layout: options.chooser ? undefined : schema?.layout,
    commands: takesCommands ? desk : undefined,
  };
  return receive(options, output, source, (receiver) => monitor(settings, receiver, desk));
}
