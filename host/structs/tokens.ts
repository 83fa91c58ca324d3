import { cTokenPattern } from "../base/c-tokens.ts";
import { MotepackError, usageError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";

/** Why something may not be as it looks: most often, it lies in a branch of an `#if` that cannot be decided. */
export interface Doubt {
  /** Finishes the sentence "x depends on …". */
  cause: string;
  advice: string;
  /** The undecided branch around this one. */
  outer?: Doubt;
}

export interface Token {
  text: string;
  /** Such as `node.ino:12`. */
  where: string;
  followsSpace: boolean;
  /** The innermost undecided branch that holds it. */
  branch?: Doubt;
  /** Set if it comes from a macro that may be otherwise, or follows one that may not be empty. */
  doubt?: Doubt;
  /** The `#pragma pack` in force, with 0 for none. */
  pack?: number | Doubt;
}

const TOKEN = cTokenPattern(/<<|>>|<=|>=|==|!=|&&|\|\||##|\+\+|--|\.\.\./);

/**
 * C++ source → the tokens of each line. A backslash at a line's end, or a comment across lines, joins them.
 * `tally` counts the tokens of all the files that share the limit.
 */
export function tokenLines(source: string, file: string, tally = { tokens: 0 }): Token[][] {
  const pieces = source.replace(/\r\n?/g, "\n").split(/\\[ \t]*\n/);
  const text = pieces.join("");
  const lines: Token[][] = [];
  const open: Token[] = [];
  let [line, piece, pieceEnd, followsSpace] = [1, 0, pieces[0]!.length, true];
  for (const { 0: found, index, groups } of text.matchAll(TOKEN)) {
    while (index >= pieceEnd) pieceEnd += pieces[++piece]!.length;
    const isSpace = groups!["space"] !== undefined;
    if (!isSpace) {
      const token = { text: found, where: `${file}:${line + piece}`, followsSpace };
      if (++tally.tokens > LIMITS.sourceTokens) throw overLimit(token, "the tokens go", LIMITS.sourceTokens);
      open.push(token);
    }
    if (found === "\n" && open.length) lines.push(open.splice(0));
    if (found.includes("\n")) line += found.split("\n").length - 1;
    followsSpace = isSpace;
  }
  if (open.length) lines.push(open);
  return lines;
}

export function isName(text: string): boolean {
  return /^[\p{L}_$][\p{L}\d_$]*$/u.test(text);
}

/** Tokens as a message shows them, and never long. */
export function spell(tokens: readonly Token[]): string {
  const text = tokens.map((token, i) => (i && token.followsSpace ? " " : "") + token.text).join("");
  return text.length > 70 ? `${text.slice(0, 67)}...` : text;
}

/** True if `branch` is compiled whenever `inner` is. */
export function holdsIn(branch: Doubt | undefined, inner: Doubt | undefined): boolean {
  for (let around = inner; around; around = around.outer) if (around === branch) return true;
  return !branch;
}

export function refusal({ where }: Token, problem: string, advice: string): MotepackError {
  return new MotepackError("schema", `${where} ${problem}`, advice);
}

export function doubtful(token: Token, what: string, { cause, advice }: Doubt): MotepackError {
  return refusal(token, `${what} depends on ${cause}`, advice);
}

/** Ends the whole import, where a refusal only spoils the declaration that it is found in. */
export function overLimit({ where }: Token, what: string, limit: number): MotepackError {
  return usageError(
    `${where} ${what} past the limit of ${limit.toLocaleString("en")}`,
    "Copy the struct and what it needs into a file of their own.",
  );
}

/** The result of some work, or the refusal that stopped it. */
export function attempt<Result>(work: () => Result): Result | MotepackError {
  try {
    return work();
  } catch (error) {
    if (error instanceof MotepackError && error.kind === "schema") return error;
    throw error;
  }
}
