import { describe, expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { motepack, plain, readingsIn } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { slowTest, testWith } from "../support/tools.ts";
import { asJson, bytesOf, hexOf, VECTORS } from "../support/vectors.ts";

testWith("shared")("a vendor's published vectors are among them", () => {
  expect(VECTORS.some(({ name }) => name.includes("Ruuvi"))).toBe(true);
});

describe.each(VECTORS)("$name", ({ schema, cases }) => {
  const decodable = cases.filter(({ only }) => only !== "encode");
  const encodable = cases.filter(({ only, error }) => only !== "decode" && !error);

  test("holds through the library", () => {
    const loaded = loadSchema(schema);
    for (const { hex, port, readings, error } of decodable) {
      const decode = () => loaded.decode(bytesOf(hex), { port });
      if (error) expect(decode).toThrow(expect.objectContaining({ kind: error }));
      else expect(plain(asJson(decode()))).toEqual(readings);
    }
    for (const { hex, readings } of encodable) {
      expect(readings.map(({ message, values }) => hexOf(loaded.encode(message, values))).join("")).toBe(hex);
    }
  });

  slowTest("holds through the command line", async () => {
    const cwd = scratch({ "motepack.yaml": schema });
    for (const { hex, port, readings = [], error } of decodable) {
      const result = await motepack(["decode", "--hex", hex, ...(port ? ["--fport", `${port}`] : [])], {
        cwd,
      });
      expect(plain(readingsIn(result.stdout))).toEqual(readings);
      expect(result.code).toBe(error ? 1 : 0);
      if (error) expect(result.stderr).toContain(error);
    }
    if (!encodable.length) return;
    const input = encodable.flatMap(({ readings }) =>
      readings.map((reading) => `${JSON.stringify(reading)}\n`),
    );
    const { stdout, code } = await motepack(["encode"], { cwd, input: input.join("") });
    expect([stdout.replaceAll("\n", ""), code]).toEqual([encodable.map(({ hex }) => hex).join(""), 0]);
  });
});
