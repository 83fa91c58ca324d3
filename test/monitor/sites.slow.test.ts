import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { mosquitto } from "../support/broker.ts";
import { motepack, readingsIn, start, until } from "../support/cli.ts";
import { COUNTED, upTo } from "../support/live.ts";
import { afterFile, scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

const withBroker = testWith("mosquitto");
const NAMELESS = { messages: { m: { fields: { n: { type: "u8", role: "counter" }, t: "i8" } } } };

/** Publishes each [topic, values] to a decoder of site/+/raw, and gives what it printed and published. */
async function throughSites(schema, sent) {
  const broker = await mosquitto();
  const cwd = scratch({ "motepack.yaml": schema });
  const { client, heard } = await broker.subscriber("out/#");
  const args = ["--mqtt", `${broker.url}/out`, "--count", String(sent.length), "--record", "log"];
  const monitor = start(["monitor", "--port", `${broker.url}/site/+/raw`, ...args], { cwd });
  await until(() => monitor.stderr.includes("subscribed"));
  for (const [site, values] of sent)
    await client.publishAsync(`site/${site}/raw`, Buffer.from(loadSchema(schema).encode("m", values)), {
      qos: 1,
    });
  const ended = await monitor.done;
  await until(() => heard.length === sent.length);
  return { ...ended, cwd, topics: heard.map(([topic]) => topic) };
}

withBroker("two sites under one wildcard are two senders, in a recording too", async () => {
  const sent = upTo(3).flatMap((n) => [
    ["barn", { n, t: 5 }],
    ["shed", { n: n + 100, t: 9 }],
  ]);
  const { stdout, stderr, topics, cwd } = await throughSites(NAMELESS, sent);
  expect(readingsIn(stdout).map(({ meta }) => meta.topic)).toEqual(sent.map(([site]) => `site/${site}/raw`));
  expect(topics).toEqual(sent.map(([site]) => `out/m/site.${site}`));
  expect(stderr).toContain("6 readings, 0 damaged, 0 lost, 0 repeated\n");
  expect(await motepack(["decode", "log"], { cwd })).toMatchObject({
    stdout,
    stderr: expect.stringContaining("0 lost, 0 repeated\n"),
  });
});

withBroker("a node keeps its topic until its number comes from a second site", async () => {
  const from = (site, node, n) => [site, { node, n, t: 1 }];
  const sent = [from("a", 1, 0), from("b", 2, 0), from("b", 1, 70), from("a", 1, 1), from("b", 2, 1)];
  const { stderr, topics } = await throughSites(COUNTED, sent);
  expect(topics).toEqual(["1", "2", "site.b.1", "site.a.1", "2"].map((name) => `out/m/${name}`));
  expect(stderr).toMatch(/node 1 comes under both site\/a\/raw and site\/b\/raw[^]*0 lost, 0 repeated\n/);
});

withBroker("a retained packet is not a new reading", async () => {
  const broker = await mosquitto();
  const { client } = await broker.subscriber("none");
  await client.publishAsync("t", Buffer.from([1, 11]), { qos: 1, retain: true });
  const monitor = start(["monitor", "--port", `${broker.url}/t`, "--count", "1"], {
    cwd: scratch({ "motepack.yaml": NAMELESS }),
  });
  await until(() => monitor.stderr.includes("a retained message is passed over"));
  await client.publishAsync("t", Buffer.from([2, 22]), { qos: 1, retain: true });
  expect(readingsIn((await monitor.done).stdout).map(({ values }) => values)).toEqual([{ n: 2, t: 22 }]);
});

withBroker("a broker that speaks only MQTT 3.1.1 is subscribed to", async () => {
  const broker = await mosquitto();
  // Section 3.1.2.2 of MQTT 3.1.1: another protocol level gets return code 1, and the line is closed.
  const old = createServer(async (socket) => {
    const [hello] = await once(
      socket.on("error", () => {}),
      "data",
    );
    if (hello[8] !== 4) return socket.end(Buffer.from([0x20, 2, 0, 1]));
    const onward = connect(Number(broker.host.split(":")[1]), "127.0.0.1").on("error", () => {});
    onward.write(hello);
    socket.pipe(onward).pipe(socket);
  });
  await once(old.listen(0, "127.0.0.1"), "listening");
  afterFile(() => void old.close());
  const monitor = start(["monitor", "--port", `mqtt://127.0.0.1:${old.address().port}/t`, "--count", "1"], {
    cwd: scratch({ "motepack.yaml": NAMELESS }),
  });
  await until(() => /subscribed|cannot/.test(monitor.stderr));
  await (await broker.subscriber("none")).client.publishAsync("t", Buffer.from([2, 22]), { qos: 1 });
  expect(await monitor.done).toMatchObject({ stdout: expect.stringContaining('"t":22'), code: 0 });
});
