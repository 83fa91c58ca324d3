import { expect, test } from "vitest";
import { layoutFor, runNative } from "../../support/c-cases.ts";
import { build } from "../../support/firmware.ts";
import { testWith } from "../../support/tools.ts";

const CASES = [
  [{ _raw: "u8", v: { value: "_raw / 2" } }, "m is for decoding only: v needs _raw"],
  [{ a: "f32", b: { type: "u8", if: "a > 0.1" } }, "the if of b cannot be worked out in whole numbers"],
  [{ s: { type: "string", alphabet: "aä", length: 2 } }, "the alphabet of s is not ASCII"],
];

for (const [fields, reason] of CASES) {
  const schema = { messages: { m: { fields } } };

  testWith("gcc", "g++")(`C refuses at build: ${reason}`, async () => {
    await expect(runNative(layoutFor(schema), ["mp_m_send(NULL, put, NULL);"])).rejects.toThrow(
      `mp_m_send: ${reason}`,
    );
  });

  test(`Espruino refuses at build: ${reason}`, async () => {
    const source = 'import { sendM } from "./motepack.yaml";\nsendM(global.values);';
    await expect(build({ "motepack.yaml": schema, "main.ts": source })).rejects.toThrow(reason);
  });
}
