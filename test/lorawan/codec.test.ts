import { runInNewContext } from "node:vm";
import { parse } from "acorn";
import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { buildLorawanCodec } from "../../host/toolchain/lorawan.ts";
import { batchCases } from "../support/batches.ts";
import { layoutFor } from "../support/c-cases.ts";
import { randomSchema } from "../support/random-schemas.ts";
import { asJson, bytesOf, hexOf, VECTORS } from "../support/vectors.ts";

const NOT_IN_ES5 =
  `ArrayBuffer DataView Uint8Array Int32Array Float32Array Float64Array BigInt Map Set Symbol Object.assign Object.entries
  Array.from Array.prototype.fill Array.prototype.find Array.prototype.includes Math.trunc Math.fround Math.clz32 Math.log2 Math.sign
  Number.isInteger Number.isFinite String.fromCodePoint String.prototype.padStart`.split(/\s+/);

/** Runs the codec in strict mode with only what ES5.1 has. Input and output cross as JSON, as on a server. */
async function serverFor(schema) {
  const code = await buildLorawanCodec(layoutFor(schema));
  parse(code, { ecmaVersion: 5 });
  const context = {};
  runInNewContext(NOT_IN_ES5.map((name) => `delete globalThis.${name};`).join(""), context);
  runInNewContext(`"use strict";${code}`, context);
  const call = (name) => (input) =>
    JSON.parse(runInNewContext(`JSON.stringify(${name}(${JSON.stringify(input)}))`, context));
  return {
    decode: (bytes, fPort) => call("decodeUplink")({ bytes: [...bytes], fPort }),
    encode: call("encodeDownlink"),
  };
}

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

test.each([1, 2, 3])("random schemas decode and encode as on the host: seed %i", async (seed) => {
  const { schema, cases } = randomSchema(seed, { messages: 16, widest: 64 });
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
