import { PassThrough } from "node:stream";
import { expect, test, vi } from "vitest";
import { openSerial } from "../../../host/links/serial-port.ts";
import { portAfterReset } from "../../../host/links/usb-reset.ts";
import { boardNamed, isEsp } from "../../../host/toolchain/boards.ts";

// A pty has no DTR or RTS, so the port is a stand-in that notes what it is told.
vi.mock("serialport", () => ({
  SerialPort: class extends PassThrough {
    static list = async () => [
      { path: "COM3", vendorId: "10C4", productId: "EA60" },
      { path: "COM4", vendorId: "303A", productId: "1001" },
    ];
    levels = [];
    open = (done) => done();
    set = (lines, done) => done(void this.levels.push(lines));
  },
}));

test.each([
  ["arduino-esp32", "COM3", [{ dtr: false, rts: false }]],
  ["esp8266", "COM3", [{ dtr: false, rts: false }]],
  ["esp32:esp32:esp32cam", "COM3", [{ dtr: false, rts: false }]],
  ["arduino-esp32s3", "COM4", [{ dtr: true, rts: true }]],
  ["nano", "COM3", []],
  ["pico", "COM4", []],
])("%s on %s has its lines set to %j", async (board, port, levels) => {
  const link = await openSerial(port, 9600, undefined, { isEsp: isEsp(boardNamed(board)) }, "linux");
  expect(link.stream.levels).toEqual(levels);
});

test.each([
  [{ dtr: false }, { dtr: false, rts: true }],
  [
    { isEsp: true, dtr: true, rts: true },
    { dtr: true, rts: true },
  ],
  [
    { dtr: false, rts: false },
    { dtr: false, rts: false },
  ],
])("monitor_dtr and monitor_rts of %j set the lines to %j", async (lines, levels) => {
  expect((await openSerial("COM3", 9600, undefined, lines)).stream.levels).toEqual([levels]);
});

test.concurrent.each([
  ["under another name", ["A other", "other", "other", "B other"], "B"],
  ["under another name at once", ["A", "B"], "B"],
  ["under its own name", ["A other", "other", "A other"], "A"],
  ["too fast to be seen leaving", ["A"], "A"],
  ["while another board is plugged in", ["A", "A other"], "A"],
])("a board is found when it comes back %s", async (_, sights, port) => {
  const look = async () => (sights.length > 1 ? sights.shift() : sights[0]).split(" ");
  expect(await portAfterReset("A", undefined, look)).toBe(port);
});
