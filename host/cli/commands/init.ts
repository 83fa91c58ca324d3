import { usageError } from "../../base/errors.ts";
import type { Output } from "../../io/output.ts";
import { shellWord } from "../../io/shell-word.ts";
import {
  boardNamed,
  boardWithFqbn,
  hasSimulator,
  namesakesOf,
  optionFor,
  type Board,
} from "../../toolchain/boards.ts";
import { projectFileIn } from "../../toolchain/platformio/project.ts";
import { createProject } from "../../toolchain/project.ts";
import type { BoardOptions } from "../../toolchain/toolchain.ts";

function described({ family, title }: Board): string {
  return `${title} with ${family === "arduino" ? "an Arduino sketch" : "TypeScript on Espruino"}`;
}

/** Says what a name was taken to mean, if it could have meant something else. */
function meaningOf(board: Board): string[] {
  const others = namesakesOf(board).map(
    (other) => `  for ${described(other)}, run init in another folder with ${optionFor(other)}`,
  );
  return others.length ? [`${optionFor(board)} means ${described(board)}`, ...others] : [];
}

export async function run(
  { dir = ".", board: name, fqbn }: BoardOptions & { dir?: string },
  output: Output,
): Promise<number> {
  const board = fqbn === undefined ? name && boardNamed(name) : boardWithFqbn(fqbn);
  const project = projectFileIn(dir);
  if (project && !board) {
    const { addToProject } = await import("../../toolchain/platformio/init.ts");
    for (const line of addToProject(project)) output.tell(line);
    return 0;
  }
  if (!board) {
    throw usageError("init needs a board", "Add one such as --board pico; motepack boards lists them.");
  }
  const { written, kept } = createProject(dir, board);
  output.tell(`wrote ${written.join(", ")}${dir === "." ? "" : ` in ${dir}`}`);
  if (kept.length) output.tell(`left ${kept.join(", ")} as found`);
  if (project)
    output.tell(
      `${project} is not used, because you named a board\n  To add motepack to that PlatformIO project, run this again without --board or --fqbn.`,
    );
  for (const line of meaningOf(board)) output.tell(line);
  const flash = `motepack flash${kept.includes("package.json") ? ` ${optionFor(board)}` : ""}`;
  const simulated = hasSimulator(board) ? flash : "motepack flash --board uno";
  const steps = [
    dir !== "." && `cd ${shellWord(dir)}`,
    `${flash} --monitor`,
    `${simulated} --monitor --port sim   (on the simulator, if you have no board)`,
  ];
  output.tell(["Next:", ...steps.filter(Boolean)].join("\n  "));
  return 0;
}
