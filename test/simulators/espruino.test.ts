import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SIMULATED_MODULES, simulateEspruino } from "../../host/simulators/espruino.ts";
import { motepack } from "../support/cli.ts";
import { linesOf, testOnBoth } from "../support/firmware.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { slowTest } from "../support/tools.ts";

const NAMES = "I2C1 Serial1 Puck Bangle Microbit NRF Q0 g setWatch".split(" ");

async function simulate(code) {
  const link = simulateEspruino(`function show(value) { print(JSON.stringify(value)); } ${code}`, {
    pins: ["A0", "A1"],
    names: NAMES,
  });
  const lines = linesOf(Buffer.concat(await link.stream.toArray()).toString("latin1"));
  return { lines, ending: link.ending().message };
}

const within = (low, high) =>
  expect.toSatisfy((value) => typeof value === "number" && value >= low && value <= high);
const CELSIUS = within(10, 35);
const HUMIDITY = within(20, 80);
const HPA = within(950, 1050);
const xyz = (limit, z) => ({
  x: within(-limit, limit),
  y: within(-limit, limit),
  z: within(z - limit, z + limit),
});
const driver = (name, maker = "connect") => `require("${name}").${maker}(I2C1)`;
const once = (owner, event) =>
  `${owner}.on("${event}", function (value) { show(value); ${owner}.removeAllListeners(); })`;

// The names and units are those of the drivers' and the boards' own documentation.
test.concurrent.each([
  [`show(${driver("BME280")}.getData())`, { temp: CELSIUS, pressure: HPA, humidity: HUMIDITY }],
  [`show(${driver("BMP280", "connectSPI")}.getData())`, { temp: CELSIUS, pressure: HPA }],
  [`${driver("BMP085")}.getPressure(show)`, { pressure: within(95e3, 105e3), temperature: CELSIUS }],
  [`show(${driver("BMP085")}.getAltitude(89875, 101325))`, within(999, 1001)],
  [`var b = ${driver("BME280")}; b.readRawData(); show(b.calibration_H(b.hum_raw) / 1024)`, HUMIDITY],
  [`show(${driver("HTU21D")}.getDewPoint(20, 50))`, within(9.2, 9.4)],
  [`show(${driver("BME680", "connectI2C")}.get_sensor_data().temperature)`, CELSIUS],
  [`var w = new OneWire(A1); require("DS18B20").connect(w, w.search()[0]).getTemp(show)`, CELSIUS],
  [`show(${driver("DS18B20")}.getTemp())`, CELSIUS],
  [`${driver("DHT22")}.read(show)`, { raw: expect.any(String), temp: CELSIUS, rh: HUMIDITY }],
  [`${driver("SHT4x")}.read(show)`, { temp: CELSIUS, humidity: HUMIDITY }],
  [`show(${driver("MPU6050")}.getGravity().clone())`, Object.values(xyz(0.1, 1))],
  [`require("HC-SR04").connect(A0, A1, show).trigger()`, within(2, 400)],
  [
    `var gas = require("CCS811").connectI2C(I2C1, { int: A0 }); ${once("gas", "data")}`,
    { eCO2: within(400, 8192), TVOC: within(0, 1187), new: true },
  ],
  [`Puck.accelOn(104); ${once("Puck", "accel")}`, { acc: xyz(800, 8192), gyro: xyz(800, 0) }],
  [`Puck.on("mag", function (m) { show(Object.keys(m)); Puck.magOff(); }); Puck.magOn(80)`, ["x", "y", "z"]],
  [once("Bangle", "accel"), { ...xyz(0.1, -1), diff: within(0, 0.1), mag: within(0.9, 1.1) }],
  [
    `Bangle.setHRMPower(1, "app"); ${once("Bangle", "HRM")}`,
    { bpm: within(40, 180), confidence: within(0, 100) },
  ],
  [`Bangle.getPressure().then(show)`, { temperature: CELSIUS, pressure: HPA, altitude: within(-500, 500) }],
  [`show(acceleration())`, xyz(0.1, 1)],
  [
    `show([E.getBattery(), NRF.getBattery(), Q0.sda.analog()])`,
    [within(5, 100), within(2, 3.6), within(0, 1)],
  ],
])("%s", async (code, expected) => {
  expect((await simulate(code)).lines.map((line) => JSON.parse(line))).toEqual([expected]);
});

