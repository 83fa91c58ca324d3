import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { Ajv } from "ajv";
import { parseAllDocuments } from "yaml";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../support/scratch.ts";
import { VECTORS, WEATHER, WEATHER_SCHEMA } from "../support/vectors.ts";

test.each([true, false])(
  "the codec bundles for a browser, and decodes with no Node globals (may compile: %s)",
  (strings) => {
    const contents =
      'import { loadSchema } from "motepack/codec"; globalThis.values = loadSchema(source).decode(Uint8Array.from(bytes))[0].values;';
    const [{ text }] = buildSync({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      platform: "browser",
      write: false,
    }).outputFiles;
    const page = {
      source: WEATHER_SCHEMA,
      bytes: [...Buffer.from(WEATHER[0].hex, "hex")],
      TextDecoder,
      TextEncoder,
    };
    runInNewContext(text, page, { contextCodeGeneration: { strings } });
    expect({ ...page.values }).toEqual(WEATHER[0].values);
  },
);

test("the JSON Schema takes every vector's and device's schema, and no mistyped key", () => {
  const isValid = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(ROOT, "dist", "motepack.schema.json"), "utf8")),
  );
  expect(VECTORS.filter(({ schema }) => !isValid(schema))).toEqual([]);
  const schemaOf = (file) =>
    parseAllDocuments(readFileSync(join(ROOT, "devices", file), "utf8"), { merge: true })[1].toJS();
  expect(readdirSync(join(ROOT, "devices")).filter((file) => !isValid(schemaOf(file)))).toEqual([]);
  const mistakes = [
    "u65",
    { tpye: "u8" },
    { fields: { w: { range: [1] } } },
    { tag: "u8", items: { 1: { w: { tpye: "u8" } } } },
    { tag: "u8", items: { one: { w: "u8" } } },
    { tag: "u8", items: { 1: "u8" } },
    { tag: "uint8", items: { 1: { w: "u8" } } },
    { tag: { tpye: "u8" }, items: { 1: { w: "u8" } } },
    { tag: "_t", head: { _t: "u65" }, items: { 1: { w: "u8" } } },
    { type: "u8", check: { poly: 7, reflected: true } },
  ];
  expect(mistakes.filter((v) => isValid({ messages: { m: { fields: { v } } } }))).toEqual([]);
});
