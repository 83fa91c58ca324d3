import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { generateHeader } from "../../host/toolchain/arduino/header-file.ts";
import { arrayOf, layoutFor, runNative, runOnAvr } from "../support/c-cases.ts";
import { build, testOnBoth } from "../support/firmware.ts";
import { functionName, literal, program, reports } from "../support/firmware-cases.ts";
import { serverFor } from "../support/lorawan-server.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";
import { onceCases } from "../support/time-cases.ts";
import { hexOf } from "../support/vectors.ts";
import { buildNative, onStandIn } from "./native/stand-in.ts";

/** The host's packets, and the readings of the first. */
function withPackets(seed) {
  const { schema, cases } = onceCases(seed);
  const host = loadSchema(schema);
  const filled = cases.map((found) => ({
    ...found,
    packets: host.encodeAll(found.name, found.rows),
    first: found.read.filter(({ n }) => n === 0),
  }));
  return { schema, cases: filled };
}

const filesFor = (schema, statements) => ({ "motepack.yaml": schema, "main.ts": program(statements) });
const adding = ({ name, given }) =>
  `[${given.map(literal)}].forEach((row: any) => ${functionName("add", name)}(row, reportBytes)); ${functionName("flush", name)}(reportBytes);`;

for (const seed of [1, 2]) {
  const { schema, cases } = withPackets(seed);
  const allPackets = cases.flatMap(({ packets }) => packets.map(hexOf));

  testOnBoth(`Espruino makes and reads batches with once: seed ${seed}`, async (run) => {
    const reading = cases.map(
      ({ name, packets }) => `report(${functionName("unpack", name)}([${packets[0]}]));`,
    );
    const printed = reports(
      await run((await build(filesFor(schema, [...cases.map(adding), ...reading]))).code),
    );
    expect(printed.splice(0, allPackets.length).map(hexOf)).toEqual(allPackets);
    expect(printed).toEqual(cases.map(({ first }) => first));
  });

  testWith("arm-none-eabi-gcc", "qemu-system-arm")(`machine code makes them: seed ${seed}`, async () => {
    const options = { board: seed === 1 ? "pico" : "rp2040" };
    const built = await buildNative(filesFor(schema, cases.map(adding)), options.board);
    expect(built.nativeParts[0].names).toHaveLength(2 * cases.length);
    expect(reports(onStandIn(built, options)).map(hexOf)).toEqual(allPackets);
  });

  const [run, needs] = seed === 1 ? [runNative, ["gcc", "g++"]] : [runOnAvr, ["avr-gcc"]];
  testWith(...needs)(`C makes and reads them with ${needs[0]}`, async () => {
    const layout = layoutFor(schema);
    const bodies = cases.map(({ name, port, given, packets, first }) => {
      const message = layout.messages[port - 1];
      const reads = (index) => `mp_${name}_unpack_at(&v, in, ${packets[0].length}, ${index})`;
      const isWide = message.batch.once.field.word.bits > 32;
      return `static mp_${name}_batch batch; mp_${name} v;
        ${given.map(({ at, v }) => `v.at = ${isWide ? at : at % 2 ** 32}ULL; v.v = ${v}; mp_${name}_add(&batch, &v, hex);`).join("\n")}
        mp_${name}_flush(&batch, hex);
        const uint8_t in[] = ${arrayOf(packets[0])};
        verdict(${reads(first.length - 1)} && v.at == ${first.at(-1).at}ULL && !${reads(first.length)});`;
    });
    expect(await run(layout, bodies)).toEqual(cases.flatMap(({ packets }) => [...packets.map(hexOf), "y"]));
  });

  test(`a LoRaWAN codec reads them, with an uptime as a plain value: seed ${seed}`, async () => {
    const [server, host] = [await serverFor(schema), loadSchema(schema)];
    for (const { name, port, packets, read } of cases) {
      const times = packets.flatMap((packet) => host.decode(packet, { port }).map(({ time }) => time));
      expect(
        packets.flatMap((packet) => server.decode(packet, port, "2026-03-01T00:00:30Z").data.readings),
      ).toEqual(read.map((values, i) => ({ ...values, message: name, time: times[i] })));
    }
  });
}

const UPTIME = { messages: { m: { fields: { at: { type: "u16", unit: "ms", role: "uptime" } } } } };
const WRAPS = [
  [65535.4, "ffff"],
  [65535.5, "0000"],
  [1772446500001, "a144"],
  [-1, "ffff"],
  [Infinity, "undefined"],
  [NaN, "undefined"],
];
const wrapping = filesFor(UPTIME, [
  `${literal(WRAPS.map(([at]) => at))}.forEach((at) => reportBytes(api.packM({ at })));`,
]);
const packedIn = (output) => reports(output).map((bytes) => (bytes === "undefined" ? bytes : hexOf(bytes)));

testOnBoth("Espruino wraps an uptime", async (run) => {
  expect(packedIn(await run((await build(wrapping)).code))).toEqual(WRAPS.map(([, hex]) => hex));
});

testWith("arm-none-eabi-gcc", "qemu-system-arm")("machine code wraps an uptime", async () => {
  expect(packedIn(onStandIn(await buildNative(wrapping), {}))).toEqual(WRAPS.map(([, hex]) => hex));
});

testWith("gcc", "g++")("on an ESP32, the one counter of a sketch's files lies in RTC memory", () => {
  const layout = layoutFor({ messages: { m: { fields: { n: { type: "u8", role: "counter" } } } } });
  const cwd = scratch({
    "motepack.h": generateHeader(layout).text,
    // ESP-IDF's macro names a section that starts so.
    "esp_attr.h": '#define RTC_DATA_ATTR __attribute__((section(".rtc.data.0")))\n',
    "a.cpp": '#include "motepack.h"\nint main() { return mp_m_count; }\n',
    "b.cpp": '#include "motepack.h"\n',
  });
  const sectionWith = (...flags) => {
    execFileSync("g++", ["-I.", "-Wall", "-Werror", ...flags, "a.cpp", "b.cpp", "-o", "main"], { cwd });
    return String(execFileSync("objdump", ["-t", "main"], { cwd })).match(/\S+(?=\s+\w+\s+mp_m_count$)/gm);
  };
  expect([sectionWith("-DESP_PLATFORM"), sectionWith()]).toEqual([[".rtc.data.0"], [".bss"]]);
});
