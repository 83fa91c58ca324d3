import { CLOCK_SKEW, FEW, judgeGap, paceOf } from "./gap.ts";
import { Stretch } from "./stretch.ts";

/** In seconds. A count of 0 may be a restart, so it is the same packet only within this time. */
export const SAME_MOMENT = 2;
const SHORTEST_STEP = 0.01;
/** Stretches that are searched on each side of a packet's time, and back from the last for a late packet. */
const SEARCHED = { near: 16, late: 1000 };

export interface Losses {
  lost: number;
  /** If not, at least so many were lost. */
  isExact: boolean;
  repeated: number;
  restarts: number;
}

/** One packet, as a counter sees it. */
export interface Counted {
  count: number;
  /** When it was heard, in seconds, or NaN. */
  time: number;
  /** Tells one capture or session from the next. */
  session: number;
  /** Undefined unless doubles are looked for. */
  isDouble?: boolean;
}

/** A stretch and a count within it, or with no count, the gap before that stretch. */
interface Place {
  index: number;
  count?: number;
}

/**
 * Puts one sender's packets in the order of their counts, whenever and from wherever they come. What is lost is
 * judged only when it is asked for, since later packets can fill a gap or show its length.
 */
export class Counter {
  /** How many packets in a row have had the same count as the one before. */
  standstill = 0;
  private readonly stretches: Stretch[] = [];
  private readonly few: number;
  private repeated = 0;
  /** Of the stretches that are forgotten. */
  private settled = { lost: 0, isExact: true, restarts: 0, until: -Infinity };
  private shortestStep = Infinity;
  /** The last packet, and where it was put. */
  private last: Counted & { index: number } = { count: NaN, time: NaN, session: NaN, index: 0 };
  /** True while a capture with no times goes over the packets of an earlier one. */
  private isRetracing = false;
  private retracedTo = -Infinity;
  private judged?: Losses;

  constructor(private readonly modulus: number) {
    this.few = Math.max(1, Math.min(FEW, modulus / 4));
  }

  /** How many stretches and missing packets it remembers. */
  get size(): number {
    return this.stretches.reduce((sum, { missing }) => sum + 1 + (missing?.size ?? 0), 0);
  }

  get losses(): Losses {
    return (this.judged ??= { ...this.judge(this.stretches.length), repeated: this.repeated });
  }

  /** Gives how many counts it lies ahead of the packet before, if that is less than half a turn. */
  see(packet: Counted): number {
    const { last, stretches } = this;
    const { count, time, session } = packet;
    const isSameSession = session === last.session;
    const ahead = (count - last.count + this.modulus) % this.modulus;
    if (!packet.isDouble)
      this.standstill = ahead === 0 && !(time - last.time < SAME_MOMENT) ? this.standstill + 1 : 0;
    if (ahead >= 1 && ahead <= this.few && time > last.time)
      this.shortestStep = Math.min(this.shortestStep, Math.max(SHORTEST_STEP, (time - last.time) / ahead));
    if (!isSameSession) this.isRetracing = Number.isNaN(time) && packet.isDouble !== undefined;
    const index = this.place(packet, isSameSession);
    // What was sent while nobody listened is not counted as lost.
    for (let i = Math.min(index, last.index) + 1; isSameSession && i <= Math.max(index, last.index); i++)
      stretches[i]!.isGapWatched = true;
    this.last = { count, time, session, index };
    this.judged = undefined;
    return isSameSession && ahead < this.modulus / 2 ? ahead : 0;
  }

  /** Keeps only the sum of the older half of its stretches. */
  forgetOldest(): void {
    const { stretches } = this;
    const count = stretches.length >> 1;
    if (!count) return;
    this.settled = { ...this.judge(count), until: stretches[count]!.start };
    stretches.splice(0, count);
    this.last.index = Math.max(0, this.last.index - count);
  }

  private get pace(): number {
    return Number.isFinite(this.shortestStep) ? this.shortestStep : SHORTEST_STEP;
  }

