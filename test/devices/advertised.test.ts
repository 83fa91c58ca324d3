import { expect, test } from "vitest";
import { withDecoders } from "../../host/cli/decoders.ts";
import { ModelChooser } from "../../host/decoders/chooser.ts";
import { ModelLoader } from "../../host/decoders/load-models.ts";
import { allDevices, isAdvertisedBy, readDevice } from "../../host/io/devices.ts";
import { NO_MESSAGES } from "../../host/schema/layout.ts";
import { pipelineFor } from "../support/pipeline.ts";
import { bytesOf } from "../support/vectors.ts";

// The sensors' payloads are from the files in packets/, which give their credit.
const ADDRESS = "c0:ff:ee:00:00:01";
const heard =
  (tag) =>
  (id, hex, name, device = ADDRESS) => ({
    bytes: bytesOf(hex),
    meta: { device },
    advertised: { tag, id, name },
  });
const [company, service] = [heard("company"), heard("service")];

const load = new ModelLoader(() => {});
const auto = await load.auto();

function read(chooser, packets) {
  const { newSession, readings, pipeline } = pipelineFor(NO_MESSAGES, { chooser });
  packets.forEach(newSession().packet);
  expect(pipeline.counts.damaged).toBe(0);
  return readings;
}
const readByAuto = (...packets) => read(new ModelChooser({ named: [], auto, senders: [] }), packets);

const PVVX = "f4830238c1a4a9066911b60b58f70d";
const THERMOBEACON = "00001a110000f770580cf5016c0443090000";
const OUTDOOR = company(0x0969, "aabbccddeeffe00f06983500");
const INKBIRD = [0x07fc, "c71200c83d5606"];

test.each([
  ["tilt", 52.6, company(0x004c, "0215a495bb30c5b14b44b5121370f02d74de020e2905c5")],
  ["govee-h5100", 21.4, company(1, "010103465464", "GVH5100_7738")],
  ["govee-h5106", 24.8, company(1, "01010ed13298", "GVH5106_4E05")],
  ["govee-h5140", 21.2, company(1, "0101033dee023e00", "GV5140303A")],
  ["inkbird", 20.44, company(...INKBIRD, "sps")],
  ["xiaomi-atc", 17.05, service(0x181a, PVVX, undefined, "a4:c1:38:02:83:f4")],
  ["xiaomi-atc", 17.05, service(0x181a, PVVX, "ATC_0283F4")],
  ["thermobeacon", 31.3125, company(0x0011, THERMOBEACON, undefined, "70:f7:00:00:11:1a")],
  ["switchbot-meter", 24.6, service(0x0d00, "5400e4069835")],
  ["mibeacon", 19.6, service(0xfe95, "7120980012f34f6b8d7cc40d041002c400")],
])("auto takes a %s at %d degrees", (model, temperature, packet) => {
  expect(readByAuto(packet)).toMatchObject([{ meta: { model }, values: { temperature } }]);
});

test.each([
  ["an iPhone", company(0x004c, "1005031c0a1b2c")],
  ["an iBeacon", company(0x004c, "0215e2c56db5dffb48d2b060d0f5a71096e000010002c5")],
  ["a laptop", company(0x0006, "0109200222a1b2c3d4e5f60718293a4b5c6d7e8f90a1b2c3d4e5f6", "sp")],
  ["a Xiaomi product that only says that it is there", service(0xfe95, "30585b0502483cd438c1a408")],
  ["company 1 with no name", company(1, "010103465464")],
  ["a Govee that the catalogue lacks", company(1, "0101033d70640041", "GV5112AC3D")],
  ["an Inkbird's bytes under another name", company(...INKBIRD, "gpsps")],
  ["18 bytes of company 0x0010", company(0x0010, THERMOBEACON)],
  ["15 bytes of Environmental Sensing", service(0x181a, PVVX)],
  ["6 bytes of Environmental Sensing", service(0x181a, "29094d103d04")],
  ["11 bytes of Environmental Sensing", service(0x181a, "11d603fbfa7b6dfb1e26fd")],
  ["another maker's scale", service(0x181d, "229e43e507040b101301", "QN-Scale")],
  ["a SwitchBot product that has not said what it is", OUTDOOR],
])("auto gives no reading for %s", (_, packet) => {
  expect(readByAuto(packet)).toEqual([]);
});

test("a SwitchBot's company data is read once its own service data has named the model", () => {
  const other = "c0:ff:ee:00:00:02";
  const contact = [
    service(0xfd3d, "6400da040046018fc4", undefined, other),
    company(0x0969, "cb39cdc43d46412c0046018fc4", undefined, other),
  ];
  const readings = readByAuto(
    service(0xfd3d, "7700e4"),
    service(0xfd3d, "340064", undefined, "c0:ff:ee:00:00:03"),
    ...contact,
    OUTDOOR,
  );
  expect(readings.map(({ values }) => values)).toEqual([
    { battery: 100 },
    { battery: 100 },
    { temperature: 24.6, humidity: 53 },
  ]);
});

test.each([
  ["inkbird", [20.44], [company(...INKBIRD, "sps"), company(...INKBIRD)]],
  ["govee-h5100", [21.4], [company(1, "010103465464"), company(1, "01010ed13298", "GVH5106_4E05")]],
  ["thermobeacon", [31.3125], [company(0x001b, THERMOBEACON), company(0x0012, THERMOBEACON)]],
  ["xiaomi-atc", [17.05], [service(0x181a, PVVX), service(0x181a, "29094d103d04")]],
])("--device %s alone takes its own advertisements", async (device, temperatures, packets) => {
  const { chooser } = await withDecoders({ device: [device] }, () => {});
  expect(read(chooser, packets).map(({ values }) => values.temperature)).toEqual(temperatures);
});

test.each([
  ["inkbird", 20.44, company(...INKBIRD, "N0BYD")],
  ["switchbot-outdoor", 24.6, OUTDOOR],
])("a sender that is listed as %s needs no other proof", async (device, temperature, packet) => {
  const senders = [{ sender: ADDRESS, model: await load.device(device) }];
  expect(read(new ModelChooser({ named: [], auto: [], senders }), [packet])).toMatchObject([
    { values: { temperature } },
  ]);
});

test("a shared id alone is not sure", () => {
  const [tilt, apple] = [readDevice("tilt"), { tag: "company", id: 0x004c }];
  expect([isAdvertisedBy(tilt, apple, false), isAdvertisedBy(tilt, apple, true)]).toEqual([true, false]);
});

test("every Bluetooth device says how it is found", () => {
  for (const device of allDevices().filter(({ link }) => link === "bluetooth")) {
    const ids = [device.company, device.service, device.valuesInId].filter((id) => id !== undefined);
    expect(ids, device.name).toHaveLength(device.shared === "service" ? 2 : 1);
    if (device.valuesInId) expect(device.shared, device.name).toBe("name");
    if (["name", "size"].includes(device.shared)) expect(device.advertisedName, device.name).toMatch(/^\^/);
  }
});
