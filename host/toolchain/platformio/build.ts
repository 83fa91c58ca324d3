import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { failedError, usageError, type MotepackError } from "../../base/errors.ts";
import type { Link } from "../../links/link.ts";
import { sketchSchema, usageWarnings } from "../arduino/header-file.ts";
import type { Firmware, Progress } from "../family.ts";
import { Config } from "./config.ts";
import { onlyEnvironment } from "./environment.ts";
import { sourcesOf, writeProjectHeader } from "./sources.ts";
import { pioRun } from "./pio.ts";
import { refuseOtherOptions, type ProjectOptions } from "./project.ts";
import { buildError, buildReport, type BuildReport } from "./report.ts";

const SIMULATED_CHIPS = ["atmega328p", "atmega2560"];

/** One environment of a project. */
export interface Target {
  config: Config;
  environment: string;
  schema?: string;
}

export function targetOf(file: string, options: ProjectOptions): Target {
  refuseOtherOptions(file, options);
  const config = new Config(file);
  return { config, environment: onlyEnvironment(config, options.env), schema: options.schema };
}

function imageFile({ config, environment }: Target, program: string): string {
  const folder = join(config.directory("build_dir"), environment);
  const made = (...types: string[]): string[] =>
    types.map((type) => join(folder, `${program}.${type}`)).filter(existsSync);
  // Some uploaders leave a .hex beside the .bin, which a later build does not renew.
  const newestFirst = made("hex", "bin").sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
  const [file] = [...made("uf2"), ...newestFirst, ...made("elf")];
  if (file) return file;
  throw failedError(
    `pio left no ${program}.hex, .uf2, .bin or .elf in ${folder}`,
    "Choose an environment for a board with --env.",
  );
}

function sizeText(environment: string, { board = "its board", uses }: BuildReport): string {
  const parts = uses.map(({ name, used, limit }) => {
    return `${used} bytes of ${name} (${((100 * used) / limit).toFixed(1)}% of ${limit})`;
  });
  // pio lets too much RAM through, since a board's figure may leave some of its RAM out.
  const warnings = uses
    .filter(({ used, limit }) => used > limit)
    .map(
      ({ name }) => `warning: ${environment} needs more ${name} than ${board} has, and is likely to crash`,
    );
  return [...warnings, `${environment}: ${parts.join(" and ") || "built"} on ${board}`].join("\n");
}

function notSimulated(what: string): MotepackError {
  return usageError(
    `the simulator has no ${what}`,
    "It runs an ATmega328P or ATmega2560. Add an environment with board = uno, and choose it with --env.",
  );
}

async function simulate(hex: string, { board, mcu = "", megahertz }: BuildReport): Promise<Link> {
  if (!SIMULATED_CHIPS.includes(mcu) || !megahertz)
    throw notSimulated(`${board ?? "such board"}${mcu && ` (${mcu})`}`);
  return (await import("../../simulators/avr.ts")).simulateAvr(hex, mcu, 1e6 * megahertz);
}

export async function build(target: Target, progress: Progress): Promise<Firmware> {
  const { config, environment } = target;
  const schema = sketchSchema(config.folder, target.schema);
  const { warnings } = writeProjectHeader(config, schema?.layout);
  // With `targets = upload, monitor`, a bare `pio run` would do both.
  const args = config.has(`env:${environment}`, "targets") ? ["--target=buildprog"] : [];
  const { ok, text } = await pioRun(config, environment, args, progress);
  if (!ok) throw buildError(text, config.folder, environment);
  const report = buildReport(text);
  if (schema) warnings.push(...usageWarnings(schema.layout, sourcesOf(config), report.isAvr));
  const file = imageFile(target, report.program);
  const image = file.endsWith(".hex") ? readFileSync(file, "utf8") : readFileSync(file);
  return {
    image,
    size: [...warnings, sizeText(environment, report)].join("\n"),
    schemas: schema ? [schema] : [],
    simulate: () => simulate(String(image), report),
  };
}

/** Refuses another platform at once: its first build can take many minutes. */
export function buildForSimulator(target: Target, progress: Progress): Promise<Firmware> {
  const platform = target.config.text(`env:${target.environment}`, "platform") ?? "";
  const name = /^(?:platformio\/)?(\w+)\s*(?:@|$)/.exec(platform)?.[1];
  if (name && name !== "atmelavr") throw notSimulated(`${name} board`);
  return build(target, progress);
}
