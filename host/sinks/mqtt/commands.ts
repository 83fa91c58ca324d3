import type { MqttClient } from "mqtt";
import { failedError, usageError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { messageNamed } from "../../codec/encode.ts";
import { parseObject } from "../../io/json-values.ts";
import { connectBroker } from "../../links/broker.ts";
import { addressOf, commandOfWords, wordsOf, type Command, type Commands } from "../../readings/command.ts";
import type { Layout } from "../../schema/layout.ts";
import type { MqttOptions } from "./mqtt.ts";
import { prefixOf } from "./prefix.ts";

const PING_MS = 3000;

/**
 * Gives a function that says how long, at most, the broker has held a message that arrives now. A message has no time
 * of its own, but it follows the answer to the last ping, so it is no older than that ping.
 */
function watchDelay(client: MqttClient): () => number {
  let answeredPingAt = Date.now();
  let pingAt: number | undefined;
  let timer: NodeJS.Timeout | undefined;
  // The pause lets a broker that has hung hand over all that it held before it counts as prompt again.
  const pingLater = (): void => {
    clearTimeout(timer);
    pingAt = undefined;
    timer = setTimeout(() => {
      pingAt = Date.now();
      if (client.connected) client.sendPing();
    }, PING_MS).unref();
  };
  client.on("connect", () => {
    answeredPingAt = Date.now();
    pingLater();
  });
  client.on("packetreceive", ({ cmd }) => {
    if (cmd !== "pingresp" || pingAt === undefined) return;
    answeredPingAt = pingAt;
    pingLater();
  });
  pingLater();
  return () => Date.now() - answeredPingAt;
}

/** The readings of a node that is named "set" have the topic of a command, whichever monitor publishes them. */
function isReading(object: Record<string, unknown> | undefined): boolean {
  return typeof object?.["message"] === "string" && typeof object["values"] === "object";
}

function commandOf(layout: Layout, name: string, text: string): Command {
  const message = messageNamed(layout, name, "usage");
  if (!text.startsWith("{")) return commandOfWords(layout, [name, ...wordsOf(text)]);
  const object = parseObject(text);
  if (!object) throw usageError("that is not JSON", 'Write it as {"on": true}, or as on=true.');
  const { "@port": port, "@to": to, ...values } = object;
  return { message, values, port: port === undefined ? undefined : String(port), to: addressOf([to]) };
}

function refuseUnfit(bytes: number, isRetained: boolean, delayMs: number): void {
  const refusal = (problem: string, advice: string): Error => failedError(problem, advice);
  if (isRetained) throw refusal("a retained message is not a command", "Publish commands without retain.");
  if (delayMs > 1000 * LIMITS.commandSeconds)
    throw refusal(
      `the command may have waited over ${LIMITS.commandSeconds} s at the broker, so it was not sent`,
      "Publish it again if it still holds.",
    );
  if (bytes > LIMITS.commandBytes)
    throw refusal(`the command is over the limit of ${LIMITS.commandBytes} bytes`, "Shorten it.");
}

/** Takes commands from PREFIX/MESSAGE/set, until the function that it gives is called. */
export async function takeSetTopics(
  options: MqttOptions,
  commands: Commands,
  tell: (text: string) => void,
): Promise<() => void> {
  // Its own connection has a clean session, so the broker keeps no command for a monitor that is away.
  const { client, name, topic } = await connectBroker(options.mqtt!, {
    authorityFile: options.mqttCa,
    // The connection that publishes tells of a broker that is away.
    waiting: () => undefined,
  });
  const prefix = prefixOf(topic, options);
  const delay = watchDelay(client);
  client.on("message", (from, payload, { retain }) => {
    const text = payload.toString("utf8", 0, LIMITS.lineBytes).trim();
    // An empty message is how a retained one is deleted.
    if (!text || isReading(parseObject(text))) return;
    void commands.send(() => {
      refuseUnfit(payload.length, retain, delay());
      return commandOf(commands.layout, from.split("/").at(-2)!, text);
    }, from);
  });
  const subscribe = (): Promise<unknown> =>
    // At QoS 0 no command comes twice.
    client.subscribeAsync(`${prefix}/+/set`, { qos: 0 }).then(
      () => tell(`taking commands from ${name}/${prefix}/MESSAGE/set`),
      () =>
        client.connected &&
        tell(
          `${name} refuses the topic ${prefix}/+/set, so no command comes from it\n  Check that the broker lets this user read that topic.`,
        ),
    );
  client.options.resubscribe = false;
  client.on("connect", subscribe);
  if (client.connected) void subscribe();
  return () => void client.end(true);
}
