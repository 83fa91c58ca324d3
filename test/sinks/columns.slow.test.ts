import { expect, test } from "vitest";
import { alignColumns } from "../../host/readings/value-text.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { csvSink } from "../../host/sinks/csv.ts";
import { motepack } from "../support/cli.ts";
import { historyFor } from "../support/pipeline.ts";
import { scratch } from "../support/scratch.ts";

const SCHEMA = "messages: { m: { fields: { n: u8 } } }";
const layout = loadLayout(SCHEMA, "schema");
const [message] = layout.messages;
const readingsWith = (...metas) => metas.map((meta, n) => ({ message: "m", values: { n }, meta }));
const LATE = readingsWith(undefined, { rssi: -70 }, { rssi: -71, age: 5 });
const META = "meta.device,meta.port,meta.counter,meta.rssi,meta.snr";
const LATE_ROWS = ',m,1,,,,-70,,\n,m,2,,,,-71,,"{""age"":5}"\n';

function csvOf(readings) {
  const found = { text: "", warnings: [] };
  const sink = csvSink({ write: (text) => (found.text += text), tell: (text) => found.warnings.push(text) });
  for (const reading of readings) sink.reading(reading, { layout, message });
  return found;
}

test("meta that comes late gets a second header, and encode reads the file", async () => {
  const { text, warnings } = csvOf(LATE);
  expect(text).toBe(`time,message,n\n,m,0\ntime,message,n,${META},meta.others\n${LATE_ROWS}`);
  expect(warnings).toEqual([expect.stringContaining("more meta")]);
  const encoded = await motepack(["encode"], { cwd: scratch({ "motepack.yaml": SCHEMA }), input: text });
  expect(encoded).toMatchObject({ stdout: "00\n01\n02\n", stderr: "" });
});

test("a key that comes late gets a column, and its name stays text", () => {
  expect(csvOf(readingsWith({ port: 1 }, { "a,b": 2 })).text).toBe(
    `time,message,n,${META}\n,m,0,,1,,,\ntime,message,n,${META},"meta.a,b",meta.others\n,m,1,,,,,,2,\n`,
  );
});

test("the page's CSV has late meta under one header", () => {
  const { history, add } = historyFor(layout);
  for (const reading of LATE) add(reading, message);
  expect([...history.csv()].join("")).toBe(`time,message,n,${META},meta.others\n,m,0,,,,,,\n${LATE_ROWS}`);
});

test.each([
  ["温度", 4],
  ["한ｱ", 3],
  ["🌧️", 2],
  ["👩‍👩‍👧", 2],
  ["e\u0301", 1],
  ["°C", 2],
])("%s takes %i columns", (text, width) => {
  expect(
    alignColumns([
      [text, "x"],
      ["123456", "y"],
    ])[0],
  ).toBe(`${text}${" ".repeat(8 - width)}x`);
});

test("a table aligns wide names of values and wide units", async () => {
  const fields = { sky: { values: ["晴れのち雨", "fog"] }, t: { type: "u8", unit: "度" } };
  const cwd = scratch({ "motepack.yaml": { messages: { m: { fields } } } });
  const { stdout } = await motepack(["decode", "-f", "table", "--hex", "0200", "--hex", "0500"], { cwd });
  expect(stdout.split("\n")).toEqual([
    "       sky    t",
    "             度",
    "晴れのち雨    1",
    "       fog    2",
    "",
  ]);
});
