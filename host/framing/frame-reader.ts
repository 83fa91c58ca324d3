import type { Meta } from "../codec/reading.ts";
import { allMessages, type Layout, type SealedFraming } from "../schema/layout.ts";
import { CHECK_BYTES, remainderOf } from "./body.ts";
import { consoleLine } from "./console-text.ts";
import { FRAMINGS, type FramingRow } from "./frame.ts";
import { FROM_NODE, readRelayed } from "./gateway.ts";
import type { Splitter, SplitterEvents } from "./splitter.ts";

export interface FrameEvents {
  /**
   * The payload is valid only during the call. `before` is the text ahead of it on its line, and `facts` are
   * what a gateway says of it, for `withFacts`. Other people's frames have no fingerprint, and may name a `port`.
   */
  payload(
    payload: Uint8Array,
    fingerprint: number | undefined,
    before?: string,
    facts?: Meta,
    port?: number,
  ): void;
  text(line: string): void;
  damaged(problem: string, position: number): void;
  /** Whole frames from a board that runs another layout. */
  foreign(fingerprint: number, frames: number): void;
  /**
   * A gateway gives this, and gets each frame of an unknown layout at once, to pass on. One that `isLone` is the
   * first to leave its fingerprint, so it may be damaged instead. Only a decoder that has the schema can tell.
   */
  unknown?(payload: Uint8Array, fingerprint: number, isLone: boolean): void;
}

/** What reads a line, whatever its framing. */
export type LineFrames = Pick<FrameReader, "hasFrames" | "position" | "push" | "idle" | "end" | "abandon">;

/** A frame whose check fails: damaged, unless another leaves the same remainder. */
interface Suspect {
  remainder: number;
  frame: number;
  body: Uint8Array;
  position: number;
  isReported: boolean;
}

/** A frame that fails its check waits this many frames for another with its remainder before it counts as damaged. */
const FRAMES_TO_WAIT = 16;
const MOST_FOREIGN_LAYOUTS = 64;
const SHOWN_BYTES = 96;

/** A serial line's bytes → checked payloads, console text and faults. */
export class FrameReader {
  /** True once a frame has been whole, of this layout or another. */
  hasFrames = false;
  private readonly framing: FramingRow;
  private readonly splitter: Splitter;
  private readonly known: ReadonlySet<number>;
  private readonly foreign = new Set<number>();
  private readonly suspects: Suspect[] = [];
  private lastWhole = 0;
  private frames = 0;
  /** Views of the splitter's buffer by length: making one costs more than decoding a small frame. */
  private readonly views: Uint8Array[] = [];

  constructor(
    layout: Layout,
    private readonly events: FrameEvents,
    framing: SealedFraming,
  ) {
    this.framing = FRAMINGS[framing];
    // 0 marks a payload that a gateway relays.
    this.known = new Set([0, ...allMessages(layout).map((message) => message.fingerprint)]);
    const found: SplitterEvents = {
      checks: (body, length) => {
        const remainder = remainderOf(body, length);
        return this.known.has(remainder) || remainder === FROM_NODE || this.foreign.has(remainder);
      },
      body: (body, length, before) => this.takeBody(body, length, before && consoleLine(before)),
      broken: (bytes) => {
        const start = bytes.subarray(0, SHOWN_BYTES);
        events.damaged(`a frame is damaged: ${this.framing.showRemains(start)}`, this.position);
      },
      text: (line) => this.takeText(consoleLine(line)),
    };
    this.splitter = this.framing.splitter(found);
  }

  /** A line number for text frames, a byte offset for COBS. */
  get position(): number {
    return this.splitter.position;
  }

  push(chunk: Uint8Array): void {
    this.splitter.push(chunk);
  }

  /** The line has gone quiet. A suspect that whole frames have followed is reported now, not a long while later. */
  idle(): void {
    this.splitter.idle();
    for (const suspect of this.suspects) if (suspect.frame < this.lastWhole) this.report(suspect);
  }

  /** The stream has ended or broken off. More bytes may be pushed after a new start. */
  end(): void {
    this.splitter.end();
    this.giveUpOn(Infinity);
  }

  /** Nobody is listening any more, so the frame that is under way is not damaged. */
  abandon(): void {
    this.splitter.idle();
    this.giveUpOn(Infinity);
  }

  private takeText(line: string | undefined): void {
    if (line) this.events.text(line);
  }

  private takeBody(body: Uint8Array, length: number, before: string | undefined): void {
    const remainder = remainderOf(body, length);
    this.frames++;
    if (this.suspects.length) this.giveUpOn(this.frames - FRAMES_TO_WAIT);
    if (this.known.has(remainder)) {
      this.hasFrames = true;
      this.lastWhole = this.frames;
      const size = length - CHECK_BYTES;
      const payload = size < 256 ? (this.views[size] ??= body.subarray(0, size)) : body.subarray(0, size);
      return this.events.payload(payload, remainder, before || undefined);
    }
    const relayed = remainder === FROM_NODE && readRelayed(body.subarray(0, length - CHECK_BYTES));
    if (relayed) {
      this.hasFrames = true;
      this.lastWhole = this.frames;
      return this.events.payload(relayed.bytes, 0, before || undefined, relayed.facts);
    }
    this.takeText(before);
    const whole = body.subarray(0, length);
    if (this.foreign.has(remainder)) return this.takeForeign(remainder, whole, 1);
    const index = this.suspects.findIndex((suspect) => suspect.remainder === remainder);
    if (index < 0) {
      this.suspects.push({
        remainder,
        frame: this.frames,
        body: whole.slice(),
        position: this.position,
        isReported: !!this.events.unknown,
      });
      this.events.unknown?.(whole.subarray(0, -CHECK_BYTES), remainder, true);
      return;
    }
    const [earlier] = this.suspects.splice(index, 1) as [Suspect];
    if (this.foreign.size === MOST_FOREIGN_LAYOUTS) this.foreign.clear();
    this.foreign.add(remainder);
    this.hasFrames = true;
    this.takeForeign(remainder, whole, earlier.isReported ? 1 : 2);
  }

  private takeForeign(fingerprint: number, body: Uint8Array, frames: number): void {
    if (this.events.unknown) this.events.unknown(body.subarray(0, -CHECK_BYTES), fingerprint, false);
    else this.events.foreign(fingerprint, frames);
  }

  private giveUpOn(frame: number): void {
    while (this.suspects[0] && this.suspects[0].frame <= frame) this.report(this.suspects.shift()!);
  }

  private report(suspect: Suspect): void {
    if (suspect.isReported) return;
    suspect.isReported = true;
    const start = suspect.body.subarray(0, SHOWN_BYTES);
    const shown = this.framing.showBody(start);
    this.events.damaged(
      `a frame is damaged, or is a lone frame of another layout: ${shown}`,
      suspect.position,
    );
  }
}
