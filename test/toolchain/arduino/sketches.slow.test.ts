import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { loadSchema } from "../../../host/library/index.ts";
import { avrChip } from "../../../host/simulators/avr-chip.ts";
import { ARDUINO_ENV as env, buildSketch, copyOfExample, runSketch } from "../../support/arduino.ts";
import { motepack, readingsIn } from "../../support/cli.ts";
import { build, onInterpreter, onSimulator } from "../../support/firmware.ts";
import { like, program, reports } from "../../support/firmware-cases.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";
import { hexOf, WEATHER, WEATHER_SCHEMA } from "../../support/vectors.ts";

const test = testWith("avr-gcc");

for (const [board, serial] of [
  ["uno", "text"],
  ["nano", "cobs"],
  ["mega", "text"],
]) {
  test(`a new project for ${board} streams changing readings in ${serial} frames`, async () => {
    const cwd = scratch();
    await motepack(["init", "--board", board], { cwd });
    appendFileSync(join(cwd, "motepack.yaml"), `serial: ${serial}\n`);
    const { stdout, stderr, code } = await motepack(["flash", "--port", "sim", "--monitor", "--count", "4"], {
      cwd,
      env,
    });
    expect([stderr, code]).toEqual([
      expect.stringMatching(/\d+ bytes of flash \(.*RAM[^]*4 readings, 0 damaged, 0 lost/),
      0,
    ]);
    expect(readingsIn(stdout).map(({ values }) => values.count)).toEqual([0, 1, 2, 3]);
    expect(new Set(readingsIn(stdout).map(({ values }) => values.light)).size).toBeGreaterThan(1);
  });

  test(`send reaches the sketch on the simulated ${board} in ${serial} frames`, async () => {
    const cwd = copyOfExample("uno-commands");
    appendFileSync(join(cwd, "motepack.yaml"), `serial: ${serial}\n`);
    const named = board === "uno" ? [] : ["--board", board];
    const { stdout } = await motepack(
      ["send", "lamp", "brightness=40", ...named, "--port", "sim", "--monitor", "--count", "1"],
      { cwd, env },
    );
    expect(readingsIn(stdout)).toMatchObject([{ message: "status", values: { duty: 102 } }]);
  });
}

test("what the RadioHead sender sends, the receiver reads and the gateway relays", async () => {
  const [sender, receiver, gateway] = await Promise.all(
    ["sender", "receiver", "gateway"].map((role) => buildSketch(copyOfExample(`radiohead-${role}`))),
  );
  const air = runSketch(sender, 0.05);
  // The length, the id, and then the fields.
  expect(hexOf(air)).toMatch(/^04..030000$/);
  expect(String(runSketch(receiver, 0.1, air))).toBe("node 3 is dry\r\n");
  const { stdout } = await motepack(["decode"], {
    cwd: copyOfExample("radiohead-sender"),
    input: runSketch(gateway, 0.1, air),
  });
  expect(readingsIn(stdout)).toEqual([{ message: "soil", values: { node: 3, count: 0, moisture: 0 } }]);
});

for (const [name, run, needs] of [
  ["simulator", onSimulator, []],
  ["real interpreter", onInterpreter, ["espruino"]],
]) {
  testWith("avr-gcc", ...needs)(
    `what Espruino packs the Uno unpacks, and the reverse (${name})`,
    async () => {
      const echo = `#include "motepack.h"
      motepack_inbox inbox;
      void setup() { Serial.begin(115200); }
      void loop() { if (Serial.available() && motepack_read(&inbox, Serial.read())) answer(); }
      void answer() {
        mp_weather weather;
        uint8_t payload[MP_WEATHER_SIZE];
        if (!mp_weather_receive(&weather, &inbox)) return;
        weather.humidity = 100 - weather.humidity;
        Serial.write(payload, mp_weather_pack(&weather, payload, sizeof payload));
      }`;
      const onEspruino = async (statements) =>
        run((await build({ "motepack.yaml": WEATHER_SCHEMA, "main.ts": program(statements) })).code);
      const frames = await onEspruino(
        WEATHER.map(({ values }) => `api.sendWeather(${JSON.stringify(values)});`),
      );
      const answers = runSketch(
        await buildSketch(scratch({ "motepack.yaml": WEATHER_SCHEMA, "echo.ino": echo })),
        0.4,
        Buffer.from(frames),
      );
      const printed = reports(
        await onEspruino(
          WEATHER.map((_, i) => `report(api.unpackWeather([${[...answers.subarray(8 * i, 8 * i + 8)]}]));`),
        ),
      );
      expect(like(undefined, printed)).toEqual(
        WEATHER.map(({ values }) => ({ ...values, humidity: 100 - values.humidity })),
      );
    },
  );
}

test("awkward names work, several files share one counter, and a mistake is named by its line", async () => {
  const fields = {
    class: "u8",
    min: "u8",
    PI: "u8",
    B1: "u8",
    size_t: "u8",
    errno: { values: ["a b", "a-b", "é", "*/"] },
    n: { type: "u8", role: "counter" },
  };
  const schema = { messages: { int: { fields } } };
  const cwd = scratch({
    "motepack.yaml": schema,
    "other.cpp":
      '#include <Arduino.h>\n#include "motepack.h"\nvoid other(mp_int *v) { mp_int_send(v, Serial); }',
    "main.ino": `#include "motepack.h"\n#include <Wire.h>\nvoid other(mp_int *);\nvoid loop() {}\nvoid setup() {
      Serial.begin(115200); mp_int v = {}; v.class_ = 1; v.min = 2; v.PI_ = 3; v.errno_ = MP_INT_ERRNO_A_B_1; mp_int_send(&v, Serial); other(&v); }`,
  });
  const values = { class: 1, min: 2, PI: 3, B1: 0, size_t: 0, errno: "a-b" };
  const frames = [0, 1].map((n) => loadSchema(schema).encodeFrame("int", { ...values, n }));
  expect(runSketch(await buildSketch(cwd), 0.02)).toEqual(Buffer.concat(frames));
  writeFileSync(join(cwd, "main.ino"), readFileSync(join(cwd, "main.ino"), "utf8").replace("v.min", "v.mni"));
  await expect(buildSketch(cwd)).rejects.toThrow(/main.ino:6:\d+: error: .*mni/);
  writeFileSync(join(cwd, "motepack.yaml"), "messages: { m: { fields: { class: u8, class_: u8 } } }");
  await expect(buildSketch(cwd)).rejects.toThrow("class and class_ would both be class_ in C");
});

test("the simulated chip loses no byte that arrives while it transmits", async () => {
  const sketch = `uint8_t heard; void setup() { Serial.begin(115200); }
    void loop() { while (Serial.read() >= 0) heard++; Serial.write(heard); }`;
  const { usart, run } = avrChip(await buildSketch(scratch({ "main.ino": sketch })), "atmega328p");
  let [left, last] = [250, 0];
  usart.onByteTransmit = (byte) => (last = byte);
  for (let slice = 0; slice < 400; slice++) {
    run(3001 + slice);
    if (usart.rxEnable && left && left--) usart.writeByte(1);
  }
  expect(last).toBe(250);
});

test("a sketch with ordinary habits builds, and an error keeps its line", async () => {
  const main = [
    "#ifdef NEVER\nvoid unused(Unknown u) {}\n#endif",
    "void (*later)() = hi;",
    "void setup() { hi(); show(1); go(); }",
    "struct Settings { int x; };\nvoid use(Settings &s) {}\nvoid loop() { Settings s; use(s); }",
    "void x(int a) {\n#ifdef A\nif (a) {\n#else\nif (!a) {\n#endif\n}\n}",
    "#if 0\nvoid old() {\n#endif",
    "#define EMPTY(name) void name() {}\nEMPTY(nothing)\nvoid hi() {}",
    "template <typename T> void show(T x) {}\nISR(TIMER1_OVF_vect) {}",
  ].join("\n");
  const radio = '#include "motepack.h"\nvoid put(const mp_weather &w) {}\nvoid go() { put(mp_weather()); }';
  const files = { "motepack.yaml": WEATHER_SCHEMA, "main.ino": main, "radio.ino": radio };
  expect(await buildSketch(scratch(files))).toMatch(/^:10000000/);
  await expect(
    buildSketch(scratch({ ...files, "main.ino": main.replace("use(s);", "uze(s);") })),
  ).rejects.toThrow("main.ino:8:");
});
