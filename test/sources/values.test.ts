import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LIMITS } from "../../host/base/limits.ts";
import { SchemaDraft } from "../../host/explain/draft-schema.ts";
import { NO_MESSAGES } from "../../host/schema/layout.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { streamReader } from "../../host/sources/stream-reader.ts";
import { valuesIn } from "../../host/sources/values/line.ts";
import { motepack, readingsIn } from "../support/cli.ts";
import { COUNTED, framesOf, monitorOn, upTo } from "../support/live.ts";
import { layoutWith } from "../support/locks.ts";
import { pipelineFor } from "../support/pipeline.ts";
import { scratch } from "../support/scratch.ts";
import { slowTest } from "../support/tools.ts";
import { fixture } from "../support/vectors.ts";

/** What a port gives that prints this text, a byte at a time. */
function heard(text, options = { values: "named" }, layout = NO_MESSAGES) {
  const { newSession, readings, notices } = pipelineFor(layout);
  const reader = streamReader(layout, options, newSession(), () => ({}));
  for (const byte of Buffer.from(text)) {
    reader.push(Uint8Array.of(byte));
    reader.idle();
  }
  reader.end();
  const said = notices
    .filter(({ code }) => code !== "console")
    .map(({ facts }) => facts.text ?? facts.problem);
  return { readings, values: readings.map(({ values }) => values), said: said.join("\n") };
}

const twice = (line, options) => heard(`\n${line}\r\n${line}\r\n`, options).values[0];

test.each([
  ["temp=21.5 hum=40", { temp: 21.5, hum: 40 }],
  [
    "Humidity: 40.00%  Temperature: 21.50°C 70.70°F  Heat index: 20.8°C 69.5°F",
    { Humidity: 40, Temperature: 21.5, Temperature_F: 70.7, Heat_index: 20.8, Heat_index_F: 69.5 },
  ],
  ["Temperature = 21.50 *C", { Temperature: 21.5 }],
  ["T: 21.5 C H: 40 %", { T: 21.5, H: 40 }],
  ["a = 1 m = 2", { a: 1, m: 2 }],
  [
    "Acceleration X: 0.12, Y: -0.5, Z: 9.81 m/s^2",
    { Acceleration_X: 0.12, Acceleration_Y: -0.5, Acceleration_Z: 9.81 },
  ],
  ["Gyro: 1.5, -2, 3", { Gyro_1: 1.5, Gyro_2: -2, Gyro_3: 3 }],
  ["co2(ppm):412 temp(C):21.5", { co2: 412, temp: 21.5 }],
  ["TVOC 0 ppb\teCO2 400 ppm", { TVOC: 0, eCO2: 400 }],
  ["PM2.5: 12, PM10: 20", { PM2_5: 12, PM10: 20 }],
  ["Température: 21,5 °C", { Température: 21.5 }],
  ["t:21,5 h:40,25", { t: 21.5, h: 40.25 }],
  ["a:1,b:2,c:3", { a: 1, b: 2, c: 3 }],
  ["R: 12 G: 34 B: 56", { R: 12, G: 34, B: 56 }],
  ["T: 21 C 70 F", { T: 21, T_F: 70 }],
  ["T: 21 degrees C H: 40 % RH P: 998 hPa", { T: 21, H: 40, P: 998 }],
  ["Sensor 1: 21.5, adc[0] = 512", { Sensor_1: 21.5, adc_0: 512 }],
  ["U: 1.5e3 V", { U: 1500 }],
  ["error: 0.25", { error: 0.25 }],
  ["v: 1.5e-3, w: -inf", { v: 0.0015, w: null }],
  ['{"a":{"x":1},"=cmd|\'":2,"on":true,"__proto__":3}', { a_x: 1, cmd: 2, on: 1, proto: 3 }],
])("%s", (line, values) => {
  expect(twice(line)).toEqual(values);
});

test.each([
  "temp:21,5",
  "IP: 192.168.1.5",
  "Date: 2026-03-02",
  "at: 12:30:45",
  "load:0x3fff0030,len:1184",
  "n: 0017",
  "flags: 0xFF",
  "n: 12ab",
  "rail: 3V3",
  "T: - 5 C",
  "Pressure: 101,325 Pa",
  "Error code: 2",
  "range: 65535 TIMEOUT",
  "Sending 5 of 10",
  "RX: 12 34 56 78",
  "Sending packet 5",
  "n: 12345678901234567891",
  ">temp:1627551892437:21.5",
  '{"sensor":"b","t":1}',
  "21.5,40",
])("%s gives no reading", (line) => {
  expect(twice(line)).toBeUndefined();
});

test.each(["21.5,40", "(21.5, 40)", "21,5;40", "21.500 40"])("with --values, %s has two values", (line) => {
  expect(twice(line, { values: true })).toEqual({ value1: 21.5, value2: 40 });
});

test("a port's first and last lines may be cut, and a form's first line is not lost", () => {
  expect(heard("t:1.5\nboot: 3\nt:21.5\nt:22.5\nt:2").values).toEqual([{ t: 21.5 }, { t: 22.5 }]);
});

test("values that differ in their unit or their heading do not share a name", () => {
  const lines = "Temp: 21 C\nTemp: 70 F\nAccel:\n X = 1\nGyro:\n X = 2\n";
  expect(Object.assign({}, ...heard(`\n${lines}${lines}`).values)).toEqual({
    Temp: 21,
    Temp_F: 70,
    Accel_X: 1,
    Gyro_X: 2,
  });
});

