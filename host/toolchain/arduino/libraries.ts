import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { filesOf, readSource } from "./sketch.ts";

export const SOURCE = /\.(c|cpp|S)$/;
const CODE = /\.(c|cpp|h|hpp|ino)$/;

export interface Library {
  include: string;
  sources: string[];
}

function subfolders(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
}

/** The installed libraries that a sketch includes, and those that they include. */
export function librariesFor(sketchFolder: string, platform: string): Library[] {
  const sketchbook = process.env["ARDUINO_DIRECTORIES_USER"] ?? join(homedir(), "Arduino");
  const installed = [sketchbook, platform].flatMap((root) => subfolders(join(root, "libraries")));
  const includeOf = (folder: string): string =>
    existsSync(join(folder, "src")) ? join(folder, "src") : folder;
  const used = new Set([sketchFolder]);
  for (const folder of used) {
    const headers = filesOf(folder, CODE).flatMap((file) => [
      ...readSource(file).matchAll(/^\s*#\s*include\s*[<"]([^>"]+)/gm),
    ]);
    for (const [, header] of headers) {
      const has = (candidate: string): boolean => existsSync(join(includeOf(candidate), header!));
      const owner = !existsSync(join(folder, header!)) && ![...used].some(has) && installed.find(has);
      if (owner) used.add(owner);
    }
  }
  return [...used].slice(1).map((folder) => ({
    include: includeOf(folder),
    sources: [folder, join(folder, "utility")].filter(existsSync).flatMap((part) => filesOf(part, SOURCE)),
  }));
}
