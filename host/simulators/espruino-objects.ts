import type { Callback, Machine } from "./espruino-machine.ts";

const listeners = new WeakMap<object, Map<string, Callback[]>>();

export function listenersOf(owner: object, event: string): Callback[] {
  return listeners.get(owner)?.get(event) ?? [];
}

function setListeners(owner: object, event: string, callbacks: Callback[]): void {
  listeners.set(owner, (listeners.get(owner) ?? new Map()).set(event, callbacks));
}

export function emit(owner: object, event: string, ...data: unknown[]): void {
  for (const listener of listenersOf(owner, event)) listener.apply(owner, data);
}

function on(this: object, event: string, listener: Callback): void {
  setListeners(this, event, [...listenersOf(this, event), listener]);
}

/** Gives every object the members that it has on Espruino. */
export function extendObjects({ realm, schedule }: Machine): void {
  const members = {
    on,
    addListener: on,
    prependListener(this: object, event: string, listener: Callback): void {
      setListeners(this, event, [listener, ...listenersOf(this, event)]);
    },
    removeListener(this: object, event: string, listener: Callback): void {
      const others = listenersOf(this, event).filter((other) => other !== listener);
      setListeners(this, event, others);
    },
    removeAllListeners(this: object, event?: string): void {
      if (event === undefined) listeners.delete(this);
      else setListeners(this, event, []);
    },
    // Espruino queues an event until the running code has finished.
    emit(this: object, event: string, ...data: unknown[]): void {
      const queued = listenersOf(this, event);
      if (queued.length) schedule(() => queued.forEach((listener) => listener.apply(this, data)), 0, false);
    },
    clone(this: object): object {
      if (Array.isArray(this) || ArrayBuffer.isView(this)) return (this as unknown[]).slice();
      return Object.assign(Object.create(Object.getPrototypeOf(this)), this);
    },
  };
  for (const [name, value] of Object.entries(members)) {
    Object.defineProperty(realm.Object.prototype, name, { value, writable: true, configurable: true });
  }
  // `for…of` walks any object's values.
  Object.defineProperty(realm.Object.prototype, Symbol.iterator, {
    value(this: object): Iterator<unknown> {
      return Object.values(this).values();
    },
    writable: true,
  });
}

/** A piece of hardware with the `known` members and `events`. Any other does nothing, and says so. */
export function hardware(machine: Machine, name: string, known: object = {}, events: string[] = []): object {
  function listen(this: object, event: string, listener: Callback): void {
    if (!events.includes(event)) machine.lacks(`the ${event} event of ${name}`);
    on.call(this, event, listener);
  }
  const own = Object.assign(new machine.realm.Function(), { on: listen, addListener: listen }, known);
  return new Proxy(own, {
    // With a `then`, a promise would take it for another promise.
    get: (_, key) =>
      key in own || typeof key === "symbol" || key === "then"
        ? Reflect.get(own, key)
        : hardware(machine, `${name}.${key}`),
    apply: () => machine.lacks(name),
    construct() {
      machine.lacks(name);
      return hardware(machine, name);
    },
  });
}

/** A screen shows nothing, but its calls chain, so that a program that also draws keeps running. */
export function screen(machine: Machine, width: number, height: number): object {
  const known = {
    getWidth: () => width,
    getHeight: () => height,
    buffer: new machine.realm.ArrayBuffer(Math.ceil((width * height) / 8)),
    theme: {},
  };
  const draw = (): object => {
    machine.lacks("the screen");
    return graphics;
  };
  const graphics: object = new Proxy(Object.assign(new machine.realm.Object(), known), {
    get: (own, key) =>
      key in own || typeof key === "symbol" || key === "then" ? Reflect.get(own, key) : draw,
  });
  return graphics;
}
