import { expect } from "vitest";
import { runOnPico } from "../../../bench/pico.ts";
import { loadSchema } from "../../../host/library/index.ts";
import { build, onSimulator } from "../../support/firmware.ts";
import { functionName, literal, parsedText, program, reports } from "../../support/firmware-cases.ts";
import { seeded } from "../../support/random.ts";
import { randomSchema } from "../../support/random-schemas.ts";
import { testWith } from "../../support/tools.ts";
import { hexOf } from "../../support/vectors.ts";
import { buildNative, onStandIn } from "./stand-in.ts";

const onThumb = testWith("arm-none-eabi-gcc", "qemu-system-arm");
const onPico = testWith("arm-none-eabi-gcc", "pico");
const inObject = (text) => `[${text}][0] as any`;
const spelled = (text) => text;

async function holdToHost(seed, options, wrap, run) {
  const { schema, cases } = randomSchema(seed, { wild: true, ...options });
  const host = loadSchema(schema);
  // The board counts by itself, and each case packs twice.
  const counted = (values, more) =>
    "count" in values ? { ...values, count: (2 * values.count + more) % 8 } : values;
  for (const { given } of cases) delete given.count;
  const statements = cases.flatMap(({ message, given }) => [
    `reportBytes(${functionName("pack", message)}(${wrap(literal(given))}));`,
    `${functionName("send", message)}(${wrap(literal(given))});`,
  ]);
  const built = await buildNative({ "motepack.yaml": schema, "main.ts": program(statements) }, options.board);
  expect(built.nativeParts[0].names).toHaveLength(2 * options.messages);
  const printed = reports(await run(built));
  cases.forEach(({ message, given, values }, i) => {
    const context = `${JSON.stringify(schema.messages[message])} ${literal(given)}`;
    expect(hexOf(printed[2 * i]), context).toBe(hexOf(host.encode(message, counted(values, 0))));
    expect(`${printed[2 * i + 1]}\n`, context).toBe(
      Buffer.from(host.encodeFrame(message, counted(values, 1))).toString(),
    );
  });
}

const STYLES = {
  "in an object, on an M4": [1, { cases: 6, board: "pico" }, inObject],
  "spelled out, on an M3": [2, { cases: 4, board: "original", size: 12, referenceBits: 12 }, spelled],
  "constants, with Unicode": [3, { cases: 1, board: "banglejs2", size: 14, referenceBits: 15 }, spelled],
  "text from JSON.parse": [7, { cases: 3, additions: true, board: "banglejs2" }, parsedText],
  "conditions, items and checks, on an M0": [5, { cases: 6, additions: true, board: "rp2040" }, inObject],
  "the same, spelled out": [6, { cases: 4, additions: true, size: 16, referenceBits: 16 }, spelled],
};
for (const [style, [seed, options, wrap]] of Object.entries(STYLES))
  onThumb(`random schemas give the host's bytes: ${style}`, () =>
    holdToHost(seed, { messages: 24, ...options }, wrap, (built) => onStandIn(built, options)),
  );

onPico("random schemas give the host's bytes on the Pico's firmware", async () => {
  for (const [seed, wrap] of [inObject, spelled].entries())
    await holdToHost(10 + seed, { messages: 10, cases: 3, additions: true }, wrap, ({ code }) =>
      runOnPico(code),
    );
});

/** The same program must write the same with and without machine code. */
function compare(name, schema, statements, options = {}) {
  const files = {
    "motepack.yaml": schema,
    "main.ts": `// @ts-nocheck\n${program(statements)}`,
    ...options.files,
  };
  const linesOf = (text) => text.split("\n").map((line, i) => `${i} ${line}`);
  onThumb(`${name}, as when interpreted`, async () => {
    const expected = await onSimulator((await build(files)).code);
    expect(expected).not.toMatch(/^$|Uncaught/);
    expect(linesOf(onStandIn(await buildNative(files), options))).toEqual(linesOf(expected));
  });
  if (options.namePadding) return;
  onPico(`${name}, as when interpreted on the Pico's firmware`, async () => {
    const expected = await runOnPico((await build(files, "pico")).code);
    expect(linesOf(await runOnPico((await buildNative(files)).code))).toEqual(linesOf(expected));
  });
}

const oneFieldEach = (fields) => ({
  messages: Object.fromEntries(fields.map((v, i) => [`m${i}`, { port: i + 1, fields: { v } }])),
});
const packEach = (fields, values) =>
  fields.map((_, i) => `${values}.forEach((v) => reportBytes(api.packM${i}({ v })));`);

