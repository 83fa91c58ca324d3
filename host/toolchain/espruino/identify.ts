import { failedError, type MotepackError } from "../../base/errors.ts";
import { consoleLine } from "../../framing/console-text.ts";
import { schemeOf } from "../../links/schemes.ts";
import { allBoards, boardNamed, suits, type EspruinoBoard } from "../boards.ts";
import type { BoardConsole } from "./console.ts";
import { askUntilAnswered } from "./recover.ts";

export interface Identity {
  /** `process.env.BOARD` */
  id: string;
  /** Such as 2v25. */
  version: string;
}

/** The careful default, for a board that has no file of its own. */
const GENERIC = "generic";

const printable = (word: string): string => consoleLine(Buffer.from(word, "latin1"));

/** Undefined if the device shows no sign of being an Espruino. Such a one is not reset, and nothing is stored on it. */
export async function identify(console: BoardConsole): Promise<Identity | undefined> {
  const [id, version] = (await askUntilAnswered(console, "process.env.BOARD,process.version", false)) ?? [];
  return id && version ? { id: printable(id), version: printable(version) } : undefined;
}

export function notAnEspruino({ link, heard }: BoardConsole): MotepackError {
  const problem = heard
    ? `${link.name} sends data, but does not answer as an Espruino`
    : `no answer from ${link.name}: it may not be an Espruino`;
  const advice = [`Check ${schemeOf(link.name).suspects}.`];
  if (link.baud && heard) advice.push("For an Arduino, give --board uno, nano or mega.");
  if (link.baud && !heard) advice.push("motepack ports shows which port is the board's.");
  return failedError(problem, advice.join(" "));
}

/** The board to build for. One that is known must be `wanted`, if the firmware is meant for one. */
export function boardOf({ id, version }: Identity, port: string, wanted?: EspruinoBoard): EspruinoBoard {
  if (!(parseInt(version) >= 2)) {
    const advice = "Update it to 2v00 or later with the Espruino Web IDE.";
    throw failedError(`the board on ${port} runs Espruino ${version}, which is too old`, advice);
  }
  const known = allBoards().filter((board) => board.family === "espruino");
  const found = known.find((board) => board.ids.includes(id));
  if (found && wanted && !suits(wanted, found)) {
    const problem = `the firmware is for ${wanted.name}, but the board on ${port} is ${found.name} (${id})`;
    throw failedError(problem, `Nothing was written. Give --board ${found.name}, or another --port.`);
  }
  return wanted ?? found ?? (boardNamed(GENERIC) as EspruinoBoard);
}

/** What was found, and a note if the firmware is built for something else. */
export function introduce({ id, version }: Identity, port: string, board: EspruinoBoard): string {
  const isKnown = board.ids.includes(id);
  const found = `found ${isKnown ? board.title : id} with Espruino ${version} on ${port}`;
  if (isKnown) return found;
  const listed = allBoards().find((other) => other.family === "espruino" && other.ids.includes(id));
  if (listed)
    return `${found}\nnote: building as for ${board.name}. Give --board ${listed.name} to use all of this board's features.`;
  return board.name === GENERIC
    ? `${found}\nnote: building with careful defaults, not this board's own data. To build for a board like it, give --board.`
    : `${found}\nnote: motepack has no data on this board, and builds as for ${board.name}.`;
}
