import { Duplex } from "node:stream";
import { createContext, runInContext, Script } from "node:vm";
import { codeOf } from "../base/errors.ts";
import { streamLink, type Link } from "../links/link.ts";
import { DRIVERS } from "./espruino-drivers.ts";
import { endingOf } from "./espruino-ending.ts";
import { espruinoGlobals, MATH_EXTRAS, type SimulatedBoard } from "./espruino-globals.ts";
import type { Machine } from "./espruino-machine.ts";
import { moduleGlobals, runningModule } from "./espruino-modules.ts";
import { emit, extendObjects, listenersOf } from "./espruino-objects.ts";

export const SIMULATED_MODULES = Object.keys(DRIVERS);

/** Code that runs this long without yielding would hang the command, so it is broken off. */
const TURN_MS = 2000;
const TURN_BYTES = 1 << 24;
/** Room for the longest event that a console takes. */
const INPUT_BYTES = 1 << 13;
/** Node would fire a longer timer at once. */
const LONGEST_MS = 2 ** 31 - 1;
const TAKE_TURN = new Script("$turn()");
const CALL_ON_INIT = new Script('if (typeof onInit == "function") onInit()');

class Simulator implements Machine {
  private readonly context = createContext({}, { microtaskMode: "afterEvaluate" });
  readonly realm: typeof globalThis = runInContext("globalThis", this.context);
  private readonly timers = new Set<NodeJS.Timeout>();
  private readonly afterTurn: (() => void)[] = [];
  private readonly lacked = new Set<string>();
  private readonly E: object;
  private output = "";
  /** An event, which may be written in pieces. */
  private input = "";
  private hasFailed = false;
  /** The names that were not defined, each with what was said of it. */
  private readonly unknown = new Map<string, string | undefined>();
  private advice: string | undefined;

  readonly stream = new Duplex({
    read: () => undefined,
    write: (chunk: Buffer, _encoding, done) => {
      this.takeTurn(() => this.hear(chunk.toString("latin1")));
      done();
    },
    destroy: (error, done) => {
      this.timers.forEach(clearInterval);
      process.off("unhandledRejection", this.onRejection);
      done(error);
    },
  });

  constructor(private readonly board: SimulatedBoard) {
    extendObjects(this);
    Object.assign(this.realm.Math, MATH_EXTRAS);
    Object.assign(
      this.context,
      espruinoGlobals(this, board),
      moduleGlobals(this, this.context, board.freeBytes),
    );
    this.E = this.context["E"];
    process.on("unhandledRejection", this.onRejection);
  }

  powerOn(code: string): void {
    this.run(() => new Script(code));
    this.takeTurn(() => emit(this.E, "init"));
    this.run(() => CALL_ON_INIT);
  }

  ending = (): Error => endingOf(this.hasFailed, [...this.lacked], this.advice);

  transmit = (text: string): void => {
    if (this.output.length > TURN_BYTES) throw new Error("the code writes without end");
    this.output += text;
  };

  schedule = (callback: () => void, ms: number, repeats: boolean): (() => void) => {
    const cancel = (): void => {
      clearInterval(timer);
      this.timers.delete(timer);
    };
    const fire = (): void => {
      // A board whose line is backed up waits too.
      if (this.stream.readableLength > TURN_BYTES / 16) return;
      if (!repeats) cancel();
      // Espruino, too, drops a timer whose code was broken off.
      if (this.takeTurn(callback) === "interrupted") cancel();
    };
    const timer = setInterval(fire, Math.min(ms || 0, LONGEST_MS));
    this.timers.add(timer);
    return cancel;
  };

  afterEachTurn = (callback: () => void): void => {
    this.afterTurn.push(callback);
  };

  lacks = (what: string): void => {
    const module = runningModule();
    const name = module ? `the hardware of the module ${module}` : what;
    if (!this.lacked.has(name)) this.transmit(`${name} is not simulated, and does nothing\r\n`);
    this.lacked.add(name);
  };

  /** Node tells of the program's unhandled rejections as it does of ours, which must stay fatal. */
  private readonly onRejection = (reason: unknown, promise: unknown): void => {
    if (promise instanceof Promise) throw reason;
    if (!(promise instanceof this.realm.Promise)) return;
    this.takeTurn(() => {
      throw new Error(`Unhandled promise rejection: ${reason}`);
    });
  };

  private get isListening(): boolean {
    return listenersOf(this.E, "packet").length > 0;
  }

  /** Of the console, only what `send` and `pull` use: the enquiry, an event packet, and a question. */
  private hear(text: string): void {
    if (text === "\x05") this.transmit("Espruino 2v25 SIMULATOR\r\n");
    this.input = (this.input + text).slice(-INPUT_BYTES);
    const question = /print\("<<".*\n/.exec(this.input)?.[0];
    if (question) {
      this.input = "";
      // It takes its turn after the events that are queued.
      return void this.schedule(() => this.realm.eval(question), 0, false);
    }
    const motepack = /\{motepack:"(.*)"\}/.exec(this.input)?.[1];
    if (!motepack) return;
    this.input = "";
    const answer = this.isListening ? "\x06" : "\x15";
    try {
      emit(this.E, "packet", { motepack });
    } finally {
      // As on a board, it follows what the handlers print.
      this.transmit(answer);
    }
  }

  /** A program with a timer goes on after its error, so this cannot wait for the ending. */
  private explain(error: string): void {
    const name = /ReferenceError: (\w+) is not defined/.exec(error)?.[1];
    if (name && !this.unknown.has(name)) {
      const advice = this.board.explainName?.(name);
      this.unknown.set(name, advice);
      if (advice) this.output += `${advice}\r\n`;
    }
    this.advice = name && this.unknown.get(name);
  }

  private takeTurn(callback: () => void): "finished" | "interrupted" {
    Object.defineProperty(this.context, "$turn", { value: callback, configurable: true });
    return this.run(() => TAKE_TURN);
  }

  private run(compile: () => Script): "finished" | "interrupted" {
    let isInterrupted = false;
    try {
      compile().runInContext(this.context, { timeout: TURN_MS });
    } catch (error) {
      isInterrupted = codeOf(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT";
      this.output += isInterrupted ? "Execution Interrupted\r\n" : `Uncaught ${error}\r\n`;
      this.hasFailed = true;
      this.explain(`${error}`);
    }
    this.afterTurn.forEach((callback) => callback());
    if (this.output) this.stream.push(Buffer.from(this.output, "latin1"));
    this.output = "";
    // With nothing left to do, the board would be silent for good. A rejection is told of before this runs.
    setImmediate(() => {
      if (this.timers.size === 0 && !this.isListening) this.stream.push(null);
    });
    return isInterrupted ? "interrupted" : "finished";
  }
}

/** Runs a build in Node, with Espruino's globals and made-up sensor values. */
export function simulateEspruino(code: string, board: SimulatedBoard): Link {
  const simulator = new Simulator(board);
  simulator.powerOn(code);
  return { ...streamLink("sim", simulator.stream), ending: simulator.ending };
}