  /** The first stretches, each with the gap after it. */
  private judge(count: number): Omit<Losses, "repeated"> {
    let { lost, isExact, restarts } = this.settled;
    for (const [i, stretch] of this.stretches.slice(0, count).entries()) {
      lost += stretch.missing?.size ?? 0;
      // A single step has no other to show that it is no outage.
      if (stretch.steps === 1 && stretch.end - stretch.start > (this.modulus * this.pace) / 2)
        isExact = false;
      const next = this.stretches[i + 1];
      if (!next?.isGapWatched) continue;
      const gap = judgeGap(stretch, next, this.pace);
      lost += gap.lost;
      isExact &&= gap.isExact;
      restarts += Number(gap.isRestart);
    }
    return { lost, isExact, restarts };
  }

  /** Gives the index of the stretch that has it now. */
  private place(packet: Counted, isSameSession: boolean): number {
    const { stretches, settled } = this;
    const { count, time } = packet;
    const end = { index: stretches.length };
    if (time < settled.until) {
      // It may be one of those that were counted as lost.
      if (!packet.isDouble && settled.lost)
        Object.assign(settled, { lost: settled.lost - 1, isExact: false });
      return 0;
    }
    if (!end.index) return this.put(packet, end, false);
    if (this.isRetracing) return this.put(packet, this.retraced(packet, isSameSession), isSameSession);
    const { end: latest, to } = stretches.at(-1)!;
    const isNext = stretches.at(-1)!.wrapped(count - to - 1) < this.few;
    if (time < latest - (isNext ? SAME_MOMENT : 0))
      return this.put(packet, this.byTime(packet), isSameSession);
    if (isSameSession) this.undoStray(packet);
    const head = stretches.at(-1)!;
    const ahead = head.wrapped(count - head.to);
    const twin = packet.isDouble && this.behind(count);
    if (twin) return this.put(packet, twin, isSameSession);
    const isNew = (ahead >= 1 && ahead <= this.few) || (!isSameSession && Number.isNaN(time));
    const late = isNew ? undefined : this.asLate(packet);
    return this.put(packet, late ?? { index: stretches.length }, isSameSession);
  }

  private put(
    { count, time, isDouble }: Counted,
    { index, count: known }: Place,
    mayBridge: boolean,
  ): number {
    const { stretches } = this;
    const [before, after] = [stretches[index - 1], stretches[index]];
    if (known !== undefined) {
      if (!after!.missing?.delete(known) && !isDouble) this.repeated++;
      return index;
    }
    const joins = (stretch: Stretch, counts: number): boolean => {
      // With one packet, a stretch has no pace by which to tell a wrap from a restart.
      const isBlind = !stretch.steps || Number.isNaN(time);
      const most = !mayBridge || (isBlind && count < counts) ? 1 : this.few;
      return counts !== 0 && Math.abs(counts) <= most && stretch.extend(counts, time);
    };
    if (before && joins(before, before.wrapped(count - before.to))) return index - 1;
    if (after && joins(after, -after.wrapped(after.from - count))) return index;
    const stretch = new Stretch(count, after ? Math.min(time, after.start) : time, this.modulus);
    stretch.isGapWatched = !!after?.isGapWatched;
    stretches.splice(index, 0, stretch);
    if (index <= this.last.index && after) this.last.index++;
    return index;
  }

  /** True if a count lies in the gap before a stretch. The gaps at the two ends are a few counts wide. */
  private liesBefore(index: number, count: number): boolean {
    const [before, after] = [this.stretches[index - 1], this.stretches[index]];
    const width = before && after ? before.wrapped(after.from - before.to) : this.few + 1;
    const into = before ? before.wrapped(count - before.to) : after!.wrapped(after!.from - count);
    return width <= this.modulus / 2 && into > 0 && into < width;
  }

