import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LIMITS } from "../../../host/base/limits.ts";
import { Outbox } from "../../../host/sinks/mqtt/outbox.ts";
import { mosquitto } from "../../support/broker.ts";
import { motepack, plain, readingsIn, start, until } from "../../support/cli.ts";
import { bridge, COUNTED, countsIn, framesOf, monitorOn, upTo } from "../../support/live.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";
import { fixture, WEATHER, WEATHER_SCHEMA } from "../../support/vectors.ts";

const withBroker = testWith("mosquitto");

withBroker("a broker's restart in mid-stream loses no reading", async () => {
  const broker = await mosquitto();
  const { heard } = await broker.subscriber("motepack/m/1");
  const counts = () => [...new Set(heard.map(([, text]) => JSON.parse(text).values.n))].sort((a, b) => a - b);
  const monitor = await monitorOn(["--mqtt", broker.url]);
  monitor.board.write(framesOf(upTo(3000)));
  await until(() => heard.length > 100);
  await broker.stop();
  monitor.board.write(framesOf(upTo(3000, 3000)));
  await until(() => countsIn(monitor.stdout).length === 6000);
  await broker.start();
  await until(() => counts().length === 6000);
  expect([counts(), await monitor.stop()]).toMatchObject([
    upTo(6000),
    { stderr: expect.stringMatching(/lost mqtt[^]*again/), code: 0 },
  ]);
});

withBroker("two decoders on a shared subscription together get each raw packet once", async () => {
  const broker = await mosquitto();
  const cwd = scratch({ "motepack.yaml": COUNTED });
  const decoders = [1, 2].map(() =>
    start(["monitor", "--port", `${broker.url}/$share/fleet/site/+/raw`], { cwd }),
  );
  await until(() => decoders.every(({ stderr }) => stderr.includes("subscribed")));
  (await monitorOn(["--mqtt", `${broker.url}/site/a`, "--raw"], { cwd: scratch() })).board.write(
    framesOf(upTo(200)),
  );
  const shares = () => decoders.map(({ stdout }) => countsIn(stdout));
  await until(() => shares().flat().length >= 200);
  expect(
    shares()
      .flat()
      .sort((a, b) => a - b),
  ).toEqual(upTo(200));
  expect(shares().map((share) => share.length > 0)).toEqual([true, true]);
});

withBroker("a topic of LoRaWAN uplinks and bare packets is decoded and recorded", async () => {
  const broker = await mosquitto();
  const cwd = scratch({ "motepack.yaml": WEATHER_SCHEMA });
  const monitor = start(["monitor", "--port", `${broker.url}/up/#`, "--count", "3", "--record", "log"], {
    cwd,
  });
  await until(() => monitor.stderr.includes("subscribed"));
  const { client } = await broker.subscriber("none");
  const uplink = readFileSync(fixture("captures", "things-stack.jsonl"), "utf8").split("\n")[0];
  for (const message of [uplink, Buffer.from(WEATHER[1].hex, "hex"), WEATHER[2].hex])
    await client.publishAsync("up/x", message, { qos: 1 });
  const { stdout } = await monitor.done;
  expect(plain(readingsIn(stdout))).toEqual(plain(WEATHER.slice(0, 3)));
  expect((await motepack(["decode", "log"], { cwd })).stdout).toBe(stdout);
});

withBroker(
  "Home Assistant is told of each sensor, and a node's name stays one level of a topic",
  async () => {
    const broker = await mosquitto();
    const { heard } = await broker.subscriber("#");
    const fields = { t: { type: "i8", unit: "°C" }, name: { type: "string", length: "rest", role: "node" } };
    const cwd = scratch({ "motepack.yaml": { messages: { m: { fields } } } });
    await motepack(["decode", "--hex", "15612f23", "--mqtt", broker.url, "--home-assistant"], { cwd });
    await until(() => heard.length === 2);
    expect(heard.map(([topic]) => topic)).toEqual([
      expect.stringMatching(/^homeassistant\/sensor\/[\w-]+\/t\/config$/),
      "motepack/m/a%2f%23",
    ]);
    expect(JSON.parse(heard[0][1])).toMatchObject({
      state_topic: heard[1][0],
      value_template: "{{ value_json['values']['t'] }}",
      unit_of_measurement: "°C",
      device_class: "temperature",
    });
  },
);

