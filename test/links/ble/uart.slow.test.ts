import { setTimeout as sleep } from "node:timers/promises";
import { describe, test } from "vitest";
import { loadSchema } from "../../../host/library/index.ts";
import { air, Device } from "../../support/bluetooth/air.ts";
import { readingsIn, until } from "../../support/cli.ts";
import { bridge, COUNTED, countsIn, framesOf, upTo } from "../../support/live.ts";
import { scratch } from "../../support/scratch.ts";

const [XON, XOFF] = [[0x11], [0x13]];
const ADDRESS = "c0:ff:ee:00:1a:2b";
const MAC_ID = "0123456789abcdef0123456789abcdef";
const PORT = "ble:Puck.js 1a2b";
const SEND = ["send", "m", "node=1", "n=2", "t=3"];
const puck = (more) => new Device("Puck.js 1a2b", ADDRESS, more);
const among = (devices, options, schema = COUNTED) =>
  air(devices, { cwd: scratch({ "motepack.yaml": schema }), ...options });

describe.concurrent("a board's console over Bluetooth", () => {
  test("monitor finds a board that is slow to advertise, and after a drop takes no other of its name", async ({
    expect,
  }) => {
    const board = puck({ isSilent: true, refusals: 2 });
    const twin = new Device(board.name, "c0:ff:ee:99:1a:2b", { isSilent: true });
    const { start, adapter, power } = await among([twin, board]);
    const monitor = start("monitor", "--port", "ble:puck.js 1A2B");
    await until(() => adapter.isScanning);
    await sleep(1000);
    board.isSilent = false;
    const feed = async (counts) => {
      await until(() => board.isSubscribed);
      board.print(framesOf(counts));
      await until(() => countsIn(monitor.stdout).includes(counts.at(-1)));
    };
    await feed([0, 1, 2]);
    twin.isSilent = false;
    board.name = undefined;
    board.drop();
    await feed([3, 4]);
    power(false);
    await until(() => monitor.stderr.includes("Bluetooth: it is turned off"));
    power(true);
    await feed([5]);
    monitor.child.kill("SIGINT");
    const { stdout, stderr, code } = await monitor.done;
    expect([countsIn(stdout), code, twin.connections, board.central]).toEqual([upTo(6), 0, 0, undefined]);
    expect(stderr).toMatch(/lost ble:.*\nopened ble:.* again\n[^]*6 readings, 0 damaged/);
  });

  test.for(["text", "cobs"])("XON and XOFF inside %s frames cost no reading", async (serial, { expect }) => {
    const board = puck();
    const schema = { ...COUNTED, serial };
    const monitor = (await among([board], {}, schema)).start("monitor", "-p", `ble:${ADDRESS}`, "-n", "20");
    await until(() => board.isSubscribed);
    for (const n of upTo(20)) {
      const frame = loadSchema(schema).encodeFrame("m", { node: 1, n, t: 21.5 });
      const cut = n % frame.length;
      board.print([...frame.subarray(0, cut), ...(n % 2 ? XON : XOFF), ...frame.subarray(cut)]);
    }
    const { stdout, code } = await monitor.done;
    expect([countsIn(stdout), code]).toEqual([upTo(20), 0]);
  });

  test("two boards are read at once, one by the UUID that macOS gives", async ({ expect }) => {
    const boards = [puck(), new Device("Pixl.js 0001", "", { id: MAC_ID })];
    const ports = ["ble:C0-FF-EE-00-1A-2B", "ble:01234567-89AB-CDEF-0123-456789ABCDEF"];
    const monitor = (await among(boards)).start("monitor", "-p", ports[0], "-p", ports[1], "-n", "2");
    await until(() => boards.every((board) => board.isSubscribed));
    boards.forEach((board, node) => board.print(framesOf([7], node)));
    const readings = readingsIn((await monitor.done).stdout);
    expect(readings.map(({ values, meta }) => [values.node, meta.device]).sort()).toEqual([
      ...ports.entries(),
    ]);
  });

  test("send writes 20 bytes at a time, and holds back at XOFF", async ({ expect }) => {
    const schema = { messages: { note: { fields: { list: { type: "u8", count: 60 } } } } };
    const board = puck();
    const { start } = await among([board], {}, schema);
    board.onWrite = () => board.writes.length === 2 && board.print(XOFF);
    const sending = start("send", "note", `list=${upTo(60)}`, "--port", `ble:${ADDRESS}`);
    await until(() => board.writes.length >= 2);
    await sleep(200);
    expect(board.writes.length).toBe(2);
    board.print(XON);
    expect((await sending.done).code).toBe(0);
    const frame = Buffer.from(loadSchema(schema).encodeFrame("note", { list: upTo(60) }));
    expect(Buffer.concat(board.writes).subarray(-frame.length)).toEqual(frame);
  });

  test("a message whose connection drops is not sent again", async ({ expect }) => {
    const board = puck();
    board.onWrite = () => board.drop();
    const { stderr, code } = await (await among([board])).run(...SEND, "--port", `ble:${ADDRESS}`);
    expect([code, board.connections]).toEqual([1, 1]);
    expect(stderr).toContain("may or may not have arrived");
  });

  test("flash gives up on a connection that keeps dropping", async ({ expect }) => {
    const board = puck();
    board.onWrite = () => board.drop();
    const cwd = scratch({ "main.ts": "print(1);" });
    const { stderr, code } = await (await air([board], { cwd })).run("flash", "--port", `ble:${ADDRESS}`);
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/start over\n.*start over\nlost ble:.* 3 times/),
    ]);
  });

  test("Ctrl-C ends a search", async ({ expect }) => {
    const { start, adapter } = await among([]);
    const monitor = start("monitor", "--port", PORT);
    await until(() => adapter.isScanning);
    monitor.child.kill("SIGINT");
    expect(await monitor.done).toMatchObject({
      code: 0,
      stderr: `looking for ${PORT}\n0 readings, 0 damaged, 0 lost, 0 repeated\n`,
    });
  });

  const twins = [puck(), new Device("Puck.js 1a2b", "c0:ff:ee:99:1a:2b", { rssi: -80 })];
  test.for([
    [
      "a part of a name",
      "ble:Puck.js",
      [puck()],
      {},
      /heard nothing from Puck.js.*\n {2}Nearby: "ble:Puck.js 1a2b"/,
    ],
    ["two of one name", PORT, twins, {}, /2 boards.*\n.*00:1a:2b \(-60 dBm\), ble:c0:ff:ee:99:1a:2b \(-80/],
    ["no name", "ble", [], {}, /names no board\n.*ports --ble/],
    ["no UART", PORT, [puck({ hasUart: false })], {}, /no UART service\n.*Programmable/],
    [
      "no connection",
      PORT,
      [puck({ refusals: 9 })],
      {},
      /cannot connect.*Failed to be Established\n.*nearer/,
    ],
    ["an adapter that is off", PORT, [], { state: "poweredOff" }, /turned off\n {2}Turn it on/],
    ["no permission", PORT, [], { state: "unauthorized" }, /permission is denied\n.*(setcap|Settings)/],
    ["no socket", PORT, [], { loadError: "Operation not permitted" }, /permission is denied/],
    ["no adapter", PORT, [], { state: "unsupported" }, /found no adapter/],
    ["no library", PORT, [], { loadError: "Cannot find module" }, /noble is missing.*\n.*--include=optional/],
  ])("%s is explained", async ([, port, devices, options, message], { expect }) => {
    const { stdout, stderr, code } = await (await among(devices, options)).run(...SEND, "--port", port);
    expect([stdout, stderr, code > 0]).toEqual(["", expect.stringMatching(message), true]);
    expect(devices.filter((device) => device.central || device.writes.length)).toEqual([]);
  });

  test("other ports do not load the library", async ({ expect }) => {
    const { address } = await bridge((socket) => socket.write(framesOf([4])));
    const { run, adapter } = await among([]);
    expect(countsIn((await run("monitor", "--port", address, "--count", "1")).stdout)).toEqual([4]);
    expect([(await run("ports")).code, adapter.isOpened]).toEqual([0, false]);
  });
});
