import { valueLimits } from "../../../host/schema/codes.ts";
import { layoutFor } from "../../support/c-cases.ts";
import { seeded } from "../../support/random.ts";
import { expect } from "vitest";
import { loadSchema } from "../../../host/library/index.ts";
import { build, onSimulator, testOnBoth } from "../../support/firmware.ts";
import { functionName, like, literal, parsedText, program, reports } from "../../support/firmware-cases.ts";
import { randomSchema } from "../../support/random-schemas.ts";
import { asJson, BOARD_VECTORS, hexOf } from "../../support/vectors.ts";

const builds = new Map();
function buildOnce(key, files, board) {
  if (!builds.has(key)) builds.set(key, build(files, board));
  return builds.get(key);
}

const STYLES = {
  "values in an object": { seed: 1, cases: 8, wrap: (text) => `[${text}][0] as any` },
  "values spelled out": { seed: 2, cases: 5, wrap: (text) => text },
  "values that are constants": { seed: 3, cases: 1, wrap: (text) => text },
  "conditions, items and checks": {
    seed: 5,
    cases: 6,
    wrap: (text) => `[${text}][0] as any`,
    additions: true,
  },
  "the same, spelled out": { seed: 6, cases: 4, wrap: (text) => text, additions: true },
  "text from JSON.parse": { seed: 7, cases: 4, wrap: parsedText, additions: true },
  "a board with no CRC or base64": { seed: 4, cases: 3, wrap: (text) => text, board: "generic" },
};

for (const [style, { seed, cases: count, wrap, board, additions }] of Object.entries(STYLES)) {
  testOnBoth(`random schemas pack, unpack and send as the host does: ${style}`, async (run) => {
    const { schema, cases } = randomSchema(seed, { messages: 40, cases: count, wild: true, additions });
    const host = loadSchema(schema);
    // The board counts by itself, and each case packs twice.
    const counted = (values, more) =>
      "count" in values ? { ...values, count: (2 * values.count + more) % 8 } : values;
    for (const { given } of cases) delete given.count;
    const statements = cases.flatMap(({ message, given, values }) => [
      `reportBytes(${functionName("pack", message)}(${wrap(literal(given))}));`,
      `report(${functionName("unpack", message)}([${host.encode(message, values)}]));`,
      `${functionName("send", message)}(${wrap(literal(given))});`,
    ]);
    const { code, simulatedCode } = await buildOnce(
      style,
      { "motepack.yaml": schema, "main.ts": program(statements) },
      board,
    );
    const output = await run(code);
    // The simulator's own build packs the same, and only adds remarks on the values that it changes.
    if (additions && run === onSimulator)
      expect((await run(await simulatedCode())).replace(/^\w+ (clamps|cuts) .*\r\n/gm, "")).toBe(output);
    const printed = reports(output);
    cases.forEach(({ message, given, values }, i) => {
      const [packed, unpacked, frame] = printed.slice(3 * i);
      const context = `${JSON.stringify(schema.messages[message])} ${literal(given)}`;
      expect(hexOf(packed), context).toBe(hexOf(host.encode(message, counted(values, 0))));
      expect(like(values, unpacked), context).toEqual(values);
      expect(`${frame}\n`, context).toBe(
        Buffer.from(host.encodeFrame(message, counted(values, 1))).toString(),
      );
    });
  });
}

for (const { name, schema, cases } of BOARD_VECTORS.filter((vector) => vector.name !== "64 bits")) {
  testOnBoth(`vector: ${name}`, async (run) => {
    const checks = cases.flatMap(({ hex, readings, only, error, port }) => {
      const unpack = (message) =>
        `report(${functionName("unpack", message)}([${[...Buffer.from(hex, "hex")]}]));`;
      if (error)
        return port ? [] : Object.keys(schema.messages).map((message) => [unpack(message), "undefined"]);
      const packs = readings.map(
        ({ message, values }) => `${functionName("pack", message)}([${literal(values)}][0] as any)`,
      );
      return [
        only !== "decode" && [`reportBytes(E.toUint8Array(${packs}));`, Buffer.from(hex, "hex")],
        only !== "encode" && [unpack(readings[0].message), readings[0].values],
      ].filter(Boolean);
    });
    const { code } = await buildOnce(schema, {
      "motepack.yaml": schema,
      "main.ts": program(checks.map(([text]) => text)),
    });
    const printed = reports(await run(code));
    checks.forEach(([, expected], i) => {
      expect(asJson(Buffer.isBuffer(expected) ? printed[i] : like(expected, printed[i]))).toEqual(
        asJson(expected),
      );
    });
  });
}

