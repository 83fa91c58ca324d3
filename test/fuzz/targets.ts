import assert from "node:assert/strict";
import { MotepackError } from "../../host/base/errors.ts";
import { decodeText } from "../../host/base/text-encoding.ts";
import { compileMessage } from "../../host/codec/compile.ts";
import { Decoder } from "../../host/codec/decode.ts";
import { Encoder } from "../../host/codec/encode.ts";
import { PayloadReader } from "../../host/codec/read.ts";
import { drawLayout } from "../../host/explain/layout-report.ts";
import { DELIMITED } from "../../host/framing/delimited.ts";
import { ParityStripper } from "../../host/framing/parity.ts";
import { RawReader } from "../../host/framing/raw-reader.ts";
import { readerFor } from "../../host/framing/readers.ts";
import { layoutOf, loadSchema } from "../../host/library/schema.ts";
import { readingFileReader } from "../../host/readings/reading-file.ts";
import { DELIMITED_FRAMINGS } from "../../host/schema/layout.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { SILENCE } from "../../host/sources/captures/kind.ts";
import { openCapture } from "../../host/sources/captures/read-capture.ts";
import { isRecording, replay } from "../../host/sources/recording/replay.ts";
import { cHeader } from "../../host/targets/c/header.ts";
import { lorawanModule } from "../../host/targets/lorawan.ts";

const LAYOUT = loadLayout(
  `messages:
    a: { id: 1, fields: { t: { range: [-40, 85], step: 0.01, optional: true }, s: { type: string, length: u8 }, w: i64 } }
    b: { id: 2, endian: big, fields: { _n: u4, g: { count: _n, fields: { x: i12, m: { values: [p, q] } } }, d: { type: bcd, digits: 2 } } }
    c: { id: 3, batch: true, radio: 24, every: 1, fields: { n: { type: u3, role: node }, v: u32, on: bool } }
    d: { id: 4, fields: { u: { type: string, length: nul, encoding: utf16le }, f: f32, r: { type: u8, count: rest } } }`,
  "schema",
);
const decoder = new Decoder(LAYOUT);

function feed(reader, bytes) {
  reader.push(bytes.subarray(0, bytes.length >> 1));
  reader.push(bytes.subarray(bytes.length >> 1));
  reader.end();
}

const RAW = loadLayout(
  `serial: raw
messages:
    a: { id: 0xaa, fields: { t: { range: [0, 200] }, _sum: { type: u8, check: sum }, _end: { type: u8, const: 10 } } }
    b: { id: 0xb5, fields: { body: { type: bytes, length: u16 }, _sum: { type: u8, check: xor } } }
    c: { id: 0x2c, fields: { _has: bool, _n: u2, v: { type: u5, count: _n }, s: { type: string, length: nul, max: 9, if: _has } } }
    d: { id: 0xff, fields: { _head: { type: u8, check: negsum }, d: { type: bcd, digits: 2, count: u8 }, _crc: { type: u8, check: crc8 } } }`,
  "schema",
);
const rawDecoder = new Decoder(RAW);

function readRaw(chunks) {
  const seen = { frames: [], others: [] };
  const reader = new RawReader(RAW, {
    payload: (bytes) => seen.frames.push({ at: reader.position, bytes: bytes.slice() }),
    damaged: (problem, at) => seen.others.push(`${at} ${problem}`),
    text: (line) => seen.others.push(line),
    foreign: () => assert.fail("a raw line has no fingerprints"),
  });
  for (const chunk of chunks) reader.push(chunk);
  reader.end();
  return seen;
}

/** The formula as a value, as a condition and as an item's size, after fields of each kind that it may name. */
function schemasWith(formula) {
  const before = {
    a: "u8",
    b: { type: "i16", step: 0.1 },
    w: "u32",
    f: "f16",
    on: "bool",
    kind: { values: ["door", "lamp"] },
    opt: { range: [0, 6], optional: true },
    may: { type: "u8", if: "on" },
    half: { value: "a / 2" },
  };
  return [
    { x: { value: formula }, y: { value: formula, step: 0.01 }, z: { value: formula, type: "bool" } },
    { x: { type: "u8", if: formula } },
    { x: { head: { _t: "u8" }, tag: "_t", size: formula, items: { 0: { v: "u8" }, 255: { u: "u16" } } } },
  ].map((fields) => ({ messages: { m: { fields: { ...before, ...fields } } } }));
}

const PACKETS = ["00", "ff", "0180", "07f3a13c5e"].map((hex) => Buffer.alloc(16, hex, "hex"));

