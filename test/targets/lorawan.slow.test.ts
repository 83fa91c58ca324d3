import { expect, test } from "vitest";
import { writePayload } from "../../host/codec/write.ts";
import { loadSchema } from "../../host/library/index.ts";
import { batchCases } from "../support/batches.ts";
import { layoutFor } from "../support/c-cases.ts";
import { serverFor } from "../support/lorawan-server.ts";
import { seeded } from "../support/random.ts";
import { randomSchema } from "../support/random-schemas.ts";
import { asJson, bytesOf, hexOf, VECTORS } from "../support/vectors.ts";

test.each(VECTORS.map((vector) => [vector.name, vector]))("vector: %s", async (_, { schema, cases }) => {
  const server = await serverFor(schema);
  const isOneOfSeveral = Object.keys(schema.messages).length > 1;
  for (const { hex, readings, only, error, port } of cases) {
    const data = readings?.map(({ message, values }) => ({ ...values, ...(isOneOfSeveral && { message }) }));
    if (error) expect(server.decode(bytesOf(hex), port)).toEqual({ errors: [expect.any(String)] });
    else if (only !== "encode")
      expect(server.decode(bytesOf(hex), port).data).toEqual(schema.chained ? { readings: data } : data[0]);
    if (!error && only !== "decode")
      expect(data.map((one) => hexOf(server.encode({ data: one }).bytes)).join("")).toBe(hex);
  }
});

test.each([1, 2, 3, 4, 5])("random schemas decode and encode as on the host: seed %i", async (seed) => {
  const { schema, cases } = randomSchema(seed, {
    messages: seed > 2 ? 8 : 16,
    widest: 64,
    additions: seed > 2,
  });
  const [server, host] = [await serverFor(schema), loadSchema(schema)];
  for (const { message, values, port } of cases) {
    const [bytes, data] = [[...host.encode(message, values)], { ...asJson(values), message }];
    expect(server.decode(bytes, port)).toEqual({ data, warnings: [], errors: [] });
    expect(server.encode({ data })).toMatchObject({ bytes, fPort: port });
  }
});

test("batches come out as readings, each with its age", async () => {
  const { schema, cases } = batchCases(4);
  const [server, host] = [await serverFor(schema), loadSchema(schema)];
  for (const { name, rows, port } of cases) {
    for (const packet of host.encodeAll(name, rows)) {
      const readings = host
        .decode(packet, { port })
        .map(({ values, meta }) => ({ ...values, ...meta, message: name }));
      expect(server.decode(packet, port).data).toEqual({ readings });
    }
  }
});

test("a downlink that does not fit is refused by name, and extra bytes are a warning", async () => {
  const server = await serverFor({ messages: { m: { fields: { level: { range: [0, 9] }, id: "u64" } } } });
  const errorOf = (data) => server.encode({ data }).errors[0];
  expect(errorOf({ level: 10, id: "1" })).toBe("level must be from 0 to 9");
  expect(errorOf({ level: 1, id: "18446744073709551616" })).toContain("id must be a string of digits");
  expect(errorOf({ level: 1, id: "-1" })).toContain("id must be a string of digits");
  expect(errorOf({ levle: 1 })).toContain("m (level, id)");
  expect(server.decode(Array(11).fill(1)).warnings).toEqual(["2 extra bytes after m"]);
});

const WRONG = [
  undefined,
  null,
  true,
  2,
  -1,
  0.5,
  9,
  1e9,
  1e300,
  "",
  "1",
  "zz",
  "é\0",
  [],
  [1],
  [300],
  {},
  { length: 0 },
];

/** A copy in which one value, anywhere, is changed, dropped or joined by another. */
function spoiled(random, value) {
  const keys = value && typeof value === "object" ? Object.keys(value) : [];
  if (!keys.length)
    return typeof value === "number" && random.chance(0.4)
      ? value + random.pick(1, -1)
      : random.pick(...WRONG);
  const copy = structuredClone(value);
  const key = random.pick(...keys);
  const way = random.int(0, 9);
  if (way === 0) copy[Array.isArray(copy) ? copy.length : "mistyped"] = copy[key];
  else if (way === 1 && Array.isArray(copy)) copy.pop();
  else copy[key] = way === 2 ? random.pick(...WRONG) : spoiled(random, copy[key]);
  return copy;
}

test.each([5, 6, 7, 8])("a downlink is packed or refused just as on the host: seed %i", async (seed) => {
  const { schema, cases } = randomSchema(seed, {
    messages: seed > 6 ? 8 : 16,
    widest: 64,
    scaledBits: 30,
    additions: seed > 6,
  });
  const [server, random] = [await serverFor(schema), seeded(seed)];
  const verdicts = new Set();
  const { messages } = layoutFor(schema);
  for (const { message, values, port } of cases.flatMap((one) => Array(12).fill(one))) {
    const data = asJson(spoiled(random, asJson(values)));
    const counted = "count" in values ? { ...data, count: data.count ?? 0 } : data;
    let expected;
    try {
      expected = [...writePayload(messages[port - 1], counted)];
    } catch (error) {
      expect(error.kind).toBe("value");
    }
    verdicts.add(!expected);
    const context = JSON.stringify([schema.messages[message], data]);
    expect(server.encode({ data: { ...data, message } }).bytes, context).toEqual(expected);
  }
  expect(verdicts.size).toBe(2);
});

test.each([
  [{ at: { fields: { x: { type: "u8", optional: true } } } }, { at: { y: 1 } }, "at has no field y"],
  [{ t: { type: "i8", missing: 100 } }, { t: 100 }, "t has the code that means null"],
  [{ t: { type: "f32", missing: 0 } }, { t: 0 }, "t has the code that means null"],
  [{ n: "u8", v: { type: "u8", count: "n", max: 4 } }, { n: 3, v: [1, 2] }, "n cannot give the size of v"],
])("a downlink of %j refuses %j", async (fields, data, error) => {
  const server = await serverFor({ messages: { m: { fields } } });
  expect(server.encode({ data }).errors[0]).toContain(error);
});

test("what is not finite is given as null, with a warning", async () => {
  const server = await serverFor({ messages: { m: { fields: { a: "f32", b: { type: "f32", count: 1 } } } } });
  expect(server.decode(bytesOf("0000c07f000080ff"))).toMatchObject({
    data: { a: null, b: [null] },
    warnings: ["a is NaN, and is given as null", "b.0 is -Infinity, and is given as null"],
  });
});

test("a batch's readings get their times, and bytes after it a warning", async () => {
  const schema = { messages: { m: { radio: 32, batch: true, every: 60, fields: { v: "u8" } } } };
  const [packet] = loadSchema(schema).encodeAll("m", [{ v: 1 }, { v: 2 }]);
  const { data, warnings } = (await serverFor(schema)).decode([...packet, 0, 7], 1, "2026-03-01T00:00:30Z");
  expect(data.readings).toEqual([
    { v: 1, age: 60, time: "2026-02-28T23:59:30.000Z" },
    { v: 2, age: 0, time: "2026-03-01T00:00:30.000Z" },
  ]);
  expect(warnings).toEqual(["2 extra bytes after m"]);
});
