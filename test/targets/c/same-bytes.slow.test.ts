import { describe, expect } from "vitest";
import { loadSchema } from "../../../host/library/index.ts";
import { allFields } from "../../../host/schema/layout.ts";
import { unitType } from "../../../host/targets/c/numbers.ts";
import { arrayOf, declare, holds, layoutFor, runNative, runOnAvr, suffixOf } from "../../support/c-cases.ts";
import { randomSchema } from "../../support/random-schemas.ts";
import { testWith } from "../../support/tools.ts";
import { BOARD_VECTORS, bytesOf, hexOf } from "../../support/vectors.ts";

const setCount = ({ name, counter }, values) =>
  counter ? `mp_${name}_count = ${values[counter.name]};` : "";

function packCheck(message, values, form, expected) {
  const count = setCount(message, values);
  const pack = `mp_${message.name}_pack${suffixOf(form)}(&v, out, sizeof out)`;
  const out = `uint8_t out[${Math.max(1, expected.length / 2)}]; memset(out, 255, sizeof out);`;
  return [`${declare(message, values, form)}${count}${out} hex(out, ${pack});`, expected];
}

function unpackCheck(message, bytes, form, values) {
  const unpack = `mp_${message.name}_unpack${suffixOf(form)}(&v, in, ${bytes.length})`;
  const condition = values ? `${unpack} && ${holds(message, values, form)}` : `!${unpack}`;
  return [
    `${declare(message, {}, form).split("\n")[0]} const uint8_t in[] = ${arrayOf(bytes)}; verdict(${condition});`,
    "y",
  ];
}

/** An AVR's double is a float, so there such a message goes in steps only. */
function formsFor(message, isAvr) {
  const needsDouble = (field) =>
    field.kind === "number" ? unitType(field) === "double" : field.word?.bits === 64;
  return isAvr && allFields(message.fields).some(needsDouble) ? ["steps"] : ["steps", "units"];
}

describe.each([
  ["natively, under the sanitizers", runNative, ["gcc", "g++"]],
  ["on avr8js", runOnAvr, ["avr-gcc"]],
])("%s", (_, run, needs) => {
  const test = testWith(...needs);
  const check = async (layout, checks) => {
    const printed = await run(
      layout,
      checks.map(([body]) => body),
    );
    checks.forEach(([body, expected], i) => expect(printed[i], body).toBe(expected));
  };

  for (const { name, schema, cases } of BOARD_VECTORS) {
    test(`vector: ${name}`, () => {
      const layout = layoutFor(schema);
      const named = (wanted) => layout.messages.find((message) => message.name === wanted);
      const host = loadSchema(schema);
      const checks = cases.flatMap(({ hex, readings, only, error, port }) => {
        if (error)
          return port ? [] : layout.messages.map((message) => unpackCheck(message, bytesOf(hex), "units"));
        // A struct has no room for an item that comes again.
        if (Object.keys(readings[0].values.s ?? {}).includes("t_2"))
          return [unpackCheck(layout.messages[0], bytesOf(hex), "units")];
        let rest = hex;
        return readings.flatMap(({ message, values }) => {
          const [start, size] = [
            rest,
            readings.length > 1 ? 2 * host.encode(message, values).length : hex.length,
          ];
          rest = rest.slice(size);
          return formsFor(named(message), run === runOnAvr).flatMap((form) => [
            ...(only === "decode" ? [] : [packCheck(named(message), values, form, start.slice(0, size))]),
            ...(only === "encode" ? [] : [unpackCheck(named(message), bytesOf(start), form, values)]),
          ]);
        });
      });
      return check(layout, checks);
    });
  }

  for (const [seed, serial, additions] of [
    [1, "text"],
    [2, "cobs"],
    [4, "text", true],
    [5, "text", true],
  ]) {
    test(`random schemas pack, unpack and send as the host does: seed ${seed}, ${serial}`, () => {
      const random = randomSchema(seed, {
        messages: run === runOnAvr ? 12 : 30,
        cases: 3,
        wild: true,
        widest: 64,
        additions,
      });
      const schema = { ...random.schema, serial };
      const [layout, host] = [layoutFor(schema), loadSchema(schema)];
      const checks = random.cases.flatMap(({ message: name, given, values, port }) => {
        const message = layout.messages[port - 1];
        const payload = host.encode(name, values);
        const frame = payload.length ? hexOf(host.encodeFrame(name, values)) : "";
        return [
          ...formsFor(message, run === runOnAvr).flatMap((form) => [
            packCheck(message, given, form, hexOf(payload)),
            unpackCheck(message, payload, form, values),
          ]),
          [
            `${declare(message, values, "steps")}${setCount(message, values)} mp_${name}_send_steps(&v, put, NULL); say('\\n');`,
            frame,
          ],
        ];
      });
      return check(layout, checks);
    });
  }

  test("what cannot be packed is not, and costs no count", () => {
    const fields = {
      n: { type: "u2", role: "counter" },
      t: { range: [-40, 85] },
      mode: { values: ["a"] },
      x: "f32",
    };
    const layout = layoutFor({ messages: { m: { fields } } });
    const pack = (values, room = 6) =>
      `${declare(layout.messages[0], { t: 1, mode: "a", x: 0, ...values }, "units")} uint8_t out[6]; hex(out, mp_m_pack(&v, out, ${room}));`;
    const bad = [pack({ t: NaN }), pack({ mode: 2 }), pack({ x: NaN }), pack({}, 5)];
    return check(layout, [
      ...bad.map((body) => [body, ""]),
      ...["a4", "a5", "a6", "a7", "a4"].map((first) => [pack({}), `${first}0000000000`]),
    ]);
  });

  test("an f64 crosses to a double of either size", () => {
    const layout = layoutFor({ messages: { m: { fields: { x: "f64" } } } });
    const [message] = layout.messages;
    const bits = (x) => hexOf(new Float64Array([x]).buffer);
    return check(
      layout,
      [0, -1.5, 2 ** 100, Infinity].flatMap((x) => [
        packCheck(message, { x }, "units", bits(x)),
        unpackCheck(message, bytesOf(bits(x === Infinity ? 0.1 : x)), "units", {
          x: x === Infinity ? 0.1 : x,
        }),
      ]),
    );
  });

  test("COBS frames match the host's around the length of a block", () => {
    const schema = {
      serial: "cobs",
      messages: { m: { fields: { v: { type: "bytes", length: "rest", max: 600 } } } },
    };
    const host = loadSchema(schema);
    const checks = [1, 249, 250, 251, 253, 254, 255, 504, 508].flatMap((n) =>
      [0, 1].flatMap((zeros) => {
        const frame = host.encodeFrame("m", { v: "11".repeat(n) + "00".repeat(zeros) });
        const fill = `mp_m v; memset(v.v, 0, sizeof v.v); memset(v.v, 17, ${n}); v.v_length = ${n + zeros};`;
        return [[`${fill} mp_m_send(&v, put, NULL); say('\\n');`, hexOf(frame)]];
      }),
    );
    return check(layoutFor(schema), checks);
  });
});
