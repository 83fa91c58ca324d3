import { failedError, plural } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Packet } from "../../../codec/reading.ts";
import { AdvertisedNames, taggedData, type Advertisement } from "../../../links/ble/advertising.ts";
import { chooseFlag, ESPRUINO, flagFor, MOST_NAMED, someOf } from "../../../links/ble/choice.ts";
import { factsOf } from "../facts.ts";
import { UNREAD } from "../json/judge.ts";
import { SILENCE, type Capture, type CaptureKind } from "../kind.ts";
import { reasonAgainstFrame } from "../lorawan.ts";
import { Connections, type Notification } from "./connections.ts";
import { containerOf, readSniffed, type Sniffed } from "./containers.ts";
import { contentsOf, LINK } from "./link-types.ts";
import type { LoraPacket } from "./loratap.ts";

type Place = Required<Pick<Packet, "where">> & Pick<Packet, "time">;

function flagsIn(capture: Capture): Set<string> {
  const { address } = capture.options;
  const [seen, connections] = [new Set<string>(), new Connections()];
  const collect = ({ linkType, bytes }: Sniffed): void => {
    for (const found of contentsOf(linkType, bytes, connections)) {
      if (typeof found === "string" || !("data" in found)) continue;
      if (found.isDamaged || (address && found.address !== address)) continue;
      for (const tagged of taggedData(found.data)) seen.add(flagFor(tagged));
    }
  };
  readSniffed({ ...capture, events: SILENCE }, collect).push(capture.head.bytes);
  return seen;
}

/** Passes on the packets of a sniffer's records, and counts all else by name. */
class Records {
  /** The flag of the data that is taken. Undefined for every id. */
  private readonly wanted: string | undefined;
  private readonly connections = new Connections();
  private readonly names = new AdvertisedNames();
  private readonly unread = new Map<string, number>();
  private readonly otherHandles = new Set<string>();
  private otherAdvertisements = 0;
  private withoutData = 0;
  private hasKnownLink = false;
  private hasPackets = false;

  constructor(private readonly capture: Capture) {
    const { handle, everyAdvertisement, address } = capture.options;
    if (handle !== undefined) this.wanted = flagFor({ tag: "handle", id: handle });
    else if (!everyAdvertisement)
      this.wanted = chooseFlag(capture, () => flagsIn(capture)) ?? (address ? undefined : ESPRUINO);
  }

  take({ linkType, bytes, time, number }: Sniffed): void {
    const { file } = this.capture;
    this.hasKnownLink ||= Object.values(LINK).includes(linkType);
    for (const found of contentsOf(linkType, bytes, this.connections)) {
      if (typeof found === "string") {
        this.count(found);
        continue;
      }
      const place = {
        time: new Date(time ?? NaN).toJSON() ?? undefined,
        where: () => `${file} packet ${number}:`,
      };
      if ("data" in found) this.advertisement(found, place);
      else if ("handle" in found) this.notification(found, place);
      else this.lora(found, place);
    }
  }

  end(): void {
    const { file, options, events } = this.capture;
    for (const name of this.connections.end()) this.count(name);
    const filter = [this.wanted, options.address && `--address ${options.address}`].filter(Boolean).join(" ");
    if (this.otherAdvertisements)
      events.note(
        `${file}: took ${filter}, and passed over ${plural(this.otherAdvertisements, "other advertisement")}`,
      );
    const counts = [...this.unread].sort((a, b) => b[1] - a[1]).map(([name, count]) => plural(count, name));
    if (counts.length && !this.hasKnownLink)
      throw failedError(
        `found no packets in ${file}, only ${someOf(counts)}: that is not Bluetooth LE or LoRaTap`,
        "For UDP or TCP, export it with tshark -r FILE -T json, and decode that.",
      );
    if (this.withoutData)
      counts.push(`${plural(this.withoutData, "advertisement")} with no manufacturer or service data`);
    if (!counts.length) return;
    const advice = [
      this.otherHandles.size && `Notifications are read with ${someOf([...this.otherHandles])}.`,
      this.unread.has(UNREAD.encrypted.what) && UNREAD.encrypted.advice,
    ].filter(Boolean);
    // A survey lists what was heard, though it gives no packet.
    if (advice.length && !this.hasPackets && !events.heard)
      throw failedError(`found no packets in ${file}, only ${counts.join(", ")}`, advice.join("\n  "));
    events.note([`${file}: passed over ${counts.join(", ")}`, ...advice].join("\n  "));
  }

  private pass(packet: Packet): void {
    this.hasPackets = true;
    this.capture.events.packet(packet);
  }

  private count(name: string): void {
    if (this.unread.size < LIMITS.nodes || this.unread.has(name))
      this.unread.set(name, (this.unread.get(name) ?? 0) + 1);
  }

  private isFrom(address: string): boolean {
    return address === (this.capture.options.address ?? address);
  }

  private advertisement(advertisement: Advertisement, place: Place): void {
    const { events } = this.capture;
    const { address, rssi, data, isDamaged } = advertisement;
    const name = this.names.hear(advertisement);
    // A damaged address would be a sender that never was.
    if (!isDamaged && this.isFrom(address)) events.heard?.({ device: address, name });
    const all = taggedData(data);
    // Among every id, a damaged one may be anybody's.
    if (isDamaged && (!all.length || !(this.wanted ?? this.capture.options.address)))
      return this.count("damaged advertisement");
    if (!all.length) this.withoutData++;
    for (const { tag, id, payload } of all) {
      if ((this.wanted && flagFor({ tag, id }) !== this.wanted) || !this.isFrom(address))
        this.otherAdvertisements++;
      else if (isDamaged) events.damaged(`${place.where()} the advertisement fails its CRC, or is cut off`);
      else {
        const { meta } = factsOf(undefined, { device: address, rssi });
        this.pass({ ...place, bytes: payload, meta, advertised: { tag, id, name } });
      }
    }
  }

  private notification({ address, handle, value }: Notification, place: Place): void {
    const { events, options } = this.capture;
    if (this.isFrom(address)) events.heard?.({ device: address, handle });
    if (handle === options.handle && this.isFrom(address)) {
      if (!value.length) return this.count("empty GATT notification");
      return this.pass({ ...place, bytes: value, meta: { device: address } });
    }
    this.count("GATT notification");
    if (handle !== options.handle && this.otherHandles.size <= MOST_NAMED)
      this.otherHandles.add(flagFor({ tag: "handle", id: handle }));
  }

  private lora({ payload, rssi, snr, isLorawanFrame }: LoraPacket, place: Place): void {
    const { options } = this.capture;
    const reason = isLorawanFrame && reasonAgainstFrame(payload, options.lorawanFrames);
    if (reason) return this.count(UNREAD[reason].what);
    const { meta } = factsOf(undefined, { rssi, snr });
    this.pass({ ...place, bytes: payload, meta, isLorawanFrame: isLorawanFrame || undefined });
  }
}

export const bleAdvertising: CaptureKind = {
  name: "ble",
  recognises: (capture) => !!containerOf(capture),
  open(capture) {
    const records = new Records(capture);
    const reader = readSniffed(capture, (record) => records.take(record));
    return {
      push: reader.push,
      end() {
        reader.end();
        records.end();
      },
    };
  },
};
