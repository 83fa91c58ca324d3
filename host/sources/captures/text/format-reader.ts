import { plural } from "../../../base/errors.ts";
import { fromHex } from "../../../base/hex.ts";
import { LIMITS } from "../../../base/limits.ts";
import { fromH4, taggedData, type Advertisement } from "../../../links/ble/advertising.ts";
import { flagFor } from "../../../links/ble/choice.ts";
import type { Format, LineKind } from "./formats.ts";
import { Entry, type Found } from "./found.ts";
import { ESP8266_VERSION, type Line, type LineReader } from "./line.ts";
import { fromBase64, fromEscaped, type Spelled } from "./literals.ts";
import type { Match, Pattern, PayloadKind } from "./pattern.ts";
import { hexBytes, runBytes } from "./runs.ts";

/** A packet that a format's pattern has picked. */
export interface Matched extends Found {
  pattern: Pattern;
  match: Match;
  /** For BLE advertising, the flag that chooses its company or service. */
  tag?: string;
  /** The number of its last line. */
  lastRow: number;
}

export interface FormatEvents {
  found(found: Matched): void;
  /** A line that gives no packet, and what the format knows it for. */
  passed(line: Line, kind?: LineKind): void;
}

/** An entry is over after this many lines that are not its own. */
const PATIENCE = 40;
const BASE_UUID = /^0000([\da-f]{4})-0000-1000-8000-00805f9b34fb$/i;

const READERS: Record<PayloadKind, (text: string) => Spelled> = {
  hex: (text) => fromHex(text) ?? hexBytes(text),
  decimal: (text) => runBytes(text.split(/[\s,:;|]+/).filter(Boolean), "decimal"),
  base64: (text) => fromBase64(text) ?? "this is not base64",
  escaped: fromEscaped,
};

function bytesOf(pattern: Pattern, { payload = "", bits }: Match): Spelled {
  const isOdd = bits && /^[\da-f]+$/i.test(payload) && payload.length % 2;
  return READERS[pattern.payload!](isOdd ? `${payload}0` : payload);
}

