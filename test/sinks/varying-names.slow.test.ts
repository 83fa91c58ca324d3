import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { jsonText } from "../../host/base/escape.ts";
import { Decoder } from "../../host/codec/decode.ts";
import { Encoder } from "../../host/codec/encode.ts";
import { valuesOfAssignments } from "../../host/readings/assignments.ts";
import { readingFileReader } from "../../host/readings/reading-file.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { csvSink } from "../../host/sinks/csv.ts";
import { Discovery } from "../../host/sinks/mqtt/discovery.ts";
import { tableSink } from "../../host/sinks/table.ts";
import { motepack, readingsIn } from "../support/cli.ts";
import { randomSchema } from "../support/random-schemas.ts";
import { historyFor } from "../support/pipeline.ts";
import { scratch } from "../support/scratch.ts";
import { bytesOf, fixture, hexOf } from "../support/vectors.ts";

const layoutOf = (fields) => loadLayout(`messages: { m: { fields: { ${fields} } } }`, "schema");
const LPP = layoutOf(`s: { flat: true, head: { _channel: u8, _type: u8 }, tag: _type, suffix: _channel,
  items: { 0x67: { t: { type: i8, step: 0.1, unit: °C } }, 0x68: { h: { type: u8, unit: "%" } } } }`);
const ITEMS = layoutOf(`s: { flat: true, tag: u8, items: {
  1: { t: { type: u8, unit: °C } }, 2: { t: { type: u8, step: 0.01, unit: °C } }, 3: { on: bool },
  4: { mass: { type: u8, unit: kg } }, 5: { mass: { type: u8, unit: lb } },
  6: { constructor: { type: string, length: u8, max: 9 } } } }`);

function decoded(layout, packets) {
  const decoder = new Decoder(layout);
  return packets
    .flatMap(({ hex, port }) => decoder.decode(bytesOf(hex), port))
    .map((reading) => [reading, layout.messages.find(({ name }) => name === reading.message)]);
}
const entriesOf = (layout, ...hexes) =>
  decoded(
    layout,
    hexes.map((hex) => ({ hex })),
  );

function printed(makeSink, option, layout, entries) {
  let text = "";
  const sink = makeSink({ write: (more) => (text += more), tell: (warning) => (text += warning) }, option);
  for (const [reading, message] of entries) sink.reading(reading, { layout, message });
  sink.close?.();
  return text;
}

/** For each row, its payload or why it has none. */
function encoded(layout, csv) {
  const results = [];
  const bytes = Buffer.from(csv);
  const reader = readingFileReader(
    { bytes, isWhole: true },
    {
      layout,
      file: "csv",
      reading: (message, values) => results.push(hexOf(new Encoder().encode(message, values))),
      refused: (problem) => results.push(problem),
      warn: (warning) => results.push(warning),
    },
  );
  reader.push(bytes);
  reader.end();
  return results;
}

test("a file's header has every name that came, and a stream puts late ones in one cell", () => {
  const entries = entriesOf(LPP, "036715", "056828036716036717");
  expect(printed(csvSink, true, LPP, entries)).toBe(
    "time,message,t_3,h_5,t_3_2,values.others\n,m,2.1,,,\n,m,2.2,40,2.3,\n",
  );
  expect(printed(csvSink, false, LPP, entries)).toBe(
    'time,message,t_3,values.others\n,m,2.1,\n,m,2.2,"{""h_5"":40,""t_3_2"":2.3}"\n',
  );
});

test("rows are held back only so far, and the header is only so wide", () => {
  const many = Array(10_001).fill(entriesOf(LPP, "036715")[0]);
  const late = printed(csvSink, true, LPP, [...many, ...entriesOf(LPP, "046715")]).split("\n");
  expect([late[0], late.length, late.at(-2)]).toEqual([
    "time,message,t_3,values.others",
    10_004,
    ',m,,"{""t_4"":2.1}"',
  ]);
  const [header, row] = printed(csvSink, true, LPP, entriesOf(LPP, "036715".repeat(300))).split("\n");
  expect([header.split(",").length, row.match(/2\.1/g).length]).toEqual([259, 300]);
});

test("BTHome gets columns only for the objects that came", async () => {
  const hex = ["--hex", "4002ca0903bf13", "--hex", "40016102ca0902cb09"];
  const { stdout } = await motepack(["decode", "--device", "bthome", "-f", "csv", ...hex]);
  const [header, ...rows] = stdout
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const filled = rows.map((row) => row.flatMap((cell, i) => (cell && i > 1 ? `${header[i]} ${cell}` : [])));
  expect(filled).toEqual([
    ["bthome.temperature 25.06", "bthome.humidity 50.55"],
    ["bthome.battery 97", "bthome.temperature 25.06", "bthome.temperature_2 25.07"],
  ]);
  expect(header).not.toContain("bthome.pressure");
});