const SCALARS = [
  { range: [-40, 85], step: 0.01 },
  { range: [-1, 1], step: 0.5, optional: true },
  { type: "i8", sign: "magnitude" },
  ..."u32 i32 i40 f16 f32 f64 bool".split(" "),
  { type: "f32", optional: true },
  { values: ["a", "5"] },
  { type: "i4", values: { "-2": "a" }, optional: true },
  { fields: { length: { type: "u8", optional: true } } },
];
const ODD = `[NaN, null, undefined, true, false, "", "5", "a", {}, [], [5], Infinity, -Infinity, 1e39, -1e39, 0, 1,
  0.25, -0.25, 0.5, -0.5, 1.5, -2.5, -2, 21.375, 1.005, 65519, 2147483647.5, -2147483648, 4294967295.5]`;
compare("halves, extremes and what is no number", oneFieldEach(SCALARS), packEach(SCALARS, ODD));

const LISTS = [
  { range: [-40, 85], step: 0.5, count: 3 },
  { type: "u12", optional: true, count: 3 },
  { type: "i20", count: "u8", max: 3 },
];
const GIVEN_LISTS = `[[1, -2, 3], [1.5, 70000, -8192], [8191, 8192, -8193], [1, 2], [1, 2, 3, 4], [], [1, null, 3],
  [1, "", 3], [1, "x", 3], [1, NaN, 3], [1, , 3], [1, [], 3], new Int16Array([1, -2, 3]), new Uint8Array([1, 2]),
  new Float32Array([0.5, NaN, 2]), new Int8Array([1, 2, 3, 4]), { length: 3, 0: 1, 1: 2, 2: 3 }, "123", 0, null]`;
compare("lists of every kind", oneFieldEach(LISTS), packEach(LISTS, GIVEN_LISTS));
compare(
  "lists, where the build's variables are not understood",
  oneFieldEach(LISTS),
  packEach(LISTS, GIVEN_LISTS),
  {
    size: 20,
    namePadding: 70,
  },
);

const TEXTS = [
  ...[4, "u8", "nul", "rest"].map((length) => ({ type: "string", length, ...(length !== 4 && { max: 4 }) })),
  { type: "string", encoding: "ascii", length: "u8", max: 4 },
  { type: "string", encoding: "ascii", length: 4 },
  { type: "bytes", length: 2 },
  { type: "bcd", digits: 4 },
];
const GIVEN_TEXTS = `["", "abcd", "abc°", "a世", "ab世", "a😀", "abcd°", "a\\0°", "abcd\\0", "1234", "12345", 5, null, [1, 2],
  "a long text that does not fit in a variable"]`;
compare("text that is cut or refused", oneFieldEach(TEXTS), packEach(TEXTS, GIVEN_TEXTS));

for (const [index, serial] of ["text", "cobs", "raw"].entries()) {
  const random = seeded(index);
  const fields = {
    node: { type: "u4", role: "node" },
    n: { type: "u5", role: "counter" },
    x: { range: [-4, 4], step: 0.001 },
    wide: "i32",
  };
  const batch = {
    batch: true,
    radio: "nrf24",
    endian: index ? "big" : "little",
    ...(!index && { every: 10 }),
  };
  const messages =
    serial === "raw"
      ? { s: { id: 170, fields } }
      : { s: { port: 1, fields }, b: { port: 2, ...batch, fields } };
  const readings = random.many(60, (i) => ({
    node: i >> 5,
    x: i % 17 ? random.int(-50, 50) / (i > 40 ? 16 : 1024) : NaN,
    wide: i > 48 ? random.int(-2e9, 2e9) : i,
  }));
  compare(`counters, streams and batches in ${serial} frames`, { serial, messages }, [
    `const readings = ${literal(readings)}, stream = { write: (data) => report(data) };`,
    "readings.slice(0, 4).forEach((v) => report([api.sendS(v), api.sendS(v, stream)]));",
    ...(serial === "raw"
      ? []
      : [
          "readings.forEach((v) => report(api.addB(v))); api.flushB(); api.flushB();",
          // A driver may send something else before it has used the packet.
          "const deliver = (packet) => { api.sendS(readings[1]); reportBytes(packet); };",
          "readings.forEach((v) => api.addB(v, deliver)); api.flushB(deliver);",
        ]),
  ]);
}

compare(
  "a signature, and an unpacking beside it",
  { messages: { m: { fields: { v: "u16", _s: { type: "bytes", length: 4, check: "hmac-sha256" } } } } },
  [
    "[1, 2].forEach((v) => { const payload = api.packM({ v }); reportBytes(payload); report(api.unpackM(payload)); });",
  ],
  { files: { "motepack.key": "000102030405060708090a0b0c0d0e0f" } },
);
