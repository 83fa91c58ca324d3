import { shellWord } from "../io/shell-word.ts";
import type { InputOptions } from "./inputs.ts";

const CHOOSING_FLAGS = ["company", "service", "address", "handle", "senders"];
const READING_FLAGS = ["input", "size", "encoding", "mode", "line", ...CHOOSING_FLAGS, "hex"];

/** The flags that say how to read a capture, which the next command needs again. */
export function readingFlags(options: InputOptions): object {
  return Object.fromEntries(Object.entries(options).filter(([flag]) => READING_FLAGS.includes(flag)));
}

export function flagsText(flags: object): string {
  return Object.entries(flags)
    .flatMap(([flag, setting]) => [setting ?? []].flat().map((value: unknown) => ({ flag, value })))
    .map(({ flag, value }) => (value === true ? `--${flag}` : `--${flag} ${shellWord(String(value))}`))
    .join(" ");
}