test.each([
  ["null and left out", "_a: bool, _b: u7, a: { type: u8, optional: true, if: _a }", ["00", "01ff", "0100"]],
  [
    "empty text",
    "_a: bool, a: { type: string, length: u8, max: 3, if: _a }",
    ["00", "0100", "010127", "01013d"],
  ],
  ["an empty list", "_a: bool, _b: u7, a: { type: u8, count: u8, max: 2, if: _a }", ["00", "0100", "010107"]],
  ["an empty group", "k: u8, g: { if: k, fields: { a: { type: u8, if: k > 1 } } }", ["00", "01", "0207"]],
  [
    "an array of empty groups",
    "k: u8, g: { count: 2, fields: { a: { type: u8, if: k } } }",
    ["00", "010708"],
  ],
  ["no item", "k: u8, s: { tag: u8, items: { 1: { a: u8 } } }", ["05", "050107"]],
  [
    "one name of two kinds",
    "k: u8, a: { if: k == 0, flat: true, fields: { v: u8 } }, b: { if: k == 1, flat: true, fields: { v: { type: string, length: 1 } } }",
    ["0007", "0137"],
  ],
  [
    "items named as other columns",
    `s: { flat: true, tag: u8, items: { 1: { time: u8 }, 2: { message: u8 }, 3: { A0: u8 }, ${[...Array(20).keys()].map((i) => `${i + 4}: { a${i}: u8 }`)} } }`,
    ["0407"],
  ],
])("encode reads back %s", (_, fields, hexes) => {
  const layout = layoutOf(fields);
  for (const canWait of [false, true])
    expect(encoded(layout, printed(csvSink, canWait, layout, entriesOf(layout, ...hexes)))).toEqual(hexes);
});

test("encode reads back the CSV of the vectors", () => {
  const vectors = JSON.parse(readFileSync(fixture("vectors", "additions.json"), "utf8"));
  for (const { schema, cases } of vectors.filter(
    ({ name, schema }) => !name.startsWith("signed") && !schema.chained,
  )) {
    const layout = loadLayout(JSON.stringify(schema), "schema");
    const packets = cases.filter(({ only, error }) => !only && !error);
    if (!packets.length) continue;
    const csv = printed(csvSink, true, layout, decoded(layout, packets));
    expect(encoded(layout, csv)).toEqual(packets.map(({ hex }) => hex));
  }
});

test("encode refuses a repeat, in a column or not, and a mistyped item", () => {
  for (const canWait of [false, true]) {
    const csv = printed(csvSink, canWait, ITEMS, entriesOf(ITEMS, "0105", "01050106"));
    expect(encoded(ITEMS, csv)).toEqual(["0105", expect.stringContaining('no field "t_2"')]);
  }
  expect(encoded(ITEMS, "t,mas\n1,2\n")).toEqual([expect.stringContaining("Did you mean mass?")]);
});

test("a NaN that cannot be packed is refused, and not taken for a field that is left out", () => {
  const layout = layoutOf("k: u8, a: { type: f16, if: rest }");
  const csv = printed(csvSink, true, layout, entriesOf(layout, "01007e"));
  expect(encoded(layout, csv)).toEqual([expect.stringContaining("m.a is NaN")]);
});

test("send takes flat fields and items, and refuses what is computed", () => {
  const [message] = layoutOf(`g: { flat: true, fields: { a: u8 } }, twice: { value: 2 * a },
    call: { type: string, alphabet: " 0123456789", length: 2 }, s: { tag: u8, items: { 1: { on: bool } } }`).messages;
  expect(valuesOfAssignments(message, ["a=1", "call=07", "s.on=yes"])).toEqual({
    a: 1,
    call: "07",
    s: { on: true },
  });
  expect(valuesOfAssignments(message, ["a=1"])).toEqual({ a: 1, s: {} });
  expect(() => valuesOfAssignments(message, ["twice=2"])).toThrow("twice is computed");
});

