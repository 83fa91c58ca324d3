import { LIMITS } from "../base/limits.ts";
import { PLATFORM_MACROS, type Abi } from "./abi.ts";
import { decide } from "./conditions.ts";
import { Macros } from "./macros.ts";
import { Packing } from "./packing.ts";
import { holdsIn, overLimit, refusal, tokenLines, type Doubt, type Token } from "./tokens.ts";

export interface SourceFile {
  name: string;
  lines: Token[][];
}

export interface Source {
  main: SourceFile;
  /** The file that `#include "path"` means, if it is there. It gives the same object for the same file. */
  include(path: string, from: SourceFile): SourceFile | undefined;
  /** Each is `NAME` or `NAME=TEXT`, as for a compiler's -D. */
  defined: readonly string[];
  undefined: readonly string[];
}

/** An `#if` whose `#endif` has not come. */
interface Conditional {
  start: Token;
  outer: Doubt | undefined;
  /** True once no later branch can be compiled. */
  isSettled: boolean;
  isSkipped: boolean;
  /** Of the first test that could not be decided. Each later branch hangs on it too. */
  doubt?: Doubt;
  packing: string;
}

/** These stand for themselves: they are defined, with a value that is not known. */
const ALWAYS_DEFINED = ["ARDUINO", "__GNUC__", "__cplusplus"];

function startingMacros(source: Source, abi: Abi): Macros {
  const macros = new Macros();
  const define = (text: string): void => macros.define(tokenLines(text, "--define").flat());
  for (const name of PLATFORM_MACROS) if (!abi.openMacros?.includes(name)) macros.undefine(name);
  for (const name of abi.macros) define(name.startsWith("ESP") ? `${name} ${name}` : `${name} 1`);
  for (const name of ALWAYS_DEFINED) define(`${name} ${name}`);
  for (const text of source.defined) define(text.includes("=") ? text.replace("=", " ") : `${text} 1`);
  for (const name of source.undefined) macros.undefine(name);
  return macros;
}

/** The macro that guards a header against being read twice. A default such as `#define SIZE 8` is none. */
function guardOf(line: Token[], next: Token[] | undefined): string | undefined {
  const text = [...line, ...(next ?? [])].map((token) => token.text).join(" ");
  const [, name, value] =
    /^# (?:ifndef|if ! defined(?: \()?) (\w+)(?: \))? # define \1( 1)?$/.exec(text) ?? [];
  return value && !/_(h|hpp|included)_*$/i.test(name!) ? undefined : name;
}

/** Does a preprocessor's work. Where an `#if` cannot be decided it keeps every branch, and marks their tokens. */
class Preprocessor {
  readonly tokens: Token[] = [];
  private readonly macros: Macros;
  private readonly packing = new Packing();
  private readonly readOnce = new Map<SourceFile, Doubt | undefined>();
  private branch: Doubt | undefined;
  private carriedDoubt: Doubt | undefined;
  private linesRead = 0;
  private openBraces = 0;

  constructor(
    private readonly source: Source,
    abi: Abi,
  ) {
    this.macros = startingMacros(source, abi);
  }

  read(file: SourceFile, depth: number): void {
    const open: Conditional[] = [];
    let text: Token[][] = [];
    let hasCode = false;
    for (const [i, line] of file.lines.entries()) {
      const [first, ...directive] = line as [Token, ...Token[]];
      if (++this.linesRead > LIMITS.sourceTokens)
        throw overLimit(first, "the tokens go", LIMITS.sourceTokens);
      const isSkipped = open.at(-1)?.isSkipped;
      if (first.text !== "#") {
        hasCode = true;
        if (!isSkipped) text.push(line);
        continue;
      }
      this.emit(text.flat());
      text = [];
      // After the first code, what looks like a guard may be a switch that a build flag sets.
      const guard = hasCode ? undefined : guardOf(line, file.lines[i + 1]);
      if (guard && !this.macros.has(guard)) this.macros.undefine(guard);
      if (/^(if|el|endif)/.test(directive[0]?.text ?? "")) this.branchAt(directive, open);
      else if (!isSkipped) this.obey(directive, file, depth);
    }
    this.emit(text.flat());
    if (open[0]) throw refusal(open[0].start, "this #if has no #endif", "Check that the sketch compiles.");
  }

