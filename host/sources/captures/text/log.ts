import { failedError, MotepackError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { CHUNK_BYTES, type Reader } from "../../../io/input.ts";
import { LINE_END, lines } from "../../../io/text-input.ts";
import type { SourceEvents } from "../../../pipeline/events.ts";
import { missingBitsOf } from "../bit-rows.ts";
import { cutting } from "../cutting.ts";
import { reportLongLine, SILENCE, type Capture, type CaptureKind } from "../kind.ts";
import { decodes, packetOf, type Found } from "./found.ts";
import { Leftovers } from "./leftovers.ts";
import { lineMaker, readLines, type Line, type LineReader } from "./line.ts";
import { SPELLINGS } from "./spelling.ts";
import { givenVerdict, verdictOn, type Doubt, type Verdict } from "./verdict.ts";

const AFTER_AN_ELEMENT = /(?<=["\]]),/g;
const MOST_KEPT = 500;
/** Universal Radio Hacker notes the pause after each message. */
const BIT_LINES = ["{binary}", "{binary} [Pause: {*}"];

/** Holds a log's first lines until it can be judged, and streams the rest. */
class Log {
  private held: Line[] = [];
  private heldCharacters = 0;
  private dropped = 0;
  private packets = 0;
  private reader: LineReader | undefined;
  private description: Verdict["description"];
  private readonly leftovers: Leftovers;

  constructor(private readonly capture: Capture) {
    const { line: patterns } = capture.options;
    this.leftovers = new Leftovers(capture);
    if (patterns) this.follow(givenVerdict(patterns, capture));
  }

  line(line: Line): void {
    if (this.reader) return this.reader.line(line);
    this.held.push(line);
    this.heldCharacters += line.text.length;
    if (this.held.length < LIMITS.judgedLines && this.heldCharacters < LIMITS.lineBytes) return;
    const doubt = this.judge(false);
    if (doubt) this.drop(doubt, this.heldCharacters < LIMITS.lineBytes ? MOST_KEPT : 0);
  }

  /** The input has no more for now, and someone may be waiting for its readings. */
  pause(): void {
    if (!this.reader && this.held.length) this.judge(false);
  }

  idle(): void {
    this.pause();
    this.reader?.flush();
  }

  end(): void {
    const { file, events } = this.capture;
    const doubt = this.reader ? undefined : this.judge(true);
    if (doubt) this.drop(doubt, 0);
    this.reader?.flush();
    const description = this.description?.();
    if (this.leftovers.isEmpty) {
      // A number that is passed over may be the sender or the signal, which --line can name.
      if (description?.includes("{number}")) events.note(`${file}: read ${description}`);
      return;
    }
    const [count, ...details] = this.leftovers.report(this.packets > 0);
    if (this.packets) {
      const read = description ? `read ${description}, and ` : "";
      return events.note([`${file}: ${read}${count}`, ...details].join("\n  "));
    }
    const advice =
      this.capture.options.line === BIT_LINES
        ? 'If other text stands beside the bits, describe their lines with a pattern, such as --line "RX {binary} {*}".'
        : this.capture.options.line
          ? "--line must match a whole line after its timestamp. {*} stands for any text."
          : 'If the file does hold packets, describe their lines with a pattern, such as --line "RX {hex} {*}".';
    throw failedError(
      `found no packets in ${file}, and ${count}`,
      (details.length ? details : [advice]).join("\n  "),
    );
  }

  private judge(isAll: boolean): Doubt | undefined {
    const verdict = verdictOn(this.held, this.capture, { isAll, dropped: this.dropped });
    if (!("open" in verdict)) return verdict;
    this.follow(verdict);
    for (const line of this.held.splice(0)) this.reader!.line(line);
    return undefined;
  }

  /** Packets can be far apart, so a few lines that would fit are kept to be judged with those to come. */
  private drop({ claimed, fitting }: Doubt, mostKept: number): void {
    const kept = new Set(
      mostKept ? this.held.filter((line) => fitting.has(line.number)).slice(-mostKept) : [],
    );
    for (const line of this.held) if (!kept.has(line)) this.leftovers.add(line, claimed.get(line.number));
    this.dropped += this.held.length - kept.size;
    this.held = [...kept];
    this.heldCharacters = this.held.reduce((sum, line) => sum + line.text.length, 0);
  }

  private follow({ description, open }: Verdict): void {
    const { file, events } = this.capture;
    this.description = description;
    this.reader = open({
      passed: (line, kind) => this.leftovers.add(line, kind),
      found: (found) => {
        this.packets++;
        this.leftovers.packet(found);
        report(found, () => `${file}:${found.line.number}`, events);
      },
    });
  }
}

function report(
  { bytes, facts, advertised, advice }: Found,
  where: () => string,
  events: SourceEvents,
): void {
  if (typeof bytes === "string")
    return events.damaged(
      `${where()} ${bytes}`,
      advice?.() ?? "Correct the line, or say how its bytes are written with --input.",
    );
  const packet = packetOf(bytes, facts);
  packet.where = where;
  packet.advertised = advertised;
  packet.missingBits = missingBitsOf(bytes);
  events.packet(packet);
}

/** A JSON array of packets on one endless line becomes a line for each, so that it streams. */
function elementsAsLines(reader: Reader<string>): Reader<string> {
  let previous = " ";
  let isFirst = true;
  return {
    push(text) {
      const parted = (previous + text).replace(AFTER_AN_ELEMENT, ",\n").slice(1);
      reader.push(isFirst ? parted.replace("[", "") : parted);
      previous = text.at(-1) ?? previous;
      isFirst &&= !text.includes("[");
    },
    end: () => reader.end(),
  };
}

function open(whole: Capture): Reader<Uint8Array> {
  const { capture, end } = cutting(whole);
  const { head } = capture;
  const log = new Log(capture);
  const rows = lines({
    line: lineMaker((line) => log.line(line)),
    tooLong: reportLongLine(capture),
    end() {
      log.end();
      end();
    },
  });
  const isEndless = !head.isWhole && /^\s*\[ ?["[][^\n]*$/.test(capture.text);
  const text = capture.decoding(isEndless ? elementsAsLines(rows) : rows);
  return {
    push(chunk) {
      text.push(chunk);
      if (!head.isWhole && chunk.length < CHUNK_BYTES) log.pause();
    },
    idle: () => log.idle(),
    end: () => text.end(),
  };
}

/** The packets of the schema that a capture's head would give as a log. Undefined if two kinds of line could be them. */
export function trialOf(capture: Capture): Uint8Array[] | undefined {
  const [held, packets]: [Line[], Uint8Array[]] = [[], []];
  const take = lineMaker((line) => held.push(line));
  capture.text.split(LINE_END, 400).forEach((row, i) => take(row, i + 1));
  const found = ({ bytes }: Found): unknown => decodes(capture, bytes) && packets.push(bytes as Uint8Array);
  try {
    const verdict = verdictOn(held, { ...capture, events: SILENCE }, { isAll: true, dropped: 0 });
    if ("open" in verdict) readLines(held, verdict.open({ found, passed: () => undefined }));
  } catch (error) {
    if (error instanceof MotepackError) return undefined;
    throw error;
  }
  return packets;
}

/** True if the head has lines that are packets, whatever noise is around them. */
export function hasLog(capture: Capture): boolean {
  return trialOf(capture)?.some(({ length }) => length > 3) ?? true;
}

/** Text with a packet on some of its lines. It is the last resort; the others only name a spelling. */
export const LOGS: CaptureKind[] = ["text", ...SPELLINGS].map((name) => ({
  name,
  recognises: () => true,
  open,
}));

/** Lines of 0s and 1s are hex too, so they are read as bits only when that is asked for. */
export const bitLines: CaptureKind = {
  name: "bits",
  recognises: () => false,
  open: (capture) => open({ ...capture, options: { ...capture.options, line: BIT_LINES } }),
};
