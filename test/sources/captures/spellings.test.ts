import { inspect } from "node:util";
import { expect, test } from "vitest";
import { loadLayout } from "../../../host/schema/load.ts";
import { readAll } from "../../support/captures.ts";
import { seeded } from "../../support/random.ts";
import { slowTest } from "../../support/tools.ts";
import { WEATHER } from "../../support/vectors.ts";

const HEX = WEATHER.map(({ hex }) => hex);
const PACKETS = HEX.map((hex) => Buffer.from(hex, "hex"));
const ALL = Buffer.concat(PACKETS);
const join = (separator, spell) => (packet) => [...packet].map(spell).join(separator);
const pairs = (separator, prefix = "", suffix = "") =>
  join(separator, (byte) => prefix + byte.toString(16).padStart(2, "0") + suffix);
const unpadded = (separator, prefix = "") =>
  join(separator, (byte) => prefix + byte.toString(16).toUpperCase());
const decimal = (separator) => join(separator, String);
const file = (spell) =>
  `Balcony log 2026\n# a comment 10 20 30\n\n${PACKETS.map(spell).join("\n")}\ndone, 5 packets\n`;
const layoutOf = (fields) => loadLayout(JSON.stringify({ messages: { m: { fields } } }), "schema");

test.each(
  [
    ...[":", "-", ",", ", ", ";", "\t", ".", "|", "  ", "/"].map((separator) => pairs(separator)),
    ...["0x", "0X", "\\x", "$", "%", "&H", "#"].map((prefix) => pairs(" ", prefix)),
    pairs("", "0x"),
    pairs("", "\\x"),
    pairs("_"),
    pairs(" ", "", "h"),
    unpadded(","),
    unpadded(", ", "0x"),
    decimal(" "),
    decimal(","),
    decimal(";"),
    join(" ", (byte) => String(byte).padStart(3, "0")),
    join(" ", (byte) => byte.toString(2).padStart(8, "0")),
    join(" ", (byte) => (((byte << 24) >> 24) >>> 0).toString(16).toUpperCase()),
    (p) => `0x${p.toString("hex")}`,
    (p) => `"${p.toString("hex").toUpperCase()}",`,
    (p) => p.toString("hex").replace(/.{4}/g, "$& "),
    (p) => p.toString("hex").replace(/.{8}/g, "$& "),
    (p) => p.toString("base64url"),
    (p) => `Payload: ${p.toString("base64")}`,
    (p, i) => `2026-03-02 10:15:0${i} uplink ${p.toString("base64")} rssi=-70`,
    (p, i) => `Packet ${i}: ${pairs(" ")(p)}`,
    (p, i) => `Packet #${i} (8 bytes): ${unpadded(" ")(p)} RSSI: -70 dBm`,
    (p, i) => `${i + 1}: ${pairs(" ")(p)}`,
    (p, i) => `${i + 1}. ${pairs(" ")(p)}`,
    (p, i) => `${12000 + i} ${unpadded(" ")(p)} -71`,
    (p, i) => `[${12000 + i}] ${decimal(" ")(p)}`,
    (p, i) => `[  12.00${i}] RX[8] ${pairs(" ")(p)} // ok`,
    (p, i) => `1772446500${i}00,-70,${p.toString("hex")}`,
    (p, i) => `${i},${p.toString("hex")},-70`,
    (p, i) => `${i} ${p.toString("hex")} -70`,
    (p) => `Received 8 bytes from 0x02: ${pairs(" ")(p)}`,
    (p) => `len=8 data=${p.toString("hex")} rssi=-70 snr=9.5`,
    (p) => `got ${decimal(" ")(p)} # balcony`,
    (p) => `Mar  2 10:15:01 gateway lora[312]: ${p.toString("hex")}`,
    (p) => `02/03/2026 10:15:01\t${pairs(" ")(p)}`,
    (p) => `\x1b[0;32mI (312) radio: ${pairs(" ")(p)}\x1b[0m`,
    (p) => `sensors/7/raw ${p.toString("hex")}`,
    (p) => `Received: ${pairs(" ")(p)} from a4:c1:38:12:34:56:78:9a`,
    (p) => `payload=${p.toString("hex")} mac=a4:c1:38:12:34:56:78:9a`,
    (p) => `2026-03-02 10:17 ${pairs(" ")(p)}`,
    (p) => `10:17 ${pairs(" ")(p)}`,
    (p) => `I (12345) LORA: 0x3ffb4280   ${pairs(" ")(p)}   |Y.-.'. 12|`,
    (p) =>
      `I\t10:15:01.250\tNotification received from 6e400003-b5a3-f393-e0a9-e50e24dcca9e, value: (0x) ${pairs("-")(p)}`,
    (p) => `70B3D57ED0000001,${p.toString("hex")}`,
    (p) => `b'${p.toString("hex")}'`,
    (p) => `b'${p.toString("base64")}'`,
    (p, i) => `Packet ${8 + i} ${pairs(" ")(p)}`,
    (p, i) => `${8 + i} ${pairs(" ")(p)}`,
    (p) => `RX_PW_P0-6\t = ${"0x20 ".repeat(8)}\n${pairs(" ")(p)}`,
    (p) => `[${join(", ", (byte) => `'0x${byte.toString(16)}'`)(p)}]`,
    (p) => `{"PayloadData":"${p.toString("base64")}"}`,
    join(" ", (byte) => byte.toString(2)),
    (p) => `mac_rx 1 ${p.toString("hex")}`,
    (p) => `+TEST: RX "${p.toString("hex")}"`,
    (p) => `+RCV=50,16,${p.toString("hex")},-99,40`,
    (p) => `MAC: 24:6f:28:aa:bb:cc\nFreq: 868100000\nBattery 12\nData: ${pairs(":")(p)}`,
    (p) => inspect(new Uint8Array(p)),
    (p) => inspect(new Uint8Array(p).buffer),
    (p) => `[${decimal(" ")(p)}]`,
    (p) => `[${unpadded(", ")(p)}]`,
    (p) => `bytes([${decimal(", ")(p)}])`,
    (p) => `bytearray(b'${pairs("", "\\x")(p)}')`,
    (p) => `bytes.fromhex('${p.toString("hex")}')`,
    (p) => `Buffer.from("${p.toString("base64")}", "base64")`,
    (p) =>
      `="${join("", (byte) => (byte < 8 ? `\\${byte}` : `\\x${byte.toString(16).padStart(2, "0")}`))(p)}"`,
    (p, i) =>
      `const uint8_t packet${i}[8] = {${join(", ", (byte) => (byte ? `0x${byte.toString(16)}` : "0"))(p)}};`,
    (p) =>
      `unsigned char p[] = {\n  ${pairs(", ", "0x")(p.subarray(0, 5))}, /* first */\n  ${pairs(", ", "0x")(p.subarray(5))}\n};`,
    (p) => `new byte[] { ${pairs(", ", "(byte) 0x")(p)} }`,
    (p) => JSON.stringify(p),
    (p) => `gw/1 {"ts":1772446500,"payload":"${p.toString("hex")}"}`,
    (p) =>
      `{"model":"flex","rows":[{"len":64,"data":"${p.toString("hex")}"},{"len":64,"data":"${p.toString("hex")}"},{"len":1,"data":"8"}]}`,
    (p) => `{"model":"flex","codes":["{64}${p.toString("hex")}"]}`,
    (p) => `{"model":"RadioHead-ASK","from":2,"payload":[${decimal(",")(p)}]}`,
    (p) =>
      `{"result":{"uplink_message":{"f_port":1,"frm_payload":"${p.toString("base64")}"}}}\n{"end_device_ids":{}}`,
    (p) => `00000000: ${p.toString("hex").replace(/.{4}/g, "$& ")}                     ab12cd34`,
    (p) => `00000000  ${pairs(" ")(p)}                           |12 34 ..|\n00000008`,
    (p) => `0000   ${pairs(" ")(p)}                           ........\n`,
    (p) => `0000000 ${Buffer.from(p).swap16().toString("hex").replace(/.{4}/g, "$& ")}\n0000008`,
  ].map((spell) => [spell(PACKETS[0], 0), file(spell)]),
)("%j", (_, text) => {
  expect(readAll(text, { step: 5 })).toMatchObject({ hex: HEX, faults: [] });
});

