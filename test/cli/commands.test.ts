import { expect, test } from "vitest";
import { launch, motepack, plain, readingsIn } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { slowTest } from "../support/tools.ts";
import { WEATHER, WEATHER_SCHEMA } from "../support/vectors.ts";

const cwd = scratch({ "motepack.yaml": WEATHER_SCHEMA, "bad.yaml": "mesages: {}" });

test("npm start prints ten readings from the simulator", async () => {
  const { stdout, code } = await launch("npm start --silent", [], { shell: true }).done;
  expect(stdout).toMatch(
    /^time +temperature +humidity.*\n +°C +% +hPa +V\n([\d:.]+ +[12]\d\.\d\d .* 3\.30\n){10}$/,
  );
  expect(code).toBe(0);
});

test("check draws the bits, and gives its figures as JSON", async () => {
  const { stdout } = await motepack(["check"], { cwd });
  expect(stdout).toContain("weather: 57 bits, 8 bytes; fits nrf24");
  expect(stdout).toContain("aaaaaaaa bbaaaaaa ccbbbbbb cccccccc dddddccc dddddddd eeeeeddd .......e");
  const facts = JSON.parse((await motepack(["check", "--json"], { cwd })).stdout);
  expect(facts.messages).toMatchObject([{ name: "weather", bits: 57, bytes: 8, fingerprint: "2f49f0eb" }]);
});

slowTest.each([
  [["check", "--schema", "bad.yaml"], 2, "bad.yaml:1:1 unknown key"],
  [["check", "--schema", "none.yaml"], 2, "no schema at none.yaml"],
  [["chek"], 2, "Did you mean check"],
  [["decode", "--format", "xml"], 2, "table, jsonl, csv"],
  [["decode", "none.txt"], 2, "no such file"],
  [["monitor", "--count", "x"], 2, "whole number"],
  [["build", "--board", "pico"], 2, "no main.ts"],
  [["init", "x", "--board", "pcio"], 2, "Did you mean pico"],
  [["decode", "--hex", "f9", "d7"], 2, "in quotes"],
  [["decode", "--hex", "f9d7"], 1, "too short"],
])("%j exits %i and says why", async (args, code, message) => {
  const result = await motepack(args, { cwd });
  expect([result.stderr, result.code, result.stdout]).toEqual([expect.stringContaining(message), code, ""]);
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

slowTest.each(["text", "cobs"])(
  "encode --frames and decode meet, and count lost packets (%s)",
  async (serial) => {
    const fields = { node: { type: "u4", role: "node" }, n: { type: "u8", role: "counter" } };
    const cwd = scratch({ "motepack.yaml": { serial, messages: { m: { fields } } } });
    const input = "node,n\n1,5\n2,90\n1,8\n2,90\n2,91\n";
    const { stdout, stderr } = await motepack(["decode"], {
      cwd,
      input: (await motepack(["encode", "--frames"], { cwd, input })).bytes,
    });
    expect(readingsIn(stdout).map(({ values }) => values.n)).toEqual([5, 90, 8, 90, 91]);
    expect(stderr).toBe("5 readings, 0 damaged, 2 lost, 1 repeated\n");
  },
);

test("frames of another layout are named as such", async () => {
  const other = scratch({ "motepack.yaml": WEATHER_SCHEMA.replace("light", "lux") });
  const input = WEATHER.map(({ values }) => JSON.stringify(values)).join("\n");
  const { bytes } = await motepack(["encode", "--frames"], { cwd, input });
  const { stdout, stderr, code } = await motepack(["decode"], { cwd: other, input: bytes });
  expect([stdout, stderr, code]).toEqual(["", expect.stringMatching(/another layout.*2f49f0eb/), 1]);
  expect(plain(readingsIn((await motepack(["decode"], { cwd, input: bytes })).stdout))).toEqual(
    plain(WEATHER),
  );
});

slowTest("encode names the line that it refuses, and goes on", async () => {
  const input = [{ ...WEATHER[0].values, light: -1 }, WEATHER[1].values]
    .map((values) => JSON.stringify(values))
    .join("\n");
  const { stdout, stderr, code } = await motepack(["encode"], { cwd, input });
  expect([stdout, code]).toEqual([`${WEATHER[1].hex}\n`, 1]);
  expect(stderr).toContain("stdin:1 weather.light is -1, outside its range of 0 to 65535");
});

slowTest("the simulator shows an exception, and breaks off code that never yields", async () => {
  const source =
    'setTimeout(() => { for (;;) getTime(); }, 1); I2C1.writeTo(1, 2); throw new Error("\\x1b]0;x");';
  const cwd = scratch({ "motepack.yaml": WEATHER_SCHEMA, "main.ts": source });
  const { stderr, code } = await motepack(["flash", "--port", "sim", "--monitor"], { cwd });
  expect(stderr).toMatch(
    /I2C1.writeTo is not simulated.*\nboard: Uncaught Error: \\x1b\]0;x\nboard: Execution Interrupted/,
  );
  expect(code).toBe(1);
});

slowTest("encode does not pack null for a field whose column is mistyped", async () => {
  const cwd = scratch({
    "motepack.yaml": { messages: { m: { fields: { n: "u8", depth: { type: "u8", optional: true } } } } },
  });
  expect(await motepack(["encode"], { cwd, input: "n,detph\n1,5\n" })).toMatchObject({
    stdout: "",
    stderr: expect.stringContaining("Did you mean depth"),
  });
  expect((await motepack(["encode"], { cwd, input: "n,comment\n1,5\n" })).stdout).toBe("01ff\n");
});

slowTest("a row that starts with a spreadsheet's error is refused, not taken for a comment", async () => {
  const input = "temperature,humidity,pressure,light,battery\n# a note\n#DIV/0!,0,300,0,2\n";
  const { stderr, code } = await motepack(["encode"], { cwd, input });
  expect([stderr, code]).toEqual([expect.stringMatching(/^stdin:3 weather.temperature is "#DIV/), 1]);
});