/** A line that has lost some bytes would otherwise give the wrong ones to a message's last fields. */
function checked(bytes: Spelled, match: Match): Spelled {
  const stated = Number(match.bytes ?? Number(match.digits ?? Number(match.bits) / 4) / 2);
  if (typeof bytes === "string" || Number.isNaN(stated) || Math.ceil(stated) === bytes.length) return bytes;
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

function tagOf({ company, service }: Match): string | undefined {
  if (company)
    return flagFor({
      tag: "company",
      id: /^(0x.*|[1-9]\d*)$/.test(company) ? Number(company) : parseInt(company, 16),
    });
  if (!service) return undefined;
  const digits = BASE_UUID.exec(service)?.[1] ?? service;
  return digits.length > 6 ? `service ${digits}` : flagFor({ tag: "service", id: parseInt(digits, 16) });
}

function factsIn({ time, device, port, counter, rssi, snr }: Match): Found["facts"] {
  const isAddress = device && /^([\da-f]{2}:){5}[\da-f]{2}$/i.test(device);
  const given = { time, device: isAddress ? device.toLowerCase() : device, port, counter, rssi, snr };
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
}

function advertisementsIn(holds: string, bytes: Uint8Array): Partial<Advertisement>[] {
  return holds === "hci" ? fromH4(Buffer.from(bytes)) : [{ data: Buffer.from(bytes) }];
}

/** Reads the lines of one format. */
export class FormatReader implements LineReader {
  private readonly entry = new Entry<Matched>((found) => this.pass(found));
  /** What lines above have said of the next packet alone. */
  private ahead: Match = {};
  /** The packet whose last row was full. */
  private wrapped: Matched | undefined;
  private lastOwn = 0;
  /** True in an entry whose packets were sent, or are printed in another entry too. */
  private isMuted = false;
  /** True once the entry has had a packet, though a pause may have let that go. */
  private hasPacket = false;

  constructor(
    private readonly format: Format,
    private readonly events: FormatEvents,
  ) {}

  line(line: Line): void {
    const { format, wrapped } = this;
    this.wrapped = undefined;
    if (line.number - this.lastOwn > PATIENCE) this.close();
    if (wrapped?.lastRow === line.number - 1 && this.goOn(wrapped, line)) return;
    for (const kind of ["other", "bad", "encrypted"] as const) {
      if (!format[kind].some((pattern) => pattern.match(line))) continue;
      // What follows is about that line, not about the packet before it.
      if (kind !== "other") this.close();
      return this.events.passed(line, kind);
    }
    if (format.mutes.some((pattern) => pattern.match(line))) {
      this.close();
      this.isMuted = true;
    }
    this.isMuted &&= !format.starts.some((pattern) => pattern.match(line));
    if (this.isMuted) return this.events.passed(line, "other");
    if (this.takePacket(line, (pattern) => pattern.match(line))) return;
    for (const kind of ["starts", "facts"] as const) {
      for (const pattern of format[kind]) {
        const match = pattern.match(line);
        if (match) return this.takeFacts(line, kind, match);
      }
    }
    const garbled = (pattern: Pattern): Match | undefined => {
      const match = pattern.matchGarbled(line);
      return match && looksLikeBytes(match.payload!) && typeof bytesOf(pattern, match) === "string"
        ? match
        : undefined;
    };
    if (!this.takePacket(line, garbled)) this.events.passed(line);
  }

  flush(): void {
    this.wrapped = undefined;
    this.entry.release();
  }

  private close(): void {
    this.entry.close();
    this.ahead = {};
    this.hasPacket = false;
  }

  private takeFacts(line: Line, kind: "starts" | "facts", match: Match): void {
    const { time, ...facts } = factsIn(match);
    this.lastOwn = line.number;
    if (kind === "starts") this.close();
    if (kind === "facts") this.entry.behind(facts);
    if (this.format.starts.length) this.entry.ahead(time ? { time, ...facts } : facts);
    const { company, service, bytes, bits, digits, name } = match;
    if (company ?? service) this.ahead = { company, service };
    else if (kind === "starts" || name) this.ahead = { bytes, bits, digits, name };
    this.events.passed(line, kind);
  }

  private takePacket(line: Line, matchOf: (pattern: Pattern) => Match | undefined): boolean {
    const { format, entry } = this;
    for (const pattern of format.packet) {
      const own = matchOf(pattern);
      if (!own) continue;
      const match = { ...this.ahead, ...own };
      const tag = tagOf(match);
      const isSameEntry = format.starts.length > 0 && (!this.hasPacket || !!tag || !!format.repeats);
      if (!isSameEntry) entry.close();
      const found = {
        line,
        pattern,
        match,
        tag,
        lastRow: line.lastNumber,
        facts: factsIn(match),
        bytes: bytesOf(pattern, match),
      };
      this.ahead = {};
      this.hasPacket = true;
      this.lastOwn = line.number;
      if (format.more.length) this.addRow(found, new Uint8Array(), found.bytes, line);
      if (!format.repeats || !entry.held.some(({ bytes }) => String(bytes) === String(found.bytes)))
        entry.add(found);
      if (!format.facts.length && !format.starts.length && !this.wrapped) entry.close();
      return true;
    }
    return false;
  }

  private goOn(found: Matched, line: Line): boolean {
    for (const pattern of this.format.more) {
      const match = pattern.match(line);
      if (!match) continue;
      this.addRow(found, found.bytes as Uint8Array, bytesOf(pattern, match), line);
      this.lastOwn = line.number;
      return true;
    }
    return false;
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
    const bytes = checked(found.bytes, found.match);
    if (!holds || typeof bytes === "string") return this.events.found({ ...found, bytes });
    for (const { address, rssi, data, isDamaged } of advertisementsIn(holds, bytes)) {
      const facts = { ...found.facts, ...factsIn({ device: address, rssi: rssi?.toString() }) };
      for (const tagged of taggedData(data!)) {
        const payload = isDamaged ? "the advertisement is cut off" : tagged.payload;
        this.events.found({ ...found, facts, tag: flagFor(tagged), bytes: payload });
      }
    }
  }
}
