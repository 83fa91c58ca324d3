import { expect, test } from "vitest";
import { airtimeOf } from "../../host/schema/airtime.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { RADIOS } from "../../host/schema/radios.ts";

// The column N of the Regional Parameters' tables of maximum payload size, with no repeater.
test.each([
  ["as923", [undefined, undefined, 11, 53, 125, 242]],
  ["au915", [undefined, undefined, 11, 53, 125, 242]],
  ["as923-nodwell", [51, 51, 115, 115, 242, 242]],
  ["au915-nodwell", [51, 51, 51, 115, 242, 242]],
])("the sizes of %s", (region, sizes) => {
  expect(sizes.map((_, rate) => RADIOS.get(`lorawan-${region}-dr${rate}`)?.bytes)).toEqual(sizes);
});

test("AS923 keeps to a duty cycle of 1%", () => {
  const schema =
    "{ radio: lorawan-as923-dr2, messages: { m: { fields: { b: { type: bytes, length: 11 } } } } }";
  // 24 bytes at SF10 are 45.25 symbols of 8.192 ms, and 1% of a day is 864 s.
  expect(airtimeOf(loadLayout(schema, "schema").messages[0])).toEqual({
    milliseconds: 370.688,
    packetsPerDay: 2330,
  });
});

test.each([
  ["rfm69", 60],
  ["sx127x", 64],
])("the radio of the example %s goes by that name", (radio, bytes) => {
  const schema = `{ radio: ${radio}, messages: { m: { fields: { n: u8 } } } }`;
  expect(loadLayout(schema, "schema").messages[0].radio.bytes).toBe(bytes);
});
