import { dirname } from "node:path";
import { failedError, plural, usageError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Packet } from "../../codec/reading.ts";
import { ModelChooser, type Decoders } from "../../decoders/chooser.ts";
import { decodersIn } from "../../decoders/recorded.ts";
import type { Head, Reader } from "../../io/input.ts";
import { parseObject } from "../../io/json-values.ts";
import { keyIn } from "../../io/key-file.ts";
import { decoding, lines } from "../../io/text-input.ts";
import { STEP_NAMES, wrappingIn } from "../../pipeline/unwrap/steps.ts";
import type { OpenSession, SourceEvents } from "../../pipeline/events.ts";
import type { StreamReader } from "../../pipeline/line-reader.ts";
import { allMessages, isSealed, NO_MESSAGES, type Layout, type Message } from "../../schema/layout.ts";
import { loadLayout, withOlderOf } from "../../schema/load.ts";
import { isMapping } from "../../schema/shapes.ts";
import type { CaptureOptions } from "../captures/kind.ts";
import { timeIn } from "../captures/timestamps.ts";
import { datagramReader } from "../datagrams.ts";
import { streamReader } from "../stream-reader.ts";
import { wantsValues } from "../values/reader.ts";
import { isReadable, packetOfEntry, RECORDING_MARK } from "./format.ts";
import { Rotation } from "./rotation.ts";

type Entry = Record<string, unknown>;

/** As a JSON string, a schema can grow sixfold and a lock twofold. */
const LONGEST_ENTRY = 7 * LIMITS.schemaBytes + 2 * LIMITS.lockBytes;
const MOST_PORTS = 64;

