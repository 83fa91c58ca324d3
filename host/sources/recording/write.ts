import { randomBytes } from "node:crypto";
import {
  closeSync,
  existsSync,
  fdatasync,
  fstatSync,
  ftruncateSync,
  openSync,
  statSync,
  writeSync,
} from "node:fs";
import { MotepackError, plural, usageError } from "../../base/errors.ts";
import type { Packet } from "../../codec/reading.ts";
import { fileError, isDiskFault, readStart } from "../../io/files.ts";
import { entryOfPacket } from "../../pipeline/packet-entry.ts";
import { FIRST_LINE, versionOf, type Continuation, type Setup } from "./format.ts";
import { LossCount, lossMark } from "./loss-mark.ts";
import { RecentEntries } from "./recent-entries.ts";

const SYNC_MS = 5000;
const LOOK_MS = 1000;
const CREATE_MS = 100;
const BYTES_IN_AN_ENTRY = 1 << 16;
const NEWLINE = 0x0a;

/** logrotate renames a file and then creates the next, and fails if another program has done so in between. */
function waitForCreation(file: string): void {
  const never = new Int32Array(new SharedArrayBuffer(4));
  for (let ms = 0; ms < CREATE_MS && !existsSync(file); ms++) Atomics.wait(never, 0, 0, 1);
}

/**
 * Appends to a recording. Each entry is written before its readings are shown, so a kill loses nothing that was seen.
 * When the file is renamed or truncated, it starts a new piece under the same name.
 */
export class Recorder {
  /** Entries that the disk would not take. */
  private lost = 0;
  private readonly lossCount = new LossCount();
  private descriptor = -1;
  /** How long the file is, unless it has been truncated. */
  private size = 0;
  /** Names a series of entries that has no gap. */
  private run = "";
  private recent = new RecentEntries();
  /** The ports whose last byte was not a line's end. */
  private readonly midLine = new Set<string>();
  private isFailing = false;
  /** True while the file has been renamed, and no new one can be had. */
  private isStranded = false;
  private synced = Date.now();
  private readonly timer: NodeJS.Timeout;

  constructor(
    private readonly file: string,
    private readonly setup: Setup,
    private readonly tell: (text: string) => void,
  ) {
    try {
      this.startRun(this.open());
    } catch (error) {
      throw this.errorFor(error);
    }
    // A quiet line must not keep what a truncation took in memory alone.
    this.timer = setInterval(() => this.attempt(() => this.followRotation()), LOOK_MS).unref();
  }

  bytes(time: string, port: string, chunk: Buffer): void {
    for (let at = 0; at < chunk.length; at += BYTES_IN_AN_ENTRY) {
      const part = chunk.subarray(at, at + BYTES_IN_AN_ENTRY);
      this.append({ time, port, bytes: part.toString("base64") });
      if (part.at(-1) === NEWLINE) this.midLine.delete(port);
      else this.midLine.add(port);
    }
  }

  datagram(time: string, sender: string, bytes: Buffer): void {
    this.append({ time, port: sender, datagram: bytes.toString("base64") });
  }

  closed(time: string, port: string): void {
    this.append({ time, port, closed: true });
    this.midLine.delete(port);
  }

  packet(packet: Packet): void {
    this.append(entryOfPacket(packet));
  }

  /** Says what could not be written, if anything. */
  close(): string | undefined {
    clearInterval(this.timer);
    this.attempt(() => this.followRotation());
    this.lossCount.close();
    closeSync(this.descriptor);
    return this.lost ? `${this.file} lacks ${plural(this.lost, "piece")} of what arrived` : undefined;
  }

  private errorFor(error: unknown): MotepackError {
    return error instanceof MotepackError ? error : fileError("record to", this.file, error, "failed");
  }

