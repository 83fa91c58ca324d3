import { LIMITS } from "../../base/limits.ts";
import { Once } from "../../base/once.ts";
import type { Packet } from "../../codec/reading.ts";
import type { PrintedValue, SourceEvents } from "../../pipeline/events.ts";
import { factsOf } from "../captures/facts.ts";
import type { CaptureOptions } from "../captures/kind.ts";
import { valuePatterns } from "../captures/text/pattern.ts";
import { takeTimestamp } from "../captures/timestamps.ts";
import { numberOf, valuesIn } from "./line.ts";
import { headerIn, WholeNames, type Named } from "./names.ts";

type Facts = Omit<Packet, "bytes">;

/** The first line of a form, which counts once a second comes. */
interface FirstLine {
  text: string;
  values: PrintedValue[];
  facts: Facts;
  isShown: boolean;
}

const LONGEST_LINE = 2000;
/** At a line's end: `12ab34`, `12 AB 3`, `0x12, 0xab, 0x34` or `12:ab:34` */
const HEX_BYTES =
  /(?<![\w.])(?:[\da-f]{6,}|(?:(?:0x)?[\da-f]{1,2}[ ,]+){2,}(?:0x)?[\da-f]{1,2}|(?:[\da-f]{2}:){2,}[\da-f]{2})$/i;
/** `RX: 18 171 52 0` */
const DECIMAL_BYTES = /^(?:[^:=]*[:=])?\s*(?:(?:\d\d?|1\d\d|2[0-5]\d) ){3,}\d+$/;
/** `Device Address: 281D3931020000F0` or `addr=0x76`, at a line's start */
const ADDRESS = /^[\w ]{0,24}\baddr(?:ess)? ?[:=] ?(0x[\da-f]{1,16}|[\da-f]{8,16})(?:[,;|\s]+|$)/i;
/** `Error code`, `WiFi status`, `Chip ID` */
const CODE_NAME = /(?:^|[ _])(?:status|error|err|code|rc|address|addr|id|version|port)$/i;
const NMEA = /^[$!]([^*]*)\*([\da-f]{2})$/i;
const ASK_FOR_SCHEMA =
  "some lines look like packets, which need a schema\n  Name it with --schema FILE, or look at their bytes with motepack inspect.";

function withoutTimestamp(line: string): { time?: string; rest: string } {
  const stamped = takeTimestamp(line);
  // A number such as 0.125 could be an uptime, but here it is the first value.
  return stamped.time || line.startsWith("[") ? stamped : { rest: line };
}

function endsInHex(line: string): boolean {
  const bytes = HEX_BYTES.exec(line)?.[0] ?? "";
  // The letters of `21 C 70 F` are units.
  return /\d/.test(bytes) && /[a-fx]/i.test(bytes.replace(/ [CFA]\b/g, ""));
}

function isCode({ name, unit, spelled }: PrintedValue): boolean {
  return CODE_NAME.test(name) && !unit && !spelled.includes(".");
}

/** Takes lines of text, and passes on the values of those that have them. All else is console text. */
export class ValueLines {
  readonly counts = { values: 0, packets: 0, nameless: 0 };
  private readonly matcher: ReturnType<typeof valuePatterns>;
  private readonly forms = new Map<string, FirstLine | "counts">();
  /** By the number of columns. */
  private readonly headers = new Map<number, Named[]>();
  private readonly packetLabels = new Set<string>();
  private readonly wholeNames = new WholeNames();
  private readonly once = new Once();
  private lastText = "";

  constructor(
    private readonly options: CaptureOptions,
    private readonly events: SourceEvents,
    private readonly port?: string,
  ) {
    this.matcher = options.line && valuePatterns(options.line);
  }

  /** A line that `mayBeCut` gives no values. */
  line(text: string, given: Facts, mayBeCut = false): void {
    const { time, rest } = withoutTimestamp(text.trim());
    // A clock that has no date says less than ours.
    const facts = { ...given, time: time?.includes("T") || !given.time ? time : given.time };
    if (this.failsChecksum(rest)) {
      if (!mayBeCut)
        this.events.damaged(`${given.where?.() ?? this.port ?? "board:"} a line fails its NMEA checksum`);
      return;
    }
    if (this.matcher) return this.takeByPattern(text, mayBeCut ? "" : rest, facts);
    if (rest.length > LONGEST_LINE) return this.events.text(text, this.port);
    // An address is no measurement. It says whose the line's values are.
    const [addressed = "", device] = ADDRESS.exec(rest) ?? [];
    if (device) facts.meta = { ...facts.meta, device };
    const body = rest.slice(addressed.length);
    const printed = mayBeCut || this.isPacket(body) ? undefined : valuesIn(body);
    const values = printed && this.named(printed, !!time);
    this.lastText = printed ? "" : rest;
    if (!printed) this.wholeNames.text(rest);
    if (values) this.takeByForm({ text, values, facts, isShown: false });
    else this.events.text(text, this.port);
  }

