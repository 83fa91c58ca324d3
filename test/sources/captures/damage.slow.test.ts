import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MotepackError } from "../../../host/base/errors.ts";
import { advertsOf, btsnoop, pcap, pcapng } from "../../support/ble-files.ts";
import { readAll } from "../../support/captures.ts";
import { seeded } from "../../support/random.ts";
import { fixture, WEATHER } from "../../support/vectors.ts";

const HEX = WEATHER.map(({ hex }) => hex);
const adverts = advertsOf(HEX);
const SAMPLES = [
  ...readdirSync(fixture("captures")).map((name) => [name, readFileSync(fixture("captures", name))]),
  ["pcap", pcap(272, adverts)],
  ["pcapng", pcapng(201, adverts)],
  ["btsnoop", btsnoop(1002, adverts)],
  ["dump", Buffer.from("00000000  f9 d7 16 f7 06 10 d0 00  9f 0f 00 00 00 00 00 00  |..|\n*\n00000030\n")],
  ["rtl_433", Buffer.from(`{"model":"x","rows":[{"len":64,"data":"${HEX[0]}"}],"codes":["{1}8"]}\n`)],
];
const KINDS = ["text", "base64", "dump", "csv", "json", "frames", "cobs", "records", "xbee", "ble"];

function attempt(bytes, options) {
  try {
    return readAll(bytes, options);
  } catch (error) {
    if (error instanceof MotepackError) return { hex: [] };
    throw new Error(`${error.stack} on ${Buffer.from(bytes).toString("hex")}`, { cause: error });
  }
}

test.each(SAMPLES.filter(([name]) => !/^(schema|expected)/.test(name)))(
  "%s survives being cut and damaged",
  (_, sample) => {
    const random = seeded(sample.length);
    let packets = 0;
    for (let round = 0; round < 150; round++) {
      const bytes = Buffer.from(sample.subarray(0, random.pick(sample.length, random.int(1, sample.length))));
      for (let hits = random.int(0, 3); hits--;) {
        const at = random.int(0, bytes.length - 1);
        bytes.fill(
          random.pick(0, 255, random.int(0, 255), random.int(32, 126)),
          at,
          Math.min(bytes.length, at + random.pick(1, 1, 4)),
        );
      }
      const input = random.pick(undefined, undefined, random.pick(...KINDS));
      const whole = attempt(bytes, { input });
      expect(attempt(bytes, { input, step: random.int(1, 40) }).hex.length).toBe(whole.hex.length);
      packets += whole.hex.length;
    }
    expect(packets).toBeGreaterThan(10);
  },
);

test.each(SAMPLES.filter(([name]) => /^(serial|xbee|pcap|btsnoop)/.test(name)))(
  "%s cut anywhere gives only whole packets",
  (name, sample) => {
    const input =
      { "serial-text.bin": "frames", "serial-cobs.bin": "cobs", "xbee-api.bin": "xbee" }[name] ?? "ble";
    for (let end = 0; end <= sample.length; end++) {
      const { hex } = attempt(sample.subarray(0, end), { input, company: 0x0590 });
      expect(hex).toEqual(HEX.slice(0, hex.length));
      if (end === sample.length) expect(hex).toEqual(HEX);
    }
  },
);

test("a record that claims 4 GB is refused, not waited for", () => {
  const file = pcap(251, adverts).fill(255, 32, 36);
  expect(readAll(file).faults).toEqual([expect.stringContaining("over the limit")]);
});
