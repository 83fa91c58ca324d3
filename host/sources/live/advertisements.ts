import { once } from "node:events";
import { plural } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { chooseFlag, ESPRUINO, flagFor, MOST_NAMED, type Filters } from "../../links/ble/choice.ts";
import { Nearby } from "../../links/ble/nearby.ts";
import { ADVERTISING } from "../../links/ble/port-name.ts";
import { openRadio } from "../../links/ble/radio.ts";
import type { Sighting } from "../../links/ble/sighting.ts";
import { factsOf } from "../captures/facts.ts";
import type { Listening } from "./listen.ts";

const PATIENCE_MS = 10_000;

/** Picks the wanted payloads out of all that is advertised, and each only once. */
class Sieve {
  /** The kind that is taken. With an address alone, it depends on what that device turns out to send. */
  wanted: string | undefined;
  private readonly kinds = new Set<string>();
  private readonly latest = new Map<string, Buffer>();

  constructor(private readonly filters: Filters) {
    this.wanted = this.choose() ?? (filters.address ? undefined : ESPRUINO);
  }

  get hasPassedAny(): boolean {
    return this.latest.size > 0;
  }

  newPayloadIn({ address, data }: Sighting): Buffer | undefined {
    if (this.filters.address) {
      if (address !== this.filters.address) return undefined;
      for (const tagged of data) this.kinds.add(flagFor(tagged));
      this.wanted = this.choose();
    }
    const payload = data.find((tagged) => flagFor(tagged) === this.wanted)?.payload;
    if (!payload) return undefined;
    const isRepeat = this.latest.get(address)?.equals(payload);
    // The device that was heard longest ago stays first in the map, and is the one to forget.
    this.latest.delete(address);
    this.latest.set(address, Buffer.from(payload));
    if (this.latest.size > LIMITS.nodes) this.latest.delete(this.latest.keys().next().value!);
    return isRepeat ? undefined : payload;
  }

  describe(): string {
    const { address } = this.filters;
    return [this.wanted, address && `--address ${address}`].filter(Boolean).join(" ");
  }

  private choose(): string | undefined {
    return chooseFlag({ file: `${this.filters.address}`, options: this.filters }, () => this.kinds);
  }
}

function silenceHint(sieve: Sieve, nearby: Nearby, address?: string): string {
  const { devices } = nearby;
  const kinds = [...new Set(devices.flatMap(({ data }) => data.map(flagFor)))].slice(0, MOST_NAMED);
  return [
    `heard ${plural(devices.length, "device")}, and no data for ${sieve.describe()} yet`,
    "Check that the board's code calls NRF.setAdvertising, and that nothing is connected to it.",
    ...(kinds.length ? [`What is advertised nearby: ${kinds.join(", ")}.`] : []),
    ...nearby.doubts(address),
  ].join("\n  ");
}

/** Decodes what devices nearby advertise, until the outlet has had enough. */
export async function hearAdvertisements(
  filters: Filters,
  { outlet, recorder, reading }: Listening,
): Promise<void> {
  const radio = await openRadio();
  const sieve = new Sieve(filters);
  const nearby = new Nearby();
  const fault = new AbortController();
  const take = async (sighting: Sighting): Promise<void> => {
    const { address, rssi } = sighting;
    if (!sieve.hasPassedAny) nearby.hear(sighting);
    const earlier = sieve.wanted;
    const bytes = sieve.newPayloadIn(sighting);
    if (sieve.wanted !== earlier) outlet.note(`taking ${sieve.describe()}`);
    if (!bytes) return;
    const { meta } = factsOf(undefined, { device: address, rssi });
    const packet = { bytes, meta, time: new Date().toISOString() };
    recorder?.packet(packet);
    outlet.packet({ ...packet, where: () => `${address}:` });
    await outlet.flush();
  };
  const onState = (): void => {
    outlet.link(ADVERTISING, radio.isOn);
    outlet.note(radio.isOn ? "Bluetooth is on again" : "Bluetooth is off; waiting for it to come back");
  };

  if (reading?.line) outlet.note("--line is for serial ports, and is not applied to advertisements");
  outlet.link(ADVERTISING, true);
  outlet.note(
    `listening to advertisements with ${sieve.describe()}, each shown when it changes; Ctrl-C stops`,
  );
  const hint = setTimeout(() => {
    if (!sieve.hasPassedAny) outlet.note(silenceHint(sieve, nearby, filters.address));
  }, PATIENCE_MS);
  radio.noble.on("stateChange", onState);
  const stop = radio.scan((sighting) => take(sighting).catch((error: unknown) => fault.abort(error)));
  try {
    if (!outlet.signal.aborted)
      await Promise.race([once(outlet.signal, "abort"), once(fault.signal, "abort")]);
    fault.signal.throwIfAborted();
  } finally {
    stop();
    clearTimeout(hint);
    radio.noble.off("stateChange", onState);
  }
}
