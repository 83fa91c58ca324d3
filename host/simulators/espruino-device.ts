import { isCallback, settings, type Callback, type Machine } from "./espruino-machine.ts";
import { emit, hardware, listenersOf } from "./espruino-objects.ts";
import { signal } from "./signals.ts";

/** The form of a value. A function in it is called for each reading, with the call's arguments. */
type Shape = unknown;

interface Feed {
  shape: Shape;
  ms: number;
  /** The methods that start it, at a rate in Hz if they are given one, and stop it. */
  start?: string;
  stop?: string;
  /** The method that does both, by its argument. */
  power?: string;
  /** The option of `connect` without which it stays off. */
  option?: string;
}

/** A sensor's API, as data. */
export interface Device {
  /** Methods that return a value. */
  returns?: Record<string, Shape>;
  /** Methods that pass a value to a callback, after `ms`. */
  callsBack?: Record<string, Shape>;
  /** Which argument of `connect` is that callback, where it is not the method's own. */
  callbackAt?: number;
  promises?: Record<string, Shape>;
  ms?: number;
  /** Methods that are accepted and change nothing, parted by spaces. */
  settings?: string;
  events?: Record<string, Feed>;
}

/** A made-up quantity that wanders between two bounds. Those on one channel move together. */
export function wander(channel: number, low: number, high: number, step = 0.01): () => number {
  return () => {
    const value = low + (high - low) * signal(channel, Date.now() / 1000);
    return Number((Math.round(value / step) * step).toFixed(6));
  };
}

/** The axes of a sensor that lies nearly still. */
export function axes(swing: number, z: number, step: number): Record<"x" | "y" | "z", () => number> {
  return {
    x: wander(110, -swing, swing, step),
    y: wander(111, -swing, swing, step),
    z: wander(112, z - swing, z + swing, step),
  };
}

function sample(machine: Machine, shape: Shape, given: unknown[] = []): unknown {
  const { realm } = machine;
  if (isCallback(shape)) return sample(machine, shape(...given));
  if (typeof shape !== "object" || !shape) return shape;
  if (shape instanceof Date) return new realm.Date(shape);
  if (Array.isArray(shape)) return realm.Array.from(shape, (part) => sample(machine, part));
  return realm.Object.fromEntries(Object.entries(shape).map(([key, part]) => [key, sample(machine, part)]));
}

function methodsOf(machine: Machine, device: Device, connectedWith: unknown[]): Record<string, Callback> {
  const methods = settings(device.settings ?? "");
  const later = (callback: Callback, shape: Shape): void => {
    machine.schedule(() => callback(sample(machine, shape)), device.ms ?? 20, false);
  };
  for (const [name, shape] of Object.entries(device.returns ?? {})) {
    methods[name] = (...given) => sample(machine, shape, given);
  }
  for (const [name, shape] of Object.entries(device.callsBack ?? {})) {
    const withoutCallback = methods[name];
    methods[name] = (...given) => {
      const callback = device.callbackAt === undefined ? given[0] : connectedWith[device.callbackAt];
      return isCallback(callback) ? later(callback, shape) : withoutCallback?.();
    };
  }
  for (const [name, shape] of Object.entries(device.promises ?? {})) {
    methods[name] = () => new machine.realm.Promise((resolve) => later(resolve, shape));
  }
  return methods;
}

/** A feed runs only while it is on and heard, so that a program with nothing to wait for can end. */
function attachFeed(machine: Machine, owner: object, event: string, feed: Feed, isOnAtFirst: boolean): void {
  let isOn = isOnAtFirst;
  let ms = feed.ms;
  let cancel: (() => void) | undefined;
  const turn = (on: unknown, hertz?: unknown): boolean => {
    cancel?.();
    cancel = undefined;
    isOn = Boolean(on);
    ms = Number(hertz) > 0 ? 1000 / Number(hertz) : feed.ms;
    return isOn;
  };
  if (feed.start) Reflect.set(owner, feed.start, (hertz: unknown) => turn(true, hertz));
  if (feed.stop) Reflect.set(owner, feed.stop, () => turn(false));
  if (feed.power) {
    Reflect.set(owner, feed.power, (on: unknown) => turn(on));
    Reflect.set(owner, feed.power.replace(/^set(\w+)Power$/, "is$1On"), () => isOn);
  }
  machine.afterEachTurn(() => {
    if (isOn && listenersOf(owner, event).length) {
      cancel ??= machine.schedule(() => emit(owner, event, sample(machine, feed.shape)), ms, true);
    } else {
      cancel?.();
      cancel = undefined;
    }
  });
}

export function simulateDevice(
  machine: Machine,
  name: string,
  device: Device,
  connectedWith: unknown[] = [],
): object {
  const feeds = device.events ?? {};
  const owner = hardware(machine, name, methodsOf(machine, device, connectedWith), Object.keys(feeds));
  for (const [event, feed] of Object.entries(feeds)) {
    const { start, power, option } = feed;
    const isOn = option
      ? connectedWith.some((given) => Object.hasOwn(Object(given), option))
      : !start && !power;
    attachFeed(machine, owner, event, feed, isOn);
  }
  return owner;
}
