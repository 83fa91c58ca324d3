import { ts, type TS } from "../bundler/typescript.ts";
import { errorAt, nodesIn, isJavaScript, placeOf, type CheckedProgram } from "./program.ts";

/** What is not there, and what to write instead. */
type Gap = [string, string];

const REGEX_GAPS: [RegExp, Gap][] = [
  [/\(\?/, ["lookahead or (?: groups in a regular expression", "Use plain groups."]],
  [/\{\d/, ["{n} in a regular expression", "Write the repeats out."]],
  [/\?/, ["? in a regular expression", "Use * or two patterns."]],
  [/\\[1-9bBkpP]/, ["back-references, \\b or \\p in a regular expression", "Test for it in code."]],
  [
    /\)[*+]|\([^)]*\|/,
    ["repeated groups, or | inside a group, in a regular expression", "Use two patterns."],
  ],
  [/\/[gi]*[^gi/][a-z]*$/, ["flags other than g and i in a regular expression", "Remove them."]],
];

function regexGap(literal: string): Gap | undefined {
  const structure = literal.replace(/\[(?:\\.|[^\]\\])*\]|\\[^1-9bBkpP]/g, "_").slice(1);
  return REGEX_GAPS.find(([pattern]) => pattern.test(structure))?.[1];
}

/** Lowered code walks a sequence by index, so it needs a length. */
function iterationGap(node: TS.Node, checker: TS.TypeChecker): Gap | undefined {
  const walked = ts.isForOfStatement(node) || ts.isSpreadElement(node) ? node.expression : node;
  if (walked === node && !ts.isArrayBindingPattern(node)) return undefined;
  const type = checker.getApparentType(checker.getNonNullableType(checker.getTypeAtLocation(walked)));
  const isIterator = !type.getProperty("length") && !!type.getProperty("next");
  if (isIterator) return ["iterators", "Use an array."];
  const isText = checker.getTypeAtLocation(walked).flags & ts.TypeFlags.StringLike;
  const isPassedOn = ts.isSpreadElement(node) && !ts.isArrayLiteralExpression(node.parent);
  return isText && isPassedOn ? ["spreading of text into arguments", 'Use split("").'] : undefined;
}

function gapOf(node: TS.Node, checker: TS.TypeChecker): Gap | undefined {
  const { SyntaxKind } = ts;
  if (ts.isLabeledStatement(node)) return ["labels", "Move the loop into a function, and return from it."];
  if (ts.isDefaultClause(node) && node.parent.clauses.at(-1) !== node) {
    return ["default before a case", "Make it the last clause."];
  }
  if (ts.isBigIntLiteral(node)) return ["BigInt", "Use a number: it is exact up to 53 bits."];
  if (ts.isPrivateIdentifier(node)) return ["#private members", "Use TypeScript's private."];
  if (ts.isDecorator(node)) return ["decorators", "Call the function yourself."];
  if (ts.isMetaProperty(node)) return [node.getText(), "Remove it."];
  if (ts.isIdentifier(node) && /[^ -~]/.test(node.text)) return ["names outside ASCII", "Rename it."];
  if (
    ts.isIdentifier(node) &&
    node.text === "of" &&
    checker.resolveName("of", node, ts.SymbolFlags.Value, true)
  ) {
    return ["a variable named of", "Rename it."];
  }
  if (ts.isRegularExpressionLiteral(node)) return regexGap(node.text);
  if (ts.isCallExpression(node) && node.expression.kind === SyntaxKind.ImportKeyword) {
    return ["import()", "Import it at the top of the file."];
  }
  if (ts.isAwaitExpression(node) && !ts.findAncestor(node, ts.isFunctionLike)) {
    return ["await outside a function", "Put it in an async function, and call that."];
  }
  if (ts.isForOfStatement(node) && node.awaitModifier) return ["for await", "Await inside a plain loop."];
  if (ts.isYieldExpression(node) && node.asteriskToken) return ["yield*", "Yield in a loop."];
  if (node.kind === SyntaxKind.AsyncKeyword && (node.parent as TS.FunctionDeclaration).asteriskToken) {
    return ["async generators", "Use a callback."];
  }
  if (ts.isVariableDeclarationList(node) && node.flags & ts.NodeFlags.Using) {
    return ["using", "Use try and finally."];
  }
  return iterationGap(node, checker);
}

/** What the IDE would have a compiler or an assembler replace. */
function needsTheIde(node: TS.Node): boolean {
  return ts.isCallExpression(node) && /^E\.(?:compiledC|asm)$/.test(node.expression.getText());
}

/** What does otherwise in code that runs at every power-on than in code that is typed once. */
function startupWarningOf(node: TS.Node): string | undefined {
  if (!ts.isExpressionStatement(node)) return undefined;
  if (/^["']compiled["'];?$/.test(node.getText()))
    return 'only the Web IDE compiles this function, so it will be interpreted. "jit" compiles it on the board.';
  if (!ts.isSourceFile(node.parent)) return undefined;
  if (/^save\(\)/.test(node.getText()))
    return "flash saves the program itself, and this would save again at every start. Remove it.";
  return /^onInit\(\)/.test(node.getText())
    ? "Espruino calls onInit at every start, so it will run twice. Remove this call."
    : undefined;
}

/** Refuses the syntax that cannot be lowered to what Espruino runs, and gives warnings of the rest. */
export function checkSyntax({ program, sources }: CheckedProgram): string[] {
  const checker = program.getTypeChecker();
  const warnings: string[] = [];
  for (const node of nodesIn(...sources)) {
    if (needsTheIde(node))
      throw errorAt(
        node,
        "only the Web IDE can compile this to machine code",
        'Upload it there once, and paste the E.nativeCall that dump() shows; or write it as a function marked "jit".',
      );
    const startupWarning = startupWarningOf(node);
    if (startupWarning) warnings.push(`${placeOf(node)} ${startupWarning}`);
    const gap = gapOf(node, checker);
    if (!gap) continue;
    // Espruino takes these, and a program may do well enough with what it makes of them.
    const isTaken =
      isJavaScript(node.getSourceFile()) && (ts.isRegularExpressionLiteral(node) || ts.isDefaultClause(node));
    if (!isTaken) throw errorAt(node, `Espruino has no support for ${gap[0]}`, gap[1]);
    warnings.push(`${placeOf(node)} Espruino has no support for ${gap[0]}. ${gap[1]}`);
  }
  return warnings;
}
