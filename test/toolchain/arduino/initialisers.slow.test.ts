import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { structOf } from "../../../host/targets/c/structs.ts";
import { shortInitialiserWarnings } from "../../../host/toolchain/arduino/short-initialisers.ts";
import { ARDUINO_ENV as env } from "../../support/arduino.ts";
import { motepack, readingsIn } from "../../support/cli.ts";
import { layoutWith } from "../../support/locks.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const SCHEMA = { messages: { room: { fields: { a: "u8", at: { fields: { x: "u8", y: "u8" } }, b: "u8" } } } };
const warningsOf = (code) =>
  shortInitialiserWarnings(layoutWith(SCHEMA), [join(scratch({ "s.ino": `\n${code}` }), "s.ino")]);
const simulate = (cwd, ...more) =>
  motepack(["flash", "--port", "sim", "--monitor", "--count", "1", ...more], { cwd, env });

test.each([
  "mp_room r = {1, {2, 3}};",
  "static const mp_room_steps r{max(1, 2), {2, 3},};",
  "send((mp_room){.5, {2, 3} /* , 4 */});",
  "return mp_room{',', {2, 3}};",
])("too few values by position are warned of: %s", (code) => {
  expect(warningsOf(code)).toEqual([
    expect.stringMatching(/s\.ino:2 warning: mp_room\w* has 3 members and is given 2 values/),
  ]);
});

test.each([
  "mp_room r = {}; mp_room s = {0}; mp_room t;",
  "mp_room r = {1, {2, 3}, 4}; mp_room s = {1, 2, 3, 4};",
  "mp_room r = {.a = 1}; mp_room s = {a: 1};",
  '// mp_room r = {1};\nputs("mp_room r = {1}");',
  "#define REST {2, 3}, 4\nmp_room r = {1, REST};",
  "struct Mine : mp_room { int more; }; mp_room make() { return other; }",
  "mp_room rooms[1] = {{1, {2, 3}, 4}};",
])("nothing is said of %s", (code) => {
  expect(warningsOf(code)).toEqual([]);
});

testWith("avr-gcc")("the build gives the warning", async () => {
  const sketch = `#include "motepack.h"\nvoid setup() { Serial.begin(9600); }\nvoid loop() { mp_room r = {1}; mp_room_send(&r, Serial); }`;
  const cwd = scratch({ "motepack.yaml": SCHEMA, "main.ino": sketch });
  const { stderr } = await motepack(["build", "--board", "uno"], { cwd, env });
  expect(stderr).toContain("main.ino:3 warning: mp_room has 3 members and is given 1 value by position");
});

testWith("avr-gcc")("init's sketch sends an inserted field as the value nearest to 0", async () => {
  const cwd = scratch();
  await motepack(["init", "--board", "uno"], { cwd, env });
  const file = join(cwd, "motepack.yaml");
  const inserted = "      dew: { range: [-40, 85] }\n      pressure: { range: [300, 1100] }\n$&";
  writeFileSync(file, readFileSync(file, "utf8").replace("      light:", inserted));
  const { stdout, stderr } = await simulate(cwd);
  expect(readingsIn(stdout)[0].values).toMatchObject({ dew: 0, pressure: 300 });
  expect(stderr).not.toContain("warning");
});

test("a count, a length and the flag of an if are members too", () => {
  const fields = {
    n: "u8",
    list: { type: "u8", count: "u8", max: 4 },
    data: { type: "bytes", length: "u8", max: 4 },
    extra: { type: "u8", if: "n > 1" },
  };
  const layout = layoutWith({ messages: { room: { fields } } });
  const declared = structOf(layout.messages[0], "mp_room", "units").slice(1, -1);
  expect(declared).toHaveLength(7);
  const sketch = join(scratch({ "s.ino": "mp_room r = {1};" }), "s.ino");
  expect(shortInitialiserWarnings(layout, [sketch])[0]).toContain("has 7 members");
});
