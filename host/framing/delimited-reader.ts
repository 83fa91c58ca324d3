import { MotepackError, plural } from "../base/errors.ts";
import { toHex } from "../base/hex.ts";
import { LIMITS } from "../base/limits.ts";
import { Decoder } from "../codec/decode.ts";
import { allMessages, bytesFor, type DelimitedFraming, type Layout } from "../schema/layout.ts";
import { endlessIn, hasCheck } from "../schema/raw-line.ts";
import { DELIMITED, type DelimitedRow } from "./delimited.ts";
import type { FrameEvents, LineFrames } from "./frame-reader.ts";
import { NEWLINE } from "./splitter.ts";
import { isPrintable, StrayText } from "./stray-text.ts";

/** What is known of a line beside its schema. */
export interface LineSettings {
  /** Takes off what stands between a frame's bytes and the payload. */
  payloadIn?: (bytes: Uint8Array) => Uint8Array;
  fport?: number;
  /** True if listening may have begun in the middle of a frame. */
  isLive?: boolean;
}

interface Frame {
  /** Its offset among the bytes that are held. */
  at: number;
  payload: Uint8Array;
  id?: number;
  /** Why it gives no reading. */
  problem?: string;
  hasCheck?: boolean;
  /** True if its message would take more bytes or fewer just as well. */
  isEndless?: boolean;
}

const SHOWN_BYTES = 48;

function isLineOfText(bytes: Uint8Array): boolean {
  return bytes.at(-1) === NEWLINE && bytes.every(isPrintable);
}

/** A line in one of the `DELIMITED` framings → the payloads that are whole messages, in fixed memory. */
export class DelimitedReader implements LineFrames {
  hasFrames = false;
  /** The offset of the first byte that is held, or of the frame that is being passed on. */
  position = 0;
  private readonly row: DelimitedRow;
  private readonly decoder: Decoder;
  private readonly text: StrayText;
  private readonly hasPorts: boolean;
  private readonly held: Uint8Array;
  /** How far before its end a frame is looked for, where other bytes stand ahead of it. */
  private readonly reach: number;
  private length = 0;
  /** The held bytes up to here have been shown as text. */
  private shown = 0;
  /** What came before the held bytes. After `frame`, a sender that opens each frame is between two. */
  private before: "nothing" | "frame" | "delimiter" | "overflow" = "nothing";
  private opensEachFrame = false;

  constructor(
    layout: Layout,
    private readonly events: FrameEvents,
    private readonly framing: DelimitedFraming,
    private readonly settings: LineSettings = {},
  ) {
    const row = (this.row = DELIMITED[framing]);
    const largest = Math.max(...allMessages(layout).map(({ maxBits }) => bytesFor(maxBits)));
    const isBounded = !layout.chained && !settings.payloadIn && !layout.messages.some(({ batch }) => batch);
    this.reach = row.size(row.mostPayloadBytes ?? Math.min(isBounded ? largest : Infinity, 254));
    this.held = new Uint8Array(row.size(LIMITS.payloadBytes) + this.reach);
    this.decoder = new Decoder(layout);
    this.text = new StrayText((line) => events.text(line));
    this.hasPorts = layout.messages.some(({ port }) => port !== undefined);
  }

  /** Nothing before this offset will be passed on or reported. */
  get firstUnsettled(): number {
    return this.position;
  }