  private branchAt(line: Token[], open: Conditional[]): void {
    const start = line[0]!;
    if (start.text.startsWith("if")) {
      if (open.length >= LIMITS.sourceDepth) throw overLimit(start, "#if nests", LIMITS.sourceDepth);
      const isSettled = !!open.at(-1)?.isSkipped;
      open.push({ start, outer: this.branch, isSettled, isSkipped: true, packing: this.packing.state });
    }
    const conditional = open.at(-1);
    if (!conditional)
      throw refusal(start, `this #${start.text} has no #if`, "Check that the sketch compiles.");
    if (this.packing.state !== conditional.packing) this.packing.doubt ??= conditional.doubt;
    this.branch = conditional.outer;
    if (start.text === "endif") {
      open.pop();
      return;
    }
    const verdict =
      !conditional.isSettled && (start.text === "else" || decide(line, this.macros, this.branch));
    conditional.isSkipped = !verdict;
    if (verdict === true) conditional.isSettled = true;
    else if (verdict) conditional.doubt ??= verdict;
    if (verdict && conditional.doubt) this.branch = { ...conditional.doubt, outer: conditional.outer };
  }

  private obey([directive, ...rest]: Token[], file: SourceFile, depth: number): void {
    const operand = rest[0]?.text ?? "";
    switch (directive?.text) {
      case "define":
        return this.macros.define(rest, this.branch);
      case "undef":
        return this.macros.undefine(operand, this.branch);
      case "pragma":
        if (operand === "once") this.readOnce.set(file, this.branch);
        return this.pragma(rest);
      case "include": {
        const path = /^["<](.+)[">]$/.exec(rest.map(({ text }) => text).join(""))?.[1];
        const included = path ? this.source.include(path, file) : undefined;
        // Between braces, a header that is not there may hold members.
        if (!included && this.openBraces > 0) {
          const cause = `the #include at ${directive.where}, whose file is not found`;
          this.carriedDoubt = { cause, advice: "Copy that file's text into its place." };
        }
        if (!included || this.isReadAlready(included)) return;
        if (depth >= LIMITS.sourceDepth) throw overLimit(directive, "#include nests", LIMITS.sourceDepth);
        return this.read(included, depth + 1);
      }
    }
  }

  private isReadAlready(file: SourceFile): boolean {
    return this.readOnce.has(file) && holdsIn(this.readOnce.get(file), this.branch);
  }

  private pragma(tokens: Token[]): void {
    const name = tokens[0]?.text ?? "";
    if (name === "pack") this.packing.follow(tokens);
    if (/^(scalar_storage_order|ms_struct|pop_macro)$/.test(name))
      this.packing.doubt ??= {
        cause: `#pragma ${name} at ${tokens[0]!.where}`,
        advice: "Remove that #pragma.",
      };
  }

  private emit(written: Token[]): void {
    const expanded = this.macros.expand(written, this.branch);
    for (let i = 0; i < expanded.length; i++) {
      const token = expanded[i]!;
      const doubt = token.doubt ?? this.carriedDoubt;
      this.carriedDoubt = token.text ? undefined : doubt;
      if (token.text === "_Pragma") {
        const quoted = expanded[i + 2]?.text.slice(1, -1) ?? "";
        const pragma = tokenLines(quoted, "").flat();
        if (quoted.includes("pack")) this.packing.doubt ??= doubt;
        this.pragma(pragma.map((part) => ({ ...part, where: token.where })));
        i += 3;
      } else if (token.text) {
        if (token.text === "{") this.openBraces++;
        if (token.text === "}") this.openBraces--;
        const { text, where, followsSpace } = token;
        this.tokens.push({
          text,
          where,
          followsSpace,
          doubt,
          branch: this.branch,
          pack: this.packing.current,
        });
      }
    }
  }
}

export function preprocess(source: Source, abi: Abi): Token[] {
  const preprocessor = new Preprocessor(source, abi);
  preprocessor.read(source.main, 0);
  return preprocessor.tokens;
}
