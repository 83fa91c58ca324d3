import uPlot from "uplot";
import type { Point } from "../updates.ts";
import type { Bounds, Span } from "./choices.ts";
import { classed, element, themeColour } from "./dom.ts";
import { tickText, type Axis } from "./format.ts";

/** In pixels. */
const SIZE = {
  axis: 28,
  lane: 22,
  letter: 7.6,
  dot: 2,
  narrowestState: 2,
  betweenDots: 12,
  betweenTicks: 20,
  /** A label is centred on its tick, which may lie at the very end. The widest are 59:59.999 and 10000000. */
  halfLabel: 34,
};
const LONGEST_LABEL = 12;
/** Of a value. Ticks that are closer would get one label. */
const FINEST_SHARE = 1e-10;

export interface Line {
  runs: Point[][];
  colour: string;
  dash: number[];
}

/** One row of a band. */
export interface Lane {
  runs: Point[][];
  label: string;
}

export interface Drawing {
  span: Span;
  height: number;
  bounds: Bounds;
  lines: Line[];
  lanes: Lane[];
  stateColours: string[];
}

function rangeOf({ lines, span, bounds: [low, high] }: Drawing): Span {
  let [min, max] = [Infinity, -Infinity];
  const points = lines.flatMap(({ runs }) => runs.flat());
  const inside = points.filter(([time]) => time >= span[0] && time <= span[1]);
  for (const [, value] of inside.length > 1 ? inside : points)
    [min, max] = [Math.min(min, value), Math.max(max, value)];
  if (min > max) [min, max] = [0, 1];
  [min, max] = [Math.min(min, low ?? min), Math.max(max, high ?? max)];
  const margin = Math.max((max - min) / 12 || Math.abs(max) / 20 || 1, Math.abs(max) * FINEST_SHARE);
  const [bottom, top] = [low ?? min - margin, high ?? max + margin];
  if (bottom < top) return [bottom, top];
  return low === null ? [top - margin, top] : [bottom, bottom + margin];
}

/** Multiples of 1, 2 or 5. uPlot's own never end on a range that is narrow for the size of its numbers. */
function valueTicks({ bbox }: uPlot, _: number, min: number, max: number): number[] {
  const least = ((max - min) * SIZE.betweenTicks * uPlot.pxRatio) / Math.max(1, bbox.height);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(min / step);
  const length = Math.min(bbox.height, Math.floor(max / step) - first + 1) || 0;
  return Array.from({ length }, (_, i) => (first + i) * step);
}

/** The default rounds to three decimals, which can give several ticks one label. */
function valueLabels(_: uPlot, ticks: number[]): string[] {
  return ticks.map((tick) => {
    const rounded = Number(tick.toPrecision(12));
    return Math.abs(rounded) >= 1e12 || (rounded && Math.abs(rounded) < 1e-4)
      ? rounded.toExponential()
      : String(rounded);
  });
}

/** uPlot gives the axes. The lines are drawn here, since each has times of its own. */
export class Chart {
  readonly root = classed("chart", element("div"));
  private readonly plot: uPlot;
  private drawing: Drawing = {
    span: [0, 1],
    height: 100,
    bounds: [null, null],
    lines: [],
    lanes: [],
    stateColours: [],
  };
  private readonly resizing = new ResizeObserver(() => this.draw(this.drawing));

