import { crc32 } from "node:zlib";
import { describe, expect, test } from "vitest";
import { listChecks } from "../../host/explain/check-findings.ts";
import { findChecks } from "../../host/explain/guess/find-check.ts";
import { findDevices } from "../../host/explain/guess/find-device.ts";
import { deviceLayouts } from "../../host/io/devices.ts";
import { loadSchema } from "../../host/library/index.ts";
import { motepack } from "../support/cli.ts";
import { seeded } from "../support/random.ts";
import { mhz19, sds011, ubx } from "../support/raw-streams.ts";
import { bytesOf, hexOf } from "../support/vectors.ts";

const random = seeded(4);
const report = (packets) => listChecks(findChecks(packets)).join("\n");

/** Long division a bit at a time, as the RevEng catalogue defines a CRC. */
function crc(bytes, { bits = 8, poly, init = 0, reflect = false, xorout = 0 }) {
  let register = init;
  for (const byte of bytes)
    for (let i = 0; i < 8; i++) {
      const top = (register >> (bits - 1)) ^ ((byte >> (reflect ? i : 7 - i)) & 1);
      register = ((register << 1) ^ (top ? poly : 0)) & (2 ** bits - 1);
    }
  const mirror = parseInt([...register.toString(2).padStart(bits, "0")].reverse().join(""), 2);
  return (reflect ? mirror : register) ^ xorout;
}

/** Packets of a mark, some data, and the bytes that `seal` gives for the data. */
const sealed = (count, seal, size = () => 6) =>
  random.many(count, () => {
    const data = random.bytes(size());
    return Uint8Array.from([0x5a, ...data, ...seal(data)]);
  });
const maxim = (data) => [crc(data, { poly: 0x31, reflect: true })];
const low = (value, bytes) => random.many(bytes, (i) => (value >>> (8 * i)) & 255);
const word = () => random.int(0, 65535);

describe("inspect finds", () => {
  test.each([
    ["_crc: { type: u8, check: crc8-maxim, from: 1 }", sealed(5, maxim)],
    [
      "_sum: { type: u8, check: sum, from: 2 }\n  _end: { type: u8, const: 0xab }",
      random.many(5, () => sds011(word())),
    ],
    ["_sum: { type: u8, check: negsum, from: 1 }", random.many(5, () => mhz19(word()))],
    [
      "_sum: { type: u16, check: fletcher8, from: 2, endian: little }",
      random.many(3, (i) => ubx(random.bytes(4 + i))),
    ],
    [
      "_crc: { type: u16, check: crc16-modbus, endian: little }",
      sealed(3, (data) =>
        low(crc([0x5a, ...data], { bits: 16, poly: 0x8005, init: 0xffff, reflect: true }), 2),
      ),
    ],
    [
      "_crc: { type: u16, check: crc16-xmodem, from: 1, endian: big }",
      sealed(3, (data) => low(crc(data, { bits: 16, poly: 0x1021 }), 2).reverse()),
    ],
    ["_crc: { type: u32, check: crc32, from: 1, endian: little }", sealed(2, (data) => low(crc32(data), 4))],
    [
      "_crc: { type: u8, check: { poly: 0x4b, init: 0xff }, from: 1 }",
      sealed(8, (data) => [crc(data, { poly: 0x4b, init: 0xff })]),
    ],
  ])("%s", (line, packets) => {
    expect(report(packets)).toContain(
      `checksum: this holds for ${packets.length} different packets.\n  ${line}\n`,
    );
  });

  test("any 8-bit CRC, as a line that reads packets which it has not seen", () => {
    for (let round = 0; round < 12; round++) {
      const [poly, init, xorout] = random.bytes(3);
      const seal = (data) => [crc(data, { poly: poly | 1, init, xorout, reflect: round % 2 === 0 })];
      const packets = sealed(30, seal, () => (round % 3 ? random.int(4, 9) : 6));
      const [verdict, line] = report(packets.slice(0, 12)).split("\n");
      expect(verdict).toContain("this holds");
      const schema = loadSchema(
        `messages: { m: { fields: { data: { type: bytes, length: rest }, ${line} } } }`,
      );
      for (const packet of packets) expect(schema.decode(packet)).toHaveLength(1);
    }
  });

  test.each([0x31, 0x4d])("a CRC with poly %i though a packet is damaged", (poly) => {
    const packets = sealed(16, (data) => [crc(data, { poly, reflect: true })]);
    packets[2][3] ^= 4;
    expect(report(packets)).toContain("this holds for 15 of 16 different packets");
  });
});

describe("inspect claims no checksum", () => {
  test("on too few packets, however often they repeat", () => {
    const two = sealed(2, maxim);
    expect(report([...two, ...two, ...two, ...two])).toMatch(
      /^checksum: too few packets to be sure.* give 6 or more.\n$/,
    );
    expect(report(sealed(3, maxim))).toMatch(/^checksum: too few packets to be sure.*\n.*crc8-maxim/);
  });

  test("on random packets", () => {
    for (let round = 0; round < 200; round++) {
      const size = random.int(3, 24);
      expect(report(random.many(random.int(1, 9), () => random.bytes(size)))).not.toContain("this holds");
    }
  });

  test("on packets that end in zeros, a constant or a slow value", () => {
    for (const end of [() => [0, 0, 0, 0, 0, 0], () => [7, 7, 0], () => [0, 0, random.int(0, 1)]])
      expect(report(sealed(40, end))).toContain("none found");
  });
});

describe("the catalogue", () => {
  const devices = deviceLayouts();

  test("names no device for random packets, nor one whose check fails", () => {
    for (let size = 1; size < 40; size++)
      expect(
        findDevices(
          random.many(3, () => random.bytes(size)),
          devices,
        ),
      ).toEqual([]);
    expect(findDevices([bytesOf("aac00640060058d93dab")], devices)).toEqual([]);
  });

  test("and the check are both in what inspect prints", async () => {
    const input = [6, 9, 300, 77].map((value) => hexOf(sds011(value))).join("\n");
    const { stdout } = await motepack(["inspect"], { input });
    expect(stdout).toContain("_sum: { type: u8, check: sum, from: 2 }");
    expect(stdout).toContain("device: the constants and the check of sds011 fit.");
  });
});
