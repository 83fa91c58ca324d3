import { describe, expect, test } from "vitest";
import { reportFields } from "../../host/cli/find.ts";
import { loadSchema } from "../../host/library/index.ts";
import { seeded } from "../support/random.ts";
import { bytesOf } from "../support/vectors.ts";

const packetsOf = (text) => text.split(" ").map(bytesOf);

function inspect(packets, finds, wrapping = {}, lines = []) {
  const collected = { packets: packets.map((bytes) => ({ bytes })), wrapping, hasFailed: false };
  reportFields(finds, collected, { files: ["a.txt"] }, (printed) => lines.push(...printed));
  const text = lines.join("\n");
  const schema = loadSchema(text.slice(text.indexOf("messages:")));
  return { text, read: (bytes) => schema.decode(bytes)[0].values };
}

const mirror = (byte) => parseInt([...byte.toString(2).padStart(8, "0")].reverse().join(""), 2);
const CELSIUS = [21.4, 23.9, -1.3, 12.8, 30.2, 5.5, 17.1];
/** An id, a channel of 4 bits, and a temperature of 12. */
const twelve = (raw) => Uint8Array.of(0x6b, 0xa0 | (raw >> 8), raw & 255);
const fromMinus40 = (celsius) => twelve(Math.round(10 * celsius) + 400);

describe("--find ranks first", () => {
  test("inverted bits", () => {
    const packets = packetsOf("e8fefae8bc e8ff112a16 e8002bb5f6 e8ff7ea48c e8fec46b44");
    const { text } = inspect(packets, ["26.1,23.8,-4.4,12.9,31.5"]);
    expect(text).toContain("--schema found.yaml --xor ff a.txt");
    expect(text).toContain("      value: { type: i16, endian: big, step: 0.1 }");
  });

  test("BCD, from lists without a name that are joined", () => {
    const packets = packetsOf("197030ac56 1970310107 1970575554 1970886f61 1970497c13");
    const { text, read } = inspect(packets, ["30,31", "57,88,49"]);
    expect(text).toContain("      value: { type: bcd, digits: 2, step: 1 }");
    expect(read(bytesOf("0000990000"))).toEqual({ value: 99 });
  });

  test.each([
    ["an offset", fromMinus40],
    ["Fahrenheit", (celsius) => twelve(Math.round(18 * celsius) + 320 + 900)],
    ["three digits", (celsius) => twelve(parseInt(String(Math.round(10 * celsius) + 400), 16))],
    ["ten's complement", (celsius) => twelve(parseInt(String((Math.round(10 * celsius) + 1000) % 1000), 16))],
    [
      "a sign that lies apart",
      (celsius) => Uint8Array.of(celsius < 0 ? 0xf4 : 0xf0, ...twelve(Math.round(10 * Math.abs(celsius)))),
    ],
  ])("a field with %s, which reads values that it has not seen", (_, pack) => {
    const { read } = inspect(CELSIUS.map(pack), [`t=${CELSIUS}`]);
    for (const celsius of [-28.6, 0, 48.3]) expect(read(pack(celsius)).t).toBeCloseTo(celsius, 1);
  });

  test("the simple field, with its error, where the display is off", () => {
    const shown = CELSIUS.map((celsius, i) => (celsius + 0.8 - 0.1 * (i % 3)).toFixed(1));
    const { text } = inspect(CELSIUS.map(fromMinus40), [`t=${shown}`]);
    expect(text).toContain("      t: { type: u12, step: 0.1, offset: -40 }");
    expect(text).toContain("but t is up to 0.8 off in 7 of them");
  });

  test("the true field, where one value was mistyped", () => {
    const { text } = inspect(CELSIUS.map(fromMinus40), [`t=${CELSIUS.with(1, 32.9)}`]);
    expect(text).toContain("but packet 2 has t 23.9, not 32.9");
  });
});

describe("a whole schema", () => {
  const station = (count, celsius, humidity) => {
    const bytes = [...fromMinus40(celsius), humidity, count];
    return Uint8Array.of(
      ...bytes,
      bytes.reduce((sum, byte) => sum + byte, 0x5a),
    );
  };
  const values = [...CELSIUS, 8.2, 26.6, -9.7].map((celsius, i) => [celsius, 31 + ((i * 23) % 60)]);
  const packets = values.map(([celsius, humidity], i) => station(7 + i, celsius, humidity));
  const finds = [`t=${values.map(([t]) => t)}`, `h=${values.map(([, h]) => h)}`];

  test("has the constants, the counter, the check and the flags", () => {
    const sent = packets.map((packet) => packet.map(mirror));
    const { text, read } = inspect(sent, finds, { skip: 2 });
    expect(text).toContain("--skip 2 --reflect a.txt");
    expect(text).toContain("_byte0: { type: u8, const: 0x6b }");
    expect(read(station(200, -30.5, 99))).toEqual({ bit8: 10, t: -30.5, h: 99, counter: 200 });
    expect(() => read(station(200, -30.5, 99).with(3, 98))).toThrow();
  });

  test("leaves out a damaged packet, and says so", () => {
    const { text } = inspect(packets.with(4, packets[4].with(2, 0)), finds);
    expect(text).toContain("9 different packets, and gives your values.\n# Packet 5 fails the checksum");
  });

  test("says that few packets leave it unsure", () => {
    const { text } = inspect([packets[0], packets[1], packets[1]], ["t=21.4,23.9,23.9"]);
    expect(text).toContain("t: 2 different values could fit by chance");
    expect(text).toContain("checksum: too few packets");
  });

  test("is printed for the other values when one is not found", () => {
    const lines = [];
    const rain = "rain=1.11,907.13,33.35,512.07,4.44,260.01,77.19,801.23,150.05,640.99";
    expect(() => inspect(packets, [finds[0], rain], {}, lines)).toThrow(/no field .* gives rain/);
    expect(lines.join("\n")).toContain("but rain is missing");
  });
});

test("a packet that ends inside a byte is read to its last bit", () => {
  const packets = CELSIUS.map((celsius) => {
    const raw = Math.round(10 * celsius) & 0xfff;
    return { bytes: Uint8Array.of(0x6b, raw >> 4, raw << 4), missingBits: 0x0f };
  });
  const lines = [];
  reportFields([`t=${CELSIUS}`], { packets, wrapping: {} }, { files: [] }, (all) => lines.push(...all));
  expect(lines.at(-1)).toBe("      t: { type: i12, step: 0.1 }");
});

test("--find offers no near fit for values that the packets do not hold", () => {
  const random = seeded(26);
  for (let round = 0; round < 5; round++) {
    const shown = random.many(6, () => (random.int(150, 300) / 10).toFixed(1));
    const packets = random.many(6, () => random.bytes(5));
    expect(() => inspect(packets, [shown.join()])).toThrow(/no field/);
  }
});

test.each([
  [["t=1,2", "3,4"], /another has none/],
  [["u8=1,2"], /cannot name a field/],
  [["a: b=1,2"], /cannot name a field/],
  [["t=1,2,3"], /--find t has 3 values for 2 packets/],
])("--find refuses %j", (finds, problem) => {
  expect(() => inspect(packetsOf("01 02"), finds)).toThrow(problem);
});