test.each([
  ["a JSON array of strings", JSON.stringify(HEX)],
  [
    "an indented JSON array of arrays",
    JSON.stringify(
      PACKETS.map((packet) => [...packet]),
      null,
      2,
    ),
  ],
  ["UTF-16 with CR LF", Buffer.from(`\uFEFF${HEX.join("\r\n")}`, "utf16le")],
  ["CR alone", HEX.join("\r")],
  ["boot noise", Buffer.concat([Buffer.from([0, 255, 1, 2, 3, 200, 4, 5, 10]), Buffer.from(HEX.join("\n"))])],
  [
    "CSV with semicolons",
    `Export\nZeit;Payload (hex);RSSI\n${HEX.map((hex) => `1;${hex};-70,5`).join("\n")}\n;;\n`,
  ],
  ["CSV of base64", `"data","n"\n${PACKETS.map((packet) => `"${packet.toString("base64")}",1`).join("\n")}`],
  ["CSV of lists", `n,bytes\n${PACKETS.map((packet) => `1,"[${decimal(", ")(packet)}]"`).join("\n")}`],
  [
    "a dump of records",
    [0, 16, 32]
      .map(
        (at) =>
          `${at.toString(16).padStart(8, "0")}  ${pairs(" ")(ALL.subarray(at, at + 8))}  ${pairs(" ")(ALL.subarray(at + 8, at + 16))}  |..|`,
      )
      .join("\n"),
  ],
])("%s", (_, content) => {
  expect(readAll(content, { step: 3 })).toMatchObject({ hex: HEX, faults: [] });
});

