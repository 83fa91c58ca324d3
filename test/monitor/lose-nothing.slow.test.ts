import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe } from "vitest";
import { mosquitto } from "../support/broker.ts";
import { motepack, start, until } from "../support/cli.ts";
import { bridge, COUNTED, countsIn, framesOf, monitorOn, upTo } from "../support/live.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

const test = testWith("mosquitto");
/** Past the 22.5 s after which either end gives up on a silent connection. */
const OUTAGE_MS = 35_000;

/** As mosquitto comes, it keeps 1,000 messages for a session, and nothing over a restart. */
const plainBroker = (keeping = "") => mosquitto(undefined, undefined, keeping);
const withSchema = () => scratch({ "motepack.yaml": COUNTED });

async function decoderOn(broker, args = [], cwd = withSchema()) {
  const env = { MOTEPACK_STATE: join(cwd, "state") };
  const running = start(["monitor", "--port", `${broker.url}/site/+/raw`, ...args], { cwd, env });
  await until(() => running.stderr.includes("subscribed"));
  const stop = (signal = "SIGTERM") => (running.child.kill(signal), running.done);
  return Object.assign(running, { cwd, stop });
}

function gatewayOn(broker, site, args = [], cwd = scratch()) {
  const env = { MOTEPACK_STATE: join(cwd, "state") };
  return monitorOn(["--mqtt", `${broker.url}/site/${site}`, "--raw", ...args], { cwd, env });
}

async function trickle(gateways, counts, during = async () => {}) {
  let other;
  for (let at = 0; at < counts.length; at += 10) {
    if (at === 300) other = during();
    for (const { board } of gateways) board.write(framesOf(counts.slice(at, at + 10)));
    await sleep(20);
  }
  await other;
}

/** Sends a line after the frames, and waits until the monitor has shown it. */
async function feed(monitor, counts) {
  const mark = `after ${counts.at(-1)}`;
  monitor.board.write(Buffer.concat([framesOf(counts), Buffer.from(`${mark}\n`)]));
  await until(() => monitor.stderr.includes(mark));
}

const hasLast = (decoder, count) => until(() => decoder.stdout.includes(`"n":${count - 1},`));

