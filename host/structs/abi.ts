import { usageError } from "../base/errors.ts";

/** How a board's compiler lays out data, with the flags of its core's platform.txt. All are little-endian. */
export interface Abi {
  /** As a sentence names it: "an AVR". */
  title: string;
  /** An AVR has a 2-byte int and a 4-byte double, and aligns nothing. */
  isAvr: boolean;
  hasSignedChar: boolean;
  /** ARM's rules: an enum is as small as its values allow, and a bit-field with no name aligns its struct. */
  isArm: boolean;
  /** Of Arduino's `word`, which each core defines for itself. */
  wordBytes: number;
  /** Those of `PLATFORM_MACROS` that it defines. */
  macros: string[];
  /** Those of `PLATFORM_MACROS` that its FQBN does not settle. */
  openMacros?: string[];
}

const WIDE = { isAvr: false, hasSignedChar: false, isArm: false, wordBytes: 2 };
const ARM = { ...WIDE, isArm: true };
const XTENSA = ["__XTENSA__", "__xtensa__"];

export const AVR: Abi = {
  ...WIDE,
  title: "an AVR",
  isAvr: true,
  hasSignedChar: true,
  macros: ["AVR", "__AVR", "__AVR__", "ARDUINO_ARCH_AVR"],
};
export const SAMD: Abi = { ...ARM, title: "a SAMD", macros: ["__arm__", "ARDUINO_ARCH_SAMD"] };
/** Its Xtensa and RISC-V chips lay out alike. */
export const ESP32: Abi = {
  ...WIDE,
  title: "an ESP32",
  wordBytes: 4,
  macros: ["ESP32", "ESP_PLATFORM", "ARDUINO_ARCH_ESP32"],
  openMacros: [...XTENSA, "__riscv"],
};
const RP2040: Abi = { ...ARM, title: "an RP2040", macros: ["__arm__", "ARDUINO_ARCH_RP2040"] };
const RP2350_RISCV: Abi = { ...WIDE, title: "a RISC-V RP2350", macros: ["__riscv", "ARDUINO_ARCH_RP2040"] };
const ESP8266: Abi = { ...WIDE, title: "an ESP8266", macros: [...XTENSA, "ESP8266", "ARDUINO_ARCH_ESP8266"] };
/** Its core builds with -fsigned-char. */
const RENESAS: Abi = {
  ...ARM,
  title: "a Renesas RA",
  hasSignedChar: true,
  macros: ["__arm__", "ARDUINO_ARCH_RENESAS"],
};

/** The macros that tell platforms apart. One that a board does not list is known to be undefined there. */
export const PLATFORM_MACROS = [
  ...[AVR, SAMD, ESP32, RP2350_RISCV, ESP8266, RENESAS].flatMap(({ macros }) => macros),
  ...["_MSC_VER", "_WIN32", "__linux__", "__APPLE__", "__clang__"],
];

/** An FQBN's second part does not settle it alone: a Teensy 4, which is an ARM, is teensy:avr:teensy40. */
const CORES: [RegExp, Abi][] = [
  [/^(arduino|adafruit|sparkfun):avr:/i, AVR],
  [/^(arduino|adafruit|sparkfun|seeeduino):samd:/i, SAMD],
  [/^rp2040:rp2040:.*\barch=riscv/, RP2350_RISCV],
  [/^rp2040:rp2040:/, RP2040],
  [/^arduino:renesas_(uno|portenta):/, RENESAS],
  [/^esp8266:esp8266:/, ESP8266],
  [/^esp32:esp32:esp32(s2|s3)?(:|$)/, { ...ESP32, macros: [...ESP32.macros, ...XTENSA], openMacros: [] }],
  [/^esp32:esp32:esp32[chp]\d(:|$)/, { ...ESP32, macros: [...ESP32.macros, "__riscv"], openMacros: [] }],
  [/^(esp32|arduino):esp32:/, ESP32],
];

export function abiOf(fqbn: string): Abi {
  const core = CORES.find(([pattern]) => pattern.test(fqbn));
  if (core) return core[1];
  throw usageError(
    `it is not known how ${fqbn} lays out a struct`,
    "Known are the AVR, SAMD, Renesas, RP2040, ESP32 and ESP8266 cores. Name a board of the same chip with --board, and compare the schema's size with your sketch's sizeof.",
  );
}
