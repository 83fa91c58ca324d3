import { createHash } from "node:crypto";
import { hostname } from "node:os";
import { resolve } from "node:path";
import type { IClientOptions, MqttClient } from "mqtt";
import { LIMITS } from "../../base/limits.ts";
import { Once } from "../../base/once.ts";
import type { Reading } from "../../codec/reading.ts";
import { deviceNames, readDevice, type Device } from "../../io/devices.ts";
import { isForbidden } from "../../links/broker.ts";
import type { Origin } from "../../pipeline/sink.ts";
import type { Layout, Message } from "../../schema/layout.ts";
import { Availability, DEVICES, limitFor, MONITORS } from "./availability.ts";
import { Discovery, idOf } from "./discovery.ts";
import type { Publication } from "./outbox.ts";
import { OtherMonitors } from "./other-monitors.ts";

export interface HomeAssistantOptions {
  mqtt?: string;
  port?: string | string[];
  schema?: string;
  device?: string;
  durable?: string;
  poll?: string;
  every?: number;
  /** In seconds, or Infinity. */
  expireAfter?: number;
}

const BIRTH = "homeassistant/status";
const CONFIGS = "homeassistant/+/+/+/config";
/** Home Assistant asks for a random wait, so that not all answer its birth at once. */
const LONGEST_WAIT_MS = 1000;
const CHECK_MS = 1000;
const REPLAY_SECONDS = 3600;
const MOST_WARNINGS = 20;

const seconds = (): number => performance.now() / 1000;

function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 12);
}

/** The same for each run of one command, so that a door is available again before it is next opened. */
function monitorId(options: HomeAssistantOptions): string {
  const { mqtt = "", port = [], schema = "", device, durable } = options;
  // A login is left out, since the digest is published.
  const sources = [mqtt, port].flat().map((address) => address.slice(address.lastIndexOf("@") + 1));
  return digestOf(JSON.stringify([durable ?? hostname(), device ?? resolve(schema), ...sources]));
}

/** What the broker says for a monitor that ends without a word. */
export function lastWill(options: HomeAssistantOptions): IClientOptions["will"] {
  const topic = MONITORS + monitorId(options);
  return { topic, payload: Buffer.from("offline"), qos: 1, retain: true };
}

/**
 * Tells Home Assistant of each device, and of whether it is alive. All of that states the present, so none of it
 * waits in the outbox: it is said again on each connection.
 */
export class HomeAssistant {
  /** By the topic of their readings. */
  private readonly devices = new Map<string, Discovery>();
  private readonly ids = new Set<string>();
  private readonly warned = new Once();
  private readonly links = new Map<string, boolean>();
  private readonly monitor: string;
  private readonly bought?: Device;
  private readonly otherMonitors: OtherMonitors;
  /** A replay knows nothing of who is alive. */
  private readonly availability?: Availability;
  private readonly checking?: NodeJS.Timeout;
  private waiting?: NodeJS.Timeout;
  private isListening = true;
  private isClosed = false;
  private hasTriedAccess = false;

  constructor(
    private readonly client: MqttClient,
    private readonly options: HomeAssistantOptions,
    isLive: boolean,
    private readonly tell: (text: string) => void,
  ) {
    this.monitor = monitorId(options);
    this.bought = options.device === undefined ? undefined : readDevice(options.device);
    this.otherMonitors = new OtherMonitors(this.monitor);
    // Before the outbox sends its readings.
    client.prependListener("connect", () => this.greet());
    if (!isLive) return;
    const { expireAfter, poll, every = 0 } = options;
    const limit = expireAfter ?? (poll === undefined ? undefined : limitFor(every));
    const availability = new Availability(this.monitor, limit, (publication) => this.publish(publication));
    this.availability = availability;
    this.checking = setInterval(() => availability.expire(seconds()), CHECK_MS).unref();
    client.on("message", (topic, payload, { retain }) => this.hear(topic, String(payload), retain));
    if (client.connected) this.greet();
  }

  /** Comes before the reading is published to `topic`. */
  reading(
    { values, meta }: Reading,
    { layout, message, track, sender: { name: sender } }: Origin,
    topic: string,
  ): void {
    const discovery = this.discoveryOf(
      layout,
      message,
      this.nameOf(layout, message, sender, !!meta?.["name"]),
      topic,
    );
    this.setListening(true);
    if (!discovery) return;
    // Two monitors may well hear one sender that names itself.
    if (!sender && this.otherMonitors.has(discovery.device.id))
      this.warn(
        `another monitor also publishes ${topic}, so Home Assistant mixes the readings of both\n  If they read different sensors, give each a prefix of its own, as in --mqtt mqtt://host/kitchen.`,
      );
    for (const publication of discovery.publicationsForNew(values, message)) this.publish(publication);
    this.availability?.heard(discovery.device.id, seconds(), track.rhythm, discovery.looksPeriodic);
  }

  link(name: string, isUp: boolean): void {
    this.links.set(name, isUp);
    this.setListening([...this.links.values()].includes(true));
  }

  /** A broker drops the will of a client that takes its leave. */
  close(): void {
    clearInterval(this.checking);
    clearTimeout(this.waiting);
    this.isClosed = true;
    this.sayStatus();
  }

  private get isOnline(): boolean {
    return this.isListening && !this.isClosed;
  }

