// Times are in seconds, and are NaN where packets have none. Any comparison with one is then false.

/** A port or a network holds packets up for this long, and then hands them over together. */
const USUAL_DELAY = 0.25;
/** Keeps a stretch small enough to be forgotten whole. */
const MOST_MISSING = 256;

/** Packets of one sender whose counts follow each other at an even pace, with at most a few missing at a time. */
export class Stretch {
  /** Its first and last counts, which go on past the counter's top. */
  from: number;
  to: number;
  start: number;
  end: number;
  /** One less than its packets. */
  steps = 0;
  /** The most that a packet has come before or after its time. */
  jitter = 0;
  missing?: Set<number>;
  /** True if one capture or session has packets on both sides of the gap before it. */
  isGapWatched = false;

  constructor(
    count: number,
    time: number,
    readonly modulus: number,
  ) {
    this.from = this.to = count;
    this.start = this.end = time;
  }

  get interval(): number {
    return (this.end - this.start) / (this.to - this.from);
  }

  get isSteady(): boolean {
    return this.steps >= 8 && this.interval > 0;
  }

  /** A count as the counter holds it. */
  wrapped(count: number): number {
    return ((count % this.modulus) + this.modulus) % this.modulus;
  }

  timeOf(count: number): number {
    return this.steps ? this.start + (count - this.from) * this.interval : this.start;
  }

  /** The count of this stretch, if any, that is nearest to a time and has these low bits. */
  countNear(low: number, time: number): number | undefined {
    const due = this.interval > 0 ? this.from + (time - this.start) / this.interval : this.to;
    const turns = Math.round((Math.min(this.to, Math.max(this.from, due)) - low) / this.modulus);
    const count = low + turns * this.modulus;
    return count >= this.from && count <= this.to ? count : undefined;
  }

  /** True if a packet so many counts and seconds beyond either end keeps the pace. */
  keepsPace(counts: number, seconds: number): boolean {
    if (Number.isNaN(seconds) || Number.isNaN(this.start))
      return Number.isNaN(seconds) && Number.isNaN(this.start);
    if (!this.steps) return seconds >= 0;
    const { interval } = this;
    const delay =
      this.end - this.start < 1 ? USUAL_DELAY : Math.min(USUAL_DELAY, (this.modulus * interval) / 2);
    return Math.abs(seconds - counts * interval) <= Math.max(delay, interval / 2);
  }

  /** Takes a packet so many counts after its last, or with a negative number, before its first. False if it does not fit. */
  extend(counts: number, time: number): boolean {
    const [length, seconds] = counts > 0 ? [counts, time - this.end] : [-counts, this.start - time];
    if ((this.missing?.size ?? 0) > MOST_MISSING || !this.keepsPace(length, seconds)) return false;
    if (this.steps) this.jitter = Math.max(this.jitter, Math.abs(seconds - length * this.interval));
    const first = counts > 0 ? this.to : this.from + counts;
    for (let count = first + 1; count < first + length; count++) (this.missing ??= new Set()).add(count);
    if (counts > 0) [this.to, this.end] = [this.to + counts, time];
    else [this.from, this.start] = [this.from + counts, time];
    this.steps++;
    return true;
  }
}
