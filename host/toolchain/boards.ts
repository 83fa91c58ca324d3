import { readdirSync, readFileSync } from "node:fs";
import { MotepackError, show, suggest } from "../schema/errors.ts";
import { packageFile } from "../sources/package-root.ts";

/** A class, `Class.prototype` or `global` → its members, parted by spaces. */
type Builtins = Record<string, string>;

export interface EspruinoBoard {
  family: "espruino";
  name: string;
  title: string;
  /** What it answers for `process.env.BOARD`. */
  ids: string[];
  baud: number;
  /** Null where they are allocated as needed. */
  variables: number | null;
  storageBytes: number;
  /** Built with SAVE_ON_FLASH, which leaves many built-ins out. */
  small: boolean;
  /** Such as `A0-15 B3`. */
  pins: string;
  modules: string;
  builtins: Builtins;
  warning?: string;
}

/** What avr-gcc and avrdude need, from the AVR core's boards.txt. */
export interface AvrChip {
  mcu: string;
  variant: string;
  define: string;
  protocol: string;
  uploadBaud: number;
}

/** One that is known only by its FQBN has no limits and no chip. */
export interface ArduinoBoard {
  family: "arduino";
  name: string;
  title: string;
  fqbn: string;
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

export function boardNamed(name: string): Board {
  const boards = allBoards();
  const board = boards.find((candidate) => candidate.name === name.toLowerCase());
  if (board) return board;
  const names = boards.map((candidate) => candidate.name);
  throw new MotepackError("usage", `unknown board ${show(name)}`, suggest(name, names));
}

export function boardWithFqbn(fqbn: string): Board {
  if (!/^\w[\w.-]*(:[\w.-]+){2}(:[\w.=,-]+)?$/.test(fqbn)) {
    throw new MotepackError(
      "usage",
      `${show(fqbn)} is no FQBN`,
      "It looks like esp32:esp32:esp32; arduino-cli board listall lists them.",
    );
  }
  const known = allBoards().find((board) => board.family === "arduino" && board.fqbn === fqbn);
  return known ?? { family: "arduino", name: "uno", title: fqbn, fqbn, baud: 9600 };
}

export function pinsOf(board: EspruinoBoard): string[] {
  return board.pins.split(" ").flatMap((run) => {
    const [first = 0, last = first] = run.slice(1).split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => `${run[0]}${first + i}`);
  });
}

/** Owner (`Math`, `Array.prototype`, `global`) → the members that this board has. */
export function builtinsOf(board: EspruinoBoard): Map<string, Set<string>> {
  const { small, full } = readData<Record<"small" | "full", Builtins>>("espruino-builtins.json");
  const owners = new Map<string, Set<string>>();
  for (const table of [small, board.small ? {} : full, board.builtins, { global: pinsOf(board).join(" ") }]) {
    for (const [owner, members] of Object.entries(table)) {
      owners.set(owner, new Set([...(owners.get(owner) ?? []), ...members.split(" ")]));
    }
  }
  return owners;
}
