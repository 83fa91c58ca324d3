import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { makeFrame } from "../../host/framing/frame.ts";
import { readerFor } from "../../host/framing/readers.ts";
import { loadSchema } from "../../host/library/index.ts";
import { DELIMITED_FRAMINGS } from "../../host/schema/layout.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { cHeader } from "../../host/targets/c/header.ts";
import { firmwareFunctions, obstacle } from "../../host/targets/espruino/functions.ts";
import { readAll } from "../support/captures.ts";
import { seeded } from "../support/random.ts";
import { ROOT } from "../support/scratch.ts";
import { bytesOf, hexOf } from "../support/vectors.ts";

const fixture = (name) => readFileSync(join(ROOT, "test", "fixtures", "wires", name));
const schemaText = (serial, fields) => `serial: ${serial}\nmessages: { m: { fields: { ${fields} } } }`;
const layoutFor = (serial, fields = "v: { type: bytes, length: 4 }") =>
  loadLayout(schemaText(serial, fields), "schema");
const CHECKED = "v: { type: bytes, length: 6 }, _crc: { type: u32, check: crc32 }";

function read(layout, chunks, settings) {
  const seen = { hex: [], damaged: [], text: [] };
  const events = {
    payload: (bytes) => seen.hex.push(hexOf(bytes)),
    damaged: (problem) => seen.damaged.push(problem),
    text: (line) => seen.text.push(line),
  };
  const reader = readerFor(layout, events, settings);
  for (const chunk of chunks) reader.push(chunk);
  reader.end();
  return seen;
}

async function readingsOf(schema, bytes) {
  const readings = [];
  for await (const reading of schema.read([bytes])) readings.push(reading);
  return readings;
}

test.each([
  ["slip", [4660, 448, 8720, 2779, 49371]],
  [
    "packetserial",
    [
      [1.25, 4.5, 0],
      [1.5, -4.25, 0],
      [21.37, 45.1, 1013.2],
    ],
  ],
  [
    "serialtransfer",
    [
      [10, 20, 30, 40, 50, 60],
      [126, 0, 126, 126, 0, 126],
      [5, 126, 9, 200, 1, 2],
    ],
  ],
])("a capture of %s is read, and written again byte for byte", async (name, values) => {
  const [text, bytes] = [fixture(`${name}.yaml`).toString(), fixture(`${name}.bin`)];
  const schema = loadSchema(text);
  expect((await readingsOf(schema, bytes)).map((reading) => reading.values.v)).toEqual(values);
  expect(hexOf(Buffer.concat(values.map((v) => schema.encodeFrame("m", { v }))))).toBe(hexOf(bytes));
  const layout = loadLayout(text, "schema");
  const payloads = values.map((v) => hexOf(schema.encode("m", { v })));
  for (const content of [bytes, hexOf(bytes).replace(/.{14}/g, "$&\n")])
    expect(readAll(content, { layout })).toMatchObject({ hex: payloads, faults: [] });
  expect(() => readAll(bytes, { layout, input: "records" })).toThrow("is not read as bare records");
  for (const serial of ["text", "cobs"])
    expect(() => readAll(bytes, { layout: { ...layout, serial } })).toThrow(`holds ${name} frames`);
});

test("hdlc escapes as the SPS30's datasheet shows, and takes any escaped byte, as PPP needs", () => {
  expect(hexOf(makeFrame(bytesOf("001100ee"), 0, "hdlc"))).toBe("7e007d3100ee7e");
  expect(read(layoutFor("hdlc"), [bytesOf("7eff7d237d5e7d5d7e")]).hex).toEqual(["ff037e7d"]);
});

