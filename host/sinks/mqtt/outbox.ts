import { setTimeout as sleep } from "node:timers/promises";
import { plural } from "../../base/errors.ts";
import { Once } from "../../base/once.ts";
import { parseObject } from "../../io/json-values.ts";
import { MemoryQueue, type Queue } from "../../io/queue/queue.ts";
import { isForbidden, watchBroker, type Broker } from "../../links/broker.ts";

export interface Publication {
  topic: string;
  text: string;
  retain?: boolean;
}

export interface OutboxOptions {
  queue?: Queue;
  /** True for publications whose readers know a repeat. A broker that restarts may forget some that it has confirmed. */
  isRepeatable?: boolean;
}

const IN_FLIGHT = 100;
const BACKLOG = 1000;
const POLL_MS = 5;
const CLOSING_PATIENCE_MS = 10_000;
/** A broker that has restarted may have lost its subscribers, so they get time to come back first. */
const SUBSCRIBERS_FIRST_MS = 2000;
/** Repeatable publications that were confirmed this shortly before the connection broke are sent again. */
const REPEATED_SECONDS = 5;

function publicationIn(line: string | undefined): Publication | undefined {
  const publication = line && parseObject(line);
  return publication && typeof publication["topic"] === "string" && typeof publication["text"] === "string"
    ? (publication as unknown as Publication)
    : undefined;
}

/** Publishes in order at QoS 1, from a bounded queue that never holds its caller up. */
export class Outbox {
  private readonly queue: Queue;
  private readonly isRepeatable: boolean;
  private readonly ticker: NodeJS.Timeout;
  /** The publication to send next. */
  private next: number;
  /** Each publication before this one is confirmed, or is counted as dropped. */
  private settled: number;
  /** What `settled` was in each of the last seconds. */
  private history: number[] = [];
  private inFlight: { index: number; isConfirmed: boolean; isLost: boolean }[] = [];
  private dropped = 0;
  private readonly once = new Once();
  private wasLost = false;
  private isOpen: boolean;
  private opening?: NodeJS.Timeout;
  private progressed = Date.now();
  /** A broker that drops each new connection would otherwise be waited for without end. */
  private isReturnProgress = true;

  constructor(
    private readonly broker: Broker,
    private readonly tell: (text: string) => void,
    { queue = new MemoryQueue(), isRepeatable = false }: OutboxOptions = {},
  ) {
    this.queue = queue;
    this.isRepeatable = isRepeatable;
    this.next = this.settled = queue.first;
    this.isOpen = broker.client.connected;
    if (queue.end > queue.first)
      tell(`sending ${plural(queue.end - queue.first, "message")} from the last run`);
    watchBroker(broker, (isUp) => (isUp ? this.reopen() : this.rewind()));
    this.ticker = setInterval(() => this.letGoOfOld(), 1000).unref();
    this.send();
  }

  post(publication: Publication): void {
    this.queue.push(JSON.stringify(publication));
    if (this.queue.first > Math.max(this.next, this.settled) && this.once.isNew("drops")) {
      this.tell(`the queue for ${this.broker.name} is full, so its oldest readings are dropped`);
    }
    this.send();
  }

  /** Holds a file back while the broker catches up. */
  async ready(canWait: () => boolean): Promise<void> {
    while (this.queue.end - this.next > BACKLOG && canWait()) await sleep(POLL_MS);
  }

  /** False if anything was dropped, or is unsent and not kept on disk. */
  async close(): Promise<boolean> {
    const { queue, broker } = this;
    await this.drain();
    clearInterval(this.ticker);
    clearTimeout(this.opening);
    this.isOpen = false;
    const firstUnsent = Math.max(queue.first, this.settled);
    const unsent = queue.end - firstUnsent;
    if (broker.client.connected && !unsent) queue.finish(queue.end);
    this.inFlight = [];
    const isKept = queue.close();
    const lost = this.dropped + firstUnsent - this.settled + (isKept ? 0 : unsent);
    if (lost) this.tell(`${plural(lost, "message")} did not reach ${broker.name}`);
    if (unsent && isKept) this.tell(`kept ${plural(unsent, "message")} for the next run, in ${queue.folder}`);
    await broker.client.endAsync(unsent > 0 || !broker.client.connected);
    return !lost;
  }

