import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { choosePort, openingError } from "../../../host/links/serial-port.ts";
import { boardNamed } from "../../../host/toolchain/boards.ts";
import { boardOf, identify, introduce, notAnEspruino } from "../../../host/toolchain/espruino/identify.ts";
import { upload } from "../../../host/toolchain/espruino/upload.ts";
import { NO_MEMORY, NO_STACK, ScriptedBoard } from "../../support/scripted-console.ts";

// The clock is a fake, so that deadlines and slow links take no time.
vi.mock("node:timers/promises", () => ({ setTimeout: (ms) => new Promise((wake) => setTimeout(wake, ms)) }));
beforeEach(() => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] }));
afterEach(() => vi.useRealTimers());

const TEXT = "0123456789".repeat(500);
const FRAME = "~AAECAwQFBgc=\n";
let told;
const progress = { tell: (line) => told.push(line), status() {} };

async function identifyAndUpload({ console }, ram) {
  const identity = await identify(console);
  if (!identity) throw notAnEspruino(console);
  return upload(console, `print("${TEXT}")`, { version: identity.version, ram, progress });
}

/** The outcome, or the error's message. */
async function flash(board, { ram = false } = {}) {
  let said;
  told = [];
  identifyAndUpload(board, ram).then(
    (outcome) => (said = outcome),
    (error) => (said = `error: ${error.message}`),
  );
  while (!said) await vi.advanceTimersByTimeAsync(100);
  return said;
}

describe("flash saves and starts 5 KB, and leaves the first output to be read, on a board that", () => {
  test.each([
    ["is idle", {}],
    ["has half a line typed", { input: 'print("' }],
    ["has no memory left", { isFull: true }],
    ["has no memory left, and is too old to greet", { isFull: true, greets: false }],
    ["has not one variable for a line of input", { hasNoVariable: true }],
    [
      "has not one variable, and a line that blocks its input",
      { hasNoVariable: true, input: "process.memory" },
    ],
    ["never yields, and breaks into debug>", { spinning: 1 }],
    ["never yields, and has no debugger", { spinning: 1, hasDebugger: false }],
    ["has three timers that never yield", { spinning: 3 }],
    ["was left at debug>", { spinning: 1, isInDebugger: true }],
    ["never yields and has no memory left", { spinning: 1, isFull: true }],
    ["is behind a bridge at 9600 baud", { bytesPerSecond: 960 }],
    ["never yields behind a bridge at 1200 baud", { bytesPerSecond: 120, spinning: 1 }],
    ["never yields, and shows debug> late", { spinning: 1, lagMs: 800 }],
    ["was left at debug>, and answers late", { spinning: 1, isInDebugger: true, lagMs: 800 }],
    ["has no memory left, and answers late", { isFull: true, lagMs: 800 }],
    ["has a micro:bit v1's stack and variables", { isSmall: true }],
  ])("%s", async (_, faults) => {
    const files = { ".varimg": "old", ".bootrst": "old", log: "mine" };
    const board = new ScriptedBoard({ ...faults, files, onLoad: "hello\r\n" });
    expect(await flash(board)).toBe("saved to flash, verified and started");
    expect(files).toEqual({ ".bootcde": expect.stringContaining(TEXT), log: "mine" });
    expect(board.started).toBe(files[".bootcde"]);
    expect(String(board.stream.read())).toMatch(/^hello/);
  });
});

test.each([
  ["XON never follows XOFF", (board) => board.say("\x13")],
  ["the program has a reset of its own", (board) => board.run("reset = function () {}")],
  ["readings stream past", streamFrom],
])("flash goes on when %s", async (_, trouble) => {
  const board = new ScriptedBoard();
  trouble(board);
  expect(await flash(board)).toContain("verified and started");
});

function streamFrom(board) {
  board.say(FRAME);
  if (!board.received.includes("reset()")) setTimeout(streamFrom, 1, board);
}

test.each([
  ["that shows its prompt late", { lagMs: 800 }, "\x03\x03"],
  ["that was left open", { isInDebugger: true }, "\x03"],
])("a debugger %s is left at the first try, before any reset()", async (_, faults, keys) => {
  const board = new ScriptedBoard({ spinning: 1, ...faults });
  await flash(board);
  const [, remedy, next] = board.received
    .replaceAll("\x05", "")
    .replaceAll("\x10", "\n")
    .split("\n")
    .filter(Boolean);
  expect([remedy, next]).toEqual([keys, expect.stringContaining("process.env.BOARD")]);
});

test("a Bangle.js keeps its boot code, and gets an app that its launcher lists", async () => {
  const own = { ".bootcde": "clock", ".bootrst": "rescue", ".boot0": "settings" };
  const board = new ScriptedBoard({ isWatch: true, files: { ...own } });
  expect(await flash(board)).toContain('saved as the app "motepack"');
  expect(board.files).toMatchObject(own);
  expect(board.started).toContain(TEXT);
  expect(board.files[JSON.parse(board.files["motepack.info"]).src]).toBe(board.started);
});

test("--ram leaves what is saved alone", async () => {
  const board = new ScriptedBoard({ files: { ".bootcde": "old", ".varimg": "old" } });
  expect(await flash(board, { ram: true })).toContain("running from RAM");
  expect(board.files).toEqual({ ".bootcde": "old", ".varimg": "old" });
  expect(board.started).toContain(TEXT);
});

