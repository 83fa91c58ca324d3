// IEEE 754 by arithmetic, since ES5.1 cannot look at a number's bits.

const TWO_TO_32 = 4294967296;

/** In two steps, as one power of two could overflow where the product does not. */
function timesTwoTo(value: number, power: number): number {
  return value * Math.pow(2, power >> 1) * Math.pow(2, power - (power >> 1));
}

function valueOf(exponent: number, fraction: number, fractionBits: number, bias: number): number {
  if (exponent > 2 * bias) return fraction ? NaN : Infinity;
  return timesTwoTo(
    exponent ? fraction + Math.pow(2, fractionBits) : fraction,
    Math.max(exponent, 1) - bias - fractionBits,
  );
}

/** A size's biased exponent and its fraction, rounded to even. Rounding can carry the fraction into the exponent. */
function partsOf(size: number, fractionBits: number, bias: number): [number, number] {
  if (size === Infinity) return [2 * bias + 1, 0];
  let power = Math.max(1 - bias, Math.min(bias, Math.floor(Math.log(size) / Math.LN2) + 1));
  while (power > 1 - bias && Math.pow(2, power) > size) power--;
  const exact = timesTwoTo(size, fractionBits - power);
  const below = Math.floor(exact);
  const rounded = exact - below > 0.5 || (exact - below === 0.5 && below % 2) ? below + 1 : below;
  const one = Math.pow(2, fractionBits);
  return rounded < one ? [0, rounded] : [power + bias, rounded - one];
}

function signOf(value: number): number {
  return value < 0 || 1 / value < 0 ? 1 << 31 : 0;
}

export function float32Code(value: number): number {
  const [exponent, fraction] = partsOf(Math.abs(value), 23, 127);
  return signOf(value) | ((exponent << 23) + fraction);
}

/** The low half, then the high. */
export function float64Code(value: number): number[] {
  const [exponent, fraction] = partsOf(Math.abs(value), 52, 1023);
  return [fraction % TWO_TO_32, signOf(value) | ((exponent << 20) + Math.floor(fraction / TWO_TO_32))];
}

/** The shortest decimal that gives the same bits. */
export function float32(code: number): number {
  const value = (code >> 31 ? -1 : 1) * valueOf((code >> 23) & 255, code & 0x7fffff, 23, 127);
  for (let digits = 1; isFinite(value) && digits < 10; digits++) {
    const decimal = Number(value.toPrecision(digits));
    if (float32Code(decimal) === (code | 0)) return decimal;
  }
  return value;
}

export function float64(high: number, low: number): number {
  return (high >> 31 ? -1 : 1) * valueOf((high >> 20) & 2047, (high & 0xfffff) * TWO_TO_32 + low, 52, 1023);
}
