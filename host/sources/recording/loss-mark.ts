import { closeSync, fstatSync, openSync, readSync, writeSync } from "node:fs";

const DIGITS = 15;

/** How a session's entry ends. The count has a fixed width, so that it can be raised where it stands. */
export function lossMark(count: number): string {
  return `"lost":${String(count).padEnd(DIGITS)}}\n`;
}

/** Counts in a session's entry the entries that the disk would not take. That needs no room on a full disk. */
export class LossCount {
  private count = 0;
  private written = 0;
  private descriptor?: number;
  private offset = 0;

  /** The file now ends with a session's entry. What could not be noted in the last one is noted in this. */
  moveTo(file: string): void {
    this.close();
    this.count -= this.written;
    this.written = 0;
    try {
      this.descriptor = openSync(file, "r+");
      this.offset = fstatSync(this.descriptor).size - lossMark(0).length;
    } catch {
      // A file that can only be appended to goes without. The monitor's own summary has the count.
    }
    this.add(0);
  }

  add(entries: number): void {
    this.count += entries;
    if (this.descriptor === undefined || this.count === this.written || this.offset < 0) return;
    try {
      const found = Buffer.alloc(lossMark(0).length);
      readSync(this.descriptor, found, 0, found.length, this.offset);
      // After a truncation, other bytes are there.
      if (String(found) !== lossMark(this.written)) return;
      writeSync(this.descriptor, lossMark(this.count), this.offset);
      this.written = this.count;
    } catch {
      // Some file systems need room even for this, so it is tried again with the next entry.
    }
  }

  close(): void {
    this.add(0);
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
