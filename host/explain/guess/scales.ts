/** A number as a display showed it. */
export interface Shown {
  value: number;
  /** What its last digit is worth. */
  precision: number;
}

/** value = raw × step + offset, with each as a schema spells it. */
export interface Scale {
  step: number | string;
  offset: number | string;
  /** The sensor's unit, where the display shows the other. */
  sentIn?: "°F" | "°C";
}

export interface Fit {
  scale: Scale;
  values: number[];
  /** The greatest distance from a shown value; 0 if rounding explains them all. */
  error: number;
  /** The packets whose values rounding does not explain. */
  misses: number[];
  /** True if it needs no rounding either. */
  isExact: boolean;
  /** How unlikely it is. Each unit of any cost halves the odds, roughly. */
  cost: number;
}

interface Step {
  step: Scale["step"];
  size: number;
  cost: number;
  offsets: { offset: Scale["offset"]; size: number; cost: number }[];
  sentIn?: Scale["sentIn"];
}

/** What sensors use, listed by cost. */
const USUAL_STEPS = {
  0: [1, 0.1, 0.01],
  1: [0.001, 0.5],
  2: [0.0625, 0.25, 0.05, 0.005],
  3: [10, 0.0025, 0.02, 0.2, 0.0001, 0.125, "1/256", "1/128"],
  4: ["1/32", "1/64", 2, 100, 0.00001, 0.000001, 0.0000001, "100/255", "100/65535", "175/65535"],
};
const USUAL_OFFSETS = {
  0: [0],
  2: [-40],
  4: [-50, -45, -273.15],
  5: [-20, -30, -100, -128, 300, 500, 50000, 2],
};
const FAHRENHEIT_OFFSETS = { 0: [0], 1: [-40], 2: [-90], 4: [-50, -30, -100] };
const COST = { rounded: 2, cutOff: 4, otherUnit: 3, fittedOffset: 5, near: 7 };
/** Any raw value is some offset away from one shown value. It takes this many to pin the offset down. */
export const FEWEST_VALUES = 3;
/** Among so many different values, one may be far off. */
const VALUES_FOR_A_TYPO = 6;

function sizeOf(number: number | string): number {
  const [top = 1, bottom = 1] = String(number).split("/").map(Number);
  return top / bottom;
}

function tidy(number: number): number {
  return Number(number.toPrecision(12));
}

function costed<T>(table: Record<number, T[]>): [T, number][] {
  return Object.entries(table).flatMap(([cost, list]) =>
    list.map((item): [T, number] => [item, Number(cost)]),
  );
}

function stepOf(
  step: Scale["step"],
  cost: number,
  offsets: Record<number, number[]>,
  convert: (offset: number) => Scale["offset"] = (offset) => offset,
): Step {
  const sized = costed(offsets).map(([sent, cost]) => ({
    offset: convert(sent),
    size: sizeOf(convert(sent)),
    cost,
  }));
  return { step, size: sizeOf(step), cost, offsets: sized };
}

function celsiusOf(fahrenheit: number): Scale["offset"] {
  const ninths = 5 * (fahrenheit - 32);
  return ninths % 9 ? `${ninths}/9` : ninths / 9;
}

const STEPS: Step[] = [
  ...costed<Scale["step"]>(USUAL_STEPS).map(([step, cost]) => stepOf(step, cost, USUAL_OFFSETS)),
  ...costed({ 0: ["1/18"], 2: ["5/9", "1/180"] }).map(([step, cost]): Step => ({
    ...stepOf(step, cost + COST.otherUnit, FAHRENHEIT_OFFSETS, celsiusOf),
    sentIn: "°F",
  })),
  ...costed({ 0: [0.18], 2: [1.8, 0.018, 0.9, 0.1125] }).map(([step, cost]): Step => ({
    ...stepOf(step, cost + COST.otherUnit, { 0: [0], 2: [-40], 4: [-50] }, (celsius) =>
      tidy(1.8 * celsius + 32),
    ),
    sentIn: "°C",
  })),
];
const UNSCALED = [stepOf(1, 0, { 0: [0] })];

/** The bits that it takes to write an offset down: few for a round one, or for a power of two steps. */
function offsetCost(offset: number, step: number): number {
  const digits = Number(
    Math.abs(offset)
      .toExponential()
      .replace(/\.|e.*/g, ""),
  );
  const isPowerOfTwo = Number.isInteger(Math.log2(tidy(Math.abs(offset / step))));
  return COST.fittedOffset + (isPowerOfTwo ? 2 : Math.log2(2 + digits) + Math.log10(1 + Math.abs(offset)));
}

/** Fits raw values to the numbers that a display showed, one for each packet. */
export class Scaler {
  readonly different: number;
  /** The bits that it takes to write the values down. A fit that costs as much could be chance. */
  readonly evidence: number;
  /** Packets with a low and a high value. A second pair is there in case one value was mistyped. */
  private readonly pairs: [number, number][];
  private readonly precision: number;
  /** How far a near fit may lie from the values, and how much that distance may vary. */
  private readonly tolerance: number;
  private readonly scatter: number;

