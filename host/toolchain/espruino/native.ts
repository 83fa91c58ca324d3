import { failedError, usageError } from "../../base/errors.ts";
import type { Layout } from "../../schema/layout.ts";
import { firmwareFunctions, type Usage, type Verb } from "../../targets/espruino/functions.ts";
import { NativeModule, type NativeFunction } from "../../targets/native/module.ts";
import { allBoards, type EspruinoBoard } from "../boards.ts";
import type { Identity } from "./identify.ts";
import { compileThumb, requireCompiler } from "./native-compiler.ts";
import { UNICODE_BUILDS } from "./script.ts";

const SENDING: Verb[] = ["send", "pack", "add", "flush"];
/** About the least that a variable holds of a flat string, on a board that is not small. */
const VARIABLE_BYTES = 12;
/** A typed array cannot start further into its buffer. */
const LARGEST_IMAGE = 65535;

/** What a schema's module gets in place of its interpreted functions. */
export interface NativePart {
  javaScript: string;
  /** The functions that it exports. */
  names: string[];
  codeBytes: number;
  /** Of the code and its memory. */
  ramBytes: number;
  warnings: string[];
}

function canRun({ core, small }: EspruinoBoard): boolean {
  return !!core && !small;
}

export function checkNativeBuild(board: EspruinoBoard): void {
  if (canRun(board)) return requireCompiler();
  const able = allBoards().filter((other) => other.family === "espruino" && canRun(other));
  const reason = board.small
    ? `${board.title} has too small a build of Espruino to run machine code`
    : `it is for Cortex-M processors, and ${board.title} is not known to have one`;
  throw usageError(
    `--native cannot be used: ${reason}`,
    `Leave it out, or build for one of ${able.map(({ name }) => name).join(", ")}.`,
  );
}

export function describeNative(parts: readonly NativePart[]): string {
  const names = parts.flatMap((part) => part.names);
  const total = (key: "codeBytes" | "ramBytes"): number => parts.reduce((sum, part) => sum + part[key], 0);
  if (!names.length) return "no machine code: only functions that send are compiled";
  return `${total("codeBytes")} bytes of machine code for ${names.join(", ")}; it takes ${total("ramBytes")} bytes of RAM`;
}

/** Interpreted code may go on a board that is only like the one named. Machine code may not. */
export function checkNativeBoard({ id }: Identity, port: string, board: EspruinoBoard): void {
  if (board.ids.includes(id)) return;
  throw failedError(
    `--native needs to know the processor, and the board on ${port} is ${id}, not ${board.title}`,
    "Nothing was written. Leave out --native.",
  );
}

/** The code and its memory may take half of the board's RAM, and one message's values a quarter. */
function ramFor({ variables }: EspruinoBoard): number {
  return Math.min(LARGEST_IMAGE, (VARIABLE_BYTES * (variables ?? Infinity)) / 2);
}

/** Takes the functions that it makes out of `usages`. Those that are left are to be interpreted. */
export async function takeNativePart(
  layout: Layout,
  usages: Map<string, Usage>,
  board: EspruinoBoard,
): Promise<NativePart> {
  const hasUnicode = board.ids.some((id) => UNICODE_BUILDS.includes(id));
  const moduleOf = (functions: NativeFunction[]): NativeModule =>
    new NativeModule(layout, functions, { ids: board.ids, hasUnicode });
  const used = firmwareFunctions(layout)
    .filter(({ verb, name }) => SENDING.includes(verb) && usages.has(name))
    .map((entry) => ({ ...entry, usage: usages.get(entry.name)! }));
  const room = ramFor(board);
  const warnings: string[] = [];
  // A message's functions share its counter and its batch, so they stay together.
  const functions = layout.messages.flatMap((message) => {
    const own = used.filter((entry) => entry.message === message);
    const needed = own.length && moduleOf(own).source.map.end;
    if (needed <= room / 2) return own;
    warnings.push(
      `${message.name} stays interpreted: as machine code it needs ${needed} bytes of RAM, and ${board.title} can spare ${Math.floor(room / 2)}`,
    );
    return [];
  });
  if (!functions.length) return { javaScript: "", names: [], codeBytes: 0, ramBytes: 0, warnings };
  const module = moduleOf(functions);
  const code = await compileThumb(module.source.toString(), board.core!);
  const ramBytes = code.length + module.source.map.end;
  if (ramBytes > room) {
    const problem = `the machine code needs ${ramBytes} bytes of RAM, and ${board.title} can spare ${room}`;
    throw failedError(problem, "Send fewer messages, or leave out --native.");
  }
  const names = functions.map(({ name }) => name);
  names.forEach((name) => usages.delete(name));
  return { javaScript: module.javaScript(code), names, codeBytes: code.length, ramBytes, warnings };
}
