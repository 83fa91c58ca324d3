import { keyIn } from "../../host/io/key-file.ts";
import { childrenOf } from "../../host/schema/layout.ts";
import { gatesOf, structMembers } from "../../host/targets/c/structs.ts";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { avrChip } from "../../host/simulators/avr-chip.ts";
import { loadLayout } from "../../host/schema/load.ts";
import { stepsOf, unitType } from "../../host/targets/c/numbers.ts";
import { memberOf, noneMacro } from "../../host/targets/c/structs.ts";
import { generateHeader } from "../../host/toolchain/arduino/header-file.ts";
import { scratch } from "./scratch.ts";

const run = promisify(execFile);
const STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"];
const PRELUDE = `#include <math.h>
#include "motepack.h"
#ifdef __AVR__
#include <avr/io.h>
static void say(int c) { UCSR0B = 8; while (!(UCSR0A & 32)) {} UDR0 = (uint8_t)c; }
#else
#include <stdio.h>
#include <stdlib.h>
#define say putchar
#endif
void hex(const uint8_t *bytes, size_t length) {
  for (size_t i = 0; i < 2 * length; i++) say("0123456789abcdef"[bytes[i / 2] >> (i % 2 ? 0 : 4) & 15]);
  say('\\n');
}
void put(uint8_t byte, void *context) { (void)context; say("0123456789abcdef"[byte >> 4]); say("0123456789abcdef"[byte & 15]); }
void verdict(bool ok) { say(ok ? 'y' : 'n'); say('\\n'); }
bool near(double a, double b) { return fabs(a - b) <= fabs(b) * (sizeof a == 4 ? 3e-7 : 1e-15); }
`;

export const layoutFor = (schema) => loadLayout(JSON.stringify(schema), "schema", { key: keyIn(".") });
export const arrayOf = (bytes) => `{${[...bytes, 0]}}`;

/** Each of `bodies` becomes a function, and they run in order. */
function sourceFolder(layout, bodies) {
  const functions = bodies.map(
    (body, i) => `__attribute__((noinline)) static void case${i}(void) {\n${body}\n}`,
  );
  const main = `int main(void) {\n${bodies.map((_, i) => `case${i}();`).join("\n")}\nsay(4); return 0; }\n`;
  return scratch({
    "motepack.h": generateHeader(layout).text,
    "main.c": `${PRELUDE}${functions.join("\n")}\n${main}`,
  });
}

export async function runNative(layout, bodies) {
  const cwd = sourceFolder(layout, bodies);
  await run("g++", ["-std=c++11", ...STRICT, "-fsyntax-only", "-x", "c++", "main.c"], { cwd });
  await run(
    "gcc",
    [
      "-std=c99",
      ...STRICT,
      "-fsanitize=address,undefined,float-cast-overflow",
      "-fno-sanitize-recover=all",
      "main.c",
      "-o",
      "main",
      "-lm",
    ],
    { cwd },
  );
  const { stdout } = await run("./main", [], {
    cwd,
    maxBuffer: 1 << 26,
    env: { ASAN_OPTIONS: "detect_leaks=0" },
  });
  return stdout.split("\n").slice(0, -1);
}

/** On an ATmega2560, whose int has 16 bits like the Uno's, and whose memory holds the cases. */
export async function runOnAvr(layout, bodies) {
  const cwd = sourceFolder(layout, bodies);
  const flags = ["-mmcu=atmega2560", "-Os", ...STRICT];
  await run("avr-g++", ["-std=c++11", ...flags, "-fsyntax-only", "-x", "c++", "main.c"], { cwd });
  await run("avr-gcc", ["-std=c99", ...flags, "main.c", "-o", "main.elf", "-lm"], { cwd });
  await run("avr-objcopy", ["-O", "ihex", "main.elf", "main.hex"], { cwd });
  const chip = avrChip(readFileSync(join(cwd, "main.hex"), "utf8"), "atmega2560");
  let text = "";
  chip.usart.onByteTransmit = (byte) => (text += String.fromCharCode(byte));
  for (let slices = 0; !text.endsWith("\x04") && slices < 3000; slices++) chip.run(100_000);
  return text.split("\n").slice(0, -1);
}

const integer = (value) =>
  value < 0n ? `(${value + 1n}LL - 1)` : `${value}${value < 2n ** 63n ? "LL" : "ULL"}`;
const real = (value) =>
  Number.isFinite(value)
    ? value.toExponential()
    : Number.isNaN(value ?? NaN)
      ? "NAN"
      : `${value < 0 ? "-" : ""}INFINITY`;

