import { isMapping } from "../../../schema/shapes.ts";
import { factFinder, isOutgoing, marksBadFrame, PAYLOAD_NAMES, plainName } from "../facts.ts";
import { listBytes, type Candidate, type Format, type Json, type Unread } from "./found.ts";

const KIND_NAMES = /^(?:type|msgtype|mtype|kind|event|cmd|action|dir|direction)$/;
const OTHER_KINDS =
  /^(?:config|configuration|cfg|settings|firmware|ota|cert|certificate|keys?|token|join|ack|log|boot|error|version)$/i;
const SIGNS_OF_RECEIPT = /^(?:rssi|snr|rxinfo|gateways|fcntup|receivedat|time|timestamp|ts)$/;

/** Node's JSON for a Buffer, and anyone's for a Uint8Array. */
function arrayIn(value: unknown): unknown[] | undefined {
  if (!isMapping(value)) return undefined;
  if (value["type"] === "Buffer" && Array.isArray(value["data"])) return value["data"] as unknown[];
  const isIndexed = typeof value["0"] === "number" && Object.keys(value).every((key, i) => key === String(i));
  return isIndexed ? Object.values(value) : undefined;
}

/** What a member's name, or a word such as an event's type, says against the bytes under it. */
export function reasonIn(word: string): Unread | undefined {
  if (isOutgoing(word) || /downlink|queueitem/i.test(word)) return "downlink";
  return OTHER_KINDS.test(word) ? "doubtful" : undefined;
}

/** The topics of commands, as ChirpStack, The Things Stack, Tasmota and Home Assistant name them. */
export function isCommandTopic(topic: string): boolean {
  return /^cmnd\/|\/(?:down|downlink|command)(?:\/|$)|\/(?:tx|cmd|set|config)$/.test(topic);
}

function reasonAgainst(object: Json, names: string[]): Unread | undefined {
  if (object["encrypted"] === true) return "undecrypted";
  for (const [i, value] of Object.values(object).entries()) {
    const name = names[i]!;
    if (marksBadFrame(name, value)) return "bad";
    if (typeof value !== "string") continue;
    if (name === "topic" && isCommandTopic(value)) return "downlink";
    const reason = KIND_NAMES.test(name) && reasonIn(value);
    if (reason) return reason;
  }
  // Every LoRaWAN server asks whether a downlink is to be confirmed.
  const isQueued = names.includes("confirmed") && !names.some((name) => SIGNS_OF_RECEIPT.test(name));
  return isQueued || (names.includes("fcntdown") && !names.includes("fcntup")) ? "downlink" : undefined;
}

/** An array of bytes, or any object with a member such as `payload`. */
export const anyObject: Format = (object) => {
  const names = Object.keys(object).map(plainName);
  const values = Object.values(object);
  const array = arrayIn(object);
  if (array) return [{ payload: { kind: "bytes", bytes: listBytes(array) } }];
  const payloads = values.flatMap((value, i): Required<Pick<Candidate, "payload" | "guess">>[] => {
    const name = names[i]!;
    if (!PAYLOAD_NAMES.test(name)) return [];
    const list = arrayIn(value) ?? value;
    const guess = { name, shape: names.join() };
    if (Array.isArray(list) && typeof list[0] === "number")
      return [{ payload: { kind: "bytes", bytes: listBytes(list) }, guess }];
    return typeof value === "string" && value ? [{ payload: { kind: "text", text: value }, guess }] : [];
  });
  // A member named `data` may hold anything, so one with a more exact name comes first.
  const found = payloads.find(({ guess }) => guess.name !== "data") ?? payloads[0];
  return found && [reasonAgainst(object, names) ?? { ...factFinder(names)(values), ...found }];
};
