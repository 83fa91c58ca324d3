import { Duplex } from "node:stream";
import { createContext, runInContext } from "node:vm";
import { crc32 } from "node:zlib";
import { streamLink } from "../../host/links/link.ts";
import { BoardConsole } from "../../host/toolchain/espruino/console.ts";

// Espruino's words, as its builds for the Pico and the micro:bit v1 print them.
export const NO_MEMORY = "Execution Interrupted\r\nNew interpreter error: LOW_MEMORY,MEMORY\r\n";
export const NO_STACK = "Uncaught Error: Too much recursion - the stack is about to overflow\r\n";
const DEBUGGER = "for(;;);\r\n      ^\r\ndebug>";
const INTERRUPTED = "Execution Interrupted\r\n>";

/** What the empty input line holds without a further variable. */
const FIRST_BLOCK_BYTES = 10;
const SMALL_LINE_BYTES = 300;
const withoutStrings = (line) => line.replace(/"(\\.|[^"\\])*"/gs, '""');
const nestsCalls = (line) => /(?<!for)\([^()]*\w\(|function|=>/.test(withoutStrings(line));

/**
 * An Espruino console that runs each line in Node, with the faults that a test gives it. It stores the
 * code that it is sent, and prints `onLoad` in place of running it.
 */
export class ScriptedBoard {
  name = "port";
  baud = 9600;
  id = "PICO_R1_3";
  version = "2v25";
  files = {};
  /** Its memory is full, until a reset. */
  isFull = false;
  /** Not one variable is free, so a line that needs one blocks the input until Ctrl-C. */
  hasNoVariable = false;
  /** How many timers never yield. */
  spinning = 0;
  hasDebugger = true;
  isInDebugger = false;
  /** Firmware before 2v25 does not answer Ctrl-E. */
  greets = true;
  /** A micro:bit v1: no E.CRC32, no stack for a call within a call, and no variables for a long line. */
  isSmall = false;
  isWatch = false;
  isLocked = false;
  /** Behind a bridge, which takes bytes at once and hands them on at this rate. */
  bytesPerSecond = 0;
  /** How long its output waits in the link. */
  lagMs = 0;
  /** A line that holds this text makes the board deaf, or pulls its cable. */
  hangsAt = "\0\0";
  closesAt = "\0\0";
  /** What Storage makes of a write. */
  store = (text) => text;
  onLoad = "";
  /** What the code's timers print, by the milliseconds since its start. */
  later = {};
  /** What it has been sent since its last line, and before that. */
  input = "";
  received = "";
  /** What it was last told to start. */
  started;

  #isHung = false;
  #busyUntil = 0;
  #context;

  constructor(settings = {}) {
    Object.assign(this, settings);
    this.stream = new Duplex({ read() {}, write: (chunk, _, done) => (this.#carry(chunk), done()) });
    this.console = new BoardConsole({ ...streamLink(this.name, this.stream), baud: this.baud });
    this.#boot();
  }

  say(text) {
    const push = () => text && this.stream.push(Buffer.from(text, "latin1"));
    if (this.lagMs) setTimeout(push, this.lagMs);
    else push();
  }

  #boot() {
    const Storage = {
      write: (name, text, offset) => (this.files[name] = (offset ? this.files[name] : "") + this.store(text)),
      read: (name) => this.files[name],
      erase: (name) => delete this.files[name],
    };
    const start = (code) => {
      this.started = code;
      this.#boot();
      this.say(this.onLoad);
      for (const [ms, text] of Object.entries(this.later)) setTimeout(() => this.say(text), Number(ms));
    };
    const builtIns = {
      process: { env: { BOARD: this.id }, version: this.version },
      E: { setTimeZone() {}, CRC32: this.isSmall ? undefined : (text) => crc32(Buffer.from(text, "latin1")) },
      Bangle: this.isWatch ? {} : undefined,
      print: (...values) => this.say(`\x1b[J${values.join(" ").replace(/^.../, "$&\x13\x11")}\r\n>`),
      require: () => Storage,
      setTime() {},
      setTimeout: start,
      load: (file = ".bootcde") => start(this.files[file]),
      reset: () => this.#reset(),
    };
    // As on the board, the built-ins can be hidden but not deleted.
    this.#context = createContext({ builtIns });
    runInContext("global = this; Object.setPrototypeOf(global, builtIns)", this.#context);
  }

  #reset() {
    this.isFull = this.hasNoVariable = false;
    this.#boot();
    this.say(` ${this.version} (c) 2024 G.Williams\r\n>`);
  }

  #carry(chunk) {
    const arrive = () => [...chunk.toString("latin1")].forEach((character) => this.#take(character));
    if (!this.bytesPerSecond) return arrive();
    this.#busyUntil = Math.max(this.#busyUntil, Date.now()) + (1000 * chunk.length) / this.bytesPerSecond;
    setTimeout(arrive, this.#busyUntil - Date.now());
  }

  #take(character) {
    this.received += character;
    if (this.#isHung) return;
    if (character === "\x03") return this.#interrupt();
    if (this.spinning && !this.isInDebugger) return;
    if (this.hasNoVariable && this.input.length >= FIRST_BLOCK_BYTES) {
      if (character === "\n") this.say("Execution Interrupted\r\n");
    } else if (character === "\x05") {
      if (this.greets && !this.isLocked && !this.input) this.say(`Espruino ${this.version} ${this.id}\r\n`);
    } else if (character === "\n") {
      const line = this.input;
      this.input = "";
      this.run(line);
    } else if (character !== "\x10") this.input += character;
  }

  #interrupt() {
    this.input = "";
    if (!this.spinning) return;
    this.isInDebugger = this.hasDebugger && !this.isInDebugger;
    if (!this.isInDebugger) this.spinning--;
    this.say(this.isInDebugger ? DEBUGGER : INTERRUPTED);
  }

  /** The debugger has a print of its own. Its reset only lets the code spin on. */
  #debug(line) {
    if (line.startsWith("print")) this.say('=">>"\r\n');
    else if (line.startsWith("reset")) this.isInDebugger = false;
    else this.say("In debug mode: Expected a simple ID, type 'help' for more info.\r\n");
  }

  run(line) {
    if (line.includes(this.closesAt)) return void this.stream.destroy();
    this.#isHung = line.includes(this.hangsAt);
    if (this.#isHung) return;
    if (this.isLocked) return this.say("\r\n  Invalid password\r\npassword>");
    if (this.isInDebugger) return this.#debug(line);
    if (this.isFull && line !== "reset()") return this.say(NO_MEMORY);
    if (this.isSmall && line.length > SMALL_LINE_BYTES) return this.say(NO_MEMORY);
    if (this.isSmall && nestsCalls(line)) return this.say(NO_STACK);
    try {
      runInContext(line, this.#context);
    } catch (error) {
      this.say(`Uncaught ${error}\r\n`);
    }
  }
}
