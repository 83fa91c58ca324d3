import { setTimeout as sleep } from "node:timers/promises";
import { XOFF, XON } from "../../framing/frame.ts";
import { messageOf, MotepackError } from "../../schema/errors.ts";
import { within } from "../../sources/link.ts";
import type { Link } from "../../sources/link.ts";

/** Runs the rest of the line without echoing it. */
export const QUIETLY = "\x10";
const KEPT_BYTES = 1 << 22;
const POLL_MS = 10;
/** `reset()` forgets that it has sent XOFF, so an XON may never come. */
const XOFF_MS = 2000;
const WRITE_MS = 10_000;

/** A conversation with Espruino's console, in which every wait has a deadline. */
export class BoardConsole {
  /** What has come since `forget`, a byte to a character. */
  heard = "";
  private stopped = false;
  private closed = false;
  private questions = Math.floor(Math.random() * 1e6);

  constructor(readonly link: Link) {
    link.stream.on("data", this.hear).on("close", this.hangUp).resume();
  }

  private readonly hear = (chunk: Buffer): void => {
    const [on, off] = [chunk.lastIndexOf(XON), chunk.lastIndexOf(XOFF)];
    if (on !== off) this.stopped = off > on;
    if (this.heard.length > KEPT_BYTES) this.heard = this.heard.slice(-KEPT_BYTES / 2);
    this.heard += chunk.toString("latin1");
  };

  private readonly hangUp = (): void => void (this.closed = true);

  forget(): void {
    this.heard = "";
  }

  /** Hands the line on to its next reader, who gets `unread` first. */
  release(unread = ""): void {
    const { stream } = this.link;
    stream.off("data", this.hear).off("close", this.hangUp).pause();
    if (unread) stream.unshift(Buffer.from(unread, "latin1"));
  }

  async write(text: string): Promise<void> {
    await this.until(() => !this.stopped, XOFF_MS);
    this.stopped = false;
    const stuck = (): Error => new Error(`it took no data for ${WRITE_MS / 1000} s`);
    await within(WRITE_MS, this.link.write(Buffer.from(text, "latin1")), stuck).catch((error: unknown) => {
      throw this.lost(messageOf(error));
    });
  }

  /** The first match in what has been heard, or undefined once `ms` have passed. */
  waitFor(pattern: RegExp, ms: number): Promise<RegExpExecArray | undefined> {
    // eslint-disable-next-line no-control-regex -- flow control can fall inside an answer
    return this.until(() => pattern.exec(this.heard.replace(/[\x11\x13]/g, "")) ?? undefined, ms);
  }

  /** The value of an expression on the board, or undefined if no answer comes. */
  async ask(expression: string, ms: number): Promise<unknown> {
    const tag = ++this.questions;
    // The tag is joined on the board, so that an echo of the question is not taken for its answer.
    await this.write(`${QUIETLY}print("<<"+${tag}+JSON.stringify(${expression})+">>")\n`);
    const answer = await this.waitFor(new RegExp(`<<${tag}(?=\\D)(.*?)>>\\r?\\n`), ms);
    try {
      return answer && JSON.parse(answer[1]!);
    } catch {
      return undefined;
    }
  }

  async until<Found>(look: () => Found, ms: number): Promise<Found> {
    for (const deadline = Date.now() + ms; ; await sleep(POLL_MS)) {
      const found = look();
      if (found || Date.now() > deadline) return found;
      if (this.closed) throw this.lost("it closed");
    }
  }

  private lost(cause: string): MotepackError {
    const advice = "Check the cable and the board's power, and try again.";
    return new MotepackError("failed", `lost ${this.link.name}: ${cause}`, advice);
  }
}
