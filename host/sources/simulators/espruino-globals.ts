import { format } from "node:util";
import { crc32 } from "../../schema/crc32.ts";
import { signal } from "./signals.ts";

type Listener = (...data: unknown[]) => void;

/** What the simulated board needs from the simulator. Text is a byte to a character, as on Espruino. */
export interface Wiring {
  pins: string[];
  /** The board's other globals. Those that are not simulated do nothing, and say so. */
  names: string[];
  transmit(text: string): void;
  schedule(callback: () => void, ms: number, repeats: boolean): number;
  cancel(id?: number): void;
}

const SERIAL = /^(Serial\d|USB|Bluetooth)$/;

/** Espruino's built-ins take any nest of numbers, strings and arrays as a run of bytes. */
function bytesOf(data: unknown): number[] {
  if (typeof data === "string") return [...Buffer.from(data, "latin1")];
  if (typeof data !== "object" || !data) return [Number(data) & 255];
  if ("length" in data) return Array.from(data as ArrayLike<unknown>).flatMap(bytesOf);
  return "byteLength" in data ? [...new Uint8Array(data as ArrayBuffer)] : [];
}

function textOf(...data: unknown[]): string {
  return Buffer.from(bytesOf(data)).toString("latin1");
}

function emitter(): {
  on(event: string, listener: Listener): void;
  emit(event: string, ...data: unknown[]): void;
} {
  const listeners: [string, Listener][] = [];
  return {
    on: (event, listener) => void listeners.push([event, listener]),
    emit: (event, ...data) => listeners.forEach(([name, listener]) => name === event && listener(...data)),
  };
}

export function espruinoGlobals({
  pins,
  names,
  transmit,
  schedule,
  cancel,
}: Wiring): Record<string, unknown> {
  const print = (...values: unknown[]): void =>
    transmit(
      `${values.map((value) => (typeof value === "object" ? format(value) : String(value))).join(" ")}\r\n`,
    );
  const mentioned = new Set<string>();
  const inert = (name: string, known: object = (): void => undefined): object =>
    new Proxy(known, {
      get: (_, key) =>
        Reflect.get(known, key) ?? (typeof key === "string" ? inert(`${name}.${key}`) : undefined),
      apply() {
        if (!mentioned.has(name)) print(`${name} does nothing on the simulator`);
        mentioned.add(name);
      },
    });
  const getTime = (): number => Date.now() / 1000;
  const levels = new Map<number, number>();
  const digitalRead = (pin: unknown): number => levels.get(Number(pin)) ?? 0;
  const digitalWrite = (pin: unknown, level: unknown): void => void levels.set(Number(pin), Number(!!level));
  const pinAt = (index: number): object => ({
    valueOf: () => index,
    read: () => !!digitalRead(index),
    write: (level: unknown) => digitalWrite(index, level),
    set: () => digitalWrite(index, 1),
    reset: () => digitalWrite(index, 0),
    toggle: () => (digitalWrite(index, !digitalRead(index)), !!digitalRead(index)),
    mode: () => undefined,
  });
  const serial = {
    ...emitter(),
    setup: () => undefined,
    write: (...data: unknown[]) => transmit(textOf(data)),
    print: (text: unknown) => transmit(String(text)),
    println: print,
  };
  const timer =
    (repeats: boolean) =>
    (callback: Listener, ms = 0, ...data: unknown[]): number =>
      schedule(() => callback(...data), ms, repeats);
  const modules = new Map<string, unknown>();
  const hardware = [...pins, ...names.filter((name) => !(name in globalThis))].map((name, i) => {
    const isPin = i < pins.length || /^(LED|BTN)\d?$/.test(name);
    return [name, isPin ? pinAt(i) : SERIAL.test(name) ? inert(name, serial) : inert(name)];
  });

  return {
    ...Object.fromEntries(hardware),
    USB: inert("USB", serial),
    E: inert("E", {
      ...emitter(),
      clip: (value: number, min: number, max: number) => (value < min ? min : value > max ? max : +value),
      CRC32: (data: unknown) => crc32(Uint8Array.from(bytesOf(data))),
      toString: textOf,
      toUint8Array: (...data: unknown[]) => Uint8Array.from(bytesOf(data)),
      getTemperature: () => 17 + 9 * signal(100, getTime()),
      getAnalogVRef: () => 3.25 + 0.1 * signal(101, getTime()),
      getConsole: () => "USB",
    }),
    console: { log: print, info: print, warn: print, error: print, debug: print },
    process: { env: { BOARD: "SIMULATOR" } },
    Modules: { cache: modules },
    require: (name: string) => modules.get(name) ?? inert(name),
    print,
    btoa: (data: unknown) => btoa(textOf(data)),
    atob: (text: string) => Buffer.from(text, "base64").toString("latin1"),
    getTime,
    setInterval: timer(true),
    setTimeout: timer(false),
    clearInterval: cancel,
    clearTimeout: cancel,
    analogRead: (pin: unknown) => signal(Number(pin) || 0, getTime()),
    digitalRead,
    digitalWrite,
    pinMode: () => undefined,
  };
}
