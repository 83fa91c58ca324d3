import { usageError } from "../../base/errors.ts";
import type { Output } from "../../io/output.ts";
import { readSchema, type SchemaFile } from "../../io/schema-file.ts";
import { despiteDrops } from "../../links/ble/drops.ts";
import { schemeOf } from "../../links/schemes.ts";
import { listPorts } from "../../links/serial-port.ts";
import type { Board } from "../../toolchain/boards.ts";
import type { Flashed } from "../../toolchain/family.ts";
import { findProject } from "../../toolchain/platformio/project.ts";
import { findEntry } from "../../toolchain/project.ts";
import { boardFor, flashFirmware } from "../../toolchain/toolchain.ts";
import { onePortOf, simulate } from "../board-line.ts";
import { keepLocks } from "../keep-lock.ts";
import { SIMULATOR, type MonitorOptions } from "../options.ts";
import { checkOutlets } from "../receive.ts";
import { schemaToWatch, watch } from "../watch.ts";

/** What the RP2040 core calls the drive, as a port. */
const RP2040_DRIVE = "UF2_Board";

interface Options extends MonitorOptions {
  entry?: string;
  ram?: boolean;
  native?: boolean;
  monitor?: boolean;
}

/** An RP2040 that is new, or was plugged in with BOOTSEL held, is a drive and has no serial port. */
async function portToFlash(board: Board | undefined, options: Options): Promise<string> {
  const mayBeDrive = !options.port && board?.family === "arduino" && board.fqbn.startsWith("rp2040:");
  return mayBeDrive && !(await listPorts()).some(({ usbId }) => usbId) ? RP2040_DRIVE : onePortOf(options);
}

function isWatched({ monitor, web, mqtt, record }: Options): boolean {
  return !!(monitor || web || mqtt || record);
}

/** Monitors the flashed board if the options ask for it, and closes its link. */
async function showReadings(
  flashed: Flashed,
  port: string,
  options: Options,
  output: Output,
  named?: SchemaFile,
): Promise<number> {
  const { firmware, link, baud } = flashed;
  try {
    if (!isWatched(options)) return 0;
    const line = link ?? (await flashed.findPort?.()) ?? port;
    return await watch([line], baud, named ?? firmware.schemas[0] ?? schemaToWatch(options), options, output);
  } finally {
    await link?.close();
  }
}

/** pio needs no port: it may find the board itself. */
async function runInProject(file: string, options: Options, output: Output): Promise<number> {
  const port = options.port && (await onePortOf(options));
  if (port === SIMULATOR) {
    const simulated = await simulate(options.entry ?? ".", options, output);
    return showReadings({ ...simulated, baud: options.baud ?? 9600 }, port, options, output);
  }
  const { flashProject } = await import("../platformio-line.ts");
  const { firmware, line } = await flashProject(file, port, options, output);
  if (!isWatched(options)) return 0;
  const returned = await line();
  return showReadings({ firmware, baud: returned.baud ?? 9600 }, await onePortOf(returned), returned, output);
}

export async function run(options: Options, output: Output): Promise<number> {
  checkOutlets(options);
  if (options.native && options.port?.includes(SIMULATOR))
    throw usageError(
      "the simulator cannot run machine code",
      "Leave out --native: the readings are the same without it.",
    );
  const project = findProject(options.entry, options);
  if (project) return runInProject(project, options, output);
  const entry = findEntry(options.entry);
  const board = boardFor(entry, options);
  const named = options.schema === undefined ? undefined : readSchema(options.schema);
  const port = await portToFlash(board, options);
  const scheme = schemeOf(port);
  if (board?.family === "arduino" && !scheme.forAvrdude)
    throw usageError(`${board.title} cannot be flashed over ${scheme.title}`, "Plug it in on USB.");
  const flash = (): Promise<Flashed> =>
    flashFirmware(board, {
      ...options,
      entry,
      port,
      ram: !!options.ram,
      progress: output,
      built: ({ schemas }) => keepLocks(schemas, output),
    });
  const flashed: Flashed =
    port === SIMULATOR
      ? { ...(await simulate(entry, options, output)), baud: 0 }
      : await despiteDrops(port, flash, (text) => output.tell(text));
  // The board may be recorded beside a program that is not in this folder.
  return showReadings(flashed, port, { ...options, board: board?.name }, output, named);
}
