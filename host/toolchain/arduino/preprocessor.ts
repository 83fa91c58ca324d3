import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { PLATFORM, sourceArguments, STEP_SECONDS } from "./avr-flags.ts";
import {
  installedLibraries,
  isCompatible,
  librariesWith,
  librarySources,
  type Library,
} from "./libraries.ts";
import { compileError, runProgram } from "./programs.ts";
import { readSource, sourcesOf, tabsOf } from "./sketch.ts";

const NO_OUTPUT = ["-M", "-MF", "/dev/null"];
const MISSING_HEADER = /fatal error: (.+): No such file or directory/;

/** A path as the preprocessor writes it between quotes, with a character for each byte. */
export function quotedPath(path: string): string {
  return Buffer.from(path.replace(/["\\]/g, "\\$&")).toString("latin1");
}

/** Runs the compiler's preprocessor on a sketch, and adds a library whenever it misses a header, as Arduino does. */
export class Preprocessor {
  readonly libraries: Library[] = [];
  /** What the user should know about the choice of libraries. */
  readonly notes: string[] = [];
  readonly #includes: string[] = [];
  readonly #installed = installedLibraries(PLATFORM);
  readonly #entry: string;
  readonly #flags: string[];
  /** Holds the joined tabs among links to the sketch's files, so that only the sketch sees its own headers. */
  readonly #mirror: string;
  readonly #joined: string;

  constructor(entry: string, flags: string[], work: string) {
    this.#entry = entry;
    this.#flags = flags;
    this.#mirror = join(work, "sketch");
    this.#joined = join(this.#mirror, `${basename(entry)}.cpp`);
    mkdirSync(this.#mirror);
    const tabs = tabsOf(entry).map((tab) => `#line 1 ${JSON.stringify(tab)}\n${readSource(tab)}\n\n`);
    writeFileSync(this.#joined, `#include <Arduino.h>\n${tabs.join("")}`);
    for (const name of readdirSync(dirname(entry))) {
      const link = join(this.#mirror, name);
      if (link !== this.#joined) symlinkSync(resolve(dirname(entry), name), link);
    }
  }

  /** The flags for a source of the sketch, or of a library. */
  flagsFor(library?: Library): string[] {
    const folders = library?.utility ? [...this.#includes, library.utility] : this.#includes;
    return [...this.#flags, ...folders.map((folder) => `-I${folder}`)];
  }

  /** Finds the libraries that the sketch includes, and those that their sources include. */
  async findLibraries(): Promise<void> {
    for (const file of [this.#joined, ...sourcesOf(this.#entry)]) await this.#run(file, NO_OUTPUT);
    // The list grows while it is walked.
    for (const library of this.libraries)
      for (const file of librarySources(library)) await this.#run(file, NO_OUTPUT, library);
  }

  /** The tabs with all that they include, and a character for each byte. */
  async expandTabs(): Promise<string> {
    const out = `${this.#mirror}.out`;
    await this.#run(this.#joined, ["-E", "-o", out]);
    return readFileSync(out, "latin1").replaceAll(quotedPath(this.#mirror), () =>
      quotedPath(dirname(this.#entry)),
    );
  }

  async #run(file: string, mode: string[], library?: Library): Promise<void> {
    for (;;) {
      const args = [...mode, ...this.flagsFor(library), ...sourceArguments(file)];
      const { ok, text } = await runProgram("avr-gcc", args, STEP_SECONDS);
      if (ok) return;
      const header = MISSING_HEADER.exec(text)?.[1];
      if (header && this.#provide(header)) continue;
      throw compileError(text.replaceAll(this.#mirror, () => dirname(this.#entry)));
    }
  }

  /** Adds the folder that has a header to the search. False if there is none. */
  #provide(header: string): boolean {
    const [library, ...others] = librariesWith(header, this.#installed, PLATFORM);
    const folder = library?.include ?? dirname(this.#entry);
    if (this.#includes.includes(folder) || !existsSync(join(folder, header))) return false;
    this.#includes.push(folder);
    if (!library) return true;
    this.libraries.push(library);
    if (others.length > 0) {
      const unused = others.map((other) => other.folder).join(" or ");
      this.notes.push(`${header} is taken from ${library.folder}, not from ${unused}`);
    }
    if (!isCompatible(library))
      this.notes.push(
        `${library.name} is a library for ${library.architectures.join(", ")}, and may not work on an AVR`,
      );
    return true;
  }
}
