import { expect } from "vitest";
import { loadSchema } from "../../../host/library/index.ts";
import { build, testOnBoth } from "../../support/firmware.ts";
import { literal, parsedText, program, reports } from "../../support/firmware-cases.ts";
import { hexOf } from "../../support/vectors.ts";

const text = (keys) => ({ type: "string", ...keys });
const optional = (field) => ({ _has: "bool", s: { if: "_has", ...field } });
const short = text({ length: "u8", max: 20 });

// The fields, what a board is given, and what it must send if that differs.
const CASES = [
  [{ s: short }, "Küche 21°"],
  [{ s: short }, ""],
  [{ s: text({ length: "u8", max: 4 }) }, "Größe", "Grö"],
  [{ s: text({ length: 5 }), after: "u8" }, "€€€", "€"],
  [{ s: text({ length: "nul", max: 12 }), after: "u8" }, "ü😀\0x", "ü😀"],
  [{ s: text({ length: "rest", max: 12, encoding: "latin1" }) }, "Größe"],
  [{ s: text({ length: "u8", max: 12, encoding: "utf16le" }) }, "ü😀"],
  [{ s: { ...short, count: 2 } }, ["ü", "世界"]],
  [{ s: { values: ["Flur", "Küche", "€"] } }, "Küche"],
  [{ s: { values: ["Flur", "null"], optional: true } }, "null"],
  [{ s: { values: ["Küche", "null"], optional: true } }, null],
  [optional(short), "null"],
  [optional(short), "undefined"],
  [optional(short), ""],
  [optional(short), null, undefined],
  [optional({ ...short, count: 1 }), ["null"]],
  [optional({ values: ["on", "null"] }), "null"],
  [optional(text({ alphabet: " lnu", length: 4 })), "null"],
  [{ more: { tag: "u8", flat: true, items: { 1: { s: short } } } }, "null"],
];

for (const [style, wrap] of Object.entries({ literals: (source) => source, "JSON.parse": parsedText }))
  testOnBoth(`text from ${style} is packed whole, whatever it spells`, async (run) => {
    const schema = { messages: Object.fromEntries(CASES.map(([fields], id) => [`m${id}`, { id, fields }])) };
    const valuesOf = (fields, s) => ({
      ...(s === undefined ? {} : { s }),
      ...(fields.after && { after: 7 }),
    });
    const statements = CASES.map(
      ([fields, s], id) => `reportBytes(api.packM${id}(${wrap(literal(valuesOf(fields, s)))}));`,
    );
    const { code } = await build({ "motepack.yaml": schema, "main.ts": program(statements) });
    const host = loadSchema(schema);
    expect(reports(await run(code)).map(hexOf)).toEqual(
      CASES.map(([fields, ...texts], id) => hexOf(host.encode(`m${id}`, valuesOf(fields, texts.at(-1))))),
    );
  });

testOnBoth("a batch holds text from JSON.parse whole", async (run) => {
  const schema = { radio: 32, messages: { m: { batch: true, fields: { s: text({ length: 4 }), n: "u8" } } } };
  const statements = [
    ...["Größe", "€€"].map((s) => `api.addM(${parsedText(literal({ s, n: 1 }))}, reportBytes);`),
    "api.flushM(reportBytes);",
  ];
  const { code } = await build({ "motepack.yaml": schema, "main.ts": program(statements) });
  const [packet] = reports(await run(code));
  expect(
    loadSchema(schema)
      .decode(packet)
      .map(({ values }) => values.s),
  ).toEqual(["Grö", "€"]);
});
