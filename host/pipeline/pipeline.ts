import { MotepackError } from "../base/errors.ts";
import { Decoder, warningsOf } from "../codec/decode.ts";
import type { Packet, Reading } from "../codec/reading.ts";
import { allMessages, type Layout, type Message } from "../schema/layout.ts";
import type { PrintedValue, QueueOutlet, Session, SourceEvents } from "./events.ts";
import { MergedLayout, type Chooser, type Model, type PassedOver } from "./models.ts";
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
  chooser?: Chooser;
  /** Drop a packet that was heard twice. */
  unique?: boolean;
}

/** Gives the milliseconds since 1970. */
export type Clock = () => number;

export type SessionEvents = SourceEvents & Pick<QueueOutlet, "remember" | "missed">;

/** The packet of a reading that came as text. */
const NO_BYTES = new Uint8Array();

/** One capture or session. */
interface Open extends Session {
  number: number;
  unwrap(packet: Packet): Packet;
}

/** A packet's readings, and what the sinks are to take them for. */
interface Decoded {
  packet: Packet;
  readings: Reading[];
  layout: Layout;
  /** One for each reading, or one for all of a batch. */
  messages: Message[];
}

function decodedByCodec(model: Model, packet: Packet): Decoded {
  const { time, meta } = packet;
  const readings = model.decode!(packet).map((reading) => ({ ...reading, time, meta }));
  return { packet, readings, layout: model.layout, messages: model.layout.messages.slice(0, 1) };
}

/** Packets in; readings and notices out. */
export class Pipeline {
  readonly counts = {
    packets: 0,
    readings: 0,
    failed: 0,
    damaged: 0,
    foreign: 0,
    withoutSync: 0,
    doubles: 0,
    missed: 0,
    unknownGaps: 0,
    withUnknownTags: 0,
    older: 0,
  };
  readonly passedOver = new Map<PassedOver, number>();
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
  private readonly merged = new MergedLayout();
  private lastDecoder?: Decoder;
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

