import { plural } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Advertised } from "../../../codec/reading.ts";
import { AdvertisedNames, fromH4, taggedData, type Advertisement } from "../../../links/ble/advertising.ts";
import { flagFor } from "../../../links/ble/choice.ts";
import { missingBitsOf } from "../bit-rows.ts";
import type { Capture } from "../kind.ts";
import type { LogEvents } from "./candidate.ts";
import { GIVEN, type Format } from "./formats.ts";
import type { Found } from "./found.ts";
import { ESP8266_VERSION, type Line, type LineReader } from "./line.ts";
import type { Spelled } from "./literals.ts";
import type { LineFacts } from "./measures.ts";
import { namesAFact, type Match, type Pattern } from "./pattern.ts";
import { statements } from "./statements.ts";
import { unwrapping } from "./wrapped.ts";

/** A packet that a format's pattern has picked. */
export interface Matched extends Found {
  pattern: Pattern;
  match: Match;
  /** For BLE advertising, the flag that chooses its company or service. */
  tag?: string;
  /** The number of its last line. */
  lastRow: number;
}

export interface FormatEvents extends LogEvents<Matched> {
  /** False for a packet that is to be passed over. */
  wants?(found: Matched): boolean;
  /** True if it has dealt with the line, which the format then never sees. */
  takes?(line: Line, reader: FormatReader): boolean;
}

