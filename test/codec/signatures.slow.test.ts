import { createHmac } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { arrayOf, layoutFor, runNative, runOnAvr } from "../support/c-cases.ts";
import { motepack } from "../support/cli.ts";
import { build, testOnBoth } from "../support/firmware.ts";
import { program, reports } from "../support/firmware-cases.ts";
import { serverFor } from "../support/lorawan-server.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";
import { bytesOf, hexOf } from "../support/vectors.ts";

const text = (words) => hexOf(Buffer.from(words));
const LONG_DATA =
  "This is a test using a larger than block-size key and a larger than block-size data. The key needs to be hashed before being used by the HMAC algorithm.";
/** RFC 4231, test cases 1 to 7: the key, the data, and the HMAC. */
const RFC = [
  ["0b".repeat(20), text("Hi There"), "b0344c61d8db38535ca8afceaf0bf12b881dc200c9833da726e9376c2e32cff7"],
  [
    text("Jefe"),
    text("what do ya want for nothing?"),
    "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843",
  ],
  ["aa".repeat(20), "dd".repeat(50), "773ea91e36800e46854db8ebd09181a72959098b3ef8c122d9635514ced565fe"],
  [
    "0102030405060708090a0b0c0d0e0f10111213141516171819",
    "cd".repeat(50),
    "82558a389a443c0ea4cc819899f2083a85f0faa3e578f8077a2e3ff46729665b",
  ],
  ["0c".repeat(20), text("Test With Truncation"), "a3b6167473100ee06e0c796c2955552b"],
  [
    "aa".repeat(131),
    text("Test Using Larger Than Block-Size Key - Hash Key First"),
    "60e431591ee0b67f0d8a26aacbf5b77f8e0bc6213728c5140546040f0ee37f54",
  ],
  ["aa".repeat(131), text(LONG_DATA), "9b09ffa71b942fcb27635fbcd5b0e944bfdc63644f0713938a7f51535c3a35e2"],
];
/** The lengths around which SHA-256 needs another block. */
const EDGES = [0, 51, 52, 55, 56, 59, 60, 63, 64].map((length) => "5a".repeat(length));

const schemaFor = (length) => ({
  messages: {
    m: {
      fields: {
        data: { type: "bytes", length: "rest", max: 160 },
        _mac: { type: "bytes", length, check: "hmac-sha256" },
      },
    },
  },
});
afterEach(() => vi.unstubAllEnvs());

for (const [i, [key, data, mac]] of RFC.entries()) {
  const schema = schemaFor(mac.length / 2);
  const edges = i
    ? []
    : EDGES.map((edge) => [
        edge,
        edge + createHmac("sha256", bytesOf(key)).update(bytesOf(edge)).digest("hex"),
      ]);
  const cases = [[data, data + mac], ...edges];
  const forged = bytesOf(data + mac).map((byte, at) => (at ? byte : byte ^ 1));

  test(`RFC 4231 case ${i + 1} holds on the host and in a LoRaWAN codec`, async () => {
    vi.stubEnv("MOTEPACK_KEY", key);
    const [host, server] = [loadSchema(schema, { key }), await serverFor(schema)];
    for (const [data, packet] of cases) {
      expect([hexOf(host.encode("m", { data })), hexOf(server.encode({ data: { data } }).bytes)]).toEqual([
        packet,
        packet,
      ]);
      expect([host.decode(bytesOf(packet))[0].values, server.decode(bytesOf(packet)).data]).toEqual([
        { data },
        { data },
      ]);
    }
    expect(() => host.decode(forged)).toThrow(expect.objectContaining({ kind: "damaged" }));
    expect(server.decode(forged).data).toBeUndefined();
  });

  for (const [where, run, needs] of [
    ["natively", runNative, ["gcc", "g++"]],
    ["on avr8js", runOnAvr, ["avr-gcc"]],
  ]) {
    testWith(...needs)(`RFC 4231 case ${i + 1} holds in C, ${where}`, async () => {
      vi.stubEnv("MOTEPACK_KEY", key);
      const bodies = cases.map(
        ([data, packet]) =>
          `const uint8_t in[] = ${arrayOf(bytesOf(packet))}; uint8_t out[192]; mp_m v; verdict(mp_m_unpack(&v, in, ${packet.length / 2}) && v.data_length == ${data.length / 2}); hex(out, mp_m_pack(&v, out, sizeof out));`,
      );
      const refusal = `const uint8_t in[] = ${arrayOf(forged)}; mp_m v; verdict(mp_m_unpack(&v, in, ${forged.length}));`;
      expect(await run(layoutFor(schema), [...bodies, refusal])).toEqual([
        ...cases.flatMap(([, packet]) => ["y", packet]),
        "n",
      ]);
    });
  }

  for (const board of ["linux", "joltjs"]) {
    testOnBoth(`RFC 4231 case ${i + 1} holds on Espruino, built for ${board}`, async (run) => {
      const statements = cases.flatMap(([data, packet]) => [
        `reportBytes(api.packM({ data: "${data}" }));`,
        `report(!!api.unpackM([${bytesOf(packet)}]));`,
      ]);
      const files = {
        "motepack.yaml": schema,
        "motepack.key": `${key}\r\n`,
        "main.ts": program([...statements, `report(!!api.unpackM([${forged}]));`]),
      };
      vi.stubEnv("MOTEPACK_KEY", "");
      const { code } = await build(files, board);
      expect(code.includes("SHA256")).toBe(board === "linux");
      const printed = reports(await run(code)).map((value) =>
        Buffer.isBuffer(value) ? hexOf(value) : value,
      );
      expect(printed).toEqual([...cases.flatMap(([, packet]) => [packet, true]), false]);
    });
  }
}

test("a missing key is one error that says how to make one, and the key shows only in code that is named", async () => {
  const [key, data, mac] = RFC[3];
  const [files, env] = [{ "motepack.yaml": schemaFor(32) }, { MOTEPACK_KEY: "" }];
  const missing = await motepack(["decode", "--hex", data + mac], { cwd: scratch(files), env });
  expect([missing.stderr, missing.code]).toEqual([
    expect.stringMatching(/^the schema's packets are signed, and there is no key\n.*randomBytes.*\n$/),
    2,
  ]);
  expect((await motepack(["check"], { cwd: scratch(files), env })).code).toBe(0);

  const cwd = scratch({ ...files, "motepack.key": key });
  const generated = await motepack(["generate", "c", "--out", "board.h"], { cwd, env });
  expect(generated.stderr).toContain("warning: board.h holds the key");
  const refused = await motepack(["decode", "--explain", "--hex", data + "00".repeat(32)], { cwd, env });
  expect(refused.stderr).toContain("damaged or forged");
  const shown = [
    refused.stdout,
    refused.stderr,
    generated.stderr,
    readFileSync(join(cwd, "motepack.lock"), "utf8"),
  ].join();
  expect([shown.includes(key), shown.includes(mac.slice(0, 8))]).toEqual([false, false]);
});
