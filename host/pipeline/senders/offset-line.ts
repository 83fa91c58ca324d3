const POINTS = 64;
/** In seconds of uptime. Of the packets within it, only the least delayed is kept. */
const POINT_WIDTH = 0.25;
const MOST_DRIFT = 0.01;

interface Point {
  uptime: number;
  offset: number;
}

function slopeOf(from: Point, to: Point): number {
  return (to.offset - from.offset) / (to.uptime - from.uptime);
}

/**
 * Arrival minus uptime is a clock's offset plus a delay, and no delay is negative. So the offset is the straight line
 * that lies under all recent packets, and closest to them.
 */
export class OffsetLine {
  /** How much faster the computer's clock runs than the board's, as a share. */
  slope = 0;
  private readonly points: Point[];
  private pointStart: number;

  constructor(uptime: number, offset: number) {
    this.points = [{ uptime, offset }];
    this.pointStart = uptime;
  }

  /** Takes a packet in, and gives the offset at its uptime. */
  through(uptime: number, offset: number): number {
    const { points } = this;
    const point = { uptime, offset };
    const last = points.at(-1)!;
    if (uptime - this.pointStart >= POINT_WIDTH) {
      if (points.length === POINTS) points.shift();
      points.push(point);
      this.pointStart = uptime;
      this.slope = this.slopeInMiddle();
    } else if (offset < last.offset + this.slope * (uptime - last.uptime)) points[points.length - 1] = point;
    let least = offset;
    for (const known of points) least = Math.min(least, known.offset + this.slope * (uptime - known.uptime));
    return least;
  }

  /** Of the edge of the points' lower convex hull that lies under their middle. */
  private slopeInMiddle(): number {
    const hull: Point[] = [];
    for (const point of this.points) {
      while (hull.length > 1 && slopeOf(hull.at(-2)!, hull.at(-1)!) >= slopeOf(hull.at(-1)!, point))
        hull.pop();
      hull.push(point);
    }
    const middle = (hull[0]!.uptime + hull.at(-1)!.uptime) / 2;
    const end = hull.findIndex(({ uptime }) => uptime > middle);
    return Math.max(-MOST_DRIFT, Math.min(MOST_DRIFT, slopeOf(hull[end - 1]!, hull[end]!)));
  }
}
