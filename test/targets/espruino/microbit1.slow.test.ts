import { join } from "node:path";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { loadSchema } from "../../../host/library/index.ts";
import { launch, motepack, readingsIn, until } from "../../support/cli.ts";
import { build, testOnBoth } from "../../support/firmware.ts";
import { functionName, like, literal, program, reports } from "../../support/firmware-cases.ts";
import { plugInCommand } from "../../support/pty.ts";
import { randomSchema } from "../../support/random-schemas.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";
import { hexOf, WEATHER, WEATHER_SCHEMA } from "../../support/vectors.ts";

const upTo = (count, value) => Array.from({ length: count }, (_, i) => value(i));
const checked = (type, check) => [{ a: "u16", b: "u8", _check: { type, check } }, [{ a: 0xfedc, b: 0xba }]];

/** Fields, and values for them, that each need a runtime function on other boards. */
const KINDS = {
  f16: [{ a: "f16" }, [1.5, -0.0999755859375, 65504, 2 ** -24, -Infinity].map((a) => ({ a }))],
  floats: [{ a: "f32", b: "f64" }, [{ a: -1.5, b: 0.1 }]],
  u48: [{ a: "u48" }, [{ a: 123456789012 }]],
  text: [{ a: { type: "string", length: 4 } }, [{ a: "a°" }, { a: "" }]],
  bytes: [{ a: { type: "bytes", length: 3 } }, [{ a: "00a1ff" }]],
  "a long list": [{ a: { range: [-4, 4], step: 0.25, count: 26 } }, [{ a: upTo(26, (i) => i / 4 - 3) }]],
  "a long list of wide codes": [{ a: { type: "u31", count: 26 } }, [{ a: upTo(26, (i) => 2 ** 31 - 1 - i) }]],
  sum: checked("u8", "sum"),
  xor: checked("u8", "xor"),
  fletcher: checked("u16", "fletcher8"),
  "a reflected CRC": checked("u16", "crc16-modbus"),
  "another CRC": checked("u16", "crc16-xmodem"),
};

const kinds = Object.values(KINDS).flatMap(([fields, all]) =>
  ["little", "big"].flatMap((endian) =>
    all.map((values) => ({ spec: { endian, fields }, given: values, values })),
  ),
);

/** Numbers, flags, names, groups and fixed lists, in both byte orders and out of range too. */
function randomMessages(seed, messages) {
  const { schema, cases } = randomSchema(seed, { messages, cases: 1, wild: true, numbersOnly: true });
  return cases.map(({ message, given, values }) => ({ spec: schema.messages[message], given, values }));
}

testOnBoth("code for a micro:bit v1 packs, unpacks and sends as the host does", async (run) => {
  const cases = [...kinds, ...randomMessages(7, 40)].filter(({ values }) => !("count" in values));
  const schema = {
    messages: Object.fromEntries(cases.map(({ spec }, i) => [`m${i}`, { ...spec, port: i + 1 }])),
  };
  const host = loadSchema(schema);
  const statements = cases.flatMap(({ given, values }, i) => [
    `reportBytes(${functionName("pack", `m${i}`)}([${literal(given)}][0] as any));`,
    `report(${functionName("unpack", `m${i}`)}([${host.encode(`m${i}`, values)}]));`,
    `${functionName("send", `m${i}`)}([${literal(given)}][0] as any);`,
  ]);
  const { code } = await build({ "motepack.yaml": schema, "main.ts": program(statements) }, "microbit1");
  const printed = reports(await run(code));
  cases.forEach(({ spec, values }, i) => {
    const [packed, unpacked, frame] = printed.slice(3 * i);
    const context = JSON.stringify(spec);
    expect(hexOf(packed), context).toBe(hexOf(host.encode(`m${i}`, values)));
    expect(like(values, unpacked), context).toEqual(values);
    expect(`${frame}\n`, context).toBe(Buffer.from(host.encodeFrame(`m${i}`, values)).toString());
  });
});

