import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { advertsOf, AIR_LINKS, btsnoop, HOST_LINKS, pcap, pcapng } from "../../support/ble-files.ts";
import { readAll } from "../../support/captures.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";
import { WEATHER } from "../../support/vectors.ts";

const HEX = WEATHER.map(({ hex }) => hex);
const adverts = advertsOf(HEX);
const withDamage = [...adverts, { ...adverts[1], isDamaged: true }];

function tshark(file) {
  const fields = [
    "frame.time_epoch",
    "btle.advertising_address",
    "bthci_evt.bd_addr",
    "btcommon.eir_ad.entry.data",
  ];
  const signals = ["btle_rf.signal_dbm", "nordic_ble.rssi", "bthci_evt.rssi"];
  const filter = "btcommon.eir_ad.entry.company_id == 0x0590 && !btle.crc.incorrect";
  const args = [
    "-n",
    "-r",
    "file",
    "-Y",
    filter,
    "-T",
    "fields",
    ...[...fields, ...signals].flatMap((name) => ["-e", name]),
  ];
  const text = execFileSync("tshark", args, { cwd: scratch({ file }), stdio: "pipe" }).toString();
  return text
    .trim()
    .split("\n")
    .map((line) => {
      const [seconds, device, hex, rssi] = line.split("\t").filter(Boolean);
      return {
        hex,
        time: new Date(Math.round(1000 * seconds)).toISOString(),
        meta: { device, ...(rssi && { rssi: +rssi }) },
      };
    });
}

for (const [name, file, damaged] of [
  ...AIR_LINKS.map((link) => [`pcap of link type ${link}`, pcap(link, withDamage), 1]),
  ...HOST_LINKS.map((link) => [`pcap of link type ${link}`, pcap(link, adverts), 0]),
  ["big-endian pcap in nanoseconds", pcap(251, adverts, { isBig: true, isNano: true }), 0],
  ["pcapng", pcapng(256, withDamage), 1],
  ...[1001, 1002, 2001].map((kind) => [`btsnoop of kind ${kind}`, btsnoop(kind, adverts), 0]),
]) {
  testWith("tshark")(`${name} agrees with tshark`, () => {
    const { hex, packets, faults } = readAll(file, { step: 7 });
    expect(packets.map((packet, i) => ({ ...packet, hex: hex[i] }))).toEqual(tshark(file));
    expect([hex, faults.length]).toEqual([HEX, damaged]);
  });
}

test("a company or an address picks the senders, and strangers are not guessed among", () => {
  const file = pcap(251, adverts);
  expect(readAll(file).notes).toEqual(["f: took --company 0x0590, and passed over 1 other advertisement"]);
  expect(readAll(file, { company: 0x4c }).hex).toEqual([adverts[0].hex]);
  expect(readAll(file, { address: "c0:ff:ee:00:00:01" }).hex).toEqual([HEX[1], HEX[3]]);
  const strangers = pcap(251, [adverts[0], { ...adverts[1], company: 0x0499 }]);
  expect(() => readAll(strangers)).toThrow("--company 0x004c, --company 0x0499");
});
