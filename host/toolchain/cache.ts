import { mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { replaceFile } from "../io/replace-file.ts";

export function cacheFolder(): string {
  const { MOTEPACK_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return MOTEPACK_CACHE ?? join(XDG_CACHE_HOME ?? LOCALAPPDATA ?? join(homedir(), ".cache"), "motepack");
}

export function saveToCache(file: string, bytes: Uint8Array): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    replaceFile(file, bytes);
  } catch {
    // Without a cache the work is done again next time.
  }
}