test("records that a radio has padded give no readings of zeros", () => {
  const padded = HEX.map((hex) => hex.padEnd(64, "0"));
  expect(readAll(Buffer.from(padded.join(""), "hex")).hex).toEqual(padded);
});

test("XBee frames are read escaped or not, and a damaged one costs only itself", () => {
  const frame = (packet) => {
    const data = [0x81, 0x7e, 0x11, 40, 0, ...packet];
    return [0, data.length, ...data, 255 - (data.reduce((a, b) => a + b) & 255)];
  };
  const escaped = (bytes) =>
    bytes.flatMap((byte) => ([0x7e, 0x7d, 0x11, 0x13].includes(byte) ? [0x7d, byte ^ 32] : byte));
  for (const wrap of [escaped, (bytes) => bytes]) {
    const bytes = PACKETS.flatMap((packet) => [0x7e, ...wrap(frame(packet))]);
    expect(readAll(bytes, { step: 1 })).toMatchObject({ hex: HEX, faults: [] });
    expect(readAll(bytes).packets[0].meta).toEqual({ device: "7e11", rssi: -40 });
    expect(readAll(bytes.with(12, 1))).toMatchObject({
      hex: HEX.slice(1),
      faults: ["f at byte 0: an XBee frame is damaged"],
    });
  }
});

test.each([
  ["10:15:01.250 -> ", "10:15:01.250"],
  ["[2026-03-02 10:15:01,5] ", "2026-03-02T10:15:01.5"],
  ["2026-03-02T10:15:01+0100,", "2026-03-02T10:15:01+01:00"],
  ["2026-03-02 10:17,", "2026-03-02T10:17:00"],
  ["1:15:01 PM ", "13:15:01"],
  ["1772446501.25 ", "2026-03-02T10:15:01.250Z"],
])("the timestamp %j becomes the time", (stamp, time) => {
  expect(readAll(stamp + pairs(" ")(PACKETS[0]))).toMatchObject({ hex: [HEX[0]], packets: [{ time }] });
});

test("a byte that spells a unit stays a byte", () => {
  expect(readAll("a5 08 00 db 2e 12 DB 00").hex).toEqual(["a50800db2e12db00"]);
});

test("bytes that look like a time, or like either radix, are read as bytes and said to be", () => {
  const layout = layoutOf({ a: "u8", b: "u8", c: "u8" });
  expect(readAll("10:15:01\n10:15:0a", { layout }).hex).toEqual(["101501", "10150a"]);
  expect(readAll("10 20 30", { layout })).toMatchObject({
    hex: ["102030"],
    notes: [expect.stringMatching(/as hex. If that is wrong, add --input decimal/)],
  });
  expect(readAll("10 20 30", { layout, input: "decimal" })).toMatchObject({ hex: ["0a141e"], notes: [] });
  expect(readAll("[10, 20, 30]", { layout }).hex).toEqual(["0a141e"]);
  expect(readAll("10 20 30\n1 2 130", { layout }).hex).toEqual(["0a141e", "010282"]);
});