/** An entry is over after this many lines that are not its own. */
const PATIENCE = 40;
const MOST_HELD = 64;
/** A pattern of a whole list or string, which a language may print over several lines, or several to a line. */
const STATEMENT = /[[{] ?['"]?\{(?:hex|decimal)\}|^"\{\w+\}"$/;
const BASE_UUID = /^0000([\da-f]{4})-0000-1000-8000-00805f9b34fb$/i;

export function matching(patterns: readonly Pattern[], line: Line): Pattern | undefined {
  for (const pattern of patterns) if (pattern.match(line)) return pattern;
  return undefined;
}

/** A line that has lost some bytes would otherwise give the wrong ones to a message's last fields. */
function checked(bytes: Spelled, match: Match): Spelled {
  if (!(match.bytes ?? match.digits ?? match.bits)) return bytes;
  const stated = Number(match.bytes ?? Number(match.digits ?? Number(match.bits) / 4) / 2);
  if (typeof bytes === "string" || Math.ceil(stated) === bytes.length) return bytes;
  return `the line has ${plural(bytes.length, "byte")}, and says that it has ${Math.ceil(stated)}`;
}

/** Bytes with a wrong character among them, not other text in their place. */
function looksLikeBytes(text: string): boolean {
  if (ESP8266_VERSION.test(text)) return false;
  const words = text.split(/[\s,:-]+/);
  const digits = text.replace(/[^\da-f]/gi, "").length;
  const isEven = words.length === 1 || words.every((word) => word.replace(/^0x/i, "").length <= 3);
  return isEven && digits >= 4 && digits >= 0.75 * words.join("").length && /^\w?[\da-f]/i.test(text);
}

function advertisedIn({ company, service }: Match): Advertised | undefined {
  if (company)
    return {
      tag: "company",
      id: /^(0x.*|[1-9]\d*)$/.test(company) ? Number(company) : parseInt(company, 16),
    };
  const digits = service && (BASE_UUID.exec(service)?.[1] ?? service);
  return digits && digits.length <= 6 ? { tag: "service", id: parseInt(digits, 16) } : undefined;
}

function factsIn({ time, device, port, counter, rssi, snr }: Match): LineFacts {
  const facts: LineFacts = {};
  if (time) facts.time = time;
  if (device) facts.device = /^([\da-f]{2}:){5}[\da-f]{2}$/i.test(device) ? device.toLowerCase() : device;
  if (port) facts.port = port;
  if (counter) facts.counter = counter;
  if (rssi) facts.rssi = rssi;
  if (snr) facts.snr = snr;
  return facts;
}

/** What is said of another device is left out. */
function merged(own: LineFacts, others: LineFacts): LineFacts {
  const agree = !own.device || !others.device || own.device.toLowerCase() === others.device.toLowerCase();
  return agree ? { ...others, ...own, time: own.time ?? others.time } : own;
}

function advertisementsIn(holds: string, bytes: Uint8Array): Partial<Advertisement>[] {
  return holds === "hci" ? fromH4(Buffer.from(bytes)) : [{ data: Buffer.from(bytes) }];
}

/** Reads a log by one format's patterns, be they known, given or drafted. An entry is the lines that tell of one reception. */
export class FormatReader implements LineReader {
  /** The entry's packets, which wait for the facts behind them. */
  private readonly held: Matched[] = [];
  /** What lines above have said of all the entry's packets. */
  private facts: LineFacts | undefined;
  /** What lines above have said of the next packet alone. */
  private ahead: Match | undefined;
  /** The packet whose last row was full. */
  private wrapped: Matched | undefined;
  private lastOwn = 0;
  private readonly names = new AdvertisedNames();
  /** True in an entry whose packets were sent, or are printed in another entry too. */
  isMuted: boolean;
  /** True once the entry has had a packet, though a pause may have let that go. */
  private hasPacket = false;

  constructor(
    private readonly format: Format,
    private readonly events: FormatEvents,
    /** The only device whose advertising is read. */
    private readonly address?: string,
  ) {
    this.isMuted = format.name === GIVEN && format.mutes.length > 0 && format.starts.length > 0;
  }

  line(line: Line): void {
    if (this.events.takes?.(line, this)) return;
    const { format, wrapped } = this;
    this.wrapped = undefined;
    if (line.number - this.lastOwn > PATIENCE) this.close();
    if (wrapped?.lastRow === line.number - 1 && this.goOn(wrapped, line)) return;
    const isOther = !!matching(format.other, line);
    if (isOther || matching(format.bad, line)) {
      // What follows a bad frame is about that, not about the packet before it.
      if (!isOther) this.close();
      return this.events.passed(line, isOther ? "other" : "bad");
    }
    if (matching(format.mutes, line)) {
      this.close();
      this.isMuted = true;
    }
    this.isMuted &&= !matching(format.starts, line);
    const pattern = matching(format.packet, line);
    if (this.isMuted) return this.events.passed(line, pattern && format.name === GIVEN ? "sent" : "other");
    if (pattern) return this.takePacket(line, pattern, pattern.match(line)!);
    const start = matching(format.starts, line);
    const neighbour = start ?? matching(format.facts, line);
    if (neighbour) return this.takeFacts(line, start ? "starts" : "facts", neighbour);
    for (const garbled of format.packet) {
      const match = garbled.matchGarbled(line);
      if (match && looksLikeBytes(match.payload!) && typeof garbled.bytesIn(match) === "string")
        return this.takePacket(line, garbled, match);
    }
    this.events.passed(line);
  }

  flush(): void {
    this.wrapped = undefined;
    while (this.held.length) this.pass(this.held.shift()!);
  }

  close(): void {
    this.flush();
    this.facts = this.ahead = undefined;
    this.hasPacket = false;
  }

  private takeFacts(line: Line, kind: "starts" | "facts", pattern: Pattern): void {
    const match = pattern.match(line)!;
    const { time, ...facts } = factsIn(match);
    this.lastOwn = line.number;
    if (kind === "starts") this.close();
    const behind = pattern.text.includes("{time}") && !namesAFact(pattern.text) ? { time } : facts;
    for (const found of this.held) found.facts = merged(found.facts, behind);
    if (this.format.starts.length) this.facts = merged(time ? { time, ...facts } : facts, this.facts ?? {});
    const { company, service, bytes, bits, digits, name } = match;
    if (company ?? service) this.ahead = { company, service };
    else if (kind === "starts" || name) this.ahead = { bytes, bits, digits, name };
    this.events.passed(line, kind);
  }

  private takePacket(line: Line, pattern: Pattern, own: Match): void {
    const { format, held } = this;
    const match = this.ahead ? { ...this.ahead, ...own } : own;
    const advertised = advertisedIn(match);
    const tag = advertised ? flagFor(advertised) : match.service && `service ${match.service}`;
    const isSameEntry = format.starts.length > 0 && (!this.hasPacket || !!tag || !!format.repeats);
    if (!isSameEntry) this.close();
    const bytes = pattern.bytesIn(match);
    const found = {
      line,
      pattern,
      match,
      tag,
      advertised,
      lastRow: line.lastNumber,
      facts: factsIn(match),
      bytes,
    };
    this.ahead = undefined;
    this.hasPacket = true;
    this.lastOwn = line.number;
    if (format.more.length && bytes.length !== Number(match.bytes))
      this.addRow(found, new Uint8Array(), bytes, line);
    if (!format.facts.length && !format.starts.length && !this.wrapped) return this.pass(found);
    if (this.facts) found.facts = merged(found.facts, this.facts);
    const twin = format.repeats && held.find((other) => String(other.bytes) === String(found.bytes));
    if (!twin && held.length === MOST_HELD) for (const earlier of held.splice(0)) this.pass(earlier);
    if (!twin) held.push(found);
    // Of a row's repeats, the first may have lost a last bit.
    else if ((missingBitsOf(bytes) ?? 0) < (missingBitsOf(twin.bytes) ?? 0))
      Object.assign(twin, { bytes, match });
  }

  private goOn(found: Matched, line: Line): boolean {
    const pattern = matching(this.format.more, line);
    if (!pattern) return false;
    this.addRow(found, found.bytes as Uint8Array, pattern.bytesIn(pattern.match(line)!), line);
    this.lastOwn = line.number;
    return true;
  }

  private addRow(found: Matched, earlier: Uint8Array, row: Spelled, { number }: Line): void {
    const { width } = this.format;
    found.bytes = typeof row === "string" ? row : Buffer.concat([earlier, row.subarray(0, width)]);
    const isFull = typeof row !== "string" && row.length >= (width ?? 0);
    if (isFull && found.bytes.length <= LIMITS.payloadBytes) this.wrapped = found;
    found.lastRow = number;
  }

  private pass(found: Matched): void {
    const { holds } = this.format;
    const bytes = (found.bytes = checked(found.bytes, found.match));
    if (!holds || typeof bytes === "string") return this.give(found);
    for (const { address, rssi, data, isDamaged } of advertisementsIn(holds, bytes)) {
      const facts = { ...found.facts, ...factsIn({ device: address, rssi: rssi?.toString() }) };
      const name = this.names.hear({ address: facts.device ?? "", data: data!, isDamaged });
      for (const tagged of taggedData(data!)) {
        const advertised = { tag: tagged.tag, id: tagged.id, name };
        const payload = isDamaged ? "the advertisement is cut off" : tagged.payload;
        this.give({ ...found, facts, tag: flagFor(tagged), advertised, bytes: payload });
      }
    }
  }

  private give(found: Matched): void {
    const { address, events } = this;
    const isOwn = !address || !found.tag || found.facts.device === address;
    if (isOwn && (events.wants?.(found) ?? true)) events.found(found);
    else events.passed(found.line, "other");
  }
}

/** A reader for a format, which gets each packet as one line if it has no patterns for further rows. */
export function formatReader(
  format: Format,
  capture: Pick<Capture, "fit" | "options">,
  events: FormatEvents,
): LineReader {
  const reader = new FormatReader(format, events, capture.options.address);
  // Rows of bits look like hex, and must not be joined as that.
  if (format.more.length || format.packet.some(({ payload }) => payload === "binary")) return reader;
  const rows = unwrapping(capture, reader);
  const hasStatements = format.name === GIVEN && format.packet.some(({ text }) => STATEMENT.test(text));
  return hasStatements ? statements(rows) : rows;
}
