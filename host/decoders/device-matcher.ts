import { LIMITS } from "../base/limits.ts";
import type { Advertised, Packet } from "../codec/reading.ts";
import { hasIdOf, isAdvertisedBy, type BluetoothDevice, type Device } from "../io/devices.ts";
import { addressOf } from "./address.ts";

const ADDRESS_BYTES = 6;

/** How the user chose a device: for this very sender, by its name, or with `--device auto`. */
export type Chosen = "listed" | "named" | "auto";

/** The packet as the device's schema describes it. */
export function withIdBytes(packet: Packet, device: Device | undefined): Packet {
  const { advertised, bytes } = packet;
  if (!advertised || device?.link !== "bluetooth" || !device.valuesInId) return packet;
  return { ...packet, bytes: Uint8Array.of(advertised.id & 0xff, advertised.id >> 8, ...bytes) };
}

/** In either order. */
function holdsOwnAddress(packet: Packet): boolean {
  const address = addressOf(packet);
  const payload = Buffer.from(packet.bytes);
  return (
    address.length === ADDRESS_BYTES && (payload.includes(address) || payload.includes(address.reverse()))
  );
}

/** Tells a device's advertisements from those of other products that use its id. */
export class DeviceMatcher {
  /** Each device and sender whose service data has named the model. */
  private readonly confirmed = new Set<string>();

  /** `fits` tries the payload on the device's schema. */
  matches(
    device: BluetoothDevice,
    packet: Packet,
    advertised: Advertised,
    chosen: Chosen,
    fits: () => boolean,
  ): boolean {
    const mayBe =
      chosen === "listed" ? hasIdOf(device, advertised) : isAdvertisedBy(device, advertised, false);
    if (!mayBe || !device.shared) return mayBe;
    if (!fits()) return false;
    const isSure = chosen === "listed" || isAdvertisedBy(device, advertised, true);
    switch (device.shared) {
      case "constants":
        return true;
      case "service":
        return this.isConfirmed(`${device.name} ${packet.meta?.["device"]}`, advertised) || isSure;
      case "address":
        // A shorter payload fits only a message that stands for a decrypted packet.
        return (
          packet.bytes.length > ADDRESS_BYTES && (isSure || chosen === "named" || holdsOwnAddress(packet))
        );
      case "name":
      case "size":
        return isSure || chosen === "named";
    }
  }

  private isConfirmed(sender: string, { tag }: Advertised): boolean {
    if (tag === "service") this.confirmed.add(sender);
    if (this.confirmed.size > LIMITS.nodes) this.confirmed.delete(this.confirmed.values().next().value!);
    return this.confirmed.has(sender);
  }
}
