import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { motepack, readingsIn } from "../support/cli.ts";
import { bridge, monitorOn } from "../support/live.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { bytesOf, hexOf } from "../support/vectors.ts";

/** From github.com/avaldebe/PyPMS, tests/captured_data, which gives its PM2.5 as 9.5. */
const PARTICLES =
  "7e0003002840a78320411777bb414a5f8341548ddd41d2833e427d33fc85422617224229a4d9422a29bc3f55b7e79e7e";
const SPS30 = { "7e0000020103f97e": "7e00000000ff7e", "7e000300fc7e": PARTICLES };

test("an SPS30 is started and polled through an adapter that echoes, and its recording reads the same", async () => {
  const cwd = scratch();
  const { address } = await bridge((socket) =>
    socket.on("data", (request) => socket.write(bytesOf(hexOf(request) + (SPS30[hexOf(request)] ?? "")))),
  );
  const args = ["--device", "sps30", "--port", address, "--every", "1", "--count", "2", "--record", "log"];
  const { stdout, stderr } = await motepack(["monitor", ...args], { cwd });
  expect(readingsIn(stdout)).toMatchObject([
    { message: "reply", values: { command: 0, state: 0 } },
    { message: "particles", values: { pm25: expect.closeTo(9.5, 1) } },
  ]);
  expect(stderr).toContain("0 damaged");
  expect(await motepack(["decode", "log"], { cwd })).toMatchObject({ stdout, code: 0 });
});

test("a meter's parity is checked live, and again in its recording", async () => {
  const args = ["--mode", "7e1", "--line", "1-0:1.8.1({kwh:number}*kWh)", "--record", "log", "--count", "2"];
  const monitor = await monitorOn(args, { cwd: scratch() });
  const good = readFileSync(join(ROOT, "test", "fixtures", "values", "meter-7e1.bin"));
  monitor.board.write(Buffer.concat([good.with(0x20, good[0x20] ^ 1), good]));
  const live = await monitor.done;
  for (const { stdout, stderr } of [live, await motepack(["decode", "log", "-n", "2"], monitor)]) {
    expect(readingsIn(stdout).map(({ values }) => values.kwh)).toEqual([4211.339, 4211.337]);
    expect(stderr).toContain("a line fails the parity check of 7E1");
  }
  expect(readFileSync(join(monitor.cwd, "log"), "utf8")).toContain('"version":2');
});

test("send writes the frame and nothing else", async () => {
  const cwd = scratch({ "motepack.yaml": "serial: slip\nmessages: { lamp: { fields: { level: u16 } } }" });
  const line = await bridge();
  const sent = motepack(["send", "lamp", "level=448", "--port", line.address], { cwd });
  const [bytes] = await once(await line.next(), "data");
  expect([hexOf(bytes), (await sent).code]).toEqual(["c0dbdc01c0", 0]);
});
