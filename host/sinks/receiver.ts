import { CounterTracker } from "../codec/counters.ts";
import { Decoder } from "../codec/decode.ts";
import { withoutRadioHead } from "../codec/radiohead.ts";
import type { Packet, Reading } from "../codec/reading.ts";
import { MotepackError, plural } from "../schema/errors.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import type { Layout, Message } from "../schema/layout.ts";
import { LIMITS } from "../schema/limits.ts";
import type { Outlet } from "../sources/events.ts";
import { printable } from "./escape.ts";
import type { Output } from "./output.ts";
import type { Sink } from "./sink.ts";

export interface ReceiverOptions {
  /** Stop after this many readings. */
  count?: number;
  /** The LoRaWAN port of the packets that name none. */
  port?: number;
  /** Radio packets start with RadioHead's header. */
  radiohead?: boolean;
  /** Sees each packet before it is decoded. */
  explain?(packet: Packet): void;
}

const MOST_REMEMBERED = 256;

/** Decodes what the sources find, hands the readings to the sinks, and keeps the counts. */
export class Receiver implements Outlet {
  readonly counts = { packets: 0, readings: 0, failed: 0, damaged: 0, foreign: 0 };
  readonly counters = new CounterTracker();
  readonly signal: AbortSignal;
  private readonly decoder: Decoder;
  private readonly messages: Map<string, Message>;
  private readonly enough = new AbortController();
  private isFull = false;
  private hasBadInput = false;
  private readonly said = new Set<string>();

  constructor(
    private readonly layout: Layout,
    private readonly sinks: readonly Sink[],
    private readonly output: Output,
    private readonly options: ReceiverOptions = {},
  ) {
    this.decoder = new Decoder(layout);
    this.messages = new Map(layout.messages.map((message) => [message.name, message]));
    this.signal = this.enough.signal;
  }

  get hasFailed(): boolean {
    return this.hasBadInput || this.counts.failed + this.counts.damaged + this.counts.foreign > 0;
  }

  stop(): void {
    this.enough.abort();
  }

  packet(packet: Packet): void {
    if (this.isFull) return;
    this.counts.packets++;
    packet.port ??= this.options.port;
    let readings: Reading[];
    try {
      const bare = this.options.radiohead && !packet.fingerprint ? withoutRadioHead(packet) : packet;
      this.options.explain?.(bare);
      readings = this.decoder.decodePacket(bare);
    } catch (error) {
      if (!(error instanceof MotepackError)) throw error;
      this.counts.failed++;
      const [problem, advice] = error.message.split("\n  ");
      return this.warn(packet.where ? `${packet.where()} ${problem}` : problem!, advice);
    }
    for (const reading of readings) if (!this.isFull) this.take(reading, packet);
  }

  text(line: string): void {
    if (!this.isFull) this.output.tell(`board: ${printable(line, "\t")}`);
  }

  damaged(problem: string, advice?: string): void {
    if (this.isFull) return;
    this.counts.damaged++;
    this.warn(problem, advice);
  }

  foreign(fingerprint: number, frames: number): void {
    this.counts.foreign += frames;
    const problem = `the board runs another layout: its frames have fingerprint ${formatFingerprint(fingerprint)}`;
    if (!this.isNew(problem)) return;
    const ours = this.layout.messages
      .slice(0, 4)
      .map((m) => `${m.name} is ${formatFingerprint(m.fingerprint)}`);
    this.note(
      `${problem}, and ${ours.join(", ")}\n  Flash it again, or give the schema that it was built with: --schema FILE.`,
    );
  }

  /** A whole input has given nothing. */
  fail(problem: string): void {
    this.hasBadInput = true;
    this.note(problem);
  }

  note(text: string): void {
    this.output.tell(text);
  }

  async flush(): Promise<void> {
    await this.output.flush();
    for (const sink of this.sinks) await sink.flush?.();
    if (this.isFull || this.output.closed) this.stop();
  }

  async close(): Promise<void> {
    for (const sink of this.sinks) await sink.close?.();
    await this.output.flush();
  }

  summary(): string {
    const { readings, failed, damaged, foreign } = this.counts;
    const { lost, repeated, restarts, forgotten } = this.counters;
    const isCounted = this.layout.messages.some((message) => message.counter);
    return [
      plural(readings, "reading"),
      `${damaged} damaged`,
      failed && `${plural(failed, "packet")} refused`,
      foreign && `${plural(foreign, "frame")} of another layout`,
      isCounted && `${lost} lost, ${repeated} repeated`,
      restarts && plural(restarts, "restart"),
      forgotten && `${plural(forgotten, "node")} not followed past the limit of ${LIMITS.nodes}`,
    ]
      .filter(Boolean)
      .join(", ");
  }

  private take(reading: Reading, packet: Packet): void {
    const message = this.messages.get(reading.message)!;
    const { counter, node } = message;
    if (counter) {
      const sender = node ? reading.values[node.name] : (reading.meta?.["from"] ?? reading.meta?.["device"]);
      this.counters.see(
        `${message.name} ${sender}`,
        reading.values[counter.name] as number,
        counter.word.bits,
      );
    }
    for (const sink of this.sinks) sink.reading(reading, message);
    if (reading.extra) {
      const problem = `warning: ${plural(reading.extra.length / 2, "extra byte")} after ${message.name}`;
      this.warn(
        packet.where ? `${packet.where()} ${problem}` : problem,
        "The sender's schema may have more fields.",
      );
    }
    this.isFull = ++this.counts.readings === this.options.count;
  }

  /** Advice is given once: a thousand bad lines should not be two thousand. */
  private warn(problem: string, advice?: string): void {
    this.note(printable(problem) + (advice && this.isNew(advice) ? `\n  ${advice}` : ""));
  }

  private isNew(text: string): boolean {
    if (this.said.has(text)) return false;
    if (this.said.size === MOST_REMEMBERED) this.said.clear();
    return !!this.said.add(text);
  }
}
