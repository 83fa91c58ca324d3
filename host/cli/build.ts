import type { Output } from "../sinks/output.ts";
import { findEntry } from "../toolchain/project.ts";
import { boardFor, buildFirmware } from "../toolchain/toolchain.ts";
import { writeOut } from "./write-out.ts";

export async function run(
  options: { entry?: string; board?: string; out?: string },
  output: Output,
): Promise<number> {
  const entry = findEntry(options.entry);
  const { image, size, schemas } = await buildFirmware(entry, boardFor(entry, options.board));
  writeOut(image, options.out, [entry, ...schemas.map((schema) => schema.file)], output);
  output.tell(size);
  return 0;
}
