import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { pcap } from "../../support/ble-files.ts";
import { readAll } from "../../support/captures.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const fileOf = (link, records) =>
  pcap(
    link,
    records.map((hex, i) => ({ record: Buffer.from(hex.replaceAll(" ", ""), "hex"), time: 1000 * i })),
  );
const tshark = (file, filter, ...fields) =>
  execFileSync("tshark", ["-nr", "file", "-Y", filter, "-Tfields", ...fields.map((name) => `-e${name}`)], {
    cwd: scratch({ file }),
    stdio: "pipe",
    encoding: "utf8",
  });

const PEER = "c0:ff:ee:00:00:01";
const HOST = fileOf(201, [
  "00000001 04 3e13 01 00 4000 00 01 010000eeffc0 1800 0000 4800 00",
  "00000001 02 4020 0a00 0600 0400 1b 1200 d6002d",
  // A write comes between the two fragments of an indication.
  "00000001 02 4020 0800 0600 0400 1d 1200 01",
  "00000000 02 4000 0800 0400 0400 52 1400 ff",
  "00000001 02 4010 0200 0203",
  "00000001 02 4020 0800 0400 0400 1b 2000 55",
  "00000000 02 4000 0800 0400 0400 1b 1200 66",
  "00000001 02 4020 0800 0600 0400 1b 1200 77",
]);

test("--handle takes whole notifications that were received, and the rest is counted by name", () => {
  const { hex, packets, notes } = readAll(HOST, { handle: 0x12, step: 5 });
  expect(hex).toEqual(["d6002d", "010203"]);
  expect(packets[0].meta).toEqual({ device: PEER });
  expect(notes).toEqual([
    "f: passed over 1 HCI event, 1 GATT write, 1 GATT notification, 1 sent notification, 1 incomplete L2CAP packet\n  Notifications are read with --handle 0x0020.",
  ]);
  expect(() => readAll(HOST, { handle: 0x12, address: "c0:ff:ee:00:00:02" })).toThrow("found no packets");
  expect(() => readAll(HOST)).toThrow(/3 GATT notifications.*\n.*--handle 0x0012, --handle 0x0020/);
});

const onAir = (flags, pdu, access = "11223344") => `00c40000 ${access} ${flags} ${access} ${pdu} 000000`;
const [FROM_PEER, FROM_CENTRAL, BAD_CRC] = ["930d", "130d", "9305"];
const AIR = fileOf(256, [
  onAir(
    "130c",
    "8522 090000eeffc0 010000eeffc0 11223344 123456 01 0000 1800 0000 4800 ffffffff1f 05",
    "d6be898e",
  ),
  onAir(FROM_PEER, "020a 0600 0400 1b 1200 d6002d"),
  onAir(FROM_CENTRAL, "0100"),
  onAir(FROM_PEER, "020a 0600 0400 1b 1200 d6002d"),
  onAir(BAD_CRC, "0a08 0600 0400 1b 1200 81"),
  onAir(FROM_PEER, "0a08 0600 0400 1b 1200 01"),
  onAir(FROM_PEER, "0102 0203"),
]);

test("on the air, a retransmission and a bad CRC give no packet", () => {
  const { hex, packets, notes } = readAll(AIR, { handle: 0x12 });
  expect([hex, packets[1].meta]).toEqual([["d6002d", "010203"], { device: PEER }]);
  expect(notes[0]).toContain("1 retransmission, 1 damaged link-layer packet");
});

const FRAME = "40da1b012600140002abf66fe9237f30";
const LORA = fileOf(270, [
  `0000000f 33be27a0 0107 31ffff22 34 ${FRAME}`,
  "0000000f 33be27a0 0107 31fffff6 12 d6002d",
  `01000023 33be27a0 0107 31ffff22 34 0102030405060708 00000001 10 05 0000 00 00 0000 ${FRAME}`,
]);

test("LoRaTap gives plain LoRa, and LoRaWAN frames where there may be keys", () => {
  const plain = readAll(LORA);
  expect([plain.hex, plain.packets[0].meta]).toEqual([["d6002d"], { snr: -2.5 }]);
  expect(plain.notes[0]).toMatch(/1 encrypted LoRaWAN frame, 1 bad frame\n.*--senders/);
  const { hex, packets } = readAll(LORA, { lorawanFrames: true });
  expect([hex, packets[0].meta]).toEqual([[FRAME, "d6002d"], { rssi: -90, snr: 8.5 }]);
});

testWith("tshark")("tshark reads these files alike", () => {
  const received = "btatt.handle == 0x12 && hci_h4.direction == 1";
  expect(tshark(HOST, received, "bthci_acl.src.bd_addr", "btatt.value")).toBe(
    `${PEER}\td6002d\n${PEER}\t010203\n`,
  );
  expect(tshark(AIR, "frame.number == 2", "btle.slave_bd_addr", "btatt.value")).toBe(`${PEER}\td6002d\n`);
  expect(tshark(LORA, "frame.number == 1", "lorawan.fhdr.devaddr", "loratap.rssi.packet")).toBe(
    "0x26011bda\t49\n",
  );
});
