import { existsSync, fstatSync, statSync } from "node:fs";
import { usageError } from "../base/errors.ts";
import { END_KEYS, openInput, textInput, type Input } from "../io/input.ts";
import type { Output } from "../io/output.ts";
import { shellWord } from "../io/shell-word.ts";
import type { CaptureOptions } from "../sources/captures/kind.ts";

export interface InputOptions extends CaptureOptions {
  files: string[];
  hex?: string[];
}

const PROGRESS_MS = 250;

function withProgress(input: Input, output: Output): Input {
  let bytes = 0;
  let due = Date.now() + PROGRESS_MS;
  const next = async (): ReturnType<Input["next"]> => {
    const chunk = await input.next();
    bytes += chunk?.length ?? 0;
    if (Date.now() > due && bytes > 1e6) {
      const share = input.size ? `, ${Math.floor((100 * bytes) / input.size)}%` : "";
      output.status(`${input.name}: ${Math.round(bytes / 1e6)} MB${share}`);
      due = Date.now() + PROGRESS_MS;
    }
    return chunk;
  };
  return {
    ...input,
    next,
    close() {
      output.status("");
      return input.close();
    },
  };
}

/** False if an input is a pipe or a terminal, which may go on for ever. */
export function isFile({ files, hex }: InputOptions): boolean {
  try {
    return (files.length || hex ? files : ["-"]).every((file) =>
      (file === "-" ? fstatSync(0) : statSync(file)).isFile(),
    );
  } catch {
    // Opening the file says what is wrong with it.
    return false;
  }
}

/** `--hex`, then the files; standard input if there is neither. */
export function inputsOf({ files, hex }: InputOptions, output: Output): (() => Promise<Input>)[] {
  if (
    hex &&
    files.length &&
    files.every((file) => /^(0x)?[\da-f]{1,2},?$/i.test(file) && !existsSync(file))
  ) {
    throw usageError(
      "--hex takes one argument",
      `Put the bytes in quotes: --hex ${shellWord([hex.at(-1), ...files].join(" "))}`,
    );
  }
  if (!hex && !files.length && process.stdin.isTTY)
    output.tell(`paste packets, and press ${END_KEYS} to end`);
  const opened = (files.length || hex ? files : ["-"]).map(
    (file) => async () => withProgress(await openInput(file), output),
  );
  return hex ? [async () => ({ ...textInput("--hex", hex.join("\n")), spelling: "hex" }), ...opened] : opened;
}