/** A session, or a line's bytes, as the recorder writes them. Bytes in hex are some other program's. */
const OWN_ENTRY =
  /(?:^|[\n\0])\{"time":"[\d-]{10}T[\d:.]{12}Z",(?:"session":\{(?:"schema":"|"ports":\d)|"port":"[^\n]*?","(?:bytes":"(?![\da-fA-F]*")|closed":true))/;

/** Log rotation takes the first lines away, so the entries count as well as the mark. */
export function isRecording({ bytes }: Head): boolean {
  const text = Buffer.from(bytes).toString("latin1");
  return (!!text && RECORDING_MARK.startsWith(text.slice(0, RECORDING_MARK.length))) || OWN_ENTRY.test(text);
}

/** The bytes come last in their entry, so those before a cut can be saved. */
function salvage(text: string): Entry | undefined {
  const at = text.lastIndexOf('"bytes":"');
  const digits = /^[\w+/]*/.exec(text.slice(at + 9))![0];
  return at < 0 ? undefined : parseObject(`${text.slice(0, at + 9)}${digits}"}`);
}

/** Reads recordings with the schemas in them, or with `named` in their place. The pieces of a rotated one are read as one. */
export class Replay {
  /** True if a rotation started the last file, which may then hold no packet. */
  isPiece = false;
  /** The name of the last recording that was read. */
  file = "";
  private rotation = new Rotation();
  private events: SourceEvents;
  /** How many bytes were saved from the last entry, if it was cut. */
  private salvaged = 0;
  private isWarned = false;
  private hasSession = false;
  private isPassingOver = false;
  private recorded = NO_MESSAGES;
  /** A schema that is named corrects the recorded one, and not the layouts that were older already. */
  private given: Layout | undefined;
  private setup: Entry = {};
  private facts: Omit<Packet, "bytes"> = {};
  private readDatagram?: ReturnType<typeof datagramReader>;
  private readonly ports = new Map<string, StreamReader>();

  constructor(
    private readonly open: OpenSession,
    private readonly named: Layout | undefined,
    private readonly options: CaptureOptions,
    private readonly decoders?: Decoders,
  ) {
    this.events = open({ layout: NO_MESSAGES });
  }

  /** A frame that the file's end cuts waits for the next file, or for `end`. */
  read(file: string, head: Head, isLast: boolean): Reader<Uint8Array> {
    this.file = file;
    this.hasSession = this.isWarned = this.isPiece = false;
    const tooLong = (number: number): void =>
      this.events.damaged(`${file}:${number} the entry is over the limit of ${LONGEST_ENTRY} bytes`);
    const end = (): void => (isLast ? this.end() : this.ports.forEach((reader) => reader.idle()));
    return decoding(
      head.bytes,
      lines({ line: (text, number) => this.line(text, number), tooLong, end }, LONGEST_ENTRY),
    );
  }

  /** Nothing that follows is a piece of what was read. */
  end(): void {
    this.abandonPorts();
    this.rotation = new Rotation();
  }

  private line(text: string, number: number): void {
    const { file, events } = this;
    const whole = text ? parseObject(text) : {};
    if (!whole) events.note(`${file}:${number} the recording is cut off here`);
    const entry = this.rotation.entryOf(whole ?? salvage(text) ?? {});
    const { session, port, bytes, datagram, closed, time } = entry;
    if (!isReadable(entry)) {
      throw failedError(
        `${file} is a recording of a later version than this release reads`,
        "Update motepack.",
      );
    }
    if (isMapping(session)) {
      if (typeof entry["lost"] === "number" && entry["lost"] > 0)
        events.damaged(
          `${file}:${number} this session lacks ${plural(entry["lost"], "piece")} of what arrived`,
          "The disk would not take them while it was recorded.",
        );
      this.isPiece ||= "continues" in entry;
      if (!this.rotation.joins(entry, `${file}:${number}`, events)) this.start(session, number);
      this.hasSession = true;
      return;
    }
    const packet = packetOfEntry(entry);
    if (!this.hasSession && (packet || typeof (bytes ?? datagram) === "string"))
      this.startWithoutSession(number);
    if (this.isPassingOver) return;
    const { fport } = this.setup;
    const known = {
      port: typeof fport === "number" ? fport : undefined,
      where: () => `${file}:${number}`,
    };
    if (packet) this.pass({ ...known, ...packet, port: packet.port ?? known.port });
    this.facts = { ...known, time: timeIn(time) };
    if (typeof bytes === "string") this.push(String(port), Buffer.from(bytes, "base64"), !whole);
    if (typeof datagram === "string") this.takeDatagram(String(port), Buffer.from(datagram, "base64"));
    if (!closed) return;
    this.rotation.midLine.delete(port);
    this.readerFor(String(port)).end();
  }

  private takeDatagram(sender: string, bytes: Buffer): void {
    const options = { ...wrappingIn(this.options, this.setup), fport: this.facts.port };
    this.readDatagram ??= datagramReader(this.accepted(), options, this.passing());
    this.readDatagram(bytes, sender, this.facts);
  }

  private passing(): SourceEvents {
    return { ...this.events, takesAnyLayout: false, packet: (packet) => this.pass(packet) };
  }

  private push(port: string, bytes: Buffer, isCut: boolean): void {
    let start = this.salvaged;
    this.salvaged = isCut ? bytes.length : 0;
    if (isCut) this.rotation.takeBack();
    // The end of a printed line has no check, and could pass for a packet.
    if (this.rotation.midLine.has(port) && (this.options.line ?? this.setup["line"])) {
      start = bytes.indexOf("\n") + 1;
      if (!start) return;
      this.rotation.midLine.delete(port);
    }
    this.readerFor(port).push(bytes.subarray(start));
  }

  /** A session ends wherever it was stopped, so the frame that it cuts is not damaged. */
  private abandonPorts(): void {
    for (const reader of this.ports.values()) reader.abandon();
    this.ports.clear();
    this.readDatagram = undefined;
    this.salvaged = 0;
  }

  /** A file that is not joined to the one before takes nothing from it. */
  private leaveSession(): void {
    this.abandonPorts();
    if (this.hasSession) return;
    this.hasSession = true;
    this.setup = {};
    this.recorded = NO_MESSAGES;
    this.given = this.named;
  }

  /** A later session may have had another schema, so its own is not lent to the entries before it. */
  private startWithoutSession(line: number): void {
    this.end();
    this.leaveSession();
    const { file, events, given } = this;
    const problem = `${file}:${line} this recording has lost its first lines, and with them its schema`;
    this.isPassingOver = !given;
    const options = `any --line, --fport, --${STEP_NAMES.slice(0, -1).join(", --")} or --${STEP_NAMES.at(-1)} that it was made with`;
    if (!given)
      return events.damaged(
        `${problem}: entries are passed over until a session starts`,
        `To read them, give --schema and ${options}.`,
      );
    events.note(`${problem}: it is read with the schema that --schema names. Give ${options}.`);
    this.events = this.open({ layout: given });
  }

  private start(setup: Entry, line: number): void {
    const { schema } = setup;
    this.leaveSession();
    this.isPassingOver = false;
    if (isMapping(setup["decoders"]) || (this.decoders && !this.named)) return this.startChoosing(setup);
    if (!this.given && typeof schema !== "string" && !wantsValues(this.readingOf(setup))) {
      throw usageError(`${this.file}:${line} this was recorded with no schema`, "Name one with --schema.");
    }
    if (schema !== this.setup["schema"] || setup["lock"] !== this.setup["lock"] || this.setup["decoders"]) {
      const lock = typeof setup["lock"] === "string" ? setup["lock"] : undefined;
      this.recorded = typeof schema === "string" ? this.load(schema, lock) : NO_MESSAGES;
      this.given = this.named && withOlderOf(this.recorded, this.named);
    }
    this.setup = setup;
    const layout = this.given ?? this.recorded;
    this.events = this.open({ layout, wrapping: wrappingIn(setup) });
  }

  private startChoosing(setup: Entry): void {
    const { schema, lock, decoders } = setup;
    const alone = {
      models: schema ? [{ name: "recorded", schema, lock, use: "named" }] : [],
      filtered: true,
    };
    const chooser = new ModelChooser(
      decodersIn(isMapping(decoders) ? decoders : alone, this.decoders, (...texts) => this.load(...texts)),
    );
    [this.setup, this.recorded, this.given] = [setup, chooser.layout, undefined];
    this.events = this.open({ layout: this.recorded, chooser, wrapping: wrappingIn(setup) });
  }

  private load(schema: string, lockText?: string): Layout {
    const lock = lockText === undefined ? undefined : { text: lockText, file: `the lock in ${this.file}` };
    return loadLayout(schema, `the schema in ${this.file}`, { lock, key: keyIn(".", dirname(this.file)) });
  }

  /** A frame is whole if it has a fingerprint of either schema. */
  private accepted(): Layout {
    const { recorded, given } = this;
    if (given && !isSealed(given.serial)) return given;
    return given ? { ...given, older: [...given.older, ...allMessages(recorded)] } : recorded;
  }

  /** A correction changes a fingerprint, so the corrected message is found by its name, else as a radio's packet is. */
  private pass(packet: Packet): void {
    const named = (layout?: Layout): Message | undefined =>
      layout && allMessages(layout).find((message) => message.fingerprint === packet.fingerprint);
    const old = this.given && !named(this.given) ? named(this.recorded) : undefined;
    if (!old) return this.events.packet(packet);
    if (!this.isWarned)
      this.events.note(
        `${this.file}: its frames of ${old.name} were made for another layout, and are read by --schema all the same`,
      );
    this.isWarned = true;
    const { fingerprint } = this.given!.messages.find((message) => message.name === old.name) ?? {};
    this.events.packet({ ...packet, fingerprint, isBare: true });
  }

  private readerFor(port: string): StreamReader {
    if (!this.ports.has(port)) {
      if (this.ports.size === MOST_PORTS) this.abandonPorts();
      this.ports.set(port, this.newReader(Number(this.setup["ports"]) > 1 ? port : undefined));
    }
    return this.ports.get(port)!;
  }

  private readingOf(setup: Entry): CaptureOptions {
    const { options } = this;
    const line = options.line ?? (Array.isArray(setup["line"]) ? setup["line"].map(String) : undefined);
    const recorded = setup["values"] === "named" ? "named" : setup["values"] ? true : undefined;
    const mode = options.mode ?? (typeof setup["mode"] === "string" ? setup["mode"] : undefined);
    const fport = options.fport ?? (typeof setup["fport"] === "number" ? setup["fport"] : undefined);
    return {
      ...options,
      ...wrappingIn(options, setup),
      mode,
      fport,
      line,
      values: options.values ?? recorded,
    };
  }

  private newReader(name: string | undefined): StreamReader {
    const options = this.readingOf(this.setup);
    const layout = options.line ? (this.given ?? this.recorded) : this.accepted();
    return streamReader(layout, options, this.passing(), () => this.facts, name);
  }
}

/** Reads one recording by itself. */
export function replay(
  file: string,
  head: Head,
  events: SourceEvents,
  layout?: Layout,
  options: CaptureOptions = {},
): Reader<Uint8Array> {
  return new Replay(() => events, layout, options).read(file, head, true);
}
