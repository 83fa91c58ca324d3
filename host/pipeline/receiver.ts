import { MotepackError, plural } from "../base/errors.ts";
import { printable } from "../base/escape.ts";
import { LIMITS } from "../base/limits.ts";
import { Decoder } from "../codec/decode.ts";
import type { Packet, Reading, Wrapping } from "../codec/reading.ts";
import { unwrapped } from "../framing/wrapping.ts";
import type { Output } from "../io/output.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import { allMessages, NO_MESSAGES } from "../schema/layout.ts";
import type { Layout } from "../schema/layout.ts";
import { CounterTracker } from "./counters.ts";
import type { QueueOutlet } from "./events.ts";
import { OlderNodes } from "./older-nodes.ts";
import { senderOf, Sites } from "./senders.ts";
import type { Sink } from "./sink.ts";
import { Unique } from "./unique.ts";

export interface ReceiverOptions extends Wrapping {
  /** Stop after this many readings. */
  count?: number;
  /** The LoRaWAN port of the packets that name none. */
  fport?: number;
  /** Packets are passed on, and not decoded. */
  raw?: boolean;
  /** Other decoders get some of each sender's packets, so a gap in a count is no loss. */
  isPartial?: boolean;
  /** The source cannot wait for a slow output. */
  isLive?: boolean;
  /** Drop a packet that was heard twice. */
  unique?: boolean;
}

const MOST_REMEMBERED = 256;
const MOST_TAGS_NAMED = 32;

/** The topic and the port that a packet came by, where its source names them. */
function originOf({ meta }: Packet): string {
  return [meta?.["topic"], meta?.["device"]].filter(Boolean).join(", ");
}

/** Decodes what the sources find, hands the readings to the sinks, and keeps the counts. */
export class Receiver implements QueueOutlet {
  readonly counts = { packets: 0, readings: 0, failed: 0, damaged: 0, foreign: 0, doubles: 0, missed: 0 };
  readonly counters = new CounterTracker();
  readonly signal: AbortSignal;
  /** Says which lines of a console are told in other words, and so are not shown. */
  hides?: (line: string) => boolean;
  private decoder = new Decoder(NO_MESSAGES);
  private layout = NO_MESSAGES;
  private readonly olderNodes = new OlderNodes();
  private readonly sites = new Sites((text) => this.note(printable(text, "\n")));
  private readonly unique?: Unique;
  private readonly sinks: Sink[] = [];
  private readonly enough = new AbortController();
  private isFull = false;
  private hasOtherFault = false;
  private readonly said = new Set<string>();
  private readonly namedTags = new Set<string>();
  private withUnknownTags = 0;
  private unknownGaps = 0;

  constructor(
    private readonly output: Output,
    private readonly options: ReceiverOptions = {},
  ) {
    this.signal = this.enough.signal;
    if (options.unique) this.unique = new Unique();
  }

  add(sink: Sink): void {
    this.sinks.push(sink);
  }

  /** Starts a capture or a session. What was sent while nobody listened is not counted as lost. */
  useLayout(layout: Layout): void {
    this.counters.startAnew();
    if (layout === this.layout) return;
    this.layout = layout;
    // A gateway decodes nothing, so it needs no key.
    if (!this.options.raw) this.decoder = new Decoder(layout);
    this.olderNodes.useLayout(layout);
    for (const warning of layout.lock.warnings) if (this.isNew(warning)) this.note(warning);
    for (const sink of this.sinks) sink.useLayout?.(layout);
  }

  link(name: string, isUp: boolean): void {
    for (const sink of this.sinks) sink.link?.(name, isUp);
  }

  get takesAnyLayout(): boolean {
    return !!this.options.raw;
  }

  get hasFailed(): boolean {
    const { failed, damaged, foreign, missed } = this.counts;
    return this.hasOtherFault || failed + damaged + foreign + missed > 0;
  }

  stop(): void {
    this.enough.abort();
  }

