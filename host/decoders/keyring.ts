import { toHex } from "../base/hex.ts";
import { LIMITS } from "../base/limits.ts";
import type { Packet } from "../codec/reading.ts";
import type { Choice } from "../pipeline/models.ts";
import { decryptAdvertisement, isEncrypted, type Decrypted } from "./bluetooth-ciphers.ts";
import { decryptUplink, type Uplink } from "./lorawan-frame.ts";
import type { SenderEntry } from "./sender-list.ts";

/** Decrypts the packets of the senders that have keys, and follows each one's counter. */
export class Keyring {
  /** Only packets that have passed their key are kept, so nobody else can fill it. */
  private readonly latest = new Map<unknown, { hex: string; counter?: number }>();

  open(packet: Packet, entry: SenderEntry | undefined, uplink: Uplink | undefined): Choice {
    const { key, session } = entry ?? {};
    if (!uplink && !isEncrypted(packet))
      return key && packet.advertised ? { packet, passedOver: "not encrypted" } : { packet };
    if (uplink ? !session : !key) return { packet, passedOver: "no key" };
    const [device, hex] = [packet.meta?.["device"], toHex(packet.bytes)];
    const last = this.latest.get(device);
    if (hex === last?.hex) return { packet, passedOver: "repeated" };
    const plain: Decrypted | undefined = uplink
      ? decryptUplink(packet.bytes, uplink, session!, last?.counter)
      : decryptAdvertisement(packet, key!);
    if (!plain) return { packet, passedOver: "wrong key" };
    const { bytes, counter } = plain;
    if (!last && this.latest.size === LIMITS.nodes) this.latest.delete(this.latest.keys().next().value);
    this.latest.set(device, { hex, counter });
    const opened = { ...packet, bytes, meta: uplink ? { ...packet.meta, counter: counter! } : packet.meta };
    const isReplay = (counter ?? NaN) < (last?.counter ?? NaN);
    return {
      packet: opened,
      isReplay,
      passedOver: uplink && !(uplink.port && bytes.length) ? "no payload" : undefined,
    };
  }
}
