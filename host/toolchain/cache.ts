import { randomUUID } from "node:crypto";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";

export function cacheFolder(): string {
  const { MOTEPACK_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return MOTEPACK_CACHE ?? join(XDG_CACHE_HOME ?? LOCALAPPDATA ?? join(homedir(), ".cache"), "motepack");
}

/** Through a rename, so that another build never finds half a file. */
export function saveToCache(file: string, bytes: Uint8Array): void {
  const partial = `${file}.${randomUUID()}`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(partial, bytes);
    renameSync(partial, file);
  } catch {
    // Without a cache the work is done again next time.
  }
}
