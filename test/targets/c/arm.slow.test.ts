import { expect } from "vitest";
import { generateHeader } from "../../../host/toolchain/arduino/header-file.ts";
import { layoutFor } from "../../support/c-cases.ts";
import { launch } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";
import { BOARD_VECTORS } from "../../support/vectors.ts";

/** Like a core's Serial, it has several functions named write. */
const SERIAL = `struct Port { size_t write(uint8_t); size_t write(const char *); size_t write(int); } Serial;
void relay(const uint8_t *payload, size_t length) { motepack_relay(payload, length, Serial); }`;

// There a char has no sign and a uint32_t is a long, unlike on the host.
for (const [boards, flags] of [
  ["the Feather M0 and the RP2040", ["-mcpu=cortex-m0plus", "-std=gnu++11"]],
  ["the Uno R4", ["-mcpu=cortex-m4", "-mfloat-abi=hard", "-mfpu=fpv4-sp-d16", "-std=gnu++17"]],
]) {
  testWith("arm-none-eabi-g++")(`every vector's header compiles as C++ for ${boards}`, async () => {
    const sources = BOARD_VECTORS.map(({ schema }, i) => {
      const { text } = generateHeader(layoutFor(schema));
      // With serial: raw, motepack_relay is a macro that refuses.
      return [`${i}.cpp`, `${text}\n${text.includes("#define motepack_relay") ? "" : SERIAL}\n`];
    });
    const strict = ["-mthumb", "-Wall", "-Wextra", "-Werror", "-fsyntax-only"];
    const cwd = scratch(Object.fromEntries(sources));
    const args = [...flags, ...strict, ...sources.map(([name]) => name)];
    expect(await launch("arm-none-eabi-g++", args, { cwd }).done).toMatchObject({ stderr: "", code: 0 });
  });
}
