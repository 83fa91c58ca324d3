import { expect, test } from "vitest";
import { drawLayout, layoutWarnings } from "../../host/explain/layout-report.ts";
import { loadSchema } from "../../host/library/index.ts";
import { refuseOtherUnits } from "../../host/readings/across-layouts.ts";
import { formatFingerprint } from "../../host/schema/fingerprint.ts";
import { layoutWith, locked } from "../support/locks.ts";
import { onceCases } from "../support/time-cases.ts";
import { bytesOf, hexOf } from "../support/vectors.ts";

const schemaOf = (at, more = {}) => ({ messages: { m: { ...more, fields: { at, v: "u8" } } } });
const time = (keys) => ({ type: "u32", role: "time", ...keys });
const TIMED = { batch: 32, every: 10 };

test.each([
  [{ type: "u48", unit: "ms" }, 1772446500001, "2026-03-02T10:15:00.001Z"],
  [{ type: "u64", unit: "us" }, "1772446500000001", "2026-03-02T10:15:00.000001Z"],
  [{ unit: "µs", epoch: 2026 }, 1000250, "2026-01-01T00:00:01.000250Z"],
  [{ unit: "us", epoch: 2026 }, 0, "2026-01-01T00:00:00.000000Z"],
  [{ type: "i32", unit: "us", epoch: 2026 }, -1, "2025-12-31T23:59:59.999999Z"],
  [{ unit: "min", epoch: 2026 }, 61, "2026-01-01T01:01:00.000Z"],
  [{ unit: "h", epoch: 2026 }, 25, "2026-01-02T01:00:00.000Z"],
  [{ unit: "d", epoch: 2026 }, 31, "2026-02-01T00:00:00.000Z"],
  [{ unit: "UTC" }, 60, "1970-01-01T00:01:00.000Z"],
  [{ unit: "ms", step: 0.001 }, 1.5, "1970-01-01T00:00:01.500Z"],
  [{ type: "u52", step: 0.000001 }, 1772446500.000251, "2026-03-02T10:15:00.000251Z"],
  [{ unit: "d" }, 4e9, undefined],
])("a time of %j reads %s as %s", (keys, at, expected) => {
  const schema = loadSchema(schemaOf(time(keys)));
  expect(schema.decode(schema.encode("m", { at, v: 0 }))[0].time).toBe(expected);
});

test.each([
  [time({ unit: "ms", step: 10 }), 1],
  [time({ unit: "h", offset: 10 }), 1],
  [{ value: "1", role: "time", unit: "ms" }, 1],
  [{ type: "u32", role: "uptime", unit: "millis" }, 1],
  [{ type: "u32", role: "uptime", unit: "ms", step: 10 }, 0],
  [time({ unit: "s", step: 10 }), 0],
  [time({ unit: "ms" }), 0],
])("check warns of the unit of %j %i times", (at, count) => {
  const warning = expect.stringContaining("m.at is read as seconds");
  expect(layoutWarnings(layoutWith(schemaOf(at)))).toEqual(Array(count).fill(warning));
});

test("a batch with once has the manual's bits", () => {
  const schema = loadSchema(schemaOf(time({ type: "u8", once: true }), { ...TIMED, endian: "big" }));
  const rows = [7, 22, 23].map((at, i) => ({ at, v: [100, 101, 99][i] }));
  // 00000111 01100100, no flags, +1 as 1 010, -2 as 1 11, and the 11 zeros that end it.
  expect(schema.encodeAll("m", rows).map(hexOf)).toEqual(["07642b8000"]);
  expect(schema.decode(bytesOf("07642b8000"))).toEqual(
    ["07", "17", "27"].map((at, i) => ({
      message: "m",
      values: { at: Number(at), v: rows[i].v },
      time: `1970-01-01T00:00:${at}.000Z`,
    })),
  );
});

test.each([1, 2])("once keeps a reading on its grid, or starts a packet: seed %i", (seed) => {
  const { schema, cases } = onceCases(seed);
  const host = loadSchema(schema);
  for (const { name, port, rows, read } of cases) {
    const readings = host.encodeAll(name, rows).flatMap((packet) => host.decode(packet, { port }));
    expect(readings.map(({ values }) => values)).toEqual(read);
    expect(readings.filter(({ meta }) => meta)).toEqual([]);
  }
});

