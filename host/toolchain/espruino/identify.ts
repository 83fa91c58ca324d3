import { setTimeout as sleep } from "node:timers/promises";
import { MotepackError } from "../../schema/errors.ts";
import { allBoards } from "../boards.ts";
import type { EspruinoBoard } from "../boards.ts";
import type { BoardConsole } from "./console.ts";

export interface Identity {
  /** `process.env.BOARD` */
  id: string;
  /** Such as 2v25. */
  version: string;
}

/** Ctrl-C, which clears a half-typed line and breaks into code that never yields, is the last resort. */
const NUDGES = ["", "\x03"];
const BREAK_MS = 300;
const ANSWER_MS = 2500;

/** Asks before anything is reset or written, so that a device that is no Espruino comes to no harm. */
export async function identify(console: BoardConsole): Promise<Identity> {
  for (const nudge of NUDGES) {
    if (nudge) await console.write(nudge).then(() => sleep(BREAK_MS));
    const answer = await console.ask("[process.env.BOARD,process.env.VERSION]", ANSWER_MS);
    if (Array.isArray(answer)) return { id: String(answer[0]), version: String(answer[1]) };
  }
  const { name } = console.link;
  throw console.heard
    ? new MotepackError(
        "failed",
        `${name} sends data, but does not answer as an Espruino`,
        "Check --baud (9600 or 115200 on most boards). For an Arduino, give --board uno, nano or mega.",
      )
    : new MotepackError(
        "failed",
        `no answer from ${name}: it may not be an Espruino`,
        "Check that it is the board's port (motepack ports), --baud, and that the board runs Espruino.",
      );
}

/** The board that answered. It must be `wanted`, if the firmware is meant for one. */
export function boardOf({ id, version }: Identity, port: string, wanted?: EspruinoBoard): EspruinoBoard {
  if (!(parseInt(version) >= 2)) {
    const advice = "Update it to 2v00 or later with the Espruino Web IDE.";
    throw new MotepackError(
      "failed",
      `the board on ${port} runs Espruino ${version}, which is too old`,
      advice,
    );
  }
  const known = allBoards().filter((board) => board.family === "espruino");
  const found = known.find((board) => board.ids.includes(id));
  if (found && wanted && found.name !== wanted.name) {
    const problem = `the firmware is for ${wanted.name}, but the board on ${port} is ${found.name} (${id})`;
    throw new MotepackError(
      "failed",
      problem,
      `Nothing was written. Give --board ${found.name}, or another --port.`,
    );
  }
  if (found) return found;
  throw new MotepackError(
    "failed",
    `the board on ${port} is ${id}${wanted ? `, not ${wanted.name}` : ""}, and motepack has no data on it`,
    "Nothing was written. Build for the board most like it, and upload that file with the Espruino Web IDE.",
  );
}
