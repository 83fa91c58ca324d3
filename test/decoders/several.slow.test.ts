import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { motepack, readingsIn } from "../support/cli.ts";
import { monitorOn } from "../support/live.ts";
import { scratch } from "../support/scratch.ts";

const FILES = {
  "air.yaml": "messages: { m: { fields: { t: { type: i16, step: 0.1, unit: °C } } } }",
  "soil.yaml": "messages: { m: { fields: { t: u8, wet: u16 } } }",
  "tank.yaml": "messages: { m: { fields: { level: u16 } } }",
};
const BOTH = ["--schema", "air.yaml", "--schema", "soil.yaml"];

test("each packet takes the schema that it fits, and models share no column", async () => {
  const input = "d700\n050102\n";
  const decode = (...args) =>
    motepack(["decode", "--input", "hex", ...BOTH, ...args], { cwd: scratch(FILES), input });
  expect(readingsIn((await decode()).stdout)).toEqual([
    { message: "m", values: { t: 21.5 }, meta: { model: "air" } },
    { message: "m", values: { t: 5, wet: 513 }, meta: { model: "soil" } },
  ]);
  expect((await decode("--format", "csv")).stdout).toMatch(
    /^time,message,air.m.t,soil.m.t,soil.m.wet,meta.*\n,air.m,21.5,,,.*air\n,soil.m,,5,513,.*soil\n$/,
  );
  expect(await decode("--schema", "tank.yaml")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("the packet fits both air and tank"),
  });
});

test("a recording holds the schemas that it needs", async () => {
  const cwd = scratch(FILES);
  const monitor = await monitorOn([...BOTH, "--record", "log", "--count", "2"], { cwd });
  monitor.board.write(loadSchema(FILES["soil.yaml"]).encodeFrame("m", { t: 1, wet: 2 }));
  monitor.board.write(loadSchema(FILES["air.yaml"]).encodeFrame("m", { t: 3 }));
  const { stdout } = await monitor.done;
  expect(readingsIn(stdout).map(({ meta }) => meta.model)).toEqual(["soil", "air"]);
  const elsewhere = scratch({ log: readFileSync(join(cwd, "log")) });
  expect(await motepack(["decode", "log"], { cwd: elsewhere })).toMatchObject({ stdout, code: 0 });
});