function storageFull() {
  throw new Error("Unable to find or create file");
}
const TIMER_STOPPED = "Execution Interrupted during event processing.\r\n";
const garble = (text) => text.replace("45", "54");

test.each([
  ["a byte changes on the way", { store: garble }, /failed its check/],
  ["a byte changes on the way to a small board", { store: garble, isSmall: true }, /failed its check/],
  ["a small board's storage is used up", { store: storageFull, isSmall: true }, /Install Espruino .* again/],
  ["storage is full", { store: storageFull }, /Unable to find or create file\n.*storage is full/],
])("flash fails, and leaves no code to run, when %s", async (_, faults, error) => {
  const board = new ScriptedBoard({ ...faults, files: { ".bootcde": "old" } });
  expect(await flash(board)).toMatch(error);
  expect([board.files, board.started]).toEqual([{}, undefined]);
});

test.each([
  ["the board hangs in reset()", { hangsAt: "reset()" }, /even after Ctrl-C and reset/],
  ["the board hangs in a write", { hangsAt: ".write(" }, /stopped answering/],
  ["the board hangs at the start", { hangsAt: "load()" }, /has not answered since it started/],
  ["the cable is pulled", { closesAt: ".write(" }, /lost port/],
  ["the console has a password", { isLocked: true }, /asks for a password/],
  ["the code throws", { onLoad: "Uncaught Error: no I2C\r\n" }, /at its start: Uncaught Error: no I2C/],
  ["the code fills the memory", { onLoad: NO_MEMORY }, /failed at its start: it ran out of memory/],
  [
    "a timer throws",
    { later: { 2000: "Uncaught Error: no I2C\r\n" } },
    /at its start: Uncaught Error: no I2C/,
  ],
  ["a timer is interrupted, and no cause follows", { later: { 500: TIMER_STOPPED } }, /ran out of memory/],
  [
    "a timer overflows the stack",
    { later: { 500: TIMER_STOPPED, 1100: NO_STACK } },
    /Too much recursion.*\n.*Nest fewer calls/,
  ],
])("flash fails when %s", async (_, faults, error) => {
  expect(await flash(new ScriptedBoard(faults))).toMatch(error);
});

test("flash waits for the first reading and no longer, and says so if none comes", async () => {
  const board = new ScriptedBoard({ later: { 1000: FRAME, 1500: "Uncaught Error: later\r\n" } });
  expect([await flash(board), told]).toEqual([expect.stringContaining("verified and started"), []]);
  expect(String(board.stream.read())).toContain(FRAME);
  expect(await flash(new ScriptedBoard())).toContain("verified and started");
  expect(told).toEqual([expect.stringContaining("no reading came")]);
});

test("a program may end the link once it has started", async () => {
  const board = new ScriptedBoard({ later: { 1000: "goodbye\r\n" } });
  board.stream.on("data", (chunk) => chunk.includes("goodbye") && board.stream.destroy());
  expect(await flash(board)).toContain("verified and started");
});

test("memory that runs low at the start, but not out, is no failure", async () => {
  const board = new ScriptedBoard({ onLoad: "New interpreter error: LOW_MEMORY\r\n" });
  expect(await flash(board)).toContain("verified and started");
});

test.each([
  ["ttyUSB0", 9600, /--baud/],
  ["ble:Puck.js 1a2b", undefined, /in range/],
  ["tcp://localhost:23", undefined, /bridge/],
])("a silent device on %s is not reset, and the advice fits the link", async (name, baud, advice) => {
  const board = new ScriptedBoard({ name, baud, hangsAt: "" });
  const said = await flash(board);
  expect(said).toContain("may not be an Espruino");
  expect(said).toMatch(advice);
  expect(said.includes("--baud")).toBe(!!baud);
  expect(board.received).not.toMatch(/reset|Storage/);
});

test("an unknown board gets the careful default, or the board that is named, and a note", async () => {
  const board = new ScriptedBoard({ id: "HOMEMADE" });
  const identity = await identify(board.console);
  const chosen = boardOf(identity, "port");
  expect(chosen.name).toBe("generic");
  expect(introduce(identity, "port", chosen)).toMatch(/found HOMEMADE .*\nnote: .*careful defaults/);
  const named = boardOf(identity, "port", boardNamed("pico"));
  expect(introduce(identity, "port", named)).toMatch(/note: .*builds as for pico/);
  expect(await flash(board)).toContain("verified and started");
});

test("firmware before 2v00 is refused", () => {
  expect(() => boardOf({ id: "PICO_R1_3", version: "1v99" }, "port")).toThrow(/too old/);
});

test("the port is found when it is the only one on USB", () => {
  const [builtIn, pico, uno] = [
    { path: "ttyS0" },
    { path: "ttyACM0", usbId: "0483:5740" },
    { path: "COM4", usbId: "2341:0043" },
  ];
  expect(choosePort([builtIn, pico])).toBe("ttyACM0");
  expect(() => choosePort([builtIn])).toThrow(/no board.*\n.*--port sim/);
  expect(() => choosePort([pico, uno])).toThrow(/ttyACM0, COM4/);
  expect(openingError("ttyACM0", new Error("Permission denied, cannot open ttyACM0")).message).toContain(
    "dialout",
  );
});
