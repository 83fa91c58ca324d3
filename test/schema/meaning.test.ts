import { expect, test } from "vitest";
import { Decoder } from "../../host/codec/decode.ts";
import { layoutWith, locked } from "../support/locks.ts";

const at = (keys) => ({ fields: { at: { type: "u32", ...keys } } });
const batch = (radio, every) => ({ radio, batch: true, every, fields: { t: "u8" } });
const label = (max) => ({ fields: { s: { type: "string", length: "u8", max } } });
const rest = (max) => ({ radio: "nrf24", fields: { n: { type: "u8", count: "rest", max } } });
const items = (radio) => ({ radio, fields: { all: { tag: "u8", items: { 0: { t: "u8" } } } } });
const computed = (keys) => ({ fields: { raw: "u32", at: { value: "raw", ...keys } } });
const schemaOf = (message, id) => ({ messages: { m: { id, ...message } } });

const CHANGES = [
  [
    at({ role: "time", epoch: 2020 }),
    at({ role: "time", epoch: 2025 }),
    "the time 2023-03-03T09:46:40Z is read as 2028-03-03T09:46:40Z",
  ],
  [computed({ role: "time" }), computed({ role: "time", epoch: 2000 }), "the time 1973-03-03T09:46:40Z is"],
  [
    at({ role: "time", unit: "ms" }),
    at({ role: "time" }),
    "at counts in units of 0.001 s, and is read in units of 1 s",
  ],
  [at({ role: "time", unit: "h" }), at({ role: "time", unit: "h", step: 1 }), "units of 3600 s"],
  [at({ role: "uptime", unit: "ms" }), at({ role: "uptime", unit: "us" }), "is read in units of 0.000001 s"],
  [at({ role: "time" }), at({ role: "uptime" }), "at is the time, and is read as the uptime"],
  [
    { batch: 64, fields: { t: "u8" } },
    { batch: 32, fields: { t: "u8" } },
    "a batch of 64 bytes is cut to 32",
  ],
  [at({}), at({ role: "time" }), "at is a plain value, and is read as the time"],
  [at({ role: "counter" }), at({ role: "node" }), "at is the counter, and is read as a plain value"],
  [batch(51, 600), batch(51, 60), "readings that are 600 s apart are read as 60 s apart"],
  [batch("lorawan-eu868-dr3"), batch("lorawan-eu868-dr0"), "a batch of 115 bytes is cut to 51"],
  [batch(51), batch(115), "reads only 51 of the 115 bytes"],
  [label(20), label(10), "a packet whose s has a size of 11 is refused"],
  [rest(2), rest(4), "n has a size of 2, and is read with padding as 4"],
  [items(32), items("nrf24"), "a last item of all that is all zeros is read as padding"],
];

test.each(CHANGES)("with id: auto, %j keeps its line when it becomes %j", (before, after) => {
  const [old, now] = [schemaOf(before, "auto"), schemaOf(after, "auto")];
  const { fingerprint } = layoutWith(old).messages[0];
  const lock = locked(old, now);
  const layout = layoutWith(now, lock);
  expect(layout.older.map((message) => message.fingerprint)).toEqual([fingerprint]);
  expect(layout.lock.warnings).toEqual([]);
  expect(locked(old, now, now, old, now)).toBe(lock);
  expect(layoutWith(old, lock).messages[0].fingerprint).toBe(fingerprint);
});

test.each(CHANGES)("with no new id, %j warns once when it becomes %j", (before, after, harm) => {
  for (const id of [undefined, 7]) {
    const [old, now] = [schemaOf(before, id), schemaOf(after, id)];
    expect(layoutWith(now, locked(old)).lock.warnings).toEqual([expect.stringContaining(harm)]);
    expect(layoutWith(now, locked(old, now)).lock.warnings).toEqual([]);
  }
});

test.each([
  [at({ unit: "s" }), at({ unit: "K" })],
  [at({}), at({ role: "node" })],
  [at({ role: "uptime", unit: "us" }), at({ role: "uptime", unit: "µs" })],
  [at({ role: "time" }), at({ role: "time", unit: "s" })],
  [batch(51), { batch: 51, fields: { t: "u8" } }],
  [at({ role: "time" }), at({ role: "time", epoch: "1970-01-01" })],
  [computed({}), computed({ role: "time", epoch: 2000 })],
  [batch("lorawan-eu868-dr0", 60), batch("lorawan-eu868-dr1", 60)],
  [
    { ...at({}), radio: 12 },
    { ...at({}), radio: "nrf24" },
  ],
  [label(10), label(20)],
])("%j becomes %j at once", (before, after) => {
  for (const id of [undefined, "auto"]) {
    const { older, lock } = layoutWith(schemaOf(after, id), locked(schemaOf(before, id)));
    expect([older, lock.warnings]).toEqual([[], []]);
  }
});

test("an older board keeps its times", () => {
  const [old, now] = CHANGES[0].slice(0, 2).map((message) => schemaOf(message, "auto"));
  const id = layoutWith(old).messages[0].signature[0].value;
  const decoder = new Decoder(layoutWith(now, locked(old, now)));
  expect(decoder.decode(Uint8Array.of(id, 60, 0, 0, 0))[0].time).toBe("2020-01-01T00:01:00.000Z");
});

test("a merge of two meanings of one fingerprint is told", () => {
  const [a, b] = [600, 60].map((every) => schemaOf(batch(51, every), "auto"));
  expect(layoutWith(a, locked(a) + locked(b)).lock.warnings).toEqual([
    expect.stringContaining("another every, and the first is used: readings that are 60 s apart"),
  ]);
});
