import { messageOf, MotepackError } from "../base/errors.ts";
import type { Output } from "../io/output.ts";
import { isSamePort } from "../links/port-names.ts";
import { schemeOf } from "../links/schemes.ts";
import { sketchBaud } from "../toolchain/arduino/baud.ts";
import type { Firmware } from "../toolchain/family.ts";
import { targetOf } from "../toolchain/platformio/build.ts";
import { Config } from "../toolchain/platformio/config.ts";
import { environmentsFor, isEspEnvironment, monitorSettings } from "../toolchain/platformio/environment.ts";
import { flash } from "../toolchain/platformio/flash.ts";
import { portAfterUpload, portNamed } from "../toolchain/platformio/ports.ts";
import { entryIn, isSketch } from "../toolchain/project.ts";
import { keepLocks } from "./keep-lock.ts";
import type { MonitorOptions } from "./options.ts";

/** The speed and the control lines of an environment, wherever the options say nothing. */
async function withSettings(
  config: Config,
  environment: string,
  options: MonitorOptions,
  output: Output,
): Promise<MonitorOptions> {
  const { baud, dtr, rts } = monitorSettings(config, environment);
  const entry = entryIn(config.folder);
  return {
    ...options,
    // What a sketch gives Serial.begin is the speed that it has, whatever monitor_speed says.
    baud:
      options.baud ??
      (entry && isSketch(entry) ? await sketchBaud(entry, undefined, output) : undefined) ??
      baud,
    lines: { isEsp: isEspEnvironment(config, environment), dtr, rts },
  };
}

async function monitorPort(config: Config, environment: string, output: Output): Promise<string | undefined> {
  const name = monitorSettings(config, environment).port;
  const port = name && (await portNamed(name));
  // A platformio.ini is shared, and often names the port of another computer.
  if (name && !port) output.tell(`monitor_port is ${name}, which is not there; looking for a board on USB`);
  return port;
}

async function projectLine(file: string, options: MonitorOptions, output: Output): Promise<MonitorOptions> {
  const config = new Config(file);
  const [first, ...others] = environmentsFor(config, options.env);
  const settingsOf = (name: string): string => JSON.stringify(monitorSettings(config, name));
  // `pio device monitor` takes the first too.
  if (others.some((name) => settingsOf(name) !== settingsOf(first)))
    output.tell(`using the monitor settings of ${first}; --env chooses another: ${others.join(", ")}`);
  const port = options.port ? undefined : await monitorPort(config, first, output);
  return withSettings(config, first, port ? { ...options, port: [port] } : options, output);
}

/** The options, with what a platformio.ini says of the serial line. */
export async function withMonitorSettings(
  file: string,
  options: MonitorOptions,
  output: Output,
): Promise<MonitorOptions> {
  try {
    return await projectLine(file, options, output);
  } catch (error) {
    if (!(error instanceof MotepackError) || options.env !== undefined) throw error;
    // A port can be watched without it.
    output.tell(`warning: the monitor settings of ${file} are not used\n${messageOf(error)}`);
    return options;
  }
}

/** Builds and uploads through pio. `line` waits for the board, and gives the options to watch it with. */
export async function flashProject(
  file: string,
  given: string | undefined,
  options: MonitorOptions,
  output: Output,
): Promise<{ firmware: Firmware; line(): Promise<MonitorOptions> }> {
  const target = targetOf(file, options);
  const { config, environment } = target;
  const settings = await withSettings(config, environment, options, output);
  const { firmware, upload } = await flash(target, {
    port: given,
    progress: output,
    built: ({ schemas }) => keepLocks(schemas, output),
  });
  async function line(): Promise<MonitorOptions> {
    if (given && !schemeOf(given).isLocal) return settings;
    const named = given && upload.port ? undefined : monitorSettings(config, environment).port;
    // A board that is starting anew has no port for a moment, so monitor_port is looked for again.
    const present = named && !upload.leavesUsb ? await portNamed(named) : undefined;
    if (present) return { ...settings, port: [present] };
    const returned = await portAfterUpload(upload);
    if (upload.port && !isSamePort(returned, upload.port)) output.tell(`the board is now on ${returned}`);
    return { ...settings, port: [(named && (await portNamed(named))) || returned] };
  }
  return { firmware, line };
}
