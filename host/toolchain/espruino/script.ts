import MagicString from "magic-string";
import { allFields, type Field } from "../../schema/layout.ts";
import type { EspruinoBoard } from "../boards.ts";
import { ts, type TS } from "../bundler/typescript.ts";
import { wordsIn } from "./kept-names.ts";
import { asUnicode, lowerScript, rewriteLiterals } from "./lower.ts";
import { withoutSpace } from "./minify.ts";
import { needsLowering } from "./newer-syntax.ts";
import type { CheckedProgram } from "./program.ts";
import { hoistDeclarations } from "./repair.ts";

// A main.js is an Espruino program as the IDE would send it. A bundler and a minifier assume standard
// JavaScript, which Espruino is not, so it goes to the board as it is written, after what it imports.

/** Those that are built with ESPR_UNICODE_SUPPORT. */
export const UNICODE_BUILDS = ["BANGLEJS", "BANGLEJS2", "LINUX"];
const HELPER = /\b__(?:assign|awaiter|extends|generator|makeTemplateObject|rest|spreadArray|valuesOf)\b/g;

export function importedNames(source: TS.SourceFile): TS.Identifier[] {
  return source.statements.filter(ts.isImportDeclaration).flatMap(({ importClause }) => {
    const bindings = importClause?.namedBindings;
    const named = bindings && ts.isNamespaceImport(bindings) ? [bindings] : (bindings?.elements ?? []);
    return [importClause?.name ?? [], ...named.map(({ name }) => name)].flat();
  });
}

/** The imported names that the script mentions again, in its code or in a string. */
export function importsInUse(source: TS.SourceFile): TS.Identifier[] {
  const words = wordsIn(source.text);
  return importedNames(source).filter(({ text }) => words.indexOf(text) < words.lastIndexOf(text));
}

function asGlobal(name: TS.Identifier, checker: TS.TypeChecker): string {
  const declaration = checker.getAliasedSymbol(checker.getSymbolAtLocation(name)!).valueDeclaration;
  const canChange =
    declaration && ts.isVariableDeclaration(declaration) && !(declaration.parent.flags & ts.NodeFlags.Const);
  return canChange
    ? `Object.defineProperty(global, "${name.text}", { get: function () { return ${name.text}; } });`
    : `global.${name.text} = ${name.text};`;
}

/** Takes out the words that make a module, and gives the statements that load other files. */
function takeImports(source: TS.SourceFile, edited: MagicString): string[] {
  const imports: string[] = [];
  for (const node of source.statements) {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
      if (ts.isImportDeclaration(node)) imports.push(node.getText());
      else if (node.moduleSpecifier) imports.push(`import ${node.moduleSpecifier.getText()};`);
      edited.overwrite(node.getStart(), node.end, ";");
    } else if (ts.isExportAssignment(node)) {
      edited.overwrite(node.getStart(), node.expression.getStart(), "void ");
    } else if (ts.canHaveModifiers(node)) {
      for (const word of ts.getModifiers(node) ?? [])
        if (word.kind !== ts.SyntaxKind.AsyncKeyword) edited.remove(word.getStart(), word.end);
    }
  }
  return imports;
}

function takesText(field: Field): boolean {
  return (
    field.kind === "string" || (field.kind === "enum" && /[^ -~]/.test([...field.names.values()].join()))
  );
}

/** The schema's functions take text as UTF-8 bytes. Where they take none, a board may keep its Unicode. */
function keepsUnicode({ schemas }: CheckedProgram, board: EspruinoBoard): boolean {
  const messages = [...schemas.values()].flatMap(({ layout }) => layout.messages);
  return (
    board.ids.some((id) => UNICODE_BUILDS.includes(id)) &&
    !messages.some(({ fields }) => allFields(fields).some(takesText))
  );
}

/** The script's own code, and a module that makes globals of all that it imports. */
export function splitScript(
  checked: CheckedProgram,
  board: EspruinoBoard,
  builtins: ReadonlySet<string>,
): { script: string; library: string } {
  const { entry, program } = checked;
  const checker = program.getTypeChecker();
  const edited = new MagicString(entry.text);
  const imports = takeImports(entry, edited);
  const isLowered = board.small || needsLowering(entry, checker);
  if (!isLowered) rewriteLiterals(entry, edited, keepsUnicode(checked, board) ? asUnicode : undefined);
  const code = isLowered ? lowerScript(entry, checker, edited) : edited.toString();
  const helpers = isLowered ? [...new Set(code.match(HELPER))] : [];
  const library = [
    ...imports,
    `import { ${helpers.join()} } from "tslib";`,
    ...helpers.map((name) => `global.${name} = ${name};`),
    ...importsInUse(entry).map((name) => asGlobal(name, checker)),
  ];
  return { script: hoistDeclarations(withoutSpace(code), builtins), library: library.join("\n") };
}