describe.each(DELIMITED_FRAMINGS)("%s", (serial) => {
  const frame = (hex) => makeFrame(bytesOf(hex), 0, serial);

  test("noise, cut frames and splits at any byte give every whole frame, and no other", () => {
    const random = seeded(serial.length);
    const schema = loadSchema(schemaText(serial, CHECKED));
    const layout = layoutFor(serial, CHECKED);
    const awkward = (length) =>
      Uint8Array.from(random.bytes(length), (byte) =>
        random.pick(byte, byte, 0, 0xc0, 0xdb, 0x7e, 0x7d, 0x81, 10),
      );
    for (let round = 0; round < 10; round++) {
      const whole = [];
      const line = Buffer.concat(
        random.many(12, () => {
          const payload = schema.encode("m", { v: hexOf(awkward(6)) });
          const bytes = makeFrame(payload, 0, serial);
          if (random.chance(0.2)) return awkward(random.int(1, 20));
          if (random.chance(0.2)) return bytes.subarray(0, random.int(1, bytes.length - 6));
          if (random.chance(0.1)) return bytes.subarray(random.int(6, bytes.length - 1));
          whole.push(hexOf(payload));
          return bytes;
        }),
      );
      const seen = read(layout, [line]);
      expect(seen.hex).toEqual(whole);
      for (let at = round; at < line.length; at += 10)
        expect(read(layout, [line.subarray(0, at), line.subarray(at)])).toEqual(seen);
      expect(
        read(
          layout,
          Array.from(line, (byte) => Uint8Array.of(byte)),
        ),
      ).toEqual(seen);
    }
  });

  test("a cut frame is counted, unless it starts the input", () => {
    const bytes = frame("01020304");
    const seen = read(layoutFor(serial), [bytes.subarray(3), bytes, bytes.subarray(0, 3)]);
    expect(seen).toMatchObject({ hex: ["01020304"], damaged: [expect.stringContaining("cut short")] });
  });

  test("a line that is printed between frames is text, though it is as long as a payload", () => {
    const seen = read(layoutFor(serial), [frame("01020304"), Buffer.from("ok\r\n"), frame("05060708")]);
    expect(seen).toEqual({ hex: ["01020304", "05060708"], damaged: [], text: ["ok"] });
  });

  test("a run with no end is counted once, and does not cost the next frame", () => {
    const payload = hexOf(loadSchema(schemaText(serial, CHECKED)).encode("m", { v: "010203040506" }));
    const seen = read(layoutFor(serial, CHECKED), [
      frame(payload),
      new Uint8Array(400_000).fill(0xee),
      frame(payload),
    ]);
    expect(seen).toMatchObject({
      hex: [payload, payload],
      damaged: [expect.stringContaining("over the limit")],
    });
  });

  test("a board refuses to send by name, and still packs", () => {
    const layout = layoutFor(serial);
    const refused = firmwareFunctions(layout).filter((entry) => obstacle(entry)?.[0].includes(serial));
    expect(refused.map(({ name }) => name)).toEqual(["sendM", "onM"]);
    const { text } = cHeader(layout, () => "");
    expect(text).toContain(`mp_m_send: a board has no code for serial: ${serial}`);
    expect(text).toContain("size_t mp_m_pack(");
  });
});

test("a payload that is longer than its message is damaged, in hex too", () => {
  const { hex, faults } = readAll("c00102030405c0\n", { layout: layoutFor("slip") });
  expect([hex, faults]).toEqual([[], [expect.stringContaining("has 5 bytes, and m takes 4")]]);
});

test("the end of a cut frame is no reading, where any length would fit", () => {
  const any = (serial) => layoutFor(serial, "v: { type: u8, count: rest }");
  expect(read(any("slip"), [bytesOf("0203c0c0010203c0")]).hex).toEqual(["010203"]);
  expect(read(any("packetserial"), [bytesOf("0203000201020300")], { isLive: true }).hex).toEqual(["010003"]);
});

test("what stands before the payload is taken off before its length is judged", () => {
  expect(readAll(bytesOf("c0ffff01020304c0"), { layout: layoutFor("slip"), skip: 2 }).hex).toEqual([
    "ffff01020304",
  ]);
});

test("SerialTransfer's id is a message's port", async () => {
  const schema = loadSchema(
    "serial: serialtransfer\nmessages: { a: { port: 1, fields: { v: u8 } }, b: { port: 126, fields: { v: i8 } } }",
  );
  const line = Buffer.concat([schema.encodeFrame("b", { v: -127 }), schema.encodeFrame("a", { v: 129 })]);
  expect([line[1], line[8]]).toEqual([126, 1]);
  expect(await readingsOf(schema, line)).toEqual([
    { message: "b", values: { v: -127 }, meta: { packet_id: 126 } },
    { message: "a", values: { v: 129 }, meta: { packet_id: 1 } },
  ]);
  expect(() => makeFrame(new Uint8Array(255), 0, "serialtransfer")).toThrow("carries 254");
});
