import { describe, expect, test } from "vitest";
import { PayloadReader } from "../../host/codec/read.ts";
import { loadSchema } from "../../host/library/index.ts";
import { cHeader } from "../../host/targets/c/header.ts";
import { packObstacle, unpackObstacle } from "../../host/targets/obstacles.ts";
import { layoutWith, locked } from "../support/locks.ts";
import { serverFor } from "../support/lorawan-server.ts";

const textOf = (fields, endian = "little") =>
  `{ endian: ${endian}, messages: { m: { fields: { ${fields} } } } }`;
const ascii = (text) => [...Buffer.from(text, "latin1")];
const hex = (text) => [...Buffer.from(text, "hex")];
const DECIMAL = "v: { type: decimal, length: 6 }";
const TENTHS = "v: { type: decimal, length: 5, step: 0.1 }";
const VOLTS = "v: { type: bcd, digits: 4, step: 0.01 }";

/** The fields, the bytes, their values, and the message's byte order. */
const BOTH_WAYS = [
  [TENTHS, ascii("01275"), { v: 127.5 }],
  [TENTHS, ascii("-0009"), { v: -0.9 }],
  [DECIMAL, ascii("0012.5"), { v: 12.5 }],
  [DECIMAL, ascii("-0.007"), { v: -0.007 }],
  [DECIMAL, ascii("000100"), { v: 100 }],
  [DECIMAL, ascii("999999"), { v: 999999 }],
  ["v: { type: decimal, length: 15 }", ascii("999999999999999"), { v: 999999999999999 }],
  ["v: { type: decimal, length: 15, offset: 100 }", ascii("0000000000000.1"), { v: 100.1 }],
  ["v: { type: decimal, length: 3, step: 0.5, offset: -40 }", ascii("123"), { v: 21.5 }],
  ["v: { type: decimal, length: 2, count: 2 }", ascii("07-3"), { v: [7, -3] }],
  [VOLTS, hex("1318"), { v: 13.18 }, "big"],
  [VOLTS, hex("1813"), { v: 13.18 }],
  ["v: { type: bcd, digits: 6, step: 1, endian: big }", hex("123456"), { v: 123456 }],
  ["v: { type: bcd, digits: 8, step: 1, endian: cdab }", hex("56781234"), { v: 12345678 }],
  ["v: { type: bcd, digits: 14, step: 1 }", hex("34129078563412"), { v: 12345678901234 }],
  ["v: { type: bcd, digits: 2, offset: -40 }", hex("61"), { v: 21 }],
  ["_v: { type: decimal, length: 2 }, n: u8", [48, 48, 7], { n: 7 }],
  ["v: { type: bcd, digits: 2, step: 1 }, n: { type: u8, if: v == 12 }", hex("1207"), { v: 12, n: 7 }],
  ["v: { type: bcd, digits: 2, step: 1 }, n: { type: u8, if: v == 12 }", hex("18"), { v: 18 }],
  ["v: u16, _c: { type: u8, check: sum, init: 0xa5 }", hex("f010a5"), { v: 0x10f0 }],
  ["v: u16, _c: { type: u8, check: negsum, init: 1 }", hex("0102fc"), { v: 0x0201 }],
  ["v: u16, _c: { type: u8, check: xor, init: 0xff }", hex("0102fc"), { v: 0x0201 }],
];

const ONLY_READ = [
  [DECIMAL, ascii("  12.5"), { v: 12.5 }],
  [DECIMAL, ascii("-  1.5"), { v: -1.5 }],
  [DECIMAL, ascii("  +12."), { v: 12 }],
  [DECIMAL, ascii("   -.5"), { v: -0.5 }],
  [DECIMAL, ascii("-000.0"), { v: 0 }],
  [TENTHS, ascii(" 12.3"), { v: 1.23 }],
  ['_v: { type: bcd, digits: 2, step: 1 }, twice: { value: "2 * _v" }', hex("19"), { twice: 38 }],
];

