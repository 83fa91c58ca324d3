import { show, suggest, usageError } from "../../base/errors.ts";
import { shellWord } from "../../io/shell-word.ts";
import type { Config } from "./config.ts";

/** What an environment says of its serial line. */
export interface MonitorSettings {
  port?: string;
  baud?: number;
  dtr?: boolean;
  rts?: boolean;
}

/** The environments that a command could mean: the named one, else those of default_envs, else all. */
export function environmentsFor(config: Config, named: string | undefined): [string, ...string[]] {
  const known = config.environments();
  if (!known.length)
    throw usageError(
      `${config.file} has no environment`,
      "Add one, such as with pio project init --board uno.",
    );
  const wanted = named === undefined ? config.list("platformio", "default_envs") : [named];
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw usageError(
      `${config.file} has no environment ${show(unknown)}${named === undefined ? ", which default_envs names" : ""}`,
      suggest(unknown, known),
    );
  return [...new Set(wanted.length ? wanted : known)] as [string, ...string[]];
}

/** pio would take them all, and write each in turn to the same board. */
export function onlyEnvironment(config: Config, named: string | undefined): string {
  const names = environmentsFor(config, named);
  if (names.length === 1) return names[0];
  throw usageError(
    `${config.file} has several environments: ${names.join(", ")}`,
    `Choose one, such as with --env ${shellWord(names[0]!)}, or name just one as default_envs under [platformio].`,
  );
}

export function monitorSettings(config: Config, environment: string): MonitorSettings {
  const section = `env:${environment}`;
  const level = (option: string): boolean | undefined => {
    const value = config.wholeNumber(section, option, 0, 1);
    return value === undefined ? undefined : value === 1;
  };
  return {
    port: config.text(section, "monitor_port"),
    baud: config.wholeNumber(section, "monitor_speed", 50, 20_000_000),
    dtr: level("monitor_dtr"),
    rts: level("monitor_rts"),
  };
}

/** `platform` may be a name, or the URL of a fork such as pioarduino's platform-espressif32. */
export function isEspEnvironment(config: Config, environment: string): boolean {
  return /espressif/i.test(config.text(`env:${environment}`, "platform") ?? "");
}