  open({ layout, wrapping, chooser = this.settings.chooser }: Session): SessionEvents {
    const { counts, settings, notify } = this;
    if (settings.unique) this.timeline.rewind();
    const unwrap = unwrapper(wrappingIn(settings.wrapping ?? {}, wrapping));
    const session: Open = { layout, chooser, number: ++this.sessions, unwrap };
    // A key that is lacking is one error now, and not one for each packet.
    if (!settings.raw && !chooser) this.decoderFor(layout);
    if (chooser?.hasSeveral) for (const model of chooser.expected) this.merged.add(model);
    return {
      takesAnyLayout: settings.raw,
      packet: (packet) => this.take(packet, session),
      remember: (packet) => this.remember(packet, session),
      values: (values, facts) =>
        this.takeValues(values, { ...facts, bytes: NO_BYTES }, layout, session.number),
      expectValues: (values) => void (layout.messages.length || this.printed.expect(values)),
      foreign: (fingerprint, frames, port) => this.foreign(layout, fingerprint, frames, port),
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
    if (this.lastDecoder?.layout === layout) return this.lastDecoder;
    let decoder = (this.lastDecoder = this.decoders.get(layout));
    if (decoder) return decoder;
    this.decoders.set(layout, (decoder = new Decoder(layout)));
    this.countsLosses ||= !this.settings.isPartial && allMessages(layout).some(({ counter }) => counter);
    for (const text of layout.lock.warnings) this.notify({ code: "lock", facts: { text } });
    return decoder;
  }

  private take(packet: Packet, session: Open): void {
    const { counts, settings } = this;
    if (this.isFull || (settings.raw && this.isDouble(packet, session.number))) return;
    counts.packets++;
    let decoded: Decoded | undefined;
    try {
      decoded = this.decode(packet, session);
    } catch (error) {
      if (!(error instanceof MotepackError)) throw error;
      if (error.reason === "no sync word") return void counts.withoutSync++;
      counts[error.kind === "damaged" ? "damaged" : "failed"]++;
      return this.notify({ code: "refused", where: packet.where?.(), facts: { error } });
    }
    if (settings.raw) this.isFull = counts.packets === settings.count;
    if (!decoded) return;
    const { readings, messages, layout, packet: bare } = decoded;
    const isDouble = this.doubles && this.isDouble(bare, session.number, readings, messages[0]);
    if (messages.length === 1)
      return this.passOn(readings, messages[0]!, bare, layout, session.number, isDouble);
    for (const [i, reading] of readings.entries())
      this.passOn([reading], messages[i]!, bare, layout, session.number, isDouble);
  }

  /** Undefined for a packet that is only passed on, or is passed over and counted. */
  private decode(given: Packet, { chooser, unwrap, layout: usual }: Open): Decoded | undefined {
    given.port ??= this.settings.fport;
    let packet = unwrap(given);
    let model: Model | undefined;
    if (chooser) {
      const choice = chooser.choose(packet);
      ({ packet, model } = choice);
      const fault = choice.isReplay ? "replay" : choice.passedOver;
      if (fault) this.notify({ code: "key", facts: { sender: String(packet.meta?.["device"]), fault } });
      if (choice.passedOver === "wrong key") this.counts.damaged++;
      else if (choice.passedOver && !model)
        this.passedOver.set(choice.passedOver, (this.passedOver.get(choice.passedOver) ?? 0) + 1);
      if (!model) return undefined;
      if (chooser.hasSeveral) packet = { ...packet, meta: { model: model.name, ...packet.meta } };
    }
    const layout = model?.layout ?? usual;
    if (!model?.decode) for (const sink of this.sinks) sink.packet?.(packet, layout);
    if (this.settings.raw) return undefined;
    const decoded = model?.decode ? decodedByCodec(model, packet) : this.decodeBy(layout, packet);
    if (!decoded || !chooser?.hasSeveral) return decoded;
    const messages = decoded.messages.map((message) => this.merged.messageFor(model!, message));
    return { ...decoded, messages, layout: this.merged.layout };
  }

  private decodeBy(layout: Layout, packet: Packet): Decoded | undefined {
    const decoder = this.decoderFor(layout);
    // A packet from a broker names its fingerprint, and no frame reader has checked it.
    if (packet.fingerprint && !decoder.byFingerprint.has(packet.fingerprint)) {
      if (packet.isLone)
        throw new MotepackError("damaged", "a frame is damaged, or is a lone frame of another layout");
      this.foreign(
        layout,
        packet.fingerprint,
        1,
        [packet.meta?.["topic"], packet.meta?.["device"]].filter(Boolean).join(", "),
      );
      return undefined;
    }
    const readings = decoder.decodePacket(packet);
    const first = decoder.messageOf(readings[0]!);
    const messages =
      first.batch || readings.length === 1 ? [first] : readings.map((reading) => decoder.messageOf(reading));
    return { packet, readings, layout, messages };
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

  private remember(packet: Packet, { unwrap, layout, chooser, number }: Open): void {
    if (!this.doubles) return;
    try {
      packet.port ??= this.settings.fport;
      const usual: Model = { name: "", layout };
      const choice = chooser ? chooser.choose(unwrap(packet)) : { packet: unwrap(packet), model: usual };
      if (choice.model?.decode) {
        const { readings, messages } = decodedByCodec(choice.model, choice.packet);
        return void this.judge(choice.packet, number, readings, messages[0]);
      }
      const decoder = this.settings.raw || !choice.model ? undefined : this.decoderFor(choice.model.layout);
      const readings = decoder?.decodePacket(choice.packet);
      this.judge(choice.packet, number, readings, decoder?.messageOf(readings![0]!));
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
    const heard = packet.time ? arrival : timeline.before(readings[readings.length - 1]!.time, NaN);
    let lost = 0;
    const count = message.counter && first.values[message.counter.name];
    if (typeof count === "number" && !settings.isPartial)
      lost = senders.count(sender, message, { count, time: heard, session, isDouble });
    if (isDouble) return;
    if (typeof first.meta?.["name"] === "string" && !message.node) sender.name = first.meta["name"];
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
