import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import type { Noble } from "@stoprocent/noble";
import { failedError, messageOf, type MotepackError } from "../../base/errors.ts";

const LIBRARY = "@stoprocent/noble";
/** Long enough to answer the question that macOS asks the first time. */
const START_MS = 15_000;
const POLL_MS = 20;

const ADVICE_BY_PLATFORM: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "Allow your terminal in System Settings, Privacy & Security, Bluetooth.",
  win32: "Let apps use Bluetooth in Settings, Privacy & security.",
};

export const PERMISSION_ADVICE =
  ADVICE_BY_PLATFORM[process.platform] ??
  'Give Node the right to use Bluetooth: sudo setcap cap_net_raw+eip "$(readlink -f "$(which node)")"';

function unusable(problem: string, advice: string): MotepackError {
  return failedError(`cannot use Bluetooth: ${problem}`, advice, "unusable");
}

export function stateError(state: string): MotepackError {
  if (state === "poweredOff") {
    const how = process.platform === "linux" ? ": rfkill unblock bluetooth && bluetoothctl power on" : ".";
    return unusable("it is turned off", `Turn it on${how}`);
  }
  if (state === "unauthorized") return unusable("permission is denied", PERMISSION_ADVICE);
  // Linux reports a missing right in either of these ways too.
  const problem =
    state === "unsupported" ? "found no adapter for Bluetooth LE" : "the adapter does not start";
  return unusable(problem, `Check that this computer has one, and that it is on.\n  ${PERMISSION_ADVICE}`);
}

function loadingError(error: unknown): MotepackError {
  const cause = messageOf(error).split("\n")[0]!;
  if (/EPERM|not permitted|permission/i.test(cause)) return stateError("unauthorized");
  if (/EAFNOSUPPORT|not supported|no compatible/i.test(cause)) return stateError("unsupported");
  return unusable(
    `the optional package ${LIBRARY} is missing or does not load (${cause})`,
    "Install motepack again with npm's --include=optional; --foreground-scripts shows why a build fails. Serial ports work without it.",
  );
}

/**
 * On Linux the library exits at Ctrl-C if its listener is the last, which would cut a monitor's summary off.
 * In first place it still ends a command that has no listener, and hangs up as it does.
 */
function putFirst(listeners: NodeJS.SignalsListener[]): void {
  for (const listener of listeners) process.off("SIGINT", listener).prependListener("SIGINT", listener);
}

/** Loads the library, which nothing else may do: loading it opens the computer's adapter. */
function load(): Noble {
  const earlier = process.listeners("SIGINT");
  try {
    const noble = createRequire(import.meta.url)(LIBRARY) as Noble;
    // It warns of late events from devices that are gone.
    noble.removeAllListeners("warning");
    // Reading the state starts the adapter here, where a failure can be caught.
    if (noble.state) putFirst(process.listeners("SIGINT").filter((one) => !earlier.includes(one)));
    return noble;
  } catch (error) {
    throw loadingError(error);
  }
}

export async function openAdapter(): Promise<Noble> {
  // The library prints advice of its own to standard output, which is for readings.
  const { log } = console;
  console.log = () => undefined;
  try {
    const noble = load();
    const deadline = Date.now() + START_MS;
    while (["unknown", "resetting"].includes(noble.state) && Date.now() < deadline) await sleep(POLL_MS);
    if (noble.state !== "poweredOn") throw stateError(noble.state);
    return noble;
  } finally {
    console.log = log;
  }
}
