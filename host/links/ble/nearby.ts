import { setTimeout as sleep } from "node:timers/promises";
import { failedError, usageError, type MotepackError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { shellWord } from "../../io/shell-word.ts";
import { PERMISSION_ADVICE, stateError } from "./adapter.ts";
import { MOST_NAMED } from "./choice.ts";
import { addressIn, macAddressIn } from "./port-name.ts";
import type { Radio } from "./radio.ts";
import type { Sighting } from "./sighting.ts";

/** Twice the longest time that Bluetooth allows between advertisements. */
const SEARCH_MS = 20_000;
/** How long a second board of the same name has to show itself. Espruino advertises every 375 ms. */
const SAME_NAME_MS = 2000;
const POLL_MS = 20;

export const ABSENCE_ADVICE =
  "A board that is connected does not advertise: disconnect the Web IDE, a phone or another monitor from it.";

/** The devices that a scan has heard. */
export class Nearby {
  private readonly byAddress = new Map<string, Sighting>();

  readonly hear = (sighting: Sighting): void => {
    const earlier = this.byAddress.get(sighting.address);
    if (!earlier && this.byAddress.size === LIMITS.nodes) return;
    // The name and the services come in separate packets.
    this.byAddress.set(sighting.address, {
      ...sighting,
      name: sighting.name ?? earlier?.name,
      isBoard: sighting.isBoard || !!earlier?.isBoard,
    });
  };

  get devices(): Sighting[] {
    return [...this.byAddress.values()];
  }

  /** The nearest first. */
  get boards(): Sighting[] {
    return this.devices.filter(({ isBoard }) => isBoard).sort((a, b) => (b.rssi ?? -999) - (a.rssi ?? -999));
  }

  named(name: string): Sighting[] {
    const address = addressIn(name);
    return this.devices.filter(
      (device) => device.address === address || device.name?.trim().toLowerCase() === name.toLowerCase(),
    );
  }

  /** The port that names a device, as a shell takes it. Anyone can choose a name, so only a plain one is used. */
  portOf({ name, address }: Sighting): string {
    if (!name || !/^\w[\w .-]*\w$/.test(name) || this.named(name).length > 1) return `ble:${address}`;
    return shellWord(`ble:${name}`);
  }

  /** What in this computer may explain that a device was not heard. */
  doubts(wanted = ""): string[] {
    const { devices } = this;
    if (!devices.length)
      return [
        `No device at all was heard, so motepack may lack permission to use Bluetooth. ${PERMISSION_ADVICE}`,
      ];
    if (macAddressIn(wanted) && !devices.some(({ address }) => macAddressIn(address)))
      return ["This computer hides addresses: use what motepack ports --ble shows in their place."];
    return [];
  }
}

function notFound(name: string, nearby: Nearby): MotepackError {
  const ports = nearby.boards.slice(0, MOST_NAMED).map((board) => nearby.portOf(board));
  const advice = [
    ...(ports.length ? [`Nearby: ${ports.join(", ")}.`] : []),
    ABSENCE_ADVICE,
    ...nearby.doubts(name),
  ];
  return failedError(`heard nothing from ${name} in ${SEARCH_MS / 1000} s`, advice.join("\n  "));
}

/** The one device with this whole name or address. A part of a name could be a neighbour's board. */
export async function findBoard(radio: Radio, name: string, signal?: AbortSignal): Promise<Sighting> {
  const nearby = new Nearby();
  const stop = radio.scan(nearby.hear);
  try {
    const deadline = Date.now() + SEARCH_MS;
    while (!nearby.named(name).length && Date.now() < deadline) await sleep(POLL_MS, undefined, { signal });
    if (nearby.named(name).length && !addressIn(name)) await sleep(SAME_NAME_MS, undefined, { signal });
  } finally {
    stop();
  }
  if (!radio.isOn) throw stateError(radio.noble.state);
  const found = nearby.named(name);
  if (!found.length) throw notFound(name, nearby);
  if (found.length === 1) return found[0]!;
  const choices = found
    .slice(0, MOST_NAMED)
    .map(({ address, rssi }) => `ble:${address}${rssi === undefined ? "" : ` (${rssi} dBm)`}`);
  throw usageError(
    `${found.length} boards are called ${name}`,
    `Choose one by its address: ${choices.join(", ")}.`,
  );
}
