import { deviceName } from "../../links/port-names.ts";
import { choosePort, isThere, listPorts } from "../../links/serial-port.ts";
import { portAfterReset, usbPorts } from "../../links/usb-reset.ts";

/** The computer's ports. A test hands in others. */
export interface Ports {
  list: typeof listPorts;
  isThere: typeof isThere;
  afterReset(port: string): Promise<string>;
}

const PORTS: Ports = { list: listPorts, isThere, afterReset: portAfterReset };

/** What a monitor_port names, which may be a pattern such as /dev/ttyUSB* or COM[13]. */
export async function portNamed(name: string, ports = PORTS, platform?: string): Promise<string | undefined> {
  if (name.startsWith("socket://")) return name.replace("socket", "tcp");
  if (!/[*?[]/.test(name)) return (await ports.isThere(name)) ? name : undefined;
  const pattern = name.replace(/\[!?[\w-]+\]|[^\w]/g, (part) => {
    if (part.length > 1) return part.replace("!", "^");
    return { "*": ".*", "?": "." }[part] ?? `\\${part}`;
  });
  const names = (await ports.list()).flatMap(({ path }) => [path, deviceName(path, platform)]);
  return names.find((path) => new RegExp(`^${pattern}$`, "i").test(path));
}

export interface Upload {
  /** The serial port that the board had, if it had one. */
  port?: string;
  /** The ports that were on USB before it. */
  before: string[];
  /** True if the board's bootloader is a USB device of its own. */
  leavesUsb: boolean;
}

/** Where a board is once it has been flashed. pio does not say, and may end before the board is back. */
export async function portAfterUpload({ port, before, leavesUsb }: Upload, ports = PORTS): Promise<string> {
  if (port && (await ports.isThere(port))) return leavesUsb ? ports.afterReset(port) : port;
  const now = await usbPorts(ports.list);
  // A new port may still be the bootloader's.
  const awaited = now.find((path) => !before.includes(path)) ?? port;
  if (awaited) return ports.afterReset(awaited);
  const found = now.length && !leavesUsb ? undefined : await ports.afterReset("");
  return found || choosePort(await ports.list());
}
