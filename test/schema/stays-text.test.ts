import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { buildLorawanCodec } from "../../host/toolchain/lorawan.ts";
import { layoutFor, runNative } from "../support/c-cases.ts";
import { like, program, reports } from "../support/firmware-cases.ts";
import { build, onSimulator } from "../support/firmware.ts";
import { testWith } from "../support/tools.ts";

const TEXTS = [
  '"+(globalThis.ran=1)+"',
  "*/ ran(); /*",
  "\\",
  "`${ran()}`",
  "\n#error ran\n",
  "??/",
  "\u2028ran()",
  "</script>",
];
const text = TEXTS.join(" ");
const schema = {
  messages: { m: { doc: text, fields: { v: { values: TEXTS, doc: text, unit: `${text}\\` } } } },
};

test("a schema's text is data to the host's compiled decoder, to Espruino and to a LoRaWAN codec", async () => {
  const packets = [...TEXTS.keys()].map((code) => [code]);
  const expected = TEXTS.map((v) => ({ v }));
  expect(packets.map((packet) => loadSchema(schema).decode(Uint8Array.from(packet))[0].values)).toEqual(
    expected,
  );
  const { code } = await build({
    "motepack.yaml": schema,
    "main.ts": program(packets.map((packet) => `report(api.unpackM([${packet}]));`)),
  });
  expect(like(expected, reports(await onSimulator(code)))).toEqual(expected);
  const server = {};
  runInNewContext(await buildLorawanCodec(layoutFor(schema)), server);
  expect(packets.map((bytes) => ({ ...server.decodeUplink({ bytes }).data }))).toEqual(expected);
  expect([globalThis.ran, server.ran]).toEqual([undefined, undefined]);
});

testWith("gcc", "g++")("it is comments in C", async () => {
  expect(
    await runNative(layoutFor(schema), ["mp_m v = {7}; uint8_t out[1]; hex(out, mp_m_pack(&v, out, 1));"]),
  ).toEqual(["07"]);
});

test.each([
  "messages: !!js/function 'function () { globalThis.ran = 1 }'",
  "messages: { m: { fields: { 'a; globalThis.ran = 1': u8 } } }",
  "messages: { m: { fields: { v: { type: u8, step: 'globalThis.ran = 1' } } } }",
])("%s is refused", (source) => {
  expect(() => loadSchema(source)).toThrow(expect.objectContaining({ kind: "schema" }));
  expect(globalThis.ran).toBeUndefined();
});
