import { createSocket } from "node:dgram";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Codec } from "../../../host/decoders/codec/codec.ts";
import { Discovery } from "../../../host/sinks/mqtt/discovery.ts";
import { motepack, readingsIn, start, until } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";

const DATA = [
  { t: 21.5, gps: null },
  { t: 22, gps: { lat: 1.5 }, on: true, list: [1, { a: 2 }], "=a'b\"c, d": "=1+1" },
  { t: "error" },
];
const VENDOR = `function decodeUplink({ bytes }) {
  return { data: ${JSON.stringify(DATA)}[bytes[0]], warnings: bytes[0] === 2 ? ["the probe is loose"] : [] };
}`;

test.each([
  ["for (;;) try { for (;;); } catch {}", /ran over the limit of 2000000 steps/],
  ["Array.prototype.indexOf.call({ length: 2 ** 50 }, 1)", /ran over the limit of 10 s/],
  ["(function again() { again(); })()", /^v.js:2 threw InternalError: stack overflow/],
  ['JSON.parse("[".repeat(1e5))', /stack overflow/],
  ["for (const all = []; ; ) all.push(new Uint8Array(1 << 22))", /64 MB of memory/],
  ["try { new Uint8Array(1 << 28); } catch {}", /64 MB of memory/],
  ["null.x", /^v.js:2 threw TypeError/],
  ['throw "no"', /^v.js threw "no"/],
])("%s costs one packet", (fault, problem) => {
  const codec = new Codec(
    "v",
    "v.js",
    `function Decoder(bytes) {\nif (bytes[0]) { ${fault} }\nreturn { ok: 1 }; }`,
  );
  expect(() => codec.decode({ bytes: Uint8Array.of(1), port: 1 })).toThrow(problem);
  expect(codec.decode({ bytes: Uint8Array.of(0), port: 1 })[0].values).toEqual({ ok: 1 });
});

test("every output has all the data, as its shape grows", async () => {
  const cwd = scratch({ "vendor.js": VENDOR, "log.txt": "00\n01\n02\n" });
  const decode = (format = undefined) =>
    motepack(
      [
        "decode",
        "log.txt",
        "--input",
        "hex",
        "--codec",
        "vendor.js",
        ...(format ? ["--format", format] : []),
      ],
      { cwd },
    );
  const { stdout, stderr } = await decode();
  expect(readingsIn(stdout).map(({ values }) => values)).toEqual(DATA);
  expect(stderr).toContain("the probe is loose");
  expect((await decode("csv")).stdout.split("\n")).toEqual([
    `time,message,t,gps.lat,on,list,"'=a'b""c, d",values.others`,
    ",uplink,21.5,,,,,",
    `,uplink,22,1.5,true,"[1,{""a"":2}]",'=1+1,`,
    `,uplink,"""error""",,,,,`,
    "",
  ]);
  expect((await decode("influx")).stdout.replace(/ \d+$/gm, "").split("\n")).toEqual([
    "uplink t=21.5",
    String.raw`uplink t=22,gps.lat=1.5,on=true,list="[1,{\"a\":2}]",\=a'b"c\,\ d="=1+1"`,
    String.raw`uplink t\ (text)="error"`,
    "",
  ]);
  expect((await decode("table")).stdout).toMatch(
    /21.5[^]*gps.lat 1.5 +on true +list \[1,{"a":2}\].*=1\+1[^]*error/,
  );
});

test("a name stays text in Home Assistant's template", () => {
  const codec = new Codec("v", "v.js", String.raw`const Decoder = () => ({ "a'] }}\\": 1 });`);
  const [{ values }] = codec.decode({ bytes: Uint8Array.of(0) });
  const discovery = new Discovery(codec.layout, { id: "v", name: "v", stateTopic: "t" }, expect.unreachable);
  const [{ text }] = discovery.publicationsForNew(values, codec.layout.messages[0]);
  const name = String.raw`'a\'] }}\\'`;
  expect(JSON.parse(text).value_template).toBe(
    `{% if ${name} in value_json['values'] %}{{ value_json['values'][${name}] }}{% endif %}`,
  );
});

test("a recording holds no codec's code, and runs none that the command does not name", async () => {
  const cwd = scratch({ "vendor.js": VENDOR });
  const flags = ["--codec", "vendor.js", "--record", "log", "--count", "1"];
  const monitor = start(["monitor", "--port", "udp://127.0.0.1:0", ...flags], { cwd });
  const portOf = () => /127\.0\.0\.1:([1-9]\d*)/.exec(monitor.stderr)?.[1];
  await until(portOf);
  const socket = createSocket("udp4");
  socket.send(Uint8Array.of(0), Number(portOf()), "127.0.0.1", () => socket.close());
  const { stdout } = await monitor.done;
  expect(readingsIn(stdout)[0].values).toEqual(DATA[0]);
  expect(readFileSync(join(cwd, "log"), "utf8")).not.toMatch(/decodeUplink|vendor\.js/);
  expect(await motepack(["decode", "log"], { cwd })).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("this was recorded with the codec vendor"),
  });
  expect(await motepack(["decode", "log", "--codec", "vendor.js"], { cwd })).toMatchObject({
    code: 0,
    stdout,
  });
});
