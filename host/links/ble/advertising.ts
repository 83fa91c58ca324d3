import { toHex } from "../../base/hex.ts";
import { LIMITS } from "../../base/limits.ts";

// Bluetooth Core: Vol 6 Part B for the link layer, Vol 4 Part E for the host controller's events.

export interface Advertisement {
  address: string;
  rssi?: number;
  /** Length, type and value, over and over. */
  data: Buffer;
  isDamaged?: boolean;
}

export const ADVERTISING_CRC = 0xaaaaaa;
/** ADV_IND, ADV_NONCONN_IND, SCAN_RSP and ADV_SCAN_IND */
const LEGACY_PDUS = [0, 2, 4, 6];
const EXTENDED_PDU = 7;
export const LE_META_EVENT = 0x3e;
const REPORT = 0x02;
const EXTENDED_REPORT = 0x0d;
export const UNKNOWN_RSSI = 127;

export function addressAt(bytes: Buffer, at: number): string {
  return toHex(bytes.subarray(at, at + 6).toReversed(), ":");
}

/** By the CRC-24 after a PDU, whose initial value is given reflected. A tool that has no CRC to give writes zeros. */
export function passesCrc(pdu: Buffer, initial: number): boolean {
  const end = 2 + pdu[1]!;
  const stored = pdu.length >= end + 3 ? pdu.readUIntLE(end, 3) : 0;
  let state = initial;
  for (const byte of pdu.subarray(0, end)) {
    state ^= byte;
    for (let bit = 0; bit < 8; bit++) state = (state >> 1) ^ (state & 1 ? 0xda6000 : 0);
  }
  return !stored || stored === state;
}

/** A PDU of the advertising channels. `passed` is the sniffer's verdict on the CRC, if it gives one. */
export function fromAir(pdu: Buffer, rssi?: number, passed?: boolean): Advertisement[] {
  if (pdu.length < 8) return [];
  const type = pdu[0]! & 15;
  const end = 2 + pdu[1]!;
  const isDamaged = pdu.length < end || !(passed ?? passesCrc(pdu, ADVERTISING_CRC));
  if (LEGACY_PDUS.includes(type))
    return [{ address: addressAt(pdu, 2), rssi, data: pdu.subarray(8, end), isDamaged }];
  if (type !== EXTENDED_PDU) return [];
  const headerLength = pdu[2]! & 63;
  const address = headerLength > 6 && pdu[3]! & 1 ? addressAt(pdu, 4) : "";
  return [{ address, rssi, data: pdu.subarray(3 + headerLength, end), isDamaged }];
}

export function fromEvent(event: Buffer): Advertisement[] {
  const isExtended = event[2] === EXTENDED_REPORT;
  if (event[0] !== LE_META_EVENT || !(isExtended || event[2] === REPORT)) return [];
  const found: Advertisement[] = [];
  const header = isExtended ? 24 : 9;
  for (let at = 4; found.length < event[3]! && at + header <= event.length;) {
    const end = at + header + event[at + header - 1]!;
    const rssi = ((event[isExtended ? at + 13 : end] ?? UNKNOWN_RSSI) << 24) >> 24;
    found.push({
      address: addressAt(event, at + (isExtended ? 3 : 2)),
      rssi: rssi === UNKNOWN_RSSI ? undefined : rssi,
      data: event.subarray(at + header, end),
      isDamaged: end > event.length,
    });
    at = end + (isExtended ? 0 : 1);
  }
  return found;
}

export function fromH4(bytes: Buffer): Advertisement[] {
  return bytes[0] === 4 ? fromEvent(bytes.subarray(1)) : [];
}

/** Manufacturer data under a company's id, or service data under a 16-bit UUID. */
export interface Tagged {
  tag: "company" | "service";
  id: number;
  payload: Buffer;
}

/** Manufacturer data, and the data of a service with a 16-bit UUID. */
const TAGS_BY_TYPE = new Map<number, Tagged["tag"]>([
  [0xff, "company"],
  [0x16, "service"],
]);

/** The complete name, and the shortened one. */
const NAME_TYPES = [0x09, 0x08];

function structuresIn(data: Buffer): { type: number; value: Buffer }[] {
  const found = [];
  for (let at = 0, end; data[at] && (end = at + 1 + data[at]!) <= data.length; at = end)
    found.push({ type: data[at + 1]!, value: data.subarray(at + 2, end) });
  return found;
}

export function taggedData(data: Buffer): Tagged[] {
  return structuresIn(data).flatMap(({ type, value }) => {
    const tag = TAGS_BY_TYPE.get(type);
    // An idle Espruino advertises its company id with nothing after it.
    return tag && value.length > 2 ? { tag, id: value.readUInt16LE(), payload: value.subarray(2) } : [];
  });
}

/** The name that each sender has given. It often comes in a scan response, apart from the data. */
export class AdvertisedNames {
  private readonly names = new Map<string, string>();

  hear({ address, data, isDamaged }: Advertisement): string | undefined {
    const own = isDamaged ? undefined : structuresIn(data).find(({ type }) => NAME_TYPES.includes(type));
    const name = own?.value.toString().split("\0")[0];
    if (!address) return name;
    if (name && !this.names.get(address)?.startsWith(name)) this.names.set(address, name);
    if (this.names.size > LIMITS.nodes) this.names.delete(this.names.keys().next().value!);
    return this.names.get(address);
  }
}
