import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { ARDUINO_ENV, buildSketch, copyOfExample, runSketch } from "../support/arduino.ts";
import { mosquitto } from "../support/broker.ts";
import { motepack, readingsIn, start, until } from "../support/cli.ts";
import { bridge, monitorOn } from "../support/live.ts";
import { locked } from "../support/locks.ts";
import { plugInCommand, plugInEspruino } from "../support/pty.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";
import { bytesOf, hexOf } from "../support/vectors.ts";

const KEY = "8f1e5c0d7b3a49e2a6d4c8b0917f2e35";
const OTHER_KEY = "00112233445566778899aabbccddeeff";
const NO_KEY = { MOTEPACK_KEY: "" };
const _mac = { type: "bytes", length: 8, check: "hmac-sha256" };
const lamps = (fields, status = { duty: "u8" }) => ({
  messages: {
    lamp: { id: 1, fields },
    status: { id: 2, fields: status },
    ping: { id: 3, fields: { n: "u8" } },
    idle: { id: 4, fields: { n: "u8" } },
  },
});
const HANDLERS = `import { onLamp, onPing, sendStatus } from "./motepack.yaml";
onLamp(({ brightness }) => sendStatus({ duty: brightness }));
onPing(({ n }) => sendStatus({ duty: n }));`;
const save = (cwd, schema) => writeFileSync(join(cwd, "motepack.yaml"), JSON.stringify(schema));

async function flashed(files) {
  const cwd = scratch(files);
  const { path } = await plugInEspruino(join(cwd, "port"), cwd);
  const run = (args, env = NO_KEY) => motepack([...args.split(" "), "--port", path], { cwd, env });
  expect(await run("flash")).toMatchObject({ code: 0 });
  return { cwd, run };
}

const valuesIn = ({ stdout }) => readingsIn(stdout).map(({ values }) => values);
const failure = (text) => ({ code: 1, stdout: "", stderr: expect.stringContaining(text) });

testWith("espruino", "socat")(
  "monitor goes on reading the real interpreter after the schema has changed",
  async () => {
    const from = (least) => ({ messages: { air: { fields: { t: { range: [least, 85], step: 0.01 } } } } });
    const { cwd, run } = await flashed({
      "motepack.yaml": from(-40),
      "main.ts": 'import { sendAir } from "./motepack.yaml";\nsetInterval(() => sendAir({ t: 21.37 }), 50);',
    });
    save(cwd, from(-55));
    const before = await run("monitor --count 2");
    expect(readingsIn(before.stdout)).toMatchObject(
      Array(2).fill({ values: { t: 21.37 }, meta: { layout: expect.any(String) } }),
    );
    expect(before).toMatchObject({ code: 0, stderr: expect.stringContaining("still runs on a board") });
    const after = await run("flash --monitor --count 2");
    expect([valuesIn(after), after.stdout.includes("layout")]).toEqual([Array(2).fill({ t: 21.37 }), false]);
  },
);

testWith("espruino", "socat")("send says why the real interpreter did not take a command", async () => {
  const { cwd, run } = await flashed({ "motepack.yaml": lamps({ brightness: "u8" }), "main.ts": HANDLERS });
  expect(await run("send idle n=1")).toMatchObject(
    failure("no handler for this message, only for lamp, ping"),
  );
  save(cwd, lamps({ brightness: "u16" }));
  expect(await run("send lamp brightness=4")).toMatchObject(
    failure("did not take lamp: it runs the older layout"),
  );
  const ping = await run("send ping n=5 --monitor --count 1");
  expect([valuesIn(ping), ping.code, ping.stderr.includes("not taken")]).toEqual([[{ duty: 5 }], 0, false]);
  writeFileSync(join(cwd, "motepack.lock"), "");
  expect(await run("send lamp brightness=4")).toMatchObject(
    failure("another layout, which motepack.lock does not record"),
  );
});

testWith("pico", "socat")("send fails when the handler overflows the Pico's stack", async () => {
  const main =
    'import { onLamp } from "./motepack.yaml";\nfunction deep() { getTime(); deep(); }\nonLamp(deep);';
  const cwd = scratch({ "motepack.yaml": lamps({ brightness: "u8" }), "main.ts": main });
  const { path } = await plugInCommand(join(cwd, "port"), "espruino-pico");
  await motepack(["flash", "--ram", "--port", path], { cwd });
  expect(await motepack(["send", "lamp", "brightness=1", "--port", path], { cwd })).toMatchObject(
    failure("broken off"),
  );
});