testOnBoth("what is not a number is not sent, and costs no count", async (run) => {
  const fields = {
    n: { type: "u2", role: "counter" },
    t: { range: [-40, 85] },
    on: "bool",
    mode: { values: ["a"] },
  };
  const good = { t: 1, on: true, mode: "a" };
  const bad = [NaN, null, undefined, "x"].flatMap((value) =>
    ["t", "on", "mode"].map((key) => ({ ...good, [key]: value })),
  );
  const schema = { messages: { m: { fields } } };
  const statements = [
    ...bad.map(
      (values) => `report([api.sendM(${literal(values)} as any), api.packM(${literal(values)} as any)]);`,
    ),
    `for (let i = 0; i < 5; i++) reportBytes(api.packM(${literal(good)}));`,
  ];
  const printed = reports(
    await run((await build({ "motepack.yaml": schema, "main.ts": program(statements) })).code),
  );
  expect(printed.slice(0, -5)).toEqual(bad.map(() => [false, "undefined"]));
  expect(printed.slice(-5).map(hexOf)).toEqual(["a402", "a502", "a602", "a702", "a402"]);
});

testOnBoth("COBS frames match the host's, around the length of a block too", async (run) => {
  const schema = {
    serial: "cobs",
    messages: { m: { fields: { v: { type: "bytes", length: "rest", max: 600 } } } },
  };
  const payloads = [0, 1, 249, 250, 251, 253, 254, 255, 504, 508].flatMap((n) => [
    "11".repeat(n),
    `${"0a".repeat(n)}00`,
  ]);
  const statements = payloads.map((v) => `api.sendM({ v: "${v}" }, { write: report });`);
  const { code } = await build({ "motepack.yaml": schema, "main.ts": program(statements) });
  const host = loadSchema(schema);
  expect(reports(await run(code)).map(hexOf)).toEqual(
    payloads.map((v) => hexOf(host.encodeFrame("m", { v }))),
  );
});

testOnBoth("long lists, typed or not, pack and unpack as their elements do", async (run) => {
  const random = seeded(9);
  const types = ["u8", "i8", "u16", "i16", "u12", "i12", "u10", "i13", "u24", "bool"];
  const specs = [
    ...types.map((type) => ({ type })),
    { range: [0, 3000] },
    { type: "i16", step: 0.5, optional: true },
    { type: "u16", endian: "big" },
    { values: ["a", "b", "c"] },
  ];
  const messages = {};
  const cases = ["little", "big"].flatMap((endian) =>
    specs.flatMap((spec) => {
      const name = `m${Object.keys(messages).length}`;
      const before = random.pick("u8", "u16", "u8", "u3");
      messages[name] = {
        endian,
        port: Number(name.slice(1)) + 1,
        fields: { a: before, v: { ...spec, count: 26 }, z: "u5" },
      };
      const field = layoutFor({ messages: { m: messages[name] } }).messages[0].fields[1];
      const [min, max] = field.kind === "number" ? valueLimits(field).map(Number) : [0, 1];
      const named = (code) => spec.values?.[code] ?? (spec.type === "bool" ? !!code : code);
      const list = [min, max, ...random.many(24, () => random.int(Math.ceil(min), Math.floor(max)))].map(
        named,
      );
      const changed = (given, value) => ({
        name,
        given: list.with(5, given),
        list: value === undefined ? undefined : list.with(5, value),
      });
      if (field.kind !== "number") return [{ name, given: list, list }];
      const typed = ["Int16Array", "Uint16Array", "Float32Array"].filter(
        (type) => globalThis[type].from(list).join() === list.join(),
      );
      return [
        ...["", ...typed].map((type) => ({ name, type, given: list, list })),
        ...[
          [max + 1, max],
          [min - 1, min],
          [max + 65536, max],
          [1e20, max],
          [-Infinity, min],
          [1.9, 2],
          [1.1, 1],
        ].map((pair) => changed(...pair)),
        ...[NaN, null, undefined, "", "x"].map((given) => changed(given, spec.optional ? null : undefined)),
      ];
    }),
  );
  const host = loadSchema({ messages });
  const payloads = cases.map(({ name, list }) => list && host.encode(name, { a: 5, v: list, z: 21 }));
  const statements = cases.flatMap(({ name, type, given }, i) => [
    `reportBytes(${functionName("pack", name)}({ a: 5, v: ${type ? `new ${type}(${literal(given)})` : literal(given)} as any, z: 21 }));`,
    `report(${payloads[i] && `${functionName("unpack", name)}([${payloads[i]}])`});`,
  ]);
  const printed = reports(
    await run(
      (await buildOnce("lists", { "motepack.yaml": { messages }, "main.ts": program(statements) })).code,
    ),
  );
  cases.forEach(({ name, given, list }, i) => {
    const [packed, unpacked] = printed.slice(2 * i);
    const expected = list ? [hexOf(payloads[i]), { a: 5, v: list, z: 21 }] : ["undefined", "undefined"];
    expect(
      [list ? hexOf(packed) : packed, like(expected[1], unpacked)],
      `${JSON.stringify(messages[name])} ${literal(given)}`,
    ).toEqual(expected);
  });
});