test("a time never wraps", () => {
  const schema = loadSchema(schemaOf(time({ type: "u8", once: true }), { ...TIMED, endian: "big" }));
  const rows = [250, 255, 9].map((at) => ({ at, v: 0 }));
  expect(schema.encodeAll("m", rows)).toHaveLength(3);
  expect(() => schema.decode(bytesOf("f0642b8000"))).toThrow("damaged after reading 2");
});

test("a week of ten-minute temperatures takes under 500 bytes, and each time is exact", () => {
  const fields = { at: time({ once: true }), temperature: { range: [-40, 85], step: 0.1 } };
  const schema = loadSchema({ messages: { m: { batch: 128, every: 600, fields } } });
  const start = Date.UTC(2026, 2, 2);
  // Three degrees either way, each day.
  const week = Array.from({ length: 1008 }, (_, i) => ({
    at: start / 1000 + 600 * i,
    temperature: Math.round(200 + 30 * Math.sin((2 * Math.PI * i) / 144)) / 10,
  }));
  const packets = schema.encodeAll("m", week);
  expect(Buffer.concat(packets).length).toBeLessThan(500);
  expect(packets.flatMap((packet) => schema.decode(packet))).toEqual(
    week.map((values, i) => ({ message: "m", values, time: new Date(start + 6e5 * i).toISOString() })),
  );
});

test("once and its interval are in the fingerprint, and units, roles of time and sizes are not", () => {
  const fingerprint = (at, more) => layoutWith(schemaOf(at, { ...TIMED, ...more })).messages[0].fingerprint;
  const plain = fingerprint("u32", { batch: true, radio: 32 });
  const alike = [time({ unit: "ms" }), time({ role: "uptime" })].map((at) => fingerprint(at, { batch: 99 }));
  expect(alike).toEqual([plain, plain]);
  const once = [10, 20].map((every) => fingerprint(time({ once: true }), { every }));
  expect(new Set([plain, fingerprint(time({ role: "node" })), ...once]).size).toBe(4);
});

test("check names a batch's own size", () => {
  expect(drawLayout(layoutWith(schemaOf(time({ once: true }), TIMED)))).toMatch(
    /a batch of 32 bytes holds at least 27 readings[^]*\(the time, once in a packet\)/,
  );
});

test.each([
  [time({ once: true }), {}, "at has once, and m is not a batch with every"],
  [time({ once: true }), { batch: 32 }, "at has once, and m is not a batch with every"],
  [{ type: "u32", once: true }, TIMED, "it is not a time"],
  [time({ once: true, optional: true }), TIMED, "not an unsigned number"],
  [time({ once: true }), { ...TIMED, every: 1.5 }, "not a whole number of at's steps of 1 s"],
  [{ type: "u16", role: "uptime", unit: "us", once: true }, TIMED, "at spans only 0.065536 s"],
  [{ type: "i32", role: "uptime" }, {}, "not an unsigned type that can wrap"],
  [{ range: [0, 999], role: "uptime" }, {}, "not an unsigned type that can wrap"],
  [{ type: "u32", role: "uptime", epoch: 2000 }, {}, "cannot have an epoch"],
  ["u8", { batch: 64, radio: "nrf24" }, "a batch of 64 bytes, and nrf24 carries 32"],
  ["u8", { batch: 2 }, "leaves a batch of 2 bytes no room"],
  ["u8", { batch: 0 }, "batch of m is 0"],
])("%j in %j is refused", (at, more, problem) => {
  expect(() => layoutWith(schemaOf(at, more))).toThrow(problem);
});

test("an older reading is not encoded by another epoch", () => {
  const check = (before, after) => {
    const [old, now] = [before, after].map((at) => schemaOf(at, { id: "auto" }));
    const layout = layoutWith(now, locked(old, now));
    return () => refuseOtherUnits(layout, formatFingerprint(layout.older[0].fingerprint));
  };
  expect(check(time({ epoch: 2020 }), time({ epoch: 2025 }))).toThrow("at has another epoch or unit");
  expect(check(time({ unit: "h" }), time({ unit: "h", step: 1 }))).toThrow("at has another epoch or unit");
  expect(check(time({}), time({ type: "u40" }))).not.toThrow();
});