  constructor(readonly shown: readonly Shown[]) {
    const values = shown.map(({ value }) => value);
    const order = [...values.keys()].sort((a, b) => values[a]! - values[b]!);
    const spread = Math.max(...values) - Math.min(...values);
    const precisions = shown.map(({ precision }) => precision);
    this.different = new Set(values).size;
    this.pairs = (this.different < VALUES_FOR_A_TYPO ? [0] : [0, 1]).map((i) => [
      order[i]!,
      order.at(-1 - i)!,
    ]);
    this.precision = Math.min(...precisions);
    this.evidence = this.bitsOfSeries(values);
    // A display may be another instrument, or lag behind.
    const near = Math.max(this.precision < 1 ? 15 * this.precision : 3, spread / 20);
    this.tolerance = Math.max(spread ? near : 0, ...precisions);
    this.scatter = Math.max(2 * Math.max(...precisions), Math.min(2 * near, spread / 3));
  }

  /** The likeliest scale that costs less than `limit`. Two packets rule out most fields, so the others are read late. */
  fit(rawAt: (packet: number) => number, isFloat: boolean, limit: number): Fit | undefined {
    let best: Fit | undefined;
    let raws: number[] | undefined;
    for (const [low, high] of this.pairs) {
      const [lowRaw, highRaw] = [rawAt(low), rawAt(high)];
      const [lowValue, highValue] = [this.shown[low]!.value, this.shown[high]!.value];
      if (highValue > lowValue && !(highRaw > lowRaw)) continue;
      for (const step of isFloat ? UNSCALED : STEPS) {
        const needed = lowValue - lowRaw * step.size;
        if (step.cost >= limit || !(Math.abs(highRaw * step.size + needed - highValue) <= this.scatter))
          continue;
        raws ??= this.shown.map((_, packet) => rawAt(packet));
        if (!this.follows(raws, step.size, needed)) continue;
        for (const { offset, size, cost: unusual } of this.offsetsNear(
          needed,
          step,
          !isFloat && step.cost + COST.fittedOffset < limit,
        )) {
          if (step.cost + unusual >= limit) continue;
          const values = raws.map((raw) => raw * step.size + size);
          const misfit = this.misfit(values);
          const cost = step.cost + unusual + misfit.cost;
          if (!(cost < limit)) continue;
          best = { ...misfit, scale: { step: step.step, offset, sentIn: step.sentIn }, values, cost };
          limit = cost;
        }
      }
    }
    return best;
  }

  private follows(raws: number[], step: number, offset: number): boolean {
    let typos = this.pairs.length - 1;
    return raws.every(
      (raw, i) => Math.abs(raw * step + offset - this.shown[i]!.value) <= this.scatter || typos-- > 0,
    );
  }

  private offsetsNear(needed: number, { offsets, size, sentIn }: Step, mayFit: boolean): Step["offsets"] {
    const usual = offsets.filter((offset) => Math.abs(offset.size - needed) <= this.tolerance);
    if (this.different < FEWEST_VALUES || !mayFit || sentIn) return usual;
    const fitted = new Set([Math.round(needed), tidy(Math.round(needed / size) * size)]);
    return [
      ...usual,
      ...[...fitted].map((offset) => ({ offset, size: offset, cost: offsetCost(offset, size) })),
    ];
  }

  /** Each number is written as its distance from the one before, so an error that all share is paid for once. */
  private bitsOfSeries(numbers: number[]): number {
    const distances = numbers.map((number, i) => Math.abs(number - (numbers[i - 1] ?? 0)));
    return distances.reduce((sum, distance) => sum + Math.log2(1 + (2 * distance) / this.precision), 0);
  }

  private misfit(values: number[]): Omit<Fit, "scale" | "values"> {
    const errors = values.map((value, i) => value - this.shown[i]!.value);
    const costs = this.shown.map(({ value, precision }, i) => {
      const digits = Math.abs(errors[i]!) / precision;
      if (digits <= 0.500001) return digits < 1e-6 ? 0 : COST.rounded;
      return digits < 0.999999 && Math.abs(values[i]!) > Math.abs(value) ? COST.cutOff : Infinity;
    });
    const misses = [...costs.keys()].filter((i) => costs[i] === Infinity);
    const isExact = costs.every((cost) => !cost);
    if (!misses.length) return { error: 0, misses, isExact, cost: Math.max(...costs) };
    const error = Math.max(...errors.map(Math.abs));
    const isTypo = misses.length < this.pairs.length && Number.isFinite(error);
    const cost = isTypo || error <= this.tolerance ? COST.near + this.bitsOfSeries(errors) : Infinity;
    return { error, misses, isExact, cost };
  }
}
