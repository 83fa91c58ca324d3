import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { failedError, plural } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { tellingOnce } from "../../base/once.ts";
import type { Packet } from "../../codec/reading.ts";
import { DiskQueue } from "../../io/queue/disk-queue.ts";
import { stateFolder } from "../../io/queue/state-folder.ts";
import { parseBrokerAddress } from "../../links/broker-address.ts";
import { endSession, isSharedTopic, sessionFor } from "../../links/broker-session.ts";
import { connectBroker, watchBroker, type Broker } from "../../links/broker.ts";
import type { QueueOutlet } from "../../pipeline/events.ts";
import { layoutToTry } from "../captures/fit.ts";
import { packetFinder } from "./broker-packets.ts";
import { Gateways } from "./gateways.ts";
import { deliveryIn, Inbox, type Delivery } from "./inbox.ts";
import type { Listening } from "./listen.ts";

/** Where the packets of a message go, and what is said of those that are lacking. */
type Taker = Pick<QueueOutlet, "packet"> & Partial<Pick<QueueOutlet, "missed" | "damaged">>;

const RAW_TOPIC = "motepack/raw";
const GOODBYE_MS = 1000;
const MISSED_ADVICE =
  "The broker or the gateway had no room for them, or the broker crashed. Raise mosquitto's max_queued_messages, and run both ends with --durable.";

const NEW_RUN_ADVICE =
  "Nothing tells how a gateway's run ended. The counter of a message with role: counter shows what its node lost.";

function packetReader(
  subscribed: string,
  findPackets: ReturnType<typeof packetFinder>,
): (delivery: Delivery, taker: Taker) => void {
  const hasWildcard = /[+#]/.test(subscribed);
  // One of a group sees only some of a gateway's numbers.
  const gateways = isSharedTopic(subscribed) ? undefined : new Gateways(Date.now());
  return ({ topic, payload, time }, taker) => {
    if (gateways) gateways.since = Math.min(gateways.since, Date.parse(time));
    for (const { bytes, numbering, isNamed, ...facts } of findPackets(payload, topic)) {
      const gap = numbering && gateways?.see(topic, numbering);
      if (gap === "repeat") continue;
      if (gap?.followsAnother) {
        const problem = `${topic}: a gateway has started anew or joined, and packets missed before this are not counted`;
        taker.missed?.(undefined, problem, NEW_RUN_ADVICE);
      }
      if (gap?.missed) {
        const problem = `${topic}: ${plural(gap.missed, "packet")} from its gateway never came`;
        taker.missed?.(gap.missed, problem, MISSED_ADVICE);
      }
      if (typeof bytes === "string") {
        taker.damaged?.(`${topic}: ${bytes}`);
        continue;
      }
      const { gateway } = numbering ?? {};
      const packet: Packet = { ...facts, bytes, gateway, time: facts.time ?? time, where: () => `${topic}:` };
      if (hasWildcard && !isNamed) packet.meta = { topic, ...packet.meta };
      taker.packet(packet);
    }
  };
}

/** Subscribes at each connection, since the broker may have forgotten. Rejects if it refuses. */
function staySubscribed(broker: Broker, topic: string, outlet: QueueOutlet): Promise<never> {
  const { client, name } = broker;
  let hasSubscribed = false;
  return new Promise((_, reject) => {
    const subscribeNow = (): void => {
      client.subscribe(topic, { qos: 1 }, (error) => {
        // The next connection tries again.
        if (!client.connected || client.disconnecting) return;
        const advice = "Check the topic, and that the broker lets this user read it.";
        if (error) return reject(failedError(`${name} refuses the topic ${topic}`, advice));
        outlet.link(name, true);
        outlet.note(hasSubscribed ? `connected to ${name} again` : `subscribed to ${topic} on ${name}`);
        hasSubscribed = true;
      });
    };
    watchBroker(broker, (isUp) => {
      if (isUp) return subscribeNow();
      outlet.link(name, false);
      outlet.note(`lost ${name}; waiting for it to come back`);
    });
    if (client.connected) subscribeNow();
  });
}

/** Decodes a topic until the outlet has had enough. Each message is taken at once, as a broker keeps few. */
export async function subscribe(
  address: string,
  { mqttCa, durable }: { mqttCa?: string; durable?: string },
  subscriber: Listening,
): Promise<void> {
  const { outlet, recorder, reading: options } = subscriber;
  const target = parseBrokerAddress(address, process.env);
  const topic = target.topic || RAW_TOPIC;
  const sayOnce = tellingOnce((text) => outlet.note(`${topic}: ${text}`));
  const tell = (text: string): void => outlet.note(text);
  if (options?.line) sayOnce("--line is for serial ports, and is not applied to a broker's messages");
  const layout = layoutToTry(subscriber.layout, outlet);
  const read = packetReader(topic, packetFinder(layout, sayOnce, options));
  // A message is recorded when it comes, though it may be decoded only by a later run.
  const readToRecord = recorder && packetReader(topic, packetFinder(layout, sayOnce, options));
  const session = sessionFor(target.name, topic, durable);

  const fault = new AbortController();
  const fail = (error: unknown): void => fault.abort(error);
  const decode = (delivery: Delivery): void => {
    read(delivery, outlet);
    outlet.flush().catch(fail);
  };
  let inbox: Inbox | undefined;
  if (durable) {
    const queue = new DiskQueue(join(stateFolder(durable), session.clientId), tell);
    // By what earlier runs have passed on, this one knows a packet that comes again.
    for (let index = queue.oldest; index < queue.first; index++) {
      const delivery = deliveryIn(queue.at(index));
      if (!delivery) continue;
      read(delivery, { packet: (packet) => outlet.remember(packet) });
      readToRecord?.(delivery, { packet: () => undefined });
    }
    inbox = new Inbox(queue, outlet, decode);
  }
  const prepare = ({ client }: Broker): typeof session => {
    client.handleMessage = ({ topic: from, payload, retain }, done) => {
      // An error keeps it from being confirmed, so a lasting session brings it again.
      if (outlet.signal.aborted) return done(new Error("stopped"));
      if (retain) sayOnce("a retained message is passed over, since it is not a new reading");
      else if (payload.length > LIMITS.brokerMessageBytes) {
        outlet.damaged(`${from}: a message is over the limit of ${LIMITS.brokerMessageBytes} bytes`);
        outlet.flush().catch(fail);
      } else {
        const delivery = { topic: from, payload: payload as Buffer, time: new Date().toISOString() };
        readToRecord?.(delivery, recorder!);
        if (inbox) inbox.keep(delivery);
        else decode(delivery);
      }
      done();
    };
    return session;
  };

  let broker: Broker | undefined;
  try {
    broker = await connectBroker(address, {
      authorityFile: mqttCa,
      waiting: durable ? tell : undefined,
      prepare,
    });
    const ends = [outlet.signal, fault.signal];
    if (!ends.some(({ aborted }) => aborted))
      await Promise.race([...ends.map((end) => once(end, "abort")), staySubscribed(broker, topic, outlet)]);
    fault.signal.throwIfAborted();
  } finally {
    if (broker) await Promise.race([endSession(broker.client, session), sleep(GOODBYE_MS)]);
    await inbox?.close();
  }
}
