import { createRequire } from "node:module";
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import { failedError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { serve, type Answer, type Job, type ThreadSetup } from "./thread.ts";

const START_MS = 60_000;
const STACK_BYTES = 1 << 18;
/** The thread's own stack must outlast QuickJS's, whose end is a plain error. */
const THREAD_STACK_MB = 16;

export type Outcome = Answer | { kind: "late" };

interface Thread {
  worker: Worker;
  port: MessagePort;
  answered: Int32Array;
}

function nextAnswer({ port, answered }: Thread, ms: number): Outcome {
  const deadline = performance.now() + ms;
  // A wake can be left over from the answer before.
  while (!Atomics.exchange(answered, 0, 0)) {
    const left = deadline - performance.now();
    if (left <= 0) return { kind: "late" };
    Atomics.wait(answered, 0, 0, left);
  }
  return receiveMessageOnPort(port)!.message as Answer;
}

function startThread(): Thread {
  const { resolve } = createRequire(import.meta.url);
  const { port1, port2 } = new MessageChannel();
  const setup: ThreadSetup = {
    core: resolve("quickjs-emscripten-core"),
    variant: resolve("@jitl/quickjs-wasmfile-release-sync"),
    steps: LIMITS.codecSteps,
    memoryBytes: LIMITS.codecMemoryBytes,
    stackBytes: STACK_BYTES,
    resultLength: LIMITS.codecResultLength,
    port: port2,
    answered: new Int32Array(new SharedArrayBuffer(4)),
  };
  const worker = new Worker(`(${String(serve)})(require("node:worker_threads").workerData, require)`, {
    eval: true,
    execArgv: [],
    workerData: setup,
    transferList: [port2],
    resourceLimits: { stackSizeMb: THREAD_STACK_MB },
  });
  // A thread that dies gives no answer, which is reported for its packet.
  worker.on("error", () => {}).unref();
  const thread = { worker, port: port1, answered: setup.answered };
  const first = nextAnswer(thread, START_MS);
  if (first.kind === "ready") return thread;
  void worker.terminate();
  throw failedError(
    `QuickJS, which runs codecs, did not start${"text" in first ? `: ${first.text}` : ""}`,
    "Check that the computer has memory free, or install motepack again.",
  );
}

/** All codecs share it, since it keeps nothing from one job to the next. It does not keep the process alive. */
let running: Thread | undefined;

/**
 * Runs scripts in QuickJS, which is given nothing of the computer. It has a thread of its own, since only a thread
 * can be stopped inside a built-in function, such as a search of a huge array.
 */
export function runInSandbox(job: Job): Outcome {
  running ??= startThread();
  running.port.postMessage(job);
  const outcome = nextAnswer(running, 1000 * LIMITS.codecSeconds);
  if (["late", "memory", "crashed"].includes(outcome.kind)) {
    void running.worker.terminate();
    running = undefined;
  }
  return outcome;
}
