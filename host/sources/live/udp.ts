import { createSocket } from "node:dgram";
import { once } from "node:events";
import { codeOf, failedError, messageOf, usageError } from "../../base/errors.ts";
import { datagramReader } from "../datagrams.ts";
import type { Listening } from "./listen.ts";

/** The system drops what does not fit, and tells nobody. It may grant less than this. */
const RECEIVE_BUFFER_BYTES = 1 << 22;

const BIND_FAULTS = new Map([
  ["EADDRINUSE", "another program listens there"],
  ["EADDRNOTAVAIL", "that is no address of this computer"],
  ["ENOTFOUND", "there is no such host"],
  ["EACCES", "permission is denied"],
]);

export function isUdpAddress(port: string): boolean {
  return /^udp:/i.test(port);
}

/** Decodes the datagrams that come to an address of this computer, until the outlet has had enough. */
export async function hearDatagrams(
  address: string,
  { layout, outlet, recorder, reading = {} }: Listening,
): Promise<void> {
  const advice = "Name this computer's own address, as in udp://0.0.0.0:5005 for all of its networks.";
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.port) throw usageError(`${address} names no host and port`, advice);
  if (reading.line) outlet.note("--line is for serial ports, and is not applied to datagrams");
  const read = datagramReader(layout, reading, outlet);
  const socket = createSocket(url.hostname.startsWith("[") ? "udp6" : "udp4");
  try {
    socket.bind(Number(url.port), url.hostname.replace(/^\[|\]$/g, ""));
    await once(socket, "listening").catch((error: unknown) => {
      throw failedError(
        `cannot listen to ${address}: ${BIND_FAULTS.get(codeOf(error) ?? "") ?? messageOf(error)}`,
        advice,
      );
    });
    socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES);
    outlet.link(address, true);
    outlet.note(`listening to udp://${url.hostname}:${socket.address().port}; Ctrl-C stops`);
    await new Promise((resolve, reject) => {
      socket.on("error", reject).on("message", (bytes, sender) => {
        // A socket for IPv6 shows an IPv4 sender inside one of its own addresses.
        const [time, device] = [new Date().toISOString(), sender.address.replace(/^::ffff:(?=\d+\.)/, "")];
        recorder?.datagram(time, device, bytes);
        read(bytes, device, { time });
        outlet.flush().catch(reject);
      });
      if (outlet.signal.aborted) resolve(undefined);
      outlet.signal.addEventListener("abort", resolve);
    });
  } finally {
    socket.close();
  }
}
