import { MotepackError } from "../base/errors.ts";
import { Decoder, warningsOf } from "../codec/decode.ts";
import type { Packet, Reading } from "../codec/reading.ts";
import { allMessages, type Layout, type Message } from "../schema/layout.ts";
import type { PrintedValue, QueueOutlet, Session, SourceEvents } from "./events.ts";
import type { Notice } from "./notices.ts";
import { PrintedLayout, readByLayout, type PrintedReading } from "./printed-values.ts";
import { Doubles } from "./senders/doubles.ts";
import { idOf, type Sender } from "./senders/sender.ts";
import { Senders } from "./senders/senders.ts";
import { PacketTimes } from "./senders/times.ts";
import type { Sink } from "./sink.ts";
import { Timeline } from "./timeline.ts";
import { unwrapper, wrappingIn, type Wrapping } from "./unwrap/steps.ts";

export interface PipelineSettings {
  wrapping?: Wrapping;
  /** Stop after this many readings. */
  count?: number;
  /** The LoRaWAN port of the packets that name none. */
  fport?: number;
  /** Packets are passed on, and not decoded. */
  raw?: boolean;
  /** Other decoders get some of each sender's packets, so a gap in a count is no loss. */
  isPartial?: boolean;
  /** Packets come as they are heard. */
  isLive?: boolean;
  /** Drop a packet that was heard twice. */
  unique?: boolean;
}

/** Gives the milliseconds since 1970. */
export type Clock = () => number;

export type SessionEvents = SourceEvents & Pick<QueueOutlet, "remember" | "missed">;

/** The packet of a reading that came as text. */
const NO_BYTES = new Uint8Array();

/** Packets in; readings and notices out. */
export class Pipeline {
  readonly counts = {
    packets: 0,
    readings: 0,
    failed: 0,
    damaged: 0,
    foreign: 0,
    doubles: 0,
    missed: 0,
    unknownGaps: 0,
    withUnknownTags: 0,
    older: 0,
  };
  readonly sinks: Sink[] = [];
  readonly senders: Senders;
  /** True once `count` is reached. */
  isFull = false;
  /** True if some layout has a counter that is followed. */
  countsLosses = false;
  private readonly decoders = new WeakMap<Layout, Decoder>();
  private readonly doubles?: Doubles;
  private readonly timeline: Timeline;
  private readonly printed = new PrintedLayout();
  private sessions = 0;
  private lastHeard = 0;

  constructor(
    readonly settings: PipelineSettings,
    private readonly notify: (notice: Notice) => void,
    readonly clock: Clock,
  ) {
    if (settings.unique) this.doubles = new Doubles();
    this.timeline = new Timeline(clock());
    this.senders = new Senders({
      notice: notify,
      forget: (sender) => this.sinks.forEach((sink) => sink.forget?.(sender)),
    });
  }

  /** The present in seconds, which for a file is its end. */
  now(): number {
    return this.settings.isLive ? this.clock() / 1000 : this.lastHeard;
  }

  open({ layoutOf, wrapping }: Session): SessionEvents {
    const { counts, settings, notify } = this;
    const session = ++this.sessions;
    if (settings.unique) this.timeline.rewind();
    const unwrapBytes = unwrapper(wrappingIn(settings.wrapping ?? {}, wrapping));
    const unwrap = (packet: Packet): Packet => {
      packet.port ??= settings.fport;
      return unwrapBytes(packet);
    };
    // A key that is lacking is one error now, and not one for each packet.
    if (!settings.raw) this.decoderFor(layoutOf());
    return {
      takesAnyLayout: settings.raw,
      packet: (packet) => this.take(packet, unwrap, layoutOf(packet), session),
      remember: (packet) => this.remember(packet, unwrap, layoutOf(packet), session),
      values: (values, facts) => this.takeValues(values, { ...facts, bytes: NO_BYTES }, layoutOf(), session),
      expectValues: (values) => void (layoutOf().messages.length || this.printed.expect(values)),
      foreign: (fingerprint, frames, port) => this.foreign(layoutOf(), fingerprint, frames, port),
      note: (text) => notify({ code: "note", facts: { text } }),
      text: (line, port) => void (this.isFull || notify({ code: "console", facts: { line, port } })),
      damaged: (problem, advice) => {
        if (this.isFull) return;
        counts.damaged++;
        notify({ code: "fault", facts: { problem, advice } });
      },
      missed(count, problem, advice) {
        if (count === undefined) counts.unknownGaps++;
        else counts.missed += count;
        notify({ code: "fault", facts: { problem, advice } });
      },
    };
  }