  /** Shows the lines that still wait for a second of their form. They are not lost if it comes later. */
  show(): void {
    for (const first of this.forms.values()) {
      if (first === "counts" || first.isShown) continue;
      first.isShown = true;
      this.events.text(first.text, this.port);
    }
  }

  private failsChecksum(line: string): boolean {
    const [, body, sum] = NMEA.exec(line) ?? [];
    return !!sum && [...body!].reduce((xor, letter) => xor ^ letter.charCodeAt(0), 0) !== parseInt(sum, 16);
  }

  private takeByPattern(text: string, line: string, facts: Facts): void {
    const found = this.matcher!(line) ?? this.matcher!(line.replace(/^([$!].*)\*[\da-f]{2}$/i, "$1"));
    const entries = Object.entries(found ?? {});
    const values = entries.flatMap(([name, spelled]) =>
      name[0] === "{" ? [] : { name, value: numberOf(spelled), spelled },
    );
    if (!values.length || values.some(({ value }) => Number.isNaN(value)))
      return this.events.text(text, this.port);
    const known = entries.flatMap(([name, spelled]) =>
      name[0] === "{" ? [[name.slice(1, -1), spelled]] : [],
    );
    const meta = known.length
      ? { ...facts.meta, ...factsOf(undefined, Object.fromEntries(known)).meta }
      : facts.meta;
    const names = this.options.line!.flatMap((pattern) => pattern.match(/\w+(?=:number\})/g) ?? []);
    if (!this.counts.values) this.events.expectValues?.(names.map((name) => ({ name })));
    this.pass({ text, values, facts: { ...facts, meta }, isShown: false });
  }

  /** After `RX: 12ab34`, the line `RX: 123456` is hex too. */
  private isPacket(line: string): boolean {
    const label = line.slice(0, line.search(/[:=]/) + 1);
    const isHex = endsInHex(line);
    if (isHex && label && this.packetLabels.size < LIMITS.valueNames) this.packetLabels.add(label);
    const mayBeDecimal = this.options.values !== true && DECIMAL_BYTES.test(line);
    if (!isHex && !mayBeDecimal && !this.packetLabels.has(label)) return false;
    if (++this.counts.packets === 3 && this.options.values !== true) this.events.note(ASK_FOR_SCHEMA);
    return true;
  }

  /** The names of bare numbers, from the last header that had as many. */
  private headerFor(columns: number, isStamped: boolean): Named[] | undefined {
    const above = headerIn(this.lastText) ?? [];
    // The first column may be the timestamp that was taken off.
    if (isStamped && above.length === columns + 1) above.shift();
    if (above.length === columns) this.headers.set(columns, above);
    return this.headers.get(columns);
  }

  /** Undefined for a line of codes, or of numbers that lack names, unless all values are wanted. */
  private named(values: PrintedValue[], isStamped: boolean): PrintedValue[] | undefined {
    const wantsAll = this.options.values === true;
    if (!wantsAll && values.every(isCode)) return undefined;
    if (values[0]!.name) return this.wholeNames.of(values);
    const header = values.some(({ name }) => name) ? undefined : this.headerFor(values.length, isStamped);
    if (header) return values.map((value, i) => ({ ...value, ...header[i]! }));
    if (wantsAll) return values.map((value, i) => ({ ...value, name: value.name || `value${i + 1}` }));
    if (++this.counts.nameless === 3)
      this.events.note("some lines have numbers with no names\n  To take them as readings, add --values.");
    return undefined;
  }

  private takeByForm(line: FirstLine): void {
    const { forms } = this;
    const form = line.values.map(({ name, unit }) => `${name} ${unit}`).join();
    const first = forms.get(form);
    if (!first) {
      if (forms.size === LIMITS.valueForms) this.forgetFirstLines();
      if (forms.size < LIMITS.valueForms) forms.set(form, line);
      else this.events.text(line.text, this.port);
      return;
    }
    if (first !== "counts") {
      // The forms that have come since are likely to come again too, and a CSV file's header needs them now.
      const waiting = [...forms.values()].filter((other) => other !== "counts");
      if (!this.options.knowsAllNames)
        this.events.expectValues?.(waiting.slice(waiting.indexOf(first)).flatMap(({ values }) => values));
      forms.set(form, "counts");
      this.pass(first);
    }
    this.pass(line);
  }

  private forgetFirstLines(): void {
    this.show();
    for (const [form, first] of this.forms) if (first !== "counts") this.forms.delete(form);
  }

  private pass({ text, values, facts, isShown }: FirstLine): void {
    const refusal = this.events.values?.(values, facts, text);
    if (!refusal) return void this.counts.values++;
    if (!isShown) this.events.text(text, this.port);
    if (this.once.isNew(refusal.problem)) this.events.note(`such lines give no reading: ${refusal.message}`);
  }
}
