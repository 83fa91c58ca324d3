import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ARDUINO_ENV as env, buildSketch, copyOfExample } from "../../support/arduino.ts";
import { motepack } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

async function init(...flags) {
  const cwd = scratch();
  return { ...(await motepack(["init", "app", ...flags], { cwd })), app: join(cwd, "app") };
}

describe.concurrent("init", () => {
  test.each([
    ["esp32", /means ESP32 with TypeScript on Espruino\n.*Arduino sketch,.* --board arduino-esp32\n/],
    ["pico", /means Espruino Pico.*\n.*--board arduino-rp2040\n.*--board rp2040\n/],
    ["uno-r4", /R4 Minima.*\n.*--board uno-r4-wifi\n/],
  ])("says what it took %s for, and names the other", async (board, said) => {
    expect((await init("--board", board)).stderr).toMatch(said);
  });

  test("records an FQBN, which build then uses", async () => {
    const { app } = await init("--fqbn", "acme:arm:one:speed=fast");
    const { stderr } = await motepack(["build"], { cwd: app, env: { PATH: "", HOME: app } });
    expect(stderr).toContain("acme:arm:one:speed=fast needs arduino-cli");
  });

  test("refuses what is no FQBN", async () => {
    expect(await init("--fqbn", "esp32")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("is not a fully qualified board name (FQBN)"),
    });
  });

  testWith("avr-gcc")("gives an ESP8266 a sketch without A1, and a way to simulate it", async () => {
    const { app, stderr } = await init("--board", "arduino-esp8266");
    expect(readFileSync(join(app, "app.ino"), "utf8")).not.toContain("A1");
    const words = /motepack (.*) --monitor (--port sim)/.exec(stderr).slice(1).join(" ").split(" ");
    expect(await motepack(words, { cwd: app, env })).toMatchObject({ code: 0 });
  });
});

describe.concurrent("without arduino-cli", () => {
  for (const [board, condition] of [
    ["pro-mini-8mhz", "F_CPU == 8000000"],
    ["leonardo", "F_CPU == 16000000 && USB_VID == 0x2341 && USB_PID == 0x8036"],
  ]) {
    testWith("avr-gcc")(`${board} is built with ${condition}`, async () => {
      const sketch = `static_assert(${condition}, "");\nvoid setup() { Serial.begin(9600); }\nvoid loop() {}\n`;
      expect(await buildSketch(scratch({ "a.ino": sketch }), board)).toMatch(/^:10/);
    });
  }

  test("the simulator refuses a Leonardo, whose Serial is USB", async () => {
    const args = ["flash", "--board", "leonardo", "--port", "sim"];
    const { stderr, code } = await motepack(args, { cwd: copyOfExample("any-arduino"), env });
    expect([stderr, code]).toEqual([expect.stringContaining("the simulator has no Arduino Leonardo"), 2]);
  });
});