test("a table shows what came, in the finest step of its name, and only with a unit that is sure", () => {
  expect(printed(tableSink, false, ITEMS, entriesOf(ITEMS, "0115027b", "05090301"))).toBe(
    "m  t 21.00 °C  t_2 1.23 °C\nm  mass 9  on true\n",
  );
  const layout = layoutOf("a: u8, v: { value: a / 8, step: 0.125 }, big: { value: a * 1e17 / 3, step: 0.1 }");
  const row = printed(tableSink, false, layout, entriesOf(layout, "03")).split("\n")[1];
  expect(row.trim().split(/ +/)).toEqual(["3", "0.375", "100000000000000000"]);
});

test("the page gets a field when it first comes, and a CSV of them all", () => {
  const { history, add } = historyFor(LPP);
  for (const entry of entriesOf(LPP, "036715", "056828")) add(...entry);
  expect(history.rows.after(0)).toBe('[[0,"",1,2.1],[0,"",2,[],40]]');
  expect(history.rows.panels[0].fields).toMatchObject([
    { name: "t_3", unit: "°C", isPlotted: true },
    { name: "h_5", unit: "%" },
  ]);
  expect([...history.csv()].join("")).toBe("time,message,t_3,h_5,values.others\n,m,2.1,,\n,m,,40,\n");
});

test("Home Assistant hears of an item once it comes, by a template that lets it be left out", () => {
  const device = new Discovery(
    ITEMS,
    { id: "m", name: "m", stateTopic: "motepack/m", availability: {} },
    expect.fail,
  );
  const told = entriesOf(ITEMS, "0115", "01160301", "0117", "060141").map(([{ values }]) =>
    device
      .publicationsForNew(values, ITEMS.messages[0])
      .map(({ text }) => JSON.parse(text).value_template.replaceAll("value_json['values']", "v")),
  );
  expect(told).toEqual([
    ["{% if 't' in v %}{{ v['t'] }}{% endif %}"],
    ["{% if 'on' in v %}{{ None if v['on'] is none else 'ON' if v['on'] else 'OFF' }}{% endif %}"],
    [],
    ["{% if 'constructor' in v %}{{ v['constructor'] }}{% else %}{{ this.state }}{% endif %}"],
  ]);
  expect(device.publications()).toHaveLength(3);
});

test("an unknown tag is named once and counted, and JSON Lines keeps each warning", async () => {
  const cwd = scratch({
    "motepack.yaml": "messages: { m: { fields: { s: { tag: u8, items: { 1: { a: u8 } } } } } }",
  });
  const hex = ["01050907", "010501060907", "0105"].flatMap((packet) => ["--hex", packet]);
  const { stdout, stderr } = await motepack(["decode", ...hex], { cwd });
  expect(stderr.match(/warning/g)).toHaveLength(1);
  expect(stderr).toContain("2 with an unknown tag");
  expect(readingsIn(stdout).map(({ warnings }) => warnings?.length)).toEqual([1, 1, undefined]);
});

test.each([
  ["m: { fields: { s: { tag: u8, items: { 1: { a: u8 } } } } }", "0105".repeat(200)],
  ["m: { fields: { a: u8, b: { type: u8, if: rest } } }", "010203"],
  ["m: { fields: { a: u8 } }, n: { fields: { a: u16 } }", "01020304"],
])("payloads back to back are not cut by guess for %s", async (messages, hex) => {
  const cwd = scratch({
    "motepack.yaml": `messages: { ${messages} }`,
    many: bytesOf(hex),
    one: bytesOf(hex.slice(0, 4)),
  });
  const many = await motepack(["decode", "--input", "records", join(cwd, "many")], { cwd });
  expect(many).toMatchObject({ stdout: "", stderr: expect.stringContaining("--size"), code: 1 });
  const one = await motepack(["decode", "--input", "records", "one"], { cwd });
  expect([readingsIn(one.stdout).length, one.code]).toEqual([1, 0]);
});

test.each([1, 2, 3])("encode reads back the CSV of random schemas, seed %i", (seed) => {
  const { schema, cases } = randomSchema(seed, { additions: true });
  for (const [name, spec] of Object.entries(schema.messages)) {
    const layout = loadLayout(JSON.stringify({ messages: { [name]: spec } }), "schema");
    const [message] = layout.messages;
    // CSV escapes control characters, which therefore do not come back.
    const hexes = cases
      .filter((one) => one.message === name && !/\\[ubfrt]|[\x7f-\x9f]/.test(jsonText(one.values)))
      .map(({ values }) => hexOf(new Encoder().encode(message, values)));
    const csv = printed(csvSink, true, layout, entriesOf(layout, ...hexes));
    if (hexes.length && csv.split("\n")[0] !== "time,message")
      expect(encoded(layout, csv), csv).toEqual(hexes);
  }
});
