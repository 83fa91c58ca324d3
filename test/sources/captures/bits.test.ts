import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Pipeline } from "../../../host/pipeline/pipeline.ts";
import { wrappingIn } from "../../../host/pipeline/unwrap/steps.ts";
import { openCapture } from "../../../host/sources/captures/read-capture.ts";
import { layoutWith } from "../../support/locks.ts";
import { ROOT } from "../../support/scratch.ts";

const fixture = (name) => readFileSync(join(ROOT, "test", "fixtures", "wires", name), "utf8");
const WEATHER = fixture("ones-and-zeros.yaml");
const READING = { t: 142, h: 61 };
const SHORT = "the packet is too short: 20 bits, and m needs 21";

/** Gives the values of each reading, and the words of each notice. */
function decode(text, options = {}, schema = WEATHER) {
  const [got, layout, bytes] = [[], layoutWith(schema), Buffer.from(text)];
  const notify = ({ code, facts }) => got.push(facts.error?.problem ?? facts.problem ?? facts.text ?? code);
  const pipeline = new Pipeline({ wrapping: wrappingIn(options) }, notify, Date.now);
  pipeline.sinks.push({
    reading: ({ values, meta }) => got.push({ ...values, ...(meta?.rssi && { rssi: meta.rssi }) }),
  });
  const reader = openCapture("f", { bytes, isWhole: true }, layout, options, pipeline.open({ layout }));
  reader.push(bytes);
  reader.end();
  return got;
}

test.each([
  ["digits", {}, [{ level: 50 }, { level: 127.5 }, { level: -0.9 }]],
  ["bcd-number", { line: ["{hex}"] }, [{ volts: 13.18 }, { volts: 2.45 }]],
  ["ones-and-zeros", { input: "bits" }, [READING, { t: -21, h: 88 }, { t: 223, h: 34 }]],
  ["a-bit-short", { input: "bits" }, [SHORT]],
  [
    "late-by-some-bits",
    { sync: "2dd4" },
    [
      { t: 1842, h: 61 },
      { t: -315, h: 88 },
      { t: 2706, h: 34 },
    ],
  ],
])("the capture %s", (name, options, expected) => {
  expect(decode(fixture(`${name}.txt`), options, fixture(`${name}.yaml`))).toEqual(expected);
});

test.each([
  "01000010 00111001 11101",
  "0b0100_0010_0011_1001_1110_1",
  "0,1,0,0,0,0,1,0,0,0,1,1,1,0,0,1,1,1,1,0,1",
  "2026-03-02 10:15:01 010000100011100111101",
  "010000100011100111101 [Pause: 9120 samples]",
])("bits are read from %s", (line) => {
  expect(decode(line, { input: "bits" })).toEqual([READING]);
});

test("a first group of ten bits is no time", () => {
  expect(decode("1100001000 11100111101", { input: "bits" })).toEqual([READING]);
});

test("lines of bits that look like full rows of hex are not joined", () => {
  const schema = "{ endian: big, messages: { m: { fields: { v: { type: u1, count: 200 } } } } }";
  const got = decode(`${"1".repeat(32)}\n${"1".repeat(16)}\n`, { input: "bits" }, schema);
  expect(got).toEqual([expect.stringContaining("4 bytes"), expect.stringContaining("2 bytes")]);
});

test("a line with another digit is damaged, and bits that are read as hex get a note", () => {
  expect(decode("010000100011200111101", { input: "bits" })).toEqual(["f:1 this is not just 0s and 1s"]);
  expect(decode("0100001000111001111010")[0]).toMatch(/add --input bits/);
});

test("{binary} stands in a pattern", () => {
  const text = "RX 010000100011100111101 rssi -70\nRX 01000010001110011110 rssi -71\n";
  expect(decode(text, { line: ["RX {binary} rssi {rssi}"] })).toEqual([{ ...READING, rssi: -70 }, SHORT]);
});

test.each([
  (bits, hex) => `{${bits}}${hex}`,
  (bits, hex) => `bitbuffer:: Number of rows: 1\n[00] {${bits}} ${`${hex}0`.match(/../g).join(" ")} : 0100`,
  (bits, hex) => JSON.stringify({ model: "shed", codes: [`{${bits}}${hex}`] }),
  (len, data) => JSON.stringify({ model: "shed", rows: [{ len, data }] }),
])("a row of rtl_433 knows its length in bits (%#)", (row) => {
  const text = [row(21, "4239e8"), row(20, "4239e"), row(25, "4239e88")].join("\n");
  expect(decode(text)).toEqual([READING, SHORT, READING]);
});

test("of a row's repeats, the longest counts", () => {
  const rows = "bitbuffer:: Number of rows: 2\n[00] {20} 42 39 e0\n[01] {21} 42 39 e0";
  const json = JSON.stringify({ model: "shed", codes: ["{20}4239e0", "{21}4239e0"] });
  for (const text of [rows, json]) expect(decode(text)).toEqual([{ t: 142, h: 60 }]);
});

test("binary records need a size before a sync word can be looked for", () => {
  const bytes = Buffer.from("555516ea00000239e8", "hex");
  expect(() => decode(bytes, { sync: "2dd4" })).toThrow(/nothing shows where its packets end/);
});
