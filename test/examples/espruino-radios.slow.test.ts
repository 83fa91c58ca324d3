import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadSchema, ReadingParser } from "../../host/library/index.ts";
import { boardNamed } from "../../host/toolchain/boards.ts";
import { buildEspruino } from "../../host/toolchain/espruino/build.ts";
import { motepack } from "../support/cli.ts";
import { linesOf, testOnBoth } from "../support/firmware.ts";
import { ROOT, scratch } from "../support/scratch.ts";

// Stand-ins that make the demands of the real drivers. A sender prints to the air; AIR is what a gateway hears.
const DRIVERS = {
  NRF24L01P: `exports.connect = function (spi, csn, ce, size) { claim(csn, ce); return { init: function () {},
    send: function (data) { if (Array.isArray(data) && data.length == (size || 16)) air(data); },
    getDataPipe: function () { return AIR.length ? 1 : undefined; }, getData: function () { return E.toUint8Array(AIR.shift()); } }; };`,
  RFM69: `exports.connect = function (spi, options, ready) { var isListening; claim(options.cs, options.rst); later.push(ready); return { sendPacket: air,
    rxmode: function () { isListening = true; }, getPacket: function () { if (isListening && AIR.length) return E.toUint8Array(AIR.shift()); } }; };`,
  // The radio stores each packet after the last, and the driver reads on from its last read. Only rx resets both.
  SX127x: `exports.connect = function (options) { var hear, tx, fifo, isIdle = true, isDamaged; later.push(options.callback); claim(options.cs, options.rst);
    return { standby: function () { isIdle = true; }, setTxConfig: function (given) { tx = given; }, setRxConfig: function () {},
    rx: function (callback) { hear = callback; if (isIdle) fifo = []; isIdle = false; },
    send: function (data, done) { if (tx.crcOn && tx.forcePaBoost) air(data); done(); },
    onIRQ: function () { if (isIdle || !AIR.length) return; isDamaged = !isDamaged; fifo.push(isDamaged ? [9, 9, 9] : AIR.shift());
      if (isDamaged) hear("RxError"); else hear(null, { data: E.toUint8Array(fifo.shift()), rssi: 40, snr: 236 }); } }; };`,
  RN2483: `module.exports = function (serial, options) { var isJoined, isAwake; claim(options.reset); this.loraTX = function (data, done) { if (isJoined) air(data); done(null); };
    this.reset = function () { later.push(function () { isAwake = true; }); };
    this.LoRaWAN = function (address, network, application, done) { isJoined = isAwake && address.length == 8; later.push(done); }; };`,
};

// The Pico's pins but for B6 and B7, where its console goes when it is off USB. B0 is not led out.
const FREE_PINS = "A0 A1 A2 A3 A4 A5 A6 A7 A8 A10 B1 B3 B4 B5 B8 B9 B10 B13 B14 B15".split(" ");

/** The board around an example: timers that the test turns, a thermometer, and Bluetooth. */
function benchAround(code, heard, turns) {
  return `var AIR = ${JSON.stringify(heard)}, timers = [], later = [];
    function air(data) { print(JSON.stringify(E.toString(data).split("").map(function (c) { return c.charCodeAt(0); }))); }
    function claim() { for (var i = 0; i < arguments.length; i++) if (arguments[i] != "free") throw new Error("not a free pin"); }
    var bus = { setup: function (baud, pins) { pins = pins || baud; Object.keys(pins).forEach(function (role) { claim(pins[role]); }); } };
    var ${FREE_PINS.map((pin) => `${pin} = "free"`)}, B0, B6, B7;
    var bluetooth = {
      setAdvertising: function (_, options) { if (options.showName !== false && options.manufacturer == 0x0590) air(options.manufacturerData); },
      setScan: function (hear) { AIR.forEach(function (data) { for (var i = 0; i < 3; i++) hear({ id: "c8:0a:0b:0c:0d:0e random", rssi: -71, manufacturerData: E.toUint8Array(data).buffer }); }); } };
    (function (SPI1, SPI2, Serial2, NRF, setInterval, setTimeout) { ${code.replaceAll("E.getTemperature()", "21.5")}
    })(bus, bus, bus, bluetooth, function (run) { timers.push(run); }, function (run) { later.push(run); });
    while (later.length) later.shift()(null);
    for (var turn = 0; turn < ${turns}; turn++) timers.forEach(function (run) { run(); });`;
}

