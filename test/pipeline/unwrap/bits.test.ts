import { expect, test } from "vitest";
import { summaryOf } from "../../../host/cli/summary.ts";
import { entryOfPacket } from "../../../host/pipeline/packet-entry.ts";
import { Pipeline } from "../../../host/pipeline/pipeline.ts";
import { packetOfBits } from "../../../host/pipeline/unwrap/bit-string.ts";
import { packetOfEntry, versionOf } from "../../../host/sources/recording/format.ts";
import { layoutWith } from "../../support/locks.ts";
import { seeded } from "../../support/random.ts";

const WEATHER = "_lead: u2, t: i12, h: u7";
const SYNC = "0010110111010100";
const BITS = "01 000010001110 0111101";

/** Gives each packet's values or its problem, and the summary. */
function decode(fields, wrapping, packets, endian = "big") {
  const layout = layoutWith(`{ endian: ${endian}, messages: { m: { fields: { ${fields} } } } }`);
  const got = [];
  const pipeline = new Pipeline(
    { wrapping },
    ({ code, facts }) => got.push(facts.error?.problem ?? code),
    Date.now,
  );
  pipeline.sinks.push({ reading: ({ values }) => got.push(values) });
  const events = pipeline.open({ layout });
  for (const bits of packets) events.packet(packetOfBits(bits.replaceAll(" ", "")));
  return { got, summary: summaryOf(pipeline) };
}

test("a sync word is found at any bit, and the stray bits after a message are no extra bytes", () => {
  const packets = Array.from(
    { length: 16 },
    (_, i) => `${"10".repeat(8).slice(i)}${SYNC}${BITS}${"1".repeat(i % 11)}`,
  );
  expect(decode(WEATHER, { sync: "2dd4" }, packets).got).toEqual(Array(16).fill({ t: 142, h: 61 }));
});

test("a sync word may be an odd number of digits", () => {
  expect(decode("v: u8", { sync: "2dd" }, ["1 001011011101 00000111"]).got).toEqual([{ v: 7 }]);
});

test("a packet without the sync word is counted and no more, though its padding would complete the word", () => {
  const { got, summary } = decode(WEATHER, { sync: "2dd4" }, [BITS, SYNC.slice(0, -2), SYNC + BITS]);
  expect(got).toEqual([{ t: 142, h: 61 }]);
  expect(summary).toBe("1 reading, 0 damaged, 2 packets without the sync word");
});

test("Manchester code ends at the first pair that is neither, and --xor ff gives the other convention", () => {
  const code = "01 10 10 01 01 01";
  expect(decode("v: u6", { manchester: true }, [`${code} 11 01`, `${code} 0`]).got).toEqual([
    { v: 39 },
    { v: 39 },
  ]);
  expect(decode("v: u6", { manchester: true, xor: "ff" }, [code]).got).toEqual([{ v: 24 }]);
  expect(decode("v: u7", { manchester: true }, [`${code} 00 01`, "0001"]).got).toEqual([
    "the packet is too short: 6 bits, and m needs 7",
    expect.stringContaining("does not start with 01 or 10"),
  ]);
});

test("the steps go in the order of sync, manchester, reflect, skip and xor", () => {
  const coded = "00000000 10000000 01000000".replace(/[01]/g, (bit) => (bit === "1" ? "01" : "10"));
  const wrapping = { xor: "f00f", skip: 1, reflect: true, manchester: true, sync: "f" };
  expect(decode("a: u8, b: u8", wrapping, [`01111${coded}`]).got).toEqual([{ a: 0xf1, b: 0x0d }]);
});

test("a last byte that came in part is read only from the end that came", () => {
  const bits = ["10000000 0100"];
  expect(decode("v: u12", { reflect: true }, bits, "little").got).toEqual([{ v: 0x201 }]);
  expect(decode("v: u12", {}, bits, "little").got[0]).toMatch(/from the lowest bit on/);
  expect(decode("v: u12", { reflect: true }, bits).got[0]).toMatch(/from the highest bit on/);
  expect(decode("v: u4", { skip: 2 }, bits).got[0]).toMatch(/has 1 byte, and --skip drops 2/);
});

test("bits that only fill a gap need not come, and those of a constant or a formula must", () => {
  expect(decode("v: u4, _pad: u4", {}, ["0101"]).got).toEqual([{ v: 5 }]);
  expect(decode("_pad: u4, v: u4", {}, ["0101"], "little").got).toEqual([{ v: 5 }]);
  for (const last of ["_end: { type: u4, const: 0 }", "_raw: u4, w: { value: _raw }"])
    expect(decode(`v: u4, ${last}`, {}, ["0101000"]).got).toEqual([
      "the packet is too short: 7 bits, and m needs 8",
    ]);
});

test("what takes the rest takes no byte that came in part", () => {
  const sum = "data: { type: bytes, length: rest }, _sum: { type: u8, check: sum }";
  expect(decode(sum, {}, ["00000001 00000010 00000011 111"]).got).toEqual([{ data: "0102" }]);
  expect(decode("a: u8, b: { type: u8, if: rest }", {}, ["00000001 1111111"]).got).toEqual([{ a: 1 }]);
  expect(decode("v: { type: u12, count: rest }", {}, ["000000000101"]).got).toEqual([{ v: [5] }]);
  expect(decode("v: { type: u4, count: u8 }", {}, ["00000001 0101", "00000010 0101000"]).got).toEqual([
    { v: [5] },
    "the packet is too short: 15 bits, and m needs at least 16",
  ]);
});

test("a message of any width is read from just its bits, and refused with one fewer", () => {
  const random = seeded(26);
  for (let width = 2; width <= 48; width++) {
    const bits = random.many(width, () => random.int(0, 1)).join("");
    const packets = [bits, bits.slice(0, -1)].map(
      (payload) => "10".repeat(random.int(0, 4)) + SYNC + payload,
    );
    expect(decode(`v: u${width}`, { sync: "2dd4" }, packets).got).toEqual([
      { v: parseInt(bits, 2) },
      expect.stringContaining("too short"),
    ]);
  }
});

test("an entry keeps a partial byte where a released reader does not take it for a whole one", () => {
  const entry = entryOfPacket(packetOfBits("00000001101"));
  expect(entry).toMatchObject({ packet: "01", partial: "a01f" });
  expect(packetOfEntry(entry)).toMatchObject({ missingBits: 0x1f });
  expect([...packetOfEntry(entry).bytes]).toEqual([1, 0xa0]);
  expect(versionOf({ ports: 1, sync: "2dd4" })).toMatchObject({ version: 2 });
});
