import type { Link } from "../../links/link.ts";

/** For a sensor that speaks only when it is asked. */
export interface Poll {
  request: Uint8Array;
  seconds: number;
  /** Written once before them, and again while the sensor is mute, since it may have lost its power. */
  first?: Uint8Array;
}

const UNANSWERED_REQUESTS = 3;
/** A sensor that is asked faster than it answers has not gone mute. */
const SHORTEST_SILENCE_SECONDS = 2;

/** An answer may well start with the bytes of a shorter request, or repeat a word. */
const SHORTEST_ECHO = 4;
const NOTHING = new Uint8Array(0);

function isDistinct(request: Uint8Array): boolean {
  return request.length >= SHORTEST_ECHO && request.some((byte) => byte < 0x20 || byte > 0x7e);
}

/** Writes a request at once and then at each interval, until it is stopped. */
export class Poller {
  private readonly timer: NodeJS.Timeout;
  private isWriting = false;
  private unanswered = 0;
  private hasAnswered = false;
  private isMute = false;
  private needsStart = true;
  /** The last request, for as long as all that has come since could be its echo. */
  private echo: Uint8Array | undefined;
  private held: Uint8Array = NOTHING;
  private hasEcho = false;

  constructor(
    private readonly link: Link,
    private readonly poll: Poll,
    private readonly say: (text: string) => void,
    /** The bits of a byte that hold data. */
    private readonly mask = 0xff,
  ) {
    this.timer = setInterval(() => void this.ask(), 1000 * poll.seconds);
    void this.ask();
  }

  /** Takes bytes that have arrived, and gives them without the echo that an RS-485 adapter makes of a request. */
  hear(chunk: Uint8Array): Uint8Array {
    const { echo } = this;
    const heard = this.held.length ? Buffer.concat([this.held, chunk]) : chunk;
    const isEcho = echo?.every((byte, at) => at >= heard.length || !((byte ^ heard[at]!) & this.mask));
    const answer = echo && isEcho ? heard.subarray(echo.length) : heard;
    const isUnfinished = echo && isEcho && heard.length < echo.length;
    this.held = isUnfinished ? heard : NOTHING;
    if (isUnfinished) return NOTHING;
    this.echo = undefined;
    this.hasEcho ||= !!isEcho;
    if (answer.length) this.noticeAnswer();
    return echo && isDistinct(echo) ? answer : heard;
  }

  /** The line has gone quiet, so bytes that began like the request were an answer. */
  release(): Uint8Array {
    const { held } = this;
    if (!held.length) return held;
    this.echo = undefined;
    this.held = NOTHING;
    return this.hear(held);
  }

  private noticeAnswer(): void {
    if (this.isMute) this.say("the sensor answers now");
    this.needsStart ||= this.isMute;
    this.unanswered = 0;
    this.hasAnswered = true;
    this.isMute = false;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private noticeSilence(): void {
    const { unanswered, hasAnswered } = this;
    if (this.isMute || unanswered < UNANSWERED_REQUESTS) return;
    if (hasAnswered && unanswered * this.poll.seconds < SHORTEST_SILENCE_SECONDS) return;
    this.isMute = true;
    const advice = hasAnswered
      ? "The sensor answered before. Check its power and its wires."
      : "Check the request, the baud rate, and the wire to the sensor's RX pin.";
    const echo = this.hasEcho ? ", only their echo" : "";
    this.say(`no answer to ${unanswered} requests${echo}\n  ${advice}`);
  }

  private async ask(): Promise<void> {
    this.noticeSilence();
    this.unanswered++;
    // Requests must not pile up behind a line that takes none.
    if (this.isWriting) return;
    this.isWriting = true;
    const request = (this.needsStart && this.poll.first) || this.poll.request;
    this.needsStart = this.isMute && !this.needsStart;
    this.echo = request;
    // A write fails when the link is lost, which whoever reads it learns and says.
    await this.link.write(request).catch(() => undefined);
    this.isWriting = false;
  }
}
