import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import ts from "typescript";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { allDevices } from "../../host/io/devices.ts";
import { layoutOf, loadSchema } from "../../host/library/schema.ts";
import { libraryTypes } from "../../host/targets/typescript/messages.ts";
import { randomSchema } from "../support/random-schemas.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { bytesOf, VECTORS } from "../support/vectors.ts";

const literal = (value) => inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null });
const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");

function decoded(schema, packets) {
  return packets.flatMap(({ hex, port }) => {
    try {
      return schema.decode(bytesOf(String(hex).replaceAll(" ", "")), { port });
    } catch {
      return [];
    }
  });
}

function samples() {
  const random = randomSchema(3, { cases: 2 });
  const fleet = loadSchema(read("test/frozen/2/fleet.yaml"), { lock: read("test/frozen/2/fleet.lock") });
  const fleetPackets = read("test/frozen/2/fleet-packets.txt").split("\n").filter(Boolean);
  return [
    ...VECTORS.map(({ schema, cases }) => [loadSchema(schema), cases]),
    ...allDevices().map(({ name, text }) => [
      loadSchema(text),
      parse(read(`test/devices/packets/${name}.yaml`), { schema: "failsafe" })
        .flatMap(({ packets }) => packets)
        .map(({ hex, port }) => ({
          hex,
          port: port && Number(port),
        })),
    ]),
    [fleet, fleetPackets.map((hex) => ({ hex }))],
  ]
    .map(([schema, packets]) => [schema, decoded(schema, packets)])
    .concat([[loadSchema(random.schema), random.cases]]);
}

test("what is decoded from the vectors, the devices and a fleet with a lock has the generated types", () => {
  const all = samples();
  expect(all.flatMap(([, readings]) => readings).length).toBeGreaterThan(300);
  expect(all.some(([, readings]) => readings.some(({ meta }) => meta?.layout))).toBe(true);
  const files = all.map(([schema, readings], i) => {
    const uses = readings.map(
      ({ message, values }) => `(${literal(values)}) satisfies Messages["${message}"]["values"];`,
    );
    const fits =
      "declare const messages: Messages;\nmessages satisfies Record<string, { values: Values; input: object }>;";
    const head = 'import type { Values } from "./reading";';
    return [`${i}.ts`, [head, libraryTypes(layoutOf(schema)), fits, ...uses].join("\n")];
  });
  const folder = scratch({ ...Object.fromEntries(files), "reading.ts": read("host/codec/reading.ts") });
  const options = {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2022.d.ts"],
    types: [],
    skipLibCheck: true,
  };
  const program = ts.createProgram(
    files.map(([name]) => join(folder, name)),
    options,
  );
  const problems = ts
    .getPreEmitDiagnostics(program)
    .map(
      ({ file, start, messageText }) =>
        `${ts.flattenDiagnosticMessageText(messageText, "\n")}: ${file?.text.slice(start, start + 80)}`,
    );
  expect(problems).toEqual([]);
});
