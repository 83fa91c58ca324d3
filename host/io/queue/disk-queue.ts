import {
  close,
  closeSync,
  constants,
  fdatasync,
  mkdirSync,
  openSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../../base/limits.ts";
import { fileError, isDiskFault, readStart } from "../files.ts";
import type { Queue } from "./queue.ts";

/** One file of lines, named by the number of its first. */
interface Segment {
  start: number;
  bytes: number;
}

const SEGMENT_BYTES = 1 << 20;
/** Of finished lines, by which the next run knows a packet that comes again. */
const KEPT_BYTES = 2 * SEGMENT_BYTES;
const DIGITS = 16;
const SYNC_MS = 1000;
const MARK = "finished";

function spelled(index: number): string {
  return String(index).padStart(DIGITS, "0");
}

function textOf(file: string, mostBytes: number): string {
  return new TextDecoder().decode(readStart(file, mostBytes));
}

/**
 * A queue in a folder. A line is written before `push` returns, so a kill loses none, and it reaches the disk
 * itself within about a second. Only the newest file and the one being read are in memory.
 */
export class DiskQueue implements Queue {
  first: number;
  end: number;
  private readonly segments: Segment[];
  private readonly mark: number;
  private readonly syncer: NodeJS.Timeout;
  private newest: string[] = [];
  private loaded?: { start: number; lines: string[] };
  /** Of the newest file. Undefined while the disk will not take it. */
  private descriptor?: number;
  private isSynced = true;
  private hasTold = false;

  constructor(
    readonly folder: string,
    private readonly tell: (text: string) => void,
    private readonly mostBytes: number = LIMITS.diskQueueBytes,
  ) {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      this.segments = readdirSync(folder)
        .filter((name) => /^\d+\.jsonl$/.test(name))
        .sort()
        .map((name) => ({ start: parseInt(name, 10), bytes: statSync(join(folder, name)).size }));
      this.mark = openSync(join(folder, MARK), constants.O_RDWR | constants.O_CREAT);
      const last = this.segments.at(-1);
      const marked = Number(/^\d+/.exec(textOf(join(folder, MARK), DIGITS))?.[0] ?? 0);
      // No queue holds more lines than bytes, and its readers step through every number.
      const isInReach = (index: number): boolean =>
        index - (this.segments[0]?.start ?? 0) <= LIMITS.diskQueueBytes;
      if (last && !isInReach(last.start))
        throw new Error(
          `${spelled(last.start)}.jsonl is not of the same queue as the first file. Move it away.`,
        );
      const finished = isInReach(marked) ? marked : 0;
      const whole = last ? this.linesOf(last).length : 0;
      // After a power cut the mark can be ahead of the lines.
      this.end = Math.max(finished, (last?.start ?? 0) + whole);
      this.first = Math.max(finished, this.segments[0]?.start ?? 0);
      if (last && !whole) rmSync(this.fileOf(this.segments.pop()!));
    } catch (error) {
      throw fileError("keep a queue in", folder, error, "failed");
    }
    // A file that a crash has cut is never appended to.
    this.startSegment();
    this.syncer = setInterval(() => this.sync(), SYNC_MS).unref();
  }

  /** The number of the oldest line that is still on the disk, finished or not. */
  get oldest(): number {
    return this.segments[0]!.start;
  }

  push(line: string): void {
    if (this.segments.at(-1)!.bytes >= SEGMENT_BYTES) this.startSegment();
    this.newest.push(line);
    this.end++;
    this.segments.at(-1)!.bytes += Buffer.byteLength(line) + 1;
    this.write(`${line}\n`);
  }

  at(index: number): string | undefined {
    const segment = this.segments.findLast(({ start }) => start <= index);
    if (!segment) return undefined;
    if (segment === this.segments.at(-1)) return this.newest[index - segment.start];
    if (this.loaded?.start !== segment.start)
      this.loaded = { start: segment.start, lines: this.linesOf(segment) };
    return this.loaded.lines[index - segment.start];
  }

  finish(index: number): void {
    if (index <= this.first) return;
    this.first = index;
    try {
      writeSync(this.mark, spelled(index), 0);
    } catch {
      // The next run then repeats some lines, and loses none.
    }
  }

  close(): boolean {
    clearInterval(this.syncer);
    if (this.descriptor === undefined) this.rewriteNewest();
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.trim();
    closeSync(this.mark);
    return this.descriptor !== undefined;
  }

  private fileOf({ start }: Segment): string {
    return join(this.folder, `${spelled(start)}.jsonl`);
  }

  /** Without a last line that has no end. */
  private linesOf(segment: Segment): string[] {
    try {
      return textOf(this.fileOf(segment), Math.min(segment.bytes, LIMITS.queueFileBytes))
        .split("\n", SEGMENT_BYTES + 1)
        .slice(0, -1);
    } catch {
      return [];
    }
  }

  private startSegment(): void {
    const { descriptor } = this;
    if (descriptor !== undefined)
      fdatasync(descriptor, (error) => {
        if (isDiskFault(error)) this.fail(error);
        close(descriptor, () => undefined);
      });
    this.descriptor = undefined;
    const full = this.segments.at(-1);
    // A reader that keeps up is a few lines behind, and must not depend on the disk for them.
    if (full && this.newest.length) this.loaded = { start: full.start, lines: this.newest };
    this.segments.push({ start: this.end, bytes: 0 });
    this.newest = [];
    this.trim();
    this.rewriteNewest();
  }

  private rewriteNewest(): void {
    try {
      // It is not emptied, since a full disk may not give the room back.
      this.descriptor = openSync(this.fileOf(this.segments.at(-1)!), constants.O_WRONLY | constants.O_CREAT);
    } catch (error) {
      return this.fail(error);
    }
    this.write(this.newest.map((line) => `${line}\n`).join(""));
  }

  private write(text: string): void {
    if (this.descriptor === undefined) return;
    try {
      writeFileSync(this.descriptor, text);
      this.isSynced = false;
    } catch (error) {
      closeSync(this.descriptor);
      this.descriptor = undefined;
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    if (!this.hasTold) this.tell(fileError("keep a queue in", this.folder, error, "failed").message);
    this.hasTold = true;
  }

  private sync(): void {
    this.trim();
    if (this.descriptor === undefined) return this.rewriteNewest();
    this.hasTold = false;
    if (!this.isSynced) fdatasync(this.descriptor, (error) => isDiskFault(error) && this.fail(error));
    this.isSynced = true;
  }

  /** Removes old files that are finished, and those that are not once the queue is over its limit. */
  private trim(): void {
    const { segments } = this;
    let bytes = segments.reduce((sum, segment) => sum + segment.bytes, 0);
    while (segments.length > 1) {
      const [oldest, next] = segments as [Segment, Segment];
      const isNeedless = next.start <= this.first && bytes - oldest.bytes >= KEPT_BYTES;
      if (!isNeedless && bytes <= this.mostBytes) return;
      try {
        rmSync(this.fileOf(oldest), { force: true });
      } catch (error) {
        return this.fail(error);
      }
      bytes -= segments.shift()!.bytes;
      this.finish(next.start);
    }
  }
}
