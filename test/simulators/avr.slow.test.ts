import { expect } from "vitest";
import { ARDUINO_ENV as env, buildSketch, runSketch } from "../support/arduino.ts";
import { motepack, readingsIn } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

const test = testWith("avr-gcc");
const SCHEMA = { messages: { tick: { fields: { n: "u32" } } } };

const project = (head, setup, loop) =>
  scratch({
    "motepack.yaml": SCHEMA,
    "main.ino": `#include <avr/sleep.h>
      #include <avr/wdt.h>
      #include "motepack.h"
      ${head}
      void tick(uint32_t n) { mp_tick_steps t = {n}; mp_tick_send_steps(&t, Serial); Serial.flush(); }
      void setup() { Serial.begin(115200); ${setup} }
      void loop() { ${loop} }`,
  });
const simulate = (cwd, ...more) => motepack(["flash", "--port", "sim", "--monitor", ...more], { cwd, env });

async function ticksIn(cwd, seconds) {
  const lines = String(runSketch(await buildSketch(cwd), seconds)).match(/^~.*/gm);
  return lines.map((line) => Buffer.from(line.slice(1), "base64").readUInt32LE());
}

const napIn = (mode) =>
  `tick(millis()); wdt_enable(WDTO_1S); WDTCSR |= _BV(WDIE); set_sleep_mode(${mode}); sleep_mode();`;

for (const mode of ["SLEEP_MODE_PWR_DOWN", "SLEEP_MODE_PWR_SAVE"]) {
  test(`a node in ${mode} wakes once for each time-out of its watchdog, and millis stands still`, async () => {
    // The datasheet gives 131,072 ticks of 128 kHz, or 1.024 s.
    const ticks = await ticksIn(project("ISR(WDT_vect) {}", "", napIn(mode)), 3.5);
    expect(ticks).toHaveLength(4);
    expect(ticks.at(-1)).toBeLessThan(20);
  });
}

test("an idle chip wakes at each overflow of timer 0", async () => {
  const loop =
    "for (int i = 0; i < 250; i++) { set_sleep_mode(SLEEP_MODE_IDLE); sleep_mode(); } tick(millis());";
  // An overflow comes every 1.024 ms.
  expect(Math.abs((await ticksIn(project("", "", loop), 0.3))[0] - 256)).toBeLessThan(2);
});

test("the watchdog of a Mega wakes it", async () => {
  const cwd = project(
    "ISR(WDT_vect) { wdt_disable(); }",
    "",
    `static int n; tick(++n); ${napIn("SLEEP_MODE_PWR_DOWN").replace("1S", "30MS").replace("tick(millis());", "")}`,
  );
  const { stdout } = await simulate(cwd, "--board", "mega", "--count", "3");
  expect(readingsIn(stdout).map(({ values }) => values.n)).toEqual([1, 2, 3]);
});

test("a reset by the watchdog keeps the EEPROM", async () => {
  const setup = "EEPROM.write(0, EEPROM.read(0) + 1); tick(EEPROM.read(0)); wdt_enable(WDTO_30MS);";
  const { stdout } = await simulate(
    project("#include <EEPROM.h>", setup, ""),
    "--board",
    "uno",
    "--count",
    "3",
  );
  expect(readingsIn(stdout).map(({ values }) => values.n)).toEqual([0, 1, 2]);
});

test("a sketch that only a pin could wake ends the command", async () => {
  const cwd = project("", "", "tick(7); set_sleep_mode(SLEEP_MODE_PWR_DOWN); sleep_mode();");
  const { stdout, stderr, code } = await simulate(cwd, "--board", "uno");
  expect([readingsIn(stdout).length, code]).toEqual([1, 1]);
  expect(stderr).toContain("sleeps until a pin changes");
});

const asking = (otherwise) =>
  project(
    "#include <Wire.h>",
    `Wire.begin(); Wire.beginTransmission(0x76); if (Wire.endTransmission()) { ${otherwise} }`,
    "tick(1); delay(50);",
  );

test("a sketch that halts for want of its I2C sensor is told so", async () => {
  const { stderr, code } = await simulate(
    asking('Serial.println("no BME280"); while (1);'),
    "--board",
    "uno",
  );
  expect(stderr).toMatch(/no BME280[^]*the sketch has stopped, and no I2C sensor answers at 0x76/);
  expect(code).toBe(1);
});

test("one that goes on without it is told so too", async () => {
  const { stderr, code } = await simulate(asking(""), "--board", "uno", "--count", "2");
  expect(stderr).toContain("no I2C sensor answers at 0x76, since the simulator has none");
  expect(code).toBe(0);
});

test("the build warns of digits that an AVR's float loses, unless the sketch uses whole steps", async () => {
  const fields = { lon: { range: [-180, 180], step: 1e-7 }, height: { range: [0, 9000], step: 0.1 } };
  const schema = { messages: { fix: { fields } } };
  const run = (loop) => {
    const sketch = `#include "motepack.h"\nvoid setup() { Serial.begin(9600); }\nvoid loop() { ${loop} }`;
    return simulate(
      scratch({ "motepack.yaml": schema, "main.ino": sketch }),
      "--board",
      "uno",
      "--count",
      "1",
    );
  };
  const inUnits = await run("mp_fix f = {151.2152967, 5}; mp_fix_send(&f, Serial);");
  expect(inUnits.stderr.match(/warning: .*/g)).toEqual([expect.stringContaining("fix.lon needs 10 digits")]);
  const inSteps = await run("mp_fix_steps f = {1512152967, 50}; mp_fix_send_steps(&f, Serial);");
  expect(inSteps.stderr).not.toContain("warning");
  expect(readingsIn(inSteps.stdout)[0].values).toEqual({ lon: 151.2152967, height: 5 });
});
