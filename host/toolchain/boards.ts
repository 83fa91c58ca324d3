import { readdirSync, readFileSync } from "node:fs";
import { show, suggest, usageError } from "../base/errors.ts";
import { packageFile } from "../io/package-root.ts";
import { shellWord } from "../io/shell-word.ts";

/**
 * A class, `Class.prototype`, module or `global` → a list of boards → the members that those have.
 * A list is `pico wifi`, `all` or `all but pico`. Members are parted by spaces, such as `PI read(pin:Pin):number`.
 */
type BuiltinTable = Record<string, Record<string, string>>;

/** Owner (`Math`, `Array.prototype`, `global`) → a member's name → the rest of its signature. */
export type Builtins = Map<string, Map<string, string>>;

export interface EspruinoBoard {
  family: "espruino";
  name: string;
  title: string;
  /** What it answers for `process.env.BOARD`. */
  ids: string[];
  /** For a Cortex-M that can run machine code: what gcc takes for `-mcpu`. */
  core?: string;
  baud: number;
  /** Null where they are allocated as needed. */
  variables: number | null;
  storageBytes: number;
  /** Built with SAVE_ON_FLASH, which leaves many built-ins out. */
  small: boolean;
  /** Has stack for only two calls, one inside the other. */
  shallow?: boolean;
  /** Such as `A0-15 B3`. */
  pins: string;
  modules: string;
  /** A list of other boards that a build for this one may go on. What only they have is allowed, with a warning. */
  standsFor?: string;
}

/** What avr-gcc and avrdude need, from the AVR core's boards.txt. */
export interface AvrChip {
  mcu: string;
  variant: string;
  define: string;
  protocol: string;
  uploadBaud: number;
  /** 16 MHz unless it is given. */
  clockHz?: number;
  /** Of a chip that is its own USB device. */
  usb?: { vid: string; pid: string; product: string };
}

/** The macros that the AVR core expects of a board, as its platform.txt defines them. */
export function macrosOf({ define, clockHz = 16_000_000, usb }: AvrChip): string[] {
  const macros = [`F_CPU=${clockHz}L`, `ARDUINO_${define}`];
  if (!usb) return macros;
  const names = ['USB_MANUFACTURER="Unknown"', `USB_PRODUCT="${usb.product}"`];
  return [...macros, `USB_VID=${usb.vid}`, `USB_PID=${usb.pid}`, ...names];
}

/** One that is known only by its FQBN has that for its name, and no limits and no chip. */
export interface ArduinoBoard {
  family: "arduino";
  name: string;
  title: string;
  fqbn: string;
  /** For a board that is plugged in through a USB serial adapter, where `fqbn` sends `Serial` to the chip's own USB. */
  adapterFqbn?: string;
  baud: number;
  storageBytes?: number;
  ramBytes?: number;
  avr?: AvrChip;
  /** The board to try if this one's bootloader does not answer. */
  lookAlike?: string;
}

export type Board = EspruinoBoard | ArduinoBoard;

const FAMILIES = ["espruino", "arduino"] as const;

function readData<Data>(...path: string[]): Data {
  return JSON.parse(readFileSync(packageFile("boards", ...path), "utf8")) as Data;
}

export function allBoards(): Board[] {
  return FAMILIES.flatMap((family) =>
    readdirSync(packageFile("boards", family))
      .filter((file) => file.endsWith(".json"))
      .map((file) => ({ ...readData<Board>(family, file), family, name: file.slice(0, -5) }) as Board),
  );
}

/** A board's name → the other boards that a person who types it may hold. */
const ALSO_MEANT = new Map([
  ["esp32", ["arduino-esp32"]],
  ["esp32c3", ["arduino-esp32c3"]],
  ["esp32s3", ["arduino-esp32s3"]],
  ["esp8266", ["arduino-esp8266"]],
  ["esp8266-4mb", ["arduino-esp8266"]],
  ["pico", ["arduino-rp2040", "rp2040"]],
  ["rp2040", ["arduino-rp2040"]],
  ["uno-r4", ["uno-r4-wifi"]],
]);

export function namesakesOf(board: Board): Board[] {
  return (ALSO_MEANT.get(board.name) ?? []).map(boardNamed);
}

