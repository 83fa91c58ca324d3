import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { loadLayout } from "../../host/schema/load.ts";
import { WEATHER_SCHEMA } from "../support/vectors.ts";

const fingerprint = (text) => loadLayout(text, "schema").messages[0].fingerprint;

test("the weather message's is the CRC-32 of the text that the manual gives", () => {
  const text = `little
temperature u14 max=12500 scale=1,-4000,100
humidity u8 max=200 scale=1,0,2
pressure u13 max=8000 scale=1,3000,10
light u16 max=65535 scale=1,0,1
battery u6 max=60 scale=1,40,20
`;
  expect([fingerprint(WEATHER_SCHEMA), crc32(text)]).toEqual([0x2f49f0eb, 0x2f49f0eb]);
});

test.each([
  ["a unit", "hPa", "mbar"],
  ["the spelling of a type", "light: u16", "light: { type: u16, doc: lux } # bright"],
  ["the spelling of a step", "step: 0.5", 'step: "1/2"'],
  ["the radio", "nrf24", "60"],
])("%s does not change it", (_, from, to) => {
  expect(fingerprint(WEATHER_SCHEMA.replace(from, to))).toBe(0x2f49f0eb);
});

test.each([
  ["a name", "light", "lux"],
  ["a width", "u16", "u15"],
  ["a sign", "u16", "i16"],
  ["an offset", "[-40, 85]", "[-41, 84]"],
  ["a step", "[2, 5], step: 0.05", "[2, 8], step: 0.1"],
  ["null", "light: u16", "light: { type: u16, optional: true }"],
  ["byte order", "radio: nrf24", "endian: big"],
])("%s changes it", (_, from, to) => {
  expect(fingerprint(WEATHER_SCHEMA.replace(from, to))).not.toBe(0x2f49f0eb);
});
