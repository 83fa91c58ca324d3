import { existsSync } from "node:fs";
import { show, usageError } from "../../base/errors.ts";
import type { Output } from "../../io/output.ts";
import { abiOf } from "../../structs/abi.ts";
import { importStruct } from "../../structs/import-struct.ts";
import { sourceFiles } from "../../structs/source-files.ts";
import { allBoards, boardNamed, boardWithFqbn } from "../../toolchain/boards.ts";
import type { BoardOptions } from "../../toolchain/toolchain.ts";
import { writeOut } from "../write-out.ts";

interface Options extends BoardOptions {
  file: string;
  struct?: string;
  out?: string;
  define?: string[];
  undefine?: string[];
  line?: string[];
}

const C_SOURCE = /\.(?:ino|pde|c|cc|cpp|h|hpp)$/i;

function fqbnOf({ board: name, fqbn }: BoardOptions): string {
  const board = fqbn ? boardWithFqbn(fqbn) : name ? boardNamed(name) : undefined;
  if (board?.family === "arduino") return board.fqbn;
  const names = allBoards().flatMap((known) => (known.family === "arduino" ? known.name : []));
  throw usageError(
    board
      ? `${board.name} is a board that runs Espruino, not a sketch`
      : "import needs the board that sends the struct",
    `Give --fqbn, or --board with one of ${names.join(", ")}.`,
  );
}

export async function run(options: Options, output: Output): Promise<number> {
  const { file, struct, out, define = [], undefine = [] } = options;
  // A schema is edited by hand afterwards, so one that is there is never replaced.
  if (out !== undefined && existsSync(out))
    throw usageError(`${out} exists already`, "Give --out another name, or delete that file.");
  if (!(options.board ?? options.fqbn ?? struct) && !C_SOURCE.test(file)) {
    const { draftFromLog } = await import("./import-log.ts");
    writeOut(await draftFromLog(file, options.line, output), out, { schemas: [] }, output);
    return 0;
  }
  const abi = abiOf(fqbnOf(options));
  const malformed =
    define.find((text) => !/^[A-Za-z_]\w*(\([\w, ]*\))?(=|$)/.test(text)) ??
    undefine.find((text) => !/^[A-Za-z_]\w*$/.test(text));
  if (malformed !== undefined)
    throw usageError(
      `${show(malformed)} is not a macro's name`,
      "Write --define SIZE=8 or --undefine DEBUG.",
    );
  const sources = { ...sourceFiles(file), defined: define, undefined: undefine };
  const { text, warnings } = importStruct(sources, abi, struct);
  for (const warning of warnings) output.tell(warning);
  writeOut(text, out, { schemas: [] }, output);
  return 0;
}
