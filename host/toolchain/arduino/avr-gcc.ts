import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { MotepackError } from "../../base/errors.ts";
import type { AvrChip } from "../boards.ts";
import { cacheFolder, saveToCache } from "../cache.ts";
import { chipFlags, CORE, sourceArguments, STEP_SECONDS } from "./avr-flags.ts";
import { librarySources, type Library } from "./libraries.ts";
import { Preprocessor, quotedPath } from "./preprocessor.ts";
import { compileError, findProgram, missingTools, runProgram } from "./programs.ts";
import { withPrototypes } from "./prototypes.ts";
import { filesIn, sourcesAmong, sourcesOf, tabsOf } from "./sketch.ts";

export interface Compiled {
  image: string | Uint8Array;
  flashBytes?: number;
  ramBytes?: number;
  /** What the user should know about the choice of libraries. */
  notes?: string[];
}

async function run(program: string, args: string[]): Promise<string> {
  const { ok, text } = await runProgram(program, args, STEP_SECONDS);
  if (!ok) throw compileError(text);
  return text;
}

/** Of several files with errors the first is reported, whichever failed soonest. */
async function compileAll(files: string[], flags: string[], work: string): Promise<string[]> {
  mkdirSync(work, { recursive: true });
  const objects = files.map((file, i) => join(work, `${i}-${basename(file)}.o`));
  const failures = new Map<number, unknown>();
  const queue = files.entries();
  const worker = async (): Promise<void> => {
    for (const [i, file] of queue) {
      if (failures.size > 0) return;
      const args = ["-c", ...flags, ...sourceArguments(file), "-o", objects[i]!];
      await run("avr-gcc", args).catch((error: unknown) => failures.set(i, error));
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  if (failures.size > 0) throw failures.get(Math.min(...failures.keys()));
  return objects;
}

async function archiveOf(objects: string[], work: string): Promise<string> {
  const archive = join(work, "all.a");
  await run("avr-gcc-ar", ["rcs", archive, ...objects]);
  return archive;
}

async function coreArchive(flags: string[], work: string): Promise<string> {
  const files = filesIn(CORE);
  const stamps = [findProgram("avr-gcc")!, ...files].map((file) => statSync(file).mtimeMs);
  const key = createHash("sha256")
    .update(String([flags, stamps]))
    .digest("hex");
  const cached = join(cacheFolder(), `core-${key.slice(0, 16)}.a`);
  if (existsSync(cached)) return cached;
  // Debian's compiler leaves DECIMAL_DIG out of C++, and the core's String needs it.
  const objects = await compileAll(sourcesAmong(files), [...flags, "-DDECIMAL_DIG=__DECIMAL_DIG__"], work);
  const archive = await archiveOf(objects, work);
  saveToCache(cached, readFileSync(archive));
  return archive;
}

/** What the linker is given for a library, as its library.properties asks. */
async function compileLibrary(
  library: Library,
  flags: string[],
  mcu: string,
  work: string,
): Promise<string[]> {
  const { properties, include } = library;
  const precompiled = properties.get("precompiled") ?? "";
  const binaries = ["true", "full"].includes(precompiled)
    ? filesIn(join(include, mcu)).filter((file) => file.endsWith(".a"))
    : [];
  const sources = precompiled === "full" && binaries.length > 0 ? [] : librarySources(library);
  const objects = await compileAll(sources, flags, work);
  const isArchived = properties.get("dot_a_linkage") === "true" && objects.length > 0;
  return [
    ...(isArchived ? [await archiveOf(objects, work)] : objects),
    ...(binaries.length > 0 ? [`-L${join(include, mcu)}`, ...binaries] : []),
    ...(properties.get("ldflags")?.match(/\S+/g) ?? []),
  ];
}

/** Gives the ELF file. */
async function compileAndLink(
  entry: string,
  chip: AvrChip,
  preprocessor: Preprocessor,
  work: string,
): Promise<string> {
  await preprocessor.findLibraries();
  const [tabs, elf] = [join(work, "sketch.ii"), join(work, "sketch.elf")];
  const code = withPrototypes(await preprocessor.expandTabs(), tabsOf(entry).map(quotedPath));
  writeFileSync(tabs, code, "latin1");
  const inputs = await compileAll([tabs, ...sourcesOf(entry)], preprocessor.flagsFor(), work);
  for (const [i, library] of preprocessor.libraries.entries()) {
    const folder = join(work, `library-${i}`);
    inputs.push(...(await compileLibrary(library, preprocessor.flagsFor(library), chip.mcu, folder)));
  }
  const flags = chipFlags(chip);
  inputs.push(await coreArchive(flags, join(work, "core")));
  const linking = ["-w", "-Os", "-flto", "-fuse-linker-plugin", "-Wl,--gc-sections", `-mmcu=${chip.mcu}`];
  // This shortens calls and jumps, and arduino-builder's firmware for the Mega has it.
  if (chip.mcu === "atmega2560") linking.push("-Wl,--relax");
  await run("avr-gcc", [...linking, "-o", elf, ...inputs, "-lm"]);
  return elf;
}

export async function compileWithAvrGcc(entry: string, chip: AvrChip, work: string): Promise<Compiled> {
  if (!findProgram("avr-gcc")) throw missingTools("avr-gcc");
  if (!existsSync(CORE)) throw missingTools("Debian's Arduino core");
  const preprocessor = new Preprocessor(entry, chipFlags(chip), work);
  const elf = await compileAndLink(entry, chip, preprocessor, work).catch((error: unknown) => {
    // A library for another kind of board, or the wrong one of two, often explains an error.
    if (!(error instanceof MotepackError)) throw error;
    const advice = [error.advice ?? [], preprocessor.notes].flat().join("\n  ");
    throw new MotepackError(error.kind, error.problem, advice);
  });
  const hex = join(work, "sketch.hex");
  await run("avr-objcopy", ["-O", "ihex", "-R", ".eeprom", elf, hex]);
  const sections = await run("avr-size", ["-A", elf]);
  const total = (names: string): number =>
    [...sections.matchAll(new RegExp(`^\\.(?:${names})\\s+(\\d+)`, "gm"))].reduce(
      (sum, [, size]) => sum + Number(size),
      0,
    );
  return {
    image: readFileSync(hex, "utf8"),
    flashBytes: total("text|data|bootloader"),
    ramBytes: total("data|bss|noinit"),
    notes: preprocessor.notes,
  };
}
