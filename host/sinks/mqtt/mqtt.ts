import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { usageError } from "../../base/errors.ts";
import { jsonText } from "../../base/escape.ts";
import { DiskQueue } from "../../io/queue/disk-queue.ts";
import { stateFolder } from "../../io/queue/state-folder.ts";
import { connectBroker } from "../../links/broker.ts";
import { entryOfPacket } from "../../pipeline/packet-entry.ts";
import type { Sink } from "../../pipeline/sink.ts";
import { HomeAssistant, lastWill, type HomeAssistantOptions } from "./home-assistant.ts";
import { Outbox } from "./outbox.ts";
import { prefixOf } from "./prefix.ts";

export interface MqttOptions extends HomeAssistantOptions {
  mqtt?: string;
  mqttCa?: string;
  /** Names the queue on disk, and the session at a broker. */
  durable?: string;
  homeAssistant?: boolean;
  /** Publish packets as they came, in place of readings. */
  raw?: boolean;
}

const LONGEST_LEVEL = 200;

/** Text from a packet as one level of a topic: no wildcard, no slash, no control character. */
function levelOf(text: string): string {
  const bytes = Buffer.from(text).toString("latin1", 0, LONGEST_LEVEL);
  return bytes.replace(/[^\w:.-]/g, (mark) => `%${mark.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** `canWait` says whether the source can be held back for the broker. */
export async function mqttSink(
  options: MqttOptions,
  tell: (text: string) => void,
  canWait: () => boolean,
  isLive = false,
): Promise<Sink> {
  const will = options.homeAssistant && isLive ? lastWill(options) : undefined;
  const broker = await connectBroker(options.mqtt!, {
    authorityFile: options.mqttCa,
    will,
    wantsRefusals: options.homeAssistant,
    waiting: options.durable ? tell : undefined,
  });
  const prefix = prefixOf(broker.topic, options);
  if (/[+#\0]/.test(prefix)) {
    throw usageError(
      `cannot publish under ${prefix}, which has a wildcard`,
      "Name a plain topic after the host.",
    );
  }
  const queue = options.durable
    ? new DiskQueue(join(stateFolder(options.durable), "outbox"), tell)
    : undefined;
  const outbox = new Outbox(broker, tell, { queue, isRepeatable: options.raw });
  const assistant = options.homeAssistant
    ? new HomeAssistant(broker.client, options, isLive, tell)
    : undefined;
  tell(`publishing to ${broker.name}/${prefix}`);
  const sink: Sink = {
    flush: () => outbox.ready(canWait),
    link: (name, isUp) => assistant?.link(name, isUp),
    close() {
      assistant?.close();
      return outbox.close();
    },
  };
  if (options.raw) {
    // By these a decoder drops a packet that is sent again, and counts one that is missing.
    const gateway = randomBytes(6).toString("hex");
    const started = Date.now();
    let number = 0;
    return {
      ...sink,
      packet: (packet) =>
        outbox.post({
          topic: `${prefix}/raw`,
          text: JSON.stringify({ ...entryOfPacket(packet), gateway, started, number: number++ }),
        }),
    };
  }
  return {
    ...sink,
    reading(reading, origin) {
      const { message } = origin;
      const sender = origin.sender.name;
      const topic = `${prefix}/${message.name.replace(".", "/")}${sender && `/${levelOf(sender)}`}`;
      assistant?.reading(reading, origin, topic);
      // Home Assistant subscribes only after it has read the discovery message, and anew each time that it starts.
      outbox.post({ topic, text: jsonText(reading), retain: !!will });
    },
  };
}
