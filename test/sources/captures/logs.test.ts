import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadLayout } from "../../../host/schema/load.ts";
import { knownFormats } from "../../../host/sources/captures/text/formats.ts";
import { decodeAll } from "../../support/captures.ts";
import { fixture } from "../../support/vectors.ts";

const read = (...path) => readFileSync(fixture(...path));
const PACKETS = ["f9d716f70610d000", "5b0e2cb78e009800", "5cdb8f0a9fe85401"];
const casesIn = (folder) =>
  JSON.parse(read(folder, "expected.json")).map((one) => [one.file, { ...one, folder }]);
const decodeCase = ({ folder, file, schema }, options = {}) =>
  decodeAll(read(folder, file), {
    layout: loadLayout(String(read("logs", schema)), schema),
    step: 7,
    ...options,
  });

test.each(casesIn("logs"))("the posted log %s gives its packets and its facts", (_, one) => {
  const { hex, faults, packets } = decodeCase(one);
  expect(hex).toEqual(one.packets);
  if (hex.length) expect(faults).toEqual([]);
  for (const key of one.knows ?? [])
    for (const packet of packets)
      expect(key === "time" ? packet.time : packet.meta?.[key], key).toBeDefined();
  if (one.knows?.includes("rssi")) expect(packets.map(({ meta }) => meta.rssi)).toEqual([-69, -71, -58]);
});

// Forms that the table lacks, rebuilt with our own bytes from the posts in `from`, and model-labelled.
test.each(casesIn("posted"))("the unknown log %s gives all its packets, or is refused", (_, one) => {
  const { hex, faults } = decodeCase(one);
  expect(hex).toEqual(one.isRefused ? [] : one.packets);
  expect(faults.length > 0).toBe(hex.length === 0);
});

const samples = Object.entries(JSON.parse(read("formats", "expected.json")));

test.each(samples)("%s is read by its row of the table", (file, { format, first: { time, ...meta } }) => {
  const { hex, faults, packets } = decodeAll(read("formats", file), { step: 7 });
  expect([hex, faults]).toEqual([PACKETS, []]);
  // The format is named only where lines are passed over.
  expect(decodeAll(`${read("formats", file)}\nbye\n`).notes.join()).toContain(`the lines of ${format}`);
  expect(packets[0].time).toBe(time);
  for (const [key, value] of Object.entries(meta))
    expect(String(packets[0].meta?.[key]), key).toBe(
      String(value).replace(/^\w\w(:\w\w){5}$/, (mac) => mac.toLowerCase()),
    );
});

test("each row of the table has a sample, and the manual lists it", () => {
  const manual = readFileSync(fixture("..", "..", "docs", "decoding.md"), "utf8").replace(/\s+/g, " ");
  for (const { name } of knownFormats()) {
    expect(samples.map(([, { format }]) => format)).toContain(name);
    expect(manual).toContain(name);
  }
});

test.each([
  ["1200: 59 08 2D", "10200: BB FE 58"],
  ["sensors/node1/up 59082d", "sensors/node2/up bbfe58"],
  ["Code: 59082D", "Status code: 0A0B0C", "Code: BBFE58"],
  [
    'in {"len":3,"data":[89,8,45]}',
    'got {"data":[89,8,45]}',
    'in {"len":3,"data":[187,254,88]}',
    'got {"data":[187,254,88]}',
  ],
])("a log that starts with %s gives each packet once", (...lines) => {
  const layout = loadLayout(String(read("logs", "tiny.yaml")), "tiny");
  expect(decodeAll(lines.join("\n"), { layout })).toMatchObject({ hex: ["59082d", "bbfe58"], faults: [] });
});
