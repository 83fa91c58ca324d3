import { MotepackError } from "../schema/errors.ts";
import { boardNamed } from "./boards.ts";
import type { Board } from "./boards.ts";
import type { Firmware, Flashed, FlashOptions } from "./family.ts";
import { recordedBoard } from "./project.ts";

// A family's tools are loaded when they are needed: the TypeScript compiler alone takes a while.

/** The board that is named, else the one that `init` recorded. */
export function boardFor(entry: string, named: string | undefined): Board | undefined {
  const name = named ?? recordedBoard(entry);
  return name === undefined ? undefined : boardNamed(name);
}

export async function buildFirmware(entry: string, board: Board | undefined): Promise<Firmware> {
  if (!board) {
    throw new MotepackError(
      "usage",
      "build needs a board",
      "Add one such as --board pico; motepack boards lists them.",
    );
  }
  return (await import("./espruino/toolchain.ts")).build(entry, board);
}

export function buildForSimulator(entry: string, board: Board | undefined): Promise<Firmware> {
  return buildFirmware(entry, board ?? boardNamed("pico"));
}

export async function flashFirmware(board: Board | undefined, options: FlashOptions): Promise<Flashed> {
  return (await import("./espruino/toolchain.ts")).flash(board, options);
}
