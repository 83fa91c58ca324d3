// All times are in seconds.

const REMEMBERED_STEPS = 16;
/** Three readings in a row that do not come make an outage. */
const STEPS_IN_AN_OUTAGE = 3.5;
/** A port or a network can hold readings up for this long, and lose none. */
const SHORTEST_OUTAGE = 1;
/** For a steady run, what comes closer together counts as one: a batch, a repeat, or a fast stream. */
const SHORTEST_STEADY_STEP = 2;
/** A steady step is within this factor of the first of its run, which lets one packet be lost. */
const SPREAD = 2.5;

/** The latest steps that were all about equally long. */
export interface SteadyRun {
  first: number;
  longest: number;
  steps: number;
  span: number;
}

/** Learns how often something is heard, to tell an outage from its usual wait. */
export class Rhythm {
  /** A longer silence is an outage. */
  patience = Infinity;
  /** The same for the first few steps, which can only be judged by those after them. */
  firstPatience = Infinity;
  usualStep = 0;
  steady: SteadyRun = { first: 0, longest: 0, steps: 0, span: 0 };
  /** The silence between bursts, once two have been alike. */
  pause = 0;
  private silence = { length: 0, end: NaN, burst: 0 };
  private readonly steps: number[] = [];
  private count = 0;
  private from = NaN;
  private to = NaN;
  private steadyTo = NaN;

  /** What comes closer together than `turn`, such as several messages of one node, makes no step. */
  constructor(private readonly turn = 0) {}

  get isLearning(): boolean {
    return this.count < REMEMBERED_STEPS;
  }

  /** How far a time lies outside the present stretch of readings, which may come late or newest first. */
  stepTo(time: number): number {
    return Math.max(0, time - this.to, this.from - time) || 0;
  }

  hear(time: number, followsLoss = false): void {
    this.extendSteadyRun(time);
    const step = this.stepTo(time);
    if (step && step < this.turn) {
      if (!this.count) this.patience = Math.max(SHORTEST_OUTAGE, STEPS_IN_AN_OUTAGE * step);
      return;
    }
    if (!followsLoss) this.learnPause(step, time);
    const isAnew = Number.isNaN(this.from) || step > this.patience;
    this.from = isAnew ? time : Math.min(this.from, time);
    this.to = isAnew ? time : Math.max(this.to, time);
    if (!step) return;
    const { isLearning, steps } = this;
    steps[this.count++ % REMEMBERED_STEPS] = step;
    if (!isLearning && this.count % 4) return;
    // The upper quartile, so that neither jitter nor an earlier outage sets the pace.
    this.usualStep = Float64Array.from(steps).sort()[Math.floor(0.75 * (steps.length - 1))]!;
    this.patience = Math.max(SHORTEST_OUTAGE, STEPS_IN_AN_OUTAGE * this.usualStep);
    if (isLearning) this.firstPatience = this.patience;
  }

  private learnPause(step: number, time: number): void {
    const { length, end, burst } = this.silence;
    if (step > this.patience) {
      const isAlike = step < length * SPREAD && step > length / SPREAD;
      if (isAlike) this.pause = Math.max(step, length);
      this.silence = { length: step, end: time, burst: Math.max(burst / 2, time - step - end || 0) };
    } else if (this.pause && time - end > STEPS_IN_AN_OUTAGE * (burst + length)) this.pause = 0;
  }

  private extendSteadyRun(time: number): void {
    const step = time - this.steadyTo;
    if (step < SHORTEST_STEADY_STEP) return;
    this.steadyTo = time;
    if (!step) return;
    if (step > this.steady.first * SPREAD || step < this.steady.first / SPREAD)
      this.steady = { first: step, longest: 0, steps: 0, span: 0 };
    const { steady } = this;
    steady.longest = Math.max(steady.longest, step);
    steady.steps++;
    steady.span += step;
  }
}
