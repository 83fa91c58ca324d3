import { Duplex } from "node:stream";
import { createContext, runInContext } from "node:vm";
import { crc32 } from "node:zlib";
import { describe, expect, test } from "vitest";
import { streamLink } from "../../host/sources/link.ts";
import { choosePort, openingError } from "../../host/sources/serial-port.ts";
import { BoardConsole } from "../../host/toolchain/espruino/console.ts";
import { boardOf, identify } from "../../host/toolchain/espruino/identify.ts";
import { upload } from "../../host/toolchain/espruino/upload.ts";

/** A console that runs each line in Node, with the faults that a test gives it. */
function scriptedBoard({
  store = (text) => text,
  onLoad = "",
  onReset = "",
  hangsAt = "\0",
  closesAt = "\0",
} = {}) {
  const files = { ".varimg": "old" };
  let input = "";
  let isHung = false;
  const say = (text) => text && stream.push(Buffer.from(text, "latin1"));
  const restart = (text) => (runInContext("delete global.$motepack", context), say(text));
  const Storage = {
    write: (name, text, offset) => (files[name] = (offset ? files[name] : "") + store(text)),
    read: (name) => files[name],
    erase: (name) => delete files[name],
  };
  const context = createContext({
    process: { env: { BOARD: "PICO_R1_3", VERSION: "2v25" } },
    E: { CRC32: (text) => crc32(Buffer.from(text, "latin1")), setTimeZone() {} },
    print: (text) => say(`\x1b[J${text.slice(0, 5)}\x13\x11${text.slice(5)}\r\n>`),
    require: () => Storage,
    setTime() {},
    reset: () => restart(onReset),
    load: () => restart(onLoad),
  });
  runInContext("global = this", context);
  const stream = new Duplex({
    read() {},
    write(chunk, _, done) {
      const lines = (input + chunk.toString("latin1")).split("\n");
      input = lines.pop();
      for (const line of lines) {
        if (line.includes(closesAt)) stream.destroy();
        try {
          if (!(isHung ||= line.includes(hangsAt))) runInContext(line.replaceAll("\x10", ""), context);
        } catch (error) {
          say(`Uncaught ${error}\r\n`);
        }
      }
      done();
    },
  });
  return { files, stream, console: new BoardConsole(streamLink("port", stream)) };
}

const CODE = `print("${"x".repeat(1500)}")`;
const progress = { tell() {}, status() {} };
const flash = (board, isSmall = false) =>
  upload(board.console, CODE, { version: "2v25", ram: false, isSmall, progress });
const full = () => {
  throw new Error("Unable to find or create file");
};

describe.concurrent("an upload", () => {
  test.each([false, true])(
    "is saved, and leaves the first output to be read (small board: %s)",
    async (isSmall) => {
      const board = scriptedBoard({ onLoad: "hello\r\n" });
      expect(await identify(board.console)).toEqual({ id: "PICO_R1_3", version: "2v25" });
      await flash(board, isSmall);
      expect(board.files).toEqual({ ".bootcde": expect.stringContaining("x".repeat(1500)) });
      expect(String(board.stream.read())).toMatch(/^hello/);
    },
  );

  test("goes on when XON never follows XOFF", async () => {
    const board = scriptedBoard();
    board.stream.push("\x13");
    await flash(board);
    expect(board.files[".bootcde"]).toContain("print");
  });

  test.each([
    ["a byte changes on the way", { store: (text) => text.replace("xx", "xy") }, /failed its check/],
    ["storage is full", { store: full }, /Unable to find or create file\n.*storage is full/],
    ["the board hangs in reset()", { hangsAt: "reset()" }, /did not come back from reset/],
    ["the board hangs at the start", { hangsAt: "load()" }, /has not answered since it started/],
    ["the cable is pulled", { closesAt: ".write(" }, /lost port/],
    [
      "the code throws",
      { onLoad: "Uncaught Error: no I2C\r\n" },
      /failed at its start: Uncaught Error: no I2C/,
    ],
  ])("fails when %s", async (_, faults, error) => {
    await expect(flash(scriptedBoard(faults))).rejects.toThrow(error);
  });
});

test("an old or unknown board is refused", () => {
  expect(() => boardOf({ id: "PICO_R1_3", version: "1v99" }, "port")).toThrow(/too old/);
  expect(() => boardOf({ id: "THINGY52", version: "2v25" }, "port")).toThrow(/THINGY52.*no data/);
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
