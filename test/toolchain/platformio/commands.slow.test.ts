import { existsSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ARDUINO_ENV, buildSketch, copyOfExample } from "../../support/arduino.ts";
import { motepack, readingsIn, start, until } from "../../support/cli.ts";
import { plugIn } from "../../support/pty.ts";
import { ROOT, scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const UNO = "[env:uno]\nplatform = atmelavr\nboard = uno\nframework = arduino\n";
const SCHEMA = "messages:\n  knob:\n    fields:\n      level: u16\n";
const STAND_IN = `#!${process.execPath}\n${readFileSync(join(ROOT, "test", "support", "pio.cjs"), "utf8")}`;

/** A project, and a computer that has the stand-in for pio at `place` in its home folder. */
function project(files = {}, plan = {}, place = "bin/pio") {
  const cwd = scratch({ "platformio.ini": UNO, "motepack.yaml": SCHEMA, "src/main.cpp": "", ...files });
  const home = scratch({ [join(place, "..", "plan.json")]: plan });
  writeFileSync(join(home, place), STAND_IN, { mode: 0o755 });
  const options = { cwd, env: { HOME: home, PATH: join(home, "bin"), PLATFORMIO_CORE_DIR: "" } };
  const log = join(home, place, "..", "runs.jsonl");
  return {
    cwd,
    options,
    run: (...args) => motepack(args, options),
    read: (file) => readFileSync(join(cwd, file), "utf8"),
    runs: () => (existsSync(log) ? readingsIn(readFileSync(log, "utf8")) : []),
  };
}

const told = (text, code = 0) => ({ stderr: expect.stringContaining(text), code });

describe("init", () => {
  test("adds to a project, and leaves its own files whole", async () => {
    const { run, read } = project({ "src/main.cpp": "mine", ".gitignore": ".pio" });
    for (let round = 0; round < 2; round++)
      expect(await run("init")).toMatchObject(told("include/motepack.h"));
    expect(["src/main.cpp", "motepack.yaml", "platformio.ini"].map(read)).toEqual(["mine", SCHEMA, UNO]);
    expect(read("include/motepack.h")).toContain("mp_knob_send");
    expect(read(".gitignore")).toBe(".pio\n.motepack/\nmotepack.key\nmotepack.h\n");
  });

  test("gives an empty project a program at monitor_speed", async () => {
    const cwd = scratch({
      "app/platformio.ini": `[platformio]\nsrc_dir = fw\n${UNO}monitor_speed = 57600\n`,
    });
    expect(await motepack(["init", "app"], { cwd })).toMatchObject(told("cd app"));
    expect(readFileSync(join(cwd, "app/fw/main.cpp"), "utf8")).toMatch(/<Arduino.h>[^]*begin\(57600\)/);
  });
});

describe("build", () => {
  test("writes the header, and gives pio's firmware and sizes", async () => {
    const { run, read, runs } = project(
      { "platformio.ini": `[platformio]\ninclude_dir = inc\nbuild_dir = out\n${UNO}` },
      { buildDir: "out", files: { "v1.2.bin": "image" } },
    );
    expect(await run("build")).toMatchObject({
      stdout: "image",
      ...told("uno: 1442 bytes of flash (4.5% of 32256) and 184 bytes of RAM (9.0% of 2048) on Arduino Uno"),
    });
    expect(read("inc/motepack.h")).toContain("mp_knob_send");
    expect(runs()).toEqual([{ "project-dir": ".", environment: "uno" }]);
  });

  test("finds pio in penv, or says how to get it", async () => {
    expect((await project({}, {}, ".platformio/penv/bin/platformio").run("build")).code).toBe(0);
    expect(await project({}, {}, "elsewhere/pio").run("build")).toMatchObject(
      told("pipx install platformio", 1),
    );
  });

  test("takes one environment, and never its upload target", async () => {
    const { run, runs } = project({ "platformio.ini": `${UNO}[env:b]\ntargets = upload, monitor\n` });
    expect(await run("build")).toMatchObject(told("several environments: uno, b", 2));
    expect(await run("build", "--env", "un")).toMatchObject(told("Did you mean uno?", 2));
    expect(await run("build", "--board", "uno")).toMatchObject(told("names the board", 2));
    await run("build", "--env", "b");
    expect(runs()).toEqual([{ "project-dir": ".", environment: "b", target: "buildprog" }]);
  });

  test("lets no older header hide the new one in silence", async () => {
    const { run, read, cwd } = project({ "lib/radio/radio.cpp": "" });
    for (const file of ["src/motepack.h", "lib/radio/motepack.h"]) await run("generate", "c", "--out", file);
    writeFileSync(join(cwd, "motepack.yaml"), SCHEMA.replace("level", "angle"));
    expect(await run("build")).toMatchObject(told("lib/radio/motepack.h does not match this schema"));
    expect(read("src/motepack.h")).toContain("angle");
  });

  test("shows an error at its line, past any number of warnings", async () => {
    const warning = `src/main.cpp: In function 'void f()':\nsrc/main.cpp:2:18: warning: unused variable 'u' [-Wunused-variable]\n int u;\n     ^\n`;
    const error = `src/main.cpp: In function 'void setup()':\nsrc/main.cpp:9:3: error: 'foo' was not declared in this scope\n   foo();\n   ^\n`;
    const { cwd, options } = project(
      { "platformio.ini": `${UNO}[env:b]\n` },
      { compiler: warning.repeat(40) + error + warning },
    );
    const { stderr, code } = await motepack(["build", cwd, "-e", "uno"], { ...options, cwd: ROOT });
    expect([stderr, code]).toEqual([expect.stringContaining(error.replaceAll("src/", `${cwd}/src/`)), 1]);
    expect(stderr).not.toMatch(/unused|Duration/);
  });

  test.each([
    [
      { compiler: "src/main.cpp:2:18: fatal error: RF24.h: No such file or directory" },
      "RF24.h to lib_deps",
      1,
    ],
    [{ exception: "UnknownBoard: Unknown board ID 'unoo'" }, "Unknown board ID 'unoo'", 1],
    [{ ram: 2100 }, "warning: uno needs more RAM than Arduino Uno has", 0],
  ])("reports %j", async (plan, text, code) => {
    expect(await project({}, plan).run("build")).toMatchObject(told(text, code));
  });
});

describe("flash", () => {
  test("leaves an upload_command and its variables to pio, with no port", async () => {
    const ini = `${UNO}upload_command = \${PYTHONEXE} \${platformio.libdeps_dir}/up.py $SOURCE\n`;
    const { run, runs } = project({ "platformio.ini": ini });
    expect(await run("flash")).toMatchObject(told("uploaded"));
    expect(runs()[1]).toEqual({ "project-dir": ".", environment: "uno", target: "upload" });
  });

  test.each([
    ["avrdude: 1442 bytes of flash verified", true],
    ["Hash of data verified.", true],
    ["** Verified OK **", true],
    ["avrdude: 1442 bytes of flash written", false],
    ["Firmware has been successfully uploaded.", false],
  ])("after %j, verified is %s", async (uploader, isVerified) => {
    const { run, runs } = project({}, { uploader });
    const { stderr, code } = await run("flash", "--port", "COM9");
    expect([code, stderr.includes("uploaded"), stderr.includes("verified")]).toEqual([0, true, isVerified]);
    expect(runs()[1]).toMatchObject({ environment: "uno", target: "upload", "upload-port": "COM9" });
  });

  test.each([
    [{ uploader: "avrdude: stk500_getsync() attempt 10 of 10: not in sync: resp=0x00" }, "pins 0 and 1"],
    [{ uploader: "Error: Please specify `upload_port` for environment or use global" }, "found no board"],
    [{ uploader: "Warning! Unknown upload protocol esptol", uploadFails: false }, "nothing was uploaded"],
    [
      {
        hardware: "ESP32 240MHz, 320KB RAM, 4MB Flash",
        uploader: "A fatal error occurred: Failed to connect to ESP32: Timed out waiting for packet header",
      },
      "BOOT button",
    ],
  ])("explains %j", async (plan, text) => {
    const { run } = project({}, { uploadFails: true, ...plan });
    expect(await run("flash", "--port", "COM9")).toMatchObject(told(text, 1));
  });

  testWith("socat")(
    "--monitor opens the port that pio found, at monitor_speed, once it is back",
    async () => {
      const line = await plugIn(join(scratch(), "port"));
      const { options } = project(
        { "platformio.ini": `${UNO}monitor_speed = 57600\n` },
        { detected: line.path },
      );
      const running = start(["flash", "--monitor"], options);
      await until(() => /listening|motepack:/.test(running.stderr));
      expect(running.stderr).toContain(`listening to ${line.path} at 57600 baud`);
    },
  );

  testWith("avr-gcc")("--port sim runs an AVR's firmware, and refuses another chip's", async () => {
    const sketch = copyOfExample("uno-analog");
    const files = { "firmware.hex": await buildSketch(sketch) };
    const schema = { "motepack.yaml": readFileSync(join(sketch, "motepack.yaml"), "utf8") };
    const args = ["flash", "--port", "sim", "--monitor", "--count", "2"];
    const { stdout } = await project(schema, { files }).run(...args);
    expect(readingsIn(stdout).map(({ values }) => values.count)).toEqual([0, 1]);
    const leonardo = {
      files,
      board: "Arduino Leonardo",
      hardware: "ATMEGA32U4 16MHz, 2.50KB RAM, 28KB Flash",
    };
    expect(await project(schema, leonardo).run(...args)).toMatchObject(told("has no Arduino Leonardo", 2));
    const esp = project({ "platformio.ini": "[env:e]\nplatform = espressif32@^6\n" });
    expect([await esp.run(...args), esp.runs()]).toMatchObject([told("has no espressif32 board", 2), []]);
  });
});

for (const [ini, args, ...said] of [
  ["[env]\nmonitor_speed = 57600\n[env:a]\nmonitor_port = tty\n", [], "listening to tty at 57600 baud"],
  [
    "[env:a]\nmonitor_speed = 57600\nmonitor_port = COM3\n",
    ["-p", "tty", "--baud", "4800"],
    "tty at 4800 baud",
  ],
  ["[env:a]\nmonitor_speed = 300\n[env:b]\n", ["-p", "tty"], "at 300 baud", "--env chooses another: b"],
  ["[env:a]\n[env:b]\nmonitor_speed = 1200\nmonitor_dtr = 0\n", ["-p", "tty", "-e", "b"], "at 1200 baud"],
  ["[env:a]\nnonsense\n", ["-p", "tty"], "at 9600 baud", "platformio.ini:2 cannot read"],
]) {
  testWith("socat")(`monitor ${args.join(" ")} needs no pio: ${said[0]}`, async () => {
    const { cwd, options } = project({ "platformio.ini": ini }, {}, "elsewhere/pio");
    symlinkSync((await plugIn(join(scratch(), "port"))).path, join(cwd, "tty"));
    const running = start(["monitor", ...args], options);
    await until(() => running.stderr.includes("listening") || running.child.exitCode !== null);
    for (const text of said) expect(running.stderr).toContain(text);
    running.child.kill();
  });
}

testWith("avr-gcc")("a sketch beside a platformio.ini goes through pio only if it has no board", async () => {
  const { cwd, options, run, runs } = project({ "platformio.ini": `[platformio]\nsrc_dir = .\n${UNO}` });
  const sketch = copyOfExample("uno-analog");
  for (const file of ["uno-analog.ino", "motepack.yaml"]) renameSync(join(sketch, file), join(cwd, file));
  const env = { ...options.env, ...ARDUINO_ENV, PATH: `${options.env.PATH}:${ARDUINO_ENV.PATH}` };
  for (const args of [
    ["build", "--board", "uno"],
    ["flash", "--port", "sim", "--monitor", "--count", "1"],
  ])
    expect(await motepack(args, { cwd, env })).toMatchObject(told("uno-analog.ino: "));
  expect(runs()).toEqual([]);
  expect(await run("build")).toMatchObject(told("uno: 1442 bytes"));
});
