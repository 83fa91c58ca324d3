import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const undo = [];

export function afterFile(action) {
  undo.push(action);
}

export async function cleanUp() {
  while (undo.length) await undo.pop()();
}

/** A new folder with these files in it. An object is written as JSON, which is YAML too. */
export function scratch(files = {}) {
  // The path as a program that runs there sees it: macOS has its temporary folder behind a link.
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "motepack-")));
  afterFile(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content, null, 1));
  }
  return folder;
}
