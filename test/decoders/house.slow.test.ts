import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { air, Device } from "../support/bluetooth/air.ts";
import { mosquitto } from "../support/broker.ts";
import { readAll } from "../support/captures.ts";
import { readingsIn, start, until } from "../support/cli.ts";
import { inProcess } from "../support/in-process.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";
import { fixture } from "../support/vectors.ts";

const textOf = (name) => readFileSync(fixture("senders", name), "utf8");
const [HOUSE, FARM] = [textOf("house.yaml"), textOf("farm.yaml")];
const KEYS = (HOUSE + FARM).match(/[\da-f]{32}/g).map((hex) => Buffer.from(hex, "hex"));

/** Looks for each half of each key, in hex, decimal, base64 and as it is, whatever stands between the bytes. */
function keysIn(text) {
  const bare = text.toLowerCase().replace(/0x|[^a-z\d]/g, "");
  const halves = KEYS.flatMap((key) => [key.subarray(0, 6), key.subarray(9, 15)]);
  return halves.filter(
    (half) =>
      [half.toString("hex"), half.join("")].some((digits) => bare.includes(digits)) ||
      ["base64", "latin1"].some((spelling) => text.includes(half.toString(spelling))),
  );
}

const filesIn = (cwd) =>
  readdirSync(cwd, { recursive: true, withFileTypes: true })
    .filter((file) => file.isFile() && !file.name.endsWith(".yaml"))
    .map((file) => readFileSync(join(file.path, file.name), "latin1"));

/** The last five senders of house.log, a phone, and one whose key is wrong. */
function house() {
  const { hex, packets } = readAll(readFileSync(fixture("senders", "house.log")), {
    everyAdvertisement: true,
  });
  const company = (id, payload) => ({ manufacturerData: Buffer.from(id + payload, "hex") });
  const service = (uuid, payload) => ({ serviceData: [{ uuid, data: Buffer.from(payload, "hex") }] });
  const all = [
    company("88ec", hex[10]),
    company("9904", hex[11]),
    service("fcd2", hex[12]),
    service("fcd2", hex[13]),
    service("fe95", hex[14]),
  ];
  return [
    new Device("phone", "5e:00:00:00:00:01", { data: company("4c00", "1005031c0e4a7701") }),
    new Device(undefined, "a4:c1:38:00:00:07", { data: all[3] }),
    ...all.map((data, i) => new Device(undefined, packets[10 + i].meta.device, { data })),
  ];
}

testWith("mosquitto")("a house is served by its names, and no output holds a key", async () => {
  expect(keysIn(`${HOUSE} ${JSON.stringify(KEYS[2])} ${KEYS[3].toString("base64")}`)).toHaveLength(8);
  const cwd = scratch({ "house.yaml": `${HOUSE}a4:c1:38:00:00:07: {key: ${KEYS[0].toString("hex")}}\n` });
  const broker = await mosquitto();
  const { heard } = await broker.subscriber("#");
  const flags = "monitor --device auto --senders house.yaml --home-assistant --record air.rec --mqtt";
  const monitor = (await air(house(), { cwd })).start(...flags.split(" "), broker.url);
  const topics = () => heard.map(([topic]) => topic).filter((topic) => /^motepack(\/[^/]+){3}$/.test(topic));
  await until(() => topics().length >= 5 || monitor.child.exitCode !== null);
  monitor.child.kill("SIGINT");
  const { stdout, stderr } = await monitor.done;

  const names = ["freezer", "sauna", "hall", "cellar", "bedroom"];
  const models = ["govee-h5075", "ruuvi", "bthome", "bthome", "mibeacon"];
  expect(readingsIn(stdout).map(({ values }) => values.temperature)).toEqual([
    -11.5, 26.3, 18.5, -3.25, 21.7,
  ]);
  expect(topics()).toEqual(
    names.map((name, i) => expect.stringMatching(`^motepack/${models[i]}/\\w+/${name}$`)),
  );
  const configs = heard.filter(([topic, text]) => topic.endsWith("/config") && text);
  expect(new Set(configs.map(([, text]) => JSON.parse(text).device.name))).toEqual(new Set(names));
  expect(stderr).toMatch(/a4:c1:38:00:00:07.* key/);

  const again = [join(cwd, "air.rec"), "--senders", join(cwd, "house.yaml")];
  const runs = [await inProcess("inspect", ...again), await inProcess("decode", again[0])];
  for (const format of ["jsonl", "csv", "table", "influx"])
    runs.push(await inProcess("decode", ...again, "--format", format));
  expect(runs[2].stdout).toBe(stdout);
  runs.push(await inProcess("decode", ...again, "--explain"));
  const key = KEYS[0].toString("hex");
  for (const slip of [
    `a: {key: ${key}0}`,
    `a: {kee: ${key}}`,
    `a: {key ${key}}`,
    `a: {device: ${key}}`,
    `a: {schema: ${key}}`,
    `a: ${key}`,
    `a: {key: ${key}`,
  ]) {
    runs.push(await inProcess("decode", again[0], "--senders", join(scratch({ slip }), "slip")));
    expect(runs.at(-1).code, slip).toBe(1);
  }
  const outputs = [
    stdout,
    stderr,
    ...heard.flat(),
    ...filesIn(cwd),
    ...runs.flatMap((run) => [run.stdout, run.stderr]),
  ];
  expect(outputs.filter((text) => keysIn(text).length)).toEqual([]);
});

testWith("mosquitto")("a gateway's frames on a broker are decrypted, and recorded as they came", async () => {
  const cwd = scratch({ "farm.yaml": FARM, "th.yaml": textOf("th.yaml") });
  const broker = await mosquitto();
  const { client } = await broker.subscriber("none");
  const flags = "monitor --senders farm.yaml --count 3 --record farm.rec --port";
  const monitor = start([...flags.split(" "), `${broker.url}/eu868/gateway/+/event/up`], { cwd });
  await until(() => monitor.stderr.includes("subscribed") || monitor.child.exitCode !== null);
  for (const [i, phyPayload] of textOf("gateway.log")
    .match(/(?<="data": ")[^"]+/g)
    .entries())
    await client.publishAsync(
      `eu868/gateway/${i}/event/up`,
      JSON.stringify({ phyPayload, rxInfo: { rssi: -90 } }),
    );
  const { stdout, stderr } = await monitor.done;
  expect(readingsIn(stdout).map(({ values }) => values.t)).toEqual([1842, -315, 2706]);
  const again = await inProcess(
    "decode",
    join(cwd, "farm.rec"),
    "--senders",
    join(cwd, "farm.yaml"),
    "--format",
    "jsonl",
  );
  expect(again.stdout).toBe(stdout);
  expect(keysIn([stdout, stderr, again.stderr, ...filesIn(cwd)].join())).toEqual([]);
});
