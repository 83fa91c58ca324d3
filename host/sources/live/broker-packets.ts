import { isUtf8 } from "node:buffer";
import { fromHex } from "../../base/hex.ts";
import { LIMITS } from "../../base/limits.ts";
import { parseObject } from "../../io/json-values.ts";
import { allMessages, bytesFor, hasItems, largestPacket, type Layout } from "../../schema/layout.ts";
import { fitFor } from "../captures/fit.ts";
import { isCommandTopic } from "../captures/json/any-object.ts";
import type { Uplink } from "../captures/json/found.ts";
import { Judge, UNREAD } from "../captures/json/judge.ts";
import { foundIn } from "../captures/json/search.ts";
import type { CaptureOptions, Fit } from "../captures/kind.ts";
import { fromBase64 } from "../captures/text/literals.ts";
import { packetOfEntry } from "../recording/format.ts";
import type { Numbering } from "./gateways.ts";

export interface Arrival extends Uplink {
  numbering?: Numbering;
  /** True if a server has named its device, which is then the same under any topic. */
  isNamed?: boolean;
}

const LONGEST_GATEWAY = 64;

/** What nearly every device publishes beside its readings. */
const STATUS = /^(on|off)line\s*$/i;

function numberingIn({ gateway, number, started }: Record<string, unknown>): Numbering | undefined {
  if (typeof gateway !== "string" || gateway.length > LONGEST_GATEWAY || !Number.isSafeInteger(number))
    return undefined;
  return { gateway, number: number as number, started: typeof started === "number" ? started : undefined };
}

function isText(message: Buffer): boolean {
  return isUtf8(message) && /^[\P{Cc}\t\r\n]+$/u.test(String(message));
}

function objectIn(message: Buffer): Record<string, unknown> | undefined {
  const mayBeObject = message.length <= LIMITS.lineBytes && /^\s*\{/.test(message.toString("latin1", 0, 16));
  return mayBeObject ? parseObject(String(message)) : undefined;
}

/**
 * A message is JSON, as a gateway or a LoRaWAN server sends it, or else the packet's own bytes. Any bytes
 * can look like text, so text that is exactly a message of the schema is never taken for hex or passed over.
 */
function packetsIn(
  message: Buffer,
  topic: string,
  fit: ((bytes: Uint8Array) => Fit) | undefined,
  judge: Judge,
  say: (text: string) => void,
): Arrival[] {
  const object = objectIn(message);
  const own = object && packetOfEntry(object);
  if (own) return [{ ...own, numbering: numberingIn(object) }];
  const fromText = (text: string): Uint8Array | string =>
    fromHex(text) ?? fromBase64(text) ?? "the payload is neither hex nor base64";
  const found = object ? foundIn(object, topic) : [];
  if (found.length) {
    return found.flatMap((one) => {
      judge.learn(one);
      const uplink = judge.decide(one, fromText);
      if (typeof uplink === "string")
        say(`${UNREAD[uplink].what}s are passed over. ${UNREAD[uplink].advice}`);
      return typeof uplink === "object"
        ? [{ ...uplink, isNamed: uplink.isLorawanFrame || uplink.meta?.["device"] !== undefined }]
        : [];
    });
  }
  if (isCommandTopic(topic)) {
    say("messages on the topics of commands are passed over");
    return [];
  }
  if (!object && !isText(message)) return [{ bytes: message }];
  const text = String(message);
  const isServerEvent = !!object && ("end_device_ids" in object || "deviceInfo" in object);
  const mayBePayload = !isServerEvent && !STATUS.test(text);
  if (mayBePayload && fit?.(message) === "exact") return [{ bytes: message }];
  const spelled = fromHex(text.replace(/\s/g, ""));
  if (spelled) {
    say("messages of hex digits are read as hex");
    return [{ bytes: spelled }];
  }
  // With no schema to go by, the decoder that it is passed on to must judge it.
  if (!fit && !object && mayBePayload) return [{ bytes: message }];
  say(object ? "JSON that holds no payload is passed over" : "text that is no payload is passed over");
  return [];
}

/** Gives a function that finds the packets in a broker's message. `say` is told what is passed over. */
export function packetFinder(
  layout: Layout,
  say: (text: string) => void,
  options: CaptureOptions = {},
): (message: Buffer, topic: string) => Arrival[] {
  const fit = layout.messages.length ? fitFor(layout, options) : undefined;
  const sizes = allMessages(layout).map((one) => ({
    least: bytesFor(one.minBits),
    most: hasItems(one) ? Infinity : largestPacket(one),
  }));
  const hasOurSize = ({ length }: Uint8Array): boolean =>
    sizes.some(({ least, most }) => least <= length && length <= most);
  // A topic is chosen for its packets, so bytes after a message are only warned of.
  const judge = new Judge((bytes) => (hasOurSize(bytes) ? "exact" : "refused"), false, options.lorawanFrames);
  return (message, topic) => packetsIn(message, topic, fit, judge, say);
}
