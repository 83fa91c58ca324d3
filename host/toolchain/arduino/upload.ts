import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { failedError } from "../../base/errors.ts";
import { isSamePort, isSerialName } from "../../links/port-names.ts";
import { schemeOf } from "../../links/schemes.ts";
import { portAfterReset, returnedPort, startBootloader } from "../../links/usb-reset.ts";
import { boardNamed, type ArduinoBoard, type AvrChip } from "../boards.ts";
import type { FlashOptions } from "../family.ts";
import { uploadWithCli } from "./arduino-cli.ts";
import type { ArduinoCli } from "./find-cli.ts";
import { findProgram, missingTools, runProgram, type Ran } from "./programs.ts";
import { SILENT, uploadError, VERIFIED } from "./upload-error.ts";

const UPLOAD_SECONDS = 180;
/** Left alone, avrdude tries for about a minute. */
const MOST_SILENCES = 4;

export interface Uploaded {
  isVerified: boolean;
  /** Where the board came back, if that is another port. */
  newPort?: string;
}

async function withAvrdude(
  { mcu, protocol, uploadBaud, usb }: AvrChip,
  sketchPort: string,
  image: string | Uint8Array,
  work: string,
): Promise<Ran & { port?: string }> {
  if (!findProgram("avrdude")) throw missingTools("avrdude");
  const file = join(work, "upload.hex");
  writeFileSync(file, image);
  const isOwnUsb = usb && !sketchPort.startsWith("net:");
  const port = isOwnUsb ? await startBootloader(sketchPort) : sketchPort;
  const args = [
    "-p",
    mcu,
    "-c",
    protocol,
    "-P",
    port,
    "-b",
    `${uploadBaud}`,
    "-D",
    "-U",
    `flash:w:${file}:i`,
  ];
  const isUnanswered = (text: string): boolean => (text.match(SILENT)?.length ?? 0) >= MOST_SILENCES;
  const ran = await runProgram("avrdude", args, UPLOAD_SECONDS, isUnanswered);
  return ran.ok && isOwnUsb ? { ...ran, port: await portAfterReset(port) } : ran;
}

/**
 * The port to listen on after an upload to `port`. arduino-cli overlooks a port that appears while it uploads, and
 * then names the one that it was given, which may be gone, or a drive.
 */
export async function portToWatch(
  port: string,
  before: readonly string[],
  progress: FlashOptions["progress"],
): Promise<string> {
  if (!schemeOf(port).isLocal) return port;
  progress.status("waiting for the board's serial port");
  const found = await returnedPort(port, before);
  progress.status("");
  if (found && found !== port) progress.tell(`the board is now on ${found}`);
  // A serial port that is not listed may open all the same.
  if (found || isSerialName(port)) return found ?? port;
  throw failedError(
    `the board was flashed through ${port}, but no serial port has appeared to listen on`,
    "Find its port with motepack ports, and give that to motepack monitor --port.",
  );
}

/** Writes the firmware with arduino-cli, or with avrdude if there is none. */
export async function upload(
  cli: ArduinoCli | undefined,
  board: ArduinoBoard,
  options: FlashOptions,
  image: string | Uint8Array,
  work: string,
): Promise<Uploaded> {
  const { entry, port, progress } = options;
  progress.status(`uploading to ${port}`);
  const ran = cli
    ? await uploadWithCli(cli, entry, board.fqbn, port, work, UPLOAD_SECONDS)
    : await withAvrdude(board.avr!, port, image, work);
  if (ran.ok) {
    // Arduino's AVR core has avrdude verify in silence. Other cores may ignore --verify.
    const isVerified = board.fqbn.startsWith("arduino:avr:") || VERIFIED.test(ran.text);
    return { isVerified, newPort: ran.port && !isSamePort(ran.port, port) ? ran.port : undefined };
  }
  const { title, fqbn, avr } = board;
  const target = { title, isAvr: fqbn.includes(":avr:"), isOwnUsb: !!avr?.usb, namedBy: "--board" };
  if (!board.lookAlike || !ran.text.match(SILENT)) throw uploadError(ran.text, target, port);
  const other = boardNamed(board.lookAlike) as ArduinoBoard;
  progress.tell(`no answer from ${port}: trying it as ${other.title} (--board ${other.name})`);
  return upload(cli, other, options, image, work);
}
