import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadLayout } from "../../../host/schema/load.ts";
import { decodeAll } from "../../support/captures.ts";
import { fixture } from "../../support/vectors.ts";

const read = (...path) => readFileSync(fixture(...path));
const layoutOf = (name) => loadLayout(String(read("logs", name)), name);
const layout = layoutOf("tiny.yaml");
const casesIn = (folder) =>
  JSON.parse(read(folder, "expected.json")).map((one) => [one.file, read(folder, one.file), one]);
const SENT = ["59082d", "bbfe58", "bc0b1f"];
const spaced = (hex) => hex.replace(/..\B/g, "$& ");
const logOf = (print) => SENT.map((hex, i) => print(spaced(hex), i)).join("\n");

/** The patterns that a reading says it went by. */
function shownIn({ notes }) {
  const flags = /read the lines like line \d+ \((.*)\)/.exec(notes.join("\n"))?.[1] ?? "";
  return [...flags.matchAll(/--line (?:"([^"]*)"|'((?:'"'"'|[^'])*)'|(\S+))/g)].map(
    ([, plain, quoted, bare]) => plain ?? bare ?? quoted.replaceAll(`'"'"'`, "'"),
  );
}

function expectSameByPatterns(content, layout) {
  const guessed = decodeAll(content, { layout });
  const line = shownIn(guessed);
  if (line.length) {
    const given = decodeAll(content, { layout, line });
    expect([given.hex, given.packets], line.join("\n")).toEqual([guessed.hex, guessed.packets]);
  }
  return line.length > 0;
}

test.each(casesIn("more-logs"))("%s gives its packets and facts, or none where it may", (_, content, one) => {
  const { hex, faults, packets } = decodeAll(content, { layout: layoutOf(one.schema), step: 7 });
  expect(hex).toEqual(one["may refuse"] && faults.length ? [] : one.packets);
  for (const key of one.knows ?? [])
    for (const { time, meta } of packets) expect(key === "time" ? time : meta?.[key], key).toBeDefined();
});

const ALL = ["logs", "posted", "more-logs"].flatMap(casesIn);

test("the patterns that are shown for a fixture give the same readings and facts", () => {
  // The line that is added makes each log say which lines were read.
  const shown = ALL.filter(([, content, { schema }]) =>
    expectSameByPatterns(Buffer.concat([content, Buffer.from("\nbye now\n")]), layoutOf(schema)),
  );
  expect(shown.length).toBeGreaterThan(40);
});

test("each --skip and --size that is offered for a fixture gives the packets that were sent", () => {
  const offers = ALL.flatMap(([file, content, { schema, packets }]) => {
    const layout = layoutOf(schema);
    const { faults, advice } = decodeAll(content, { layout });
    const [, skip, size] = /add --skip (\d+)|--size (\d+)/.exec(`${faults[0]} ${advice}`) ?? [];
    if (!skip && !size) return [];
    const flags = skip ? { skip: Number(skip) } : { input: "hex", size: Number(size) };
    expect(decodeAll(content, { layout, ...flags }).hex, file).toEqual(packets);
    return [file];
  });
  expect(offers.length).toBeGreaterThan(5);
});

test.each([
  ["a time above", (bytes, i) => `2026-03-02 10:15:0${i}\n${bytes}`, { time: "2026-03-02T10:15:00" }],
  ["a clock above", (bytes, i) => `[10:15:0${i}] wake\nlistening\nRX: ${bytes}`, { time: "10:15:00" }],
  ["units with no blank", (bytes) => `RX ${bytes} RSSI:-69dBm SNR:7dBm`, { meta: { rssi: -69, snr: 7 } }],
  [
    "a signal above Zephyr's dump",
    (bytes) =>
      `[00:00:11.250,091] <inf> lora: RSSI -69dB, SNR 7dBm\n[00:00:11.250,091] <inf> lora: Payload: \n    ${bytes}     |...`,
    { meta: { rssi: -69, snr: 7 } },
  ],
  ["a ruler", (bytes) => `00 01 02\n${bytes}`, {}],
  ["a key", (bytes) => `Key:\n0a 0b 0c\nawake now\n${bytes}\n${bytes}`.slice(0, -9), {}],
  ["an arrow above", (bytes) => `10:15:01 >>>\na5 01 52\n10:15:02 <<<\n${bytes}`, { time: "10:15:02" }],
  ["a word above", (bytes, i) => `Sending\nlen 3\nhex a5 01 5${i}\nReceived\nlen 3\nhex ${bytes}`, {}],
  ["a count of bits", (bytes) => `row {24}${bytes.replaceAll(" ", "")} ok`, {}],
  ["numbered nodes", (bytes, i) => `node${i}/raw ${bytes}`, {}],
])("a log with %s is read, and its patterns do the same", (_, print, first) => {
  const text = `gateway is up\n${logOf(print)}`;
  expect(decodeAll(text, { layout })).toMatchObject({ hex: SENT, faults: [], packets: [first, {}, {}] });
  expectSameByPatterns(text, layout);
});

