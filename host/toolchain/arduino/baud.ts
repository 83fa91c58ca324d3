import { existsSync } from "node:fs";
import { MotepackError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { decodeText } from "../../base/text-encoding.ts";
import { readStart } from "../../io/files.ts";
import type { AvrChip } from "../boards.ts";
import { chipFlags, CORE } from "./avr-flags.ts";
import { Preprocessor, quotedPath } from "./preprocessor.ts";
import { findProgram } from "./programs.ts";
import { codeFilesOf, tabsOf } from "./sketch.ts";
import { closing, isWord, tokensOf, type Token } from "./tokens.ts";
import { inWorkFolder } from "./work-folder.ts";

const DECIMAL = /^[1-9][\d']*[uUlL]*$/;
const INTEGER_TYPE = /^(unsigned|long|int|u?int\d+_t)$/;
/** In tokens. A longer one is a calculation. */
const LONGEST_VALUE = 32;
const MOST_NAMES = 32;

/** The tokens from `start` to the end of an argument or a value. */
function expressionAt(tokens: Token[], start: number): Token[] {
  const near = tokens.slice(start, start + LONGEST_VALUE);
  let end = 0;
  while (end < near.length && ![",", ";", ")", "}"].includes(near[end]!.text))
    end = (near[end]!.text === "(" ? closing(near, end) : end) + 1;
  // One with no end in sight keeps its place, and stands for no number.
  return end < near.length ? near.slice(0, end) : near.slice(0, 1).map((token) => ({ ...token, text: "…" }));
}

/** Every value that a variable or a macro is given. */
function valuesOf(name: string, tokens: Token[]): Token[][] {
  return tokens.flatMap(({ text, line }, i) => {
    if (text !== name) return [];
    if (tokens[i - 1]?.text === "define")
      return [tokens.slice(i + 1, i + LONGEST_VALUE).filter((token) => token.line === line)];
    const isGiven = ["=", "{"].includes(tokens[i + 1]?.text ?? "") && tokens[i + 2]?.text !== "=";
    const value = isGiven ? expressionAt(tokens, i + 2) : [];
    const isDefaultArgument = tokens[i + 2 + value.length]?.text === ")";
    return isGiven && !isDefaultArgument ? [value] : [];
  });
}

/** The numbers that an expression may stand for, if it is only a number or a name for one. */
function numbersOf(expression: Token[], tokens: Token[], followed: Set<string>): number[] {
  const [only, more] = expression.filter(({ text }) => !"()".includes(text) && !INTEGER_TYPE.test(text));
  if (!only || more || followed.has(only.text)) return [];
  if (DECIMAL.test(only.text)) return [parseInt(only.text.replaceAll("'", ""))];
  if (!isWord(only) || followed.size === MOST_NAMES) return [];
  followed.add(only.text);
  const values = valuesOf(only.text, tokens);
  // A library may have a variable of the same name.
  const near = values.filter(([first]) => first?.file === only.file);
  return (near.length > 0 ? near : values).flatMap((value) => numbersOf(value, tokens, followed));
}

/** What each `Serial.begin` is given first. */
function beginArguments(tokens: Token[]): Token[][] {
  const call = ["Serial", ".", "begin", "("];
  return tokens.flatMap((_, i) =>
    call.every((text, k) => tokens[i + k]?.text === text) ? [expressionAt(tokens, i + call.length)] : [],
  );
}

/** The sketch as the compiler sees it, where the compiler and the sketch's libraries are here. */
async function preprocessed(entry: string, chip: AvrChip | undefined): Promise<string | undefined> {
  if (!chip || !findProgram("avr-gcc") || !existsSync(CORE)) return undefined;
  try {
    return await inWorkFolder((work) => new Preprocessor(entry, chipFlags(chip), work).expandTabs());
  } catch (error) {
    if (error instanceof MotepackError) return undefined;
    throw error;
  }
}

/** The sketch's files as they are written, cut just past the limit. */
function written(entry: string): string {
  let code = "";
  for (const file of codeFilesOf(entry)) {
    if (code.length <= LIMITS.sourceBytes) code += `${decodeText(readStart(file, LIMITS.sourceBytes + 1))}\n`;
  }
  return code;
}

/** The speed that a sketch gives `Serial.begin`. `listener` is told of any doubt. */
export async function sketchBaud(
  entry: string,
  chip: AvrChip | undefined,
  listener: { tell(text: string): void },
): Promise<number | undefined> {
  const plain = written(entry);
  const code = plain.length > LIMITS.sourceBytes ? plain : ((await preprocessed(entry, chip)) ?? plain);
  const tokens = tokensOf(code.slice(0, LIMITS.sourceBytes), LIMITS.sketchTokens);
  if (code.length > LIMITS.sourceBytes || tokens.length === LIMITS.sketchTokens)
    listener.tell(
      `only the first ${LIMITS.sourceBytes} bytes or ${LIMITS.sketchTokens} tokens of ${entry} are searched for its speed. Give it with --baud if the output is garbled.`,
    );
  const tabs = tabsOf(entry).map(quotedPath);
  const all = beginArguments(tokens);
  // A library such as MySensors opens the port for the sketch.
  const own = all.filter(([token]) => tabs.includes(token?.file ?? ""));
  const given = own.length > 0 ? own : all;
  const followed = new Set<string>();
  const speeds = [...new Set(given.flatMap((argument) => numbersOf(argument, tokens, followed)))];
  if (speeds.length > 1)
    listener.tell(
      `${entry} may run at ${speeds.join(" or ")} baud. Using ${speeds[0]}. If that is wrong, give the speed with --baud.`,
    );
  if (speeds.length === 0 && given.length > 0)
    listener.tell(
      `the speed in ${entry} is not a plain number. Give it with --baud if the output is garbled.`,
    );
  return speeds[0];
}
