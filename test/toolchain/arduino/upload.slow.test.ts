import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ARDUINO_ENV, buildSketch, copyOfExample } from "../../support/arduino.ts";
import { bootloader } from "../../support/bootloaders.ts";
import { motepack, start } from "../../support/cli.ts";
import { plugIn } from "../../support/pty.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const withAvrdude = testWith("avr-gcc", "avrdude", "socat");

async function flashTo(board, options) {
  const cwd = copyOfExample("uno-analog");
  const line = await plugIn(join(cwd, "port"));
  const running = start(["flash", "--board", board, "--port", line.path], { cwd, env: ARDUINO_ENV });
  const flash = bootloader(line, options?.(running));
  return { ...(await running.done), flash, cwd };
}

describe.concurrent("the real avrdude, against a scripted bootloader", () => {
  for (const [board, options] of [
    ["uno"],
    ["pro-mini-8mhz"],
    ["leonardo", () => ({ isLeonardo: true, signature: [0x1e, 0x95, 0x87] })],
    ["mega", () => ({ isMega: true })],
    ["nano", (running) => ({ isListening: () => running.stderr.includes("--board nano-old") })],
  ]) {
    withAvrdude(`writes the build to ${board}`, async () => {
      const { stderr, code, flash, cwd } = await flashTo(board, options);
      expect([stderr, code]).toEqual([expect.stringContaining("uploaded and verified"), 0]);
      writeFileSync(join(cwd, "a.hex"), await buildSketch(cwd, board));
      execFileSync("avr-objcopy", ["-I", "ihex", "-O", "binary", "a.hex", "a.bin"], { cwd });
      const image = readFileSync(join(cwd, "a.bin"));
      expect(flash.subarray(0, image.length)).toEqual(image);
    });
  }

  for (const [options, message] of [
    [{ signature: [0x1e, 0x94, 0x06] }, "is not that of Arduino Uno"],
    [{ isWorn: true }, "failed its check"],
    [{ isListening: () => false }, "no bootloader answers"],
  ]) {
    withAvrdude(`says: ${message}`, async () => {
      expect(await flashTo("uno", () => options)).toMatchObject({
        stderr: expect.stringContaining(message),
        code: 1,
      });
    });
  }
});

test("a missing toolchain gets the command that installs it", async () => {
  const { stderr, code } = await motepack(["build", "--board", "uno"], {
    cwd: copyOfExample("uno-analog"),
    env: { PATH: "", HOME: scratch() },
  });
  expect([stderr, code]).toEqual([
    expect.stringContaining("apt install gcc-avr avr-libc arduino-core-avr avrdude"),
    1,
  ]);
});
