import { usageError } from "../base/errors.ts";
import type { Output } from "../io/output.ts";
import type { Lines, Link } from "../links/link.ts";
import { ADVERTISING } from "../links/ble/port-name.ts";
import { kindOf } from "../monitor/ports.ts";
import { isSamePort } from "../links/port-names.ts";
import { schemeOf } from "../links/schemes.ts";
import { choosePort, listPorts } from "../links/serial-port.ts";
import { isEsp, type Board } from "../toolchain/boards.ts";
import { sketchBaud } from "../toolchain/arduino/baud.ts";
import { reportOn, type Firmware } from "../toolchain/family.ts";
import { findProject } from "../toolchain/platformio/project.ts";
import { entryIn, findEntry, isSketch } from "../toolchain/project.ts";
import { boardFor, buildForSimulator } from "../toolchain/toolchain.ts";
import { DEFAULT_SCHEMA, SIMULATOR, type MonitorOptions } from "./options.ts";

/** The ports that are named, else the one on USB. */
export async function portsOf({ port }: MonitorOptions): Promise<string[]> {
  if (!port) return [choosePort(await listPorts())];
  return port.filter((name, at) => port.findIndex((other) => isSamePort(name, other)) === at);
}

export async function onePortOf(options: MonitorOptions): Promise<string> {
  const [port, second] = await portsOf(options);
  if (second || (port !== ADVERTISING && !kindOf(port).isLine))
    throw usageError(
      "this command works with one board at a time, and not with a broker or UDP",
      "Give --port once, with a serial port, tcp://host:port or ble:NAME.",
    );
  return port!;
}

/** The board that is named, else the one that is recorded beside the schema. */
export function boardHere(options: MonitorOptions): Board | undefined {
  return boardFor(options.schema ?? DEFAULT_SCHEMA, options);
}

/** The speed that is given, else that of the sketch here, else the board's. */
export async function baudOf(options: MonitorOptions, output: Output): Promise<number> {
  if (options.baud) return options.baud;
  const entry = entryIn(".");
  const board = boardHere(options);
  const chip = board?.family === "arduino" ? board.avr : undefined;
  const named = entry && isSketch(entry) ? await sketchBaud(entry, chip, output) : undefined;
  return named ?? board?.baud ?? 9600;
}

export function linesOf(options: MonitorOptions): Lines {
  return { ...(options.lines ?? { isEsp: isEsp(boardHere(options)) }), mode: options.mode };
}

/** The options, with what a platformio.ini here says of a serial line, unless they name another board or device. */
export async function withProjectLine(options: MonitorOptions, output: Output): Promise<MonitorOptions> {
  const file = findProject(".", options);
  const isSerial = (port: string): boolean =>
    port !== SIMULATOR && kindOf(port).isLine && schemeOf(port).isLocal;
  if (!file || options.board || options.device || options.port?.some(isSerial) === false) return options;
  return (await import("./platformio-line.ts")).withMonitorSettings(file, options, output);
}

async function buildToSimulate(given: string, options: MonitorOptions, output: Output): Promise<Firmware> {
  const project = findProject(given, options);
  // A sketch beside a platformio.ini runs as an Uno with no pio, whatever board the project is for.
  if (project && (project === given || options.env !== undefined || !entryIn(given))) {
    const platformio = await import("../toolchain/platformio/build.ts");
    return platformio.buildForSimulator(platformio.targetOf(project, options), output);
  }
  const entry = findEntry(given);
  return buildForSimulator(entry, boardFor(entry, options), options.schema);
}

/** `given` is a program or its folder. */
export async function simulate(
  given: string,
  options: MonitorOptions,
  output: Output,
): Promise<{ firmware: Firmware; link: Link }> {
  const firmware = await buildToSimulate(given, options, output);
  output.tell(reportOn(firmware));
  const link = await firmware.simulate();
  output.tell("running on the simulator, whose sensor values are made up");
  return { firmware, link };
}
