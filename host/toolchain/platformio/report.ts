import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { failedError, type MotepackError } from "../../base/errors.ts";
import { shellWord } from "../../io/shell-word.ts";
import { withoutWarnings } from "../arduino/diagnostics.ts";

// What `pio run` prints, from PlatformIO Core 6.1: run/cli.py, and pioplatform.py and pioupload.py in builder/tools.

const SHOWN_LINES = 30;
const DIAGNOSTIC = /^(.+?):\d+(?::\d+)?: (warning|note|error|fatal error): /;
/** gcc prints these before the diagnostic that they belong to. */
const CONTEXT = /^In file included from |^\s+from \S.*[:,]$|: (In|At) .*:$|:\s+required (from|by) /;
/** With several environments, a table of them follows. */
const FOOTER = /^=+ \[FAILED\] Took /m;
/** Progress, the frame around a run, and the box that follows a missing header. */
const CHATTER = /^(Compiling|Archiving|Indexing|Linking|Building|Converting) |^\*( |\*{5}|$)|^[-=]{5}|^\s*$/;

export interface Use {
  name: "flash" | "RAM";
  used: number;
  limit: number;
}

export interface BuildReport {
  board?: string;
  /** Such as `atmega328p`. */
  mcu?: string;
  isAvr: boolean;
  megahertz?: number;
  /** The firmware's file name without its type, which a script may change. */
  program: string;
  uses: Use[];
}

export function buildReport(text: string): BuildReport {
  const [, mcu, megahertz] = /^HARDWARE: (\S+) (\d+)MHz/m.exec(text) ?? [];
  const uses = (["flash", "RAM"] as const).flatMap((name) => {
    const [, used, limit] =
      new RegExp(`^${name}:.*\\(used (\\d+) bytes from (\\d+) bytes\\)`, "im").exec(text) ?? [];
    return used ? { name, used: Number(used), limit: Number(limit) } : [];
  });
  return {
    board: /^PLATFORM: .* > (.+)/m.exec(text)?.[1],
    mcu: mcu?.toLowerCase(),
    isAvr: /^(ATMEGA|ATTINY|AVR)/.test(mcu ?? ""),
    megahertz: Number(megahertz) || undefined,
    program: /^Checking size (?:.*[\\/])?(.+)\.elf$/m.exec(text)?.[1] ?? "firmware",
    uses,
  };
}

/** The lines after the last that matches, up to the run's end, less pio's chatter. */
export function linesAfter(text: string, start: RegExp): string[] {
  const lines = text.split(FOOTER)[0]!.split("\n");
  const first = lines.map((line) => start.test(line)).lastIndexOf(true) + 1;
  return lines.slice(first).filter((line) => !CHATTER.test(line));
}

function lineKind(line: string): string | undefined {
  return CONTEXT.test(line) ? "context" : DIAGNOSTIC.exec(line)?.[2];
}

/** pio names files from the project's folder, and an editor opens them from where the command ran. */
function fromHere(line: string, folder: string): string {
  return line.replace(/^[^:]+(?=:)/, (file) =>
    !isAbsolute(file) && existsSync(join(folder, file)) ? join(folder, file) : file,
  );
}

export function buildError(text: string, folder: string, environment: string): MotepackError {
  const isCompiling = /^Building in .* mode$/m.test(text);
  const where = folder === "." ? "" : ` -d ${shellWord(folder)}`;
  const whole = `pio run${where} -e ${shellWord(environment)} shows all that it printed.`;
  if (!isCompiling) {
    const last = linesAfter(text, /^Processing /).slice(-SHOWN_LINES);
    return failedError([`pio could not build ${environment}:`, ...last].join("\n"), whole);
  }
  const lines = withoutWarnings(linesAfter(text, /^Building in .* mode$/), lineKind).filter(
    (line) => !/^(Checking size|Advanced Memory|compilation terminated|\*\*\* \[.*\] Error \d+$)/.test(line),
  );
  const header = /fatal error: (\S+): No such file/.exec(text)?.[1];
  const shown = lines.slice(0, SHOWN_LINES).map((line) => fromHere(line, folder));
  return failedError(
    shown.join("\n") || `pio could not build ${environment}`,
    header
      ? `Add the library that has ${header} to lib_deps in platformio.ini.`
      : `Correct it, and build again. ${whole}`,
  );
}
