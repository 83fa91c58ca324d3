import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { allBoards } from "../../../host/toolchain/boards.ts";
import { launch, motepack } from "../../support/cli.ts";
import { build, linesOf, testOnBoth } from "../../support/firmware.ts";
import { afterFile, ROOT, scratch } from "../../support/scratch.ts";
import { slowTest } from "../../support/tools.ts";
import { WEATHER_SCHEMA } from "../../support/vectors.ts";

const IMPORT = 'import { sendWeather, packWeather, unpackWeather } from "./motepack.yaml";\n';
const weather = (source, board) =>
  build({ "motepack.yaml": WEATHER_SCHEMA, "main.ts": IMPORT + source }, board);

test("the weather example is within 600 bytes, and build says how many", async () => {
  const out = join(scratch(), "firmware.js");
  const { stderr, code } = await motepack(["build", "examples/weather", "--board", "pico", "--out", out]);
  const { length } = readFileSync(out);
  expect(length).toBeLessThanOrEqual(600);
  expect([stderr, code]).toEqual([expect.stringContaining(`${length} bytes`), 0]);
});

test("functions that are not used cost nothing", async () => {
  expect((await weather("print(1);")).code).toBe("print(1);");
  expect((await weather("print(unpackWeather([1]));")).code).not.toMatch(/CRC32|clip|btoa/);
  expect((await weather("print(packWeather(global.v));")).code).not.toMatch(/CRC32|btoa/);
});

test.each([
  [
    "sendWeather({ temprature: 1, humidity: 1, pressure: 1, light: 1, battery: 1 });",
    /2:15 .*temprature.*temperature/,
  ],
  ["sendWeather({ temperature: 1 });", /2:13 .*\n.*humidity/],
  ["print(new Map());", /2:11 Espruino Pico has no Map\n {2}Use an object/],
  ["print(Math.trunc(1));", /2:12 .* no Math.trunc/],
  ["print([1].flat(), 1);", /2:11 .* no Array.prototype.flat/],
  ["print(Number.isFinite(1));", /2:14 .* no Number.isFinite/],
  ["E.getBattery();", /2:3 .* no E.getBattery/],
  ["NRF.setAdvertising({});", /2:1 NRF is not declared, and Espruino Pico/],
  ["a: for (;;) break a;", /2:1 .* labels/],
  ["print(/x{3}/);", /2:7 .*\{n\}/],
  ["print(1n);", /2:7 .*BigInt/],
  ["for (const k of [1].keys()) print(k);", /2:1 .*iterators/],
  ["const of = 1; print(of);", /2:7 .* named of/],
  ['import "lodash";', /2:8 .*package "lodash"/],
  ["print(1 +);", /2:10 Expression expected/],
])("%s fails the build at its line", async (source, error) => {
  await expect(weather(source, "pico")).rejects.toThrow(new RegExp(`main.ts:${error.source}`));
});

test.each([
  ["u54", /main.ts:2:1 packM cannot run on Espruino: v is wider than the 53 bits/],
  [{ type: "string", length: "u8" }, /v has no max/],
])("a field of %j is refused where it is packed", async (v, error) => {
  const source = 'import { packM } from "./motepack.yaml";\npackM(global.v);';
  await expect(
    build({ "motepack.yaml": { messages: { m: { fields: { v } } } }, "main.ts": source }),
  ).rejects.toThrow(error);
});

slowTest.each(allBoards().filter((board) => board.family === "espruino"))(
  "the example builds for $name",
  async (board) => {
    const { code } = await weather(
      readFileSync(join(ROOT, "examples/weather/main.ts"), "utf8").replace(/.*/, ""),
      board.name,
    );
    expect(code.includes("E.CRC32")).toBe(!board.small);
  },
);

slowTest(
  "a new project passes the type check that an editor makes, and init overwrites nothing",
  async () => {
    const cwd = scratch();
    expect((await motepack(["init", "app", "--board", "pico"], { cwd })).code).toBe(0);
    const tsc = await launch(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "-p", "app"], {
      cwd,
    }).done;
    expect([tsc.stdout, tsc.code]).toEqual(["", 0]);
    expect((await motepack(["init", "app", "--board", "wifi"], { cwd })).stderr).toContain("exists already");
    expect((await motepack(["build", "app", "--out", "app/main.ts"], { cwd })).stderr).toContain(
      "is a source",
    );
  },
);

describe("modules", () => {
  testOnBoth("a local one comes first, with those that it requires", async (run) => {
    const { code } = await build({
      "main.ts": 'print(require("BME280").read(), typeof require("Storage") !== "undefined");',
      "modules/BME280.js": 'const bus = require("bus"); exports.read = () => bus.value + "°".length;',
      "modules/bus.js": "exports.value = 40; // no newline after this",
    });
    expect(linesOf(await run(code))).toEqual(["42 true"]);
  });

  slowTest("others come from the store once, then from the cache; offline, the error says so", async () => {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request.url);
      response.writeHead(request.url === "/DHT22.js" ? 200 : 404).end("exports.pin = 12345;");
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    afterFile(() => server.close());
    const cwd = scratch({ "main.ts": 'print(require("DHT22").pin);', "other.ts": '\nrequire("Nope");' });
    const env = {
      MOTEPACK_MODULE_URL: `http://127.0.0.1:${server.address().port}`,
      MOTEPACK_CACHE: join(cwd, "cache"),
    };
    const buildOf = (entry) => motepack(["build", entry, "--board", "pico"], { cwd, env });

    expect((await buildOf("main.ts")).stdout).toContain("12345");
    expect((await buildOf("other.ts")).stderr).toContain("warning: other.ts:2:9 there is no module Nope");
    expect(requests).toEqual(["/DHT22.min.js", "/DHT22.js", "/Nope.min.js", "/Nope.js"]);
    await new Promise((resolve) => server.close(resolve));
    expect((await buildOf("main.ts")).stdout).toContain("12345");
    expect((await buildOf("other.ts")).stderr).toMatch(
      /cannot download the module Nope.*\n.*modules.Nope.js/,
    );
    expect(existsSync(join(cwd, "cache"))).toBe(true);
  });
});

// The figures of docs/benchmarks.md. The target is 500.
test.each([
  ["{ temperature: T, humidity: H, pressure: P, light: L, battery: B }", 323],
  ["O", 381],
  ["O, Serial1", 443],
])("sendWeather(%s) adds no more than %i bytes", async (values, bytes) => {
  const source = `import { sendWeather } from "./motepack.yaml";\ndeclare const T, H, P, L, B, O;\nglobal.step = () => sendWeather(${values});`;
  const { generatedBytes } = await build({ "motepack.yaml": WEATHER_SCHEMA, "main.ts": source });
  expect(generatedBytes).toBeLessThanOrEqual(bytes);
});
