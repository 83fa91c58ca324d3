import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pcap } from "../support/ble-files.ts";
import { readingsIn } from "../support/cli.ts";
import { inProcess } from "../support/in-process.ts";
import { scratch } from "../support/scratch.ts";
import { fixture } from "../support/vectors.ts";

const CASES = JSON.parse(readFileSync(fixture("senders", "expected.json"), "utf8"));
const FARM = ["--senders", fixture("senders", "farm.yaml")];
const saved = (content) => join(scratch({ log: content }), "log");
const jsonLines = (objects) => saved(objects.map((object) => `${JSON.stringify(object)}\n`).join(""));
const decoded = async (...args) =>
  readingsIn((await inProcess("decode", "--format", "jsonl", ...args)).stdout);

test.for(CASES)("$name", async ({ args, exit = 0, summary = "", prints = [], only, ...expected }) => {
  const paths = args.map((arg) => (arg.includes(".") ? fixture("senders", arg) : arg));
  const isDecode = args[0] === "decode";
  const { code, stdout, stderr } = await inProcess(...paths, ...(isDecode ? ["--format", "jsonl"] : []));
  expect([code, stderr]).toEqual([exit, expect.stringMatching(summary)]);
  for (const pattern of prints) expect(stdout).toMatch(new RegExp(pattern));
  if (only) expect(stdout).toBe("");
  for (const part of ["values", "meta"])
    for (const [name, values] of Object.entries(expected[part] ?? {}))
      expect(readingsIn(stdout).flatMap((reading) => reading[part][name] ?? [])).toEqual(values);
});

test("the whole capture is surveyed, a name may come apart from the data, and the last line decodes it", async () => {
  const board = { address: "c0:ff:ee:00:00:01", company: 0x1234, hex: "d6002d" };
  const govee = { address: "a4:c1:38:00:00:02", company: 0xec88, hex: "000341c26400" };
  const adverts = [...Array(300).fill(board), { ...govee, name: "GVH5075_\x1b" }, govee];
  const file = saved(
    pcap(
      251,
      [...adverts, { ...board, address: "c0:ff:ee:00:00:99", isDamaged: true }].map((one) => ({
        ...one,
        time: 0,
      })),
    ),
  );
  const { stdout, stderr } = await inProcess("inspect", file);
  expect(stdout).toMatch(
    /^sender.*\na4:c1:38:00:00:02 +GVH5075_\\\S+ +2 .*govee-h5075\nc0:ff:ee:00:00:01 +300 +--company 0x1234\n\n/,
  );
  expect(stderr).toContain("1 damaged advertisement");
  expect(stdout).toMatch(/motepack decode \S+ --device auto\n$/);
  expect((await decoded(file, "--device", "auto")).map(({ values }) => values.humidity)).toEqual([44.2]);
  expect((await inProcess("inspect", file, "--from", "C0:FF:EE:00:00:01")).stdout).toContain(
    "packet 1, 3 bytes",
  );
});

test("a log's senders are listed, and one sender's packets can be inspected, decrypted", async () => {
  const log = [saved("N7 89 8 45\nN8 187 254 88\nN7 1 2 3\n"), "--line", "N{device} {decimal}"];
  expect((await inProcess("inspect", ...log)).stdout).toMatch(
    /^7 +2\n8 +1\n[^]*decode \S+ --line "N\{device\} \{decimal\}" --schema/m,
  );
  expect((await inProcess("inspect", ...log, "--from", "7")).stdout).toMatch(/^1 +59 08 2d\n2 +01 02 03\n/m);
  expect((await inProcess("inspect", ...log, "--from", "9")).stderr).toContain("no packets from");
  const barn = await inProcess("inspect", fixture("senders", "gateway.log"), ...FARM, "--from", "barn");
  expect(barn.stdout).toMatch(/^1 +32 07 3d\n/m);
});

const FRAME = "QNobASYAFAACq/Zv6SN/MA==";
const station = {
  MHdr: 64,
  DevAddr: 0x26011bda,
  FCtrl: 0,
  FCnt: 20,
  FOpts: "",
  FPort: 2,
  FRMPayload: "ABF66F",
};
const stackEvent = (name, data) => ({ name, data });
const stackUplink = { raw_payload: FRAME, rx_metadata: [{ rssi: -90 }] };

test.for([
  ["ChirpStack", [{ phyPayload: FRAME, rxInfo: { rssi: -90, crcStatus: "CRC_OK" } }]],
  [
    "The Things Stack",
    [stackEvent("gs.up.receive", { message: stackUplink }), stackEvent("ns.up.data.receive", stackUplink)],
  ],
  ["Basics Station", [{ ...station, MIC: 0x307f23e9, upinfo: { rssi: -90 } }]],
])("a gateway's frame from %s is decrypted, or asks for the keys", async ([, events]) => {
  const file = jsonLines(events);
  expect(await decoded(file, ...FARM)).toMatchObject([
    { values: { t: 1842 }, meta: { name: "barn", rssi: -90 } },
  ]);
  const { stderr } = await inProcess("decode", file, "--schema", fixture("senders", "th.yaml"));
  expect(stderr).toMatch(/encrypted LoRaWAN frame.*\n.*--senders/);
});

test.for(["70b3d57ed0000001", "26011BDA"])("a server's uplink is known by %s too", async (sender) => {
  const file = jsonLines([
    {
      end_device_ids: { device_id: "one", dev_eui: "70B3D57ED0000001", dev_addr: "26011BDA" },
      uplink_message: { f_port: 2, frm_payload: "Mgc9" },
    },
    { deviceName: "two", devEUI: "cLPVftAAAAE=", devAddr: "JgEb2g==", fPort: 2, rxInfo: [], data: "Mgc9" },
  ]);
  const senders = saved(`${sender}: { schema: ${JSON.stringify(fixture("senders", "th.yaml"))} }`);
  expect((await decoded(file, "--senders", senders)).map(({ meta }) => meta.device)).toEqual(["one", "two"]);
});

test("a Bluetooth tool's log is surveyed and decoded by each line's id", async () => {
  const line = (address, data) =>
    `hci0 [connectable]: ${address} AdvertisementData(manufacturer_data={${data}}, rssi=-60)\n`;
  const file = saved(
    line("5E:00:00:00:00:01", String.raw`76: b'\x10\x05\x03\x1c'`) +
      line("A4:C1:38:00:00:02", String.raw`60552: b'\x00\x03\x41\xc2\x64\x00'`),
  );
  expect((await inProcess("inspect", file)).stdout).toMatch(
    /:02 +1 +--company 0xec88 +govee-h5075\n5e.*0x004c\n/,
  );
  expect((await decoded(file, "--device", "auto")).map(({ values }) => values.humidity)).toEqual([44.2]);
});
