import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { buildSketch, runSketch } from "../support/arduino.ts";
import { launch, motepack } from "../support/cli.ts";
import { build, linesOf, testOnBoth } from "../support/firmware.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

// What users have written and stored with the first release. Neither the files nor these checks may change.
const cwd = join(ROOT, "test", "frozen", "1");
const read = (name) => readFileSync(join(cwd, name), "utf8");
const files = (...names) => Object.fromEntries(names.map((name) => [name, read(name)]));

test.each([
  ["check --json", "check.json"],
  ["decode frames.txt", "readings.jsonl"],
  ["decode frames.cobs --input cobs", "readings.jsonl"],
  ["decode packets.txt --schema motepack.yaml --fport 1", "readings.jsonl"],
  ["decode recording.rec --format csv", "recording.csv"],
  ["encode readings.jsonl", "packets.txt"],
])("motepack %s gives %s", async (command, expected) => {
  const { stdout, code } = await motepack(command.split(" "), { cwd });
  expect(code).toBe(0);
  if (expected.endsWith(".json")) expect(JSON.parse(stdout)).toMatchObject(JSON.parse(read(expected)));
  else expect(stdout).toBe(read(expected));
});

testOnBoth("the firmware sends the same frames", async (run) => {
  expect(linesOf(await run((await build(files("motepack.yaml", "main.ts"))).code))).toEqual(
    linesOf(read("frames.txt")),
  );
});

testWith("avr-gcc")("the sketch sends the same frames", async () => {
  expect(String(runSketch(await buildSketch(scratch(files("motepack.yaml", "sketch.ino"))), 0.1))).toBe(
    read("frames.txt"),
  );
});

test("the program that uses each export runs", async () => {
  const input = transformSync(read("program.mts"), { loader: "ts" }).code;
  expect(await launch(process.execPath, ["--input-type=module"], { input }).done).toMatchObject({
    stdout: "all is well\n",
    code: 0,
  });
});