test("the manual lists the simulated modules", () => {
  const page = readFileSync(join(ROOT, "docs/simulator.md"), "utf8");
  expect(SIMULATED_MODULES.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

for (const [name, code, expected] of [
  [
    "a timer's code as text",
    `let n = 4; const twice = (x) => 2 * x; setTimeout("print(twice(n))", 1);`,
    ["8"],
  ],
  [
    "events on any object, which wait their turn",
    `class Probe {} var p = new Probe(); function never() { print("never"); }
     p.on("x", never); p.on("x", function (a, b) { print(a + b, this === p); }); p.removeListener("x", never);
     p.emit("x", 1, 2); for (var key in p) if (key == "on") print(key); print("first");`,
    ["first", "3 true"],
  ],
  [
    "modules from text, a function and Storage",
    `Modules.addCached("a", "exports.v = 1"); Modules.addCached("b", function () { exports = { v: 2 }; });
     Modules.addCached("c", "var b = require('b'); module.exports = b.v + 1");
     require("Storage").write("d", "exports.v = 4"); print(require("a").v, require("b").v, require("c"), require("d").v);`,
    ["1 2 3 4"],
  ],
  [
    "Storage",
    `var s = require("Storage"); s.eraseAll(); s.write("j", { a: [1] }); s.write("p", "ab", 0, 4); s.write("p", [99, 100], 2);
     print(s.readJSON("j").a[0], s.read("p"), s.read("p", 1, 2), s.read("none"), s.readJSON("p", true));
     s.erase("j"); print(s.list().join()); s.open("log", "w").write("1\\n"); s.open("log", "a").write("2");
     var f = s.open("log", "r"); print(JSON.stringify([f.getLength(), f.readLine(), f.readLine(), f.readLine()]));`,
    ["1 abcd bc undefined undefined", "p", '[3,"1\\n","2",null]'],
  ],
]) {
  testOnBoth(name, async (run) => expect(linesOf(await run(code))).toEqual(expected));
}

test("init listeners run after the program, and then onInit", async () => {
  const code = `const onInit = () => print(3); E.on("init", () => print(2)); let g = 1; print(g);`;
  expect((await simulate(code)).lines).toEqual(["1", "2", "3"]);
});

test.each([
  ["print(1)", /nothing left to do\n.*Send from a timer/],
  ["Puck.on('mag', print)", /nothing left to do\n.*sensor that is turned on/],
  [
    "setWatch(print, A0); Bangle.on('touch', print)",
    /waits for setWatch or the touch event of Bangle, which is not/,
  ],
  ["null.x", /after the error above\n {2}Correct that error/],
  ["I2C1.readFrom(1, 2)[0]", /after the error above\n.*comes from I2C1.readFrom, which is not simulated/],
  ["require('Wifi').getIP().ip", /after the error above\n.*the module Wifi, which is not simulated/],
])("the advice after %s", async (code, advice) => {
  expect((await simulate(code)).ending).toMatch(advice);
});

test("a program that draws keeps running, and is told once", async () => {
  const { lines } = await simulate(`g.clear().drawString("a", 0, 0).flip(); print("on")`);
  expect(lines).toEqual(["the screen is not simulated, and does nothing", "on"]);
});

describe.concurrent("flash --port sim, with no module store", () => {
  const flash = (source, files = {}) => {
    const cwd = scratch({
      "motepack.yaml": { messages: { reading: { fields: { value: { range: [-40, 85], step: 0.01 } } } } },
      "main.ts": `import { sendReading } from "./motepack.yaml"; ${source}`,
      ...files,
    });
    const env = { MOTEPACK_MODULE_URL: "file:///none", MOTEPACK_CACHE: join(cwd, "cache") };
    return motepack(["flash", "--port", "sim", "--monitor", "--count", "2"], { cwd, env });
  };

  slowTest("gives a driver's readings, and says once that they are made up", async () => {
    const { stdout, stderr, code } = await flash(`I2C1.setup({ scl: B8, sda: B9 });
      const sensor = require("BME280").connect(I2C1);
      setInterval(() => sendReading({ value: sensor.getData().temp }), 10);`);
    expect(linesOf(stdout).map((line) => JSON.parse(line).values.value)).toEqual([CELSIUS, CELSIUS]);
    expect([stderr.match(/made up|not simulated/g), code]).toEqual([["made up"], 0]);
  });

  slowTest("names another driver as not simulated, when it fails in a promise too", async () => {
    const { stderr, code } = await flash(
      `Promise.resolve().then(() => sendReading({ value: require("Odd").read(I2C1) }));`,
      { "modules/Odd.js": "exports.read = function (bus) { return bus.readFrom(1, 1)[0]; };" },
    );
    expect(stderr).toMatch(
      /module Odd is not simulated.*\n.*Unhandled promise rejection: TypeError[^]*real board/,
    );
    expect([stderr.includes("setInterval"), code]).toEqual([false, 1]);
  });
});