test.each([
  ["Inside: t=21 h=40\nOutside: t=5 h=80\n", { Inside_t: 21, h: 40, Outside_t: 5, Outside_h: 80 }],
  ["Sensor 1\nt: 21\n\nSensor 2\nt: 5\n", { Sensor_1_t: 21, Sensor_2_t: 5 }],
  ["Accel X: 1\nY: 2\nGyro X: 3\nY: 4\n", { Accel_X: 1, Accel_Y: 2, Gyro_X: 3, Gyro_Y: 4 }],
  ["Accel\nX: 1\nGyro\nX: 3\n", { Accel_X: 1, Gyro_X: 3 }],
  ["ax,ay\n1,2\nSorry, no fix\n1,2\ngx,gy\n3,4\n", { ax: 1, ay: 2, gx: 3, gy: 4 }],
])("the quantities of %j stay apart", (lines, values) => {
  expect(Object.assign({}, ...heard(`\n${lines}${lines}`).values)).toEqual(values);
});

const { examples } = JSON.parse(readFileSync(fixture("values", "examples.json"), "utf8"));

test.each(examples)("the example $example of $library needs no flag, or gives nothing", (example) => {
  const series = {};
  for (const { values, meta } of heard(`\n${example.printed}`).readings)
    for (const [name, value] of Object.entries(values))
      (series[meta?.device ? `${meta.device} ${name}` : name] ??= []).push(value);
  expect(series).toEqual(example.values);
});

test("packets and frames ask for a schema", () => {
  expect(heard("\nRX: 12ab34\nRX: 123456\nRX: 123457\n")).toMatchObject({
    values: [],
    said: expect.stringContaining("need a schema"),
  });
  expect(heard(framesOf([1, 2, 3])).said).toContain("need their schema");
});

test("with a schema, text and frames fill the same fields, and another unit is refused", () => {
  const text = `\nnode:2,n:7,t:-3.25\n${framesOf([1])}node:2,n:8,t:4\nt: 70 F\nt: 71 F\n`;
  expect(heard(text, { values: true }, layoutWith(COUNTED))).toMatchObject({
    values: [
      { node: 1, n: 1, t: 21.5 },
      { node: 2, n: 7, t: -3.25 },
      { node: 2, n: 8, t: 4 },
    ],
    said: expect.stringContaining("t is printed in F, and the schema has it in °C"),
  });
});

test("a drafted schema takes the lines that it was drafted from", () => {
  const line = "湿度: 40 %, Température: 21.5 °C, t: 1, T: 2, u8: 3";
  const draft = new SchemaDraft();
  draft.add(valuesIn(line), line);
  const { values } = heard(
    `\n${line}\n${line}\n`,
    { values: true },
    loadLayout(draft.finish().text, "draft"),
  );
  expect(values[0]).toEqual({ u6e7fu5ea6: 40, Temperature: 21.5, t: 1, T: 2, value_u8: 3 });
});

test("a long row that is nearly bytes does not hang the reader", () => {
  expect(twice(`row: ${"11 ".repeat(60)}-1`)).toMatchObject({ row_60: 11, row_61: -1 });
});

slowTest("names past the limit give no readings, and a note", () => {
  const lines = upTo(LIMITS.valueForms + 5).map((i) => `v${i}:1\n`.repeat(2));
  const { values, said } = heard(`\n${lines.join("")}`);
  expect([values.length, said]).toEqual([
    2 * LIMITS.valueNames,
    expect.stringContaining("over the limit of 256 names"),
  ]);
});

const CASES = JSON.parse(readFileSync(fixture("values", "expected.json"), "utf8"));

slowTest.each(CASES)("the log $name", async ({ args, values, only, exit = 0 }) => {
  const { stdout, code } = await motepack(args, { cwd: fixture("values") });
  const found = {};
  for (const [name, value] of readingsIn(stdout).flatMap((reading) => Object.entries(reading.values)))
    (found[name] ??= []).push(value);
  expect([found, code]).toEqual([only ? values : expect.objectContaining(values), exit]);
});

slowTest(
  "a monitor with no schema shows and records values, and import drafts the schema that takes them",
  async () => {
    const cwd = scratch();
    const monitor = await monitorOn(["--record", "log", "--count", "4", "--format", "csv"], { cwd });
    monitor.board.write("hello\nTemp: 21.50 *C\nSoil moisture: 512\nTemp: nan *C\nSoil moisture: 498\n");
    const { stdout } = await monitor.done;
    expect(stdout.replace(/^2[^,]+/gm, "")).toBe(
      "time,message,Temp,Soil_moisture\n,values,21.5,\n,values,null,\n,values,,512\n,values,,498\n",
    );
    expect((await motepack(["decode", "log", "--format", "csv"], { cwd })).stdout).toBe(stdout);
    expect((await motepack(["import", "log", "--out", "motepack.yaml"], { cwd })).stderr).toContain(
      "takes 4 on a radio",
    );
    const input = '{"Temp":null,"Soil_moisture":1023}\n{"Temp":-12.25,"Soil_moisture":0}\n';
    const packed = await motepack(["encode"], { cwd, input });
    const unpacked = await motepack(["decode", "--input", "hex"], { cwd, input: packed.stdout });
    expect(readingsIn(unpacked.stdout).map(({ values }) => values)).toEqual(readingsIn(input));
  },
);
