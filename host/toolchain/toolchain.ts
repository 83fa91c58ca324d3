import { usageError } from "../base/errors.ts";
import { boardNamed, boardWithFqbn, hasSimulator, namesakesOf, optionFor, type Board } from "./boards.ts";
import type { Firmware, Flashed, FlashOptions } from "./family.ts";
import { isSketch, recordedBoard } from "./project.ts";

// A family's tools are loaded when they are needed: the TypeScript compiler alone takes a while.

export interface BoardOptions {
  board?: string;
  fqbn?: string;
}

/** The board that is named, else the one that `init` recorded beside this file. */
export function boardFor(file: string, { board, fqbn }: BoardOptions): Board | undefined {
  if (fqbn !== undefined) return boardWithFqbn(fqbn);
  const name = board ?? recordedBoard(file);
  return name === undefined ? undefined : boardNamed(name);
}

function requireBoard(entry: string, board: Board | undefined): Board {
  const example = isSketch(entry) ? "uno" : "pico";
  if (!board)
    throw usageError(
      `no board is named for ${entry}`,
      `Add one such as --board ${example}; motepack boards lists them.`,
    );
  if (isSketch(entry) === (board.family === "arduino")) return board;
  const runs = board.family === "arduino" ? "an .ino sketch" : "TypeScript";
  const other = namesakesOf(board).find(({ family }) => family !== board.family);
  throw usageError(
    `${board.title} runs ${runs}, not ${entry}`,
    `Name a board such as ${other?.name ?? example}, or start anew with motepack init ${optionFor(board)}.`,
  );
}

function refuseNativeSketch(entry: string, native: boolean | undefined): void {
  if (native && isSketch(entry))
    throw usageError("--native is for Espruino: a sketch is machine code already", "Leave it out.");
}

export async function buildFirmware(
  entry: string,
  named: Board | undefined,
  schema?: string,
  native?: boolean,
): Promise<Firmware> {
  refuseNativeSketch(entry, native);
  const board = requireBoard(entry, named);
  if (board.family === "arduino") return (await import("./arduino/toolchain.ts")).build(entry, board, schema);
  return (await import("./espruino/toolchain.ts")).build(entry, board, native);
}

export async function buildForSimulator(
  entry: string,
  named: Board | undefined,
  schema?: string,
): Promise<Firmware> {
  const board = requireBoard(entry, named ?? boardNamed(isSketch(entry) ? "uno" : "pico"));
  if (!hasSimulator(board))
    throw usageError(
      `the simulator has no ${board.title}`,
      "Add --board uno, nano or mega to run the sketch as one of those.",
    );
  if (board.family === "arduino") return buildFirmware(entry, board, schema);
  return (await import("./espruino/toolchain.ts")).buildForSimulator(entry, board);
}

/** An Espruino board need not be named: it says what it is. */
export async function flashFirmware(named: Board | undefined, options: FlashOptions): Promise<Flashed> {
  refuseNativeSketch(options.entry, options.native);
  const board = named || isSketch(options.entry) ? requireBoard(options.entry, named) : undefined;
  if (board?.family === "arduino") return (await import("./arduino/toolchain.ts")).flash(board, options);
  return (await import("./espruino/toolchain.ts")).flash(board, options);
}
