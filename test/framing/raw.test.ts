import { once } from "node:events";
import { describe, expect, test, vi } from "vitest";
import { RawReader } from "../../host/framing/raw-reader.ts";
import { loadSchema, ReadingParser } from "../../host/library/index.ts";
import { lineReader } from "../../host/pipeline/line-reader.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { SILENCE } from "../../host/sources/captures/kind.ts";
import { seeded } from "../support/random.ts";
import { mhz19, NMEA, roughLine, sds011, SENSORS, ubx } from "../support/raw-streams.ts";
import { slowTest } from "../support/tools.ts";
import { bytesOf, hexOf } from "../support/vectors.ts";

const layout = loadLayout(JSON.stringify(SENSORS), "schema");
const FALSE_START = bytesOf("b5620102f401");

function listening() {
  const seen = { frames: [], damaged: [], text: [] };
  const reader = new RawReader(layout, {
    payload: (bytes) => seen.frames.push(hexOf(bytes)),
    damaged: (problem, at) => seen.damaged.push(`${at}: ${problem}`),
    text: (line) => seen.text.push(line),
    foreign: () => {},
  });
  return { reader, seen };
}

function read(...chunks) {
  const { reader, seen } = listening();
  for (const chunk of chunks) reader.push(chunk);
  reader.end();
  return seen;
}

describe("a raw line", () => {
  test("gives every whole frame and no other, among noise, cut frames, flipped bits and text", () => {
    const { bytes, whole } = roughLine(seeded(1), 5000);
    expect(read(bytes).frames).toEqual(whole);
  });

  slowTest("gives the same wherever it is split", () => {
    const { bytes, whole } = roughLine(seeded(2), 30);
    const atOnce = read(bytes);
    expect(atOnce.frames).toEqual(whole);
    for (let at = 0; at <= bytes.length; at++)
      expect(read(bytes.subarray(0, at), bytes.subarray(at))).toEqual(atOnce);
    expect(read(...Array.from(bytes, (byte) => Uint8Array.of(byte)))).toEqual(atOnce);
  });

  test("names the check that was found and the one that was expected", () => {
    expect(read(bytesOf("aac00640060058d93dab"), sds011(9))).toEqual({
      frames: [hexOf(sds011(9))],
      damaged: ["0: a frame is damaged: sds011._sum at byte 8 is 0x3d, and its bytes give 0x7d"],
      text: [],
    });
  });

  test("counts a cut frame, unless listening began in it", () => {
    const cut = mhz19(400).subarray(0, 5);
    expect(read(cut, mhz19(401), cut, mhz19(402)).damaged).toEqual([
      "14: a frame of mhz19 is cut short: the next starts after 5 bytes",
    ]);
    expect(read(mhz19(401), cut).damaged).toEqual([expect.stringMatching(/^9: a frame is too short/)]);
  });

  test("prefers a whole frame to a cut one whose check holds by chance", () => {
    // 86 + 01 + f3 + ff + 86 + 01 + 00 is 0 in a byte, so the first nine bytes pass.
    const [cut, whole] = [bytesOf("ff8601f3"), mhz19(0x100)];
    expect(loadSchema(SENSORS).decode(Buffer.concat([cut, whole]).subarray(0, 9))).toHaveLength(1);
    expect(read(cut, whole).frames).toEqual([hexOf(whole)]);
  });

  test("leaves a frame inside another's payload alone", () => {
    const outer = ubx([1, ...sds011(6), 2]);
    expect(read(...Array.from(outer, (byte) => Uint8Array.of(byte))).frames).toEqual([hexOf(outer)]);
  });

  test("waits for the NUL of a string that is split", () => {
    const fields = "{ name: { type: string, length: nul, max: 9 } }";
    const parser = new ReadingParser(
      loadSchema(`{ serial: raw, messages: { m: { id: 1, fields: ${fields} } } }`),
    );
    for (const byte of Buffer.from("\x01barn\0")) parser.write(Uint8Array.of(byte));
    expect(parser.read().values).toEqual({ name: "barn" });
  });

  test("shows other devices' text", () => {
    expect(read(sds011(6), Buffer.from(`${NMEA}\r\n`), sds011(7)).text).toEqual([NMEA]);
  });

  test("counts a line of nothing but starts as few damaged frames, and reads on after it", () => {
    const seen = read(Buffer.alloc(60_000, "b5620102ff00", "hex"), Buffer.alloc(2100), sds011(6));
    expect(seen.frames).toEqual([hexOf(sds011(6))]);
    expect(seen.damaged.length).toBeLessThan(60_000 / 200);
  });
});

