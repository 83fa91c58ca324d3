import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { avrChip, CLOCK_HZ } from "../../host/simulators/avr-chip.ts";
import { buildSketch, copyOfExample, runSketch } from "../support/arduino.ts";
import { motepack, readingsIn, until } from "../support/cli.ts";
import { talkTo } from "../support/commands.ts";
import { fromNode, toNode } from "../support/gateway-frames.ts";
import { bridge } from "../support/live.ts";
import { afterFile, ROOT } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

const [GPIOR0, GPIOR1, GPIOR2] = [0x3e, 0x4a, 0x4b];

/** The air of the stand-in for RFM69, in one direction. */
function connect(from, to) {
  const air = [];
  from.cpu.writeHooks[GPIOR0] = (byte) => void air.push(byte);
  to.cpu.readHooks[GPIOR0] = () => air.shift();
  to.cpu.readHooks[GPIOR1] = () => Number(air.length >= air[0] + 4);
}

testWith("avr-gcc")(
  "the RFM69 pair gives sender and signal, and a command changes the node's interval",
  async () => {
    const cwd = copyOfExample("rfm69-sleeper");
    const sketches = await Promise.all([buildSketch(cwd), buildSketch(copyOfExample("rfm69-gateway"))]);
    const [node, gateway] = sketches.map((hex) => avrChip(hex, "atmega328p"));
    connect(node, gateway);
    connect(gateway, node);
    const line = await bridge();
    const monitor = talkTo(["monitor", "--port", line.address, "--board", "uno", "--commands"], { cwd });
    const typed = [];
    const socket = (await line.next()).on("data", (chunk) => typed.push(...chunk));
    // The seconds that the node has slept before each frame.
    const sleeps = [0];
    node.cpu.writeHooks[GPIOR2] = () => void sleeps[sleeps.length - 1]++;
    const transmit = node.cpu.writeHooks[GPIOR0];
    node.cpu.writeHooks[GPIOR0] = (byte) => (sleeps.at(-1) && sleeps.push(0), transmit(byte));
    gateway.usart.onByteTransmit = (byte) => socket.write(Uint8Array.of(byte));
    const timer = setInterval(() => {
      // A command and its answer take one turn, since the monitor waits by the real clock.
      for (let slices = typed.length ? typed.length + 20 : 1; slices--;) {
        for (const chip of [gateway, node]) chip.run(CLOCK_HZ / 2000);
        if (typed.length && !gateway.usart.rxBusy) gateway.usart.writeByte(typed.shift());
      }
    });
    afterFile(() => clearInterval(timer));

    await until(() => monitor.stdout.includes("\n"));
    expect(readingsIn(monitor.stdout)[0]).toMatchObject({
      values: { count: 0, interval: 60 },
      meta: { device: 5, rssi: -67 },
    });
    const ask = async (command, answer) => {
      monitor.child.stdin.write(`${command}\n`);
      await until(() => monitor.stderr.includes(answer), answer);
    };
    await ask("config interval=7 --to 1024", "the gateway did not take config for node 1024");
    await ask("config interval=9 --to 6", "for node 6; whether it reaches the node is not known");
    await ask("config interval=20.3 --to 5", "rounded to interval=20 (not 20.3)");
    await until(() => monitor.stdout.split('"interval":20').length > 3);
    clearInterval(timer);
    const { stdout, stderr } = await monitor.stop();
    expect([...new Set(readingsIn(stdout).map(({ values }) => values.interval))]).toEqual([60, 20]);
    expect([...new Set(sleeps.slice(0, -1))]).toEqual([60, 20]);
    expect(stderr.match(/board: .*/g)).toEqual([
      "board: the command for node 5 went out in an acknowledgement",
    ]);
    expect(stderr).toContain("0 damaged, 0 lost");
  },
);

testWith("avr-gcc")(
  "the RFM69 gateway replaces a held command, refuses a fifth, and lets them expire",
  async () => {
    const cwd = copyOfExample("rfm69-gateway");
    const sketch = join(cwd, "rfm69-gateway.ino");
    writeFileSync(sketch, readFileSync(sketch, "utf8").replace("3600000", "300"));
    const input = Buffer.concat([fromNode([]), ...[1, 1, 2, 3, 4, 5].map((node) => toNode([0x81, node, 7]))]);
    expect(String(runSketch(await buildSketch(cwd), 0.6, input)).split(/\r?\n/)).toEqual([
      "motepack: not taken by 45444f4e",
      "motepack: taken for a node",
      "the command for node 1 is replaced by a newer one",
      ...Array(4).fill("motepack: taken for a node"),
      "motepack: not taken for a node",
      ...[1, 2, 3, 4].map((node) => `the command for node ${node} has expired`),
      "",
    ]);
  },
);

testWith("g++")(
  "what the ESP-NOW node sends before it sleeps arrives with its address and signal",
  async () => {
    const run = async (name, flags, input) => {
      const cwd = copyOfExample(name);
      await motepack(["generate", "c", ...flags, "--out", "motepack.h"], { cwd });
      const standIn = join(ROOT, "test", "support", "esp32");
      execFileSync("g++", ["-Wall", "-Wextra", "-Werror", "-I", standIn, "-x", "c++", `${name}.ino`], {
        cwd,
      });
      return { cwd, output: execFileSync(join(cwd, "a.out"), { input }) };
    };
    const { cwd, output: air } = await run("espnow-sleeper", []);
    const { output: input } = await run("espnow-gateway", ["--gateway"], air);
    expect(readingsIn((await motepack(["decode"], { cwd, input })).stdout)).toEqual([
      {
        message: "soil",
        values: { count: 0, moisture: 3000 },
        meta: { device: "24:6f:28:0a:00:fc", rssi: -58 },
      },
    ]);
  },
);
