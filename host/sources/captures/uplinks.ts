import { fromHex } from "../../codec/hex.ts";
import { isMapping } from "../../schema/shapes.ts";
import { factFinder, factsOf, PAYLOAD_NAMES, plainName } from "./facts.ts";
import type { Facts } from "./facts.ts";
import { fromBase64 } from "./text/literals.ts";
import type { Spelled } from "./text/literals.ts";

type Json = Record<string, unknown>;

export interface Uplink extends Facts {
  bytes: Spelled;
}

/** Undefined if the object is not of its kind. Joins and status reports give an empty list. */
type Format = (object: Json) => Uplink[] | undefined;

const WRAPPER_DEPTH = 3;

function member(object: unknown, name: string): unknown {
  return isMapping(object) ? object[name] : undefined;
}

/** The gateway that heard it best. */
function strongest(gateways: unknown): Json {
  const rssiOf = (gateway: Json): number => Number(gateway["rssi"] ?? -Infinity);
  return (
    (Array.isArray(gateways) ? gateways.filter(isMapping) : []).sort((a, b) => rssiOf(b) - rssiOf(a))[0] ?? {}
  );
}

function base64Uplink(payload: unknown, facts: Facts): Uplink[] {
  // Port 0 carries the network's own commands.
  if (!payload || facts.port === 0) return [];
  return [
    { ...facts, bytes: (typeof payload === "string" && fromBase64(payload)) || "the payload is not base64" },
  ];
}

const thingsStack: Format = (object) => {
  const uplink = object["uplink_message"];
  if (!isMapping(uplink)) return "end_device_ids" in object ? [] : undefined;
  const ids = object["end_device_ids"];
  const { rssi, snr } = strongest(uplink["rx_metadata"]);
  const device = member(ids, "device_id") ?? member(ids, "dev_eui");
  // It leaves out a field that is 0.
  const given = { device, port: uplink["f_port"] ?? 0, counter: uplink["f_cnt"] ?? 0, rssi, snr };
  return base64Uplink(uplink["frm_payload"], factsOf(object["received_at"] ?? uplink["received_at"], given));
};

const chirpStack: Format = (object) => {
  const { deviceInfo, deviceName, fPort, fCnt, rxInfo, time, data } = object;
  if (!deviceInfo && !(fPort !== undefined && rxInfo)) return undefined;
  const { rssi, snr, loRaSNR } = strongest(rxInfo);
  const device = member(deviceInfo, "deviceName") ?? member(deviceInfo, "devEui") ?? deviceName;
  return base64Uplink(data, factsOf(time, { device, port: fPort, counter: fCnt, rssi, snr: snr ?? loRaSNR }));
};

function listBytes(list: unknown[]): Spelled {
  const isByte = (item: unknown): item is number =>
    Number.isInteger(item) && Number(item) >= -128 && Number(item) < 256;
  return list.every(isByte) ? Uint8Array.from(list) : "the payload holds something that is no byte";
}

/** `{25}a1b2c38` is 25 bits, filled with zeros. A sender repeats its row, and that is one packet. */
const rtl433: Format = ({ model, time, rows, codes, data, payload, rssi, snr, to, from, id, flags }) => {
  if (typeof model !== "string") return undefined;
  if (Array.isArray(payload)) {
    return [
      { ...factsOf(time, { device: model, rssi, snr, to, from, id, flags }), bytes: listBytes(payload) },
    ];
  }
  const texts: unknown[] = Array.isArray(rows)
    ? rows.map((row) => member(row, "data"))
    : [codes ?? data].flat();
  const digits = texts.flatMap(
    (text) => (typeof text === "string" && !text.startsWith("{0}") && text.replace(/^\{\d+\}/, "")) || [],
  );
  const longest = digits.reduce((most, hex) => Math.max(most, hex.length), 0);
  return [...new Set(digits.filter((hex) => 2 * hex.length > longest))].map((hex) => ({
    ...factsOf(time, { device: model, rssi, snr }),
    bytes: fromHex(hex.length % 2 ? `${hex}0` : hex) ?? "the row is not hex",
  }));
};

/** Any object with a member such as `payload`, and Node's JSON for a Buffer. */
function anyObject(object: Json, fromText: (text: string) => Spelled): Uplink[] | undefined {
  const names = Object.keys(object).map(plainName);
  const values = Object.values(object).map((value) =>
    member(value, "type") === "Buffer" ? member(value, "data") : value,
  );
  const isPayload = (value: unknown): boolean =>
    typeof value === "string" || (Array.isArray(value) && typeof value[0] === "number");
  const payload = values.find((value, i) => PAYLOAD_NAMES.test(names[i]!) && isPayload(value));
  if (!payload) return undefined;
  return [
    {
      ...factFinder(names)(values),
      bytes: Array.isArray(payload) ? listBytes(payload) : fromText(String(payload)),
    },
  ];
}

/** The packets in a JSON object. `fromText` reads a payload whose spelling no format fixes. */
export function uplinksIn(object: Json, fromText: (text: string) => Spelled, depth = 0): Uplink[] {
  const found = thingsStack(object) ?? chirpStack(object) ?? rtl433(object) ?? anyObject(object, fromText);
  if (found || depth === WRAPPER_DEPTH) return found ?? [];
  // A network server's own events hold the payload too, still encrypted.
  if (/^(ns|gs|js)\./.test(String(object["name"]))) return [];
  return Object.values(object)
    .flat()
    .filter(isMapping)
    .flatMap((inner) => uplinksIn(inner, fromText, depth + 1));
}
