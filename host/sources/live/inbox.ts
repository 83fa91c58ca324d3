import { plural } from "../../base/errors.ts";
import { parseObject } from "../../io/json-values.ts";
import type { Queue } from "../../io/queue/queue.ts";
import type { QueueOutlet } from "../../pipeline/events.ts";

/** A broker's message, and when it came. */
export interface Delivery {
  topic: string;
  payload: Buffer;
  time: string;
}

/** A long backlog must not keep the broker's connection waiting. */
const MESSAGES_IN_A_TURN = 256;
/** Each is a write of its own, so that a kill repeats as little as can be. */
const MOST_UNWRITTEN = 10_000;

export function deliveryIn(line: string | undefined): Delivery | undefined {
  const { topic, payload, time } = (line && parseObject(line)) || {};
  if (typeof topic !== "string" || typeof payload !== "string" || typeof time !== "string") return undefined;
  return { topic, payload: Buffer.from(payload, "base64"), time };
}

/** Keeps each message that the broker takes as delivered until its readings are out, and decodes it when there is room. */
export class Inbox {
  /** The messages before this one have been decoded. */
  private decoded: number;
  /** For the messages whose readings are not out yet. */
  private readonly writes = new Set<Promise<void>>();
  private nextTurn?: NodeJS.Immediate;
  private isHeldBack = false;
  private isClosed = false;

  /** It starts on what the last run took and did not pass on. */
  constructor(
    private readonly queue: Queue,
    private readonly outlet: QueueOutlet,
    private readonly decode: (delivery: Delivery) => void,
  ) {
    this.decoded = queue.first;
    this.passOn();
  }

  keep({ topic, payload, time }: Delivery): void {
    this.queue.push(JSON.stringify({ topic, time, payload: payload.toString("base64") }));
    this.passOn();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.writes);
    const { queue, outlet } = this;
    this.countDropped();
    const left = queue.end - queue.first;
    const isKept = queue.close();
    if (left && isKept) outlet.note(`kept ${plural(left, "message")} for the next run, in ${queue.folder}`);
    else if (left) this.lose(left, "could not be kept for the next run", "Free some space on that disk.");
  }

  private passOn(): void {
    const { queue, outlet, writes } = this;
    for (let turn = 0; this.decoded < queue.end && !outlet.signal.aborted && !this.isClosed; turn++) {
      if (writes.size >= MOST_UNWRITTEN || (writes.size && !outlet.hasRoom())) return this.holdBack();
      if (turn === MESSAGES_IN_A_TURN) return this.passOnSoon();
      this.countDropped();
      const delivery = deliveryIn(queue.at(this.decoded++));
      if (delivery) this.decode(delivery);
      else outlet.damaged(`a message in ${queue.folder} is damaged`);
      // A kill repeats whatever is written and not yet marked, so the two are kept close.
      if (outlet.writeNow()) queue.finish(this.decoded);
      else this.finishOnceWritten(this.decoded);
    }
    if (queue.first === queue.end) this.isHeldBack = false;
  }

  private passOnSoon(): void {
    this.nextTurn ??= setImmediate(() => {
      this.nextTurn = undefined;
      this.passOn();
    });
  }

  private holdBack(): void {
    if (!this.isHeldBack)
      this.outlet.note(
        `nothing reads the output, so new messages wait in ${this.queue.folder} until it is read again`,
      );
    this.isHeldBack = true;
  }

  private finishOnceWritten(index: number): void {
    // The output's own fault is reported by whoever flushes it next.
    const write = this.outlet
      .written()
      .catch(() => false)
      .then((isWritten) => {
        this.writes.delete(write);
        if (!isWritten) return;
        this.queue.finish(index);
        this.passOnSoon();
      });
    this.writes.add(write);
  }

  private countDropped(): void {
    const dropped = this.queue.first - this.decoded;
    if (dropped <= 0) return;
    this.decoded += dropped;
    this.lose(dropped, "had to make room for newer ones", "The queue is full. See that the output is read.");
  }

  private lose(count: number, cause: string, advice: string): void {
    this.outlet.damaged(`${plural(count, "message")} in ${this.queue.folder} ${cause}`, advice);
  }
}
