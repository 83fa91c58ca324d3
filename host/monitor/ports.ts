import { failedError } from "../base/errors.ts";
import { ADVERTISING } from "../links/ble/port-name.ts";
import { isBrokerAddress } from "../links/broker.ts";
import { SIMULATOR, type Link } from "../links/link.ts";
import { openLink, schemeOf } from "../links/schemes.ts";
import { choosePort, listPorts } from "../links/serial-port.ts";
import { hearAdvertisements } from "../sources/live/advertisements.ts";
import { listen, type Listening } from "../sources/live/listen.ts";
import { stayConnected, whenPresent, type Ports } from "../sources/live/stay-connected.ts";
import { subscribe } from "../sources/live/subscribe.ts";
import { hearDatagrams, isUdpAddress } from "../sources/live/udp.ts";
import type { MonitorSettings, Port } from "./settings.ts";

/** One kind of thing that a monitor can listen to. */
interface PortKind {
  takes(name: string): boolean;
  /** True for a two-way line of bytes, to which commands and requests can be written. */
  isLine: boolean;
  /** Listens until the outlet has had enough. Each link that it opens goes through `opened`. */
  follow(
    port: Port,
    settings: MonitorSettings,
    listening: Listening,
    opened: (link: Link) => Link,
  ): Promise<void>;
}

const followLine: PortKind["follow"] = async (port, { serial, mqtt }, listening, opened) => {
  const { outlet } = listening;
  const ports: Ports = {
    list: listPorts,
    open: async (...given) => opened(await openLink(...given, serial.lines())),
  };
  const open = async (): Promise<Link | undefined> => {
    if (typeof port === "object") return opened(port);
    const name = port ?? choosePort(await listPorts());
    if (schemeOf(name).isSearchedFor) outlet.note(`looking for ${name}`);
    return ports.open(name, serial.baud, outlet.signal).catch((error: unknown) => {
      if (!outlet.signal.aborted) throw error;
      return undefined;
    });
  };
  const link = await (mqtt.durable ? whenPresent(open, outlet) : open());
  if (!link) return;
  outlet.note(`listening to ${link.name}${link.baud ? ` at ${link.baud} baud` : ""}; Ctrl-C stops`);
  return stayConnected(link, serial.baud, listening, ports);
};

const followSimulator: PortKind["follow"] = async (port, _, listening, opened) => {
  const [link, { outlet }] = [opened(port as Link), listening];
  outlet.link("simulator", true);
  link.note = (text) => outlet.note(text);
  await listen(link, link.name, listening).finally(() => link.close());
  if (!outlet.signal.aborted) throw link.ending?.() ?? failedError("the simulated board has stopped");
};

/** A line's name can be anything, so it comes last. `links/schemes.ts` has the kinds of line. */
const PORT_KINDS: readonly PortKind[] = [
  {
    takes: isBrokerAddress,
    isLine: false,
    follow: (port, { mqtt }, listening) => subscribe(port as string, mqtt, listening),
  },
  {
    takes: (name) => name === ADVERTISING,
    isLine: false,
    follow: (_, { advertisements }, listening) => hearAdvertisements(advertisements, listening),
  },
  {
    takes: isUdpAddress,
    isLine: false,
    follow: (port, _, listening) => hearDatagrams(port as string, listening),
  },
  { takes: (name) => name === SIMULATOR, isLine: true, follow: followSimulator },
  { takes: () => true, isLine: true, follow: followLine },
];

export function nameOf(port: Port): string {
  return typeof port === "object" ? port.name : (port ?? "the port on USB");
}

export function kindOf(port: Port): PortKind {
  return PORT_KINDS.find((kind) => kind.takes(nameOf(port)))!;
}
