import { join } from "node:path";
import { expect, test } from "vitest";
import { run as init } from "../../host/cli/commands/init.ts";
import { lineFlags } from "../../host/sources/captures/text/pattern.ts";
import { missingCore } from "../../host/toolchain/arduino/cores.ts";
import { buildError } from "../../host/toolchain/platformio/report.ts";
import { scratch } from "../support/scratch.ts";

test.each([
  ["a board", {}, "uno"],
  ["PlatformIO", { "my node/platformio.ini": "[env:uno]\nframework = arduino\n" }, undefined],
])("init for %s quotes its folder", async (_, files, board) => {
  const dir = join(scratch(files), "my node");
  const told = [];
  await init({ dir, board }, { tell: (text) => told.push(text) });
  expect(told.at(-1)).toContain(`cd "${dir}"\n`);
});

test("pio is told where the project is", () => {
  expect(buildError("", "my node", "uno").message).toContain('pio run -d "my node" -e uno');
});

test("the IDE's arduino-cli is quoted, with a word for PowerShell", () => {
  const cli = { program: String.raw`C:\Arduino IDE\arduino-cli.exe`, flags: [], isInIde: true };
  expect(missingCore("arduino:samd:mkr1000", cli, "win32").message).toMatch(
    /"C:\\Arduino IDE\\arduino-cli.exe" core install arduino:samd\n.*PowerShell/,
  );
});

test("a pattern is in the quotes that cmd knows too", () => {
  expect(lineFlags(["RX|{hex}"])).toBe('--line "RX|{hex}"');
});
