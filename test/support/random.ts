/** A seeded source of choices (mulberry32). SEED=n explores further. */
export function seeded(seed) {
  let state = seed + 7919 * Number(process.env.SEED ?? 0);
  const fraction = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const int = (min, max) => min + Math.floor(fraction() * (max - min + 1));
  const pick = (...choices) => choices[int(0, choices.length - 1)];
  const many = (length, make) => Array.from({ length }, (_, i) => make(i));
  const big = (min, max) => {
    const wide = many(3, () => BigInt(int(0, 2 ** 32 - 1))).reduce((a, b) => (a << 32n) | b);
    return pick(min, max, ...many(3, () => min + (wide % (max - min + 1n))));
  };
  const bytes = (length) => Uint8Array.from(many(length, () => int(0, 255)));
  return { fraction, int, pick, many, big, bytes, chance: (odds) => fraction() < odds };
}