for (const [name, board] of [
  ["nrf24", "pico"],
  ["rfm69", "pico"],
  ["sx127x", "pico"],
  ["rn2483", "pico"],
  ["ble-puck", "puckjs"],
]) {
  const source = join(ROOT, "examples", name);
  const files = Object.fromEntries(
    readdirSync(source)
      .filter((file) => /^[^.]+\.(ts|yaml)$/.test(file))
      .map((file) => [file, readFileSync(join(source, file))]),
  );
  const modules = Object.fromEntries(
    Object.entries(DRIVERS).map(([driver, text]) => [`modules/${driver}.js`, text]),
  );
  const builds = {};
  const built = async (entry) =>
    (
      await (builds[entry] ??= buildEspruino(
        join(scratch({ ...files, ...modules }), entry),
        boardNamed(board),
      ))
    ).code;

  testOnBoth(`${name}: what the sender sends arrives as readings`, async (run) => {
    const schema = loadSchema(files["motepack.yaml"]);
    const air = linesOf(
      await run(benchAround(await built("sender.ts"), [], name === "rn2483" ? 300 : 3)),
    ).map((line) => JSON.parse(line));
    if (name === "rn2483") {
      expect(air.map((packet) => packet.length)).toEqual([36]);
      return expect(schema.decode(Uint8Array.from(air[0]), { port: 1 }).at(-1)).toMatchObject({
        values: { temperature: 21.5 },
        meta: { age: 60 },
      });
    }
    const line = await run(benchAround(await built("gateway.ts"), air, 9));
    const readings = await new ReadingParser(schema).end(Buffer.from(line, "latin1")).toArray();
    expect(readings.map(({ values }) => values)).toEqual(
      [0, 1, 2].map((count) => ({ node: 1, count, temperature: 21.5 })),
    );
    const facts = { sx127x: { rssi: -122, snr: -5 }, "ble-puck": { device: "c8:0a:0b:0c:0d:0e", rssi: -71 } };
    expect(readings[0].meta).toEqual(facts[name]);
  });
}

test("the sx127x example allows no more than the 64 bytes that its driver receives", () => {
  const schema = readFileSync(join(ROOT, "examples/sx127x/motepack.yaml"), "utf8");
  expect(() => loadSchema(`${schema}      more: { type: bytes, length: 61 }\n`)).toThrow(/65 bytes.* 64/);
});

// Of an advertisement's 31 bytes, the flags take 3, the company 4, and "Puck.js 1a2b" 14.
test("the ble-puck example allows no payload that would cut the Puck's name short", () => {
  const schema = readFileSync(join(ROOT, "examples/ble-puck/motepack.yaml"), "utf8");
  expect(() => loadSchema(`${schema}      more: { type: bytes, length: 7 }\n`)).toThrow(/11 bytes.* 10/);
});

// Worked out by hand, in symbols: 85.25 of 32.768 ms, 60.25 of 1.024 ms, and 45.25 of 8.192 ms.
test.each([
  ["lorawan-eu868-dr0", 51, "2793.5 ms on air; 309 packets a day within the 1% duty cycle", true],
  ["lorawan-eu868-dr5", 10, "61.7 ms on air; 14004 packets a day", false],
  ["lorawan-us915-dr0", 11, "370.7 ms on air; no duty cycle", true],
])("check gives the time on air of %s", async (radio, length, text, warns) => {
  const cwd = scratch({
    "motepack.yaml": { radio, messages: { m: { fields: { v: { type: "bytes", length } } } } },
  });
  const { stdout, stderr } = await motepack(["check"], { cwd });
  expect([stdout, stderr.includes("MAC commands")]).toEqual([expect.stringContaining(text), warns]);
});
