import { join } from "node:path";
import { macrosOf, type AvrChip } from "../boards.ts";

// The flags are those of the AVR core's platform.txt, which turns warnings off.

export const PLATFORM = "/usr/share/arduino/hardware/arduino/avr";
export const CORE = join(PLATFORM, "cores", "arduino");
export const STEP_SECONDS = 300;
const CPP_FLAGS = [
  "-std=gnu++11",
  "-fpermissive",
  "-fno-exceptions",
  "-fno-threadsafe-statics",
  "-Wno-error=narrowing",
];

export function chipFlags(chip: AvrChip): string[] {
  const { mcu, variant } = chip;
  return [
    ...["-w", "-Os", "-flto", "-ffunction-sections", "-fdata-sections", `-mmcu=${mcu}`],
    ...[...macrosOf(chip), "ARDUINO=10819", "ARDUINO_ARCH_AVR"].map((macro) => `-D${macro}`),
    ...[CORE, join(PLATFORM, "variants", variant)].map((folder) => `-I${folder}`),
  ];
}

/** A file as the compiler is given it. One whose name starts with a dash must not be read as a flag. */
export function sourceArguments(file: string): string[] {
  const path = file.startsWith("-") ? `./${file}` : file;
  if (file.endsWith(".S")) return [path];
  return file.endsWith(".c") ? ["-std=gnu11", path] : [...CPP_FLAGS, path];
}
