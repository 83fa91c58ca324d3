import { join } from "node:path";
import { expect, test } from "vitest";
import { Decoder } from "../../host/codec/decode.ts";
import { loadSchema } from "../../host/library/index.ts";
import { batchCases } from "../support/batches.ts";
import { arrayOf, declare, holds, layoutFor, runNative, runOnAvr } from "../support/c-cases.ts";
import { motepack, readingsIn } from "../support/cli.ts";
import { build, linesOf, testOnBoth } from "../support/firmware.ts";
import { functionName, like, literal, program, reports } from "../support/firmware-cases.ts";
import { seeded } from "../support/random.ts";
import { scratch } from "../support/scratch.ts";
import { SHARED, testWith } from "../support/tools.ts";
import { bytesOf, hexOf } from "../support/vectors.ts";

const batchOf = (fields, more) => ({ messages: { m: { batch: true, radio: 32, fields, ...more } } });
const valuesIn = (schema, packets, port) =>
  packets.flatMap((packet) => schema.decode(packet, { port }).map(({ values }) => values));
const bits = (text) =>
  hexOf(
    text
      .replaceAll(" ", "")
      .match(/.{1,8}/g)
      .map((byte) => parseInt(byte.padEnd(8, "0"), 2)),
  );

// Worked out bit by bit from the manual. In a big-endian message the bits read from left to right.
test.each([
  [
    "changes of +1, -2, 0 and +40",
    32,
    [100, 101, 99, 99, 139],
    "01100100 0 1 010 1 11 1 00 00000000 1 00110 0 00000000000",
  ],
  ["one reading", 32, [100], "01100100 0 00000000000"],
  ["noise, as plain bits", 4, [0, 128, 1], "00000000 1 10000000 00000001 1 000000"],
])("vector: %s", (_, radio, samples, wire) => {
  const schema = loadSchema(batchOf({ v: "u8" }, { endian: "big", radio }));
  const rows = samples.map((v) => ({ v }));
  expect(schema.encodeAll("m", rows).map(hexOf)).toEqual([bits(wire)]);
  expect(valuesIn(schema, [bytesOf(bits(wire))])).toEqual(rows);
});

test.each([1, 2, 3, 4, 5])(
  "random batches are lossless, fit the radio and survive padding: seed %i",
  (seed) => {
    const { schema, cases } = batchCases(seed, 300);
    const host = loadSchema(schema);
    for (const { name, spec, rows, port } of cases) {
      const packets = host.encodeAll(name, rows);
      expect(Math.max(...packets.map((packet) => packet.length))).toBeLessThanOrEqual(spec.radio);
      expect(valuesIn(host, packets, port)).toMatchObject(rows);
      expect(
        valuesIn(
          host,
          packets.map((packet) => Uint8Array.of(...packet, ...Array(40).fill(0))),
          port,
        ),
      ).toMatchObject(rows);
      for (const packet of packets.filter(({ length }) => length < spec.radio)) {
        expect(host.decode(Uint8Array.of(...packet, 0xa5), { port }).at(-1).extra).toBe("a5");
      }
    }
  },
);

test.each([2, 3, 8, 13, 16, 27, 32])("noise of %i bits costs at most one reading a packet", (width) => {
  const random = seeded(width);
  const schema = loadSchema(batchOf({ v: `u${width}` }));
  const packets = schema.encodeAll(
    "m",
    random.many(2000, () => ({ v: random.int(0, 2 ** width - 1) })),
  );
  const counts = packets.slice(0, -1).map((packet) => schema.decode(packet).length);
  expect(Math.min(...counts)).toBeGreaterThanOrEqual(Math.floor(256 / width) - 1);
});

test("every gives each reading its time, whether the packet was full or flushed", () => {
  const schema = batchOf({ v: "u16" }, { every: 60, radio: 7 });
  const packets = loadSchema(schema).encodeAll(
    "m",
    [0, 30000, 5, 30000, 5].map((v) => ({ v })),
  );
  const times = (time) =>
    packets.map((bytes) =>
      new Decoder(layoutFor(schema))
        .decodePacket({ bytes, time })
        .map((reading) => reading.time?.replace(/.*T|:00.000Z?/g, "") ?? reading.meta.age),
    );
  expect(times("2026-03-02T10:15:00Z")).toEqual([
    ["10:12", "10:13", "10:14"],
    ["10:14", "10:15"],
  ]);
  expect(times("00:01:00")[0]).toEqual(["23:58", "23:59", "00:00"]);
  expect(times(undefined)).toEqual([
    [180, 120, 60],
    [60, 0],
  ]);
});

