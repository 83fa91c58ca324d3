import { expect, test } from "vitest";
import { keepLocks } from "../../host/cli/keep-lock.ts";
import { signedLookalikeWarnings } from "../../host/explain/signed-lookalikes.ts";
import { readSchema } from "../../host/io/schema-file.ts";
import { layoutWith, locked } from "../support/locks.ts";
import { scratch } from "../support/scratch.ts";

const mac = (keys) => ({ type: "bytes", length: 8, check: "hmac-sha256", ...keys });
const signed = (marks, fields, keys, after) => ({
  ...marks,
  fields: { ...fields, _mac: mac(keys), ...after },
});
const [one, two] = [{ port: 1 }, { port: 2 }];
const flag = { on: "bool" };
const end = (code) => ({ _end: { type: "u8", const: code } });
const warningsOf = (door, valve) => signedLookalikeWarnings(layoutWith({ messages: { door, valve } }));

test.each([
  ["a port", signed(one, flag), signed(two, flag)],
  ["the signature's length", signed({}, flag), signed({}, flag, { length: 4 })],
  ["a constant after the signature", signed({}, flag, {}, end(1)), signed({}, flag, {}, end(2))],
  ["an id that is not signed", signed({ id: 1 }, flag, { from: 1 }), signed({ id: 2 }, flag, { from: 1 })],
  ["where the signed bytes start", signed({ id: 1 }, flag), signed({ id: 2 }, { n: "u16" }, { from: 1 })],
  [
    "a size that varies",
    signed(one, { n: "u24" }),
    signed(two, { b: { type: "bytes", length: "u8", max: 9 } }),
  ],
])("messages that differ only by %s could pass for each other", (_, door, valve) => {
  expect(warningsOf(door, valve)).toEqual([expect.stringMatching(/door and valve could pass[^]*id: auto/)]);
});

test.each([
  ["ids", signed({ id: "auto" }, flag), signed({ id: "auto" }, flag)],
  ["signed constants", signed({}, { ...flag, ...end(1) }), signed({}, { ...flag, ...end(2) })],
  ["signed sizes", signed(one, flag), signed(two, { n: "u16" })],
  ["a signature at all", signed(one, flag), { ...two, fields: flag }],
])("messages that differ by %s cannot", (_, door, valve) => {
  expect(warningsOf(door, valve)).toEqual([]);
});

test("an older layout counts too", () => {
  const [old, now] = [{ shut: "bool" }, flag].map((fields) => ({ messages: { door: signed({}, fields) } }));
  expect(signedLookalikeWarnings(layoutWith(now, locked(old)))).toEqual([
    expect.stringMatching(/door and the older layout \w{8} of door[^]*delete the line/),
  ]);
});

test("a build warns", () => {
  const messages = { door: signed(one, flag), valve: signed(two, flag) };
  const told = [];
  const schema = readSchema(`${scratch({ "s.json": JSON.stringify({ messages }) })}/s.json`);
  keepLocks([schema], { tell: (text) => told.push(text) });
  expect(told[0]).toContain("door and valve could pass for each other");
});
