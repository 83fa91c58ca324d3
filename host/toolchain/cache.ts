import { homedir } from "node:os";
import { join } from "node:path";

export function cacheFolder(): string {
  const { MOTEPACK_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return MOTEPACK_CACHE ?? join(XDG_CACHE_HOME ?? LOCALAPPDATA ?? join(homedir(), ".cache"), "motepack");
}
