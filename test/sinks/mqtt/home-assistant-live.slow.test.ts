import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { connectAsync } from "mqtt";
import { expect, test } from "vitest";
import { Rhythm } from "../../../host/pipeline/senders/rhythm.ts";
import { Availability } from "../../../host/sinks/mqtt/availability.ts";
import { mosquitto } from "../../support/broker.ts";
import { motepack, start, until } from "../../support/cli.ts";
import { bridge, framesOf, monitorOn } from "../../support/live.ts";
import { afterFile } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const withBroker = testWith("mosquitto");
const configTopic = (node) => `homeassistant/sensor/motepack--m--${node}/t/config`;

/** A broker, and what Home Assistant would make of all that it has heard there. */
async function house() {
  const broker = await mosquitto();
  const { client, heard } = await broker.subscriber("#");
  const last = (topic) => heard.findLast(([other]) => other === topic)?.[1];
  const config = (node) => JSON.parse(last(configTopic(node)) ?? "{}");
  const statuses = (node) =>
    config(node).availability?.map(({ topic, value_template }) =>
      value_template ? JSON.parse(last(topic) ?? "{}").status : last(topic),
    );
  const flags = ["--mqtt", broker.url, "--home-assistant"];
  const becomes = (node, wanted) => until(() => statuses(node)?.join(" ") === wanted, `${node}: ${wanted}`);
  return {
    broker,
    client,
    flags,
    config,
    statuses,
    becomes,
    count: (topic) => heard.filter(([other]) => other === topic).length,
    async monitor(node, ...args) {
      const monitor = await monitorOn([...flags, ...args]);
      monitor.board.write(framesOf([0], node));
      await becomes(node, "online online");
      return monitor;
    },
  };
}

withBroker("a monitor that is killed or stopped takes only its own sensors with it", async () => {
  const { monitor, becomes, statuses, flags } = await house();
  const [first, second] = [await monitor(1), await monitor(2)];
  first.child.kill("SIGKILL");
  await becomes(1, "offline online");
  expect(statuses(2)).toEqual(["online", "online"]);
  expect((await second.stop()).code).toBe(0);
  await becomes(2, "offline online");
  // A door is back before it is next opened.
  start(["monitor", "--port", first.line.address, ...flags], { cwd: first.cwd });
  await becomes(1, "online online");
});

withBroker("a sensor that two monitors hear outlives the one that announced it", async () => {
  const { monitor, config, becomes } = await house();
  await monitor(1);
  const { topic } = config(1).availability[0];
  const second = await monitor(1);
  await until(() => config(1).availability[0].topic !== topic);
  second.child.kill("SIGKILL");
  await until(() => config(1).availability[0].topic === topic);
  await becomes(1, "online online");
});

withBroker("a silent sensor expires and comes back, and a lost port takes its sensors with it", async () => {
  const { monitor, becomes } = await house();
  const { board, line } = await monitor(1, "--expire-after", "2s");
  await becomes(1, "online offline");
  board.write(framesOf([1]));
  await becomes(1, "online online");
  line.server.close();
  board.destroy();
  await becomes(1, "offline offline");
});

withBroker("a birth is answered without doubling a reading, and a late will is put right", async () => {
  const { broker, client, monitor, count, config, becomes } = await house();
  await monitor(1);
  await client.publishAsync("homeassistant/status", "online");
  await until(() => count(configTopic(1)) === 2);
  const restarted = await connectAsync(broker.url);
  afterFile(() => void restarted.end(true));
  restarted.subscribe("motepack/#");
  expect(JSON.parse((await once(restarted, "message"))[1]).values.t).toBe(21.5);
  const { topic } = config(1).availability[0];
  await until(() => count(topic) === 2);
  await client.publishAsync(topic, "offline", { retain: true });
  await until(() => count(topic) === 4);
  await becomes(1, "online online");
  expect(count("motepack/m/1")).toBe(1);
});

withBroker("all is said again to a broker that has restarted, whose births are still heard", async () => {
  const { broker, monitor } = await house();
  const running = await monitor(1);
  await broker.stop();
  await broker.start();
  await until(() => running.stderr.includes("again"));
  const client = await connectAsync(broker.url);
  afterFile(() => void client.end(true));
  let [isOnline, fresh] = [false, 0];
  client.on("message", (topic, text, { retain }) => {
    if (topic.includes("/monitors/")) isOnline = String(text) === "online";
    if (topic === configTopic(1) && !retain) fresh++;
  });
  await client.subscribeAsync("homeassistant/#");
  await until(() => isOnline);
  const before = fresh;
  await client.publishAsync("homeassistant/status", "online");
  await until(() => fresh > before);
  expect(fresh).toBe(before + 1);
});

withBroker("a replay's sensors expire, and a monitor takes its own back from it", async () => {
  const { monitor, flags, config, count, becomes } = await house();
  const { cwd } = await monitor(1);
  const input = Buffer.concat([framesOf([5], 1), framesOf([5], 2)]);
  expect((await motepack(["decode", ...flags], { cwd, input })).code).toBe(0);
  await until(() => count(configTopic(1)) === 3 && count(configTopic(2)));
  await becomes(1, "online online");
  expect(config(1)).not.toHaveProperty("expire_after");
  expect(config(2).expire_after).toBe(3600);
  expect(config(2)).not.toHaveProperty("availability");
});

