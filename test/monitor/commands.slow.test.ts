import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { wordsOf } from "../../host/readings/command.ts";
import { ARDUINO_ENV, copyOfExample } from "../support/arduino.ts";
import { air, Device } from "../support/bluetooth/air.ts";
import { CLI, launch, motepack, readingsIn, start, until } from "../support/cli.ts";
import { commanded, LAMP, talkTo } from "../support/commands.ts";
import { bridge, upTo } from "../support/live.ts";
import { plugIn, plugInEspruino } from "../support/pty.ts";
import { afterFile, scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

const host = loadSchema(LAMP);
const status = (n) => host.encodeFrame("status", { n, a: 6, b: 21 });

test.each([
  ["lamp  on=true ", ["lamp", "on=true"]],
  [`say text="it's on" to='a "b"' none=""`, ["say", "text=it's on", 'to=a "b"', "none="]],
  ['m list=[1, 2] at={"x": "a b"} n=$HOME', ["m", "list=[1, 2]", 'at={"x": "a b"}', "n=$HOME"]],
  ['m p=[{"x": [1]}, {"x": [2]}]', ["m", 'p=[{"x": [1]}, {"x": [2]}]']],
  ["m list=[1, 2] @COM3", ["m", "list=[1, 2]", "@COM3"]],
])("the words of %s", (line, words) => expect(wordsOf(line)).toEqual(words));

test("a quote that is not closed is refused", () =>
  expect(() => wordsOf("say text=it's")).toThrow("not closed"));

// Each status holds the bytes of ACK and NAK, and its counter those of XON and XOFF.
const BUSY_BOARD = `import { onLamp, sendStatus, sendLit } from "./motepack.yaml";
onLamp(({ on, n }) => sendLit({ on, heard: n }));
setInterval(() => sendStatus({ a: 6, b: 21 }), 2);`;

for (const [serial, command] of [
  ["text", "monitor"],
  ["cobs", "flash"],
]) {
  testWith("espruino", "socat")(
    `commands cost a busy console no reading (${serial}, ${command})`,
    async () => {
      const cwd = scratch({ "motepack.yaml": { ...LAMP, serial }, "main.ts": BUSY_BOARD });
      const { path } = await plugInEspruino(join(cwd, "port"), cwd);
      if (command === "monitor") await motepack(["flash", "--port", path], { cwd });
      const monitor = talkTo([command, "--port", path, "--commands", "--record", "r.rec"], { cwd });
      await until(() => monitor.stdout);
      const from = monitor.stderr.length;
      for (const i of upTo(12))
        expect(await monitor.type(`lamp on=${i % 2}`)).toContain("whose console has taken it");
      expect(await monitor.type("lit on=true heard=1")).toContain(
        "it has no handler for this message, only for lamp",
      );
      const busy = await motepack(["send", "lamp", "on=1", "--port", path], { cwd });
      expect(busy.stderr).toMatch(/it is busy\n.*into that monitor/);
      const { stdout, stderr } = await monitor.stop();
      const of = (name) =>
        readingsIn(stdout).flatMap(({ message, values }) => (message === name ? [values] : []));
      expect(of("lit")).toEqual(upTo(12).map((i) => ({ on: i % 2 === 1, heard: i })));
      const counts = of("status").map(({ n }) => n);
      expect(counts).toEqual(upTo(counts.length, counts[0]));
      expect(stderr).toContain("0 damaged, 0 lost");
      expect(stderr.slice(from)).not.toContain("board:");
      expect((await motepack(["decode", "r.rec"], { cwd })).stdout).toBe(stdout);
    },
  );
}

for (const serial of ["text", "cobs"]) {
  // A console that prints while an event trickles in draws what it has of it, filled up with zeros.
  testWith("espruino", "socat")(
    `a command on a slow line is confirmed while the board prints (${serial})`,
    async () => {
      const main = `${BUSY_BOARD.replace(", 2)", ", 30)")}\nsetInterval(() => print("tick"), 7);`;
      const cwd = scratch({ "motepack.yaml": { ...LAMP, serial }, "main.ts": main });
      const { path } = await plugInEspruino(join(cwd, "port"), cwd);
      await motepack(["flash", "--port", path], { cwd });
      const { address } = await bridge((socket) => {
        const relay = spawn("socat", ["-t0", "STDIO", `${path},raw,echo=0`]);
        const waiting = [];
        const timer = setInterval(() => relay.stdin.write(Buffer.from(waiting.splice(0, 1))), 5);
        relay.stdout.pipe(socket.on("data", (chunk) => waiting.push(...chunk)));
        afterFile(() => (clearInterval(timer), relay.kill()));
      });
      const monitor = talkTo(["monitor", "--port", address, "--commands"], { cwd });
      await until(() => monitor.stdout);
      const from = monitor.stderr.length;
      for (const i of upTo(8)) expect(await monitor.type(`lamp on=${i % 2}`)).toContain("has taken it");
      const { stdout, stderr } = await monitor.stop();
      expect(stdout.match(/"lit"/g).length).toBe(8);
      expect(stderr.slice(from).replace(/^(board: >?tick|sent .*)\n/gm, "")).toMatch(
        /^\d+ readings, 0 damaged, 0 lost.*\n$/,
      );
    },
  );
}

test("the counts of send go on in its monitor, and signed commands are obeyed, on the simulator", async () => {
  const { lamp } = LAMP.messages;
  const _mac = { type: "bytes", length: 8, check: "hmac-sha256" };
  const cwd = scratch({
    "motepack.yaml": { messages: { ...LAMP.messages, lamp: { ...lamp, fields: { ...lamp.fields, _mac } } } },
    "motepack.key": "00112233445566778899aabbccddeeff",
    "main.ts": BUSY_BOARD.replace(/setInterval.*/, ""),
  });
  const input = "lamp on=maybe\nlmap on=1\nlamp on=1 on[0]=1\n\nlamp on=false\r\nlamp on=true";
  const args = ["send", "lamp", "on=1", "--port", "sim", "--commands", "--count", "3"];
  const { stdout, stderr, code } = await motepack(args, { cwd, input });
  expect(readingsIn(stdout).map(({ values }) => [values.on, values.heard])).toEqual([
    [true, 0],
    [false, 1],
    [true, 2],
  ]);
  expect(stderr).toMatch(/"maybe"[^]*Did you mean lamp[^]*on is given both whole and in parts/);
  expect(code).toBe(0);
});

test("a long command reaches the simulator", async () => {
  const fields = { list: { type: "u8", count: 200 } };
  const cwd = scratch({
    "motepack.yaml": { messages: { order: { fields } } },
    "main.ts": 'import { onOrder, sendOrder } from "./motepack.yaml";\nonOrder((order) => sendOrder(order));',
  });
  const monitor = talkTo(["monitor", "--port", "sim", "--commands"], { cwd });
  expect(await monitor.type(`order list=${upTo(200)}`)).toContain("has taken it");
  expect(readingsIn((await monitor.stop()).stdout)[0].values.list).toEqual(upTo(200));
});

testWith("avr-gcc")(
  "a sketch on the simulator takes a command, and its refusal is put in words",
  async () => {
    const monitor = talkTo(["monitor", "--port", "sim", "--commands"], {
      cwd: copyOfExample("uno-commands"),
      env: ARDUINO_ENV,
    });
    expect(await monitor.type("lamp brightness=40")).toContain("sent lamp to sim");
    await until(() => monitor.stdout);
    expect(await monitor.type("status duty=1")).toContain(
      "the board did not take status: it knows this message",
    );
    const { stdout, stderr } = await monitor.stop();
    expect(readingsIn(stdout)).toMatchObject([{ values: { duty: 102 } }]);
    expect(stderr).not.toContain("not taken by");
  },
);

testWith("socat")(
  "a raw line gets the payload alone, and nothing that was given while it was away",
  async () => {
    const fields = { _start: { type: "u8", const: 0x41 }, level: "u8" };
    const cwd = scratch({ "motepack.yaml": { serial: "raw", messages: { set: { fields } } } });
    const first = await plugIn(join(cwd, "port"));
    const monitor = talkTo(["monitor", "--port", first.path, "--commands"], { cwd });
    await monitor.type("set level=49");
    await until(() => first.stdout === "A1");
    await first.unplug();
    await until(() => monitor.stderr.includes("waiting for it"));
    expect(await monitor.type("set level=50")).toMatch(/set was not sent: .* is away/);
    const second = await plugIn(first.path);
    await until(() => monitor.stderr.includes("opened"));
    await monitor.type("set level=51");
    await until(() => second.stdout);
    expect(second.stdout).toBe("A3");
  },
);

test("a command goes over Bluetooth, and one whose connection drops is not sent again", async () => {
  const board = new Device("Puck.js 1a2b", "c0:ff:ee:00:1a:2b");
  let events = 0;
  board.onWrite = (bytes) => {
    if (bytes[0] === 5) board.print("Espruino 2v25 PUCKJS\r\n");
    else if (bytes.includes("}") && ++events === 2) board.drop();
    else if (bytes.includes("}")) board.print([...status(events), 6]);
  };
  const { start } = await air([board], { cwd: scratch({ "motepack.yaml": LAMP }), input: null });
  const monitor = start("monitor", "--port", "ble:Puck.js 1a2b", "--commands");
  monitor.child.stdin.write("lamp on=true\nlamp on=false\n");
  await until(
    () => /has taken it[^]*may or may not/.test(monitor.stderr) && /opened .* again/.test(monitor.stderr),
  );
  monitor.child.stdin.write("lamp on=true\n");
  await until(() => monitor.stderr.split("has taken it").length === 3 && monitor.stdout.includes('"n":3'));
  expect([readingsIn(monitor.stdout).map(({ values }) => values.n), events]).toEqual([[1, 3], 3]);
});

test("with several ports a command must name one", async () => {
  const other = await bridge();
  const monitor = await commanded(["--commands", "--port", other.address]);
  let stray = "";
  (await other.next()).on("data", (chunk) => (stray += chunk));
  expect(await monitor.type("lamp on=true")).toContain(`Name one: @${monitor.address} or @${other.address}`);
  expect(await monitor.type("@COM3 lamp on=true")).toContain("is not a port of this monitor");
  await monitor.type(`@${monitor.address} lamp on=false`);
  expect([await monitor.received(1), stray]).toEqual([[{ on: false, n: 0 }], ""]);
});

test("an answer is found though the line is joined in the middle of a COBS frame", async () => {
  const schema = { ...LAMP, serial: "cobs" };
  const frame = (n) => Buffer.from(loadSchema(schema).encodeFrame("status", { n, a: 21, b: 21 }));
  const line = await bridge((socket) =>
    socket.on("data", (chunk) => {
      if (chunk[0] === 5)
        socket.write(Buffer.concat([Buffer.from("Espruino 2v25 X\r\n"), frame(1).subarray(0, 2)]));
      else socket.write(Buffer.concat([frame(1).subarray(2), Buffer.of(6), frame(2)]));
    }),
  );
  const monitor = talkTo(["monitor", "--port", line.address, "--commands"], {
    cwd: scratch({ "motepack.yaml": schema }),
  });
  expect(await monitor.type("lamp on=true")).toContain("has taken it");
  await until(() => monitor.stdout.split("\n").length === 3);
  expect((await monitor.stop()).stderr).toContain("2 readings, 0 damaged");
});

test("a console's answer does not spoil a line of --line", async () => {
  const monitor = await commanded(["--line", "RX {hex}"]);
  monitor.board.write("\x06RX 030107\n");
  await until(() => monitor.stdout || monitor.stderr.includes("board:"));
  expect(readingsIn(monitor.stdout)).toMatchObject([{ message: "lit" }]);
});

test.each([
  ["a pipe", 'echo "lamp on=true" | { "$@"; cat; }', "lamp on=true\n"],
  ["a file", 'echo "lamp on=true" >list; { "$@"; cat; } <list', "lamp on=true\n"],
  ["nothing", '"$@" --commands </dev/null', ""],
  ["a closed input", '"$@" --commands <&-', ""],
])(
  "a monitor whose input is %s runs on, sends nothing, and leaves the text unread",
  async (_, script, left) => {
    const line = await bridge();
    const args = [process.execPath, CLI, "monitor", "--port", line.address, "--board", "uno", "--count", "2"];
    const running = launch("sh", ["-c", script, "sh", ...args], { cwd: scratch({ "motepack.yaml": LAMP }) });
    const board = await line.next();
    board.resume().write(status(0));
    await until(() => running.stdout);
    board.write(status(1));
    const { stdout } = await running.done;
    expect([stdout.split("\n").slice(2).join("\n"), board.bytesRead]).toEqual([left, 0]);
  },
);

/** A shell with job control on a terminal, whose keyboard is the test. */
async function shellWithBoard(ending, opening = "") {
  const line = await bridge();
  const cwd = scratch({ "motepack.yaml": LAMP });
  writeFileSync(join(cwd, "shell"), "#!/bin/sh\nexec bash --norc -i\n", { mode: 0o755 });
  const shell = launch("socat", ["STDIO", "EXEC:./shell,pty,stderr,setsid,ctty"], {
    cwd,
    input: null,
    env: { HISTFILE: "/dev/null" },
  });
  const keys = async (text, shown) => {
    const from = shell.stdout.length;
    shell.child.stdin.write(text);
    await until(() => shown.test(shell.stdout.slice(from)), `${shown} after ${text}`);
  };
  await keys(
    `${opening}'${process.execPath}' '${CLI}' monitor --port ${line.address} --board uno -f jsonl ${ending}\n`,
    /listening/,
  );
  const board = (await line.next()).resume();
  const showsReading = (n) => (board.write(status(n)), until(() => shell.stdout.includes(`"n":${n},`)));
  return { shell, keys, board, showsReading };
}

testWith("socat")(
  "a terminal is read in the foreground only, and a job in the background is not stopped",
  async () => {
    const { shell, keys, showsReading } = await shellWithBoard("&");
    // While cat runs, what is typed lies in the terminal for any reader.
    const typeToAnother = async (n) => {
      await keys("sleep 0.5; head -1 | tr a-z A-Z\nlamp on=true\n", /LAMP ON/);
      await showsReading(n);
    };
    await typeToAnother(1);
    await keys("fg\n", /type a message/);
    await keys("?\n", /lamp on=<true\|false>/);
    await keys("lamp on=true\n", /sent lamp/);
    await keys("\x1a", /Stopped/);
    await keys("bg\n", /&/);
    await showsReading(2);
    await typeToAnother(3);
    await keys("fg\nlamp on=false\n", /sent lamp/);
    await keys("\x03", /3 readings/);
    expect(shell.stdout.match(/sent lamp|Stopped/g)).toEqual(["sent lamp", "Stopped", "sent lamp"]);
  },
);

testWith("socat")("a monitor in a pipeline takes commands, but leaves the keys to a pager", async () => {
  const plain = await shellWithBoard("| cat");
  await plain.keys("lamp on=true\n", /sent lamp/);
  await plain.keys("\x03", /readings/);
  const paged = await shellWithBoard("| { stty -icanon </dev/tty; cat; }");
  await paged.keys("lamp on=true\n", /lamp/);
  await paged.showsReading(1);
  await paged.keys("\x03", /1 reading/);
  expect([paged.shell.stdout.includes("type a message"), paged.board.bytesRead]).toEqual([false, 0]);
});

testWith("socat")(
  "a script that takes the monitor's output keeps the keys for its own question",
  async () => {
    const ending = '</dev/tty >out & sleep 1; read answer; echo "got $answer"; kill $!; wait )';
    const { keys, board, shell } = await shellWithBoard(ending, "( ");
    await keys("lamp on=true\n", /got lamp on=true/);
    expect([shell.stdout.includes("type a message"), board.bytesRead]).toEqual([false, 0]);
  },
);

test("--commands is refused where nothing can be written to", async () => {
  const { stderr, code } = await start(["monitor", "--port", "mqtt://127.0.0.1:1", "--commands"], {
    cwd: scratch({ "motepack.yaml": LAMP }),
  }).done;
  expect([stderr, code]).toEqual([expect.stringContaining("needs a port that it can write to"), 2]);
});