  packet(packet: Packet): void {
    if (this.isFull) return;
    if (this.options.raw && this.isDouble(packet, [])) return;
    this.counts.packets++;
    packet.port ??= this.options.fport;
    let readings: Reading[];
    try {
      const { raw, count } = this.options;
      const bare = packet.fingerprint ? packet : unwrapped(packet, this.wrappingOf(packet));
      for (const sink of this.sinks) sink.packet?.(bare);
      if (raw) {
        this.isFull = this.counts.packets === count;
        return;
      }
      // A packet from a broker names its fingerprint, and no frame reader has checked it.
      if (bare.fingerprint && !this.decoder.byFingerprint.has(bare.fingerprint)) {
        if (!bare.isLone) return this.foreign(bare.fingerprint, 1, originOf(bare));
        throw new MotepackError("damaged", "a frame is damaged, or is a lone frame of another layout");
      }
      readings = this.decoder.decodePacket(bare);
    } catch (error) {
      if (!(error instanceof MotepackError)) throw error;
      this.counts[error.kind === "damaged" ? "damaged" : "failed"]++;
      const [problem, advice] = error.message.split("\n  ");
      return this.warn(packet.where ? `${packet.where()} ${problem}` : problem!, advice);
    }
    if (this.unique && this.isDouble(packet, readings)) return;
    for (const reading of readings) if (!this.isFull) this.take(reading, packet, reading === readings[0]);
  }

  remember(packet: Packet): void {
    if (!this.unique) return;
    packet.port ??= this.options.fport;
    try {
      const bare = packet.fingerprint ? packet : unwrapped(packet, this.wrappingOf(packet));
      this.judge(packet, this.options.raw ? [] : this.decoder.decodePacket(bare));
    } catch (error) {
      // The run that got it has said what is wrong with it.
      if (!(error instanceof MotepackError)) throw error;
    }
  }

  missed(count: number | undefined, problem: string, advice: string): void {
    if (count === undefined) this.unknownGaps++;
    else this.counts.missed += count;
    this.warn(problem, advice);
  }

  text(line: string, port?: string): void {
    if (this.isFull || this.hides?.(line)) return;
    const shown = printable(line, "\t");
    this.output.tell(`${port ?? "board"}: ${shown}`);
    for (const sink of this.sinks) sink.text?.(port ? `${port}: ${shown}` : shown);
  }

  damaged(problem: string, advice?: string): void {
    if (this.isFull) return;
    this.counts.damaged++;
    this.warn(problem, advice);
  }

  foreign(fingerprint: number, frames: number, port?: string): void {
    this.counts.foreign += frames;
    const problem = `${port ? `${printable(port)}: ` : ""}the board runs another layout: its frames have fingerprint ${formatFingerprint(fingerprint)}`;
    if (!this.isNew(problem)) return;
    const ours = this.layout.messages
      .slice(0, 4)
      .map((m) => `${m.name} is ${formatFingerprint(m.fingerprint)}`);
    this.note(
      `${problem}, and ${ours.join(", ")}\n  The board was built with a different schema. Flash it again, or give that schema with --schema FILE, or copy motepack.lock from the computer that flashed it.`,
    );
  }

  /** A failure that is no one packet's. */
  fail(problem: string): void {
    this.hasOtherFault = true;
    this.note(problem);
  }

  note(text: string): void {
    this.output.tell(text);
  }

  async flush(): Promise<void> {
    if (this.isFull) this.stop();
    if (this.options.isLive) this.output.flushSoon();
    else await this.output.flush();
    for (const sink of this.sinks) await sink.flush?.();
    if (this.output.closed) this.stop();
  }

  get hasRoom(): boolean {
    return this.output.backlog < LIMITS.stalledBytes / 2;
  }

  writeNow(): boolean {
    return this.output.flushNow();
  }

  async written(): Promise<boolean> {
    await this.output.flush();
    return !this.output.closed && !this.output.isAbandoned;
  }

  async close(): Promise<void> {
    for (const sink of this.sinks) if ((await sink.close?.()) === false) this.hasOtherFault = true;
    await this.output.flush();
  }

  summary(): string {
    const { readings, failed, damaged, foreign, doubles, missed } = this.counts;
    const { lost, repeated, restarts, forgotten } = this.counters;
    const isCounted = !this.options.isPartial && allMessages(this.layout).some((message) => message.counter);
    const counts = [
      this.options.raw ? plural(this.counts.packets, "packet") : plural(readings, "reading"),
      `${damaged} damaged`,
      failed && `${plural(failed, "packet")} refused`,
      this.withUnknownTags && `${this.withUnknownTags} with an unknown tag`,
      this.olderNodes.readings && `${this.olderNodes.readings} of an older layout`,
      foreign && `${plural(foreign, "frame")} of another layout`,
      missed &&
        `${this.unknownGaps ? "at least " : ""}${plural(missed, "packet")} missed between a gateway and here`,
      this.unknownGaps && `an unknown number missed at ${plural(this.unknownGaps, "change")} of gateway`,
      doubles && `${plural(doubles, "double")} dropped`,
      isCounted && `${lost} lost, ${repeated} repeated`,
      restarts && plural(restarts, "restart"),
      forgotten && `${plural(forgotten, "node")} not followed past the limit of ${LIMITS.nodes}`,
    ];
    return [counts.filter(Boolean).join(", "), ...this.olderNodes.clauses()].join("; ");
  }

