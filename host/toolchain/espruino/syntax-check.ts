import { errorAt, forEachNode } from "./program.ts";
import type { CheckedProgram } from "./program.ts";
import { ts } from "./typescript.ts";
import type { TS } from "./typescript.ts";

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

/** Refuses the syntax that cannot be lowered to what Espruino runs. */
export function checkSyntax({ program, sources }: CheckedProgram): void {
  const checker = program.getTypeChecker();
  for (const source of sources) {
    forEachNode(source, (node) => {
      const gap = gapOf(node, checker);
      if (gap) throw errorAt(node, `Espruino has no support for ${gap[0]}`, gap[1]);
    });
  }
}
