import { PassThrough } from "node:stream";
import { expect, test, vi } from "vitest";
import { choosePort, isAdapter, isThere, listPorts, openSerial } from "../../host/links/serial-port.ts";

const computer = vi.hoisted(() => ({ ports: [] }));

// A port on Windows, as serialport_win.cpp drives it. It notes each state of DTR and RTS, as in "DTR RTS".
vi.mock("serialport", () => ({
  SerialPort: class extends PassThrough {
    static list = async () => computer.ports;
    states = [];
    lines = { DTR: false, RTS: false };
    constructor({ hupcl = true }) {
      super();
      this.hupcl = hupcl;
    }
    turn(line, isOn) {
      if (this.lines[line] === isOn) return;
      this.lines[line] = isOn;
      this.states.push(["DTR", "RTS"].filter((name) => this.lines[name]).join(" ") || "off");
    }
    open(done) {
      this.isOpen = true;
      done(this.turn("DTR", this.hupcl));
    }
    set({ dtr, rts }, done) {
      this.turn("RTS", rts);
      done(this.turn("DTR", dtr));
    }
    close(done) {
      this.isOpen = false;
      this.turn("DTR", false);
      done(this.turn("RTS", false));
    }
  },
}));

const ADAPTER = { vendorId: "10C4", productId: "EA60" };
const OWN_USB = { vendorId: "303A", productId: "1001" };

// RTS alone resets an ESP, and DTR alone must not last.
test.each([
  ["an ESP on an adapter", ADAPTER, { isEsp: true }, [], []],
  ["an ESP's own USB", OWN_USB, { isEsp: true }, ["DTR", "DTR RTS"], ["DTR", "off"]],
  ["a board that is not named", ADAPTER, {}, ["DTR", "DTR RTS"], ["DTR", "off"]],
  ["a project that turns both lines off", OWN_USB, { dtr: false, rts: false }, [], []],
])("Windows opens and closes %s with no reset", async (_, ids, lines, opening, closing) => {
  computer.ports = [{ path: "COM3", ...ids }];
  const link = await openSerial("com3", 9600, undefined, lines, "win32");
  expect(link.stream.states.splice(0)).toEqual(opening);
  await link.close();
  expect([link.stream.states, link.stream.isOpen]).toEqual([closing, false]);
});

test("a PCI or Bluetooth port is no board on USB", async () => {
  computer.ports = [
    { path: "/dev/ttyS4", vendorId: "8086", productId: "a13d" },
    { path: "/dev/rfcomm0", vendorId: "8087", productId: "0026" },
    { path: "/dev/ttyUSB0", ...ADAPTER },
  ];
  expect(choosePort(await listPorts())).toBe("/dev/ttyUSB0");
});

test("a port is found in the list under its other name", async () => {
  computer.ports = [
    { path: "/dev/tty.usbmodem5", vendorId: "1a86", productId: "55d3" },
    { path: "COM3", ...ADAPTER },
  ];
  expect(await isAdapter("/dev/cu.usbmodem5", "darwin")).toBe(true);
  expect([await isThere("com3", "win32"), await isThere("com4", "win32")]).toEqual([true, false]);
});
