import { FILE_HEADER_BYTES } from "../../firmware/shared/log-format.ts";
import { bytesOf, settings, textOf, type Machine } from "./espruino-machine.ts";
import { hardware } from "./espruino-objects.ts";

const LONGEST_NAME = 28;
const ERASED = "\xff";
/** Espruino ends the name of a file from `open` with the number of its chunk. */
const FIRST_CHUNK = "\x01";

function openFile(files: Map<string, string>, name: string, mode: string): object {
  if (!/^[rwa]$/.test(mode)) throw new Error(`Invalid mode "${mode}"`);
  const key = name + FIRST_CHUNK;
  const content = (): string => files.get(key) ?? "";
  let position = 0;
  const read = (length: number): string | undefined => {
    if (mode !== "r") throw new Error("Can't read in this mode");
    const text = content().slice(position, position + length);
    position += text.length;
    return text || undefined;
  };
  if (mode === "w") files.delete(key);
  return {
    read,
    readLine(): string | undefined {
      const end = content().indexOf("\n", position);
      return read(end < 0 ? Infinity : end + 1 - position);
    },
    write(text: unknown): void {
      if (mode === "r") throw new Error("Can't write in this mode");
      files.set(key, content() + String(text));
    },
    getLength: () => content().length,
    erase: () => files.delete(key),
  };
}

/** Espruino's `Storage`, kept in `files` until the simulator stops. */
export function simulateStorage(machine: Machine, files: Map<string, string>, freeBytes = 1 << 18): object {
  const { realm } = machine;
  const write = (name: string, data: unknown, offset = 0, size = 0): boolean => {
    if (name.length > LONGEST_NAME) throw new Error("File name too long (max 28 chars)");
    const isBytes = typeof data !== "object" || Array.isArray(data) || "byteLength" in Object(data);
    const text = isBytes ? textOf(data) : JSON.stringify(data);
    const old = offset ? (files.get(name) ?? ERASED.repeat(size)) : ERASED.repeat(size || text.length);
    if (offset + text.length > old.length) throw new Error("Too much data for file size");
    files.set(name, old.slice(0, offset) + text + old.slice(offset + text.length));
    return true;
  };
  return hardware(machine, "Storage", {
    ...settings("compact optimise"),
    write,
    writeJSON: (name: string, value: unknown) => write(name, JSON.stringify(value)),
    read: (name: string, offset = 0, length = 0) =>
      files.get(name)?.slice(offset, length ? offset + length : undefined),
    readJSON(name: string, isForgiving?: boolean): unknown {
      try {
        return files.has(name) ? realm.JSON.parse(files.get(name)!) : undefined;
      } catch (error) {
        if (isForgiving) return undefined;
        throw error;
      }
    },
    readArrayBuffer: (name: string) =>
      files.has(name) ? realm.Uint8Array.from(bytesOf(files.get(name))).buffer : undefined,
    list(pattern?: RegExp | string, filter?: { sf?: boolean }): string[] {
      const names = [...files.keys()]
        .filter((name) => filter?.sf === undefined || Boolean(filter.sf) === name.endsWith(FIRST_CHUNK))
        .map((name) => (filter?.sf ? name.slice(0, -1) : name));
      return realm.Array.from(names.filter((name) => pattern === undefined || name.match(pattern)));
    },
    erase: (name: string) => files.delete(name),
    getFree: () =>
      Math.max(
        0,
        [...files.values()].reduce((free, { length }) => free - length - FILE_HEADER_BYTES, freeBytes),
      ),
    eraseAll: () => files.clear(),
    open: (name: string, mode: string) => openFile(files, name, mode),
  });
}
