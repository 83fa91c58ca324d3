import { setTimeout as sleep } from "node:timers/promises";
import { MotepackError } from "../../base/errors.ts";
import { tellingOnce } from "../../base/once.ts";
import type { Link } from "../../links/link.ts";
import { deviceName, isSamePort } from "../../links/port-names.ts";
import { openLink, schemeOf } from "../../links/schemes.ts";
import { listPorts, type PortInfo } from "../../links/serial-port.ts";
import type { Outlet } from "../../pipeline/events.ts";
import { listen, type Listening } from "./listen.ts";

/** The computer's ports. A test hands in others. */
export interface Ports {
  list(): Promise<PortInfo[]>;
  open(port: string, baud: number, signal: AbortSignal): Promise<Link>;
}

const CHECK_MS = 200;
const RETRY_MS = 50;
/** Listing ports starts a program, and connecting troubles a network. */
const SLOW_RETRY_MS = 1000;

/** An unplugged port need not fire `close`, so this looks for it, and closes the link once it is gone. */
function watchForUnplugging(link: Link, known: Promise<PortInfo | undefined>, ports: Ports): NodeJS.Timeout {
  const isUnlisted = async (): Promise<boolean> =>
    !!(await known) && !(await ports.list()).some((port) => isSamePort(port.path, link.name));
  const check = async (): Promise<void> => {
    if (link.isGone ? link.isGone() : await isUnlisted()) await link.close();
  };
  return setInterval(check, link.isGone ? CHECK_MS : SLOW_RETRY_MS);
}

async function reopen(
  port: string,
  known: PortInfo | undefined,
  baud: number,
  { outlet }: Listening,
  ports: Ports,
): Promise<Link | undefined> {
  const sayOnce = tellingOnce((text) => outlet.note(text));
  while (!outlet.signal.aborted) {
    const twins = known?.serialNumber
      ? (await ports.list()).filter(
          (other) => other.serialNumber === known.serialNumber && other.usbId === known.usbId,
        )
      : undefined;
    // Cheap adapters share a serial number, so the old path is preferred.
    const path = twins ? (twins.find((twin) => isSamePort(twin.path, port)) ?? twins[0])?.path : port;
    try {
      if (path) return await ports.open(path, baud, outlet.signal);
    } catch (error) {
      // That it is not there has been said.
      if (error instanceof MotepackError && error.reason) sayOnce(error.message);
    }
    await sleep(twins || !schemeOf(port).isLocal ? SLOW_RETRY_MS / 2 : RETRY_MS);
  }
  return undefined;
}

/** Opens a port, or the one on USB, as soon as it is there. Undefined if the outlet has had enough first. */
export async function whenPresent(
  open: () => Promise<Link | undefined>,
  outlet: Outlet,
): Promise<Link | undefined> {
  for (let said = ""; !outlet.signal.aborted; await sleep(SLOW_RETRY_MS / 2)) {
    try {
      return await open();
    } catch (error) {
      if (!(error instanceof MotepackError) || error.kind === "usage") throw error;
      const { problem } = error;
      if (problem !== said) outlet.note(`${problem}; waiting for it`);
      said = problem;
    }
  }
  return undefined;
}

/** Listens to a port for as long as the outlet wants, and opens it again whenever it is lost. */
export async function stayConnected(
  first: Link,
  baud: number,
  listening: Listening,
  ports: Ports = { list: listPorts, open: openLink },
): Promise<void> {
  const { outlet } = listening;
  const port = first.name;
  // A link such as /dev/serial/by-path/… follows its board already, even among adapters that share a serial number.
  const isLink = process.platform === "linux" && deviceName(port) !== port;
  const listed = schemeOf(port).isLocal && !isLink ? ports.list() : Promise.resolve([]);
  const known = listed.then((all) => all.find((candidate) => isSamePort(candidate.path, port)));
  for (let link: Link | undefined = first; link;) {
    const open = link;
    outlet.link(port, true);
    const watch = watchForUnplugging(open, known, ports);
    await listen(open, port, listening).finally(() => {
      clearInterval(watch);
      return open.close();
    });
    if (outlet.signal.aborted) return;
    outlet.link(port, false);
    outlet.note(`lost ${open.name}; waiting for it to come back`);
    await outlet.flush();
    await sleep(RETRY_MS);
    link = await reopen(port, await known, baud, listening, ports);
    if (link) outlet.note(`opened ${link.name} again`);
  }
}