  constructor({ hasTimes, hasUptimes }: Partial<Axis>, isBand = false) {
    const rule = { stroke: themeColour("--rule"), width: 1 };
    const axis = { stroke: themeColour("--faint"), grid: rule, ticks: { ...rule, size: 4 } };
    const x: uPlot.Axis = hasTimes
      ? { space: 75, values: (_, ticks, __, ___, step) => ticks.map((tick) => tickText(tick, step)) }
      : {
          space: 60,
          values: (_, ticks) =>
            ticks.map((tick) => (hasUptimes ? `${tick} s` : Number.isInteger(tick) ? String(tick) : "")),
        };
    const lanes: uPlot.Axis = {
      grid: { show: false },
      ticks: { show: false },
      splits: () => this.drawing.lanes.map((_, i) => -i - 0.5),
      values: () =>
        this.drawing.lanes.map(({ label }) =>
          label.length > LONGEST_LABEL ? `…${label.slice(1 - LONGEST_LABEL)}` : label,
        ),
    };
    const size: uPlot.Axis.Size = (_, labels) =>
      10 + SIZE.letter * Math.max(4, ...(labels ?? []).map((label) => label?.length ?? 0));
    this.plot = new uPlot(
      {
        width: 300,
        height: this.drawing.height,
        padding: [8, SIZE.halfLabel, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        scales: {
          x: { time: hasTimes, range: () => this.drawing.span },
          y: { range: () => (isBand ? [-Math.max(1, this.drawing.lanes.length), 0] : rangeOf(this.drawing)) },
        },
        axes: [
          { ...axis, ...x, size: SIZE.axis },
          { ...axis, size, ...(isBand ? lanes : { space: 1, splits: valueTicks, values: valueLabels }) },
        ],
        series: [{}, { paths: () => null, points: { show: false } }],
        hooks: { draw: [() => this.paint()] },
      },
      [[], []],
      this.root,
    );
    this.resizing.observe(this.root);
  }

  static heightOfBand(lanes: number): number {
    return 8 + SIZE.axis + SIZE.lane * Math.max(1, lanes);
  }

  /** The part inside the axes. */
  get area(): HTMLElement {
    return this.plot.over;
  }

  get span(): Span {
    return this.drawing.span;
  }

  draw(drawing: Drawing): void {
    this.drawing = drawing;
    const [{ plot }, width, { height }] = [this, this.root.clientWidth, drawing];
    if (!width) return;
    if (width !== plot.width || height !== plot.height) plot.setSize({ width, height });
    plot.setData([drawing.span, [0, 1]]);
  }

  /** The drawn point that is nearest to a place, of those within `reach` pixels across. */
  nearest([x, y]: [number, number], reach: number): Point | undefined {
    const { plot, drawing } = this;
    let best: Point | undefined;
    let least = Infinity;
    const consider = (point: Point, height: number): void => {
      const across = Math.abs(plot.valToPos(point[0], "x") - x);
      const distance = Math.hypot(across, plot.valToPos(height, "y") - y);
      if (across <= reach && distance < least) [best, least] = [point, distance];
    };
    for (const { runs } of drawing.lines) for (const point of runs.flat()) consider(point, point[1]);
    drawing.lanes.forEach(({ runs }, i) => runs.flat().forEach((point) => consider(point, -i - 0.5)));
    return best;
  }

  destroy(): void {
    this.resizing.disconnect();
    this.plot.destroy();
  }

  private paint(): void {
    const { ctx, bbox } = this.plot;
    const spill = SIZE.dot * uPlot.pxRatio;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left - spill, bbox.top, bbox.width + 2 * spill, bbox.height);
    ctx.clip();
    for (const line of this.drawing.lines) this.paintLine(line);
    this.drawing.lanes.forEach((lane, i) => this.paintLane(lane, i));
    ctx.restore();
  }

  private paintLine({ runs, colour, dash }: Line): void {
    const { plot } = this;
    const { ctx, bbox } = plot;
    const { pxRatio } = uPlot;
    const count = runs.reduce((sum, run) => sum + run.length, 0);
    const isSparse = count * SIZE.betweenDots * pxRatio < bbox.width;
    const [path, dots] = [new Path2D(), new Path2D()];
    for (const run of runs) {
      const isSpeck = plot.valToPos(run.at(-1)![0], "x") - plot.valToPos(run[0]![0], "x") < SIZE.dot;
      run.forEach(([time, value], i) => {
        const [x, y] = [plot.valToPos(time, "x", true), plot.valToPos(value, "y", true)];
        if (i) path.lineTo(x, y);
        else path.moveTo(x, y);
        if (!isSparse && (i || !isSpeck)) return;
        dots.moveTo(x, y);
        dots.arc(x, y, SIZE.dot * pxRatio, 0, 2 * Math.PI);
      });
    }
    ctx.strokeStyle = ctx.fillStyle = colour;
    ctx.lineWidth = (count * pxRatio > bbox.width ? 1.1 : 1.5) * pxRatio;
    ctx.lineJoin = "round";
    ctx.setLineDash(dash.map((length) => length * pxRatio));
    ctx.stroke(path);
    ctx.fill(dots);
  }

  private paintLane({ runs }: Lane, index: number): void {
    const { plot } = this;
    const stretches: { state: number; left: number; right: number }[] = [];
    for (const run of runs) {
      run.forEach(([time, state], i) => {
        const x = plot.valToPos(time, "x", true);
        if (i) stretches.at(-1)!.right = x;
        if (state !== run[i - 1]?.[1]) stretches.push({ state, left: x, right: x });
      });
    }
    const [top, bottom] = [0.1, 0.9].map((share) =>
      Math.round(plot.valToPos(-index - share, "y", true)),
    ) as Span;
    // The rarest state goes on top, so that a brief alarm is never painted over.
    const widths: number[] = [];
    for (const { state, left, right } of stretches) widths[state] = (widths[state] ?? 0) + right - left;
    for (const { state, left, right } of stretches.sort((a, b) => widths[b.state]! - widths[a.state]!)) {
      plot.ctx.fillStyle = this.drawing.stateColours[state]!;
      const width = Math.max(SIZE.narrowestState * uPlot.pxRatio, Math.round(right) - Math.round(left));
      plot.ctx.fillRect(Math.round(left), top, width, bottom - top);
    }
  }
}
