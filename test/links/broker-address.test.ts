import { expect, test } from "vitest";
import { parseBrokerAddress } from "../../host/links/broker-address.ts";
import { motepack } from "../support/cli.ts";
import { COUNTED } from "../support/live.ts";
import { seeded } from "../support/random.ts";
import { scratch } from "../support/scratch.ts";

const UP = "v3/app@ttn/devices/+/up";

function read(text, environment = {}) {
  const { username, password, host, port, topic } = parseBrokerAddress(`mqtts://${text}`, environment);
  return [username, password, host, port, topic];
}

test.each([
  [`app@ttn:KEY@host/${UP}`, "app@ttn", "KEY", "host", 8883, UP],
  [`app@ttn:KEY@host:1/$share/g/${UP}`, "app@ttn", "KEY", "host", 1, `$share/g/${UP}`],
  ["app%40ttn:KEY@host/v3/other@ttn/#", "app@ttn", "KEY", "host", 8883, "v3/other@ttn/#"],
  [`host:1/${UP}`, undefined, undefined, "host", 1, UP],
  [
    "ann@mail.example:pw@host/ann@mail.example/t",
    "ann@mail.example",
    "pw",
    "host",
    8883,
    "ann@mail.example/t",
  ],
  ["ann:s3cret@/@host", "ann", "s3cret@/", "host", 8883, ""],
  ["ann@x:ab/c+d==@host/t", "ann@x", "ab/c+d==", "host", 8883, "t"],
  ["ann:p@s:s#?@host/a/#", "ann", "p@s:s#?", "host", 8883, "a/#"],
  ["ann:100%@host/50%", "ann", "100%", "host", 8883, "50%"],
  ["a%3Ab:%2F%25@host/a%40b", "a:b", "/%", "host", 8883, "a@b"],
  ["ann:@[::1]:2/a:b", "ann", "", "::1", 2, "a:b"],
  [`[::ffff:127.0.0.1]/${UP}`, undefined, undefined, "::ffff:127.0.0.1", 8883, UP],
  ["[fe80::1%25eth0]", undefined, undefined, "fe80::1%eth0", 8883, ""],
])("%s is read", (text, ...parts) => expect(read(text)).toEqual(parts));

test("the environment gives what the address lacks, unchanged", () => {
  const environment = { MOTEPACK_MQTT_USERNAME: "me@x", MOTEPACK_MQTT_PASSWORD: "a%40" };
  expect(read("host/me@x/t", environment)).toEqual(["me@x", "a%40", "host", 8883, "me@x/t"]);
  expect(read(`app@ttn@host/${UP}`, environment)).toEqual(["app@ttn", "a%40", "host", 8883, UP]);
  expect(read("ann:pw@host", environment).slice(0, 2)).toEqual(["ann", "pw"]);
});

test.each([
  ["ann:KEY@host/a@b/c", "two ways"],
  ["ann:12/KEY@host", "two ways"],
  ["host/a@b", "two ways"],
  ["[::1]:1883/a@b", "two ways"],
  ["ann:KEY@host:88x3/a@b", "two ways"],
  ["ann:KEY@/a@b", "two ways"],
  ["ann:p@ss/KEY@host:88x3", "two ways"],
  [`app@ttn:KEY@/${UP}`, "not a valid address for an MQTT broker"],
  [`app@ttn:KEY/${UP}`, "not a valid address for an MQTT broker"],
  ["ann:KEY", "not a valid address for an MQTT broker"],
  ["ann:KEY@::1", "not a valid address for an MQTT broker"],
  ["ann:KEY@host:65536", "not a valid address for an MQTT broker"],
])("%s is refused", (text, problem) => {
  expect(() => read(text)).toThrow(problem);
  expect(() => read(text)).not.toThrow("KEY");
});

test("any address is read as it was meant or refused, and is read once it is written as the error says", () => {
  const { pick, many, int, chance } = seeded(17);
  const word = (...more) =>
    many(int(1, 5), () => pick("a", "b.c", "12", "@", "/", "#", "+", ...more)).join("");
  const escaped = (text, marks) => text.replace(marks, encodeURIComponent);
  let refused = 0;
  for (let i = 0; i < 5000; i++) {
    const user = chance(0.8) ? `u${word()}` : undefined;
    const password = user && chance(0.8) ? `KEY${word(":", "%z")}` : undefined;
    const [written, host] = pick(["host", "host"], ["10.0.0.1", "10.0.0.1"], ["[::1]", "::1"]);
    const port = pick(undefined, 1883);
    const topic = pick("", UP, word(":", "%z"), word(":"));
    const address = (login, path) =>
      `${login ? `${login}@` : ""}${written}${port ? `:${port}` : ""}${path && `/${path}`}`;
    const login = password ? `${user}:${password}` : user;
    const meant = JSON.stringify([user, password, host, port ?? 8883, topic]);
    const advised = address(login && escaped(login, /[/%]/g), escaped(topic, /[@%]/g));
    expect(JSON.stringify(read(advised)), advised).toBe(meant);
    let got;
    try {
      got = JSON.stringify(read(address(login, topic)));
    } catch (error) {
      expect(error.message, address(login, topic)).toMatch(
        /^the broker's address can be read two ways[^K]*$/,
      );
      refused++;
      continue;
    }
    expect(got, address(login, topic)).toBe(meant);
  }
  expect(refused).toBeGreaterThan(1000);
  expect(refused).toBeLessThan(4000);
});

test("a password is not printed where the scheme or the option is misspelt", async () => {
  const cwd = scratch({ "motepack.yaml": COUNTED });
  const address = "mqqt://ann:KEY@127.0.0.1:1/t";
  for (const args of [
    ["monitor", "--port", address],
    ["monitor", `--mqqt=${address}`],
    ["decode", address],
  ]) {
    const { stderr } = await motepack(args, { cwd });
    expect(stderr).toContain("mqqt://…@127.0.0.1:1/t");
    expect(stderr).not.toContain("KEY");
  }
});
