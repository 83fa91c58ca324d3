import { once } from "node:events";
import { connect } from "node:net";
import { codeOf, failedError, messageOf, usageError } from "../base/errors.ts";
import { streamLink, within, type Link, type Scheme } from "./link.ts";

const PREFIX = "tcp://";
const CONNECT_MS = 10_000;
/** A bridge that loses its power sends no word of it. */
const KEEP_ALIVE_MS = 5000;

async function openTcp(address: string): Promise<Link> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.port) throw usageError(`${address} names no host and port`, "Write it as tcp://host:23.");
  const socket = connect({
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: Number(url.port),
    noDelay: true,
  });
  try {
    await within(CONNECT_MS, once(socket, "connect"), () => new Error("it did not answer in time"));
  } catch (error) {
    socket.destroy();
    const problem = { ECONNREFUSED: "nothing listens there", ENOTFOUND: "there is no such host" }[
      codeOf(error) ?? ""
    ];
    throw failedError(
      `cannot open ${address}: ${problem ?? messageOf(error)}`,
      "Check the address, and that the board or its bridge is on.",
    );
  }
  return streamLink(address, socket.setKeepAlive(true, KEEP_ALIVE_MS));
}

/** tcp://host:port, for a network console or a serial bridge. */
export const tcpScheme: Scheme = {
  title: "TCP",
  takes: (port) => port.startsWith(PREFIX),
  open: openTcp,
  isLocal: false,
  isSearchedFor: false,
  suspects: "the network, and that a serial bridge is set to the board's baud rate",
  forAvrdude: (port) => `net:${port.slice(PREFIX.length)}`,
};
