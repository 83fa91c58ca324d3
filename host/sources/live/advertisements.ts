import { once } from "node:events";
import { plural } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Tagged } from "../../links/ble/advertising.ts";
import { chooseFlag, ESPRUINO, flagFor, MOST_NAMED, type Filters } from "../../links/ble/choice.ts";
import { Nearby } from "../../links/ble/nearby.ts";
import { ADVERTISING } from "../../links/ble/port-name.ts";
import { openRadio } from "../../links/ble/radio.ts";
import type { Sighting } from "../../links/ble/sighting.ts";
import { factsOf } from "../captures/facts.ts";
import type { Listening } from "./listen.ts";

const PATIENCE_MS = 10_000;

/** Some sensors keep a value in the company id, so there the same length is the same kind of data too. */
function replaces({ tag, id, payload }: Tagged, old: Tagged): boolean {
  return tag === old.tag && (id === old.id || (tag === "company" && payload.length === old.payload.length));
}

/** Picks the wanted payloads out of all that is advertised, and each only once. */
class Sieve {
  /** The kind that is taken. With an address alone, it depends on what that device turns out to send. */
  wanted: string | undefined;
  private readonly kinds = new Set<string>();
  private readonly latest = new Map<string, Tagged[]>();

  constructor(
    private readonly filters: Filters,
    private readonly takesAll = false,
  ) {
    if (!takesAll) this.wanted = this.choose() ?? (filters.address ? undefined : ESPRUINO);
  }

  get hasPassedAny(): boolean {
    return this.latest.size > 0;
  }

  newIn({ address, data }: Sighting): Tagged[] {
    if (this.filters.address && address !== this.filters.address) return [];
    if (this.filters.address && !this.takesAll) {
      for (const tagged of data) this.kinds.add(flagFor(tagged));
      this.wanted = this.choose();
    }
    const taken = this.takesAll ? data : data.filter((tagged) => flagFor(tagged) === this.wanted).slice(0, 1);
    if (!taken.length) return [];
    const earlier = this.latest.get(address) ?? [];
    const kept = earlier.filter((old) => !taken.some((tagged) => replaces(tagged, old)));
    const copies = taken.map((tagged) => ({ ...tagged, payload: Buffer.from(tagged.payload) }));
    // The device that was heard longest ago stays first in the map, and is the one to forget.
    this.latest.delete(address);
    this.latest.set(address, [...copies, ...kept.slice(0, MOST_NAMED)]);
    if (this.latest.size > LIMITS.nodes) this.latest.delete(this.latest.keys().next().value!);
    return taken.filter(
      (tagged) =>
        !earlier.some((old) => flagFor(old) === flagFor(tagged) && old.payload.equals(tagged.payload)),
    );
  }

  describe(): string {
    const { address } = this.filters;
    return [this.takesAll ? "any id" : this.wanted, address && `--address ${address}`]
      .filter(Boolean)
      .join(" ");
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
  const sieve = new Sieve(filters, reading?.everyAdvertisement);
  const nearby = new Nearby();
  const fault = new AbortController();
  const take = async (sighting: Sighting): Promise<void> => {
    const { address, name, rssi } = sighting;
    if (!sieve.hasPassedAny) nearby.hear(sighting);
    const earlier = sieve.wanted;
    const fresh = sieve.newIn(sighting);
    if (sieve.wanted !== earlier) outlet.note(`taking ${sieve.describe()}`);
    if (!fresh.length) return;
    for (const { tag, id, payload } of fresh) {
      const { meta } = factsOf(undefined, { device: address, rssi });
      const packet = { bytes: payload, meta, time: new Date().toISOString(), advertised: { tag, id, name } };
      recorder?.packet(packet);
      outlet.packet({ ...packet, where: () => `${address}:` });
    }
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