const SDS011 = "aac00600060058d93dab";
const PMS5003 = `424d001c${"00".repeat(26)}00ab`;

withBroker("two devices of the catalogue whose messages have one name stay apart", async () => {
  const broker = await mosquitto();
  const { heard } = await broker.subscriber("homeassistant/sensor/+/pm25/config");
  for (const [device, hex] of [
    ["SDS011", SDS011],
    ["pms5003", PMS5003],
  ])
    await motepack(["decode", "--device", device, "--hex", hex, "--mqtt", broker.url, "--home-assistant"]);
  await until(() => heard.length === 2);
  expect(heard.map(([, text]) => JSON.parse(text))).toMatchObject([
    {
      unique_id: "motepack--sds011--particles-pm25",
      state_topic: "motepack/sds011/particles",
      device: { name: "sds011", model: expect.stringContaining("SDS018"), manufacturer: "Nova Fitness" },
    },
    {
      unique_id: "motepack--pms5003--particles-pm25",
      state_topic: "motepack/pms5003/particles",
      device: { name: "pms5003", manufacturer: "Plantower" },
    },
  ]);
});

withBroker("two running monitors of nameless sensors warn that they share a topic", async () => {
  const { flags, count } = await house();
  const warning = "another monitor also publishes motepack/sds011/particles";
  const feed = (monitor) => monitor.board.write(Buffer.from(SDS011, "hex"));
  const begin = () => monitorOn(["--device", "sds011", ...flags]);
  const both = [await begin(), await begin()];
  await until(() => (both.forEach(feed), both.every(({ stderr }) => stderr.includes(warning))));
  for (const monitor of both) await monitor.stop();
  // What stopped monitors have left at the broker is no rival.
  const later = await begin();
  for (let reading = 0; reading < 3; reading++) {
    const before = count("motepack/sds011/particles");
    feed(later);
    await until(() => count("motepack/sds011/particles") > before);
  }
  expect((await later.stop()).stderr).not.toContain("another monitor");
});

const replayTo = (url) =>
  motepack(["decode", "--device", "sds011", "--hex", SDS011, "--mqtt", url, "--home-assistant"]);

for (const [allowed, refused, code] of [
  ["homeassistant/#", "motepack/sds011/particles", 1],
  ["motepack/#", "homeassistant/#", 0],
])
  withBroker(`a broker that allows only ${allowed} is reported`, async () => {
    const writeList = (cwd) => writeFileSync(join(cwd, "acl"), `topic readwrite ${allowed}\n`);
    // With max_queued_messages 0, mosquitto 2.0.11 hangs up on a client whose message it refuses.
    const broker = await mosquitto("allow_anonymous true\nacl_file acl", writeList, "");
    const result = await replayTo(broker.url);
    expect(result.stderr.match(/(?<=does not let this login write )[^,]+/g)).toEqual([refused]);
    expect(result.code).toBe(code);
  });

withBroker("a broker that speaks only MQTT 3.1.1 gets the readings too", async () => {
  const broker = await mosquitto();
  const { heard } = await broker.subscriber("motepack/#");
  const old = await bridge((socket) =>
    socket.once("data", (hello) => {
      // A CONNACK that says "unacceptable protocol version".
      if (hello[hello.indexOf("MQTT") + 4] === 5) return void socket.end(Buffer.from("20020001", "hex"));
      const onward = connect(Number(broker.host.split(":")[1]), "127.0.0.1").on("error", () => {});
      onward.write(hello);
      socket.pipe(onward).pipe(socket);
    }),
  );
  expect((await replayTo(`mqtt://127.0.0.1:${old.port}`)).code).toBe(0);
  await until(() => heard.length);
  expect(heard[0][0]).toBe("motepack/sds011/particles");
});

test("a limit outlives a restart, and one monitor's loss is not another's", () => {
  const said = [];
  const monitor = (name) => new Availability(name, undefined, ({ text }) => said.push(text));
  const [before, after, other] = [monitor("a"), monitor("a"), monitor("b")];
  const rhythm = new Rhythm();
  for (const now of [0, 20, 40, 60, 80]) {
    rhythm.hear(now);
    before.heard("d", now, rhythm, true);
  }
  after.read("d", said.at(-1), true, 0);
  after.expire(90);
  expect(JSON.parse(said.at(-1))).toEqual({ status: "online", monitor: "a", expire_after: 90 });
  other.heard("d", 80, new Rhythm(), true);
  after.expire(91);
  const offline = said.at(-1);
  expect(JSON.parse(offline).status).toBe("offline");
  other.read("d", offline, false, 91);
  expect(JSON.parse(said.at(-1))).toEqual({ status: "online", monitor: "b", expire_after: 90 });
  other.expire(171);
  expect(JSON.parse(said.at(-1))).toMatchObject({ status: "offline", monitor: "b" });
});

test.each([
  [["--expire-after", "soon"], "such as 90, 10min or 2h, or never"],
  [["--expire-after", "never"], "Add --home-assistant"],
])("%j is refused", async (args, advice) => {
  const result = await motepack(["decode", "--device", "mh-z19", "--hex", "ff86027c42000000ba", ...args]);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(advice) });
});
