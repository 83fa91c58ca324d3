import { isMapping } from "../../../schema/shapes.ts";
import { factsOf } from "../facts.ts";
import { takeTimestamp } from "../timestamps.ts";
import { anyObject, isCommandTopic, reasonIn } from "./any-object.ts";
import { member, type Found, type Json, type Unread } from "./found.ts";
import { loRaWanFrame, rtl433, semtech, tasmota } from "./receivers.ts";
import { networkServer } from "./servers.ts";

const WRAPPER_DEPTH = 3;
const TOPIC = /(?<!\S)(?![\d/,]+\s)[^\s/]*\/\S+/;
const DEVICE_IN_TOPIC = /(?:\/(?:devices?|nodes?)|^(?:tele|stat))\/([^/]+)\//;

/** Only a guess yields to what is around it: a server's uplink is one wherever it stands. */
function unlessGuessed(found: Found[], reason: Unread | undefined): Found[] {
  return reason ? found.map((one) => (typeof one === "object" && one.guess ? reason : one)) : found;
}

/** Wireshark keeps the time and the sender in other layers than the payload. */
function addWiresharkFacts(layers: Json, found: Found[]): void {
  if (!isMapping(layers["frame"])) return;
  const field = (layer: string, name: string): unknown =>
    member(layers, layer, `${layer}.${name}`) ?? member(layers, layer, `${layer}_${layer}_${name}`);
  const device = field("ip", "src") ?? field("ipv6", "src") ?? field("wpan", "src16") ?? field("eth", "src");
  const { time, meta } = factsOf(field("frame", "time_epoch"), { device });
  for (const one of found)
    if (typeof one === "object")
      Object.assign(one, { time: one.time ?? time, meta: { ...meta, ...one.meta } });
}

function search(object: Json, depth: number): Found[] {
  const found =
    networkServer(object) ??
    semtech(object) ??
    loRaWanFrame(object) ??
    rtl433(object) ??
    tasmota(object) ??
    anyObject(object);
  if (found || depth === WRAPPER_DEPTH) return found ?? [];
  const { name, topic } = object;
  const inner = Object.entries(object).flatMap(([key, value]) => {
    const items = [value].flat().filter(isMapping);
    return items.length
      ? unlessGuessed(
          items.flatMap((item) => search(item, depth + 1)),
          reasonIn(key),
        )
      : [];
  });
  addWiresharkFacts(object, inner);
  for (const one of inner) if (typeof one === "object" && one.event) one.event += ` in ${String(name)}`;
  return unlessGuessed(inner, typeof topic === "string" && isCommandTopic(topic) ? "downlink" : undefined);
}

/** All that may be a packet in a JSON object. `prefix` is its topic, or what stands before it on a log's line. */
export function foundIn(object: Json, prefix: string): Found[] {
  const found = search(object, 0);
  if (!found.length || !/\w/.test(prefix)) return found;
  const { time, rest } = takeTimestamp(prefix.trimStart());
  const topic = TOPIC.exec(rest)?.[0] ?? "";
  const device = DEVICE_IN_TOPIC.exec(topic)?.[1];
  for (const one of found) {
    if (typeof one === "string") continue;
    one.time ??= time;
    if (device) one.meta = { device, ...one.meta };
    if (one.event) one.event += ` on ${topic}`;
  }
  const isSent = isCommandTopic(topic) || /\b(?:tx|down|downlink)\b/i.test(rest.replace(topic, ""));
  return unlessGuessed(found, isSent ? "downlink" : undefined);
}
