import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { LIMITS } from "../../../host/base/limits.ts";
import { loadSchema } from "../../../host/library/index.ts";
import { mosquitto } from "../../support/broker.ts";
import { until } from "../../support/cli.ts";
import { commanded } from "../../support/commands.ts";
import { bridge, upTo } from "../../support/live.ts";
import { testWith } from "../../support/tools.ts";

const test = testWith("mosquitto");
const schema = {
  messages: {
    lamp: { id: 1, fields: { level: "u8" } },
    ping: { id: 2, fields: { who: { type: "string", length: 3, role: "node" } } },
  },
};
const says = (monitor, text, times = 1) => until(() => monitor.stderr.split(text).length > times, text);

async function setUp(args = ["--commands"], before = async () => {}) {
  const broker = await mosquitto();
  const { client, heard } = await broker.subscriber("site/#");
  const publish = (topic, text, retain = false) =>
    client.publishAsync(`site/${topic}`, text, { qos: 1, retain });
  await before(publish);
  // A way to the broker that the test can hold up.
  const ways = [];
  const way = await bridge((socket) => {
    const onward = connect(Number(broker.host.split(":")[1]), "127.0.0.1").on("error", () => {});
    socket.pipe(onward).on("data", (chunk) => socket.write(chunk));
    ways.push(Object.assign(onward, { peer: socket }));
  });
  const monitor = await commanded(["--mqtt", `mqtt://127.0.0.1:${way.port}/site`, ...args], { schema });
  if (args.length) await says(monitor, "taking commands");
  return { monitor, publish, heard, ways };
}

test("a set topic takes JSON and words, and nothing that is not a fresh command", async () => {
  const { monitor, publish, heard } = await setUp(["--commands"], (publish) =>
    publish("lamp/set", "level=99", true),
  );
  await says(monitor, "site/lamp/set: a retained message is not a command");
  await publish("lamp/set", "", true);
  monitor.board.write(loadSchema(schema).encodeFrame("ping", { who: "set" }));
  await until(() => heard.some(([topic]) => topic === "site/ping/set"));
  for (const bad of ['{"level": 256}', '{"level":', "on", '{"level": 1, "@port": "COM9"}'])
    await publish("lamp/set", bad);
  await publish("lmap/set", "level=1");
  await publish("lamp/set", '{"level": 1}');
  await publish("lamp/set", `@${monitor.address} level=2`);
  expect(await monitor.received(2)).toEqual([{ level: 1 }, { level: 2 }]);
  for (const text of [
    "outside its range",
    "not JSON",
    "is not of the form field=value",
    "not a port",
    "Did you mean lamp",
  ])
    expect(monitor.stderr).toContain(text);
  expect(monitor.stderr).not.toContain("ping/set");
});

test("without --commands a set topic is not heard", async () => {
  const { monitor, publish, heard } = await setUp([]);
  await publish("lamp/set", "level=1");
  monitor.board.write(loadSchema(schema).encodeFrame("lamp", { level: 7 }));
  await until(() => heard.some(([topic]) => topic === "site/lamp"));
  expect((await monitor.stop()).stderr).not.toContain("set");
  expect(monitor.board.bytesRead).toBe(0);
});

test("a flood is sent in order up to the limit, and the rest is refused", async () => {
  const { monitor, publish } = await setUp();
  await Promise.all(upTo(3 * LIMITS.waitingCommands).map((level) => publish("lamp/set", `level=${level}`)));
  await says(monitor, `already has ${LIMITS.waitingCommands} commands waiting`);
  expect((await monitor.received(3)).slice(0, 3)).toEqual(upTo(3).map((level) => ({ level })));
  expect((await monitor.stop()).stderr).toContain("is no longer watched");
});

test("a command is not sent late, after a lost connection or one that hung", async () => {
  const { monitor, publish, ways } = await setUp();
  for (const way of ways) way.pause();
  await publish("lamp/set", "level=1");
  await sleep(1000 * LIMITS.commandSeconds + 100);
  for (const way of ways) way.resume();
  await says(monitor, "may have waited over");

  for (const way of ways.splice(0)) way.destroy().peer.destroy();
  await publish("lamp/set", "level=2");
  await says(monitor, "taking commands", 2);
  await publish("lamp/set", "level=3");
  expect(await monitor.received(1)).toEqual([{ level: 3 }]);
});