describe("a false start that claims a long length", () => {
  test("is given up when the line is quiet, though a frame that is only slow is not", () => {
    const { reader, seen } = listening();
    reader.push(Buffer.concat([FALSE_START, sds011(6), sds011(7).subarray(0, 4)]));
    expect(seen.frames).toEqual([]);
    reader.idle();
    expect(seen.frames).toEqual([hexOf(sds011(6))]);
    reader.push(sds011(7).subarray(4));
    expect(seen.frames).toEqual([sds011(6), sds011(7)].map(hexOf));
  });

  test("is given up at the limit", () => {
    const { reader, seen } = listening();
    reader.push(Buffer.concat([bytesOf("b5620102ffff"), Buffer.alloc(2048), sds011(6)]));
    expect(seen.frames).toHaveLength(1);
    expect(seen.damaged).toEqual(["0: a frame of ubx claims more than the limit of 2048 bytes"]);
  });

  test("is given up on a line that is never quiet, and the frames behind it keep their times", () => {
    const [sent, times] = [[], []];
    const events = { ...SILENCE, packet: ({ time }) => times.push(time) };
    const reader = lineReader(layout, events, () => ({ time: sent.at(-1) }));
    for (let ms = 0; ms <= 1200; ms += 200) {
      sent.push(new Date(ms).toISOString());
      reader.push(Buffer.concat(ms ? [sds011(6)] : [FALSE_START, sds011(6)]));
    }
    expect(times).toEqual(sent);
  });

  test("is given up by a ReadingParser", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const parser = new ReadingParser(loadSchema(SENSORS));
    const first = once(parser, "data");
    parser.write(Buffer.concat([FALSE_START, sds011(6)]));
    vi.runAllTimers();
    vi.useRealTimers();
    expect((await first)[0].values).toEqual({ pm25: 6, pm10: 6, device: 0xd958 });
  });
});

describe("a schema with serial: raw", () => {
  const sync = "_sync: { type: u8, const: 1 }";

  test("frames a payload as it is", () => {
    const frame = loadSchema(SENSORS).encodeFrame("sds011", { pm25: 6, pm10: 6, device: 0xd958 });
    expect(hexOf(frame)).toBe("aac00600060058d93dab");
  });

  test.each([
    ["m: { fields: { a: u8, _late: { type: u8, const: 1 } } }", "m does not start with a constant"],
    [`m: { fields: { ${sync}, a: { type: bytes, length: rest } } }`, "m.a depends on where the packet ends"],
    [`m: { fields: { ${sync}, a: { type: u8, if: rest } } }`, "m.a depends on where the packet ends"],
    [`m: { fields: { ${sync}, a: { type: bytes, length: 2048 } } }`, "over the limit of 2048 bytes"],
    [
      `m: { fields: { ${sync}, a: u8 } }, n: { fields: { ${sync}, a: u16 } }`,
      "n cannot be told from one of m",
    ],
  ])("refuses %s", (messages, problem) => {
    expect(() => loadSchema(`{ serial: raw, messages: { ${messages} } }`)).toThrow(problem);
  });
});

// The catalogue of RevEng gives each CRC of the text 123456789.
test.each([
  ["big", "crc16-modbus", "u16", "374b", "little"],
  ["little", "crc16-xmodem", "u16", "31c3", "big"],
  ["little", "crc24-openpgp", "u24", "21cf02", "big"],
  ["big", "crc32", "u32", "3926cbf4", "cdab"],
  ["big", "crc32", "u32", "f4cb2639", "badc"],
])("in a %s message, a %s in another byte order is named as such", (endian, check, type, sent, order) => {
  const frame = bytesOf(`313233343536373839${sent}`);
  const schemaWith = (keys) => {
    const fields = {
      _start: { type: "u8", const: 0x31 },
      v: { type: "u8", count: 8 },
      _crc: { type, check, ...keys },
    };
    return { serial: "raw", endian, messages: { m: { fields } } };
  };
  const damaged = [];
  const reader = new RawReader(loadLayout(JSON.stringify(schemaWith({})), "schema"), {
    payload: expect.fail,
    damaged: (problem) => damaged.push(problem),
    text: () => {},
  });
  reader.push(frame);
  reader.end();
  const advice = `Add endian: ${order} to the field _crc.`;
  expect(damaged).toEqual([expect.stringContaining(advice)]);
  expect(damaged[0]).not.toContain("\n");
  // This is what keeps a monitor from blaming the baud rate.
  expect(reader.hasFrames).toBe(true);
  expect(() => loadSchema(schemaWith({})).decode(frame)).toThrow(advice);
  expect(loadSchema(schemaWith({ endian: order })).decode(frame)).toHaveLength(1);
});
