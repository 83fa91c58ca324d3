import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadLayout } from "../../../host/schema/load.ts";
import { takeTimestamp } from "../../../host/sources/captures/timestamps.ts";
import { xbeePacketIn } from "../../../host/sources/captures/xbee.ts";
import { readAll } from "../../support/captures.ts";
import { fixture } from "../../support/vectors.ts";

const log = (name) => readFileSync(fixture("logs", name), "utf8");
const layout = loadLayout(log("tiny.yaml"), "schema");
const read = (...lines) =>
  readAll(lines.map((line) => `${typeof line === "string" ? line : JSON.stringify(line)}\n`).join(""), {
    layout,
    step: 7,
  });

const up = { deviceInfo: { deviceName: "shed" }, fPort: 1, fCnt: 4, data: "WQgt" };
const loriot = { EUI: "0011223344556677", ts: 1772446501000, fcnt: 4, port: 1 };
const stack = {
  end_device_ids: { device_id: "shed" },
  uplink_message: { f_port: 1, f_cnt: 4, frm_payload: "WQgt" },
};
const hex = { payload: "59082d" };

test.each([
  ["a command", [`a/device/1/command/down {"fPort":1,"data":"u/5Y"}`, up], /1 downlink/],
  ["a command with no topic", [{ devEui: "01", confirmed: false, fPort: 1, data: "u/5Y" }, up], /1 downlink/],
  ["a queue", [{ downlinks: [{ f_port: 1, frm_payload: "u/5Y" }] }, stack], /1 downlink/],
  ["a gateway's event", [{ phyPayload: "QBEiASaACgABXuuHHJpCdw==", rxInfo: {} }, up], /1 encrypted/],
  [
    "Loriot's ciphertext",
    [
      { cmd: "rx", ...loriot, encdata: "bbfe58" },
      { cmd: "rx", ...loriot, data: "59082d" },
    ],
    /1 encrypted/,
  ],
  [
    "Loriot's second event",
    [
      { cmd: "rx", ...loriot, data: "59082d" },
      { cmd: "gw", ...loriot, data: "59082d" },
    ],
    /^$/,
  ],
  [
    "a second event",
    [
      { name: "as.up.data.forward", data: stack },
      { name: "as.up.data.receive", data: stack },
    ],
    /^$/,
  ],
  [
    "a bad CRC",
    [
      {
        rxpk: [
          { stat: -1, data: "u/5Y" },
          { stat: 1, data: "WQgt" },
        ],
      },
    ],
    /1 bad frame/,
  ],
  [
    "words and numbers",
    [{ data: "LoRa" }, { payload: "ON" }, { topic: "p", payload: "101325" }, hex],
    /3 doubtful/,
  ],
  ["settings", [{ type: "config", data: "bbfe58" }, { config: { data: "bbfe58" } }, hex], /2 doubtful/],
  ["a blob", [{ data: "0123456789abcdef0123" }, hex], /1 overlong/],
  ["stray braces", ["boot {", "set {mode 3", 'x {"a":1', `10:15:01 rx ${JSON.stringify(hex)}`], /^$/],
])("%s gives no reading", (_, lines, note) => {
  const found = read(...lines);
  expect(found).toMatchObject({ hex: ["59082d"], faults: [] });
  expect(found.notes.join()).toMatch(note);
});

test.each(['{"fw":"1.2"}', '{"data":"LoRa"}'])("a log of hex that starts with %s is text", (stray) => {
  expect(read(stray, "59082d", "bbfe58")).toMatchObject({ hex: ["59082d", "bbfe58"], faults: [] });
});

test("a line's prefix gives the time and the device", () => {
  const { packets } = read(`Mar 02 10:15:01 app/devices/shed/up ${JSON.stringify(hex)}`);
  expect(packets).toMatchObject([{ time: "10:15:01", meta: { device: "shed" } }]);
});

test("a line that is cut just after a bracket costs only itself", () => {
  const found = read('{"deviceInfo":{},"rxInfo":[', up, { ...up, fCnt: 5, data: "u/5Y" });
  expect(found).toMatchObject({ hex: ["59082d", "bbfe58"], faults: ["f:1 the JSON is cut off"] });
});

test("CSV rows that were sent or are marked bad are no readings", () => {
  const marked = read("status,payload", "CRC_BAD,bbfe58", "CRC_OK,59082d");
  expect(marked).toMatchObject({ hex: ["59082d"], notes: [expect.stringContaining("1 frame")] });
  expect(read("dir,payload", "TX,bbfe58", "RX,59082d").hex).toEqual(["59082d"]);
});

const SALEAE = "Time [s],Value,Parity Error,Framing Error";
const rows = (start, cells, row = (time, cell) => `${time},${cell},,`) =>
  cells.map((cell, i) => row(start + i / 1000, cell));
const named = (name) => (time, cell) => `"${name}","data",${time},0.0009,${cell}`;

test.each([[["89", "8", "45"]], [["Y", "'8'", "-"]], [["Y (0x59)", "'8' (0x08)", "- (0x2D)"]]])(
  "an analyser's %j",
  (cells) => {
    expect(read(SALEAE, ...rows(0, cells), ...rows(1, cells)).hex).toEqual(["59082d", "59082d"]);
  },
);

test("an analyser's framing error costs its packet", () => {
  const found = read(
    SALEAE,
    ...rows(0, ["0xBB", "0xFE"]),
    "0.002,0x58,,Error",
    ...rows(1, ["0x59", "0x08", "0x2D"]),
  );
  expect(found).toMatchObject({ hex: ["59082d"], faults: [expect.stringContaining("f:4")] });
});

test("an analyser's channels are not mixed", () => {
  const header = 'name,type,start_time,duration,"data"';
  const [first, ...rest] = rows(0, ["0x59", "0x08", "0x2D"], named("a"));
  expect(read(header, first, ...rows(0.0005, ["0x01"], named("b")), ...rest).hex).toEqual(["59082d"]);
  expect(() => read(header, first, ...rest, ...rows(1, ["0x01", "0x02", "0x03"], named("b")))).toThrow(
    /a and b/,
  );
});

test("an analyser's bytes may be serial frames", () => {
  const bytes = readFileSync(fixture("captures", "serial-cobs.bin"));
  const found = readAll([SALEAE, ...rows(0, [...bytes])].join("\n"));
  expect([found.hex.length, found.hex]).toEqual([5, readAll(bytes).hex]);
});

test.each([
  ["2026-02-31 10:15:01 x", undefined],
  ["2026-02-29 x", undefined],
  ["2028-02-29 x", "2028-02-29"],
  ["10:15:01: x", "10:15:01"],
  ["[10:15:01][D][uart]: x", "10:15:01"],
  ["3/2/2026, 10:15:01 PMnode: x", "22:15:01"],
  ["Mar 02 10:15:01 x", "10:15:01"],
])("the time of %s", (line, time) => expect(takeTimestamp(line).time).toBe(time));

test("an explicit XBee frame is data only at Digi's serial endpoint and cluster", () => {
  const frame = (route) => {
    const data = Buffer.from(`910013a20040522baa7d84${route}c1050159082d`, "hex");
    return Uint8Array.of(0x7e, 0, data.length, ...data, 255 - (data.reduce((a, b) => a + b) & 255));
  };
  expect([...xbeePacketIn(frame("e8e80011")).bytes]).toEqual([0x59, 0x08, 0x2d]);
  expect([frame("e8e80092"), frame("e8000011"), Uint8Array.of(1)].map(xbeePacketIn)).toEqual([
    null,
    null,
    undefined,
  ]);
});
