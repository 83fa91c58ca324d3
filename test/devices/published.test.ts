import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { allDevices, deviceNames, readDevice } from "../../host/io/devices.ts";
import { loadSchema, MotepackError } from "../../host/library/index.ts";
import { serverFor } from "../support/lorawan-server.ts";
import { slowTest } from "../support/tools.ts";
import { asJson, bytesOf } from "../support/vectors.ts";

// packets/NAME.yaml is a list of { credit, packets }. A packet has:
//   hex       the payload, in quotes; spaces are allowed
//   port      its LoRaWAN port, if it has one
//   values    those that its publisher gives, in our names and units. The reading may hold more
//   readings  in place of values, a list of them, for a chained schema
//   message   the message that it must be
//   within    how far a number may be off, where the publisher has rounded it
//   absent    names that the reading must not hold
//   extra     in hex, the bytes that are left unread
//   error     in place of values, the kind of refusal
const PACKETS = join(import.meta.dirname, "packets");

/** What was published, with each number that was read in place of one that is near enough. */
function rounded(published, read, within) {
  if (typeof published === "number" && typeof read === "number")
    return Math.abs(published - read) <= within ? read : published;
  if (Array.isArray(published)) return published.map((item, i) => rounded(item, read?.[i], within));
  if (typeof published !== "object" || !published) return published;
  return Object.fromEntries(Object.entries(published).map(([k, v]) => [k, rounded(v, read?.[k], within)]));
}

const sourcesOf = (name) => parse(readFileSync(join(PACKETS, `${name}.yaml`), "utf8"));

function expectPublished(read, { hex, values, readings = [values], within = 0, absent = [] }) {
  expect(read, hex).toMatchObject(rounded(readings, read, within));
  for (const name of absent) expect(read[0], hex).not.toHaveProperty(name);
}

test("every device has published packets, and all packets have a device", () => {
  expect(readdirSync(PACKETS).sort()).toEqual(
    deviceNames()
      .map((name) => `${name}.yaml`)
      .sort(),
  );
});

slowTest.each(deviceNames())("%s gives the published values, in the library and the codec", async (name) => {
  const { text } = readDevice(name);
  const [schema, server] = [loadSchema(text), await serverFor(parse(text, { merge: true }))];
  const sources = sourcesOf(name);
  for (const { credit } of sources) expect(credit).toMatch(/\w/);
  const packets = sources.flatMap((source) => source.packets);
  expect(packets.some(({ values, readings }) => Object.keys(values ?? readings ?? {}).length)).toBe(true);

  for (const packet of packets) {
    const { hex, port, message, extra, error } = packet;
    const bytes = bytesOf(hex.replaceAll(" ", ""));
    const { data, errors } = server.decode(bytes, port);
    if (error) {
      expect(() => schema.decode(bytes, { port }), hex).toThrow(expect.objectContaining({ kind: error }));
      expect({ data, errors }, hex).toEqual({ errors: [expect.any(String)] });
      continue;
    }
    const readings = asJson(schema.decode(bytes, { port }));
    expectPublished(
      readings.map(({ values }) => values),
      packet,
    );
    expect(readings.at(-1).extra, hex).toBe(extra);
    if (message) expect(readings[0].message, hex).toBe(message);
    expect(errors, hex).toEqual([]);
    expectPublished(data.readings ?? [data], packet);
  }
});

const CHECKED = allDevices().filter(({ link, text }) => link === "serial" && text.includes("check:"));

test.each(CHECKED)("$name refuses a frame with any one bit flipped", ({ name, text }) => {
  const schema = loadSchema(text);
  for (const { hex } of sourcesOf(name).flatMap((source) => source.packets)) {
    const frame = bytesOf(hex.replaceAll(" ", ""));
    for (let bit = 0; bit < 8 * frame.length; bit++) {
      const flipped = frame.with(bit >> 3, frame[bit >> 3] ^ (1 << (bit & 7)));
      expect(() => schema.decode(flipped), `${hex}, bit ${bit}`).toThrow(MotepackError);
    }
  }
});
