import { Readable } from "node:stream";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeCobs, encodeCobs } from "../../host/framing/cobs.ts";
import { makeFrame } from "../../host/framing/frame.ts";
import { readerFor } from "../../host/framing/readers.ts";
import { loadSchema, ReadingParser } from "../../host/library/index.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { bytesOf, hexOf, WEATHER, WEATHER_SCHEMA } from "../support/vectors.ts";
import { slowTest } from "../support/tools.ts";

const HEXES = WEATHER.map(({ hex }) => hex);
const raw = (text) => Buffer.from(text, "latin1");

test("a text frame is the payload and its CRC-32 XOR the fingerprint, in base64", () => {
  const body = Buffer.from(`${HEXES[0]}00000000`, "hex");
  body.writeUInt32LE((crc32(body.subarray(0, 8)) ^ 0x2f49f0eb) >>> 0, 8);
  const frame = loadSchema(WEATHER_SCHEMA).encodeFrame("weather", WEATHER[0].values);
  expect(Buffer.from(frame).toString()).toBe(`~${body.toString("base64")}\n`);
});

test.each([
  ["00", "0101"],
  ["11220033", "0311220233"],
  ["11000000", "0211010101"],
  ["01".repeat(254), `ff${"01".repeat(254)}`],
  ["01".repeat(255), `ff${"01".repeat(254)}0201`],
  [`${"01".repeat(254)}00`, `ff${"01".repeat(254)}0101`],
])("COBS, case %#", (plain, stuffed) => {
  const out = new Uint8Array(300);
  expect(hexOf(encodeCobs(bytesOf(plain)))).toBe(stuffed);
  expect(hexOf(out.subarray(0, decodeCobs(bytesOf(stuffed), stuffed.length / 2, out)))).toBe(plain);
});

describe.each(["text", "cobs"])("%s frames", (serial) => {
  const text = `serial: ${serial}\n${WEATHER_SCHEMA}`;
  const layout = loadLayout(text, "weather");
  const frames = HEXES.map((hex) =>
    Buffer.from(makeFrame(bytesOf(hex), layout.messages[0].fingerprint, serial)),
  );
  const paused = Buffer.concat([
    frames[1].subarray(0, 4),
    raw("\x13"),
    frames[1].subarray(4, 9),
    raw("\x11"),
    frames[1].subarray(9),
  ]);
  const noisy = Buffer.concat([
    raw("\xff\xfe\0 boot\r\n>"),
    frames[0],
    raw("\r\x1b[Jsensor ~ warm\r\n>"),
    paused,
    ...frames.slice(2),
    raw("Uncaught Error: x\r\n"),
  ]);

  function read(chunks) {
    const found = { payloads: [], text: [], damaged: 0, foreign: 0 };
    const reader = readerFor(layout, {
      payload: (bytes, _, before) => (found.payloads.push(hexOf(bytes)), before && found.text.push(before)),
      text: (line) => found.text.push(line),
      damaged: () => found.damaged++,
      foreign: (_, count) => (found.foreign += count),
    });
    for (const chunk of chunks) reader.push(chunk);
    reader.end();
    return found;
  }

  test("a noisy stream cut at any byte gives the same readings and text", () => {
    const whole = read([noisy]);
    expect(whole).toMatchObject({ payloads: HEXES, damaged: 0 });
    expect(whole.text.join("\n")).toMatch(/boot\nsensor ~ warm\nUncaught Error: x$/);
    for (let cut = 0; cut < noisy.length; cut++)
      expect(read([noisy.subarray(0, cut), noisy.subarray(cut)])).toEqual(whole);
    expect(read([...noisy].map((byte) => Uint8Array.of(byte)))).toEqual(whole);
  });

  slowTest("a damaged frame never gives a wrong reading, and never costs the next", () => {
    for (let at = 0; at < frames[2].length; at++) {
      const changed = Array.from({ length: 256 }, (_, byte) =>
        frames[2].map((old, i) => (i === at ? byte : old)),
      );
      const shortened = [
        frames[2].subarray(0, at),
        frames[2].subarray(at + 1),
        frames[2].filter((_, i) => i !== at),
      ];
      for (const damaged of [...changed, ...shortened]) {
        const { payloads } = read([frames[0], damaged, frames[3]]);
        expect(payloads.filter((hex) => hex !== HEXES[2])).toEqual([HEXES[0], HEXES[3]]);
      }
    }
    expect(read([frames[2].map((byte, i) => byte ^ (i === 5 ? 1 : 0))])).toMatchObject({
      payloads: [],
      damaged: 1,
    });
  });

  test("noise of any kind costs no frame", () => {
    const property = fc.property(fc.uint8Array({ maxLength: 300 }), (noise) => {
      expect(read([noise, frames[0], noise, frames[1]]).payloads).toEqual(HEXES.slice(0, 2));
    });
    fc.assert(property, { numRuns: 500 });
  });

  test("an endless line is let go as text, not kept", () => {
    const endless = Buffer.alloc(3_000_000, "A");
    const found = read([raw("~"), endless, frames[0]]);
    expect(found.payloads).toEqual([HEXES[0]]);
    expect(Math.max(...found.text.map((line) => line.length))).toBeLessThan(200_000);
  });

  test("a board with another layout is told from damage", () => {
    const others = HEXES.map((hex) => makeFrame(bytesOf(hex), 0x1234, serial));
    expect(read(others)).toMatchObject({ payloads: [], damaged: 0, foreign: 5 });
  });

  test("the parser goes in a pipe", async () => {
    const lines = [];
    const parser = new ReadingParser(loadSchema(text)).on("text", (line) => lines.push(line));
    const readings = await Readable.from([noisy]).pipe(parser).toArray();
    expect(readings).toEqual(WEATHER.map(({ message, values }) => ({ message, values })));
    expect(lines).toContain("sensor ~ warm");
  });
});