  private decoderFor(layout: Layout): Decoder {
    let decoder = this.decoders.get(layout);
    if (decoder) return decoder;
    this.decoders.set(layout, (decoder = new Decoder(layout)));
    this.countsLosses ||= !this.settings.isPartial && allMessages(layout).some(({ counter }) => counter);
    for (const text of layout.lock.warnings) this.notify({ code: "lock", facts: { text } });
    return decoder;
  }

  private take(packet: Packet, unwrap: (packet: Packet) => Packet, layout: Layout, session: number): void {
    const { counts, settings } = this;
    if (this.isFull || (settings.raw && this.isDouble(packet, session))) return;
    counts.packets++;
    let decoder: Decoder;
    let readings: Reading[];
    try {
      const bare = unwrap(packet);
      for (const sink of this.sinks) sink.packet?.(bare, layout);
      if (settings.raw) {
        this.isFull = counts.packets === settings.count;
        return;
      }
      decoder = this.decoderFor(layout);
      // A packet from a broker names its fingerprint, and no frame reader has checked it.
      if (bare.fingerprint && !decoder.byFingerprint.has(bare.fingerprint)) {
        if (bare.isLone)
          throw new MotepackError("damaged", "a frame is damaged, or is a lone frame of another layout");
        const origin = [bare.meta?.["topic"], bare.meta?.["device"]].filter(Boolean).join(", ");
        return this.foreign(layout, bare.fingerprint, 1, origin);
      }
      readings = decoder.decodePacket(bare);
    } catch (error) {
      if (!(error instanceof MotepackError)) throw error;
      counts[error.kind === "damaged" ? "damaged" : "failed"]++;
      return this.notify({ code: "refused", where: packet.where?.(), facts: { error } });
    }
    const message = decoder.messageOf(readings[0]!);
    const isDouble = this.doubles && this.isDouble(packet, session, readings, message);
    if (message.batch || readings.length === 1)
      return this.passOn(readings, message, packet, layout, session, isDouble);
    for (const reading of readings)
      this.passOn([reading], decoder.messageOf(reading), packet, layout, session, isDouble);
  }

  private takeValues(
    printed: PrintedValue[],
    packet: Packet,
    schema: Layout,
    session: number,
  ): MotepackError | undefined {
    if (this.isFull) return undefined;
    let found: PrintedReading;
    try {
      found = schema.messages.length ? readByLayout(schema, printed) : this.printed.read(printed);
    } catch (error) {
      if (error instanceof MotepackError) return error;
      throw error;
    }
    const { layout, message, values } = found;
    const readings = [{ message: message.name, values, time: packet.time, meta: packet.meta }];
    this.counts.packets++;
    this.passOn(
      readings,
      message,
      packet,
      layout,
      session,
      this.doubles && this.isDouble(packet, session, readings, message),
    );
    return undefined;
  }

  private remember(
    packet: Packet,
    unwrap: (packet: Packet) => Packet,
    layout: Layout,
    session: number,
  ): void {
    if (!this.doubles) return;
    try {
      const decoder = this.settings.raw ? undefined : this.decoderFor(layout);
      const readings = decoder?.decodePacket(unwrap(packet));
      this.judge(packet, session, readings, decoder?.messageOf(readings![0]!));
    } catch (error) {
      // The run that got it has said what is wrong with it.
      if (!(error instanceof MotepackError)) throw error;
    }
  }

