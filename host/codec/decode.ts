import { MotepackError, withAdvice } from "../base/errors.ts";
import { toHex } from "../base/hex.ts";
import { LIMITS } from "../base/limits.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import {
  agingInterval,
  allMessages,
  bytesFor,
  type Clock,
  type Layout,
  type Message,
} from "../schema/layout.ts";
import { keyOf } from "../schema/signatures.ts";
import { expandBatch } from "./batch-reader.ts";
import { unpaddedLength } from "./bits.ts";
import { timeOfValue } from "./clock.ts";
import { compileMessage, type CompiledMessage } from "./compile.ts";
import { couldBe, matchMessage } from "./match.ts";
import { Doubts, olderMatch } from "./older-layouts.ts";
import { bytesToDecode } from "./partial-byte.ts";
import { PayloadReader } from "./read.ts";
import type { Meta, Packet, Reading, Values, Warning } from "./reading.ts";
import { earlier } from "../base/time.ts";

export class Decoder {
  /** How many bytes of the last packet belonged to messages. */
  consumed = 0;
  readonly byFingerprint: ReadonlyMap<number, Message>;
  private readonly compiled = new Map<Message, CompiledMessage>();
  private readonly byName: ReadonlyMap<string, Message>;
  private readonly doubts: Doubts | undefined;
  private last: CompiledMessage | undefined;

  constructor(readonly layout: Layout) {
    // A key that is lacking is one error now, and not one for each packet.
    keyOf(layout);
    this.byFingerprint = new Map(allMessages(layout).map((message) => [message.fingerprint, message]));
    this.byName = new Map(layout.messages.map((message) => [message.name, message]));
    this.doubts = layout.older.length ? new Doubts(layout) : undefined;
  }

  /** A packet's readings, with what its source knows of it. */
  decodePacket(packet: Packet): Reading[] {
    const { port, fingerprint, time } = packet;
    const bytes = bytesToDecode(this.layout, packet);
    const meta = packet.meta && withoutLayout(packet.meta);
    const readings = this.decode(bytes, port, fingerprint ? this.byFingerprint.get(fingerprint) : undefined);
    for (const reading of readings) {
      const age = reading.meta?.["age"];
      if (time) reading.time ??= age === undefined ? time : earlier(time, Number(age));
      if (age !== undefined && time) withoutAge(reading);
      if (meta) reading.meta = reading.meta ? { ...meta, ...reading.meta } : meta;
    }
    return readings;
  }

  decode(bytes: Uint8Array, port?: number, known?: Message): Reading[] {
    if (bytes.length > LIMITS.payloadBytes) {
      throw new MotepackError("out of range", `the packet is over the limit of ${LIMITS.payloadBytes} bytes`);
    }
    this.consumed = 0;
    const older = known ?? (this.doubts && olderMatch(this.layout, bytes, port));
    const message = older ?? matchMessage(this.layout, bytes, port);
    const readings = this.next(message, bytes);
    // A raw line's reader has only the constants to go by.
    const isSure = known && (known.isOlder || this.layout.serial !== "raw");
    const doubt = isSure ? undefined : this.doubts?.about(readings[0]!.values, message, bytes, port);
    if (doubt) warn(readings[0]!, doubt);
    if (this.consumed < bytes.length) this.decodeRest(bytes, port, readings);
    return readings;
  }

  /** The layout that a reading was decoded by. */
  messageOf({ message, meta }: Reading): Message {
    const layout = meta?.["layout"];
    return (
      layout === undefined ? this.byName.get(message) : this.byFingerprint.get(parseInt(String(layout), 16))
    )!;
  }

  /** Decodes the message at the start of `bytes`, and leaves what follows it alone. `before` bytes of its packet stand ahead. */
  next(message: Message, bytes: Uint8Array, before = 0): Reading[] {
    const compiled = this.last?.message === message ? this.last : this.compile(message);
    const values = compiled.unpack(bytes) ?? refuse(message, bytes, before);
    if (message.batch) return this.batch(compiled, bytes);
    this.consumed += compiled.consumed;
    const reading = { message: message.name, values };
    if (compiled.hasUnknownTag) addWarnings(reading, compiled, bytes, before);
    if (message.clock) addTime(reading, message.clock);
    if (message.isOlder) addLayout(reading, message);
    return [reading];
  }

