import { expect, test } from "vitest";
import { layoutWarnings } from "../../host/explain/layout-report.ts";
import { layoutWith } from "../support/locks.ts";

const big = { type: "u16", endian: "big" };
const bcd = { type: "bcd", digits: 2 };
const warningsOf = (fields) => layoutWarnings(layoutWith({ messages: { m: { fields } } }));

test.each([
  [{ a: "u3", b: big }, "m.b has an endian of its own, so it starts at the next byte, after a gap of 5 bits"],
  [{ a: "u4", b: bcd }, "m.b is BCD, so it starts at the next byte, after a gap of 4 bits"],
  [{ s: { type: "string", length: "nul" }, a: "bool", b: bcd }, "a gap of 7 bits"],
  [{ a: "u7", g: { fields: { b: bcd } } }, "m.g.b is BCD"],
  [{ g: { count: 2, fields: { b: big, a: "u4" } } }, "a gap of up to 4 bits"],
  [{ _has: "bool", a: { type: "u7", if: "_has" }, b: big }, "a gap of up to 7 bits"],
  [{ all: { tag: "u4", items: { 1: { b: big } } } }, "a gap of 4 bits"],
])("%j has a gap", (fields, words) => {
  expect(warningsOf(fields)).toEqual([expect.stringContaining(words)]);
});

test.each([
  { a: "u3", _gap: "u5", b: big, c: bcd },
  { a: "u3", b: "u16" },
  { a: "u3", b: "f32", c: big },
  { all: { tag: "u8", items: { 1: { a: "u4" }, 2: { b: big } } } },
])("%j has none to warn of", (fields) => {
  expect(warningsOf(fields)).toEqual([]);
});
