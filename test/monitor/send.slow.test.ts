import { spawn } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { motepack, readingsIn } from "../support/cli.ts";
import { build, linesOf, testOnBoth } from "../support/firmware.ts";
import { literal, program, reports } from "../support/firmware-cases.ts";
import { bridge } from "../support/live.ts";
import { plugInEspruino } from "../support/pty.ts";
import { afterFile, scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

const fields = {
  level: "i8",
  at: { fields: { x: "u4", on: "bool" } },
  list: { type: "u8", count: "u8", max: 250 },
};
const schema = { messages: { order: { id: 1, fields }, echo: { id: 2, fields } } };
const ECHO = 'import { onOrder, sendEcho } from "./motepack.yaml";\nonOrder((order) => sendEcho(order));';

async function expectEcho(cwd, port, list) {
  const args = [
    "send",
    "order",
    "level=-3",
    "at.x=4",
    "at.on=true",
    `list=${list}`,
    "--port",
    port,
    "--monitor",
    "--count",
    "1",
  ];
  const { stdout, stderr } = await motepack(args, { cwd });
  expect(stderr).not.toContain("board:");
  expect(readingsIn(stdout)).toMatchObject([
    { message: "echo", values: { level: -3, at: { x: 4, on: true }, list } },
  ]);
}

test("send reaches a handler on the simulator", () =>
  expectEcho(scratch({ "motepack.yaml": schema, "main.ts": ECHO }), "sim", [1, 2]));

for (const serial of ["text", "cobs"]) {
  testWith("espruino", "socat")(
    `send reaches a handler on the real console, which neither runs nor echoes it (${serial})`,
    async () => {
      const cwd = scratch({ "motepack.yaml": { ...schema, serial }, "main.ts": ECHO });
      const { path } = await plugInEspruino(join(cwd, "port"), cwd);
      const early = await motepack(
        ["send", "order", "level=1", "at.x=1", "at.on=1", "list=", "--port", path],
        { cwd },
      );
      expect([early.stderr, early.code]).toEqual([expect.stringContaining("no handler"), 1]);
      await motepack(["flash", "--port", path], { cwd });
      for (const list of [[3, 4, 16, 6], Array(175).fill(3)]) await expectEcho(cwd, path, list);
    },
  );
}

testWith("espruino", "socat")("flash and send work over tcp://", async () => {
  const cwd = scratch({ "motepack.yaml": schema, "main.ts": ECHO });
  const { path } = await plugInEspruino(join(cwd, "port"), cwd);
  const { address } = await bridge((socket) => {
    const relay = spawn("socat", ["-t0", "STDIO", `${path},raw,echo=0`]);
    socket.pipe(relay.stdin.on("error", () => {}));
    relay.stdout.pipe(socket);
    afterFile(() => relay.kill());
  });
  expect((await motepack(["flash", "--port", address], { cwd })).stderr).toContain("verified and started");
  await expectEcho(cwd, address, [9]);
});

for (const [serial, board] of [
  ["text", "linux"],
  ["cobs", "linux"],
  ["text", "generic"],
]) {
  testOnBoth(
    `a handler on a stream takes whole ${serial} frames of its message only (${board})`,
    async (run) => {
      const host = loadSchema({ ...schema, serial });
      const frame = (name, level) => [
        ...host.encodeFrame(name, { level, at: { x: 0, on: false }, list: [0, 0] }),
      ];
      const line = [
        ...frame("order", 1),
        ...frame("echo", 2),
        ...frame("order", 3).with(5, 43),
        ...Buffer.from("~$$$$\n"),
        ...Array(700).fill(65),
        ...frame("order", 4),
      ];
      const statements = [
        `api.onOrder(({ level }) => report(level), { on: (_, hear) => ${literal(line)}.forEach((byte) => hear(E.toString(byte))) });`,
      ];
      // A generic board lacks the btoa that the reports use, and the interpreter under test has it.
      const main = `// @ts-nocheck\nvar toBase64 = global.btoa;\n${program(statements).replaceAll("btoa(", "toBase64(")}`;
      const { code } = await build(
        {
          "motepack.yaml": { ...schema, serial },
          "main.ts": main,
        },
        board,
      );
      expect(reports(await run(code))).toEqual([1, 4]);
    },
  );
}

testOnBoth("a gateway with no schema relays a packet with fingerprint 0", async (run) => {
  const { code } = await build({
    "main.ts":
      'import { relay } from "motepack/gateway";\nrelay([0xf9, 0xd7, 0x16, 0xf7, 6, 0x10, 0xd0, 0]); relay(undefined);',
  });
  // The first frame of fixtures/captures/serial-text.bin.
  expect(linesOf(await run(code))).toEqual(["~+dcW9wYQ0AC7uYx8"]);
});

test.each([
  ["levle=1", "Did you mean level"],
  ["level", "is not of the form field=value"],
  ["level=200", "outside its range of -128 to 127"],
])("send %s is refused before any port is opened", async (assignment, message) => {
  const { stderr } = await motepack(["send", "order", assignment, "--port", "nowhere"], {
    cwd: scratch({ "motepack.yaml": schema }),
  });
  expect(stderr).toContain(message);
});