function readByHand(message, packet) {
  try {
    return new PayloadReader(message, packet).read();
  } catch (error) {
    if (!(error instanceof MotepackError)) throw error;
  }
}

const DELIMITED_LAYOUTS = DELIMITED_FRAMINGS.map((serial) => ({ ...RAW, serial }));

/** What `open`'s reader tells is the same however the bytes are split. */
function readInAnyPieces(bytes, open) {
  const [whole, split] = [bytes.length, 1 + (bytes.length % 7)].map((size) => {
    const seen = [];
    const reader = open((...told) => void seen.push(told));
    for (let at = 0; at < bytes.length; at += size) reader.push(bytes.subarray(at, at + size));
    reader.end();
    return seen;
  });
  assert.deepEqual(split, whole);
  return whole;
}

const TARGETS = {
  wires(bytes) {
    assert.doesNotThrow(() => {
      for (const layout of DELIMITED_LAYOUTS) {
        const row = DELIMITED[layout.serial];
        const seen = readInAnyPieces(bytes, (tell) =>
          readerFor(layout, { payload: (payload) => tell(payload.slice()), damaged: tell, text: tell }),
        );
        for (const [payload] of row.isChecked ? [] : seen.filter(([told]) => typeof told !== "string")) {
          rawDecoder.decode(payload);
          assert.equal(rawDecoder.consumed, payload.length);
        }
        const payload = Uint8Array.from(bytes.subarray(0, row.mostPayloadBytes));
        const frame = Uint8Array.from(row.wrap(payload, 0));
        assert.ok(frame.length <= row.size(payload.length));
        if (payload.length)
          assert.deepEqual(row.unwrap(frame.subarray(Number(row.start === row.end), -1)).payload, payload);
      }
      const lines = readInAnyPieces(bytes, (tell) => new ParityStripper("7E1", tell, () => {}));
      assert.ok(lines.every(([line]) => line.every((byte) => byte < 0x80)));
    });
  },
  raw(bytes) {
    // Nothing on a raw line is refused by an error, so none may pass for a refusal.
    assert.doesNotThrow(() => {
      const seen = readRaw([bytes]);
      const size = 1 + (bytes.length % 7);
      const count = Math.ceil(bytes.length / size);
      assert.deepEqual(
        readRaw(Array.from({ length: count }, (_, i) => bytes.subarray(i * size, (i + 1) * size))),
        seen,
      );
      let end = 0;
      for (const { at, bytes: frame } of seen.frames) {
        assert.ok(at >= end && bytes.subarray(at, at + frame.length).equals(frame));
        assert.equal(rawDecoder.decode(frame).length, 1);
        assert.equal(rawDecoder.consumed, frame.length);
        end = at + frame.length;
      }
    });
  },
  formula(bytes) {
    for (const schema of schemasWith(bytes.toString())) {
      const [message] = layoutOf(loadSchema(schema)).messages;
      const { unpack } = compileMessage(message);
      for (const packet of PACKETS) {
        const values = unpack(packet);
        assert.deepStrictEqual(values, readByHand(message, packet));
        // A formula that reached anything but a field would give a function, an object or text.
        if (values && "y" in values) assert.ok(values.x === null || Number.isFinite(values.x));
      }
    }
  },
  schema(bytes) {
    const layout = loadLayout(decodeText(bytes), "schema");
    drawLayout(layout);
    new Function(lorawanModule(layout).replaceAll("\nexport ", "\n"));
    refusing(() => cHeader(layout, () => ""));
    for (const message of layout.messages)
      refusing(() => new Decoder(layout).decode(new Uint8Array(64).fill(1), undefined, message));
  },
  packet(bytes) {
    for (const { message: name, values } of decoder.decode(bytes)) {
      const message = LAYOUT.messages.find((candidate) => candidate.name === name);
      assert.deepEqual(decoder.decode(new Encoder().encode(message, values))[0].values, values);
    }
  },
  capture(bytes) {
    const head = { bytes, isWhole: true };
    feed(
      isRecording(head) ? replay("file", head, SILENCE) : openCapture("file", head, LAYOUT, {}, SILENCE),
      bytes,
    );
  },
  readings(bytes) {
    const reading = (message, values) => new Encoder().encode(message, values);
    feed(
      readingFileReader(
        { bytes, isWhole: true },
        { layout: LAYOUT, file: "file", reading, refused: () => {}, warn: () => {} },
      ),
      bytes,
    );
  },
};

/** Any input may be refused, but only by an error that is meant for the user. */
function refusing(work) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof MotepackError) || error.message.startsWith("the two decoders")) throw error;
  }
}

export const attempt = (target, bytes) => refusing(() => TARGETS[target](bytes));
