import type { Peripheral } from "@stoprocent/noble";
import { failedError, messageOf, MotepackError, usageError } from "../../base/errors.ts";
import { streamLink, within, type Link, type Scheme } from "../link.ts";
import { findBoard } from "./nearby.ts";
import { boardNameIn, isBluetoothPort } from "./port-name.ts";
import { openRadio } from "./radio.ts";
import { UART_SERVICE } from "./sighting.ts";
import { UartStream } from "./uart-stream.ts";

const UART_RX = "6e400002b5a3f393e0a9e50e24dcca9e";
const UART_TX = "6e400003b5a3f393e0a9e50e24dcca9e";
const CONNECT_MS = 15_000;
const HANG_UP_MS = 2000;
/** A connection often fails in its first moments, and holds at the next try. */
const TRIES = 3;

export const RANGE_ADVICE = "Bring the board nearer, check its battery, and try again.";

/** The board that each port has led to. It is found again by its address, since its name can change or be shared. */
const boards = new Map<string, { address: string; hasDropped: boolean }>();

/** True if the last connection to this port ended without being closed. */
export function hasDropped(port: string): boolean {
  return !!boards.get(port)?.hasDropped;
}

const tooLate = (): Error => new Error("it did not answer in time");

/** A board that is left connected does not advertise, and nobody can reach it. */
async function hangUp(peripheral: Peripheral): Promise<void> {
  if (peripheral.state === "connecting") peripheral.cancelConnect();
  if (peripheral.state === "connected")
    await within(HANG_UP_MS, peripheral.disconnectAsync(), tooLate).catch(() => undefined);
}

async function connect(port: string, peripheral: Peripheral): Promise<Link> {
  await peripheral.connectAsync();
  const [service] = await peripheral.discoverServicesAsync([UART_SERVICE]);
  const characteristics = (await service?.discoverCharacteristicsAsync([UART_RX, UART_TX])) ?? [];
  const [rx, tx] = [UART_RX, UART_TX].map((uuid) => characteristics.find((one) => one.uuid === uuid));
  if (!rx || !tx) {
    throw failedError(
      `cannot open ${port}: it has no UART service`,
      "Check that it runs Espruino, and that its code leaves the UART on. On a Bangle.js, turn Programmable on in Settings.",
      "unusable",
    );
  }
  const link = streamLink(port, new UartStream(rx, tx));
  await tx.subscribeAsync();
  if (peripheral.state !== "connected") throw new Error("the connection dropped");
  return link;
}

function follow(link: Link, peripheral: Peripheral, address: string): Link {
  const board = { address, hasDropped: false };
  boards.set(link.name, board);
  const onDrop = (): void => {
    board.hasDropped = true;
    link.stream.destroy();
  };
  peripheral.once("disconnect", onDrop);
  const close = async (): Promise<void> => {
    // The library keeps one object for a device, which a later link may be using.
    const isOpen = peripheral.listeners("disconnect").includes(onDrop);
    peripheral.off("disconnect", onDrop);
    link.stream.destroy();
    if (isOpen) await hangUp(peripheral);
  };
  return { ...link, close };
}

/** Connects to the console of the board that `ble:NAME` names. */
async function openUart(port: string, signal?: AbortSignal): Promise<Link> {
  const known = boards.get(port);
  if (known) known.hasDropped = false;
  const name = known?.address ?? boardNameIn(port);
  if (!name) {
    throw usageError(
      `--port ${port} names no board`,
      'Give its name or address, as in --port "ble:Puck.js 1a2b". motepack ports --ble lists those nearby.',
    );
  }
  const radio = await openRadio();
  const { peripheral, address } = await findBoard(radio, name, signal);
  for (let tries = 1; ; tries++) {
    try {
      const open = async (): Promise<Link> =>
        follow(await within(CONNECT_MS, connect(port, peripheral), tooLate), peripheral, address);
      return await radio.alone(open);
    } catch (error) {
      await hangUp(peripheral);
      if (error instanceof MotepackError) throw error;
      if (tries < TRIES && radio.isOn && !signal?.aborted) continue;
      const advice = peripheral.connectable
        ? RANGE_ADVICE
        : "It advertises that it takes no connections. motepack monitor --port ble reads what it advertises.";
      throw failedError(`cannot connect to ${port}: ${messageOf(error)}`, advice);
    }
  }
}

export const bluetoothScheme: Scheme = {
  title: "Bluetooth",
  takes: isBluetoothPort,
  open: (port, _baud, signal) => openUart(port, signal),
  isLocal: false,
  isSearchedFor: true,
  suspects: "that the board is in range, and that its console is on Bluetooth",
};
