import { realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { usageError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { decodeText } from "../base/text-encoding.ts";
import { fileError, readStart } from "../io/files.ts";
import type { Source, SourceFile } from "./preprocess.ts";
import { tokenLines } from "./tokens.ts";

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A sketch or header, and the headers beside it or in a PlatformIO project's `include/`. Libraries are not read. */
export function sourceFiles(file: string): Pick<Source, "main" | "include"> {
  let room: number = LIMITS.sourceBytes;
  const tally = { tokens: 0 };
  const read = (name: string): SourceFile => {
    let bytes: Uint8Array;
    try {
      bytes = readStart(name, room + 1);
    } catch (error) {
      throw fileError("read", name, error, "usage");
    }
    room -= bytes.length;
    if (room >= 0) return { name, lines: tokenLines(decodeText(bytes), name, tally) };
    throw usageError(
      `${name} takes the source past the limit of ${LIMITS.sourceBytes.toLocaleString("en")} bytes`,
      "Copy the struct and what it needs into a file of their own.",
    );
  };
  const main = read(file);
  const known = new Map(isFile(file) ? [[realpathSync(file), main]] : []);
  const project = join(dirname(file), "..");
  const shared = isFile(join(project, "platformio.ini")) ? [join(project, "include")] : [];
  const include = (path: string, from: SourceFile): SourceFile | undefined => {
    const found = [dirname(from.name), ...shared].map((folder) => join(folder, path)).find(isFile);
    if (!found) return undefined;
    const real = realpathSync(found);
    if (!known.has(real)) known.set(real, read(found));
    return known.get(real);
  };
  return { main, include };
}