test.each([
  [pairs(" "), "G9 d7 16 f7 06 10 d0 00 00 00", '"G9" is not a byte'],
  [pairs(" "), "f9 d7 1x f7 06 10 d0 00 00 00", '"1x" is not a byte'],
  [pairs(" "), "f9 d7 ?? 16 f7 06 10 d0 00 00 00", "not a byte"],
  [pairs(" "), "f9 d7 zz 16 f7 06 10 d0 00 00 00", '"zz" is not a byte'],
  [pairs(" "), "10 20 130 40 50 60 70 80", '"130" is not a byte'],
  [pairs(""), "f9d716f7610d000", "odd number of hex digits"],
  [pairs(""), "f9d716f7O610d000", "is not a byte"],
  [decimal(" "), "249 215 22 347 6 16 208 0", '"347" is not a byte'],
  [decimal(" "), "b'\\xf9\\xd7", "no closing quote"],
  [(packet) => packet.toString("base64"), "+dcW9wYQ0A=", "not base64"],
])("a bad line is named, and the rest decode: %#", (spell, bad, problem) => {
  const { hex, faults } = readAll([spell(PACKETS[0]), bad, spell(PACKETS[2])].join("\n"));
  expect([hex, faults]).toEqual([[HEX[0], HEX[2]], [expect.stringMatching(new RegExp(`^f:2 .*${problem}`))]]);
});

slowTest("random bytes come back from each plain spelling, at any size", () => {
  const random = seeded(3);
  const spellings = [
    pairs(""),
    pairs(" "),
    pairs(":"),
    pairs("-"),
    pairs(","),
    unpadded(" "),
    decimal(" "),
    decimal(","),
    (packet) => packet.toString("base64"),
  ];
  for (const size of [1, 2, 3, 4, 5, 6, 8, 12, 33]) {
    const layout = layoutOf({ data: { type: "bytes", length: size } });
    for (const spell of spellings) {
      const byte = () => random.pick(0, random.int(0, 23), random.int(0, 255), random.int(0, 255));
      const packets = random.many(150, () => Buffer.from(random.many(size, byte)));
      for (const label of ["", "10:15:01.250 -> Received: "]) {
        const { hex } = readAll(packets.map((packet) => label + spell(packet)).join("\n"), { layout });
        const missed = packets.find((packet, i) => packet.toString("hex") !== hex[i]);
        expect.soft(missed && label + spell(missed)).toBeUndefined();
      }
    }
  }
});

test.each([
  [2, "kitchen: 12AB\ngarage: 0102\nkitchen: 1234\nhall: ABCD", ["12ab", "0102", "1234", "abcd"], 0],
  [2, "RX 12 AB\nRX 12 AB\ngarage 01 02", ["12ab", "12ab", "0102"], 0],
  [2, "Received: 12 AB\nlen=2 data=0102", ["12ab", "0102"], 1],
  [1, "door 01\nwindow 00\ndoor 00", ["01", "00", "00"], 0],
  [1, "Radio init 1\nReceived: 2A", ["2a"], 1],
  [2, "Balcony log 2026\n12AB", ["12ab"], 1],
])(
  "tiny packets of %i bytes under several labels are read, or their lines are named: %j",
  (length, text, hex, notes) => {
    const found = readAll(text, { layout: layoutOf({ v: { type: "bytes", length } }) });
    expect([found.hex, found.notes.length]).toEqual([hex, notes]);
  },
);

test.each([
  "00000000: 01011001 00001000 00101101 10010100 00100111 00001010  Y.-.'.\n",
  "00000000: 942d0859 fe0c0a27 ff271000           Y.-.'.....'.\n",
  "0000000 131 010 055 224 047 012\n0000006\n",
  "0000000  89   8  45 148  39  10\n0000006\n",
])("a dump that only looks like hex is refused: %j", (text) => {
  expect(() => readAll(text)).toThrow("plain xxd");
});
