import type { MessagePort } from "node:worker_threads";
import type * as QuickJs from "quickjs-emscripten-core";

export interface ThreadSetup {
  /** The files of QuickJS's two packages. */
  core: string;
  variant: string;
  steps: number;
  memoryBytes: number;
  stackBytes: number;
  resultLength: number;
  port: MessagePort;
  /** Set to 1 when an answer is on the port. */
  answered: Int32Array;
}

export interface Job {
  /** They run in turn. The last gives the function to call with `input`. */
  scripts: { name: string; text: string }[];
  input: string;
}

export type Answer =
  | { kind: "ready" | "steps" | "memory" | "long" }
  | { kind: "result"; json: string }
  | { kind: "thrown" | "crashed"; text: string; stack?: string };

interface WasmMemory {
  grow(pages: number): number;
}

declare const WebAssembly: { Memory: new (pages: { initial: number; maximum: number }) => WasmMemory };

/** The whole program of the sandbox's thread. It is sent there as text, so it may use nothing outside itself. */
export async function serve(setup: ThreadSetup, load: (file: string) => unknown): Promise<void> {
  const STEPS_BETWEEN_INTERRUPTS = 10_000;
  const { port, answered } = setup;
  const answer = (message: Answer): void => {
    port.postMessage(message);
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  };

  // QuickJS's own limit cannot weigh blocks in WebAssembly. So all memory is there at once, and to ask for more is to be full.
  const pages = setup.memoryBytes / 65_536;
  const wasmMemory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  let isFull = false;
  wasmMemory.grow = () => {
    isFull = true;
    throw new RangeError("out of memory");
  };

  const call = (context: QuickJs.QuickJSContext, scope: QuickJs.Scope, { scripts, input }: Job): Answer => {
    const thrown = (error: QuickJs.QuickJSHandle): Answer => {
      const value: unknown = context.dump(error);
      const { name, message, stack } = Object(value) as Record<string, string | undefined>;
      const text = message ? `${name ?? "Error"}: ${message}` : String(JSON.stringify(value));
      return { kind: "thrown", text, stack: String(stack) };
    };
    let last = context.undefined;
    for (const { name, text } of scripts) {
      const result = scope.manage(context.evalCode(text, name, { type: "global" }));
      if (result.error) return thrown(result.error);
      last = result.value;
    }
    const argument = scope.manage(context.newString(input));
    const result = scope.manage(context.callFunction(last, context.undefined, argument));
    if (result.error) return thrown(result.error);
    const json = context.getString(result.value);
    return json.length > setup.resultLength ? { kind: "long" } : { kind: "result", json };
  };

  try {
    const { newQuickJSWASMModuleFromVariant, newVariant, Scope } = load(setup.core) as typeof QuickJs;
    const variant = (load(setup.variant) as { default: QuickJs.QuickJSSyncVariant }).default;
    const quickJs = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory }));
    // As on a network server, each packet has a new context, so that no value is left from another sender's.
    const run = (job: Job): Answer =>
      Scope.withScope((scope): Answer => {
        const runtime = scope.manage(quickJs.newRuntime());
        runtime.setMaxStackSize(setup.stackBytes);
        let steps = 0;
        runtime.setInterruptHandler(() => isFull || (steps += STEPS_BETWEEN_INTERRUPTS) > setup.steps);
        const outcome = call(scope.manage(runtime.newContext()), scope, job);
        return steps > setup.steps ? { kind: "steps" } : outcome;
      });
    port.on("message", (job: Job) => {
      let outcome: Answer;
      try {
        outcome = run(job);
      } catch (error) {
        outcome = { kind: "crashed", text: String(error) };
      }
      answer(isFull ? { kind: "memory" } : outcome);
    });
    answer({ kind: "ready" });
  } catch (error) {
    answer({ kind: "crashed", text: String(error) });
  }
}
