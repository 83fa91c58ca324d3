import { expect, test } from "vitest";
import { portAfterUpload, portNamed } from "../../../host/toolchain/platformio/ports.ts";

/** A computer with these ports now, on which a board that resets comes back as `returns` says. */
const computer = (paths, returns = {}) => ({
  list: async () => paths.map((path) => ({ path, usbId: "2341:8036", about: "" })),
  isThere: async (path) => paths.includes(path),
  afterReset: async (path) => returns[path] ?? path,
});

test.each([
  ["/dev/ttyUSB*", "/dev/ttyUSB12"],
  ["/dev/tty???0", "/dev/ttyACM0"],
  ["COM[13]", "COM3"],
  ["COM[!3]", "COM4"],
  ["/dev/ttyACM.*", undefined],
  ["COM[", undefined],
  ["COM9", undefined],
  ["COM4", "COM4"],
  ["socket://localhost:23", "tcp://localhost:23"],
])("monitor_port = %s is %s", async (name, port) => {
  expect(await portNamed(name, computer(["/dev/ttyACM0", "/dev/ttyUSB12", "COM3", "COM4"]))).toBe(port);
});

test("on macOS, a monitor_port may name either form of a port", async () => {
  const ports = computer(["/dev/tty.usbserial-1"]);
  expect(await portNamed("/dev/cu.usb*", ports, "darwin")).toBe("/dev/cu.usbserial-1");
});

test.each([
  ["kept its port", { port: "A", leavesUsb: false }, computer(["A", "X"], { A: "wrong" }), "A"],
  ["is about to leave its bootloader", { port: "A" }, computer(["A", "X"], { A: "B" }), "B"],
  ["is away", { port: "A" }, computer(["X"], { A: "B" }), "B"],
  ["is back already", { port: "A" }, computer(["X", "B"]), "B"],
  ["is on its bootloader's port", { port: "A" }, computer(["X", "boot"], { boot: "A" }), "A"],
  ["was a drive", { before: [] }, computer([], { "": "B" }), "B"],
  ["was a drive beside another board", { before: ["X"] }, computer(["X"], { "": "B" }), "B"],
  ["was flashed by a probe", { before: ["X"], leavesUsb: false }, computer(["X"]), "X"],
])("finds a board that %s", async (_, upload, ports, found) => {
  expect(await portAfterUpload({ before: ["A", "X"], leavesUsb: true, ...upload }, ports)).toBe(found);
});
