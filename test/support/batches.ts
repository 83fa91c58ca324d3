import { randomSchema } from "./random-schemas.ts";
import { seeded } from "./random.ts";

/** Batched messages, each with a run of readings: slow signals, jumps, noise, and changes of node. */
export function batchCases(seed, readings = 40) {
  const random = seeded(seed);
  const cases = random.many(8, (i) => {
    const widths = random.many(random.int(1, 3), () => random.pick(2, 7, 12, 14, 16, 31, 32));
    const fields = {
      ...(i % 3 === 0 && { node: { type: "u3", role: "node" }, n: { type: "u4", role: "counter" } }),
      ...Object.fromEntries(widths.map((bits, j) => [`v${j}`, `${j % 2 ? "i" : "u"}${bits}`])),
    };
    const spec = {
      batch: true,
      radio: random.int(20, 32),
      endian: i % 2 ? "big" : "little",
      ...(i % 4 === 1 && { every: 0.5 }),
      fields,
    };
    const levels = widths.map((bits) => random.int(0, 2 ** bits - 1));
    const rows = random.many(readings, (row) => {
      const entries = widths.map((bits, j) => {
        const isJump = i > 5 || random.chance(0.05);
        levels[j] =
          (isJump ? random.int(0, 2 ** bits - 1) : levels[j] + random.int(-3, 3) + 2 ** bits) % 2 ** bits;
        return [`v${j}`, levels[j] - (j % 2 ? 2 ** (bits - 1) : 0)];
      });
      return { ...(fields.node && { node: Math.floor(row / 25) % 8 }), ...Object.fromEntries(entries) };
    });
    return { name: `b${i}`, spec, rows };
  });
  const mixed = randomSchema(seed, { messages: 3, cases: 12, numbersOnly: true, widest: 40 });
  for (const [name, spec] of Object.entries(mixed.schema.messages)) {
    cases.push({
      name,
      spec: { ...spec, batch: true, radio: 200 },
      rows: mixed.cases.filter(({ message }) => message === name).map(({ values }) => values),
    });
  }
  const messages = Object.fromEntries(cases.map(({ name, spec }, i) => [name, { ...spec, port: i + 1 }]));
  return { schema: { messages }, cases: cases.map((found, i) => ({ ...found, port: i + 1 })) };
}