test("send hears of a broken handler that a slow line reports after the ACK", async () => {
  const greeting = "Espruino 2v29 PICO_R1_3\r\n";
  const answers = [greeting, "\x06", `Execution Interrupted during event processing.\r\n${greeting}`];
  const { address } = await bridge((socket) => socket.on("data", () => socket.write(answers.shift() ?? "")));
  const cwd = scratch({ "motepack.yaml": lamps({ brightness: "u8" }) });
  expect(await motepack(["send", "lamp", "brightness=1", "--port", address], { cwd })).toMatchObject(
    failure("broken off"),
  );
});

test("the simulator refuses a command as a board does", async () => {
  const cwd = scratch({ "motepack.yaml": lamps({ brightness: "u8" }), "main.ts": HANDLERS });
  expect(await motepack(["send", "idle", "n=1", "--port", "sim"], { cwd })).toMatchObject(
    failure("no handler for this message"),
  );
});

testWith("espruino", "socat")(
  "the real interpreter obeys only a command that is signed rightly",
  async () => {
    const { run } = await flashed({
      "motepack.yaml": lamps({ brightness: "u8", _mac }),
      "motepack.key": KEY,
      "main.ts": HANDLERS,
    });
    expect(await run("send lamp brightness=9", { MOTEPACK_KEY: OTHER_KEY })).toMatchObject(
      failure("it may have a different key"),
    );
    expect(valuesIn(await run("send lamp brightness=40 --monitor --count 1"))).toEqual([{ duty: 40 }]);
  },
);

for (const serial of ["text", "cobs"]) {
  testWith("avr-gcc")(
    `a sketch obeys only a command that is signed rightly, and tells of the others (${serial})`,
    async () => {
      const schema = { ...lamps({ brightness: "u8", _mac }), serial };
      const cwd = copyOfExample("uno-commands");
      save(cwd, schema);
      writeFileSync(join(cwd, "motepack.key"), KEY);
      const env = { ...ARDUINO_ENV, ...NO_KEY };
      const { stdout: hex } = await motepack(["build", "--board", "uno"], { cwd, env });
      const answerTo = (from, key, values = {}) =>
        runSketch(hex, 0.3, loadSchema(from, { key }).encodeFrame("lamp", { brightness: 40, ...values }));
      expect([...answerTo(schema, KEY)]).toEqual([
        ...loadSchema(schema, { key: KEY }).encodeFrame("status", { duty: 102 }),
      ]);
      const refusal = /^motepack: not taken by( [\da-f]{8}){4}\n$/;
      expect(String(answerTo(schema, OTHER_KEY))).toMatch(refusal);
      const longer = { ...lamps({ brightness: "u8", fade: "u32", _mac }), serial };
      expect(String(answerTo(longer, KEY, { fade: 1 }))).toMatch(refusal);
    },
  );
}

/** Sends to a bridge that stands for an Arduino, and answers with what `answer` makes of the frame. */
async function sendTo(answer, command, before, after) {
  const files = {
    "motepack.yaml": after,
    "motepack.lock": locked(before),
    "package.json": { motepack: { board: "uno" } },
  };
  const { address } = await bridge((socket) => socket.once("data", (frame) => socket.write(answer(frame))));
  return motepack(["send", ...command.split(" "), "--port", address], { cwd: scratch(files) });
}

testWith("avr-gcc")("send understands a sketch's refusal", async () => {
  const [cwd, before] = [copyOfExample("uno-commands"), lamps({ brightness: "u8" })];
  save(cwd, before);
  const answer = runSketch(await buildSketch(cwd), 0.3, Buffer.from("~AAAAAAAA\n"));
  expect(await sendTo(() => answer, "lamp brightness=1", before, lamps({ brightness: "u16" }))).toMatchObject(
    failure("it runs the older layout"),
  );
});

test("send tells an older board that cannot answer by its frames", async () => {
  const [before, after] = [lamps({ brightness: "u8" }), lamps({ brightness: "u8" }, { duty: "u16" })];
  const status = () => loadSchema(before).encodeFrame("status", { duty: 1 });
  expect(await sendTo(status, "lamp brightness=1", before, after)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("warning: the board sends status in the older layout"),
  });
  expect(await sendTo(status, "status duty=1", before, after)).toMatchObject(
    failure("it runs the older layout"),
  );
  expect((await sendTo(status, "lamp brightness=1", before, before)).stderr).not.toContain("warning");
});

