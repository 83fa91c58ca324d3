import { existsSync, fstatSync, statSync } from "node:fs";
import { promisify } from "node:util";
import { failedError, messageOf, usageError, type ErrorReason, type MotepackError } from "../base/errors.ts";
import { hasParityInByte, withParity } from "../framing/parity.ts";
import { streamLink, within, writeTo, type Lines, type Link, type Scheme } from "./link.ts";
import { deviceName, isSamePort } from "./port-names.ts";

export interface PortInfo {
  path: string;
  /** vendor:product, in hex. */
  usbId?: string;
  serialNumber?: string;
  /** What it is likely to be. */
  about: string;
}

interface Levels {
  dtr: boolean;
  rts: boolean;
}

type PortOptions = ConstructorParameters<typeof import("serialport").SerialPort>[0];

const OPEN_MS = 10_000;
const USB_DEVICES = new Map([
  ["0483:5740", "an STM32 board such as Espruino Pico, WiFi or Original"],
  ["1915:520f", "an nRF52 board such as Jolt.js"],
  ["0d28:0204", "a BBC micro:bit"],
  ["2341", "an Arduino"],
  ["2a03", "an Arduino"],
  ["303a", "an ESP32"],
  ["2e8a", "a Raspberry Pi Pico"],
  ["239a", "an Adafruit board"],
  ["10c4:ea60", "a CP210x USB serial adapter"],
  ["1a86", "a CH340 USB serial adapter"],
  ["0403", "an FTDI USB serial adapter"],
]);

/** The vendors of USB serial adapters: Silicon Labs, WCH, FTDI and Prolific. */
const ADAPTER_IDS = /^(10c4|1a86|0403|067b):/;
/** What Linux and macOS call their ports, for when ports cannot be listed. */
const ADAPTER_NAMES = /ttyUSB|usbserial|USBtoUART/;
/** udev gives a built-in or Bluetooth port the ids of the PCI card or the radio that it belongs to. */
const NOT_USB_NAMES = /^\/dev\/(tty(S|WCH|AMA|MFD|O)|rfcomm)/;

/** Loaded when needed: it is a native module, and most commands open no port. */
async function serialPortClass(): Promise<typeof import("serialport").SerialPort> {
  try {
    return (await import("serialport")).SerialPort;
  } catch (error) {
    throw failedError(`cannot load serialport: ${messageOf(error)}`, "Install motepack again.");
  }
}

export async function listPorts(): Promise<PortInfo[]> {
  const SerialPort = await serialPortClass();
  // On Linux the list comes from udevadm, which a container often lacks.
  const ports = await SerialPort.list().catch(() => []);
  return ports.map(({ path, vendorId, productId, serialNumber, manufacturer }) => {
    const usbId =
      vendorId && !NOT_USB_NAMES.test(path) ? `${vendorId}:${productId}`.toLowerCase() : undefined;
    const known = usbId && (USB_DEVICES.get(usbId) ?? USB_DEVICES.get(usbId.slice(0, 4)));
    return { path, usbId, serialNumber, about: known || manufacturer || "" };
  });
}

/** Whether a port is a USB serial adapter, and not the USB of the board's own chip. */
export async function isAdapter(path: string, platform?: string): Promise<boolean> {
  const device = deviceName(path, platform);
  const usbId = (await listPorts()).find((port) => isSamePort(port.path, path, platform))?.usbId;
  return usbId ? ADAPTER_IDS.test(usbId) : [path, device].some((name) => ADAPTER_NAMES.test(name));
}

export async function isThere(path: string, platform: string = process.platform): Promise<boolean> {
  if (platform !== "win32") return existsSync(path);
  return (await listPorts()).some((port) => isSamePort(port.path, path, platform));
}

/** The port to use when none is named: the only one on USB. */
export function choosePort(ports: readonly PortInfo[]): string {
  const plugged = ports.filter((port) => port.usbId);
  if (plugged.length === 1) return plugged[0]!.path;
  if (plugged.length === 0) {
    const advice =
      "Plug one in, name its port with --port, or try the simulator with --port sim.\n  For a Bluetooth board such as Puck.js, give --port ble:NAME; motepack ports --ble lists those nearby.";
    throw failedError("found no board on USB", advice);
  }
  const choices = plugged.map(({ path, about }) => (about ? `${path} (${about})` : path)).join(", ");
  throw usageError(`found several ports: ${choices}`, "Choose one with --port.");
}