  private async drain(): Promise<void> {
    const { queue, broker } = this;
    const notice = setTimeout(() => this.tell(`waiting for ${broker.name} to take the last readings`), 1000);
    const started = (this.progressed = Date.now());
    this.isReturnProgress = true;
    // What is on disk can wait for the next run.
    const isWorthWaiting = (): boolean =>
      queue.folder
        ? broker.client.connected && Date.now() - started < CLOSING_PATIENCE_MS
        : Date.now() - this.progressed < CLOSING_PATIENCE_MS;
    while (this.settled < queue.end && isWorthWaiting()) await sleep(POLL_MS);
    clearTimeout(notice);
  }

  private reopen(): void {
    this.tell(`connected to ${this.broker.name}${this.wasLost ? " again" : ""}`);
    if (this.isReturnProgress) this.progressed = Date.now();
    this.isReturnProgress = false;
    this.opening = setTimeout(() => {
      this.isOpen = true;
      this.send();
    }, SUBSCRIBERS_FIRST_MS);
  }

  /** The client would resend its publications at once and out of order, so they are taken from it. */
  private rewind(): void {
    const { client, name } = this.broker;
    this.tell(`lost ${name}; keeping readings until it is back`);
    this.wasLost = true;
    clearTimeout(this.opening);
    this.isOpen = false;
    this.inFlight = [];
    for (const id of Object.keys(client.outgoing)) client.removeOutgoingMessage(Number(id));
    this.next = this.queue.first;
    this.history = [];
  }

  private letGoOfOld(): void {
    if (!this.isOpen) return;
    this.history.push(this.inFlight[0]?.index ?? this.next);
    if (this.history.length > REPEATED_SECONDS) this.queue.finish(this.history.shift()!);
  }

  private tellOfRefusal(topic: string): void {
    if (!this.once.isNew("refusal")) return;
    this.tell(
      `${this.broker.name} does not let this login write ${topic}, so readings are lost\n  Allow it in the broker's access list (ACL), or name an allowed prefix after the host.`,
    );
  }

  private send(): void {
    const { queue } = this;
    // In MQTT 5 a broker sets a limit. One place is left for the message that tries Home Assistant's topics.
    const allowed = (this.broker.client.serverProperties?.receiveMaximum ?? Infinity) - 1;
    const most = Math.max(1, Math.min(IN_FLIGHT, allowed));
    while (this.isOpen && this.next < queue.end && this.inFlight.length < most) {
      const index = Math.max(this.next, queue.first);
      this.next = index + 1;
      const publication = publicationIn(queue.at(index));
      const flight = { index, isConfirmed: !publication, isLost: !publication };
      this.inFlight.push(flight);
      if (!publication) this.settle();
      else
        this.broker.client.publish(
          publication.topic,
          publication.text,
          { qos: 1, retain: publication.retain },
          (error) => {
            if (!this.inFlight.includes(flight)) return;
            if (isForbidden(error)) this.tellOfRefusal(publication.topic);
            Object.assign(flight, { isConfirmed: true, isLost: !!error });
            this.settle();
            this.send();
          },
        );
    }
  }

  private settle(): void {
    while (this.inFlight[0]?.isConfirmed) {
      const { index, isLost } = this.inFlight.shift()!;
      if (index < this.settled) continue;
      this.dropped += index - this.settled + Number(isLost);
      this.settled = index + 1;
    }
    this.progressed = Date.now();
    this.isReturnProgress = true;
    if (!this.isRepeatable) this.queue.finish(this.settled);
  }
}
