import type { Peripheral } from "@stoprocent/noble";
import { UNKNOWN_RSSI, type Tagged } from "./advertising.ts";
import { ESPRUINO_COMPANY } from "./choice.ts";
import { macAddressIn } from "./port-name.ts";

/** The Nordic UART service, which carries Espruino's console. */
export const UART_SERVICE = "6e400001b5a3f393e0a9e50e24dcca9e";
/** A 16-bit UUID, alone or within Bluetooth's base UUID. */
const SHORT_UUID = /^(?:([\da-f]{1,4})|0000([\da-f]{4})00001000800000805f9b34fb)$/;

/** One advertisement, as it was heard. */
export interface Sighting {
  peripheral: Peripheral;
  /** On macOS, the UUID that stands for it. */
  address: string;
  name?: string;
  rssi?: number;
  /** It offers the UART service, or bears Espruino's company id. */
  isBoard: boolean;
  data: Tagged[];
}

function dataOf({ advertisement: { manufacturerData, serviceData } }: Peripheral): Tagged[] {
  const found: Tagged[] = [];
  if (manufacturerData?.length >= 2)
    found.push({
      tag: "company",
      id: manufacturerData.readUInt16LE(),
      payload: manufacturerData.subarray(2),
    });
  for (const { uuid, data } of serviceData ?? []) {
    const short = SHORT_UUID.exec(uuid);
    if (short) found.push({ tag: "service", id: parseInt(short[1] ?? short[2]!, 16), payload: data });
  }
  return found;
}

export function sightingOf(peripheral: Peripheral): Sighting {
  const { advertisement, rssi } = peripheral;
  const data = dataOf(peripheral);
  return {
    peripheral,
    address: macAddressIn(peripheral.address ?? "") ?? peripheral.id,
    name: advertisement.localName || undefined,
    rssi: rssi === UNKNOWN_RSSI ? undefined : rssi,
    isBoard:
      advertisement.serviceUuids?.includes(UART_SERVICE) ||
      data.some(({ tag, id }) => tag === "company" && id === ESPRUINO_COMPANY),
    data: data.filter(({ payload }) => payload.length),
  };
}
