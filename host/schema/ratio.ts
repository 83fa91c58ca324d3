import type { Ratio, Scale } from "./layout.ts";

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b) [a, b] = [b, a % b];
  return abs(a);
}

export function bitLength(value: bigint): number {
  return value === 0n ? 0 : abs(value).toString(2).length;
}

function floorDivide(top: bigint, bottom: bigint): bigint {
  const quotient = top / bottom;
  return top % bottom !== 0n && top < 0n !== bottom < 0n ? quotient - 1n : quotient;
}

export function divide(a: Ratio, b: Ratio): Ratio {
  const sign = b.top < 0n ? -1n : 1n;
  return { top: sign * a.top * b.bottom, bottom: sign * a.bottom * b.top };
}

export function subtract(a: Ratio, b: Ratio): Ratio {
  return { top: a.top * b.bottom - b.top * a.bottom, bottom: a.bottom * b.bottom };
}

/** Takes a decimal as it is written, so that 0.1 is 1/10. */
export function parseDecimal(text: string): Ratio | undefined {
  const [, sign, whole = "", fraction = "", exponent = "0"] = DECIMAL.exec(text.trim()) ?? [];
  if (!whole && !fraction) return undefined;
  const top = BigInt(whole + fraction) * (sign === "-" ? -1n : 1n);
  const power = Number(exponent) - fraction.length;
  const ten = 10n ** BigInt(Math.abs(power));
  return power < 0 ? { top, bottom: ten } : { top: top * ten, bottom: 1n };
}

/** A number, or a fraction such as "175/65535". */
export function parseRatio(value: number | bigint | string): Ratio | undefined {
  const parts = String(value).split("/");
  if (parts.length > 2 || String(value).length > 80) return undefined;
  const top = parseDecimal(parts[0] ?? "");
  const bottom = parseDecimal(parts[1] ?? "1");
  return top && bottom?.top ? divide(top, bottom) : undefined;
}

export function scaleOf(step: Ratio, offset: Ratio): Scale {
  const multiplier = step.top * offset.bottom;
  const addend = offset.top * step.bottom;
  const divisor = step.bottom * offset.bottom;
  const common = gcd(gcd(multiplier, addend), divisor);
  return { multiplier: multiplier / common, addend: addend / common, divisor: divisor / common };
}

export function isUnscaled({ multiplier, addend, divisor }: Scale): boolean {
  return multiplier === 1n && addend === 0n && divisor === 1n;
}

export function isSafe(value: bigint): boolean {
  return abs(value) <= BigInt(Number.MAX_SAFE_INTEGER);
}

/** The double nearest to top / bottom. */
export function nearestDouble(top: bigint, bottom: bigint): number {
  if (isSafe(top) && isSafe(bottom)) return Number(top) / Number(bottom);
  // A quotient of 64 bits or more, its last bit set if there is a remainder, rounds only once.
  const shift = Math.max(0, 65 + bitLength(bottom) - bitLength(top));
  const scaled = abs(top) << BigInt(shift);
  const quotient = (scaled / bottom) | (scaled % bottom ? 1n : 0n);
  return (top < 0n ? -1 : 1) * Number(quotient) * 2 ** -shift;
}

export function scaledValue(scale: Scale, raw: bigint): number {
  return nearestDouble(raw * scale.multiplier + scale.addend, scale.divisor);
}

export function stepOf(scale: Scale): number {
  return nearestDouble(scale.multiplier, scale.divisor);
}

/** The raw value of the step nearest to `value`. Halfway goes up, as it does on the boards. */
export function nearestRaw(scale: Scale, value: Ratio): bigint {
  const top = value.top * scale.divisor - scale.addend * value.bottom;
  const bottom = scale.multiplier * value.bottom;
  return floorDivide(2n * top + bottom, 2n * bottom);
}
