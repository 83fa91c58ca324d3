import { setTimeout as sleep } from "node:timers/promises";
import { describe, test } from "vitest";
import { air, Device } from "../../support/bluetooth/air.ts";
import { plain, readingsIn, until } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { WEATHER, WEATHER_SCHEMA } from "../../support/vectors.ts";

const MAC_ID = "0123456789abcdef0123456789abcdef";
const hex = (text) => Buffer.from(text, "hex");
const espruino = (payload) => ({ manufacturerData: hex(`9005${payload}`) });
const beacon = (last, data, more) =>
  new Device(undefined, `c0:ff:ee:00:00:0${last}`, { hasUart: false, data, ...more });
const among = (devices) => air(devices, { cwd: scratch({ "motepack.yaml": WEATHER_SCHEMA }) });
const crowd = () => [
  beacon(1, espruino("")),
  beacon(2, { manufacturerData: hex(`4c00${WEATHER[1].hex}`) }),
  beacon(3, { serviceData: [{ uuid: "181a", data: hex(WEATHER[2].hex) }] }),
  beacon(4, espruino(WEATHER[3].hex), { address: "", id: MAC_ID, rssi: 127 }),
];

describe.concurrent("advertising", () => {
  test("each change is one reading, with its address and signal, and a recording gives the same", async ({
    expect,
  }) => {
    const board = beacon(9, espruino(""), { rssi: -71 });
    const { start, run, power } = await among([...crowd().slice(0, 3), board]);
    const monitor = start("monitor", "--port", "ble", "--record", "air.rec");
    const order = [0, 1, 0, 4];
    for (const [shown, index] of order.entries()) {
      if (shown === 3) [false, true].forEach(power);
      board.data = espruino(WEATHER[index].hex);
      await until(() => monitor.stdout.split("\n").length > shown + 1);
      await sleep(100);
    }
    monitor.child.kill("SIGINT");
    const { stdout, stderr, code } = await monitor.done;
    expect(plain(readingsIn(stdout))).toEqual(plain(order.map((index) => WEATHER[index])));
    expect(readingsIn(stdout)[0].meta).toEqual({ device: "c0:ff:ee:00:00:09", rssi: -71 });
    expect([code, stderr]).toEqual([
      0,
      expect.stringMatching(/is off.*\n.*on again\n4 readings, 0 damaged\n$/),
    ]);
    expect((await run("decode", "air.rec")).stdout).toBe(stdout);
  });

  test.for([
    ["", 3, { device: MAC_ID }],
    ["--company 0x004c", 1, { device: "c0:ff:ee:00:00:02", rssi: -60 }],
    ["--service 0x181a", 2, { device: "c0:ff:ee:00:00:03", rssi: -60 }],
    ["--address C0:FF:EE:00:00:03", 2, { device: "c0:ff:ee:00:00:03", rssi: -60 }],
    [`--address ${MAC_ID}`, 3, { device: MAC_ID }],
  ])("the filter '%s' picks its own", async ([filter, index, meta], { expect }) => {
    const { run } = await among(crowd());
    const { stdout } = await run(...`monitor --port ble --count 1 ${filter}`.trim().split(" "));
    expect(readingsIn(stdout).map((one) => [one.values, one.meta])).toEqual([[WEATHER[index].values, meta]]);
  });

  test("a device of several kinds is not guessed at, and a filter needs the port", async ({ expect }) => {
    const serviceData = ["181a", "fcd2"].map((uuid) => ({ uuid, data: hex(WEATHER[0].hex) }));
    const { run } = await among([beacon(1, { serviceData })]);
    const several = await run("monitor", "--port", "ble", "--address", "c0ffee000001");
    expect([several.stdout, several.code]).toEqual(["", 2]);
    expect(several.stderr).toContain("one of --service 0x181a, --service 0xfcd2");
    expect((await run("monitor", "--company", "1")).stderr).toContain("Add --port ble.");
  });

  test("a filter that nothing passes is explained, as is an address on macOS", async ({ expect }) => {
    const monitor = (await among(crowd().slice(3))).start(
      "monitor",
      "-p",
      "ble",
      "--address",
      "c0ffee000004",
    );
    await until(() => monitor.stderr.includes("hides addresses"));
    expect(monitor.stderr).toMatch(/heard 1 device, and no data[^]*nearby: --company 0x0590/);
    monitor.child.kill("SIGINT");
  });

  test("ports --ble gives each board a port that is safe to paste, the nearest first", async ({ expect }) => {
    const { run } = await among([
      ...crowd().slice(1, 3),
      new Device("shed", "c0:ff:ee:00:00:0a", { rssi: -70 }),
      new Device("shed", "c0:ff:ee:00:00:0b", { rssi: -71 }),
      new Device("Bob's\n$5", "c0:ff:ee:00:00:0c", { rssi: -72 }),
      new Device("Puck.js 1a2b", "", { id: MAC_ID, rssi: -40 }),
    ]);
    const { stdout, stderr } = await run("ports", "--ble", "2");
    expect(
      stdout
        .trim()
        .split("\n")
        .map((line) => line.split(/ {2,}/)),
    ).toEqual([
      ["port", "address", "signal", "name"],
      ['"ble:Puck.js 1a2b"', MAC_ID, "-40 dBm", "Puck.js 1a2b"],
      ["ble:c0:ff:ee:00:00:0a", "c0:ff:ee:00:00:0a", "-70 dBm", "shed"],
      ["ble:c0:ff:ee:00:00:0b", "c0:ff:ee:00:00:0b", "-71 dBm", "shed"],
      ["ble:c0:ff:ee:00:00:0c", "c0:ff:ee:00:00:0c", "-72 dBm", "Bob's\\x0a$5"],
    ]);
    expect(stderr).toContain("heard 4 boards and 2 other devices");
  });

  test("a scan that hears nothing at all points to permissions", async ({ expect }) => {
    expect((await (await among([])).run("ports", "--ble", "1")).stderr).toMatch(
      /No device at all.*(setcap|Settings)/,
    );
  });
});
