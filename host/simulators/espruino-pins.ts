import { settings, type Machine } from "./espruino-machine.ts";
import { hardware } from "./espruino-objects.ts";
import { signal } from "./signals.ts";

/** What `OneWire.search` finds: one DS18B20. */
const PROBE = "28ff000000000001";

/** Pins that keep their levels, and buses with nothing on them. `names` are the board's other globals. */
export function pinGlobals(machine: Machine, pins: string[], names: string[]): Record<string, unknown> {
  const levels = new Map<number, number>();
  const analogRead = (pin: unknown): number => signal(Number(pin) || 0, Date.now() / 1000);
  // In an array of pins, the last is the lowest bit.
  const digitalRead = (given: unknown): number =>
    [given].flat().reduce((bits: number, pin) => 2 * bits + (levels.get(Number(pin)) ?? 0), 0);
  const digitalWrite = (given: unknown, value: unknown): void => {
    if (!Array.isArray(given)) levels.set(Number(given), value ? 1 : 0);
    else given.toReversed().forEach((pin, bit) => digitalWrite(pin, (Number(value) >> bit) & 1));
  };
  let pinCount = 0;
  const newPin = (name: string): object => {
    const index = pinCount++;
    return Object.assign(new machine.realm.Object(), {
      ...settings("mode pulse pwm writeAtTime"),
      valueOf: () => index,
      toString: () => name,
      analog: () => analogRead(index),
      read: () => digitalRead(index) === 1,
      write: (level: unknown) => digitalWrite(index, level),
      set: () => digitalWrite(index, 1),
      reset: () => digitalWrite(index, 0),
      toggle(): boolean {
        digitalWrite(index, !digitalRead(index));
        return digitalRead(index) === 1;
      },
    });
  };
  const bus = (name: string, known: object = {}): object =>
    hardware(machine, name, { ...settings("setup"), ...known });
  const busClass = (name: string, known?: object): object =>
    Object.assign(
      function () {
        return bus(name, known);
      },
      { find: () => bus(name, known) },
    );
  const qwiic = (name: string): object => {
    const wires = ["sda", "scl", "gnd", "vcc", "fet"].map((wire) => [wire, newPin(`${name}.${wire}`)]);
    const port = bus(name, { ...Object.fromEntries(wires), i2c: bus(`${name}.i2c`), setPower: () => port });
    return port;
  };
  const named = (pattern: RegExp): string[] => names.filter((name) => pattern.test(name));
  const ports = Object.fromEntries(named(/^Q\d$/).map((name) => [name, qwiic(name)]));

  return {
    ...Object.fromEntries(
      [...pins, ...named(/^(LED\d?|BTN\d?|FET|SDA|SCL|VIBRATE)$/)].map((name) => [name, newPin(name)]),
    ),
    ...Object.fromEntries(named(/^(I2C|SPI)\d$/).map((name) => [name, bus(name)])),
    ...ports,
    ...(names.includes("Jolt") && {
      Jolt: hardware(machine, "Jolt", { ...ports, ...settings("setDriverMode") }),
    }),
    ...settings("pinMode analogWrite digitalPulse"),
    I2C: busClass("I2C"),
    SPI: busClass("SPI"),
    OneWire: busClass("OneWire", { search: () => machine.realm.Array.of(PROBE) }),
    HIGH: 1,
    LOW: 0,
    analogRead,
    digitalRead,
    digitalWrite,
  };
}