/** A leaf's value as [member, C literal, how to compare] triples. Steps are worked out here from the value. */
function leafParts(message, field, member, value, form) {
  const isNull = value === null || value === undefined || Number.isNaN(value);
  const each = (units, cast = "") => [...units].map((unit, i) => [`${member.value}[${i}]`, cast + unit]);
  if (field.kind === "bytes") {
    return [
      ...each(Buffer.from(value, "hex")),
      ...(field.length.kind === "fixed" ? [] : [[member.length, `${value.length / 2}u`]]),
    ];
  }
  if (["bcd", "string", "letters"].includes(field.kind)) {
    const bytes = Buffer.from(value, field.encoding).subarray(0, field.length?.max);
    if (field.unitBytes === 2)
      return each([...new Uint16Array(Uint8Array.from(bytes).buffer), 0].map((unit) => `${unit}u`));
    return each([...bytes, 0], "(char)");
  }
  if (field.kind === "bool") return [[member.value, String(!!value)]];
  if (field.kind === "float" && field.word.bits === 64 && form === "steps") {
    return [
      [
        member.value,
        integer(
          new BigUint64Array(new Float64Array([isNull ? NaN : value]).buffer)[0] & ~(BigInt(isNull) << 63n),
        ),
      ],
    ];
  }
  const type =
    field.kind === "float"
      ? field.word.bits <= 32
        ? "float"
        : "double"
      : field.kind === "number" && form === "units" && unitType(field);
  if (type === "float" || type === "double")
    return [[member.value, `(${type})${real(isNull ? NaN : value)}`, isNull ? "nan" : type]];
  if (isNull) return [[member.value, noneMacro(message, field)]];
  if (field.kind === "enum")
    return [[member.value, String([...field.names].find(([, name]) => name === value)?.[0] ?? value)]];
  if (field.word.bits > 53) return [[member.value, integer(BigInt(value))]];
  const { multiplier, addend, divisor } = field.scale;
  const offset = addend % multiplier ? Number(addend) : 0;
  const steps = Math.round((value * Number(divisor) - offset) / Number(multiplier));
  const { min, max, name } =
    type === "int32_t" ? { min: -(2n ** 31n), max: 2n ** 31n - 1n, name: type } : stepsOf(field).type;
  const lowest = min + BigInt(field.missing !== undefined);
  return [[member.value, `(${name})${integer(steps < lowest ? lowest : steps > max ? max : BigInt(steps))}`]];
}

function parts(message, fields, parent, values, form) {
  const members = structMembers(fields);
  const has = (gate) => members.some(({ field, gates }) => gates.includes(gate) && field.name in values);
  const flags = gatesOf(fields).map((gate) => [memberOf(parent, gate).has, String(has(gate))]);
  const isGiven = ({ field, gates }) =>
    field.name in values || (!field.count && !gates.length && field.missing !== undefined);
  const given = members.filter(isGiven).flatMap(({ field }) => {
    const element = (value, index) => {
      const member = memberOf(parent, field, index);
      return field.kind === "group" || field.kind === "items"
        ? parts(message, childrenOf(field), `${member.value}.`, value, form)
        : leafParts(message, field, member, value, form);
    };
    const value = values[field.name];
    if (!field.count) return element(value);
    const count = field.count.kind === "fixed" ? [] : [[memberOf(parent, field).count, `${value.length}u`]];
    return [...count, ...value.flatMap((item, i) => element(item, String(i)))];
  });
  return [...flags, ...given];
}

export const suffixOf = (form) => (form === "steps" ? "_steps" : "");

/** Declares `v`, full of rubbish, and gives it these values. */
export function declare(message, values, form) {
  const assignments = parts(message, message.fields, "v.", values, form).map(
    ([member, literal]) => `${member} = ${literal};`,
  );
  return `mp_${message.name}${suffixOf(form)} v; memset(&v, 1, sizeof v);\n${assignments.join(" ")}\n`;
}

/** A condition: that `v` holds these values. */
export function holds(message, values, form) {
  const test = ([member, literal, how]) =>
    how === "nan"
      ? `isnan(${member})`
      : how === "double"
        ? `near(${member}, ${literal})`
        : how
          ? `fabs(${member} - ${literal}) <= fabs(${literal}) * 2e-7`
          : `${member} == ${literal}`;
  return ["true", ...parts(message, message.fields, "v.", values, form).map(test)].join(" && ");
}
