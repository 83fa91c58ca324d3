import { OffsetLine } from "./offset-line.ts";

// All times are in seconds.

/** The share of an uptime's step by which the offset may move. A little under 2%, to leave room for rounding. */
const MOST_CORRECTION = 0.018;
/** A larger error is corrected in one step. */
const LARGEST_ERROR = 1;
/** A clock is taken to have fallen behind once so many packets, over so long, have all come late and not caught up. */
const PROOF = { packets: 3, seconds: 5 };
const LATEST_PACKET = 3600;

/** What one packet's uptime turns out to be. */
export interface Unwrapped {
  /** To add to what the field holds. */
  turns: number;
  /** To add to the unwrapped uptime for its time. NaN where packets have no times. */
  offset: number;
  /** By which the offset has grown in each second since the packet before. The readings of a batch share that out. */
  slope?: number;
  /** By how much the times have been moved in one step, if they have. */
  step?: number;
  /** How much later its time is if the board has restarted, where that cannot be told from a delay. */
  doubt?: number;
}

/** One run of a board, from a start to the next. */
interface Run {
  uptime: number;
  arrival: number;
  offset: number;
  line: OffsetLine;
}

/** Follows a board's own clock, which wraps, drifts and starts anew, by the times at which its packets arrive. */
export class UptimeClock {
  private run?: Run;
  private earlier?: Run;
  private heard = NaN;
  private lastStep = Infinity;
  /** The packets in a row that have come late. */
  private late?: { packets: number; since: number; least: number };
  /** True after a step forwards, as for a clock that stands still while its board sleeps. */
  private isStalling = false;

  /** `period` is the length of one turn. */
  constructor(private readonly period: number) {}

  get lastArrival(): number {
    return this.run?.arrival ?? NaN;
  }

  /** `held` is what the field holds, for the last reading of its packet. */
  see(held: number, arrival: number): Unwrapped {
    const { run, period, heard } = this;
    this.heard = arrival;
    if (!run || Number.isNaN(arrival) !== Number.isNaN(run.arrival)) return this.restart(held, arrival);
    if (Number.isNaN(arrival)) return this.withoutTime(run, held);
    const elapsed = arrival - run.arrival;
    const turns = Math.max(0, Math.round((arrival - run.offset - held) / period));
    const uptime = held + turns * period;
    const due = run.offset + run.line.slope * (uptime - run.uptime);
    const delay = arrival - uptime - due;
    const tolerance = LARGEST_ERROR + MOST_CORRECTION * Math.abs(elapsed);
    const advance = uptime - run.uptime;
    let doubt: number | undefined;
    if (Math.abs(delay) > tolerance) {
      const old = this.fromEarlierRun(held, arrival, delay);
      if (old) return old;
      // Just after a wrap, a late packet looks like a restart. The wrap was due, so it is the likelier.
      const wasWrapDue = turns > 0 && advance > 0 && delay > 0 && elapsed < period / 10;
      // A clock that has gone on is taken for a new one only if all of it fits between two arrivals.
      const falls = held < run.uptime % period;
      const hadTime = held <= (falls ? elapsed + tolerance : (1 + MOST_CORRECTION) * (arrival - heard));
      if (hadTime && !wasWrapDue) return this.restart(held, arrival);
      if (hadTime) doubt = delay;
    }
    const isBehind = delay > LARGEST_ERROR + MOST_CORRECTION * Math.abs(advance);
    const isAhead = -delay > LARGEST_ERROR + MOST_CORRECTION * Math.abs(advance);
    if (!isBehind) this.late = undefined;
    if (isAhead || (isBehind && this.hasFallenBehind(arrival, delay, advance))) {
      this.run = {
        uptime,
        arrival,
        offset: arrival - uptime,
        line: new OffsetLine(uptime, arrival - uptime),
      };
      [this.late, this.isStalling] = [undefined, isBehind];
      return { turns, offset: this.run.offset, step: delay };
    }
    if (advance < 0) return { turns, offset: Math.min(due, arrival - uptime) };
    if (!isBehind) this.isStalling = false;
    const target = isBehind ? due : run.line.through(uptime, arrival - uptime);
    const most = MOST_CORRECTION * advance;
    const correction = Math.max(-most, Math.min(most, target - run.offset));
    run.offset += correction;
    // When it was sent, so that a late packet does not hide the time that a restart had.
    [run.uptime, run.arrival] = [uptime, uptime + run.offset];
    return { turns, offset: run.offset, slope: correction / advance || 0, doubt };
  }

  private restart(uptime: number, arrival: number): Unwrapped {
    const offset = arrival - uptime;
    [this.earlier, this.late] = [this.run, undefined];
    this.run = { uptime, arrival, offset, line: new OffsetLine(uptime, offset) };
    return { turns: 0, offset };
  }

  /** A packet from before the last restart, which has come late. */
  private fromEarlierRun(held: number, arrival: number, delay: number): Unwrapped | undefined {
    const { earlier, run, period } = this;
    if (!earlier) return undefined;
    const turns = Math.max(0, Math.round((earlier.uptime - held) / period));
    const uptime = held + turns * period;
    const offset = earlier.offset + earlier.line.slope * (uptime - earlier.uptime);
    const ownDelay = arrival - uptime - offset;
    const fits = uptime + offset <= run!.offset + LARGEST_ERROR && ownDelay < LATEST_PACKET;
    const isFresh = held <= arrival - run!.arrival + LARGEST_ERROR;
    return fits && !isFresh && (delay < 0 || ownDelay < delay) ? { turns, offset } : undefined;
  }

  private hasFallenBehind(arrival: number, delay: number, advance: number): boolean {
    if (this.isStalling || (advance < 0 && delay > LATEST_PACKET)) return true;
    // A backlog catches up, so each of its packets starts the count anew.
    if (!this.late || delay < this.late.least - LARGEST_ERROR)
      this.late = { packets: 0, since: arrival, least: delay };
    return ++this.late.packets >= PROOF.packets && arrival - this.late.since >= PROOF.seconds;
  }

  /** A fall is a wrap if it makes a step like the others, a late packet if it is slight, and otherwise a restart. */
  private withoutTime(run: Run, held: number): Unwrapped {
    const { period } = this;
    const ahead = (((held - run.uptime) % period) + period) % period;
    const behind = period - ahead;
    const usual = Math.min(period / 2, Number.isFinite(this.lastStep) ? 100 * this.lastStep : period / 16);
    const falls = held < run.uptime % period;
    const isLate = ahead > usual && behind < Math.min(usual / 10, held);
    if (isLate) return { turns: Math.max(0, Math.round((run.uptime - behind - held) / period)), offset: NaN };
    if (falls && ahead > usual) return this.restart(held, NaN);
    if (ahead) this.lastStep = ahead;
    run.uptime += ahead;
    return { turns: Math.round((run.uptime - held) / period), offset: NaN };
  }
}