describe("a number in digits, and a sum's init", () => {
  test.each([...BOTH_WAYS, ...ONLY_READ])("%s reads %j", (fields, bytes, values, endian) => {
    const text = textOf(fields, endian);
    expect(loadSchema(text).decode(Uint8Array.from(bytes))[0].values).toEqual(values);
    expect(new PayloadReader(layoutWith(text).messages[0], Uint8Array.from(bytes)).read()).toEqual(values);
  });

  test.each(BOTH_WAYS)("%s packs %j", (fields, bytes, values, endian) => {
    expect([...loadSchema(textOf(fields, endian)).encode("m", values)]).toEqual(bytes);
  });

  test("the LoRaWAN codec does the same", async () => {
    const cases = [...BOTH_WAYS, ...ONLY_READ];
    const messages = cases.map(
      ([fields, , , endian = "little"], i) =>
        `m${i}: { port: ${i + 1}, endian: ${endian}, fields: { ${fields} } }`,
    );
    const server = await serverFor(layoutWith(`{ messages: { ${messages.join(", ")} } }`));
    for (const [i, [, bytes, values]] of cases.entries()) {
      expect(server.decode(bytes, i + 1).data).toMatchObject(values);
      if (i < BOTH_WAYS.length)
        expect(server.encode({ data: { message: `m${i}`, ...values } }).bytes).toEqual(bytes);
    }
    expect(server.decode(ascii("12e45"), 1).errors[0]).toMatch(/not a decimal number|does not fit/);
    expect(server.encode({ data: { message: "m0", v: 1e4 } }).errors[0]).toMatch(
      /-999.9 to 9999.9|does not fit/,
    );
  });

  test.each([
    "      ",
    "     -",
    "     .",
    "12 345",
    "12345 ",
    "1.2.34",
    "--1234",
    "1234e5",
    "0x1234",
    "12345\n",
    "\x0012345",
    "12,345",
  ])("%j is no number", (text) => {
    expect(() => loadSchema(textOf(DECIMAL)).decode(Uint8Array.from(ascii(text)))).toThrow(
      /m\.v .* not a decimal number/,
    );
  });

  test.each(["1a00", "00e1", "ffff"])("nor is the BCD %s", (bytes) => {
    expect(() => loadSchema(textOf(VOLTS)).decode(Uint8Array.from(hex(bytes)))).toThrow(
      /not a decimal number/,
    );
  });

  test("a packer rounds to the step, or else to the decimals that fit", () => {
    const packed = (fields, v) => Buffer.from(loadSchema(textOf(fields)).encode("m", { v })).toString();
    expect([1.25, -0.04].map((v) => packed(TENTHS, v))).toEqual(["00013", "00000"]);
    expect([Math.PI, -Math.PI, 99999.99].map((v) => packed(DECIMAL, v))).toEqual([
      "3.1416",
      "-3.142",
      "100000",
    ]);
  });

  test.each([
    [TENTHS, 10000, "-999.9 to 9999.9"],
    [TENTHS, -1000, "-999.9 to 9999.9"],
    [VOLTS, -0.01, "0 to 99.99"],
    [VOLTS, NaN, "0 to 99.99"],
    [VOLTS, "1318", "must be a number"],
    [VOLTS, null, "must be a number"],
  ])("%s refuses %j", (fields, v, problem) => {
    expect(() => loadSchema(textOf(fields)).encode("m", { v })).toThrow(problem);
  });

  test.each([
    ["v: decimal", "a length of 1 to 15"],
    ["v: { type: decimal, length: 16 }", "a length of 1 to 15"],
    ["v: { type: bcd, digits: 16, step: 1 }", "14 at most"],
    ["v: u8, _c: { type: u8, check: sum, init: 256 }", "does not fit"],
    ["v: u8, _c: { type: u8, check: crc8, init: 1 }", "takes no init"],
  ])("the schema %s is refused", (fields, problem) => {
    expect(() => layoutWith(textOf(fields))).toThrow(problem);
  });

  test("a board refuses digits by name", () => {
    const layout = layoutWith(textOf(`${VOLTS}, n: { type: u8, if: v > 1 }`));
    expect(unpackObstacle(layout.messages[0])[0]).toMatch(/^v is a number in BCD/);
    expect(packObstacle(layoutWith(textOf(TENTHS)).messages[0])[0]).toMatch(/^v is a decimal/);
    expect(cHeader(layout, () => "").warnings[0]).toMatch(/m is left out .* v is a number in BCD/);
  });

  test("a field may still be named decimal", () => {
    const schema = loadSchema(textOf("decimal: u8, v: { type: bytes, length: decimal }"));
    expect(schema.decode(Uint8Array.of(1, 7))[0].values).toEqual({ decimal: 1, v: "07" });
  });

  test("whatever changes how bytes are read changes the fingerprint, and the lock keeps the old layout", () => {
    const sum = (init) => `v: u8, _c: { type: u8, check: sum${init} }`;
    const fingerprintOf = (fields) => layoutWith(textOf(fields)).messages[0].fingerprint;
    const all = [
      ...["", ", step: 1", ", step: 0.1", ", step: 1, offset: 1", ", step: 1, endian: big"].map(
        (keys) => `v: { type: bcd, digits: 4${keys} }`,
      ),
      ...["2", "2, step: 0.1", "3"].map((keys) => `v: { type: decimal, length: ${keys} }`),
      sum(""),
      sum(", init: 1"),
    ];
    expect(new Set(all.map(fingerprintOf)).size).toBe(all.length);
    expect(fingerprintOf(sum(", init: 0"))).toBe(fingerprintOf(sum("")));
    const [old, now] = [TENTHS, DECIMAL].map(
      (fields) => `messages: { m: { id: auto, fields: { ${fields} } } }`,
    );
    const packet = loadSchema(old).encode("m", { v: 1.5 });
    expect(loadSchema(now, { lock: locked(old, now) }).decode(packet)[0].values).toEqual({ v: 1.5 });
  });
});