  /** For a packet from the past, as in another gateway's log. */
  private byTime({ count, time }: Counted): Place {
    const { stretches } = this;
    let [next, high] = [0, stretches.length];
    while (next < high) {
      const middle = (next + high) >> 1;
      if (stretches[middle]!.start <= time) next = middle + 1;
      else high = middle;
    }
    const near = Array.from({ length: 2 * SEARCHED.near }, (_, i) => next + (i % 2 ? i >> 1 : -1 - (i >> 1)));
    let best = { place: undefined as Place | undefined, error: CLOCK_SKEW };
    for (const index of near) {
      const stretch = stretches[index];
      const known = stretch?.countNear(count, time);
      if (known === undefined) continue;
      const error =
        Math.abs(time - stretch!.timeOf(known)) - 2 * stretch!.jitter - (stretch!.interval / 2 || 0);
      if (error < best.error && (count > 0 || error <= SAME_MOMENT))
        best = { place: { index, count: known }, error };
    }
    const isNear = (index: number): boolean =>
      !(
        time < (stretches[index - 1]?.end ?? NaN) - CLOCK_SKEW ||
        time > (stretches[index]?.start ?? NaN) + CLOCK_SKEW
      );
    const isGap = (index: number): boolean =>
      index >= 0 && index <= stretches.length && isNear(index) && this.liesBefore(index, count);
    return best.place ?? { index: [next, ...near].find(isGap) ?? next };
  }

  /** With no times, a later capture goes over an earlier one only where it has doubles, or what that one lacks. */
  private retraced({ count, isDouble }: Counted, isSameSession: boolean): Place {
    const { stretches, last } = this;
    for (let index = isSameSession ? last.index : 0; index < stretches.length; index++) {
      const stretch = stretches[index]!;
      if (this.liesBefore(index, count)) return { index };
      const from =
        isSameSession && index === last.index ? Math.max(stretch.from, this.retracedTo) : stretch.from;
      const known = from + stretch.wrapped(count - from);
      if (known > stretch.to || !(isDouble || stretch.missing?.has(known))) continue;
      // The counter has been here in several turns, and the first is taken.
      if (!isSameSession && known + this.modulus <= stretch.to) this.settled.isExact = false;
      this.retracedTo = known - this.few;
      return { index, count: known };
    }
    this.isRetracing = false;
    return { index: stretches.length };
  }

  /** The latest place of a count, from the last packet backwards. */
  private behind(count: number): Place | undefined {
    const { stretches } = this;
    for (let index = stretches.length - 1; index >= Math.max(0, stretches.length - SEARCHED.late); index--) {
      const { from, to } = stretches[index]!;
      const known = to - stretches[index]!.wrapped(to - count);
      if (known >= from) return { index, count: known };
      if (count > 0 && this.liesBefore(index, count)) return { index };
    }
    return undefined;
  }

  /** Its place, if a packet that is not among the next few is a late or repeated one, and no outage or restart. */
  private asLate({ count, time }: Counted): Place | undefined {
    const head = this.stretches.at(-1)!;
    const behind = head.wrapped(head.to - count);
    const place = behind < this.modulus / 2 ? this.behind(count) : undefined;
    if (!place) return undefined;
    const [elapsed, pace] = [time - head.end, paceOf(this.pace, head)];
    const mayBeOutage = elapsed > ((this.modulus - behind) * pace) / 2;
    const isMissing = place.count === undefined || this.stretches[place.index]!.missing?.has(place.count);
    const isJustBehind = behind <= Math.min(FEW, this.modulus / 8) && !(elapsed > CLOCK_SKEW);
    if (mayBeOutage && (head.isSteady || !isJustBehind)) return undefined;
    if (isMissing) return place;
    if (count === 0) return behind === 0 && elapsed <= SAME_MOMENT ? place : undefined;
    return isJustBehind || (head.isSteady && elapsed < (count * pace) / 2) ? place : undefined;
  }

  /** If the old count goes on after one packet that did not fit, that was a late one, and no restart. */
  private undoStray({ count, time, session }: Counted): void {
    const { stretches } = this;
    const [before, stray] = [stretches.at(-2), stretches.at(-1)!];
    if (!before || stray.steps || !stray.isGapWatched) return;
    const ahead = before.wrapped(count - before.to);
    const goesOn =
      ahead >= 1 && ahead <= this.few && (!before.isSteady || before.keepsPace(ahead, time - before.end));
    if (!goesOn || ahead >= (stray.wrapped(count - stray.to) || Infinity)) return;
    if (before.wrapped(stray.to - before.to) === ahead) return;
    stretches.pop();
    this.last.index = Math.min(this.last.index, stretches.length - 1);
    const place = this.behind(stray.to);
    if (place) this.put({ count: stray.to, time: stray.end, session }, place, true);
    else this.repeated++;
  }
}
