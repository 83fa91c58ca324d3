import { join } from "node:path";
import { describe, test } from "vitest";
import { allDevices } from "../../host/io/devices.ts";
import { pcapng } from "../support/ble-files.ts";
import { air, Device } from "../support/bluetooth/air.ts";
import { motepack, readingsIn, start, until } from "../support/cli.ts";
import { plugIn } from "../support/pty.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";
import { bytesOf } from "../support/vectors.ts";

// From the files in packets/, which give their credit.
const RUUVI = { hex: "0512fc5394c37c0004fffc040cac364200cdcbb8334c884f", temperature: 24.3 };
const COLD_RUUVI = { hex: "058001000000008001800180010000000000cbb8334c884f", temperature: -163.835 };
const PMS5003 = "424d001c0005000d00160005000d001602fd00fc001d000f00060006970003c5";
const MH_Z19 = { request: "ff0186000000000079", answer: "ff86027c42000000ba" };

const column = (stdout, name) => readingsIn(stdout).map(({ values }) => values[name]);

describe.concurrent("the catalogue's commands", () => {
  test("devices lists every one, and prints a schema that works as it is", async ({ expect }) => {
    const rows = (await motepack(["devices"])).stdout.trim().split("\n").slice(1);
    expect(rows.map((row) => row.split(" ")[0])).toEqual(allDevices().map(({ name }) => name));
    const { stdout: copy } = await motepack(["devices", "ruuvi"]);
    expect(copy).toContain("#   motepack monitor --schema ruuvi.yaml --port ble --company 0x0499\n");
    expect(copy).toContain("github.com/ruuvi/ruuvi-sensor-protocols");
    const cwd = scratch({ "motepack.yaml": copy });
    const { stdout } = await motepack(["decode", "--hex", RUUVI.hex], { cwd });
    expect(column(stdout, "temperature")).toEqual([RUUVI.temperature]);
  });

  test("a polled device's schema comes with the flags that ask it", async ({ expect }) => {
    const { stdout } = await motepack(["devices", "mh-z19"]);
    expect(stdout).toContain(`--schema mh-z19.yaml --baud 9600 --poll ${MH_Z19.request} --every 5\n`);
  });

  test.for([
    ["decode --device ruvi", /no built-in device "ruvi"\n {2}Did you mean ruuvi\?/],
    ["check --device h5075", /Did you mean govee-h5075\?/],
    ["devices ../package", /no built-in device "..\/package"/],
    ["encode --device ruuvi --schema x.yaml", /cannot be used with/],
    ["monitor --device dragino-lht52", /is a LoRaWAN device.*\n.*--port mqtt:/],
  ])("%s is refused", async ([command, problem], { expect }) => {
    expect(await motepack(command.split(" "))).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(problem),
    });
  });

  test.for([
    ["check", /pm25/],
    ["generate lorawan", /function decodeUplink/],
    ["generate c", /particles/],
  ])("%s takes --device", async ([command, printed], { expect }) => {
    const result = await motepack([...command.split(" "), "--device", "SDS011"], { cwd: scratch() });
    expect(result).toMatchObject({ code: 0, stdout: expect.stringMatching(printed) });
  });

  test("decode picks the device's company from a capture, unless a flag names another", async ({
    expect,
  }) => {
    const advert = { address: "c0:ff:ee:00:00:01", rssi: -60, time: 1772446500125 };
    const capture = pcapng(256, [
      { ...advert, company: 0x0590, hex: COLD_RUUVI.hex },
      { ...advert, company: 0x0499, hex: RUUVI.hex },
    ]);
    const cwd = scratch({ "air.pcapng": capture });
    const read = async (...flags) =>
      column(
        (await motepack(["decode", "--device", "ruuvi", "air.pcapng", ...flags], { cwd })).stdout,
        "temperature",
      );
    expect(await read()).toEqual([RUUVI.temperature]);
    expect(await read("--company", "0x0590")).toEqual([COLD_RUUVI.temperature]);
  });

  test("monitor hears a Bluetooth device, and its recording replays alone", async ({ expect }) => {
    const beacon = (last, uuid, hex) =>
      new Device(undefined, `c0:ff:ee:00:00:0${last}`, {
        hasUart: false,
        data: { serviceData: [{ uuid, data: Buffer.from(hex, "hex") }] },
      });
    const { run } = await air([beacon(1, "181a", "4002ca09"), beacon(2, "fcd2", "4002c409")], {
      cwd: scratch(),
    });
    const { stdout } = await run("monitor", "--device", "bthome", "--count", "1", "--record", "air.rec");
    expect(column(stdout, "temperature")).toEqual([25]);
    expect((await run("decode", "air.rec")).stdout).toBe(stdout);
  });
});

async function monitorOnPty(...flags) {
  const cwd = scratch();
  const line = await plugIn(join(cwd, "tty"));
  const monitor = start(["monitor", "--port", line.path, "--count", "1", "--record", "line.rec", ...flags], {
    cwd,
  });
  await until(() => /listening/.test(monitor.stderr));
  return { line, monitor, replay: () => motepack(["decode", "line.rec"], { cwd }) };
}

testWith("socat")(
  "monitor reads a serial device after noise, and its recording replays alone",
  async ({ expect }) => {
    const { line, monitor, replay } = await monitorOnPty("--device", "pms5003");
    line.write(bytesOf(`00424d${PMS5003}`));
    const { stdout } = await monitor.done;
    expect(column(stdout, "pm25")).toEqual([13]);
    expect((await replay()).stdout).toBe(stdout);
  },
);

testWith("socat")(
  "monitor asks a device that must be polled, at the speed that a flag gives",
  async ({ expect }) => {
    const { line, monitor } = await monitorOnPty("--device", "mh-z19", "--baud", "19200");
    let asked = "";
    line.child.stdout.on("data", (chunk) => (asked += chunk.toString("hex")));
    await until(() => asked.includes(MH_Z19.request));
    line.write(bytesOf(MH_Z19.answer));
    const { stdout, stderr } = await monitor.done;
    expect(column(stdout, "co2")).toEqual([636]);
    expect(stderr).toContain("at 19200 baud");
  },
);
