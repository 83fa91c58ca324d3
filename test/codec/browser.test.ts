import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { Ajv } from "ajv";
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

test("the JSON Schema takes every vector's schema, and no mistyped key", () => {
  const isValid = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(ROOT, "dist", "motepack.schema.json"), "utf8")),
  );
  expect(VECTORS.filter(({ schema }) => !isValid(schema))).toEqual([]);
  const mistakes = ["u65", { tpye: "u8" }, { fields: { w: { range: [1] } } }];
  expect(mistakes.filter((v) => isValid({ messages: { m: { fields: { v } } } }))).toEqual([]);
});
