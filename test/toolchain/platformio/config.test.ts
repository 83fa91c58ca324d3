import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { Config } from "../../../host/toolchain/platformio/config.ts";
import { monitorSettings, onlyEnvironment } from "../../../host/toolchain/platformio/environment.ts";
import { scratch } from "../../support/scratch.ts";

// Each case's `pio` is from `pio project config --json-output` of PlatformIO Core 6.1.19, with folders made relative.
const CASES = JSON.parse(readFileSync(new URL("cases.json", import.meta.url), "utf8"));
const configOf = (files) => new Config(join(scratch(files), "platformio.ini"));

afterEach(() => vi.unstubAllEnvs());

test.each(CASES)("reads as pio does: $name", ({ files, env = {}, pio: { platformio = {}, ...sections } }) => {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const config = configOf(files);
  expect(config.environments().map((name) => `env:${name}`)).toEqual(Object.keys(sections));
  expect(config.list("platformio", "default_envs")).toEqual(platformio.default_envs ?? []);
  expect(
    ["src", "include", "build"].map((name) => relative(config.folder, config.directory(`${name}_dir`))),
  ).toEqual([
    platformio.src_dir ?? "src",
    platformio.include_dir ?? "include",
    join(platformio.workspace_dir ?? ".pio", "build"),
  ]);
  const level = (value) => (value === undefined ? undefined : value === 1);
  for (const [section, options] of Object.entries(sections)) {
    expect(monitorSettings(config, section.slice(4))).toEqual({
      port: options.monitor_port,
      baud: options.monitor_speed,
      dtr: level(options.monitor_dtr),
      rts: level(options.monitor_rts),
    });
    expect(config.text(section, "upload_port")).toBe(options.upload_port);
  }
});

test.each([
  ["", "has no environment"],
  ["board = uno\n", ':1 cannot read "board = uno"'],
  ["[env:a]\nbuild_flags =\n-DX\n", ':3 cannot read "-DX"'],
  ["[env:a]\n[env:a]\n", ":2 [env:a] is given twice"],
  ["[env:a]\nboard = uno\nBOARD = nano\n", ":3 board in [env:a] is given twice"],
  ["[env:a]\nmonitor_speed = fast\n", ':2 monitor_speed is "fast"'],
  ["[env:a]\nmonitor_dtr = 2\n", ':2 monitor_dtr is "2"'],
  ["[env:a]\nmonitor_speed = ${common.speed}\n", ":2 ${common.speed} is not set"],
  ["[env:a]\nmonitor_speed = ${this.monitor_speed}\n", ":2 monitor_speed is made from itself"],
  ["[env:a]\nextends = b\n[b]\nextends = env:a\n", ":2 [env:a] extends itself"],
  ["[platformio]\ndefault_envs = unoo\n[env:uno]\n", "which default_envs names\n  Did you mean uno?"],
  ["[env:a]\n[env:b]\n", "several environments: a, b\n  Choose one, such as with --env a"],
])("refuses %j", (ini, message) => {
  expect(() => {
    const config = configOf({ "platformio.ini": ini });
    monitorSettings(config, onlyEnvironment(config, undefined));
  }).toThrow(message);
});
