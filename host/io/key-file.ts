import { existsSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../base/limits.ts";
import { decodeText } from "../base/text-encoding.ts";
import { keySource, MAKE_A_KEY, type KeySource } from "../schema/signatures.ts";
import { readWhole } from "./files.ts";

/** The key in MOTEPACK_KEY, or else in the motepack.key of the first of these folders that has one. */
export function keyIn(...folders: [string, ...string[]]): KeySource {
  const files = folders.map((folder) => join(folder, "motepack.key"));
  const find = (): { text: string; origin: string } | undefined => {
    const given = process.env["MOTEPACK_KEY"];
    if (given) return { text: given, origin: "MOTEPACK_KEY" };
    const file = files.find((candidate) => existsSync(candidate));
    if (file === undefined) return undefined;
    return { text: decodeText(readWhole(file, LIMITS.keyBytes, "a key")), origin: file };
  };
  return keySource(
    find,
    `Put the boards' key, in hex, in ${files[0]} or in MOTEPACK_KEY. To make a new one: ${MAKE_A_KEY}`,
  );
}
