import { expect, test } from "vitest";
import { deviceName, isSamePort } from "../../host/links/port-names.ts";

test.each([
  ["darwin", "/dev/cu.usbserial-1", "/dev/tty.usbserial-1", true],
  ["darwin", "/dev/cu.usbserial-1", "/dev/tty.usbserial-2", false],
  ["win32", "com3", "COM3", true],
  ["win32", String.raw`\\.\COM12`, "com12", true],
  ["win32", "COM1", "COM12", false],
  ["win32", "mqtt://host/a", "mqtt://host/A", false],
  ["linux", "com3", "COM3", false],
])("on %s, whether %s is %s: %s", (platform, one, other, isSame) => {
  expect(isSamePort(one, other, platform)).toBe(isSame);
});

test("a device has the name that Arduino's tools list", () => {
  expect([deviceName("com3", "win32"), deviceName("/dev/tty.a", "darwin")]).toEqual(["COM3", "/dev/cu.a"]);
});