test("a form of line that first comes after the judging adds a pattern", () => {
  const text = `boot\n${"RX 59 08 2d\nRX bb fe 58\n".repeat(2500)}RX bc 0b 1f rssi=-70\n`;
  const found = decodeAll(text, { layout });
  expect([found.hex.length, found.packets.at(-1).meta]).toEqual([5001, { rssi: -70 }]);
  expect(shownIn(found)).toEqual(["RX {hex}", "RX {hex} rssi={rssi}"]);
});

test.each([
  ["a checksum behind", (bytes, i) => `RX ${bytes} 4${i}`],
  ["two messages", (bytes) => `RX 01 01 01 ${bytes}`],
  ["bits", (_, i) => `RX 0101100100001000001011${i % 2}1`],
  ["signed chars", (bytes) => `RX FFFFFFC5FFFFFFFE${bytes.slice(0, 2)}`],
])("no --skip is offered for %s", (_, print) => {
  const { hex, faults, advice } = decodeAll(logOf(print), { layout });
  expect(hex).toEqual([]);
  expect(`${faults} ${advice}`).not.toContain("--skip");
});

test("folded hex is refused, and --size cuts it until a line is damaged", () => {
  const text = "59 08 2d bb fe 58 bc\n0b 1f 59 08 2d bb fe\n58 bc 0b 1f";
  expect(decodeAll(text, { layout })).toMatchObject({
    hex: [],
    faults: [expect.stringContaining("--size 3")],
  });
  const cut = { layout, input: "hex", size: 3 };
  expect(decodeAll(text, cut)).toMatchObject({ hex: [...SENT, ...SENT], faults: [] });
  expect(decodeAll(text.replace("0b", "0x"), cut).hex).toEqual(SENT.slice(0, 2));
});

test("a line that is nearly in a known format is named", () => {
  const { hex, notes } = decodeAll("OKX 0A59082D (45)\nOKX 0ABBFE58 (4?)\n", { layout });
  expect([hex, notes.join()]).toEqual([[SENT[0]], expect.stringContaining("Line 2 starts as")]);
});

test("a Flipper's preset is no packet", () => {
  const text = "Filetype: Flipper SubGhz RAW File\nCustom_preset_data: 02 0D 03\nProtocol: RAW\n";
  expect(decodeAll(text, { layout }).hex).toEqual([]);
});

test("lines of values are not offered as hex", () => {
  const byte = loadLayout("messages: { m: { fields: { v: u8 } } }", "schema");
  const { hex, faults } = decodeAll("temp:21.5,hum:40\ntemp:21.6,hum:41\n", { layout: byte });
  expect([hex, faults[0]]).toEqual([[], expect.stringMatching(/add --values\.$/)]);
});

test("a binary capture gets no note on code pages", () => {
  const raw = loadLayout(
    "serial: raw\nmessages: { m: { fields: { s: { type: u8, const: 170 }, v: u8 } } }",
    "schema",
  );
  const found = decodeAll(Buffer.from("aaf1aaf2aa03", "hex"), { layout: raw });
  expect([found.hex, found.notes]).toEqual([["aaf1", "aaf2", "aa03"], []]);
});

test("a packet whose arrow is cut off is not taken for a received one", () => {
  const text = logOf((bytes) => `HEX:a5 01 52\n→ x\nHEX:${bytes}\n← R`);
  expect(decodeAll(text, { layout }).hex).toEqual(SENT);
});

test("a pcap of Ethernet is told how to export its payloads", () => {
  const header = "d4c3b2a1020004000000000000000000ffff000001000000";
  const file = Buffer.from(`${header}01000000000000000400000004000000deadbeef`, "hex");
  expect(decodeAll(file).faults).toEqual([expect.stringContaining("tshark")]);
});
