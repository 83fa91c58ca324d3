import { get } from "node:http";
import { expect, test } from "vitest";
import { LIMITS } from "../../host/base/limits.ts";
import { motepack, until } from "../support/cli.ts";
import { monitorOn } from "../support/live.ts";
import { scratch } from "../support/scratch.ts";
import { WEATHER, WEATHER_SCHEMA } from "../support/vectors.ts";

// Past this heap the process dies, and the test's own deadline caps the time.
const env = { NODE_OPTIONS: "--max-old-space-size=160" };
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const message = (fields) => `messages: { m: { fields: ${fields} } }`;

test.each([
  ["a huge file", `# ${"x".repeat(2e6)}`, "1048576 bytes"],
  [
    "an alias bomb",
    `a0: &a0 [x, x]\n${many(40, (i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join("\n")}`,
    "limit",
  ],
  ["deep groups", message(`${"{ g: { fields: ".repeat(17)}{ v: u8 }${" } }".repeat(17)}`), "16"],
  ["deep brackets", `messages: ${"[".repeat(200_000)}`, "limit"],
  [
    "a huge message",
    message("{ g: { count: 60000, fields: { h: { count: 60000, type: u64 } } } }"),
    "65536 bytes",
  ],
  [
    "too many messages",
    `messages:\n${many(1025, (i) => `  m${i}: { fields: { c: { type: u16, const: ${i} } } }`).join("\n")}`,
    "1024 messages",
  ],
  ["a huge batch", "messages: { m: { batch: true, radio: 4096, fields: { v: u8 } } }", "2048 bytes"],
])("a schema with %s is refused by its limit", async (_, text, limit) => {
  const { stderr, code } = await motepack(["check"], { cwd: scratch({ "motepack.yaml": text }), env });
  expect([stderr, code]).toEqual([expect.stringContaining(limit), 2]);
});

const { hex } = WEATHER[0];
const uplink = '{"deviceInfo":{},"fPort":1,"data":"+dcW9wYQ0AA="}';
const cwd = scratch({ "motepack.yaml": WEATHER_SCHEMA });
const smallHeap = { NODE_OPTIONS: "--max-old-space-size=48" };

test.each(
  [
    ["a line", `${hex}\n${"f9".repeat(4e7)}\n${hex}\n`, "1048576 bytes"],
    ["a JSON object", `${uplink}\n{"a":"${"x".repeat(8e7)}"}\n${uplink}`, "1048576 bytes"],
    ["a CSV cell", `n,payload\n1,${hex}\n2,"${"x".repeat(8e7)}"\n3,${hex}`, "1048576 bytes"],
    ["a packet", `${hex}\n${"00".repeat(70_000)}\n${hex}`, "65536 bytes"],
  ].map(([name, text, limit]) => [name, () => text, limit]),
)("%s past its limit costs only itself", async (_, text, limit) => {
  const { stderr, code } = await motepack(["decode"], { cwd, env: smallHeap, input: text() });
  expect([stderr, code]).toEqual([expect.stringMatching(new RegExp(`limit of ${limit}[^]*2 readings`)), 1]);
});

test.each([
  " ",
  "0",
  "1 ",
  "a,",
  "[",
  "{",
  '"',
  "'",
  "\\",
  "(",
  "#1",
  "0x",
  "1:",
  "/*",
  "b'",
  "-",
  "=",
  "~",
  "é",
  "1.",
  "[1,",
  "rssi ",
  "f9_",
])(
  "a line of %j just within the limit does not stall the reader",
  async (unit) => {
    const line = unit.repeat(Math.floor(900_000 / unit.length));
    const { stderr } = await motepack(["decode"], { cwd, env, input: `${hex}\n${line}x\n${hex}\n` });
    expect(stderr.slice(-200)).toMatch(/[23] readings/);
  },
  30_000,
);

test("one browser too many is told the limit", async () => {
  const monitor = await monitorOn(["--listen", "0"]);
  await until(() => monitor.stderr.includes("http:"));
  const open = () =>
    new Promise((resolve) => get(`${/http:\S+/.exec(monitor.stderr)}events`, resolve).on("error", () => {}));
  await Promise.all(many(LIMITS.browsers, open));
  expect(String(await (await open()).toArray())).toBe("over the limit of 16 browsers");
});
