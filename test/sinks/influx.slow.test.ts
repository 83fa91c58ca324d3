import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { motepack } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const TIME = "2026-03-02T10:15:00Z";
const NS = 1772446500000000000n;

const schemaOf = (fields) => ({ messages: { m: { fields } } });

async function influx(fields, log, env = {}) {
  const cwd = scratch({ "motepack.yaml": schemaOf(fields), log });
  return motepack(["decode", "log", "--input", "hex", "--format", "influx"], { cwd, env });
}

const KINDS = {
  time: "u8",
  sender: { type: "i16", step: 0.1 },
  on: { type: "bool" },
  wide: "i64",
  widest: "u64",
  ratio: "f32",
  at: { fields: { x: "u8" }, count: 2 },
  name: { type: "string", length: "u8", role: "node" },
};
const NAMES = ['a b,c="d"', "end\\", "two\nlines", "°%5C"];

/** The encoder refuses NaN and infinity, so they take the place of 1.5 and 2.5. */
const hexOf = (row) =>
  Buffer.from(row).toString("hex").replace("0000c03f", "0000c07f").replace("00002040", "0000807f");

function kinds() {
  const values = {
    time: 1,
    sender: -2.5,
    on: true,
    wide: -(2n ** 63n) + 1n,
    widest: 2n ** 64n - 1n,
    at: [{ x: 3 }, { x: 4 }],
  };
  const schema = loadSchema(schemaOf(KINDS));
  const rows = [...NAMES, NAMES[0]].map((name, i) =>
    schema.encode("m", { ...values, name, ratio: [0.5, 1.5, 2.5][i % 3] }),
  );
  return influx(KINDS, rows.map((row) => `${TIME} ${hexOf(row)}\n`).join(""));
}

test("each kind of value is spelled as the protocol says", async () => {
  const { stdout, stderr } = await kinds();
  const same =
    'values.time=1,values.sender=-2.5,on=true,wide=-9223372036854775807i,widest="18446744073709551615"';
  const at = "at[0].x=3,at[1].x=4";
  expect(stdout.split("\n").slice(0, 3)).toEqual([
    String.raw`m,sender=a\ b\,c\="d" ${same},ratio=0.5,${at},name="a b,c=\"d\"" ${NS}`,
    String.raw`m,sender=end%5C ${same},${at},name="end\\" ${NS}`,
    String.raw`m,sender=two%0Alines ${same},${at},name="two\\x0alines" ${NS}`,
  ]);
  expect(stderr).toContain("left out");
});

test("times keep their digits and zone, and no two are the same", async () => {
  const log = `${TIME} 01 00 00 00\n2026-03-02T11:15:00.123456789+01:00 02 00 00 00\n2026-03-02 05:15:00 03 00 00 00\n10:15:00 04 00 00 00\n05 00 00 00\n06 00 00 00\n`;
  const before = BigInt(Date.now()) * 1_000_000n;
  const { stdout, stderr } = await influx({ v: "u32" }, log, { TZ: "America/New_York" });
  const times = stdout.match(/\d+$/gm).map(BigInt);
  expect(times.slice(0, 3)).toEqual([NS, NS + 123456789n, NS + 1n]);
  expect(new Set(times.filter((time) => time >= before)).size).toBe(3);
  expect([stdout, stderr]).toEqual([
    expect.stringContaining('v=4,meta.time="10:15:00"'),
    expect.stringMatching(/no zone[^]*no date/),
  ]);
});

test("a key keeps its type and unit when the schema changes", async () => {
  const fields = [{ type: "u8" }, { type: "u8", step: 0.5 }, { type: "bool" }, { type: "u8", unit: "K" }];
  const entries = fields.flatMap((v) => [
    { time: TIME, session: { schema: JSON.stringify(schemaOf({ v })), ports: 1 } },
    { time: TIME, packet: "01" },
  ]);
  const log = [{ motepack: "recording", version: 1 }, ...entries]
    .map((entry) => `${JSON.stringify(entry)}\n`)
    .join("");
  const { stdout } = await motepack(["decode", "log", "--format", "influx"], { cwd: scratch({ log }) });
  expect(stdout).toBe(
    `m v=1 ${NS}\nm v=0.5 ${NS + 1n}\nm v\\ (flag)=true ${NS + 2n}\nm v\\ (number\\ K)=1 ${NS + 3n}\n`,
  );
});