/** The option that names a board. */
export function optionFor({ name }: Board): string {
  return `--${name.includes(":") ? "fqbn" : "board"} ${shellWord(name)}`;
}

/** Whether its chip is Espressif's, which DTR and RTS can hold in reset. */
export function isEsp(board: Board | undefined): boolean {
  return board?.family === "arduino"
    ? /^[^:]+:esp(32|8266):/.test(board.fqbn)
    : !!board?.name.startsWith("esp");
}

/** The simulator has the ATmega328P and the ATmega2560, and no USB. */
export function hasSimulator(board: Board): boolean {
  return board.family === "espruino" || (!!board.avr && !board.avr.usb);
}

/** A board of `boards/`, or any Arduino board by its FQBN. */
export function boardNamed(name: string): Board {
  if (name.includes(":")) return boardWithFqbn(name);
  const boards = allBoards();
  const board = boards.find((candidate) => candidate.name === name.toLowerCase());
  if (board) return board;
  const names = boards.map((candidate) => candidate.name);
  const others =
    "motepack boards lists the names. For another Arduino, name one with the same chip, or give --fqbn.";
  throw usageError(`unknown board ${show(name)}`, `${suggest(name, names)} ${others}`);
}

export function boardWithFqbn(fqbn: string): Board {
  if (!/^\w[\w.-]*(:[\w.-]+){2}(:[\w.=,-]+)?$/.test(fqbn)) {
    throw usageError(
      `${show(fqbn)} is not a fully qualified board name (FQBN)`,
      "Write it as vendor:architecture:board, such as esp32:esp32:esp32. arduino-cli board listall lists the names.",
    );
  }
  const known = allBoards().find(
    (board): board is ArduinoBoard => board.family === "arduino" && board.fqbn === fqbn,
  );
  // An FQBN is used as it is given, however the board is plugged in.
  return { family: "arduino", title: fqbn, fqbn, baud: 9600, ...known, name: fqbn, adapterFqbn: undefined };
}

export function pinsOf(board: EspruinoBoard): string[] {
  return board.pins.split(" ").flatMap((run) => {
    const [first = 0, last = first] = run.slice(1).split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => `${run[0]}${first + i}`);
  });
}

function isListed(name: string, list: string): boolean {
  const names = list.split(" ");
  return names[0] === "all" ? !names.includes(name) : names.includes(name);
}

/** Whether a build for `wanted` may go on `found`. */
export function suits(wanted: EspruinoBoard, found: EspruinoBoard): boolean {
  return wanted.name === found.name || isListed(found.name, wanted.standsFor ?? "");
}

function boardsSuitedBy(board: EspruinoBoard): EspruinoBoard[] {
  if (!board.standsFor) return [board];
  const others = allBoards().filter((other) => other.family === "espruino");
  return [board, ...others.filter((other) => suits(board, other))];
}

/** What any of `boards` has. By default, that is all that a program for `board` may use. */
export function builtinsOf(board: EspruinoBoard, boards = boardsSuitedBy(board)): Builtins {
  const builtins: Builtins = new Map([["global", new Map(pinsOf(board).map((pin) => [pin, ":Pin"]))]]);
  for (const [owner, lists] of Object.entries(readData<BuiltinTable>("espruino-builtins.json"))) {
    const members = builtins.get(owner) ?? new Map<string, string>();
    for (const [list, signatures] of Object.entries(lists)) {
      if (!boards.some(({ name }) => isListed(name, list))) continue;
      for (const [, name, rest] of signatures.matchAll(/(\w+)(\S*)/g)) members.set(name!, rest!);
    }
    if (members.size) builtins.set(owner, members);
  }
  return builtins;
}

/** The modules that `require` leaves to the board. */
export function modulesOf(board: EspruinoBoard): Set<string> {
  const builtins = builtinsOf(board);
  // Another board's module that is written in JavaScript can be sent along, so only native ones count.
  const native = boardsSuitedBy(board)
    .flatMap(({ modules }) => modules.split(" "))
    .filter((name) => builtins.has(name));
  return new Set([...board.modules.split(" "), ...native]);
}
