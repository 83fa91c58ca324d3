import { format } from "node:util";
import { FLUSH_EVENT } from "../../firmware/shared/log-format.ts";
import { crc32 } from "../base/crc32.ts";
import { ARRAY_UTILITIES, arrayGlobals } from "./espruino-arrays.ts";
import { simulateDevice } from "./espruino-device.ts";
import { bytesOf, settings, textOf, type Machine } from "./espruino-machine.ts";
import { hardware, screen } from "./espruino-objects.ts";
import { PackingWatcher } from "./espruino-packing.ts";
import { pinGlobals } from "./espruino-pins.ts";
import { BOARD_DEVICES, CHIP_SENSORS } from "./espruino-sensors.ts";
import { timerGlobals } from "./espruino-timers.ts";

export interface SimulatedBoard {
  pins: string[];
  /** The board's other globals. Those that are not simulated do nothing, and say so. */
  names: string[];
  /** Of its storage. */
  freeBytes?: number;
  /** What to tell a program that uses a name which only other boards have. */
  explainName?(name: string): string | undefined;
}

const SERIAL = /^(Serial\d|USB|Bluetooth)$/;

const clip = (value: number, min: number, max: number): number => {
  if (value < min) return min;
  return value > max ? max : +value;
};

export const MATH_EXTRAS = {
  clip,
  wrap: (value: number, max: number): number => value - max * Math.floor(value / max),
  randInt: (range: number): number => Math.floor(Math.random() * range),
};

function utilities(machine: Machine): object {
  const toUint8Array = (...data: unknown[]): Uint8Array => machine.realm.Uint8Array.from(bytesOf(data));
  const members = {
    ...CHIP_SENSORS,
    ...settings("enableWatchdog kickWatchdog setFlags setConsole"),
    clip,
    ...ARRAY_UTILITIES,
    CRC32: (data: unknown) => crc32(Uint8Array.from(bytesOf(data))),
    toString: textOf,
    toFlatString: textOf,
    toUint8Array,
    toArrayBuffer: (text: string) => toUint8Array(text).buffer,
    getConsole: () => "USB",
  };
  return hardware(machine, "E", members, ["init", "kill", "errorFlag", "packet", FLUSH_EVENT]);
}

function serialPort(machine: Machine, name: string): object {
  return hardware(machine, name, {
    ...settings("setup setConsole"),
    write: (...data: unknown[]) => machine.transmit(textOf(data)),
    print: (text: unknown) => machine.transmit(String(text)),
    println: (text: unknown) => machine.transmit(`${text}\r\n`),
  });
}

export function espruinoGlobals(machine: Machine, { pins, names }: SimulatedBoard): Record<string, unknown> {
  const print = (...values: unknown[]): void => {
    const texts = values.map((value) => (typeof value === "object" ? format(value) : String(value)));
    machine.transmit(`${texts.join(" ")}\r\n`);
  };
  const globalNamed = (name: string): unknown => {
    if (SERIAL.test(name)) return serialPort(machine, name);
    if (name === "g") return names.includes("Pixl") ? screen(machine, 128, 64) : screen(machine, 176, 176);
    const device = BOARD_DEVICES[name];
    return device ? simulateDevice(machine, name, device) : hardware(machine, name);
  };
  const others = [...names, "USB"].filter((name) => !(name in machine.realm));
  const microbit = simulateDevice(machine, "Microbit", BOARD_DEVICES["Microbit"]!);
  const newScreen = (width: number, height: number): object => screen(machine, width, height);

  return {
    ...Object.fromEntries(others.map((name) => [name, globalNamed(name)])),
    ...(names.includes("Microbit") && {
      acceleration: Reflect.get(microbit, "accel"),
      compass: Reflect.get(microbit, "mag"),
    }),
    ...pinGlobals(machine, pins, names),
    ...timerGlobals(machine),
    ...settings("setDeepSleep setBusyIndicator setSleepIndicator"),
    ...arrayGlobals(machine),
    global: machine.realm,
    $packing: new PackingWatcher(machine),
    E: utilities(machine),
    Graphics: hardware(machine, "Graphics", { createArrayBuffer: newScreen, createCallback: newScreen }),
    console: { log: print, info: print, warn: print, error: print, debug: print },
    process: hardware(machine, "process", { env: { BOARD: "SIMULATOR" } }),
    print,
    btoa: (data: unknown) => btoa(textOf(data)),
    atob: (text: string) => Buffer.from(text, "base64").toString("latin1"),
    getTime: () => Date.now() / 1000,
  };
}