  /** With `every`, a reading's `age` is how many seconds before its packet it was taken. */
  private batch({ message, unpack }: CompiledMessage, bytes: Uint8Array): Reading[] {
    const { readings, isLate, consumed } = expandBatch(message, bytes);
    const every = agingInterval(message);
    this.consumed += consumed;
    return readings.map(({ payload }, i) => {
      const reading: Reading = { message: message.name, values: unpack(payload) ?? refuse(message, payload) };
      if (message.clock) addTime(reading, message.clock);
      const intervals = readings.length - 1 - i + Number(isLate);
      if (every) reading.meta = { age: Number((intervals * every).toPrecision(15)) };
      if (message.isOlder) addLayout(reading, message);
      return reading;
    });
  }

  private decodeRest(bytes: Uint8Array, port: number | undefined, readings: Reading[]): void {
    const end = unpaddedLength(bytes);
    const { chained, messages } = this.layout;
    for (let before = 0; chained && before < this.consumed && this.consumed < bytes.length;) {
      before = this.consumed;
      const rest = bytes.subarray(before);
      if (before >= end) return this.decodeZeros(rest, port, readings);
      const older = this.doubts && olderMatch(this.layout, rest, port);
      if (!older && !messages.some((message) => couldBe(message, rest, port))) break;
      readings.push(...this.next(older ?? matchMessage(this.layout, rest, port), rest, before));
    }
    const last = readings.at(-1)!;
    if (this.consumed < end) last.extra = (last.extra ?? "") + toHex(bytes.subarray(this.consumed));
  }

  /** Zeros at a chain's end are padding, unless they are just one whole message and the radio does not pad. */
  private decodeZeros(zeros: Uint8Array, port: number | undefined, readings: Reading[]): void {
    const [message, other] = this.layout.messages.filter((candidate) => couldBe(candidate, zeros, port));
    if (!message || other || message.radio?.pads || bytesFor(message.minBits) !== zeros.length) return;
    try {
      readings.push(...this.next(message, zeros));
    } catch (error) {
      if (!(error instanceof MotepackError)) throw error;
    }
  }

  private compile(message: Message): CompiledMessage {
    this.last = this.compiled.get(message) ?? compileMessage(message);
    this.compiled.set(message, this.last);
    return this.last;
  }
}

const warningsByReading = new WeakMap<Reading, Warning[]>();

export function warningsOf(reading: Reading): Warning[] {
  // A codec's warnings are only text.
  return warningsByReading.get(reading) ?? reading.warnings?.map((problem) => ({ problem })) ?? [];
}

function warn(reading: Reading, warning: Warning): void {
  if (!reading.warnings) warningsByReading.set(reading, []);
  warningsOf(reading).push(warning);
  (reading.warnings ??= []).push(withAdvice(warning.problem, warning.advice));
}

/** Reads a packet again, slowly, for the words on what it passes over. */
function addWarnings(reading: Reading, compiled: CompiledMessage, bytes: Uint8Array, before: number): void {
  const reader = new PayloadReader(compiled.message, bytes, undefined, before);
  reader.read();
  compiled.hasUnknownTag = false;
  if (reader.unread) reading.extra = reader.unread;
  for (const warning of reader.warnings) warn(reading, warning);
}

function addLayout(reading: Reading, { fingerprint }: Message): void {
  reading.meta = { ...reading.meta, layout: formatFingerprint(fingerprint) };
}

/** Only the decoder says which layout a reading has. */
function withoutLayout(meta: Meta): Meta {
  return meta["layout"] === undefined
    ? meta
    : Object.fromEntries(Object.entries(meta).filter(([key]) => key !== "layout"));
}

function withoutAge(reading: Reading): void {
  delete reading.meta!["age"];
  if (!Object.keys(reading.meta!).length) delete reading.meta;
}

function addTime(reading: Reading, clock: Clock): void {
  const time = timeOfValue(clock, reading.values[clock.name]);
  if (time) reading.time = time;
}

/** Reads a bad packet again, slowly, for the error that says what is wrong with it. */
function refuse(message: Message, bytes: Uint8Array, before = 0): Values {
  new PayloadReader(message, bytes, undefined, before).read();
  throw new MotepackError(
    "failed",
    `the two decoders disagree on ${toHex(bytes)}`,
    "Please report this as a bug.",
  );
}