describe.concurrent("through a broker", () => {
  test("a decoder whose output stalls for 35 s loses none, and its other outputs go on", async ({
    expect,
  }) => {
    const broker = await plainBroker();
    const { heard } = await broker.subscriber("out/#");
    const decoder = await decoderOn(broker, ["--unique", "--mqtt", `${broker.url}/out`]);
    const gateway = await gatewayOn(broker, "a");
    decoder.child.stdout.pause();
    const stall = sleep(OUTAGE_MS);
    await trickle([gateway], upTo(3000));
    await until(() => heard.length === 3000);
    await stall;
    decoder.child.stdout.resume();
    const { stdout, code } = await decoder.stop();
    expect([countsIn(stdout), code]).toEqual([upTo(3000), 0]);
  });

  test("a broker that hangs holds up neither the port nor the recording, and loses none", async ({
    expect,
  }) => {
    const broker = await plainBroker();
    const decoder = await decoderOn(broker, ["--unique"]);
    const gateway = await gatewayOn(broker, "a", ["--record", "log"], withSchema());
    await feed(gateway, upTo(100));
    broker.signal("SIGSTOP");
    const hang = sleep(OUTAGE_MS);
    for (let from = 100; from < 8100; from += 2000) await feed(gateway, upTo(2000, from));
    const recorded = await motepack(["decode", "log"], { cwd: gateway.cwd });
    expect(countsIn(recorded.stdout)).toEqual(upTo(8100));
    await hang;
    broker.signal("SIGCONT");
    await hasLast(decoder, 8100);
    expect(countsIn(decoder.stdout)).toEqual(upTo(8100));
  });

  for (const [how, keeping, signal] of [
    ["that keeps its sessions is restarted", "persistence true", "SIGTERM"],
    ["that keeps nothing is killed", "", "SIGKILL"],
  ]) {
    test(`a broker ${how}, and none is lost or doubled`, async ({ expect }) => {
      const broker = await plainBroker(keeping);
      const decoder = await decoderOn(broker);
      const gateway = await gatewayOn(broker, "a");
      await trickle([gateway], upTo(1200), () => broker.stop(signal).then(broker.start));
      await hasLast(decoder, 1200);
      const { stdout, stderr, code } = await decoder.stop();
      expect([countsIn(stdout), code]).toEqual([upTo(1200), 0]);
      expect(stderr).toContain("1200 readings, 0 damaged, 0 lost, 0 repeated");
    });
  }

  test("two gateways hear the same node over a restart, and --unique gives each reading once", async ({
    expect,
  }) => {
    const broker = await plainBroker();
    const decoder = await decoderOn(broker, ["--unique"]);
    const gateways = [await gatewayOn(broker, "a"), await gatewayOn(broker, "b")];
    await trickle(gateways, upTo(1200), () => broker.stop().then(broker.start));
    await hasLast(decoder, 1200);
    await Promise.all(gateways.map((gateway) => gateway.stop()));
    const { stdout, stderr } = await decoder.stop();
    expect(countsIn(stdout)).toEqual(upTo(1200));
    expect(stderr).toMatch(/\d+ doubles dropped, 0 lost/);
  });

  for (const signal of ["SIGTERM", "SIGKILL"]) {
    test(`a durable decoder that gets ${signal} loses and doubles none`, async ({ expect }) => {
      const broker = await plainBroker();
      const args = ["--durable", "desk", "--unique"];
      const first = await decoderOn(broker, args);
      const [a, b] = [await gatewayOn(broker, "a"), await gatewayOn(broker, "b")];
      // A count of 0 that comes again later is taken for a restart.
      await feed(a, upTo(199, 1));
      await hasLast(first, 200);
      // A kill in the instant between a write and its mark may repeat that write.
      await sleep(1000);
      const before = await first.stop(signal);
      await feed(b, upTo(199, 1));
      await b.stop();
      await feed(a, upTo(300, 200));
      const second = await decoderOn(broker, args, first.cwd);
      await hasLast(second, 500);
      expect(countsIn(before.stdout + (await second.stop()).stdout)).toEqual(upTo(499, 1));
    });

    test(`a durable gateway that gets ${signal} while its broker is away sends its queue later`, async ({
      expect,
    }) => {
      const broker = await plainBroker();
      const decoder = await decoderOn(broker, ["--unique"]);
      const first = await gatewayOn(broker, "a", ["--durable", "barn"]);
      await broker.stop();
      await feed(first, upTo(500));
      first.child.kill(signal);
      expect((await first.done).code).toBe(signal === "SIGTERM" ? 0 : null);
      const second = await gatewayOn(broker, "a", ["--durable", "barn"], first.cwd);
      await feed(second, upTo(100, 500));
      await broker.start();
      await hasLast(decoder, 600);
      expect(countsIn(decoder.stdout)).toEqual(upTo(600));
    });
  }

  test("a durable decoder that is killed while its output stalls loses and doubles none", async ({
    expect,
  }) => {
    const broker = await plainBroker();
    const first = await decoderOn(broker, ["--durable", "desk", "--record", "log"]);
    const gateway = await gatewayOn(broker, "a");
    first.child.stdout.pause();
    await feed(gateway, upTo(5000));
    await until(() => readFileSync(join(first.cwd, "log"), "utf8").includes('"packet":"0187130000'));
    // The reader takes a little more, so that the kill comes in the middle of the backlog.
    await until(() => (first.child.stdout.read(), countsIn(first.stdout).length > 1500));
    await sleep(1000);
    first.child.kill("SIGKILL");
    first.child.stdout.resume();
    const before = countsIn((await first.done).stdout);
    const second = await decoderOn(broker, ["--durable", "desk"], first.cwd);
    await hasLast(second, 5000);
    expect(before.length).toBeLessThan(5000);
    expect([...before, ...countsIn(second.stdout)]).toEqual(upTo(5000));
  });

  test("what a broker had no room for is counted, though the schema has no counter", async ({ expect }) => {
    const broker = await plainBroker("max_queued_messages 100");
    const fields = { node: "u8", n: "u32", t: "i16" };
    const cwd = scratch({ "motepack.yaml": { messages: { m: { fields } } } });
    const packets = (counts) => counts.map((n) => Buffer.from([1, n, n >> 8, 0, 0, 0, 0]).toString("hex"));
    const gateway = await monitorOn(["--mqtt", `${broker.url}/site/a`, "--raw", "--line", "RX {hex}"], {
      cwd,
    });
    const send = (counts) =>
      gateway.board.write(
        packets(counts)
          .map((hex) => `RX ${hex}\n`)
          .join(""),
      );
    const { heard } = await broker.subscriber("site/#");
    const first = await decoderOn(broker, ["--durable", "desk"], cwd);
    send(upTo(10));
    await hasLast(first, 10);
    await first.stop();
    for (let from = 10; from < 310; from += 50) {
      send(upTo(50, from));
      await until(() => heard.length === from + 50);
    }
    const second = await decoderOn(broker, ["--durable", "desk"], cwd);
    send([310]);
    await hasLast(second, 311);
    const { stdout, stderr, code } = await second.stop("SIGINT");
    expect(stderr).toContain(`${301 - countsIn(stdout).length} packets missed between a gateway and here`);
    expect(code).toBe(1);
  });

  test("a durable monitor waits for its port and its broker, keeps its name to itself, and stops with 0", async ({
    expect,
  }) => {
    const broker = await plainBroker();
    await broker.stop();
    const line = await bridge();
    line.server.close();
    const cwd = withSchema();
    const args = ["monitor", "--port", line.address, "--mqtt", broker.url, "--durable", "barn"];
    const env = { MOTEPACK_STATE: join(cwd, "state") };
    const monitor = start(args, { cwd, env });
    await until(() => monitor.stderr.match(/waiting for it/g)?.length === 2);
    expect((await motepack(args, { cwd, env })).stderr).toContain("--durable barn is in use by process");
    line.server.listen(line.port, "127.0.0.1");
    (await line.next()).write(Buffer.concat([Buffer.from("~AhEFBQC29eJ/\n"), framesOf([0])]));
    await hasLast(monitor, 1);
    await broker.start();
    const { heard } = await broker.subscriber("motepack/m/1");
    await until(() => heard.length);
    monitor.child.kill("SIGTERM");
    expect(await monitor.done).toMatchObject({ stderr: expect.stringContaining("1 damaged"), code: 0 });
    expect(existsSync(join(cwd, "state", "barn", "lock"))).toBe(false);
  });
});
