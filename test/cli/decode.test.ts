import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { motepack, plain, readingsIn } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { slowTest } from "../support/tools.ts";
import { bytesOf, fixture, WEATHER, WEATHER_SCHEMA } from "../support/vectors.ts";

const cwd = scratch({ "motepack.yaml": WEATHER_SCHEMA });
const captures = readdirSync(fixture("captures")).filter((name) => !/^(schema|expected)\./.test(name));
const expected = readingsIn(readFileSync(fixture("captures", "expected.jsonl"), "utf8"));

slowTest.each(captures)("%s decodes with no flag but --schema", async (name) => {
  const { stdout, code } = await motepack(["decode", "--schema", "schema.json", name], {
    cwd: fixture("captures"),
  });
  expect([plain(readingsIn(stdout)), code]).toEqual([expected, 0]);
});

slowTest("a bad line is named and the rest decode; a file with no packets says so", async () => {
  const mixed = await motepack(["decode"], { cwd, input: `${WEATHER[0].hex}\nf9d716\n${WEATHER[1].hex}\n` });
  expect([readingsIn(mixed.stdout).length, mixed.stderr, mixed.code]).toEqual([
    2,
    expect.stringContaining("stdin:2 the packet is too short"),
    1,
  ]);
  for (const input of [
    "",
    "Dear diary,\nit rained.\n",
    Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"),
  ]) {
    expect(await motepack(["decode"], { cwd, input })).toMatchObject({
      stdout: "",
      stderr: expect.stringContaining("found no packets"),
      code: 1,
    });
  }
});

test("--radiohead moves the header into meta", async () => {
  const { stdout } = await motepack(["decode", "--radiohead", "--hex", `ff020700${WEATHER[0].hex}`], { cwd });
  expect(readingsIn(stdout)).toMatchObject([
    { values: WEATHER[0].values, meta: { to: 255, from: 2, id: 7, flags: 0 } },
  ]);
});

slowTest("text from a packet drives no terminal and makes no formula", async () => {
  const fields = { n: "i8", text: { type: "string", length: "rest" } };
  const cwd = scratch({ "motepack.yaml": { messages: { m: { fields } } } });
  const hex = `ff${Buffer.from("=1+1\x1b[2J\u009b").toString("hex")}`;
  for (const flags of [["-f", "csv"], ["-f", "table"], ["-f", "jsonl"], ["--explain"]]) {
    const { stdout } = await motepack(["decode", "--hex", hex, ...flags], { cwd });
    expect(stdout).toMatch(/^[ -~\n]*=1\+1\\(x|u00)1b[ -~\n]*$/);
    if (flags[1] === "csv") expect(stdout).toBe("time,message,n,text\n,m,-1,'=1+1\\x1b[2J\\x9b\n");
  }
});

test("--explain marks each field, and shows where a bad packet stopped", async () => {
  const { stdout, code } = await motepack(
    ["decode", "--explain", "--hex", WEATHER[0].hex, "--hex", "f9d716"],
    { cwd },
  );
  expect(stdout).toContain("bits   11111001 11010111");
  expect(stdout).toMatch(/a {2}temperature +0-13 +6137 +0x17f9 +21.37 °C/);
  expect([stdout, code]).toEqual([
    expect.stringMatching(/stopped at bit 22: the packet is too short.*pressure/),
    1,
  ]);
});

slowTest("inspect reads bytes every way, in any base", async () => {
  const { stdout } = await motepack(["inspect", "--hex", "41ab3333 48656c6c6f 0000 680069002100"]);
  expect(stdout).toMatch(/ 0 +41 +01000001 +A +65 +65 +41\n/);
  expect(stdout).toMatch(/\n 0 +43841 +16811 +-21695 +16811 /);
  expect(stdout).toMatch(/\n 0 .* 21\.4 /);
  expect(stdout).toMatch(/2 +ASCII +"33Hello"[^]*11 +UTF-16LE +"hi!"/);
  expect((await motepack(["inspect", "--hex", "0102", "--radix", "2", "--width", "16"])).stdout).toContain(
    "big-endian:    0000000100000010",
  );
  expect((await motepack(["inspect", "--number", "36#zz", "--radix", "0x10"])).stdout).toBe("50f\n");
});

slowTest.each([
  [
    "a5 07 00 d6 2d|a5 08 00 db 2e|a5 09 ff f3 2d",
    [21.4, 21.9, -1.3],
    "{ type: i16, endian: big, step: 0.1 }",
  ],
  ["a5 07 33 33 41 ab", [21.4], "{ type: f32, endian: cdab }"],
  [
    WEATHER.map(({ hex }) => hex).join("|"),
    WEATHER.map(({ values }) => values.pressure),
    "{ type: u13, step: 0.1, offset: 300 }",
  ],
])("--find ranks first the field that gives the values: %s", async (packets, values, line) => {
  const { stdout } = await motepack(["inspect", "--find", values.join()], {
    input: packets.replaceAll("|", "\n"),
  });
  const schema = stdout.slice(stdout.indexOf("messages:"));
  expect(schema).toContain(line);
  const decoded = packets
    .split("|")
    .map((hex) => loadSchema(schema).decode(bytesOf(hex.replaceAll(" ", "")))[0].values.value);
  expect(decoded).toEqual(values);
  if (values.length === 3) expect(stdout).toContain("== constant: byte 0\n++ counts up: byte 1\n");
});

test("a constant of several bytes that differs is shown in hex", async () => {
  const schema = "messages: { air: { fields: { _start: { type: u32, endian: big, const: 0x424d001c } } } }";
  const cwd = scratch({ "motepack.yaml": schema });
  const { stderr } = await motepack(["decode", "--hex", "424d0024"], { cwd });
  expect(stderr).toContain("air._start is 0x424d0024, not 0x424d001c");
});