testWith("mosquitto", "openssl")("TLS and a login work, and no password is ever printed", async () => {
  const broker = await mosquitto("certfile cert\nkeyfile key\npassword_file users", (cwd) => {
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert";
    execFileSync("openssl", request.split(" "), { cwd, stdio: "pipe" });
    execFileSync("mosquitto_passwd", ["-c", "-b", "users", "ann", "s3cret@/"], { cwd });
  });
  const cwd = scratch({ "motepack.yaml": WEATHER_SCHEMA });
  const trusting = ["--mqtt-ca", join(broker.cwd, "cert")];
  for (const [login, more, message, code] of [
    ["ann:s3cret%40%2F", trusting, "1 reading", 0],
    ["ann:s3cret@/", trusting, "1 reading", 0],
    ["ann:s3cret", trusting, "refuses the login\n  Check the user's name and the password", 1],
    ["ann:s3cret", [...trusting, "--home-assistant"], "refuses the login\n  Check the user's name", 1],
    ["ann", trusting, "refuses the login\n  A user was given, but no password", 1],
    ["ann:s3cret", [], "--mqtt-ca", 1],
  ]) {
    const result = await motepack(
      ["decode", "--hex", WEATHER[0].hex, "--mqtt", `mqtts://${login}@${broker.host}`, ...more],
      { cwd, env: { DEBUG: "*" } },
    );
    expect([result.stderr, result.code]).toEqual([expect.stringContaining(message), code]);
    expect(result.stderr).not.toContain("s3cret");
  }
});

test("the queue for a broker that is away is bounded, and counts what it drops", async () => {
  const [told, sent, listeners] = [[], [], []];
  const client = {
    connected: false,
    on: (event, listener) => (event === "connect" && listeners.push(listener), client),
    endAsync: async () => {},
  };
  client.publish = (_topic, text, _options, done) => (sent.push(Number(text)), queueMicrotask(done));
  const outbox = new Outbox({ client, name: "it" }, (text) => told.push(text));
  for (const n of upTo(LIMITS.queuedReadings + 7)) outbox.post({ topic: "t", text: String(n) });
  client.connected = true;
  listeners.forEach((listener) => listener());
  expect([await outbox.close(), sent[0], sent.length, told.at(-1)]).toEqual([
    false,
    7,
    LIMITS.queuedReadings,
    "7 messages did not reach it",
  ]);
});

withBroker("a payload that happens to spell JSON or hex is still its bytes", async () => {
  const broker = await mosquitto();
  const cwd = scratch({ "motepack.yaml": { messages: { m: { fields: { v: "u16" } } } } });
  const monitor = start(["monitor", "--port", `${broker.url}/t`, "--count", "2"], { cwd });
  await until(() => monitor.stderr.includes("subscribed"));
  const { client } = await broker.subscriber("none");
  for (const message of ['{"x":1}', "{}", "ab"]) await client.publishAsync("t", message, { qos: 1 });
  const { stdout, stderr } = await monitor.done;
  expect([readingsIn(stdout).map(({ values }) => values.v), stderr]).toEqual([
    [0x7d7b, 0x6261],
    expect.stringContaining("holds no payload"),
  ]);
});

test("a broker that drops each connection is not waited for without end", async () => {
  const accepted = Buffer.from("20020000", "hex");
  const { port } = await bridge((socket) => socket.once("data", () => socket.end(accepted)));
  const { code, stderr } = await motepack(
    ["decode", "--hex", WEATHER[0].hex, "--mqtt", `mqtt://127.0.0.1:${port}`],
    { cwd: scratch({ "motepack.yaml": WEATHER_SCHEMA }) },
  );
  expect([code, stderr]).toEqual([1, expect.stringContaining("1 message did not reach")]);
});
