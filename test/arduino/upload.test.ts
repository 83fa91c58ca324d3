import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ARDUINO_ENV, buildSketch, copyOfExample } from "../support/arduino.ts";
import { bootloader } from "../support/bootloaders.ts";
import { motepack, start } from "../support/cli.ts";
import { plugIn } from "../support/pty.ts";
import { scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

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

test("arduino-cli gets the arguments of its command reference, and a sketch in a folder of its name", async () => {
  const tools = scratch({
    "arduino-cli": `#!${process.execPath}
      const fs = require("fs"), args = process.argv.slice(2);
      fs.appendFileSync(__filename + ".log", args.join(" ") + " " + fs.readdirSync(args.at(-1)) + "\\n");
      if (args[0] === "compile") fs.mkdirSync(args[4]), fs.writeFileSync(args[4] + "/uno-analog.ino.bin", "x");
      console.log("Sketch uses 924 bytes (2%) of program storage space.\\nGlobal variables use 9 bytes (0%) of dynamic memory.");`,
  });
  chmodSync(join(tools, "arduino-cli"), 0o755);
  const args = ["flash", "--fqbn", "esp32:esp32:esp32", "--port", "COM9"];
  const { stderr, code } = await motepack(args, { cwd: copyOfExample("uno-analog"), env: { PATH: tools } });
  expect([stderr, code]).toEqual([expect.stringContaining("924 bytes of flash and 9 bytes of RAM"), 0]);
  expect(readFileSync(join(tools, "arduino-cli.log"), "utf8")).toMatch(
    /^compile --fqbn esp32:esp32:esp32 --output-dir (\S+) (\S+\/uno-analog) motepack.h,uno-analog.ino\nupload --fqbn esp32:esp32:esp32 --port COM9 --verify --input-dir \1 \2 /,
  );
});

test("a missing toolchain gets the command that installs it", async () => {
  const { stderr, code } = await motepack(["build", "--board", "uno"], {
    cwd: copyOfExample("uno-analog"),
    env: { PATH: "" },
  });
  expect([stderr, code]).toEqual([
    expect.stringContaining("apt install gcc-avr avr-libc arduino-core-avr avrdude"),
    1,
  ]);
});