  /** A catalogue's title can be a whole sentence, and Home Assistant puts this name before each entity's. */
  private nameOf(layout: Layout, message: Message, sender: string, isNamed: boolean): string {
    const [model, own] = [message.model ?? this.bought?.name, message.name.replace(/^.*\./, "")];
    const isOnly = layout.messages.filter((other) => other.model === message.model).length === 1;
    // A name from --senders says it all, unless a schema's messages must be told apart.
    if (isNamed) return isOnly || (model && deviceNames().includes(model)) ? sender : `${sender} ${own}`;
    const isImplied = model && (isOnly || own === message.model);
    return [model, !isImplied && own, sender].filter(Boolean).join(" ").trim();
  }

  private discoveryOf(
    layout: Layout,
    { model }: Message,
    name: string,
    stateTopic: string,
  ): Discovery | undefined {
    const known = this.devices.get(stateTopic);
    if (known && known.device.name !== name)
      this.warn(`two senders share ${stateTopic}, so Home Assistant shows them as one device`);
    // A recording's next schema may give the same topic other fields.
    if (known?.layout === layout) return known;
    if (!known && this.devices.size >= LIMITS.nodes) {
      this.warn(`Home Assistant has been told of ${LIMITS.nodes} devices, and is told of no more`);
      return undefined;
    }
    const id = known?.device.id ?? this.newId(stateTopic);
    const { expireAfter = REPLAY_SECONDS } = this.options;
    const availability = this.availability?.keysFor(id) ?? {
      expire_after: expireAfter === Infinity ? undefined : Math.ceil(expireAfter),
    };
    const bought = model && deviceNames().includes(model) ? readDevice(model) : this.bought;
    const product = bought && {
      model: bought.title,
      manufacturer: bought.maker === "various" ? undefined : bought.maker,
    };
    const discovery = new Discovery(layout, { id, name, product, stateTopic, availability }, (text) =>
      this.warn(text),
    );
    this.devices.set(stateTopic, discovery);
    return discovery;
  }

  /** Histories hang on these ids, so their spelling stays, though it is the same for `a:2f:b` and `a::b`. */
  private newId(topic: string): string {
    let id = idOf(topic).replaceAll("-2f-", "--");
    if (this.ids.has(id)) {
      id += `--${digestOf(topic)}`;
      this.warn(`another device has the id of ${topic} in Home Assistant, so it gets ${id}`);
    }
    this.ids.add(id);
    return id;
  }

  private greet(): void {
    const { client } = this;
    // First, so that what an earlier run left is read before it is replaced.
    if (this.availability)
      client.subscribe([BIRTH, CONFIGS, `${MONITORS}+`, `${DEVICES}+`], (error) => {
        if (error && client.connected)
          this.warn(
            "the broker does not let this login read homeassistant/#, so motepack cannot tell when Home Assistant restarts",
          );
      });
    this.announce();
  }

  private hear(topic: string, text: string, isRetained: boolean): void {
    if (this.isClosed) return;
    this.otherMonitors.hear(topic, text);
    if (topic.startsWith(DEVICES))
      this.availability?.read(topic.slice(DEVICES.length), text, isRetained, seconds());
    else if (isRetained) return;
    else if (topic === BIRTH && text === "online") this.announceSoon();
    // A replay has taken over one of this monitor's devices, and would let it expire.
    else if (this.ids.has(topic.split("/")[2]!) && text.includes('"expire_after":')) this.announceSoon();
    else if (topic.startsWith(MONITORS) && text === "offline" && this.isOnline) {
      // The will of an earlier connection can come late. Another monitor may have announced the same senders.
      if (topic === MONITORS + this.monitor) this.sayStatus();
      else this.announceSoon();
    }
  }

  private setListening(isListening: boolean): void {
    if (isListening === this.isListening || this.isClosed) return;
    this.isListening = isListening;
    this.sayStatus();
  }

  private announceSoon(): void {
    this.waiting ??= setTimeout(() => {
      this.waiting = undefined;
      this.announce();
    }, Math.random() * LONGEST_WAIT_MS).unref();
  }

  private announce(): void {
    for (const device of this.devices.values())
      for (const publication of device.publications()) this.publish(publication);
    this.availability?.sayAll();
    this.sayStatus();
  }

  private sayStatus(): void {
    const text = this.isOnline ? "online" : "offline";
    if (this.availability) this.publish({ topic: MONITORS + this.monitor, text, retain: true });
  }

  /** At QoS 0, as a publication is lost only with the connection. But a broker tells of a refusal only at QoS 1. */
  private publish({ topic, text, retain }: Publication): void {
    if (!this.client.connected) return;
    const qos = this.hasTriedAccess ? 0 : 1;
    this.hasTriedAccess = true;
    this.client.publish(topic, text, { retain, qos }, (error) => {
      if (isForbidden(error))
        this.warn(
          "the broker does not let this login write homeassistant/#, so Home Assistant learns of no device\n  Allow it in the broker's access list (ACL).",
        );
    });
  }

  private warn(text: string): void {
    if (this.warned.count > MOST_WARNINGS || !this.warned.isNew(text)) return;
    this.tell(
      this.warned.count > MOST_WARNINGS ? "further warnings about Home Assistant are not shown" : text,
    );
  }
}
