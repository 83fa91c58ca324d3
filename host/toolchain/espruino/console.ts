import { setTimeout as sleep } from "node:timers/promises";
import { failedError, messageOf, type MotepackError } from "../../base/errors.ts";
import { XOFF, XON } from "../../framing/splitter.ts";
import { within, type Link } from "../../links/link.ts";

/** Runs the rest of the line without echoing it. */
export const QUIETLY = "\x10";
/** On an empty line, has Espruino 2v25 or later send its greeting. That takes none of its memory. */
export const ENQUIRY = "\x05";
export const GREETING = /Espruino (\d+)v(\d+)\S* \S+\r?\n/;
const KEPT_BYTES = 1 << 22;
const POLL_MS = 10;
/** `reset()` forgets that it has sent XOFF, so an XON may never come. */
const XOFF_MS = 2000;
const WRITE_MS = 10_000;
const BLOCK_BYTES = 120;
/** A byte's time on the slowest links: 1200 baud, or Bluetooth at 20 bytes every 200 ms. */
const SLOWEST_BYTE_MS = 10;

interface Asking {
  /** Statements to run first, on the same line. If they fail, no answer comes. */
  after?: string;
  /** Output that ends the wait. */
  unless?: RegExp;
  /** Writes the line, in place of the console. */
  send?(line: string): Promise<void>;
}

/** A conversation with Espruino's console, in which every wait has a deadline. */
export class BoardConsole {
  /** What has come since `forget`, a byte to a character. */
  heard = "";
  private stopped = false;
  private closed = false;
  /** When all that was written must have reached the board. A bridge takes bytes faster than it hands them on. */
  private deliveredBy = 0;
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

  private readonly hangUp = (): void => {
    this.closed = true;
  };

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
    const stuck = (): Error => new Error(`it took no data for ${WRITE_MS / 1000} s`);
    for (let at = 0; at < text.length; at += BLOCK_BYTES) {
      await this.poll(() => !this.stopped, Date.now() + XOFF_MS);
      this.stopped = false;
      const block = Buffer.from(text.slice(at, at + BLOCK_BYTES), "latin1");
      this.deliveredBy = Math.max(this.deliveredBy, Date.now()) + block.length * SLOWEST_BYTE_MS;
      await within(WRITE_MS, this.link.write(block), stuck).catch((error: unknown) => {
        throw this.lost(messageOf(error));
      });
    }
  }

  /** The first match in what has been heard. Flow control, which can fall anywhere, is left out. */
  find(pattern: RegExp): RegExpExecArray | undefined {
    // eslint-disable-next-line no-control-regex
    return pattern.exec(this.heard.replace(/[\x11\x13]/g, "")) ?? undefined;
  }

  waitFor(pattern: RegExp, ms: number): Promise<RegExpExecArray | undefined> {
    return this.until(() => this.find(pattern), ms);
  }

  /**
   * What the board prints for `values`, expressions parted by commas, a word for each. Undefined if no answer comes.
   * The question nests no call in another, for which a micro:bit v1 has no stack.
   */
  async ask(values: string, ms: number, asking: Asking = {}): Promise<string[] | undefined> {
    const { after = "", unless, send = (line) => this.write(line) } = asking;
    const tag = ++this.questions;
    // The tag is joined on the board, so that an echo of the question is not taken for its answer.
    await send(`${QUIETLY}${after}print("<<"+${tag},${values},">>")\n`);
    const answer = new RegExp(`<<${tag} (.*?) >>\\r?\\n`);
    await this.until(() => this.find(answer) ?? (unless && this.find(unless)), ms);
    const words = this.find(answer)?.[1]!.split(" ");
    if (words) this.deliveredBy = 0;
    return words;
  }

  /** Looks until it finds, or until the board has had `ms` to act on all that was written. */
  until<Found>(look: () => Found, ms: number): Promise<Found> {
    return this.poll(look, Math.max(this.deliveredBy, Date.now()) + ms);
  }

  private async poll<Found>(look: () => Found, deadline: number): Promise<Found> {
    for (; ; await sleep(POLL_MS)) {
      const found = look();
      if (found || Date.now() > deadline) return found;
      if (this.closed) throw this.lost("it closed");
    }
  }

  private lost(cause: string): MotepackError {
    const advice = "Check the cable and the board's power, and try again.";
    return failedError(`lost ${this.link.name}: ${cause}`, advice);
  }
}
