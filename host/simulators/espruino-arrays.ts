import type { Machine } from "./espruino-machine.ts";

type Numbers = ArrayLike<number>;
type Cells = Uint8Array;

function total(values: Numbers, term: (value: number, i: number) => number): number {
  return Array.from(values, term).reduce((all, value) => all + value, 0);
}

/** Cuts the cells of `from` into codes: from the highest bit down, or with negative `bits` from the lowest up. */
function mapInPlace(
  from: Cells,
  to: Cells,
  map?: Numbers | ((code: number, i: number) => number),
  bits = 0,
): void {
  const cellBits = 8 * from.BYTES_PER_ELEMENT;
  const width = Math.abs(bits) || cellBits;
  for (let i = 0; i < to.length && (i + 1) * width <= from.length * cellBits; i++) {
    let code = 0;
    for (let bit = 0; bit < width; bit++) {
      const at = i * width + bit;
      const isSet =
        (from[Math.floor(at / cellBits)]! >> (bits < 0 ? at % cellBits : cellBits - 1 - (at % cellBits))) & 1;
      code += isSet * 2 ** (bits < 0 ? bit : width - 1 - bit);
    }
    to[i] = typeof map === "function" ? map(code, i) : (map ?? { [code]: code })[code]!;
  }
}

/** The members of `E` that work on whole arrays. */
export const ARRAY_UTILITIES = {
  sum: (values: Numbers): number => total(values, Number),
  variance: (values: Numbers, mean: number): number => total(values, (value) => (value - mean) ** 2),
  convolve: (first: Numbers, second: Numbers, offset: number): number =>
    total(
      first,
      (value, i) => value * second[(((i + offset) % second.length) + second.length) % second.length]!,
    ),
  mapInPlace,
};

/** Only what a packer needs of it: it can be set, but not indexed. */
class Uint24Array {
  private readonly bytes: Uint8Array;

  constructor(buffer: ArrayBuffer, offset: number, length: number) {
    this.bytes = new Uint8Array(buffer, offset, 3 * length);
  }

  set(values: Numbers): void {
    this.bytes.set(Array.from(values).flatMap((value) => [value, value >> 8, value >> 16]));
  }
}

/** Espruino's `set` takes a string as its bytes. */
export function arrayGlobals({ realm }: Machine): Record<string, unknown> {
  const { set } = realm.Uint8Array.prototype;
  realm.Uint8Array.prototype.set = function (
    this: Uint8Array,
    values: Numbers | string,
    offset?: number,
  ): void {
    set.call(this, typeof values === "string" ? Buffer.from(values, "latin1") : values, offset);
  };
  return { Uint24Array };
}