  /** Turns to the file that has the name now. Gives what must be written before a session. */
  private open(): string {
    const { file } = this;
    const descriptor = openSync(file, "a");
    try {
      const stats = fstatSync(descriptor);
      const start =
        stats.isFile() && stats.size ? Buffer.from(readStart(file, FIRST_LINE.length)).toString() : "";
      if (!FIRST_LINE.startsWith(start)) {
        throw usageError(
          `${file} exists, and is not a recording of this release`,
          "It is unchanged. Give --record another name.",
        );
      }
      if (this.descriptor >= 0) closeSync(this.descriptor);
      this.descriptor = descriptor;
      this.size = stats.size;
      // The newline closes an entry that a crash has cut.
      return FIRST_LINE.slice(start.length) || "\n";
    } catch (error) {
      closeSync(descriptor);
      throw error;
    }
  }

  private writeSession(opening: string, continues?: Continuation): void {
    const entry = JSON.stringify({
      time: new Date().toISOString(),
      session: this.setup,
      run: this.run,
      continues,
      ...versionOf(this.setup),
    });
    this.writeAll(`${opening}${entry.slice(0, -1)},${lossMark(0)}`);
    if (fstatSync(this.descriptor).isFile()) this.lossCount.moveTo(this.file);
  }

  private startRun(opening: string): void {
    this.run = randomBytes(6).toString("hex");
    this.recent = new RecentEntries();
    this.writeSession(opening);
  }

  /** The last entries are repeated, since those between a copy and its truncation are in neither piece. */
  private startPiece(opening: string): void {
    const { texts, count } = this.recent;
    this.writeSession(opening, { after: count, repeats: texts.length, midLine: [...this.midLine] });
    this.writeAll(texts.map((text) => `{"repeat":${text}}\n`).join(""));
  }

  private followRotation(): void {
    const ours = fstatSync(this.descriptor, { bigint: true });
    if (!ours.isFile()) return;
    let opening: string;
    try {
      const named = statSync(this.file, { bigint: true, throwIfNoEntry: false });
      if (named?.ino === ours.ino && named.dev === ours.dev && named.size >= this.size) return;
      if (!named && !this.isStranded) waitForCreation(this.file);
      opening = this.open();
    } catch (error) {
      const wasStranded = this.isStranded;
      this.isStranded = true;
      if (!ours.nlink) throw error;
      const { problem } = this.errorFor(error);
      if (!wasStranded) this.tell(`${problem}; the recording goes on in the file that had that name`);
      return;
    }
    this.isStranded = false;
    this.startPiece(opening);
  }

  private append(entry: object): void {
    const text = JSON.stringify(entry);
    const isWritten = this.attempt(() => {
      this.followRotation();
      if (this.isFailing) this.startRun(this.size ? "\n" : FIRST_LINE);
      this.writeEntry(`${text}\n`);
      this.recent.add(text);
      if (this.isFailing) this.tell(`recording to ${this.file} again`);
      this.isFailing = false;
    });
    if (!isWritten) {
      this.lost++;
      this.lossCount.add(1);
    }
    if (Date.now() - this.synced < SYNC_MS) return;
    this.synced = Date.now();
    fdatasync(this.descriptor, (error) => isDiskFault(error) && this.tell(this.errorFor(error).message));
  }

  /** A full disk does not stop the monitor, and the recording goes on once there is room. */
  private attempt(write: () => void): boolean {
    try {
      write();
      return true;
    } catch (error) {
      if (!this.isFailing) this.tell(this.errorFor(error).message);
      this.isFailing = true;
      return false;
    }
  }

  private writeEntry(line: string): void {
    this.writeAll(line);
    if (fstatSync(this.descriptor).size !== Buffer.byteLength(line)) return;
    // It was truncated just after the look at it, so the entry stands where the first line belongs.
    ftruncateSync(this.descriptor);
    this.size = 0;
    this.startPiece(FIRST_LINE);
    this.writeAll(line);
  }

  private writeAll(text: string): void {
    const bytes = Buffer.from(text);
    for (let done = 0; done < bytes.length;) {
      const written = writeSync(this.descriptor, bytes, done);
      done += written;
      this.size += written;
    }
  }
}
