import { afterEach, expect, test, vi } from "vitest";
import { portToWatch } from "../../../host/toolchain/arduino/upload.ts";

const computer = vi.hoisted(() => ({ paths: () => [] }));

vi.mock("../../../host/links/serial-port.ts", async (original) => ({
  ...(await original()),
  listPorts: async () => computer.paths().map((path) => ({ path, usbId: "2e8a:000a" })),
  isThere: async (path) => computer.paths().includes(path),
}));
vi.mock("node:timers/promises", () => ({
  setTimeout: async (ms, value) => (vi.setSystemTime(Date.now() + ms), value),
}));
afterEach(() => vi.useRealTimers());

/** Another board is on COM1 throughout, and `appears` is there from `ms` after the upload. */
function watched(given, appears, ms) {
  vi.setSystemTime(0);
  computer.paths = () => (Date.now() >= ms ? ["COM1", appears] : ["COM1"]);
  return portToWatch(given, ["COM1", given], { tell() {}, status() {} });
}

test.each([
  ["a new Pico whose port came during the upload", "UF2_Board", "COM7", 0, "COM7"],
  ["a new Pico whose driver takes its time", "UF2_Board", "COM7", 6000, "COM7"],
  ["a board in DFU mode", "1-2", "COM7", 500, "COM7"],
  ["a board that moved during the upload", "COM3", "COM7", 0, "COM7"],
  ["a board that comes back late", "COM3", "COM3", 3000, "COM3"],
  ["a serial port that is never listed", "COM3", "COM3", Infinity, "COM3"],
  ["a board behind a bridge", "tcp://127.0.0.1:9", "COM7", 0, "tcp://127.0.0.1:9"],
])("finds %s", async (_, given, appears, ms, port) => {
  expect(await watched(given, appears, ms)).toBe(port);
});

test("another board is not taken for a drive that gave no port", async () => {
  await expect(watched("UF2_Board", "COM7", Infinity)).rejects.toThrow("no serial port has appeared");
});
