import type { Stretch } from "./stretch.ts";

/** So many counts or fewer are a short gap, a packet that is a little late, or the start of a count. */
export const FEW = 8;
/** In seconds: how far the clocks of two gateways may differ. */
export const CLOCK_SKEW = 60;
/** The share by which a board's clock may change its pace in an outage. */
const WANDER = 0.0005;
/** No outage hides a turn of a counter as wide as this. */
const WIDE = 2 ** 24;

export interface Gap {
  /** No more than the truth. */
  lost: number;
  isExact: boolean;
  isRestart: boolean;
}

/** In seconds, the shortest time between packets that is likely beside these stretches. */
export function paceOf(shortestStep: number, ...stretches: Stretch[]): number {
  const intervals = stretches.filter(({ isSteady }) => isSteady).map(({ interval }) => interval);
  return intervals.length ? Math.min(...intervals) : shortestStep;
}

function haveSamePace(before: Stretch, after: Stretch): boolean {
  const error = ({ to, from }: Stretch): number => Math.max(before.jitter, after.jitter) / (to - from);
  const difference = Math.abs(before.interval - after.interval);
  return after.steps >= 2 && difference <= error(before) + error(after) + 2 * WANDER * before.interval;
}

/** How far the counter went in a gap, whole turns included, if the clock agrees with it. */
function countsByClock(before: Stretch, after: Stretch, ahead: number): number | undefined {
  if (before.steps < 3 || !(before.interval > 0)) return undefined;
  const sides = haveSamePace(before, after) ? [before, after] : [before];
  const span = sides.reduce((sum, { start, end }) => sum + end - start, 0);
  const interval = span / sides.reduce((sum, { from, to }) => sum + to - from, 0);
  const jitter = Math.max(...sides.map((side) => side.jitter));
  const due = (after.start - before.end) / interval;
  const error = (2 * jitter) / interval + due * (jitter / span + WANDER);
  const counts = ahead + before.modulus * Math.max(0, Math.round((due - ahead) / before.modulus));
  if (counts <= FEW) return Math.abs(due - counts) <= Math.max(error, 0.5) ? counts : undefined;
  // After a restart the count can agree by chance. The more it looks like one, the closer the agreement must be.
  const count = after.wrapped(after.from);
  const allowed = count === 0 ? 0.05 : count <= due + error ? 1 : before.modulus / 8;
  return error < allowed && Math.abs(due - counts) <= error ? counts : undefined;
}

/** What became of the packets between two stretches. */
export function judgeGap(before: Stretch, after: Stretch, shortestStep: number): Gap {
  const { modulus, interval, isSteady } = before;
  const [last, count] = [before.wrapped(before.to), after.wrapped(after.from)];
  const ahead = before.wrapped(count - last) || modulus;
  const elapsed = after.start - before.end;
  const pace = paceOf(shortestStep, before, after);
  const counted = countsByClock(before, after, ahead);
  if (counted && (counted <= FEW || haveSamePace(before, after)))
    return { lost: counted - 1, isExact: true, isRestart: false };

  const falls = count <= last;
  const isShortWrap = ahead === 1 || (!isSteady && ahead <= (count ? FEW : FEW / 2));
  if (falls && !isShortWrap) {
    // Whether it wrapped or started anew, it has sent those before this count. A program may start at 1.
    const hadTime = after.steps > 0 && elapsed >= count * pace;
    return {
      lost: hadTime ? Math.max(0, count - 1) : 0,
      isExact: count === 0 && elapsed < Math.max(1, 1.5 * interval || 0),
      isRestart: !counted && (count <= FEW || ahead > 1000 || (isSteady && elapsed < (ahead * interval) / 2)),
    };
  }

  // Another board's packets, or a single one from long ago.
  const isTooSoon = elapsed < -CLOCK_SKEW || (isSteady && ahead * interval > 4 * elapsed + CLOCK_SKEW);
  if (isTooSoon || (ahead > modulus / 2 && !after.steps && !counted))
    return { lost: 0, isExact: false, isRestart: false };
  const mayHideTurn = Number.isNaN(elapsed) ? ahead > FEW : elapsed > ((ahead + modulus) * pace) / 2;
  const mayHideRestart = ahead > 1 && isSteady && !counted && elapsed > Math.max(1, count * interval);
  const hasNewPace = ahead > FEW && elapsed > 1 && isSteady && after.isSteady && !haveSamePace(before, after);
  const isExact = !(modulus < WIDE && (mayHideTurn || hasNewPace)) && !mayHideRestart;
  return { lost: falls && !isExact ? Math.min(ahead - 1, count) : ahead - 1, isExact, isRestart: false };
}
