import { setTimeout as sleep } from "node:timers/promises";
import { isThere, listPorts, serialScheme } from "./serial-port.ts";

// A chip that is its own USB device leaves the bus whenever it starts anew, and may come back under another name.

const BOOTLOADER_BAUD = 1200;
const POLL_MS = 100;
/** A port that is still there after this long is not going to leave. */
const LEAVING_MS = 2000;
const RETURNING_MS = 8000;
/** Linux lists a port before it has set the port's permissions. */
const SETTLING_MS = 400;

export async function usbPorts(list = listPorts): Promise<string[]> {
  return (await list()).filter(({ usbId }) => usbId).map(({ path }) => path);
}

/** The ports on USB, and `port` under that name if it is there, since a link to a port is not listed. */
async function portsWith(port: string): Promise<string[]> {
  const listed = await usbPorts();
  return (await isThere(port)) ? [port, ...listed] : listed;
}

/** Waits for the board on `port` to leave and come back, and gives the port that it then has. */
export async function portAfterReset(
  port: string,
  reset: () => Promise<unknown> = async () => undefined,
  look: (port: string) => Promise<string[]> = portsWith,
): Promise<string> {
  let before = await look(port);
  await reset();
  for (const start = Date.now(); Date.now() - start < RETURNING_MS; await sleep(POLL_MS)) {
    const now = await look(port);
    const fresh = now.filter((path) => !before.includes(path));
    const isPresent = now.includes(port);
    // While the old port stays, a new one is another board.
    if (isPresent ? fresh.includes(port) : fresh.length)
      return sleep(SETTLING_MS, isPresent ? port : fresh[0]!);
    if (isPresent && Date.now() - start > LEAVING_MS) break;
    if (!isPresent) before = now;
  }
  return port;
}

/** Waits for `port`, or else for a port that is not among those from `before` an upload. */
export async function returnedPort(
  port: string,
  before: readonly string[],
  look: (port: string) => Promise<string[]> = portsWith,
): Promise<string | undefined> {
  let now = await look(port);
  if (now.includes(port)) return port;
  for (const start = Date.now(); Date.now() - start < RETURNING_MS; now = await look(port)) {
    const found = now.includes(port) ? port : now.find((path) => !before.includes(path));
    if (found) return sleep(SETTLING_MS, found);
    await sleep(POLL_MS);
  }
  return undefined;
}

/** A Leonardo starts its bootloader when its port is closed at 1200 baud. Gives the bootloader's port. */
export function startBootloader(port: string): Promise<string> {
  return portAfterReset(port, async () => (await serialScheme.open(port, BOOTLOADER_BAUD)).close());
}
