/** A finite number too large for 32 bits becomes the largest float, not infinity. */
export function float32Code(value: number): number {
  const code = new Int32Array(new Float32Array([value]).buffer)[0]!;
  return isFinite(value) && (code & 0x7fffffff) === 0x7f800000 ? code - 1 : code;
}

/** The low half, then the high. */
export function float64Code(value: number): ArrayLike<number> {
  return new Int32Array(new Float64Array([value]).buffer);
}

export function float32(code: number): number {
  return new Float32Array(new Int32Array([code]).buffer)[0]!;
}

export function float64(high: number, low: number): number {
  return new Float64Array(new Int32Array([low, high]).buffer)[0]!;
}