  /** Each option that is given replaces the recorded one. */
  private wrappingOf({ wrapping }: Packet): Wrapping {
    if (!wrapping) return this.options;
    const { skip = wrapping.skip, xor = wrapping.xor, radiohead = wrapping.radiohead } = this.options;
    return { skip, xor, radiohead };
  }

  private judge(packet: Packet, readings: Reading[]): boolean | undefined {
    const [first] = readings;
    return this.unique?.isDouble(packet, first && { readings, message: this.decoder.messageOf(first) });
  }

  private isDouble(packet: Packet, readings: Reading[]): boolean {
    if (!this.unique) return false;
    const isDouble = this.judge(packet, readings);
    const blind = "warning: --unique keeps the packets that have neither a time nor a counter";
    if (isDouble === undefined && this.isNew(blind)) this.note(blind);
    if (isDouble) this.counts.doubles++;
    return !!isDouble;
  }

  private take(reading: Reading, packet: Packet, isFirst: boolean): void {
    const message = this.decoder.messageOf(reading);
    const { counter } = message;
    // With --unique, several gateways hear the same nodes.
    const sender = this.unique
      ? senderOf(reading, message, packet.fingerprint === 0)
      : this.sites.nameOf(reading, message);
    const lostBefore = this.counters.lost;
    if (counter && !this.options.isPartial && (isFirst || !message.batch)) {
      // New firmware counts anew, and perhaps in other bits.
      this.counters.see(
        `${message.fingerprint} ${sender}`,
        reading.values[counter.name] as number,
        counter.word.bits,
      );
    }
    this.olderNodes.see(sender, message);
    const lost = counter && !this.options.isPartial ? this.counters.lost - lostBefore : undefined;
    for (const sink of this.sinks) sink.reading?.(reading, message, sender, lost);
    const namesTags = !!reading.warnings && this.passOn(reading.warnings, packet);
    if (reading.extra && !namesTags) {
      const problem = `warning: ${plural(reading.extra.length / 2, "extra byte")} after ${message.name}`;
      this.warn(
        packet.where ? `${packet.where()} ${problem}` : problem,
        "The sender's schema may have more fields.",
      );
    }
    this.counts.readings++;
    this.isFull = this.counts.readings === this.options.count;
  }

  /** True if any is about an unknown tag. The others bring their own advice. */
  private passOn(warnings: readonly string[], packet: Packet): boolean {
    const tags: string[] = [];
    for (const [problem, advice] of warnings.map((warning) => warning.split("\n  "))) {
      if (advice)
        this.warn(`${packet.where ? `${packet.where()} ` : ""}warning: ${problem}`, printable(advice));
      else tags.push(problem!);
    }
    if (tags.length) this.warnOfTags(tags, packet);
    return tags.length > 0;
  }

  /** A sensor sends its unknown item in every packet, so each tag is named once, wherever it stands. */
  private warnOfTags(warnings: readonly string[], { where }: Packet): void {
    this.withUnknownTags++;
    for (const warning of warnings) {
      const tag = warning.replace(/ at byte \d+/, "");
      if (this.namedTags.has(tag) || this.namedTags.size === MOST_TAGS_NAMED) continue;
      this.namedTags.add(tag);
      const advice =
        "Add the item to the schema. Each tag is named once, and the summary counts the readings.";
      this.warn(`${where ? `${where()} ` : ""}warning: ${warning}`, advice);
    }
  }

  /** Advice is given once: a thousand bad lines should not be two thousand. */
  private warn(problem: string, advice?: string): void {
    this.note(printable(problem) + (advice && this.isNew(advice) ? `\n  ${advice}` : ""));
  }

  private isNew(text: string): boolean {
    if (this.said.has(text)) return false;
    if (this.said.size === MOST_REMEMBERED) this.said.clear();
    this.said.add(text);
    return true;
  }
}
