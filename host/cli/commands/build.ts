import type { Output } from "../../io/output.ts";
import { reportOn, type Firmware } from "../../toolchain/family.ts";
import { findProject, type ProjectOptions } from "../../toolchain/platformio/project.ts";
import { findEntry, isSketch } from "../../toolchain/project.ts";
import { boardFor, buildFirmware } from "../../toolchain/toolchain.ts";
import { keepLocks } from "../keep-lock.ts";
import { writeOut } from "../write-out.ts";

async function buildProject(file: string, options: ProjectOptions, output: Output): Promise<Firmware> {
  const { build, targetOf } = await import("../../toolchain/platformio/build.ts");
  return build(targetOf(file, options), output);
}

export async function run(
  options: ProjectOptions & { entry?: string; out?: string },
  output: Output,
): Promise<number> {
  const project = findProject(options.entry, options);
  const entry = project ?? findEntry(options.entry);
  const firmware = project
    ? await buildProject(project, options, output)
    : await buildFirmware(entry, boardFor(entry, options), options.schema, options.native);
  const { image, schemas } = firmware;
  keepLocks(schemas, output);
  // Machine code is of no use on a screen.
  const isWanted = options.out || !(project || isSketch(entry)) || !process.stdout.isTTY;
  if (isWanted) writeOut(image, options.out, { entry, schemas }, output);
  output.tell(reportOn(firmware));
  return 0;
}
