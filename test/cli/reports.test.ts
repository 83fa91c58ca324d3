import { expect, test } from "vitest";
import { explainSink } from "../../host/explain/explain.ts";
import { drawLayout, layoutFacts, layoutWarnings } from "../../host/explain/layout-report.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { bytesOf } from "../support/vectors.ts";

const layoutOf = (fields, top = "") =>
  loadLayout(`${top}\nmessages: { m: { fields: { ${fields} } } }`, "schema");
const squeezed = (text) => text.replace(/ +/g, " ");
const ALL = layoutOf(`adc: u8, volts: { value: adc / 10, step: 0.1, unit: V },
  call: { type: string, alphabet: " ABC", length: 4, if: adc > 100 },
  s: { flat: true, head: { _channel: u8, _type: u8 }, tag: _type, suffix: _channel, items: { 0x67: { t: i8 }, 0x70: {} } },
  _sum: { type: u8, check: sum, from: 1 }`);

function explained(layout, hex) {
  let text = "";
  const sink = explainSink({ write: (more) => (text += more) });
  sink.packet({ bytes: bytesOf(hex) }, layout);
  return squeezed(text);
}

test.each([
  "for decoding only: the items of s have a head",
  "volts computed as adc / 10, V, step 0.1",
  '4 characters of 2 bits, from " ABC"; only if adc > 100',
  "2 items in any order, tag _type, suffix _channel",
  "t 8 tag 0x67 -128 to 127",
  "tag 0x70 a tag alone",
  "the sum of the bytes from 1 up to it",
])("check says: %s", (line) => {
  expect(squeezed(drawLayout(ALL))).toContain(line);
});

test("check --json lists the same", () => {
  expect(layoutFacts(ALL).messages[0]).toMatchObject({
    decodeOnly: "the items of s have a head",
    conditions: [{ field: "call", if: "adc > 100" }],
    computed: [{ field: "volts", value: "adc / 10" }],
    checks: [{ field: "_sum", check: "sum", from: 1 }],
    alphabets: [{ field: "call", alphabet: " ABC" }],
    items: [{ field: "s", tags: [0x67, 0x70] }],
  });
});

test("check says when only its size tells a message", () => {
  const layout = loadLayout("messages: { a: { fields: { v: u8 } }, b: { fields: { v: u16 } } }", "schema");
  expect(drawLayout(layout).match(/by its size/g)).toHaveLength(2);
});

test("check gives no figure for the radio where items have no bound", () => {
  const layout = layoutOf(
    "s: { head: { _t: u8 }, tag: _t, items: { 1: { a: u8 } } }",
    "radio: lorawan-eu868-dr0",
  );
  expect(drawLayout(layout)).not.toMatch(/Infinity|NaN/);
  expect(layoutWarnings(layout)).toEqual([]);
});

test("check warns of an item of tag 0 only under a radio that pads", () => {
  const warnings = (tag, radio) =>
    layoutWarnings(layoutOf(`s: { tag: u8, items: { ${tag}: { a: u8 } } }`, `radio: ${radio}`));
  expect([warnings(0, "nrf24"), warnings(1, "nrf24"), warnings(0, 32)]).toEqual([
    [expect.stringContaining("reads as padding")],
    [],
    [],
  ]);
});

test.each([
  [
    "210367056f",
    ["volts 3.3 V, from adc / 10", "0x67 item 0x67", "t_3 24-31 5 0x5 5", "0x6f the check holds"],
  ],
  ["2103670570", ["0x70 the check fails: expected 0x6f"]],
  [
    "2103090511",
    ["unknown tag 0x09", "no item for the tag 0x09 at byte 1", "not read: 03 09 05", "the check holds"],
  ],
])("--explain of %s", (hex, lines) => {
  for (const line of lines) expect(explained(ALL, hex)).toContain(line);
});

test("--explain tells a chain's last message of zeros from padding", () => {
  const messages = "{ door: { id: 0, fields: { open: u8 } }, level: { id: 1, fields: { v: u8 } } }";
  const layout = loadLayout(`{ chained: true, messages: ${messages} }`, "schema");
  expect(explained(layout, "01070000")).toContain("level, door, 4 bytes");
  expect(explained(layout, "0107000000")).toContain("3 bytes of zero padding");
});
