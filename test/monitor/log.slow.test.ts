import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Duplex, PassThrough, Writable } from "node:stream";
import { expect } from "vitest";
import { pull } from "../../host/cli/commands/pull.ts";
import { Output } from "../../host/io/output.ts";
import { readSchema } from "../../host/io/schema-file.ts";
import { streamLink } from "../../host/links/link.ts";
import { BoardLog } from "../../host/monitor/log/board-log.ts";
import { boardNamed } from "../../host/toolchain/boards.ts";
import { buildEspruino } from "../../host/toolchain/espruino/build.ts";
import { BoardConsole } from "../../host/toolchain/espruino/console.ts";
import { ARDUINO_ENV, copyOfExample, runSketch } from "../support/arduino.ts";
import { air, Device } from "../support/bluetooth/air.ts";
import { motepack, readingsIn, until } from "../support/cli.ts";
import { bridge, upTo } from "../support/live.ts";
import { plugInEspruino } from "../support/pty.ts";
import { seeded } from "../support/random.ts";
import { afterFile, ROOT, scratch } from "../support/scratch.ts";
import { ESPRUINO, slowTest, testWith } from "../support/tools.ts";

const test = testWith("espruino");
const START = Date.parse("2025-03-01T00:00:00Z") / 1000;
const iso = (seconds) => new Date(1000 * seconds).toISOString();
// Each pull listens for Ctrl-C, as a command does once.
process.setMaxListeners(0);

/** The real interpreter, whose flash is a file in `cwd`. */
function powered(cwd) {
  let child;
  let tag = 0;
  const board = {
    heard: "",
    onData: (_chunk) => {},
    write: (bytes) => child.stdin.write(bytes),
    on() {
      child = spawn(ESPRUINO, [], { cwd });
      child.stdin.on("error", () => {});
      child.stdout.on("data", (chunk) => ((board.heard += chunk.toString("latin1")), board.onData(chunk)));
    },
    off: async () => child.kill("SIGKILL") && (await once(child, "close")),
    restart: async () => (await board.off(), board.on()),
    async run(code) {
      const answer = new RegExp(`#${++tag} (.*) #`);
      board.heard = "";
      board.write(
        `\x1b[2H\x10print("#"+${tag},JSON.stringify((function(){return eval(${JSON.stringify(code)})})()||0),"#")\n`,
      );
      await until(() => answer.test(board.heard) || /Uncaught/.test(board.heard));
      expect(board.heard).not.toMatch(/Uncaught/);
      return JSON.parse(answer.exec(board.heard)[1]);
    },
  };
  board.on();
  afterFile(board.off);
  return board;
}

const SCHEMA = `messages:
  one: { id: 1, fields: { n: u16 } }
  many: { id: 2, batch: 16, every: 600, fields: { n: u16 } }
  dated: { id: 3, batch: 24, fields: { at: { type: u32, role: time }, n: u16 } }
  loose: { id: 4, batch: 16, fields: { n: u16 } }`;
// The Linux build's setTime does nothing, so the program brings a clock that the test can move.
const PROGRAM = `import { logOne, logMany, logDated, logLoose } from "./motepack.yaml";
global.now = ${START};
global.getTime = () => global.now;
global.setTime = (time) => (global.now = time);
global.one = (n) => logOne({ n });
global.many = (n) => logMany({ n });
global.loose = (n) => logLoose({ n });
global.dated = (n) => logDated({ at: getTime(), n });`;

