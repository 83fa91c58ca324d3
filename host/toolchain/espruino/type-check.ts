import { failedError } from "../../base/errors.ts";
import type { EspruinoBoard } from "../boards.ts";
import { ts, type TS } from "../bundler/typescript.ts";
import { parseScript } from "./parse.ts";
import { nodesIn, isJavaScript, locate, type CheckedProgram } from "./program.ts";

const MOST_ERRORS = 10;
/** TypeScript's codes for a wrong number of arguments, and for a value that does not fit. */
const MISFITS = new Set([2322, 2345, 2353, 2554, 2555, 2559, 2561, 2739, 2740, 2741, 2820]);
/** Its codes for a file, or an export, that is not there. */
const MISSING_IMPORTS = new Set([1192, 2305, 2307, 2613, 2614, 2724]);

function describe(diagnostic: TS.Diagnostic, board: EspruinoBoard): string {
  const where = diagnostic.file ? `${locate(diagnostic.file, diagnostic.start ?? 0)} ` : "";
  const text = ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n");
  const [, name] = /^Cannot find name '(\w+)'\.(?! Did you mean '[a-z]|.*'this\.)/.exec(text) ?? [];
  if (!name) return where + text;
  return `${where}${name} is not declared, and ${board.title} has no such built-in\n  Check its spelling, and --board.`;
}

/** In JavaScript a variable may hold other types than its first value's, so only other values are judged. */
function isJudged(value: TS.Node): boolean {
  return (
    !ts.isIdentifier(value) && !ts.isPropertyAccessExpression(value) && !ts.isElementAccessExpression(value)
  );
}

/** The places at which TypeScript would report a call's own faults. */
function placesIn(call: TS.CallExpression, misspelt: Set<number>, misfit: Set<number>): void {
  const { expression } = call;
  misfit.add((ts.isPropertyAccessExpression(expression) ? expression.name : expression).getStart());
  const visit = (value: TS.Expression): void => {
    if (isJudged(value)) misfit.add(value.getStart());
    if (ts.isArrayLiteralExpression(value)) value.elements.forEach(visit);
    if (!ts.isObjectLiteralExpression(value)) return;
    for (const member of value.properties) {
      misspelt.add(member.getStart());
      if (!ts.isPropertyAssignment(member)) continue;
      if (isJudged(member.initializer)) misfit.add(member.getStart());
      visit(member.initializer);
    }
  };
  call.arguments.forEach(visit);
}

/** Valid Espruino is no type error, so in JavaScript only imports and calls into the schema are checked. */
function faultsOfJavaScript(source: TS.SourceFile, { program, schemas }: CheckedProgram): TS.Diagnostic[] {
  const checker = program.getTypeChecker();
  const [misspelt, misfit] = [new Set<number>(), new Set<number>()];
  nodesIn(source).forEach((node) => {
    if (!ts.isCallExpression(node)) return;
    const declaration = checker.getTypeAtLocation(node.expression).getSymbol()?.valueDeclaration;
    if (declaration && schemas.has(declaration.getSourceFile().fileName)) placesIn(node, misspelt, misfit);
  });
  const imports = source.statements.filter(ts.isImportDeclaration);
  return program.getSemanticDiagnostics(source).filter(({ code, start = 0 }) => {
    if (MISSING_IMPORTS.has(code)) return imports.some(({ pos, end }) => pos <= start && start < end);
    return (
      MISFITS.has(code) && (misfit.has(start) || ((code === 2353 || code === 2561) && misspelt.has(start)))
    );
  });
}

function faultsOfTypeScript({ program, sources }: CheckedProgram): TS.Diagnostic[] {
  const typed = sources.filter((source) => !isJavaScript(source));
  const syntax = typed.flatMap((source) => program.getSyntacticDiagnostics(source));
  return syntax.length ? syntax : typed.flatMap((source) => program.getSemanticDiagnostics(source));
}

function faultsOf(checked: CheckedProgram): TS.Diagnostic[] {
  let typed = faultsOfTypeScript(checked);
  // Some narrowing works only with strict null checks, so a program may have been written for them.
  if (typed.length && !faultsOfTypeScript(checked.withNullChecks()).length) typed = [];
  const scripts = checked.sources.filter(isJavaScript);
  return [...typed, ...scripts.flatMap((source) => faultsOfJavaScript(source, checked))];
}

function listed(faults: TS.Diagnostic[], board: EspruinoBoard): string[] {
  const lines = faults.slice(0, MOST_ERRORS).map((fault) => describe(fault, board));
  if (faults.length > MOST_ERRORS) lines.push(`and ${faults.length - MOST_ERRORS} more`);
  return lines;
}

/** Fails on syntax and type errors, and gives warnings. */
export function checkTypes(checked: CheckedProgram, board: EspruinoBoard): string[] {
  for (const source of checked.sources.filter(isJavaScript)) {
    try {
      parseScript(source.text);
    } catch (error) {
      const { pos, message } = error as SyntaxError & { pos: number };
      throw failedError(`${locate(source, pos)} ${message.replace(/ \(\d+:\d+\)$/, "")}`);
    }
  }
  const faults = faultsOf(checked);
  if (!faults.length) return [];
  // Espruino converts between kinds freely, so what only the types of its own members refuse may well work.
  const certain = faultsOf(checked.withUntypedBoard());
  if (!certain.length) return listed(faults, board);
  const fewest = certain.length < faults.length ? certain : faults;
  throw failedError(listed(fewest, board).join("\n"));
}
