import { createHash } from "node:crypto";
import { compileFunction, type Context } from "node:vm";
import { simulateDevice } from "./espruino-device.ts";
import { DRIVERS } from "./espruino-drivers.ts";
import type { Callback, Machine } from "./espruino-machine.ts";
import { hardware } from "./espruino-objects.ts";
import { simulateStorage } from "./espruino-storage.ts";

/** The module whose code is running, if any: the one nearest to the program. */
export function runningModule(): string | undefined {
  return [...new Error().stack!.matchAll(/espruino-module:([\w.-]+)/g)].at(-1)?.[1];
}

function simulateDriver(machine: Machine, name: string): object {
  const driver = DRIVERS[name]!;
  const connect = (...given: unknown[]): object => simulateDevice(machine, name, driver, given);
  return Object.fromEntries((driver.makers ?? "connect").split(" ").map((maker) => [maker, connect]));
}

function simulateCrypto(machine: Machine): object {
  const hash = (bits: number) => (data: string | ArrayLike<number> | ArrayBuffer) => {
    const bytes =
      typeof data === "string" ? Buffer.from(data, "latin1") : new Uint8Array(data as ArrayLike<number>);
    return machine.realm.Uint8Array.from(createHash(`sha${bits}`).update(bytes).digest()).buffer;
  };
  return hardware(
    machine,
    "crypto",
    Object.fromEntries([1, 224, 256, 384, 512].map((bits) => [`SHA${bits}`, hash(bits)])),
  );
}

/** `require` and `Modules`. */
export function moduleGlobals(
  machine: Machine,
  context: Context,
  freeBytes?: number,
): Record<string, unknown> {
  const cache = new Map<string, unknown>();
  const files = new Map<string, string>();
  // As on Espruino, a function gives only its text, and `exports` is the same variable as `module.exports`.
  const evaluate = (name: string, source: string | Callback): unknown => {
    const text = typeof source === "string" ? source : `(${source}).call(this)`;
    const module = Object.assign(Object.create(null), { exports: new machine.realm.Object() });
    module.module = module;
    const options = {
      parsingContext: context,
      contextExtensions: [module],
      filename: `espruino-module:${name}`,
    };
    compileFunction(text, [], options).call(module.exports);
    return module.exports;
  };
  const load = (name: string): unknown => {
    if (name === "Storage") return simulateStorage(machine, files, freeBytes);
    if (name === "crypto") return simulateCrypto(machine);
    if (files.has(name)) return evaluate(name, files.get(name)!);
    if (Object.hasOwn(DRIVERS, name)) return simulateDriver(machine, name);
    machine.lacks(`the module ${name}`);
    return hardware({ ...machine, lacks: () => undefined }, name);
  };
  return {
    require(name: string): unknown {
      if (!cache.has(name)) cache.set(name, load(name));
      return cache.get(name);
    },
    Modules: {
      addCached(name: string, source: string | Callback): void {
        cache.set(name, evaluate(name, source));
      },
      getCached: () => machine.realm.Array.from(cache.keys()),
      removeCached: (name: string) => cache.delete(name),
      removeAllCached: () => cache.clear(),
    },
  };
}