  push(chunk: Uint8Array): void {
    const { held, row } = this;
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk[i]!;
      if (byte === row.end && this.finishRun()) continue;
      held[this.length++] = byte;
      if (this.length === held.length) this.overflow();
    }
  }

  idle(): void {
    if (isLineOfText(this.held.subarray(0, this.length))) this.showText(this.length);
  }

  end(): void {
    this.passOver(this.length, "a frame is cut short by the end of the input");
    this.abandon();
  }

  abandon(): void {
    this.idle();
    this.drop(this.length);
    this.before = "nothing";
  }

  /** False if the end byte was part of a frame, or may yet prove to be. */
  private finishRun(): boolean {
    const { row, length } = this;
    const run = this.held.subarray(0, length);
    const whole = this.frameAt(run, 0);
    const frame = whole && !whole.problem && this.isTrusted(whole, run) ? whole : this.frameAtEnd(run);
    if (frame) this.take(frame);
    else if (row.isChecked) return false;
    else this.passOver(length, whole?.problem);
    this.position++;
    this.drop(this.length);
    this.before = frame ? "frame" : "delimiter";
    return true;
  }

  private frameAt(run: Uint8Array, at: number): Frame | undefined {
    const found = this.row.unwrap(run.subarray(at));
    if (!found?.payload.length) return undefined;
    // Whatever is wrong with a payload whose CRC holds is the decoder's to say.
    if (this.row.isChecked) return { ...found, at, hasCheck: true };
    const { decoder, settings } = this;
    const bytes = settings.payloadIn?.(found.payload) ?? found.payload;
    try {
      const message = decoder.messageOf(decoder.decode(bytes, settings.fport).at(-1)!);
      // Two frames that have lost the delimiter between them would pass for one.
      if (decoder.consumed < bytes.length) {
        const problem = `a frame has ${plural(bytes.length, "byte")}, and ${message.name} takes ${decoder.consumed}`;
        return { ...found, at, problem };
      }
      return { ...found, at, hasCheck: hasCheck(message), isEndless: !!endlessIn(message) };
    } catch (error) {
      if (!(error instanceof MotepackError)) throw error;
      return { ...found, at, problem: error.problem.replace(/^the packet/, "a frame") };
    }
  }

  /** With no check, the end of a cut frame can fit a message, and so can a line that is printed between frames. */
  private isTrusted(frame: Frame, run: Uint8Array): boolean {
    if (frame.hasCheck) return true;
    const { before, row, settings } = this;
    if (before === "nothing") return !frame.isEndless || (row.start === undefined && !settings.isLive);
    return before !== "overflow" && !(before === "frame" && this.opensEachFrame && isLineOfText(run));
  }

  /** Where no delimiter opens a frame, noise or a cut frame runs into the next. A check or a line's end parts them. */
  private frameAtEnd(run: Uint8Array): Frame | undefined {
    const { row } = this;
    if (row.start === row.end) return undefined;
    for (let at = run.length - 1; at > 0 && at >= run.length - this.reach; at--) {
      if (row.start !== undefined && run[at] !== row.start) continue;
      const frame = this.frameAt(run, at);
      if (!frame || frame.problem || frame.isEndless) continue;
      // One byte alone may be a length of COBS that happens to be a newline.
      if (frame.hasCheck || (at > 2 && isLineOfText(run.subarray(0, at)))) return frame;
    }
    return undefined;
  }

  private take({ at, payload, id }: Frame): void {
    this.passOver(at);
    this.drop(at);
    this.hasFrames = true;
    this.opensEachFrame = this.before === "delimiter" && this.row.start === this.row.end;
    const facts = id ? { packet_id: id } : undefined;
    this.events.payload(payload, undefined, undefined, facts, this.hasPorts ? id : undefined);
  }

  /** The first `count` bytes that are held are no frame: they are text, or a frame's remains. */
  private passOver(count: number, problem = `a frame is damaged, or is not ${this.framing}`): void {
    const { row, before } = this;
    const run = this.held.subarray(0, count);
    const isText = isLineOfText(run);
    if (isText || before === "nothing") this.showText(count);
    if (!count || isText || before === "overflow") return;
    // Listening starts in the middle of a frame as a rule.
    const start = before !== "nothing" ? 0 : row.isChecked ? run.indexOf(row.start!) : -1;
    if (start < 0) return;
    const shown = toHex(run.subarray(start, start + SHOWN_BYTES));
    this.events.damaged(`${problem}: ${shown}`, this.position + start);
  }

  /** The last bytes are kept, since a whole frame may have started among them. */
  private overflow(): void {
    const count = this.length - this.reach;
    if (this.held.every(isPrintable)) this.showText(count);
    else this.passOver(count, `a frame is over the limit of ${LIMITS.payloadBytes} bytes`);
    this.drop(count);
    this.before = "overflow";
  }

  private showText(end: number): void {
    while (this.shown < end) this.text.push(this.held[this.shown++]!);
  }

  private drop(count: number): void {
    this.held.copyWithin(0, count, this.length);
    this.length -= count;
    this.position += count;
    this.shown = Math.max(0, this.shown - count);
    this.text.restart();
  }
}
