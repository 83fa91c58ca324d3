import { expect, test } from "vitest";
import { loadLayout } from "../../../host/schema/load.ts";
import { decodeAll } from "../../support/captures.ts";
import { seeded } from "../../support/random.ts";

const hexOf = (bytes, separator = "") =>
  [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join(separator);

const SPELLINGS = [
  (bytes) => hexOf(bytes),
  (bytes) => hexOf(bytes, " ").toUpperCase(),
  (bytes) => hexOf(bytes, ":"),
  (bytes) => [...bytes].map((byte) => byte.toString(16).toUpperCase()).join(" "),
  (bytes) => [...bytes].map((byte) => `0x${hexOf([byte])}`).join(", "),
  (bytes) => `[${[...bytes].join(", ")}]`,
  (bytes) => `b'${[...bytes].map((byte) => `\\x${hexOf([byte])}`).join("")}'`,
  (bytes) => Buffer.from(bytes).toString("base64"),
];
const FORMS = [
  (text) => text,
  (text) => `Received: ${text}`,
  (text, i) => `Packet #${i} from node ${i % 3}: ${text} RSSI -${60 + i}`,
  (text, i) => `[${1000 * i}] rx len=8 data=${text}`,
  (text, i) => `${["shed", "porch"][i % 2]}/raw ${text}`,
];

/** What boards and gateways print besides packets. `size` makes their bytes as many as a packet's. */
function noiseOf(random, size) {
  const bytes = (count) => random.many(count, () => random.int(0, 255));
  const digits = (count) => String(random.int(10 ** (count - 1), 10 ** count - 1));
  const spelled = () => random.pick(...SPELLINGS)(bytes(random.pick(size, size, 8, 16)));
  return random.pick(
    () =>
      random.pick("LoRa", "Ready", "OK", "init", "PING", "decade", "face", "Done", "WiFi", "ESP32", "rxDone"),
    () =>
      random.pick(
        "LoRa Receiver",
        "ets Jun  8 2016 00:22:57",
        "rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST)",
      ),
    () => `load:0x3fff${digits(4)},len:${digits(4)}`,
    () => `entry 0x${hexOf(bytes(4))}`,
    () => `I (${digits(3)}) cpu_start: ELF file SHA256:  ${hexOf(bytes(8))}...`,
    () => `${random.pick("MAC", "BSSID", "Peer address", "Connected to")}: ${hexOf(bytes(6), ":")}`,
    () =>
      `${random.pick("IP address:", "gateway", "Connected,", "DHCP lease")} ${[...bytes(3), random.pick(0, 7)].join(".")}`,
    () => `${random.pick("DevEUI", "Chip ID", "AppKey", "Serial number", "UID", "nonce")}: ${spelled()}`,
    () =>
      `${random.pick("commit", "sha256", "Build", "CRC", "Firmware hash", "checksum")} ${hexOf(bytes(size))}`,
    () =>
      `${random.pick("Free heap:", "uptime", "millis =", "Packets received:", "loop", "Battery")} ${digits(random.pick(2, 4, 6))}`,
    () => `${digits(6)} bytes free`,
    () =>
      `${random.pick("Version", "v", "RadioLib")} ${bytes(3)
        .map((byte) => byte % 20)
        .join(".")}`,
    () => `Time is ${random.int(10, 23)}:${random.int(10, 59)}:${random.int(10, 59)}`,
    () => `Temperature: ${random.int(10, 30)}.${digits(2)} C, humidity ${digits(2)} %`,
    () => `${random.pick("Encrypted", "Writing command", "Bad CRC, packet")}: ${spelled()}`,
    () => `Key:\n${hexOf(bytes(16), " ")}`,
    () => `Retry ${random.int(1, 9)} of ${random.int(1, 9)}`,
  )();
}

test.each([2, 3, 4, 8, 12])(
  "among ordinary noise, a message of %i bytes gives no reading that was not sent",
  (size) => {
    const random = seeded(size);
    const layout = loadLayout(
      `messages: { m: { fields: { v: { type: bytes, length: ${size} } } } }`,
      "schema",
    );
    const logs = 150;
    let whole = 0;
    for (let round = 0; round < logs; round++) {
      const [spell, form] = [random.pick(...SPELLINGS), random.pick(...FORMS)];
      const stamp = random.pick("", "", "10:15:01.250 -> ", "2026-03-02 10:15:01 ");
      const noise = (most) => random.many(random.int(0, most), () => noiseOf(random, size));
      const sent = random.many(random.int(4, 12), () => random.many(size, () => random.int(0, 255)));
      const lines = [...noise(12), ...sent.flatMap((bytes, i) => [form(spell(bytes), i), ...noise(2)])];
      const text = lines.join("\n").replace(/^/gm, stamp);
      const { hex, faults, notes } = decodeAll(text, { layout });
      const expected = sent.map((bytes) => hexOf(bytes));
      expect(
        expected.filter((one) => hex.includes(one)),
        text,
      ).toEqual(hex);
      if (hex.length < sent.length)
        expect([...faults, ...notes].join(), text).toMatch(/would fit|could be the packets/);
      if (hex.length === sent.length && !faults.length) whole++;
      expect(decodeAll([...noise(12), "Ready", "LoRa"].join("\n"), { layout }).hex).toEqual([]);
    }
    // Refusing is safe, but it must stay rare.
    expect(whole / logs).toBeGreaterThan(0.95);
  },
);
