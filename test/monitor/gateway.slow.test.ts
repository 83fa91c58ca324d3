import { join } from "node:path";
import { expect, test } from "vitest";
import { mosquitto } from "../support/broker.ts";
import { motepack, readingsIn, start, until } from "../support/cli.ts";
import { talkTo } from "../support/commands.ts";
import { fromNode, toNode } from "../support/gateway-frames.ts";
import { bridge } from "../support/live.ts";
import { locked } from "../support/locks.ts";
import { plugInEspruino } from "../support/pty.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

const config = { id: 2, fields: { interval: "u8" } };
const OLD = { messages: { soil: { id: 1, fields: { level: "u8" } }, config } };
const NEW = { messages: { soil: { id: 3, fields: { level: "u16" } }, config } };
const FRAME = fromNode([0x81, 5, 0xd4, 0xe5, 0, 0x80, 1, 9]);
const READING = { values: { level: 9 }, meta: { device: 5, rssi: -67 } };
const GATEWAY = `import { relayCommands, relayFrom } from "motepack/gateway";
relayCommands((packet, device) => device !== 9 && relayFrom([1, packet[1]], { device, rssi: -67 }));`;
const send = (cwd, port, ...rest) =>
  motepack(["send", "config", "interval=9", "--port", port, ...rest], { cwd });

async function expectGateway(cwd, port) {
  const { stdout, stderr } = await send(cwd, port, "--to", "5", "--monitor", "--count", "1");
  expect(readingsIn(stdout)).toMatchObject([READING]);
  expect(stderr).toContain("handed config to the gateway");
  expect(stderr).not.toContain("board:");
}

test("a command passes through a simulated gateway", () =>
  expectGateway(scratch({ "motepack.yaml": OLD, "main.ts": GATEWAY }), "sim"));

testWith("espruino", "socat")("on the real console, only a gateway takes a command for a node", async () => {
  const own = 'import { onConfig } from "./motepack.yaml";\nonConfig(() => print("obeyed"));';
  const cwd = scratch({ "motepack.yaml": OLD, "main.ts": GATEWAY, "own.ts": own });
  const { path } = await plugInEspruino(join(cwd, "port"), cwd);
  const expectRefusal = async (words, ...to) =>
    expect(await send(cwd, path, ...to)).toMatchObject({ code: 1, stderr: expect.stringContaining(words) });
  await expectRefusal("it passes no commands on", "--to", "5");
  await motepack(["flash", "own.ts", "--port", path], { cwd });
  await expectRefusal("it passes no commands on", "--to", "5");
  await motepack(["flash", "--port", path], { cwd });
  await expectGateway(cwd, path);
  await expectRefusal("did not take config for node 9", "--to", "9");
  await expectRefusal("Name the node");
});

testWith("mosquitto")(
  "a monitor addresses nodes from its keyboard, its page and MQTT, and records who spoke",
  async () => {
    const [broker, line] = await Promise.all([mosquitto(), bridge()]);
    const cwd = scratch({ "motepack.yaml": NEW, "motepack.lock": locked(OLD, NEW) });
    const flags = [
      "--commands",
      "--listen",
      "127.0.0.1:0",
      "--web",
      "--mqtt",
      broker.url,
      "--record",
      "r.rec",
    ];
    const monitor = talkTo(["monitor", "--port", line.address, "--board", "uno", ...flags], { cwd });
    let heard = "";
    const board = (await line.next()).on("data", (chunk) => {
      heard += chunk;
      board.write("motepack: taken for a node\n");
    });
    board.write(FRAME);
    await until(() => monitor.stdout && monitor.stderr.includes("taking commands"));
    const post = async (to) => {
      const body = JSON.stringify({ message: "config", values: ["interval=1"], to });
      const headers = { "content-type": "application/json" };
      return (
        await fetch(new URL("commands", /http:\S+/.exec(monitor.stderr)[0]), {
          method: "POST",
          headers,
          body,
        })
      ).json();
    };
    expect((await post(5)).text).toContain("warning: node 5 last sent soil in the older layout");
    expect((await post("6")).text).not.toContain("warning");
    expect(await post(null)).toMatchObject({ isSent: false });
    const { client } = await broker.subscriber("nothing");
    await client.publishAsync("motepack/config/set", '{"interval": 2, "@to": 7}');
    await client.publishAsync("motepack/config/set", "interval=3 --to 8");
    await until(() => monitor.stderr.includes("for node 8"));
    monitor.child.stdin.write("config interval=4 --to 9\n");
    await until(() => monitor.stderr.includes("for node 9"));
    expect(heard).toBe(
      [
        [5, 1],
        [6, 1],
        [7, 2],
        [8, 3],
        [9, 4],
      ]
        .map(([to, value]) => toNode([0x81, to, 2, value]))
        .join(""),
    );
    expect((await monitor.stop()).stderr).not.toContain("board:");
    expect(readingsIn((await motepack(["decode", "r.rec"], { cwd })).stdout)).toMatchObject([READING]);
  },
);

testWith("mosquitto")("the facts pass through a monitor with no schema and a broker", async () => {
  const [broker, line] = await Promise.all([mosquitto(), bridge()]);
  const decoder = start(["monitor", "--port", `${broker.url}/motepack/raw`, "--count", "1"], {
    cwd: scratch({ "motepack.yaml": OLD }),
  });
  start(["monitor", "--raw", "--port", line.address, "--mqtt", broker.url], { cwd: scratch() });
  const board = await line.next();
  await until(() => (board.write(FRAME), decoder.stdout));
  expect(readingsIn((await decoder.done).stdout)).toMatchObject([READING]);
});

test("a signed command warns unless it names its node, and a raw line takes no address", async () => {
  const { address } = await bridge((socket) =>
    socket.on("data", () => socket.write("motepack: taken for a node\n")),
  );
  const told = async (schema, ...values) => {
    const cwd = scratch({ "motepack.yaml": schema, "motepack.key": "ab".repeat(16) });
    return (await send(cwd, address, "--board", "uno", "--to", "5", ...values)).stderr;
  };
  const signed = (node) => ({
    messages: {
      config: {
        fields: { ...node, interval: "u8", signature: { type: "bytes", check: "hmac-sha256", length: 4 } },
      },
    },
  });
  expect(await told(signed())).toContain("warning: the address is not signed");
  expect(await told(signed({ node: { type: "u8", role: "node" } }), "node=5")).toMatch(/^handed[^\n]*\n$/);
  expect(await told({ serial: "raw", messages: { config } })).toContain(
    "no frame that could hold an address",
  );
});
