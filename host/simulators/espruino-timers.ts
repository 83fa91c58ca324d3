import type { Callback, Machine } from "./espruino-machine.ts";

/** `setTimeout` and its kin, which take code as text too. */
export function timerGlobals({ realm, schedule }: Machine): Record<string, unknown> {
  const timers = new Map<number, { run: () => void; cancel: () => void }>();
  let lastId = 0;
  const start = (repeats: boolean, code: Callback | string, ms: unknown, data: unknown[]): number => {
    if (typeof code !== "function" && typeof code !== "string")
      throw new Error("Function or String not supplied!");
    const id = ++lastId;
    const run = (): void => {
      if (!repeats) timers.delete(id);
      if (typeof code === "string") realm.eval(code);
      else code(...data);
    };
    timers.set(id, { run, cancel: schedule(run, Number(ms), repeats) });
    return id;
  };
  const clear = (...ids: number[]): void => {
    for (const id of ids.length ? ids : [...timers.keys()]) {
      if (id === undefined)
        throw new Error("clearTimeout(undefined) not allowed. Use clearTimeout() instead");
      timers.get(id)?.cancel();
      timers.delete(id);
    }
  };
  return {
    setTimeout: (code: Callback | string, ms: unknown, ...data: unknown[]) => start(false, code, ms, data),
    setInterval: (code: Callback | string, ms: unknown, ...data: unknown[]) => start(true, code, ms, data),
    clearTimeout: clear,
    clearInterval: clear,
    changeInterval(id: number, ms: number): void {
      const timer = timers.get(id);
      if (!timer) throw new Error("Unknown Interval");
      timer.cancel();
      timer.cancel = schedule(timer.run, ms, true);
    },
  };
}
