import { join } from "node:path";
import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { LIMITS } from "../../host/base/limits.ts";
import { loadSchema } from "../../host/library/index.ts";
import { streamLink } from "../../host/links/link.ts";
import { stayConnected } from "../../host/sources/live/stay-connected.ts";
import { layoutFor } from "../support/c-cases.ts";
import { readingsIn, start, until } from "../support/cli.ts";
import { bridge, COUNTED, countsIn, framesOf, monitorOn, upTo } from "../support/live.ts";
import { plugIn } from "../support/pty.ts";
import { seeded } from "../support/random.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

testWith("socat")("a port that is pulled 20 times loses no frame, and repeats none", async () => {
  const cwd = scratch({ "motepack.yaml": COUNTED });
  let line = await plugIn(join(cwd, "port"));
  const monitor = start(["monitor", "--port", line.path], { cwd });
  for (let round = 0; round <= 20; round++) {
    await until(
      () => monitor.stderr.match(/listening|opened/g)?.length > round,
      `round ${round} after ${monitor.stderr}`,
    );
    line.write(framesOf(upTo(50, 50 * round)));
    await until(() => countsIn(monitor.stdout).length >= 50 * (round + 1));
    await line.unplug();
    if (round < 20) line = await plugIn(line.path);
  }
  monitor.child.kill("SIGINT");
  const { stdout, stderr, code } = await monitor.done;
  expect([countsIn(stdout), stderr, code]).toEqual([
    upTo(1050),
    expect.stringContaining("1050 readings, 0 damaged, 0 lost, 0 repeated"),
    0,
  ]);
});

test("a port that goes without closing is found again by its serial number", async () => {
  const enough = new AbortController();
  const heard = [];
  const outlet = {
    signal: enough.signal,
    flush: async () => {},
    note: () => {},
    link: () => {},
    packet: ({ bytes }) => (heard.push(bytes[1]), enough.abort()),
  };
  const info = (path, serialNumber) => ({ path, serialNumber, usbId: "2341:0043" });
  const lists = [[info("COM3", "ours")]];
  const ports = {
    list: async () => lists.pop() ?? [info("COM4", "another"), info("COM5", "ours")],
    open: async (path) => streamLink(path, new PassThrough().end(framesOf([Number(path[3])]))),
  };
  await stayConnected(
    streamLink("COM3", new PassThrough()),
    9600,
    { layout: layoutFor(COUNTED), outlet },
    ports,
  );
  expect(heard).toEqual([5]);
});

test("several ports are read at once, and a restart is no loss", async () => {
  const second = await bridge();
  const monitor = await monitorOn(["--port", second.address, "--count", "5"]);
  monitor.board.end(framesOf([5000, 5001]));
  (await second.next()).write(Buffer.concat([Buffer.from("hello\n"), framesOf([7], 2)]));
  (await monitor.line.next()).write(framesOf([0, 1]));
  const { stdout, stderr } = await monitor.done;
  expect(readingsIn(stdout).find(({ values }) => values.node === 2).meta).toEqual({ device: second.address });
  expect(stderr).toContain(`${second.address}: hello`);
  expect(stderr).toContain("5 readings, 0 damaged, 0 lost, 0 repeated, 1 restart");
});

test.each([
  [seeded(1).bytes(300), "the baud rate or the framing looks wrong"],
  [
    loadSchema({ ...COUNTED, serial: "cobs" }).encodeFrame("m", { node: 1, t: 0 }),
    "the board sends cobs frames",
  ],
])("a line with no frames gets advice: %#", async (bytes, advice) => {
  const monitor = await monitorOn();
  monitor.board.write(bytes);
  await until(() => monitor.stderr.includes("looks wrong"));
  expect((await monitor.stop()).stderr).toContain(advice);
});

test("what a stalled reader has no room for is counted, and the port is read on", async () => {
  const schema = { messages: { m: { fields: { text: { type: "string", length: 1000 } } } } };
  const frame = loadSchema(schema).encodeFrame("m", { text: "x".repeat(1000) });
  const monitor = await monitorOn([], { schema });
  const sent = Math.ceil((1.2 * LIMITS.stalledBytes) / 1000);
  monitor.child.stdout.pause();
  monitor.board.write(Buffer.concat([...Array(sent).fill(frame), Buffer.from("the end\n")]));
  await until(() => monitor.stderr.includes("board: the end"));
  monitor.child.stdout.resume();
  const { stdout, stderr, code } = await monitor.stop();
  const lacking = Number(/the output lacks (\d+) readings/.exec(stderr)[1]);
  expect([countsIn(stdout).length + lacking, code]).toEqual([sent, 1]);
});

test("a closed pipe ends it quietly", async () => {
  const monitor = await monitorOn();
  monitor.child.stdout.destroy();
  const feeding = setInterval(() => monitor.board.write(framesOf(upTo(100))), 20);
  const ended = await monitor.done.finally(() => clearInterval(feeding));
  expect(ended).toMatchObject({ stderr: expect.stringMatching(/^listening.*\n$/), code: 0 });
});

test("a damaged frame is reported while the monitor runs, and once", async () => {
  const monitor = await monitorOn();
  monitor.board.write(Buffer.concat([Buffer.from("~AhEFBQC29eJ/\n"), framesOf([0])]));
  await until(() => monitor.stderr.includes("a frame is damaged"));
  expect((await monitor.stop()).stderr).toContain("1 reading, 1 damaged");
});
