import { statSync } from "node:fs";
import { failedError, usageError, type MotepackError } from "../../base/errors.ts";
import { isSerialName } from "../../links/port-names.ts";
import { openLink, schemeOf } from "../../links/schemes.ts";
import { choosePort, listPorts } from "../../links/serial-port.ts";
import { usbPorts } from "../../links/usb-reset.ts";
import { uploadError, uploadOutcome, VERIFIED } from "../arduino/upload-error.ts";
import type { Firmware, FlashOptions } from "../family.ts";
import { build, type Target } from "./build.ts";
import { isEspEnvironment } from "./environment.ts";
import { pioRun } from "./pio.ts";
import type { Upload } from "./ports.ts";
import { buildReport, linesAfter } from "./report.ts";

const USUAL_BAUD = 9600;
const STARTS_USB_BOOTLOADER = /^(Forcing reset using 1200bps|Waiting for the new upload port)/m;
/** These reach a board that has no serial port until its firmware starts. */
const USES_USB_BOOTLOADER = /^CURRENT: upload_protocol = (picotool|dfu)\b/m;

function isDevice(path: string): boolean {
  return !!statSync(path, { throwIfNoEntry: false })?.isCharacterDevice();
}

/** A port as the environment's uploader names it. */
function forUploader({ config, environment }: Target, port: string): string {
  const scheme = schemeOf(port);
  if (!scheme.forAvrdude)
    throw usageError(`pio cannot flash over ${scheme.title}`, "Plug the board in on USB.");
  return isEspEnvironment(config, environment) ? port.replace(/^tcp:/, "socket:") : scheme.forAvrdude(port);
}

/** The serial port that the upload is likely to take. Among several, pio would take one without asking. */
async function likelyPort({ config, environment }: Target): Promise<string | undefined> {
  const section = `env:${environment}`;
  const named = config.text(section, "upload_port");
  const hasOwnWay = config.has(section, "upload_protocol") || config.has(section, "upload_command");
  if (named || hasOwnWay) return named;
  const ports = await listPorts();
  return ports.some(({ usbId }) => usbId) ? choosePort(ports) : undefined;
}

function failure(text: string, { environment }: Target, port = "its port"): MotepackError {
  if (text.includes("Please specify `upload_port`"))
    return failedError(
      "pio found no board to flash",
      "Plug one in, or name its port with --port or with upload_port in platformio.ini.",
    );
  const { board = environment, isAvr } = buildReport(text);
  const said = linesAfter(text, /^CURRENT: upload_protocol|^Building in .* mode$/).join("\n");
  const isOwnUsb = STARTS_USB_BOOTLOADER.test(text);
  return uploadError(said, { title: board, isAvr, isOwnUsb, namedBy: "the board in platformio.ini" }, port);
}

/** With no port, pio takes upload_port or finds the board itself, which may be on a probe or a drive. */
export async function flash(
  target: Target,
  { port: given, progress, built }: Pick<FlashOptions, "progress" | "built"> & { port?: string },
): Promise<{ firmware: Firmware; upload: Upload }> {
  const args = given === undefined ? [] : [`--upload-port=${forUploader(target, given)}`];
  const likely = given ?? (await likelyPort(target));
  const firmware = await build(target, progress);
  progress.tell(firmware.size);
  built(firmware);
  // avrdude takes no lock, so it would talk over a monitor that has the port.
  if (likely && isDevice(likely)) await (await openLink(likely, USUAL_BAUD)).close();
  const before = await usbPorts();
  const { ok, text } = await pioRun(
    target.config,
    target.environment,
    ["--target=upload", ...args],
    progress,
  );
  const port = given ?? /^(?:Auto-detected|Using manually specified): (.+)/m.exec(text)?.[1];
  if (!ok) throw failure(text, target, port);
  const unknown = /^Warning! Unknown upload protocol ?(.*)/m.exec(text);
  if (unknown)
    throw failedError(
      `nothing was uploaded: pio does not know the upload protocol "${unknown[1]}"`,
      "Correct upload_protocol in platformio.ini.",
    );
  progress.tell(uploadOutcome(VERIFIED.test(text)));
  const leavesUsb = STARTS_USB_BOOTLOADER.test(text) || USES_USB_BOOTLOADER.test(text);
  const isSerial = port && (isSerialName(port) || isDevice(port));
  return { firmware, upload: { port: isSerial ? port : undefined, before, leavesUsb } };
}