let built;
async function logger() {
  const cwd = scratch({ "motepack.yaml": SCHEMA, "main.ts": PROGRAM });
  const { code } = await (built ??= buildEspruino(join(cwd, "main.ts"), boardNamed("puckjs")));
  const { layout } = readSchema(join(cwd, "motepack.yaml"));
  writeFileSync(join(cwd, "code"), code);
  const board = powered(cwd);
  await board.run('require("Storage").write(".bootcde",require("fs").readFileSync("code"))');
  await board.restart();
  /** The link breaks after `bytes`, counted both ways. `before` comes before each question. */
  board.pull = async (
    options = {},
    { bytes = Infinity, before = async (_line) => {}, data = undefined, schema = layout } = {},
  ) => {
    const carry = (chunk, deliver) => {
      if (bytes > 0) deliver(chunk.subarray(0, bytes));
      if ((bytes -= chunk.length) <= 0) stream.destroy();
    };
    const stream = new Duplex({
      read() {},
      async write(chunk, _encoding, done) {
        if (chunk[0] === 0x10) await before(chunk.toString());
        carry(chunk, board.write);
        done();
      },
    });
    board.onData = (chunk) => carry(chunk, (part) => stream.push(part));
    const printed = { data: "", said: "" };
    const [out, err] = ["data", "said"].map((name) =>
      new PassThrough().on("data", (chunk) => (printed[name] += chunk)),
    );
    const log = new BoardLog(new BoardConsole(streamLink("board", stream)));
    const output = new Output(data ?? out, err);
    const code = await pull(log, schema, { format: "jsonl", ...options }, output).catch((error) => error);
    await output.flush().catch(() => {});
    board.onData = () => {};
    const readings = options.format ? [] : readingsIn(printed.data);
    return { code, ...printed, readings, numbers: readings.map(({ values }) => values.n) };
  };
  return Object.assign(board, { cwd });
}

async function weekAndMore(cwd, run) {
  const write = (fields, from, count, values) => {
    writeFileSync(
      join(cwd, "motepack.yaml"),
      `messages:\n  room: { id: auto, batch: 128, every: 600, fields: { ${fields} } }`,
    );
    writeFileSync(
      join(cwd, "main.ts"),
      `import { logRoom } from "./motepack.yaml";
      const realTime = getTime;
      let i = ${from};
      global.getTime = () => ${START} + 600 * i;
      for (; i < ${from + count}; i++) logRoom(${values});
      global.getTime = realTime;
      setInterval(() => print("~running"), 100);`,
    );
  };
  write("t: u8", 0, 1008, "{ t: i % 200 }");
  expect((await run("flash")).stderr).toMatch(
    /room for about [\d,]+ readings of room[^]*verified and started/,
  );
  write("t: u10, h: u7", 1010, 100, "{ t: i - 500, h: i % 90 }");
  expect((await run("flash")).code).toBe(0);
  const { stdout, stderr, code } = await run("pull", "--erase");
  expect(code, stderr).toBe(0);
  expect(readingsIn(stdout).map(({ time, values }) => [time, values])).toEqual([
    ...upTo(1008).map((i) => [iso(START + 600 * i), { t: i % 200 }]),
    ...upTo(100, 1010).map((i) => [iso(START + 600 * i), { t: i - 500, h: i % 90 }]),
  ]);
  expect(await run("pull")).toMatchObject({ code: 0, stdout: "", stderr: expect.stringContaining("empty") });
}

testWith("espruino", "socat")("a week, a changed schema and more come in one pull, by cable", async () => {
  const cwd = scratch();
  const { path } = await plugInEspruino(join(cwd, "port"), cwd);
  await weekAndMore(cwd, (...args) => motepack([...args, "--port", path], { cwd }));
});

test("and by Bluetooth, and TCP", async () => {
  const cwd = scratch();
  const board = powered(cwd);
  const puck = new Device("Puck.js 1a2b", "c0:ff:ee:00:1a:2b", { onWrite: board.write });
  board.onData = (chunk) => puck.print(chunk);
  const { run } = await air([puck], { cwd });
  await weekAndMore(cwd, (...args) => run(...args, "--port", "ble:Puck.js 1a2b"));
  await board.restart();
  const { address } = await bridge((socket) => {
    board.onData = (chunk) => socket.write(chunk);
    socket.on("data", board.write);
  });
  expect(readingsIn((await motepack(["pull", "--port", address], { cwd })).stdout)).toHaveLength(100);
});

