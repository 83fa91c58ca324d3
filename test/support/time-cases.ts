import { seeded } from "./random.ts";

/** Fields with `once`, each with its `every`, the same in its own unit, and its first value. */
const CLOCKS = [
  [{ type: "u32", unit: "us", role: "uptime" }, 0.001, 1000, 2 ** 32 - 9500],
  [{ type: "u12", unit: "ms", role: "uptime" }, 0.125, 125, 3000],
  [{ type: "u16", unit: "ms", role: "uptime", endian: "big" }, 10, 10000, 65000],
  [{ type: "u40", unit: "us", role: "uptime" }, 3600, 36e8, 2 ** 40 - 2e10],
  [{ type: "u10", unit: "ms", step: 10, role: "uptime" }, 0.5, 500, 9000],
  [{ type: "u32", role: "time" }, 600, 600, 1772446500],
  [{ type: "u48", unit: "ms", role: "time" }, 0.001, 1, 413 * 2 ** 32 - 7],
  [{ type: "u52", unit: "us", role: "time" }, 0.00025, 250, 1772446500e6],
  [{ range: [100, 10000], unit: "min", role: "time", epoch: 2026 }, 300, 5, 200],
];

/**
 * Batches with `once`. `given` is what a program passes: its clock jitters by up to half an interval, is sometimes
 * just further off, and runs past a wrap. `rows` is the same wrapped, and `read` is what must be decoded.
 */
export function onceCases(seed, readings = 30) {
  const random = seeded(seed);
  const cases = CLOCKS.map(([field, every, interval, first], i) => {
    const fields = { n: { type: "u3", role: "counter" }, at: { ...field, once: true }, v: "u7" };
    const spec = { port: i + 1, batch: 60, every, endian: (seed + i) % 2 ? "big" : "little", fields };
    const step = field.step ?? 1;
    const half = step * Math.floor(interval / step / 2);
    const turn = field.role === "uptime" ? step * 2 ** Number(field.type.slice(1)) : Infinity;
    const [given, rows, read] = [[], [], []];
    for (let row = 0, n = 0, due = first; row < readings; row++, due += interval) {
      const isOff = row % 11 === 10;
      if (isOff) [n, due] = [n + 1, due + (row % 2 ? -1 : 1) * (half + step)];
      const at = due + (row && !isOff ? random.pick(-half, 0, half) : 0);
      const v = random.int(60, 63);
      given.push({ at, v });
      rows.push({ at: at % turn, v });
      read.push({ n, at: due % turn, v });
    }
    return { name: `m${i}`, port: i + 1, spec, given, rows, read };
  });
  return { schema: { messages: Object.fromEntries(cases.map(({ name, spec }) => [name, spec])) }, cases };
}