testOnBoth("its COBS frames are the host's", async (run) => {
  for (const [count, zeroAt] of [
    [3, 0],
    [3, 2],
    [200, -1],
    [200, 77],
  ]) {
    const schema = { serial: "cobs", messages: { m: { fields: { a: { type: "u8", count } } } } };
    const a = upTo(count, (i) => (i === zeroAt ? 0 : 200));
    const main = `import { sendM } from "./motepack.yaml";
      sendM({ a: [${a}] }, { write: (data) => print([].join.call(E.toUint8Array(data), " ")) });`;
    const { code } = await build({ "motepack.yaml": schema, "main.ts": main }, "microbit1");
    expect((await run(code)).trim()).toBe([...loadSchema(schema).encodeFrame("m", { a })].join(" "));
  }
});

test.each([
  ["whose size varies", { fields: { a: { type: "string", length: "u8", max: 8 } } }, "sendM({ a: '' })"],
  ["the batch m", { radio: "nrf24", batch: true, fields: { a: "u8" } }, "addM({ a: 1 })"],
  ["the field a", { fields: { a: { type: "bcd", digits: 2 } } }, "packM({ a: '12' })"],
  ["longer than 200 bytes", { fields: { a: { type: "u8", count: 201 } } }, "packM({ a: [] })"],
  ["onM", { fields: { a: "u8" } }, "onM(print)"],
])("what it has no room for is refused at build, and runs on the simulator: %s", async (what, m, call) => {
  const main = `import { ${call.split("(")[0]} } from "./motepack.yaml";\n${call};\nthrow "started";`;
  const cwd = scratch({ "motepack.yaml": { messages: { m } }, "main.ts": main });
  const built = await motepack(["build", "--board", "microbit1"], { cwd });
  expect(built.stderr).toMatch(new RegExp(`micro:bit v1 has too .*${what}`));
  expect(built.code).not.toBe(0);
  const simulated = await motepack(["flash", "--board", "microbit1", "--port", "sim"], { cwd });
  expect(simulated.stderr).toContain("running on the simulator");
});

/** What the emulated board prints when it runs the code from Storage. */
async function onEmulator(code) {
  const writes = code
    .match(/[^]{1,48}/g)
    .map(
      (part, i) => `\x10require("Storage").write("a",${JSON.stringify(part)},${48 * i},${code.length});\n`,
    );
  const board = launch("espruino-microbit1", [], { input: null });
  board.child.stdin.write(`echo(0)\n${writes.join("")}\x10load("a")\n`);
  await until(() => /finished|error/i.test(board.stdout.split("Donate").at(-1)));
  board.child.kill();
  return board.stdout;
}

// The tests above hold the bytes; an overflow or a lack of variables shows here as an error.
testWith("microbit1")("each kind of field is sent and unpacked within the real stack", async () => {
  const cases = [...kinds.filter((_, i) => i % 2), ...randomMessages(8, 12)];
  for (const { spec, values } of cases) {
    for (const verb of ["send", "unpack"]) {
      const schema = { messages: { m: spec } };
      const host = loadSchema(schema);
      const [data, call, wanted] =
        verb === "send"
          ? [inspect(values, { depth: null }), "sendM(data);", "~"]
          : [
              `E.toUint8Array([${host.encode("m", values)}])`,
              "var got = unpackM(data); print(typeof got);",
              "object",
            ];
      const main = `import { ${verb}M } from "./motepack.yaml";
          const data: any = ${data};\nsetTimeout(() => { ${call} print("finished"); }, 10);`;
      const { code } = await build({ "motepack.yaml": schema, "main.ts": main }, "microbit1");
      const printed = await onEmulator(code);
      const context = `${verb} ${JSON.stringify(spec)}`;
      expect(printed, context).toContain(wanted);
      expect(printed, context).not.toMatch(/error/i);
    }
  }
});

testWith("microbit1", "socat")("flash --monitor shows its readings", async () => {
  const { values } = WEATHER[0];
  const main = `import { sendWeather } from "./motepack.yaml";
    const values = ${JSON.stringify(values)};\nsetInterval(() => sendWeather(values), 50);`;
  const cwd = scratch({ "motepack.yaml": WEATHER_SCHEMA, "main.ts": main });
  const { path } = await plugInCommand(join(cwd, "port"), "espruino-microbit1");
  const { stdout, stderr } = await motepack(["flash", "--port", path, "--monitor", "--count", "3"], { cwd });
  expect(
    readingsIn(stdout).map((reading) => reading.values),
    stderr,
  ).toEqual(Array(3).fill(values));
});