test("broken pulls and restarts lose no reading, and double none after an erase", async () => {
  const random = seeded(24);
  const board = await logger();
  await board.run('require("Storage").write("motepack.log.notes","mine")');
  const [owed, erased, seen] = [new Set(), new Set(), { broken: 0, whole: 0, restarts: 0, meanwhile: 0 }];
  let [next, inRam] = [0, []];
  const log = async (count) => {
    const kind = random.pick("one", "dated");
    expect(await board.run(`for(var i=${next},ok=1;i<${next + count};i++)ok&=${kind}(i);ok`)).toBe(1);
    for (const n of upTo(count, next)) owed.add(n);
    // A batch of 24 bytes holds no more than this.
    if (kind === "dated") inRam = [...inRam, ...upTo(count, next)].slice(-45);
    next += count;
  };
  const restart = async () => {
    await board.run("1");
    await board.restart();
    for (const n of inRam.splice(0)) owed.delete(n);
    seen.restarts++;
  };
  const take = ({ code, numbers }, erase) => {
    expect(numbers.filter((n) => erased.has(n))).toEqual([]);
    expect(new Set(numbers).size).toBe(numbers.length);
    // What a pull without --erase has printed is still owed, so it must not have been erased.
    for (const n of erase ? numbers : []) owed.delete(n);
    for (const n of erase && code === 0 ? numbers : []) erased.add(n);
    inRam = inRam.filter((n) => !numbers.includes(n));
    seen[code === 0 ? "whole" : "broken"]++;
    if (code !== 0) expect(code.message).toMatch(/lost board/);
  };
  const before = async () => {
    if (random.chance(0.2)) await log(random.int(1, 9), seen.meanwhile++);
    if (random.chance(0.04)) await restart();
  };
  for (let round = 0; round < 30; round++) {
    await log(random.int(1, 90));
    if (random.chance(0.2)) await restart();
    const erase = random.chance(0.8);
    take(
      await board.pull(
        { erase },
        { bytes: random.pick(Infinity, random.int(0, 3000), random.int(2000, 8000)), before },
      ),
      erase,
    );
  }
  take(await board.pull({ erase: true }), true);
  expect([...owed]).toEqual([]);
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(3);
  expect(await board.run('require("Storage").list().sort()')).toEqual([".bootcde", "motepack.log.notes"]);
});

test("a write that is cut at any byte costs that record alone", async () => {
  const board = await logger();
  const flash = join(board.cwd, "espruino.flash");
  await board.run("one(1),one(2)");
  await board.off();
  const whole = readFileSync(flash);
  const second = whole.indexOf("motepack.log.1\0") + 28 + 15;
  for (let kept = 0; kept < 15; kept++) {
    writeFileSync(flash, Buffer.from(whole).fill(255, second + kept, second + 15));
    board.on();
    await board.run("one(3)");
    const { code, numbers, said } = await board.pull({ erase: true });
    expect([kept, code, numbers, /unfinished/.test(said)]).toEqual([kept, 0, [1, 3], kept > 0]);
    await board.off();
  }
});

test("full storage keeps every reading that it accepted, says so, and is free again after an erase", async () => {
  const board = await logger();
  await board.run('var S=require("Storage");S.write("other","mine",0,S.getFree()-8000)');
  const count = await board.run("for(var i=0;many(i*i*997%65536);i++)now+=600;i");
  expect(await board.run('[one(1),require("Storage").getFree()>2900]')).toEqual([false, true]);
  await board.restart();
  const { numbers, said } = await board.pull({ erase: true });
  expect(count).toBeGreaterThan(500);
  expect(numbers).toEqual(upTo(count).map((i) => (i * i * 997) % 65536));
  expect(said).toContain("the log was full");
  expect(await board.run('[one(7),require("Storage").read("other",0,4)]')).toEqual([true, "mine"]);
  expect(await board.pull()).toMatchObject({ numbers: [7], said: expect.not.stringContaining("full") });
});

test("readings off the beat, refused or with no beat keep their times", async () => {
  const board = await logger();
  await board.run(
    "many(0),now+=600,many(1),now+=100,many(2),now+=600,many(NaN),now+=600,many(3),loose(4),now+=5,loose(5)",
  );
  const { readings } = await board.pull();
  const times = readings.sort((a, b) => a.values.n - b.values.n).map(({ time }) => time);
  expect(times).toEqual([0, 600, 700, 1900, 1900, 1905].map((seconds) => iso(START + seconds)));
});

