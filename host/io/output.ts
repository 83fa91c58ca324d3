import type { Writable } from "node:stream";
import { codeOf } from "../base/errors.ts";
import { printable } from "../base/escape.ts";
import { fileError } from "./files.ts";
import { standardOutput } from "./standard-output.ts";

const BLOCK_BYTES = 1 << 16;
const MOST_UNREAD_REMARKS = 1 << 22;
const LAST_WAIT_MS = 5000;

interface Terminal {
  isTTY?: boolean;
  _handle?: { setBlocking?(isBlocking: boolean): void };
}

function viewOf(block: Buffer): DataView {
  return new DataView(block.buffer, block.byteOffset, block.length);
}

/** Standard output, written in large blocks, and standard error kept in step with it. */
export class Output {
  /** A format that counts every nanosecond fills this directly, after `reserve`. */
  block = Buffer.allocUnsafe(2 * BLOCK_BYTES);
  view = viewOf(this.block);
  length = 0;
  /** True once the reader has gone, as `head` does. */
  closed = false;
  /** True once a reader that had stalled is no longer waited for. */
  isAbandoned = false;
  private readonly waits = new Set<() => void>();
  private fault: unknown;
  private written: Promise<unknown> = Promise.resolve();
  private told: Promise<unknown> = Promise.resolve();
  private hasStatus = false;
  private isLive = false;
  private sending?: NodeJS.Immediate;

  constructor(
    private readonly data: Writable = standardOutput(),
    private readonly remarks: Writable & { isTTY?: boolean } = process.stderr,
  ) {
    data.on("error", (error) => (codeOf(error) === "EPIPE" ? (this.closed = true) : (this.fault ??= error)));
    remarks.on("error", () => undefined);
  }

  /** The bytes that the reader has yet to take. */
  get backlog(): number {
    return this.data.writableLength;
  }

  /** From here on nobody waits for the reader. Node would wait for a terminal that Ctrl-S has stopped. */
  goLive(): void {
    this.isLive = true;
    // Writes that wait are otherwise joined into one, which hides how far the reader has got.
    this.data._writev = undefined;
    if (process.platform === "win32") return;
    for (const stream of [this.data, this.remarks] as Terminal[])
      if (stream.isTTY) stream._handle?.setBlocking?.(false);
  }

  /** The program has been asked to end. From here on, a reader that takes nothing for a while is not waited for. */
  limitWaiting(ms = LAST_WAIT_MS): void {
    const unread = (): number => this.backlog + this.remarks.writableLength;
    let before = unread();
    setInterval(() => {
      if (unread() && unread() === before) this.abandon();
      before = unread();
    }, ms).unref();
  }

  reserve(bytes: number): void {
    if (this.length + bytes <= this.block.length) return;
    this.send();
    if (bytes > this.block.length) this.view = viewOf((this.block = Buffer.allocUnsafe(bytes)));
  }

  write(text: string | Uint8Array): void {
    this.reserve(3 * text.length);
    if (typeof text === "string") {
      this.length += this.block.write(text, this.length);
    } else {
      this.block.set(text, this.length);
      this.length += text.length;
    }
  }

  /** A line for the person, not for the pipe. */
  tell(text: string): void {
    this.sendIfRead();
    if (this.isLive && this.remarks.writableLength > MOST_UNREAD_REMARKS) return;
    this.status("");
    this.told = new Promise((resolve) => this.remarks.write(`${printable(text, "\n\t")}\n`, resolve));
  }

  /** A line that is redrawn in place, on a terminal only. */
  status(text: string): void {
    if (!this.remarks.isTTY || (!text && !this.hasStatus)) return;
    this.remarks.write(`\r\x1b[K${printable(text)}`);
    this.hasStatus = !!text;
  }

  /** Resolves once the reader has taken all of it, which is what holds a fast source back. */
  async flush(): Promise<void> {
    this.send();
    await new Promise<void>((resolve) => {
      const end = (): void => {
        this.waits.delete(end);
        resolve();
      };
      this.waits.add(end);
      void Promise.all([this.isAbandoned || this.written, this.told]).then(end);
    });
    this.throwFault();
  }

  /** True if the reader has taken all of it at once. */
  flushNow(): boolean {
    this.send();
    return !this.backlog && !this.data.errored && !this.closed && !this.fault && !this.isAbandoned;
  }

  /** Writes it once the packets that have come together are all in, and waits for nothing. */
  flushSoon(): void {
    this.throwFault();
    this.sending ??= setImmediate(() => {
      this.sending = undefined;
      this.sendIfRead();
    });
  }

  private abandon(): void {
    if (this.backlog && !this.isAbandoned) {
      this.isAbandoned = true;
      this.tell(`nothing reads the output, so it lacks up to ${this.backlog + this.length} bytes at its end`);
    }
    for (const end of this.waits) end();
  }

  /** Behind a live output's reader that lags, lines gather in blocks: each waiting write costs more than its bytes. */
  private sendIfRead(): void {
    if (!this.isLive || !this.backlog) this.send();
  }

  private throwFault(): void {
    if (this.fault) throw fileError("write", "the output", this.fault, "failed");
  }

  private send(): void {
    const bytes = Buffer.from(this.block.subarray(0, this.length));
    this.length = 0;
    if (!bytes.length || this.closed || this.fault || this.isAbandoned) return;
    if ((this.data as { isTTY?: boolean }).isTTY) this.status("");
    this.written = new Promise<void>((resolve) =>
      this.data.write(bytes, (error) => {
        if (error) this.data.emit("error", error);
        else if (this.isLive && this.length) setImmediate(() => this.sendIfRead());
        resolve();
      }),
    );
  }
}
