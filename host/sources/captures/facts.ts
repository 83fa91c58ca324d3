import type { Meta, Packet } from "../../codec/reading.ts";
import { timeIn } from "./timestamps.ts";

// The names that CSV columns and JSON members go by, likeliest first, as `plainName` spells them.
export const PAYLOAD_NAMES =
  /^(?:(?:frm|raw|hex|base64)?(?:payload|data|packet)(?:raw|hex|base64|b64|bytes|data)?|hex|raw|rawhex|bytes|base64|frame)$/;
const TIME_NAMES = /^(?:time|timestamp|datetime|receivedat|ts|utc|date)$/;
export const DEVICE_NAMES = /^(?:device|deviceid|devicename|deveui|node|nodeid|address|mac|sender)$/;
const META_NAMES: [string, RegExp][] = [
  ["device", DEVICE_NAMES],
  ["port", /^f?port$/],
  ["counter", /^(?:f?cnt|counter|seq)$/],
  ["rssi", /^rssi(?:dbm)?$/],
  ["snr", /^(?:lora)?snr(?:db)?$/],
];

/** `uplink_message.frm_payload` → frmpayload, `RSSI (dBm)` → rssidbm */
export function plainName(name: string): string {
  return name
    .slice(name.lastIndexOf(".") + 1)
    .toLowerCase()
    .replace(/[^a-z\d]/g, "");
}

/** True for a direction that says a packet was sent, and not received. */
export function isOutgoing(direction: string): boolean {
  return /^(?:tx|down|downlink|dl|out|outgoing|outbound|sent|send|transmit|write)$/i.test(direction);
}

/** True for a column or a member by which a receiver marks a frame as damaged. `name` is a plain name. */
export function marksBadFrame(name: string, value: unknown): boolean {
  const text = String(value).trim();
  if (/^crc(?:error|err|bad|fail|failed)$/.test(name)) return /^(?:true|yes|1)$/i.test(text);
  if (/^crc(?:ok|valid|status)?$/.test(name)) return /^(?:false|no)$|bad|fail|err/i.test(text);
  return /^(?:status|stat|state|result)$/.test(name) && /crc.?(?:bad|fail|err)|bad.?crc/i.test(text);
}

export type Facts = Pick<Packet, "time" | "meta" | "port">;

/** Keeps the device's name and the topic, and those of a source's other facts that are numbers. */
export function factsOf(time: unknown, given: Record<string, unknown>): Facts {
  const meta: Meta = {};
  for (const [key, value] of Object.entries(given)) {
    if (typeof value !== "number" && (typeof value !== "string" || !value.trim())) continue;
    const number = Number(String(value).replace(",", ".").replace("\u2212", "-"));
    if (key === "device" || key === "topic" || key === "gateway") meta[key] = value;
    else if (Number.isFinite(number)) meta[key] = number;
  }
  const { port } = meta;
  return { time: timeIn(time), meta, port: typeof port === "number" ? port : undefined };
}

/** Finds the time and the facts among values with these plain names. */
export function factFinder(names: readonly string[]): (values: readonly unknown[]) => Facts {
  const [date, clock] = [names.indexOf("date"), names.indexOf("time")];
  const time = names.findIndex((name) => TIME_NAMES.test(name));
  const places = META_NAMES.map(
    ([key, pattern]) => [key, names.findIndex((name) => pattern.test(name))] as const,
  ).filter(([, index]) => index >= 0);
  return (values) => {
    const when = date >= 0 && clock >= 0 ? `${values[date]} ${values[clock]}` : values[time];
    const facts = factsOf(when, Object.fromEntries(places.map(([key, index]) => [key, values[index]])));
    return places.length ? facts : { time: facts.time };
  };
}