test("a counter counts packets, through encode and decode", async () => {
  const cwd = scratch({
    "motepack.yaml": batchOf({ n: { type: "u8", role: "counter" }, v: "u8" }, { radio: 4 }),
  });
  const packets = linesOf((await motepack(["encode"], { cwd, input: `v\n${"7\n".repeat(30)}` })).stdout);
  const { stdout, stderr } = await motepack(["decode"], { cwd, input: packets.toSpliced(1, 1).join("\n") });
  expect([...new Set(readingsIn(stdout).map(({ values }) => values.n))]).toEqual([0, 2]);
  expect(stderr).toContain("1 lost, 0 repeated");
});

for (const [file, target, fields] of [
  [
    "motes.csv",
    32,
    { temperature: { range: [-40, 85], step: 0.01 }, humidity: { range: [0, 100], step: 0.01 } },
  ],
  [
    "motion.csv",
    14,
    Object.fromEntries([..."xyz"].map((axis) => [`accelerometer_${axis}`, { range: [-4, 4], step: 0.001 }])),
  ],
]) {
  testWith("shared")(`a 32-byte packet holds ${target} readings of ${file}`, async () => {
    const cwd = scratch({ "motepack.yaml": batchOf(fields) });
    const { stdout } = await motepack(["encode", join(SHARED, "data", file)], { cwd });
    const readings = valuesIn(loadSchema(batchOf(fields)), linesOf(stdout).map(bytesOf));
    expect(readings.length / linesOf(stdout).length).toBeGreaterThanOrEqual(target);
  });
}

const { schema, cases } = batchCases(9);
const expected = cases.map((found) => {
  const host = loadSchema(schema);
  // A board keeps one count whatever node it names, so the host is given the board's.
  const counts = host
    .encodeAll(found.name, found.rows)
    .flatMap((packet, n) =>
      valuesIn(host, [packet], found.port).map(() => (found.spec.fields.n?.role ? { n: n % 16 } : {})),
    );
  const packets = host.encodeAll(
    found.name,
    found.rows.map((row, i) => ({ ...row, ...counts[i] })),
  );
  return { ...found, packets, first: valuesIn(host, packets.slice(0, 1), found.port) };
});

testOnBoth("Espruino makes and reads the host's batches", async (run) => {
  const statements = expected.flatMap(({ name, rows, packets }) => [
    `[${rows.map(literal)}].forEach((row: any) => ${functionName("add", name)}(row, reportBytes));`,
    ...Array(2).fill(`${functionName("flush", name)}(reportBytes);`),
    `report(${functionName("unpack", name)}([${packets[0]}]));`,
  ]);
  const printed = reports(
    await run((await build({ "motepack.yaml": schema, "main.ts": program(statements) })).code),
  );
  for (const { packets, first } of expected) {
    expect(printed.splice(0, packets.length).map(hexOf)).toEqual(packets.map(hexOf));
    expect(like(first, printed.shift())).toEqual(first);
  }
});

for (const [name, run, needs] of [
  ["natively", runNative, ["gcc", "g++"]],
  ["on avr8js", runOnAvr, ["avr-gcc"]],
]) {
  testWith(...needs)(`C makes and reads the host's batches ${name}`, async () => {
    const layout = layoutFor(schema);
    const bodies = expected.map(({ name, rows, packets, first, port }) => {
      const message = layout.messages[port - 1];
      const reads = (index) => `mp_${name}_unpack_at_steps(&v, in, ${packets[0].length}, ${index})`;
      return `mp_${name}_batch batch; batch.state.count = 0;
        ${rows.map((row) => `{ ${declare(message, row, "steps")} mp_${name}_add_steps(&batch, &v, hex); }`).join("\n")}
        mp_${name}_flush(&batch, hex); mp_${name}_flush(&batch, hex);
        const uint8_t in[] = ${arrayOf(packets[0])}; mp_${name}_steps v;
        verdict(${reads(first.length - 1)} && ${holds(message, first.at(-1), "steps")} && !${reads(first.length)});`;
    });
    expect(await run(layout, bodies)).toEqual(
      expected.flatMap(({ packets }) => [...packets.map(hexOf), "y"]),
    );
  });
}

testWith("gcc", "g++")("C reads random bytes as a batch without leaving them", async () => {
  const bodies = expected.slice(0, 8).map(
    ({ name }) => `unsigned found = 0; mp_${name}_steps v; srand(1);
    for (size_t round = 0; round < 2000; round++) {
      size_t size = round % 40; uint8_t *in = (uint8_t *)malloc(size);
      for (size_t i = 0; i < size; i++) in[i] = (uint8_t)(rand() & rand() & (round & 1 ? 255 : rand()));
      for (size_t i = 0; mp_${name}_unpack_at_steps(&v, in, size, i); i++) found++;
      free(in);
    } verdict(found > 0);`,
  );
  expect(await runNative(layoutFor(schema), bodies)).toEqual(Array(8).fill("y"));
});