test("a clock that was not set gives no date, unless it has run on since", async () => {
  const board = await logger();
  await board.run("one(0),now=50,one(1)");
  await board.restart();
  await board.run("now=100,one(2),many(3),dated(5),now+=600,many(4),now+=300");
  expect((await board.pull({ format: "influx", erase: true })).code.message).toMatch(/false one/);
  const now = Date.now() / 1000;
  // The first pull sets the clock, and the second must still know what it lacked.
  for (const { readings } of [await board.pull(), await board.pull()]) {
    const ago = ({ time }) => time && 10 * Math.round((now - Date.parse(time) / 1000) / 10);
    const sorted = readings.sort((a, b) => a.values.n - b.values.n);
    expect(sorted[0].time).toBe(iso(START));
    expect(sorted.slice(1).map(ago)).toEqual([undefined, 900, 900, 300, undefined]);
    expect(sorted.map(({ meta }) => meta.clock)).toEqual([START, 50, 100, 100, 700, 100]);
  }
  expect((await board.pull({ format: "csv" })).data.match(/^time,/gm)).toHaveLength(1);
  expect(Math.abs((await board.run("getTime()")) - now)).toBeLessThan(30);
});

test("what cannot be decoded or written out is not erased", async () => {
  const board = await logger();
  await board.run("one(1),many(2)");
  const schema = readSchema(join(scratch({ "s.yaml": SCHEMA.replace("n: u16", "n: u8") }), "s.yaml")).layout;
  expect((await board.pull({ erase: true }, { schema })).code.message).toMatch(/nothing was erased/);
  for (const code of ["ENOSPC", "EPIPE"]) {
    const data = new Writable({
      write: (_chunk, _encoding, done) => done(Object.assign(new Error(code), { code })),
    });
    expect((await board.pull({ erase: true }, { data })).code).toBeInstanceOf(Error);
  }
  expect((await board.pull()).numbers).toEqual([1, 2]);
  expect(await board.pull({ erase: true, force: true }, { schema })).toMatchObject({ code: 1, numbers: [2] });
  expect((await board.pull()).numbers).toEqual([]);
});

slowTest("the Puck.js example logs on the simulator", async () => {
  const { stdout, code } = await motepack(["pull", "--port", "sim", "--erase"], {
    cwd: copyOfExample("puck-logger"),
  });
  expect([code, readingsIn(stdout).map(({ values }) => Object.keys(values))]).toEqual([
    0,
    [["temperature", "light", "battery"]],
  ]);
});

testWith("avr-gcc")("the manual's sketch makes a log on an SD card that decode reads", async () => {
  const sketch = /```cpp\n([^]*?)```/.exec(readFileSync(join(ROOT, "docs", "logger.md"), "utf8"))[1];
  const cwd = scratch({
    "motepack.yaml": "messages:\n  soil: { fields: { at: { type: u32, role: time }, moisture: u10 } }",
    "soil.ino": `uint32_t readClock() { return ${START}UL + millis() / 1000; }\n${sketch}`,
  });
  // The card's bytes leave by the serial port.
  const user = scratch();
  mkdirSync(join(user, "libraries", "SD"), { recursive: true });
  writeFileSync(
    join(user, "libraries", "SD", "SD.h"),
    `#include <Arduino.h>
    #define FILE_WRITE 0x17
    struct File : Stream {
      size_t write(uint8_t byte) { return Serial.write(byte); }
      int read() { return -1; } int peek() { return -1; } int available() { return 0; }
      void close() {} operator bool() { return true; }
    };
    static struct { bool begin(uint8_t) { Serial.begin(115200); return true; } File open(const char *, uint8_t) { return File(); } } SD;`,
  );
  const made = await motepack(["build", "--board", "uno"], {
    cwd,
    env: { ...ARDUINO_ENV, ARDUINO_DIRECTORIES_USER: user },
  });
  expect(made.code, made.stderr).toBe(0);
  const card = runSketch(made.stdout, 2.1);
  // The power fails in the middle of a frame, and the board starts again.
  writeFileSync(join(cwd, "SOIL.LOG"), Buffer.concat([card.subarray(0, -6), card]));
  const { stdout } = await motepack(["decode", "SOIL.LOG"], { cwd });
  expect(readingsIn(stdout).map(({ time }) => time)).toEqual(
    [0, 1, 0, 1, 2].map((seconds) => iso(START + seconds)),
  );
});
