import { expect } from "vitest";
import { ARDUINO_ENV as env, buildSketch, copyOfExample, runSketch } from "../support/arduino.ts";
import { motepack, readingsIn } from "../support/cli.ts";
import { testWith } from "../support/tools.ts";

const test = testWith("avr-gcc");
const gapsOf = (numbers) => numbers.slice(1).map((number, i) => number - numbers[i]);

test("the Uno takes and sends a reading in every millisecond", async () => {
  const cwd = copyOfExample("uno-motion");
  const { stdout } = await motepack(["decode"], { cwd, input: runSketch(await buildSketch(cwd), 0.5) });
  const clocks = readingsIn(stdout).map(({ values }) => values.clock);
  expect(clocks.length).toBeGreaterThan(430);
  // micros() counts in fours, and another interrupt may come first.
  expect(gapsOf(clocks).filter((gap) => Math.abs(gap - 1000) > 16)).toEqual([]);
});

test("its CSV has times a millisecond apart, on today's date", async () => {
  const cwd = copyOfExample("uno-motion");
  const started = Date.now();
  const flags = ["--board", "uno", "--port", "sim", "--monitor", "--count", "200", "--format", "csv"];
  const { stdout, stderr } = await motepack(["flash", ...flags], { cwd, env });
  expect(stderr).toContain("200 readings, 0 damaged, 0 lost");
  const cells = stdout.match(/^\d{4}-[^,]+/gm);
  const micros = cells.map((time) => 1000 * Date.parse(time) + Number(time.slice(23, 26)));
  expect(micros).toHaveLength(200);
  expect(micros[0] > 1000 * started && micros.at(-1) < 1000 * (Date.now() + 1000)).toBe(true);
  // The board's own 16 µs, and the 2% by which a time is corrected.
  expect(gapsOf(micros).filter((gap) => Math.abs(gap - 1000) > 36)).toEqual([]);
});