export function openingError(path: string, error: unknown): MotepackError {
  const cause = messageOf(error);
  const faults: [RegExp, string, string, ErrorReason?][] = [
    [
      /no such file|not found|cannot find/i,
      "there is no such port",
      "motepack ports lists those that are plugged in. A Bluetooth board is named as ble:NAME.",
    ],
    [
      /busy|lock|access (is )?denied/i,
      "it is busy",
      "Close the program that has it open: an IDE, or another monitor.",
      "busy",
    ],
    [
      /permission|not permitted/i,
      "permission is denied",
      "On Linux: sudo usermod -aG dialout $USER, then log in again.",
      "unusable",
    ],
    [/ioctl|directory|not a tty/i, "it is not a serial port", "To read a file, use motepack decode."],
  ];
  const [, problem = cause, advice, reason] = faults.find(([pattern]) => pattern.test(cause)) ?? [];
  return failedError(`cannot open ${path}: ${problem}`, advice, reason);
}

function leadsTo(path: string, descriptor: number | null | undefined): boolean {
  try {
    const [named, opened] = [statSync(path), fstatSync(descriptor!)];
    return named.ino === opened.ino && named.rdev === opened.rdev;
  } catch {
    return false;
  }
}

/**
 * An adapter's RTS is wired to an ESP's reset pin and its DTR to the boot pin, so both must be off. The chip's own
 * USB needs both on. Linux and macOS open a port with both on. On Windows serialport turns on DTR alone, which
 * would send an ESP into its bootloader at its next reset.
 */
async function levelsFor(
  path: string,
  { isEsp, dtr, rts }: Lines,
  platform: string,
): Promise<Levels | undefined> {
  // With one line given, the other stays on, as it does in PlatformIO's monitor.
  if (dtr !== undefined || rts !== undefined) return { dtr: dtr ?? true, rts: rts ?? true };
  if (!isEsp && platform !== "win32") return undefined;
  const isOn = !(isEsp && (await isAdapter(path, platform)));
  return { dtr: isOn, rts: isOn };
}

/** serialport has the system pass on a byte whose parity fails. So where that bit fits in the byte, it is ours to check. */
export function characterFormat(mode: string): Pick<PortOptions, "dataBits" | "parity" | "stopBits"> {
  const stopBits = mode[2] === "2" ? 2 : 1;
  if (hasParityInByte(mode)) return { dataBits: 8, parity: "none", stopBits };
  const parity = ({ N: "none", E: "even", O: "odd" } as const)[mode[1] as "N" | "E" | "O"];
  return { dataBits: Number(mode[0]) as 5 | 6 | 7 | 8, parity, stopBits };
}

export async function openSerial(
  path: string,
  baudRate: number,
  _?: AbortSignal,
  lines: Lines = {},
  platform: string = process.platform,
): Promise<Link> {
  const SerialPort = await serialPortClass();
  const levels = await levelsFor(path, lines, platform);
  const { mode = "8N1" } = lines;
  const isWindows = platform === "win32";
  // On Windows, hupcl is the level of DTR as the port opens.
  const port = new SerialPort({
    path,
    baudRate,
    ...characterFormat(mode),
    autoOpen: false,
    hupcl: !isWindows || levels?.dtr,
  });
  await within(OPEN_MS, promisify(port.open.bind(port))(), () => new Error("it did not open in time")).catch(
    (error: unknown) => Promise.reject(openingError(path, error)),
  );
  const link = streamLink(path, port);
  // Both change in one call, since RTS alone resets the chip. A port that has no such lines refuses, and works.
  const set = (wanted: Levels): Promise<unknown> => new Promise((resolve) => port.set(wanted, resolve));
  if (levels) await set(levels);
  return {
    ...link,
    baud: baudRate,
    isGone: isWindows ? undefined : () => !leadsTo(path, port.port?.fd),
    write: (bytes) =>
      writeTo(port, hasParityInByte(mode) ? bytes.map((byte) => withParity(byte, mode)) : bytes).then(() =>
        promisify(port.drain.bind(port))(),
      ),
    async close() {
      // Windows would turn DTR off first, and leave RTS alone. serialport turns RTS off first.
      if (isWindows && port.isOpen) await set({ dtr: false, rts: false });
      if (port.isOpen) await new Promise((resolve) => port.close(resolve));
    },
  };
}

export const serialScheme: Scheme = {
  title: "a serial port",
  takes: () => true,
  open: openSerial,
  isLocal: true,
  isSearchedFor: false,
  suspects: "the cable and --baud (9600 or 115200 on most boards)",
  forAvrdude: (port) => port,
};