  private foreign(layout: Layout, fingerprint: number, frames: number, port?: string): void {
    this.counts.foreign += frames;
    this.notify({ code: "another layout", facts: { fingerprint, port, layout } });
  }

  private judge(
    packet: Packet,
    session: number,
    readings?: Reading[],
    message?: Message,
  ): boolean | undefined {
    const decoded = message && {
      readings: readings!,
      message,
      id: idOf(readings![0]!, message, packet.fingerprint === 0),
    };
    return this.doubles!.isDouble(packet, this.timeline.follow(packet.time), session, decoded);
  }

  private isDouble(packet: Packet, session: number, readings?: Reading[], message?: Message): boolean {
    if (!this.doubles) return false;
    const isDouble = this.judge(packet, session, readings, message);
    if (isDouble === undefined) this.notify({ code: "cannot tell doubles", facts: {} });
    if (isDouble) this.counts.doubles++;
    return !!isDouble;
  }

  /** The readings of one message, which are several only in a batch. */
  private passOn(
    readings: Reading[],
    message: Message,
    packet: Packet,
    layout: Layout,
    session: number,
    isDouble?: boolean,
  ): void {
    const { counts, settings, senders, timeline } = this;
    if (this.isFull) return;
    const first = readings[0]!;
    // With `unique`, several gateways hear the same nodes, so neither a site nor a gateway's port tells them apart.
    const topic = settings.unique ? undefined : first.meta?.["topic"];
    const id = idOf(first, message, settings.unique && packet.fingerprint === 0);
    const sender = senders.find(id, typeof topic === "string" ? topic : undefined);
    const arrival = timeline.follow(packet.time);
    const heard = packet.time ? arrival : timeline.before(readings.at(-1)!.time, NaN);
    let lost = 0;
    const count = message.counter && first.values[message.counter.name];
    if (typeof count === "number" && !settings.isPartial)
      lost = senders.count(sender, message, { count, time: heard, session, isDouble });
    if (isDouble) return;
    if (heard > this.lastHeard) this.lastHeard = heard;
    if (message.uptime || message.batch?.every)
      this.addTimes(readings, message, packet, sender, arrival, session);
    for (let i = 0; i < readings.length && !this.isFull; i++, lost = 0) {
      const reading = readings[i]!;
      const seconds = reading.time === packet.time ? arrival : timeline.before(reading.time, arrival);
      const track = sender.hear(message, layout, reading.meta, packet.time ? arrival : seconds, lost);
      const origin = { layout, message, sender, track, seconds, lost, isPrinted: packet.bytes === NO_BYTES };
      for (const sink of this.sinks) sink.reading?.(reading, origin);
      if (reading.warnings || reading.extra) this.warnOf(reading, packet.where?.());
      if (message.isOlder) counts.older++;
      this.isFull = ++counts.readings === settings.count;
    }
  }

  private addTimes(
    readings: Reading[],
    message: Message,
    packet: Packet,
    sender: Sender,
    arrival: number,
    session: number,
  ): void {
    const times = sender.times.get(message.fingerprint) ?? new PacketTimes();
    sender.times.set(message.fingerprint, times);
    if (message.uptime) {
      const { step, doubt } = times.addUptimes(readings, message, packet, arrival, session) ?? {};
      const seconds = step ?? doubt;
      if (seconds)
        this.notify({
          code: step ? "clock stepped" : "late or restarted",
          where: packet.where?.(),
          facts: { sender, seconds },
        });
    } else if (!message.clock && times.isHasty(readings.length, message.batch!.every!, packet, arrival))
      this.notify({ code: "hasty batches", where: packet.where?.(), facts: { message } });
  }

  private warnOf(reading: Reading, where: string | undefined): void {
    const warnings = warningsOf(reading);
    for (const facts of warnings) this.notify({ code: facts.tag ? "unknown tag" : "warning", where, facts });
    const { message, extra } = reading;
    if (warnings.some(({ tag }) => tag)) this.counts.withUnknownTags++;
    else if (extra) this.notify({ code: "extra bytes", where, facts: { message, bytes: extra.length / 2 } });
  }
}
