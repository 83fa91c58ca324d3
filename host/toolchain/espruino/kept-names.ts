import type { Identifier, Node, VariableDeclaration } from "acorn";
import { ancestor } from "acorn-walk";
import MagicString from "magic-string";
import { ts, type TS } from "../bundler/typescript.ts";
import { parseScript } from "./parse.ts";
import { errorAt, nodesIn, type CheckedProgram } from "./program.ts";

// The console, and code that is given as a string, find a program's functions and variables by their names.

const RUNS_A_STRING = /^(?:global\.)?(?:setTimeout|setInterval|setWatch|eval|Function)$/;
/** Espruino calls a global of this name at power-on. */
const AT_POWER_ON = "onInit";

export interface KeptNames {
  /** For each file, its top-level names that are to be globals. */
  byFile: Map<TS.SourceFile, Set<string>>;
  /** Names that the program reaches in ways which a minifier cannot see, so it must not hand them out. */
  reserved: string[];
}

export function wordsIn(text: string): string[] {
  return text.match(/[a-z_$][\w$]*/gi) ?? [];
}

/** The words in strings that are run as code, and whether some such string is known only on the board. */
function codeStrings({ program, sources }: CheckedProgram): { words: Set<string>; isOpen: boolean } {
  const found = { words: new Set<string>(), isOpen: false };
  for (const node of nodesIn(...sources)) {
    if (!ts.isCallOrNewExpression(node) || !RUNS_A_STRING.test(node.expression.getText())) continue;
    const callee = node.expression.getText();
    const code = callee.endsWith("Function") ? node.arguments?.at(-1) : node.arguments?.[0];
    if (!code) continue;
    for (const part of nodesIn(code)) {
      if (ts.isFunctionLike(code) || !(ts.isStringLiteral(part) || ts.isTemplateLiteralToken(part))) continue;
      for (const word of wordsIn(part.text)) found.words.add(word);
    }
    const isText = program.getTypeChecker().getTypeAtLocation(code).flags & ts.TypeFlags.StringLike;
    if (!ts.isStringLiteralLike(code) && (isText || !callee.includes("set"))) found.isOpen = true;
  }
  return found;
}

function topLevelValues(source: TS.SourceFile, checker: TS.TypeChecker): TS.Symbol[] {
  const isOwn = (symbol: TS.Symbol): boolean =>
    !!symbol.declarations?.some(
      (node) =>
        node.getSourceFile() === source &&
        !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) &&
        !ts.isTypeOnlyImportDeclaration(node),
    );
  const isValue = (symbol: TS.Symbol): boolean => {
    const { flags } = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return !!(flags & (ts.SymbolFlags.Value | ts.SymbolFlags.ExportValue));
  };
  const visible = checker.getSymbolsInScope(source, ts.SymbolFlags.Value | ts.SymbolFlags.Alias);
  return visible.filter((symbol) => symbol.name !== "default" && isOwn(symbol) && isValue(symbol));
}

/** A function that nothing names can only be meant for the console. */
function isForTheConsole(symbol: TS.Symbol, source: TS.SourceFile): boolean {
  const mentions = nodesIn(source).filter((node) => ts.isIdentifier(node) && node.text === symbol.name);
  return mentions.length === 1 && ts.isFunctionDeclaration(symbol.declarations![0]!);
}

export function keptNames(checked: CheckedProgram): KeptNames {
  const { program, sources, entry } = checked;
  const checker = program.getTypeChecker();
  const { words, isOpen } = codeStrings(checked);
  const taken = new Set<string>();
  const byFile: KeptNames["byFile"] = new Map();
  for (const source of new Set([entry, ...sources])) {
    const exported = checker.getSymbolAtLocation(source)?.exports;
    const kept = topLevelValues(source, checker).filter((symbol) => {
      const { name, escapedName } = symbol;
      const isEntrys =
        source === entry && (isOpen || exported?.has(escapedName) || isForTheConsole(symbol, source));
      return !taken.has(name) && (isEntrys || words.has(name) || name === AT_POWER_ON);
    });
    for (const symbol of kept) {
      const declaration = symbol.declarations![0]!;
      const canChange =
        ts.isVariableDeclaration(declaration) && !(declaration.parent.flags & ts.NodeFlags.Const);
      if (source !== entry && canChange && exported?.has(symbol.escapedName))
        throw errorAt(
          declaration,
          `a string of code names ${symbol.name}, which is exported from another file and can change`,
          "Pass a function in place of the string, or declare it in the main file.",
        );
      taken.add(symbol.name);
    }
    byFile.set(source, new Set(kept.map(({ name }) => name)));
  }
  const onGlobal = sources.flatMap(
    ({ text }) => text.match(/(?<=\bglobal(?:This)?(?:\.|\[["']))[\w$]+/g) ?? [],
  );
  return { byFile, reserved: [...words, ...onGlobal] };
}

/**
 * Makes some top-level names of an ES5 module globals, which no tool renames or drops. `variables` must
 * be declared ahead of all code. With `keepsExports`, what the module exports stays in it, and is copied.
 */
export function asGlobals(
  code: string,
  names: ReadonlySet<string>,
  keepsExports: boolean,
): { code: string; variables: string[] } {
  if (!names.size) return { code, variables: [] };
  const program = parseScript(code);
  const edited = new MagicString(code);
  const left = new Set(names);
  const variables = new Set<string>();
  const locals = new Set<string>();
  const exported = new Set(
    keepsExports ? wordsIn(code.match(/^export (?:\{.*\}|\w+ [^=(]*)/gm)?.join() ?? "") : [],
  );
  const isFreed = (id: Node | null): boolean =>
    names.has((id as Identifier)?.name) && !exported.has((id as Identifier).name);
  for (const node of keepsExports ? [] : program.body) {
    if (node.type !== "ExportNamedDeclaration" || node.source) continue;
    edited.remove(node.start, node.declaration?.start ?? node.end);
  }
  const isTopLevel = (path: Node[]): boolean =>
    !path.slice(0, -1).some(({ type }) => type.includes("Function"));
  let functions = "";
  ancestor(program, {
    VariableDeclaration({ declarations, start }: VariableDeclaration, _, path: Node[]) {
      if (!isTopLevel(path) || !declarations.some(({ id }) => isFreed(id))) return;
      edited.remove(start, declarations[0]!.start);
      for (const { id } of declarations) (isFreed(id) ? variables : locals).add((id as Identifier).name);
    },
    FunctionDeclaration({ id, start, end }, _, path: Node[]) {
      if (!isTopLevel(path) || !isFreed(id) || path.at(-2)!.type === "ExportDefaultDeclaration") return;
      functions += `${id!.name} = function ${code.slice(id!.end, end)};\n`;
      edited.overwrite(start, end, ";");
      left.delete(id!.name);
    },
  });
  for (const name of variables) left.delete(name);
  const copies = [...left].map((name) => `global.${name} = ${name};\n`).join("");
  const declared = locals.size ? `var ${[...locals].join()};\n` : "";
  return { code: `${declared}${functions}${edited}\n;${copies}`, variables: [...variables] };
}
