import { plural } from "../base/errors.ts";
import { bytesFor, type Layout, type Message } from "../schema/layout.ts";
import type { FrameEvents, LineFrames } from "./frame-reader.ts";
import { diagnose, RawProbe, type WholeFrame } from "./raw-probe.ts";
import { StrayText } from "./stray-text.ts";

/** Whether more bytes are to be waited for: always, unless a whole frame waits too, or never. */
type Flow = "flowing" | "quiet" | "ended";

/** A start whose frame is not whole. The bytes that it claims are searched first, since it may be a cut one. */
interface Suspect {
  name: string;
  problem: string;
  start: number;
  end: number;
}

/** On a line that is never quiet, `idle` is due when the position has stood still for this long. */
export const RAW_PATIENCE_MS = 1000;
/** Bad starts that overlap each other count as one damaged frame for this many bytes. */
const LONGEST_DAMAGE = 256;

/** A line of bare payloads → those whose constants and check hold. It holds back at most two frames' bytes. */
export class RawReader implements LineFrames {
  hasFrames = false;
  /** The offset of the first byte that is held, or of the frame that is being passed on. */
  position = 0;
  private readonly probe: RawProbe;
  private readonly text: StrayText;
  private held: Uint8Array = new Uint8Array(0);
  private suspect: Suspect | undefined;
  private damage = { start: 0, end: 0 };
  /** Where listening began, until a frame has been whole. */
  private joinedAt: number | undefined = 0;

  constructor(
    layout: Layout,
    private readonly events: FrameEvents,
  ) {
    this.probe = new RawProbe(layout);
    this.text = new StrayText((line) => events.text(line));
  }

  /** Nothing before this offset will be passed on or reported. */
  get firstUnsettled(): number {
    return this.suspect?.start ?? this.position;
  }

  push(chunk: Uint8Array): void {
    const bytes = new Uint8Array(this.held.length + chunk.length);
    bytes.set(this.held);
    bytes.set(chunk, this.held.length);
    this.scan(bytes, "flowing");
  }

  idle(): void {
    this.scan(this.held, "quiet");
  }

  end(): void {
    this.scan(this.held, "ended");
    this.abandon();
  }

  abandon(): void {
    this.idle();
    this.reportSuspect();
    this.text.restart();
    this.position += this.held.length;
    this.held = new Uint8Array(0);
    this.joinedAt = this.position;
    this.damage = { start: 0, end: 0 };
  }

  private scan(bytes: Uint8Array, flow: Flow): void {
    const first = this.position;
    const waitsFrom = { flowing: 0, quiet: flow === "quiet" ? this.lastWhole(bytes) : 0, ended: Infinity }[
      flow
    ];
    let at = 0;
    while (at < bytes.length) {
      const finding = this.probe.at(bytes, at);
      if ((finding.kind === "unsure" || finding.kind === "unfinished") && at >= waitsFrom) break;
      const isChance = finding.kind === "whole" && this.isChance(bytes, at, finding, flow);
      if (isChance === undefined) break;
      if (finding.kind === "whole" && !isChance) {
        this.take(bytes.subarray(at, at + finding.length), finding.message);
        at += finding.length;
      } else {
        if (finding.kind === "whole") this.suspectChance(finding);
        else if ("message" in finding) this.suspectStart(finding.message, bytes, at);
        this.text.push(bytes[at++]!);
      }
      this.position = first + at;
      if (this.suspect && this.position >= this.suspect.end) this.reportSuspect();
    }
    this.held = bytes.slice(at);
  }

  private lastWhole(bytes: Uint8Array): number {
    let last = 0;
    for (let at = 0; at < bytes.length; at++) {
      const finding = this.probe.at(bytes, at);
      if (finding.kind !== "whole") continue;
      last = at;
      at += finding.length - 1;
    }
    return last;
  }

  /**
   * A cut frame and the head of the next pass an 8-bit check once in 256 times. That shows when a whole
   * frame starts inside this one and ends after it, and none starts at its end. Undefined until it can be told.
   */
  private isChance(bytes: Uint8Array, at: number, frame: WholeFrame, flow: Flow): boolean | undefined {
    const end = at + frame.length;
    const next = this.probe.at(bytes, end);
    if ("message" in next) return false;
    const mayWait = flow === "flowing";
    for (let inside = at + 1; inside < end; inside++) {
      const overlapping = this.probe.at(bytes, inside);
      if (mayWait && (overlapping.kind === "unsure" || overlapping.kind === "unfinished")) return undefined;
      if (
        overlapping.kind === "whole" &&
        inside + overlapping.length > end &&
        (overlapping.isChecked || !frame.isChecked)
      )
        return mayWait && next.kind === "unsure" ? undefined : true;
    }
    return false;
  }

  private take(payload: Uint8Array, message: Message): void {
    const { suspect, joinedAt } = this;
    if (suspect)
      suspect.problem = `a frame of ${suspect.name} is cut short: the next starts after ${plural(this.position - suspect.start, "byte")}`;
    // Listening starts in the middle of a frame as a rule, and what is left of that can look like a start.
    if (joinedAt !== undefined && this.position - joinedAt < this.probe.longestFrame)
      this.suspect = undefined;
    this.reportSuspect();
    this.damage.end = 0;
    this.joinedAt = undefined;
    this.hasFrames = true;
    this.text.restart();
    this.events.payload(payload, message.fingerprint);
  }

  private suspectStart(message: Message, bytes: Uint8Array, at: number): void {
    const { position: start, damage } = this;
    if (this.suspect || (start < damage.end && start - damage.start < LONGEST_DAMAGE)) {
      damage.end = Math.max(damage.end, start + bytesFor(message.minBits));
      return;
    }
    const { problem, length, cure } = diagnose(message, bytes.subarray(at));
    // Such a frame shows that the line's speed is right, so no advice on that is due.
    if (cure) this.hasFrames = true;
    const words = cure ? `${problem}. ${cure}` : problem;
    this.suspect = { name: message.name, problem: words, start, end: start + length };
    this.damage = { start, end: start + length };
  }

  private suspectChance({ message: { name }, length }: WholeFrame): void {
    const start = this.position;
    this.suspect ??= { name, problem: `a frame of ${name} is cut short`, start, end: start + length };
  }

  private reportSuspect(): void {
    if (this.suspect) this.events.damaged(this.suspect.problem, this.suspect.start);
    this.suspect = undefined;
  }
}
