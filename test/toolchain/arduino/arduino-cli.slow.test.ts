import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { cliInIde } from "../../../host/toolchain/arduino/find-cli.ts";
import { copyOfExample } from "../../support/arduino.ts";
import { motepack, start, until } from "../../support/cli.ts";
import { plugIn } from "../../support/pty.ts";
import { ROOT, scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const STAND_IN = readFileSync(join(ROOT, "test", "support", "arduino-cli.cjs"), "utf8");
const CORES = {
  "arduino:avr": ["uno", "leonardo"],
  "arduino:renesas_uno": ["minima", "unor4wifi"],
  "esp32:esp32": ["esp32", "esp32c3"],
  "esp8266:esp8266": ["nodemcuv2"],
  "rp2040:rp2040": ["rpipico"],
  "adafruit:samd": ["adafruit_feather_m0"],
};
const SIZES = `Sketch uses 924 bytes (0%) of program storage space. Maximum is 1310720 bytes.
Global variables use 9 bytes (0%) of dynamic memory, leaving 327671 bytes for local variables. Maximum is 327680 bytes.`;
const DRIVE = { UF2_Board: "uf2conv" };
const IN_IDE = "resources/app/lib/backend/resources/arduino-cli";

/** A computer with the stand-in at `place` under its home folder. */
function computer(script = {}, place = "bin/arduino-cli") {
  const home = scratch({ "package.json": "{}" });
  const program = join(home, place);
  mkdirSync(dirname(program), { recursive: true });
  writeFileSync(program, `#!${process.execPath}\n${STAND_IN}`, { mode: 0o755 });
  const usual = {
    cores: CORES,
    compiler: { prints: SIZES, makes: ["bin", "elf"] },
    uploader: { prints: "" },
  };
  writeFileSync(`${program}.json`, JSON.stringify({ ...usual, ...script }));
  const options = { cwd: copyOfExample("any-arduino"), env: { HOME: home, PATH: join(home, "bin") } };
  return {
    home,
    program,
    options,
    run: (line) => motepack(line.split(" "), options),
    calls: () => readFileSync(`${program}.log`, "utf8"),
  };
}

describe.concurrent("with a stand-in for arduino-cli", () => {
  test("it compiles a sketch in a folder of its name, and uploads what that made", async () => {
    const { run, calls } = computer();
    const { stderr, code } = await run("flash --fqbn esp32:esp32:esp32:PSRAM=enabled --port COM9");
    expect([stderr, code]).toEqual([expect.stringContaining("924 bytes of flash and 9 bytes of RAM"), 0]);
    expect(calls()).toMatch(
      /^compile --fqbn (esp32:esp32:esp32:PSRAM=enabled) --output-dir (\S+) (\S+\/any-arduino)\nupload --fqbn \1 --port COM9 --verify --input-dir \2 \3\n$/,
    );
  });

  test("the ESP8266 core's own report gives the sizes", async () => {
    const prints = `. Variables and constants in RAM (global, static), used 28104 / 80192 bytes (35%)
. Instruction RAM (IRAM_ATTR, ICACHE_RAM_ATTR), used 59667 / 65536 bytes (91%)
. Code in flash (default, ICACHE_FLASH_ATTR), used 232148 / 1048576 bytes (22%)`;
    const { stderr } = await computer({ compiler: { prints, makes: ["bin"] } }).run(
      "build --board arduino-esp8266",
    );
    expect(stderr).toMatch(/232148 bytes of flash \(22.1% of 1048576\) and 28104 bytes of RAM/);
  });

  test("a sketch that is too big is told so, with its size", async () => {
    const prints = "Sketch uses 40000 bytes (124%) of program storage space. Maximum is 32256 bytes.";
    const compiler = { prints, error: "text section exceeds available space in board" };
    const { stderr, code } = await computer({ compiler }).run("build --board uno");
    expect([stderr, code]).toEqual([expect.stringMatching(/does not fit\n\s*Sketch uses 40000/), 1]);
  });

  test.each([
    [
      "--board arduino-esp32s3",
      "esp32:esp32 --additional-urls https://espressif.github.io/arduino-esp32/package_esp32_index.json",
    ],
    ["--fqbn rp2040:rp2040:rpipico2", "rp2040:rp2040 --additional-urls https://github.com/earlephilhower/"],
    ["--board uno-r4", "arduino:renesas_uno\n"],
    ["--fqbn acme:arm:one", "acme:arm --additional-urls URL"],
  ])("a missing core for %s gets its command", async (board, rest) => {
    const { stderr, code } = await computer({ cores: {} }).run(`build ${board}`);
    expect([stderr, code]).toEqual([expect.stringContaining(`arduino-cli core install ${rest}`), 1]);
  });

  test("a wrong board of an installed core is not called a missing core", async () => {
    const { stderr } = await computer().run("build --fqbn esp32:esp32:nope");
    expect(stderr).toMatch(/board esp32:esp32:nope not found\n.*board listall/);
  });

  test.each([
    ["uno", "", true],
    ["arduino-esp32", "Hash of data verified.\n\nHard resetting via RTS pin...", true],
    ["feather-m0", "Verify successful\nDone in 0.1 seconds", true],
    [
      "arduino-rp2040",
      "Flashing /media/RPI-RP2 (RPI-RP2)\nWrote 1024 bytes to /media/RPI-RP2/NEW.UF2",
      false,
    ],
    ["uno-r4-wifi", "Done in 2.1 seconds", false],
  ])("%s is called verified only if it was", async (board, prints, isVerified) => {
    const { stderr, code } = await computer({ uploader: { prints } }).run(
      `flash --board ${board} --port COM9`,
    );
    expect([code, /uploaded/.test(stderr), /verified/.test(stderr)]).toEqual([0, true, isVerified]);
  });

  test.each([
    [
      "arduino-esp32",
      "A fatal error occurred: Failed to connect to ESP32: No serial data received.",
      "BOOT button",
    ],
    [
      "arduino-esp8266",
      "A fatal esptool.py error occurred: Failed to connect to ESP8266: Timed out waiting for packet header",
      "BOOT button",
    ],
    [
      "arduino-esp32",
      "A fatal error occurred: Timed out waiting for packet content",
      "waiting for packet content",
    ],
    [
      "arduino-esp32",
      "A fatal error occurred: This chip is ESP32-S3, not ESP32. Wrong chip argument?",
      "is not that of ESP32",
    ],
    [
      "arduino-esp32",
      "A fatal error occurred: MD5 of file does not match data in flash!",
      "failed its check",
    ],
    [
      "arduino-esp32",
      "A fatal error occurred: Could not open COM9, the port is busy or doesn't exist.\n(could not open port 'COM9': PermissionError(13, 'Access is denied.', None, 5))",
      "it is busy",
    ],
    ["arduino-rp2040", "Scanning for RP2040 devices\nNo drive to deploy.", "BOOTSEL"],
    ["feather-m0", "No device found on COM9", "reset button twice"],
    ["leonardo", "avrdude: butterfly_recv(): programmer is not responding", "reset button twice"],
  ])("%s gets its own advice on: %s", async (board, prints, advice) => {
    const { stderr, code } = await computer({ uploader: { prints, status: 2 } }).run(
      `flash --board ${board} --port COM9`,
    );
    expect([stderr, code]).toEqual([expect.stringContaining(advice), 1]);
    expect(stderr).not.toContain("pins 0 and 1");
  });

  test.each([
    ["--board arduino-esp32c3 --port ttyACM7", "esp32:esp32:esp32c3:CDCOnBoot=cdc"],
    ["--board arduino-esp32c3 --port ttyUSB7", "esp32:esp32:esp32c3"],
    ["--fqbn esp32:esp32:esp32c3:CDCOnBoot=cdc --port ttyUSB7", "esp32:esp32:esp32c3:CDCOnBoot=cdc"],
  ])("flash %s builds %s", async (flags, fqbn) => {
    const { run, calls } = computer();
    await run(`flash ${flags}`);
    expect(calls().match(/(?<=--fqbn )\S+/g)).toEqual([fqbn, fqbn]);
  });

  test("a new Pico, which has no serial port, is flashed as a drive", async () => {
    const { run, calls } = computer({ protocols: DRIVE, appears: { port: "/dev/ttyACM7", when: "after" } });
    expect((await run("flash --board arduino-rp2040")).stderr).toContain("now on /dev/ttyACM7");
    expect(calls()).toContain("--port UF2_Board");
  });

  testWith("socat")("flash --monitor follows the board to its new port", async () => {
    const line = await plugIn(join(scratch(), "new port"));
    const { options } = computer({ appears: { port: line.path, when: "after" } });
    const running = start(["flash", "--board", "arduino-esp32", "--port", "COM9", "--monitor"], options);
    await until(() => running.stderr.includes("listening") || running.child.exitCode !== null);
    running.child.kill("SIGINT");
    expect((await running.done).stderr).toContain(`listening to ${line.path} at 9600 baud`);
  });

  testWith("socat")("flash --monitor finds a new Pico's port, which arduino-cli overlooks", async () => {
    const line = await plugIn(join(scratch(), "pico"));
    const entry = (name, path, vendor) =>
      `P: /${name}\nN: ${name}\nE: DEVNAME=${path}\nE: ID_VENDOR_ID=${vendor}\nE: ID_MODEL_ID=000a\n\n`;
    const file = join(scratch({ udev: entry("ttyS4", "/dev/ttyS4", "0x8086") }), "udev");
    const appears = { when: "during", file, text: entry("ttyACM0", line.path, "2e8a") };
    const { home, options } = computer({ protocols: DRIVE, appears });
    writeFileSync(join(home, "bin", "udevadm"), `#!/bin/sh\n/bin/cat "${file}"\n`, { mode: 0o755 });
    const running = start(["flash", "--board", "arduino-rp2040", "--monitor"], options);
    await until(() => running.stderr.includes("listening") || running.child.exitCode !== null);
    running.child.kill("SIGINT");
    expect((await running.done).stderr).toContain(`listening to ${line.path}`);
  });

  test("the IDE's is used with the IDE's settings, in English", async () => {
    const { home, program, run, calls } = computer(
      { locale: "de" },
      `arduino-ide_2.3.6_Linux_64bit/${IN_IDE}`,
    );
    const settings = join(home, ".arduinoIDE", "arduino-cli.yaml");
    mkdirSync(dirname(settings));
    writeFileSync(settings, "locale: de\n");
    expect(await run("build --board uno")).toMatchObject({ code: 0 });
    expect(calls()).toContain(`--config-file ${settings} compile`);
    expect((await run("build --fqbn arduino:samd:mkr1000")).stderr).toContain(
      `${program} --config-file ${settings} core install arduino:samd`,
    );
  });

  test("with none, the board's core is named too", async () => {
    const { stderr, code } = await computer({}, "elsewhere").run("build --board arduino-esp8266");
    expect([stderr, code]).toEqual([
      expect.stringMatching(/Arduino IDE 2[^]*package_esp8266com_index.json/),
      1,
    ]);
  });
});

test.each([
  ["darwin", "Applications/Arduino IDE.app/Contents/Resources/app/lib/backend/resources/arduino-cli"],
  ["win32", `Local/Programs/Arduino IDE/${IN_IDE}.exe`],
  ["win32", `Program Files/Arduino IDE/${IN_IDE}.exe`],
  [
    "linux",
    "arduino-ide_2.1.1_Linux_64bit/resources/app/node_modules/arduino-ide-extension/build/arduino-cli",
  ],
])("on %s it is found at %s", (platform, place) => {
  const { home, program } = computer({}, place);
  const env = { LOCALAPPDATA: join(home, "Local"), ProgramFiles: join(home, "Program Files") };
  expect(cliInIde({ platform, home, env })).toEqual({ program, flags: [], isInIde: true });
});
