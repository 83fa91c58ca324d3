import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { noticeWording } from "../../host/cli/wording.ts";
import { decryptAdvertisement } from "../../host/decoders/bluetooth-ciphers.ts";
import { ModelChooser } from "../../host/decoders/chooser.ts";
import { ModelLoader } from "../../host/decoders/load-models.ts";
import { decryptUplink, uplinkIn } from "../../host/decoders/lorawan-frame.ts";
import { SenderList } from "../../host/decoders/sender-list.ts";
import { readSenders } from "../../host/decoders/senders-file.ts";
import { NO_MESSAGES } from "../../host/schema/layout.ts";
import { pipelineFor } from "../support/pipeline.ts";
import { scratch } from "../support/scratch.ts";
import { SHARED, testWith } from "../support/tools.ts";
import { bytesOf, fixture, hexOf } from "../support/vectors.ts";

const KEY = "231d39c1d7cc1ab1aee224cd096db932";
const sendersOf = (text) =>
  readSenders(join(scratch({ "s.yaml": text }), "s.yaml"), new ModelLoader(() => {}));
const advertisement = ({ hex, address, service }) => ({
  bytes: bytesOf(hex),
  meta: { device: address },
  advertised: { tag: "service", id: Number(service) },
});

async function decoded(packets, senders, devices = [], load = new ModelLoader(() => {})) {
  const chooser = new ModelChooser({
    named: await Promise.all(devices.map((name) => load.device(name))),
    auto: [],
    senders,
  });
  const { newSession, readings, notices, summary } = pipelineFor(NO_MESSAGES, { chooser });
  packets.forEach(newSession().packet);
  return { readings, said: notices.map(noticeWording()).filter(Boolean), summary: summary() };
}

testWith("shared")("each published packet decrypts, and a flipped bit fails", () => {
  for (const vector of JSON.parse(readFileSync(join(SHARED, "vectors", "encrypted.json"), "utf8"))) {
    const open = (bytes) =>
      vector.kind === "lorawan"
        ? decryptUplink(bytes, uplinkIn(bytes), {
            appskey: bytesOf(vector.appskey),
            nwkskey: bytesOf(vector.nwkskey),
          })
        : decryptAdvertisement({ ...advertisement(vector), bytes }, bytesOf(vector.key));
    const bytes = bytesOf(vector.hex);
    expect(hexOf(open(bytes).bytes).slice(-vector.plain.length), vector.hex).toBe(vector.plain);
    bytes[bytes.length - 5] ^= 1;
    expect(open(bytes), vector.hex).toBeUndefined();
  }
});

testWith("shared")("each published Bluetooth packet gives its values, with its key", async () => {
  const vectors = JSON.parse(readFileSync(join(SHARED, "vectors", "encrypted.json"), "utf8"));
  const devices = { bthome: "bthome", mibeacon: "mibeacon", pvvx: "xiaomi-atc" };
  const load = new ModelLoader(() => {});
  for (const vector of vectors.filter(({ kind }) => kind !== "lorawan")) {
    const file = join(scratch({ "s.yaml": `${vector.address}: { key: "${vector.key}" }` }), "s.yaml");
    const senders = await readSenders(file, load);
    const { readings } = await decoded([advertisement(vector)], senders, [devices[vector.kind]], load);
    expect(readings, vector.hex).toHaveLength(1);
    for (const name of ["temperature", "humidity", "battery", "illuminance"]) {
      // Its publisher cuts the LYWSD03MMC's humidity to a whole number. The packet holds 467 tenths.
      const published = vector.plain === "061002d301" && name === "humidity" ? 46.7 : vector.values[name];
      expect(readings[0].values[name], `${name} of ${vector.hex}`).toBe(published);
    }
  }
});

const frames = readFileSync(fixture("senders", "gateway.log"), "utf8")
  .match(/(?<="data": ")[^"]+/g)
  .map((text) => ({ bytes: Buffer.from(text, "base64"), isLorawanFrame: true }));

test("a repeat is dropped, a counter that falls is named once, and a stranger is counted", async () => {
  const senders = await readSenders(fixture("senders", "farm.yaml"), new ModelLoader(() => {}));
  const { readings, said, summary } = await decoded(
    [2, 2, 1, 0, 3].map((i) => frames[i]),
    senders,
  );
  expect(readings.map(({ values, meta }) => [values.t, meta.counter, meta.name])).toEqual([
    [2706, 22, "barn"],
    [-315, 21, "barn"],
    [1842, 20, "barn"],
  ]);
  expect(said).toEqual([expect.stringMatching(/^26011bda has a counter that falls/)]);
  expect(summary).toBe(
    "3 readings, 0 damaged, 1 dropped as a repeat of an encrypted packet, 1 passed over that no decoder takes",
  );
});

test("a wrong key, a missing key and a packet that is not encrypted are each named once", async () => {
  const from = (address, hex) => advertisement({ address, hex, service: 0xfcd2 });
  const [keyed, other] = ["a4:c1:38:00:00:01", "a4:c1:38:00:00:02"];
  const packets = [
    from(keyed, "410102030400000001aabbccdd"),
    from(keyed, "40023a07"),
    from(other, "410102030400000001aabbccdd"),
  ];
  const { readings, said, summary } = await decoded(
    [...packets, ...packets],
    await sendersOf(`A4-C1-38-00-00-01: { key: ${KEY} }`),
    ["bthome"],
  );
  expect(readings.map(({ message }) => message)).toEqual(["encrypted", "encrypted"]);
  expect(said.map((text) => text.split("\n")[0])).toEqual([
    `${keyed} sends packets that fail its key`,
    `${keyed} has a key, so its packets that are not encrypted give no reading`,
    `${other} encrypts its packets, and its key is not known`,
  ]);
  expect(summary).toContain("2 damaged, 2 passed over as not encrypted");
});

test.each([
  ["26011e10", "26011E10", true],
  ["00000012", "12", false],
  ["em300-*", "em300-kitchen", true],
  ["em300-*", "em500-kitchen", false],
  ['"a4:c1:*"', "A4-C1-38-00-00-01", true],
  ['"*-a*a"', "x-a", false],
])("the entry %s and the sender %s match: %s", async (entry, device, matches) => {
  expect(!!new SenderList(await sendersOf(`${entry}: {}`)).find({ meta: { device } })).toBe(matches);
});

test.each(
  [
    [`a: { key ${KEY} }`, "is no member"],
    [`a: { key: ${KEY.slice(2)} }`, "not 32 hex digits"],
    [`a: { device: bthome ${KEY} }`, "no built-in device"],
    [`a: { key: ${KEY}\nb: {}`, "not valid YAML"],
    [`a: ${KEY}`, "between braces"],
    [`a: { appskey: ${KEY} }`, "as a pair"],
    ["a: { name: x }\nb: { name: x }", "s.yaml:2 the name x stands twice"],
    ["a: {}\n".repeat(200_000), "over the limit"],
  ].map(([text, problem]) => [problem, text]),
)("a file of senders is refused with %j, and shows no key", async (problem, text) => {
  const { message } = await sendersOf(text).catch((error) => error);
  expect([message.includes(problem), message.includes(KEY.slice(4, 24))], message).toEqual([true, false]);
});
