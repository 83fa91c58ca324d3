import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { loadSchema } from "../../host/library/schema.ts";
import { seeded } from "../support/random.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";
import { imported } from "./imported.ts";
import { randomStructs } from "./random-structs.ts";

const BOARDS = [
  ["arduino:avr:uno", "avr", "-mmcu=atmega2560"],
  ["adafruit:samd:adafruit_feather_m0", "arm-none-eabi", "-mcpu=cortex-m0plus -mthumb"],
  ["arduino:renesas_uno:minima", "arm-none-eabi", "-mcpu=cortex-m4 -mthumb -fsigned-char"],
  ["esp8266:esp8266:d1_mini", "xtensa-lx106-elf", "-mlongcalls"],
  ["esp32:esp32:esp32c3", "riscv64-unknown-elf", "-march=rv32imc -mabi=ilp32"],
];
const PRELUDE = "#include <stdint.h>\ntypedef uint8_t byte;\ntypedef bool boolean;\n";

/** Compiles initialised variables, given as `[type, name, initialiser]`, and gives each one's bytes by name. */
function compiled(prefix, flags, source, variables) {
  const definitions = variables.map(
    ([type, name, text]) => `${type} ${name} __attribute__((section(".laid"))) = ${text};`,
  );
  const cwd = scratch({ "a.cpp": [PRELUDE, source, ...definitions].join("\n") });
  const run = (tool, args) => execFileSync(`${prefix}-${tool}`, args.split(" "), { cwd, encoding: "utf8" });
  run("g++", `${flags} -std=gnu++11 -ffreestanding -w -Wno-packed-bitfield-compat -c a.cpp`);
  run("objcopy", "-O binary -j .laid a.o a.bin");
  const bytes = readFileSync(join(cwd, "a.bin"));
  const symbols = [...run("nm", "-S -t d a.o").matchAll(/^(\d+) (\d+) D (\w+)$/gm)];
  return new Map(symbols.map(([, start, size, name]) => [name, bytes.subarray(+start, +start + +size)]));
}

for (const [index, [fqbn, prefix, flags]] of BOARDS.entries()) {
  testWith(`${prefix}-g++`)(`random structs decode as ${prefix}-g++ lays them out for ${fqbn}`, () => {
    const random = seeded(1600 + index);
    const hasSignedChar = !!compiled(prefix, flags, "", [["bool", "sign", "(char)-1 < 0"]]).get("sign")[0];
    const cases = randomStructs(random, 150, { hasSignedChar });
    const variables = cases.flatMap(({ name, text, masks }) =>
      [text, ...masks].map((initialiser, i) => [
        i ? `mask::${name}` : name,
        `${name}_${i}`,
        i ? initialiser.replace(/\b(boolean|E\d+)\b/g, "mask::$&") : initialiser,
      ]),
    );
    const all = cases.map(({ source }) => source).join("\n");
    // No bit of a boolean in an array is padding, so its mask needs a type that can be all ones.
    const laid = compiled(
      prefix,
      flags,
      `${all}\nnamespace mask {\ntypedef byte boolean;\n${all}\n}`,
      variables,
    );
    for (const { name, source, value } of cases) {
      const [bytes, some, others] = [0, 1, 2].map((i) => laid.get(`${name}_${i}`));
      const withGarbage = Uint8Array.from(
        bytes,
        (byte, i) => byte | (random.int(0, 255) & ~(some[i] | others[i])),
      );
      const { text } = imported(source, fqbn, { struct: name });
      expect(loadSchema(text).decode(withGarbage), `${source}\n${text}`).toEqual([
        { message: name, values: value },
      ]);
    }
  });

  testWith(`${prefix}-g++`)(
    `the forms of C++ in forms.h have the sizes that ${prefix}-g++ gives for ${fqbn}`,
    () => {
      const source = readFileSync(join(ROOT, "test/fixtures/structs/forms.h"), "utf8");
      const names = [...source.matchAll(/^\/\/ import ([\w:]+)/gm)].map(([, name]) => name);
      const laid = compiled(
        prefix,
        flags,
        source,
        names.map((name, i) => ["uint16_t", `size${i}`, `sizeof(${name})`]),
      );
      expect(names.length).toBeGreaterThan(10);
      for (const [i, name] of names.entries()) {
        const { text } = imported(source, fqbn, { struct: name.replace(/.*::/, "") });
        expect(text).toContain(` is ${laid.get(`size${i}`).readUInt16LE()} byte`);
      }
    },
  );
}
