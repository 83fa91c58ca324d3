import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { failedError, usageError } from "../../base/errors.ts";
import { openLink, schemeOf } from "../../links/schemes.ts";
import { isAdapter } from "../../links/serial-port.ts";
import { usbPorts } from "../../links/usb-reset.ts";
import type { ArduinoBoard } from "../boards.ts";
import type { Firmware, Flashed, FlashOptions } from "../family.ts";
import { compileWithCli } from "./arduino-cli.ts";
import { PLATFORM } from "./avr-flags.ts";
import { compileWithAvrGcc, type Compiled } from "./avr-gcc.ts";
import { sketchSchema, usageWarnings, writeHeader } from "./header-file.ts";
import { missingCli } from "./cores.ts";
import { cliInIde, cliOnPath, type ArduinoCli } from "./find-cli.ts";
import { findProgram } from "./programs.ts";
import { sketchBaud } from "./baud.ts";
import { codeFilesOf } from "./sketch.ts";
import { portToWatch, upload } from "./upload.ts";
import { uploadOutcome } from "./upload-error.ts";
import { inWorkFolder } from "./work-folder.ts";

/** The IDE's comes last, so that installing the IDE does not change a build that works. */
function cliFor({ avr }: ArduinoBoard): ArduinoCli | undefined {
  const hasDebianTools = avr && existsSync(PLATFORM) && findProgram("avr-gcc") && findProgram("avrdude");
  return cliOnPath() ?? (hasDebianTools ? undefined : cliInIde());
}

function compile(entry: string, board: ArduinoBoard, work: string): Promise<Compiled> {
  const cli = cliFor(board);
  if (cli) return compileWithCli(cli, entry, board.fqbn, work);
  if (board.avr) return compileWithAvrGcc(entry, board.avr, work);
  throw missingCli(board);
}

function sizeText(entry: string, board: ArduinoBoard, { flashBytes, ramBytes }: Compiled): string {
  const parts = [
    ["flash", flashBytes, board.storageBytes] as const,
    ["RAM", ramBytes, board.ramBytes] as const,
  ].flatMap(([name, used, limit]) => {
    if (used === undefined) return [];
    if (limit && used > limit) {
      throw failedError(
        `${entry} needs ${used} bytes of ${name}, and ${board.title} has ${limit}`,
        "Make the sketch smaller, or use a board with more memory.",
      );
    }
    return `${used} bytes of ${name}${limit ? ` (${((100 * used) / limit).toFixed(1)}% of ${limit})` : ""}`;
  });
  return `${entry}: ${parts.join(" and ") || "built"} on ${board.title}`;
}

async function buildIn(
  work: string,
  entry: string,
  board: ArduinoBoard,
  schemaFile: string | undefined,
): Promise<Firmware> {
  const schema = sketchSchema(dirname(entry), schemaFile);
  const warnings = writeHeader(dirname(entry), schema?.layout);
  const compiled = await compile(entry, board, work);
  const isAvr = /:(mega)?avr:/.test(board.fqbn);
  if (schema) warnings.push(...usageWarnings(schema.layout, codeFilesOf(entry), isAvr));
  return {
    image: compiled.image,
    size: [...warnings, ...(compiled.notes ?? []), sizeText(entry, board, compiled)].join("\n"),
    schemas: schema ? [schema] : [],
    async simulate() {
      const { simulateAvr } = await import("../../simulators/avr.ts");
      return simulateAvr(String(compiled.image), board.avr!.mcu, board.avr!.clockHz);
    },
  };
}

export function build(entry: string, board: ArduinoBoard, schema?: string): Promise<Firmware> {
  return inWorkFolder((work) => buildIn(work, entry, board, schema));
}

/** An ESP32-C3 or -S3 must send `Serial` to the socket that is plugged in. */
async function asPluggedIn(board: ArduinoBoard, { port, progress }: FlashOptions): Promise<ArduinoBoard> {
  if (!board.adapterFqbn || !(await isAdapter(port))) return board;
  progress.tell(`${port} is a USB serial adapter, so Serial goes to the UART (--fqbn ${board.adapterFqbn})`);
  return { ...board, fqbn: board.adapterFqbn };
}

export async function flash(named: ArduinoBoard, options: FlashOptions): Promise<Flashed> {
  const { entry, port, progress } = options;
  if (options.ram) throw usageError("an Arduino cannot run code from RAM", "Leave --ram out.");
  const board = await asPluggedIn(named, options);
  return inWorkFolder(async (work) => {
    const firmware = await buildIn(work, entry, board, options.schema);
    progress.tell(firmware.size);
    options.built(firmware);
    // avrdude takes no lock, so it would talk over a monitor that has the port.
    if (existsSync(port)) await (await openLink(port, board.baud)).close();
    const target = { ...options, port: schemeOf(port).forAvrdude?.(port) ?? port };
    const before = await usbPorts();
    const { isVerified, newPort } = await upload(cliFor(board), board, target, firmware.image, work);
    progress.tell(uploadOutcome(isVerified));
    if (newPort) progress.tell(`the board is now on ${newPort}`);
    const baud = options.baud ?? (await sketchBaud(entry, board.avr, progress)) ?? board.baud;
    return { firmware, findPort: () => portToWatch(newPort ?? port, before, progress), baud };
  });
}
