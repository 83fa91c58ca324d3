import { expect, test } from "vitest";
import { decodeText } from "../../host/base/text-encoding.ts";
import { makeFrame } from "../../host/framing/frame.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { motepack, readingsIn } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const SCHEMA = "messages: { tiny: { fields: { t: i16, h: u8 } } }";
const FIRST = { t: 2137, h: 45 }; // 59 08 2d
const SECOND = { t: -325, h: 88 }; // bb fe 58
const time = "2026-03-02T10:15:01.000Z";
const jsonLines = (...entries) => entries.map((entry) => `${JSON.stringify(entry)}\n`).join("");

async function decode(content, ...flags) {
  const cwd = scratch({ "motepack.yaml": SCHEMA, capture: content });
  const result = await motepack(["decode", "capture", ...flags], { cwd });
  return { ...result, values: readingsIn(result.stdout).map((record) => record.values) };
}

test("--skip comes first, then --xor, then --radiohead", async () => {
  const { stdout } = await decode("aa00fdfefda6f5d2\n", "--skip", "1", "--xor", "fffd", "--radiohead");
  expect(readingsIn(stdout)).toMatchObject([{ values: FIRST, meta: { to: 255, from: 0, id: 1, flags: 0 } }]);
});

test("binary records are cut with their header, and with padding that the key covers", async () => {
  const flags = ["--skip", "1", "--xor", "ff"];
  expect((await decode(Buffer.from("01a6f7d2014401a7", "hex"), ...flags)).values).toEqual([FIRST, SECOND]);
  const padded = Buffer.from("01a6f7d2".padEnd(64, "f") + "014401a7".padEnd(64, "f"), "hex");
  expect((await decode(padded, ...flags)).values).toEqual([FIRST, SECOND]);
});

test("a recording keeps the options of its session", async () => {
  const session = { schema: SCHEMA, ports: 1, skip: 1, xor: "ff" };
  const content = jsonLines(
    { motepack: "recording", version: 1 },
    { time, session },
    { time, packet: "01a6f7d2" },
  );
  expect(await decode(content)).toMatchObject({ code: 0, values: [FIRST] });
});

test("a rotated recording is read by --schema, or from its next session", async () => {
  const { fingerprint } = loadLayout(SCHEMA, "schema").messages[0];
  const entry = (hex) => ({
    time,
    port: "a",
    bytes: Buffer.from(makeFrame(Buffer.from(hex, "hex"), fingerprint, "text")).toString("base64"),
  });
  const rotated = `ZWxsbw=="}\n${jsonLines(entry("59082d"), { time, session: { schema: SCHEMA, ports: 1 } }, entry("bbfe58"))}`;
  const named = await decode(rotated, "--schema", "motepack.yaml", "--xor", "ff");
  expect(named).toMatchObject({ code: 0, values: [FIRST, SECOND] });
  const stderr = expect.stringContaining("lost its first lines");
  expect(await decode(rotated)).toMatchObject({ code: 1, values: [SECOND], stderr });
});

test("an assumed code page is told once, and --encoding names another", async () => {
  const content = Buffer.from("device,payload\n\xe8ap,59082d\n\xe8ap,bbfe58\n", "latin1");
  expect((await decode(content)).stderr.match(/Windows-1252/g)).toHaveLength(1);
  const { stdout, stderr } = await decode(content, "--encoding", "windows-1250");
  expect([readingsIn(stdout)[0].meta.device, stderr.includes("1252")]).toEqual(["čap", false]);
});

test("a stray byte leaves the UTF-8 around it whole", () => {
  expect(decodeText(Buffer.concat([Buffer.from("°C "), Buffer.of(0xb5), Buffer.from(" 温")]))).toBe(
    "°C µ 温",
  );
});