const SIGNED = { messages: { m: { fields: { v: "u8", _mac } } } };
const signed = loadSchema(SIGNED, { key: KEY });

testWith("mosquitto")("the key is in no recording, topic or page", async () => {
  const broker = await mosquitto();
  const { heard } = await broker.subscriber("#");
  const cwd = scratch({ "motepack.yaml": SIGNED, "motepack.key": KEY, "motepack.lock": locked(SIGNED) });
  const args = ["--record", "day.rec", "--mqtt", broker.url, "--home-assistant", "--listen", "0"];
  const monitor = await monitorOn(args, { cwd, env: NO_KEY });
  monitor.board.write(
    Buffer.concat([
      loadSchema(SIGNED, { key: OTHER_KEY }).encodeFrame("m", { v: 1 }),
      signed.encodeFrame("m", { v: 77 }),
    ]),
  );
  await until(() => heard.some(([topic]) => topic === "motepack/m"));
  const url = /http:\S+/.exec(monitor.stderr)[0];
  const page = await Promise.all(
    ["", "page.js", "readings.csv"].map(async (path) => (await fetch(url + path)).text()),
  );
  const events = (await fetch(`${url}events`)).body.getReader();
  const update = Buffer.from((await events.read()).value).toString();
  await events.cancel();
  const { stdout, stderr } = await monitor.stop();
  const places = [update, page.join(), heard.join(), stdout];
  for (const text of places) expect(text).toContain("77");
  const all = [...places, stderr, readFileSync(join(cwd, "day.rec"), "utf8")].join();
  const key = Buffer.from(bytesOf(KEY));
  for (const spelling of [KEY, KEY.toUpperCase(), key.toString("base64").slice(0, 20), key.join()])
    expect(all).not.toContain(spelling);
  expect(valuesIn(await motepack(["decode", "day.rec"], { cwd, env: NO_KEY }))).toEqual([{ v: 77 }]);
});

test("a missing key is one error, for a log and for monitor", async () => {
  const cwd = scratch({
    "motepack.yaml": SIGNED,
    "log.txt": `Received: ${hexOf(signed.encode("m", { v: 1 }))}\n`.repeat(3),
  });
  const { address } = await bridge();
  for (const args of [
    ["decode", "log.txt"],
    ["decode", "log.txt", "log.txt"],
    ["monitor", "--port", address],
  ])
    expect(await motepack(args, { cwd, env: NO_KEY })).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringMatching(
        /^the schema's packets are signed, and there is no key\n.*randomBytes.*\n$/,
      ),
    });
});

testWith("mosquitto")("a gateway passes signed packets on with no key", async () => {
  const broker = await mosquitto();
  const { heard } = await broker.subscriber("#");
  const packet = hexOf(signed.encode("m", { v: 1 }));
  for (const [args, bytes] of [
    [[], signed.encodeFrame("m", { v: 1 })],
    [["--line", "RX {hex}"], `RX ${packet}\n`],
  ]) {
    const { address } = await bridge((socket) => socket.write(bytes));
    const gateway = start(
      ["monitor", "--port", address, "--mqtt", broker.url, "--raw", "--count", "1", ...args],
      {
        cwd: scratch({ "motepack.yaml": SIGNED }),
        env: NO_KEY,
      },
    );
    expect(await gateway.done).toMatchObject({ code: 0 });
  }
  await until(() => heard.length === 2);
  expect(heard.map(([, text]) => JSON.parse(text).packet)).toEqual([packet, packet]);
});

test("older layouts that are not signed get one warning, which names them by fingerprint", async () => {
  const unsigned = (v) => ({ messages: { m: { fields: { v } } } });
  const cwd = scratch({ "motepack.yaml": SIGNED, "motepack.lock": locked(unsigned("u8"), unsigned("u16")) });
  const { stderr } = await motepack(["check"], { cwd });
  expect(stderr.match(/not signed.*/g)).toEqual([expect.stringMatching(/^not signed: \w{8}, \w{8}$/)]);
});

testWith("git")("in a sketch's new project, git takes the lock and nothing that holds the key", async () => {
  const cwd = scratch();
  await motepack(["init", ".", "--board", "uno"], { cwd });
  const files = ["motepack.key", "motepack.h", "app.hex", "motepack.lock"];
  execFileSync("git", ["init", "-q"], { cwd });
  expect(String(execFileSync("git", ["check-ignore", ...files], { cwd }))).toBe(
    `${files.slice(0, 3).join("\n")}\n`,
  );
});
