import type { Output } from "../../io/output.ts";
import { alignColumns } from "../../readings/value-text.ts";
import { RADIOS } from "../../schema/radios.ts";
import { allBoards, type Board } from "../../toolchain/boards.ts";

function limits(board: Board): string[] {
  const ram =
    board.family === "arduino"
      ? `${board.ramBytes} bytes`
      : board.variables && `${board.variables} variables`;
  return [String(board.storageBytes), ram || ""];
}

export function run(_: object, output: Output): number {
  const boards = allBoards().map((board) => [
    board.name,
    board.title,
    board.family === "arduino" ? "a sketch" : "JavaScript or TypeScript",
    ...limits(board),
  ]);
  const radios = [...RADIOS].map(([name, { bytes, about }]) => [name, String(bytes), about]);
  const lines = [
    ...alignColumns([["board", "what it is", "runs", "bytes for code", "RAM"], ...boards], [3]),
    "",
    ...alignColumns([["radio", "bytes", "what it is"], ...radios], [1]),
  ];
  output.write(`${lines.join("\n")}\n`);
  return 0;
}
