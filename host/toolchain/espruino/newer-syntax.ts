import { ts, type TS } from "../bundler/typescript.ts";
import { nodesIn } from "./program.ts";

// What some Espruino since 2v00 lacks, or runs otherwise than the standard says.

const { SyntaxKind } = ts;
const NEWER = new Set([
  SyntaxKind.ArrayBindingPattern,
  SyntaxKind.ObjectBindingPattern,
  SyntaxKind.DotDotDotToken,
  SyntaxKind.SpreadElement,
  SyntaxKind.SpreadAssignment,
  SyntaxKind.ShorthandPropertyAssignment,
  SyntaxKind.ComputedPropertyName,
  SyntaxKind.TaggedTemplateExpression,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.ClassStaticBlockDeclaration,
  SyntaxKind.AsyncKeyword,
  SyntaxKind.QuestionDotToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
  SyntaxKind.AsteriskAsteriskToken,
  SyntaxKind.AsteriskAsteriskEqualsToken,
]);

function isPattern(node: TS.Node): boolean {
  return ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);
}

function isNewer(node: TS.Node): boolean {
  if (ts.isParameter(node)) return !!node.initializer;
  if (ts.isCatchClause(node)) return !node.variableDeclaration;
  if (ts.isNumericLiteral(node)) return node.getText().includes("_");
  if (ts.isForOfStatement(node)) return isPattern(node.initializer);
  if (ts.isBinaryExpression(node))
    return node.operatorToken.kind === SyntaxKind.EqualsToken && isPattern(node.left);
  if (ts.isMethodDeclaration(node) && ts.isObjectLiteralExpression(node.parent)) return true;
  return NEWER.has(node.kind) || !!(node as TS.FunctionDeclaration).asteriskToken;
}

function isBlockScoped(node: TS.Node): node is TS.VariableDeclaration {
  return ts.isVariableDeclaration(node) && !!(node.parent.flags & ts.NodeFlags.BlockScoped);
}

/** Before 2v14, `let` is `var`. Since then, all turns of a loop still share its variable. */
function needsItsBlock(node: TS.Node, checker: TS.TypeChecker): boolean {
  if (!isBlockScoped(node)) return false;
  const statement = node.parent.parent;
  const block = ts.isVariableStatement(statement) ? statement.parent : statement;
  if (ts.isSourceFile(block) || ts.isFunctionLike(block.parent)) return false;
  const name = node.name.getText();
  if (checker.resolveName(name, block.parent, ts.SymbolFlags.Variable, true)) return true;
  const owner = ts.findAncestor(node, ts.isFunctionLike);
  const loop = ts.findAncestor(node, (outer) => outer === owner || ts.isIterationStatement(outer, false));
  const uses = nodesIn(block).filter((use) => ts.isIdentifier(use) && use.text === name);
  return loop !== owner && uses.some((use) => ts.findAncestor(use, ts.isFunctionLike) !== owner);
}

/** A test that a block's variable is gone. Lowered to a `var`, it would still be there. */
function looksOutsideItsBlock(
  node: TS.Node,
  checker: TS.TypeChecker,
  inBlocks: ReadonlySet<string>,
): boolean {
  const isTested = ts.isIdentifier(node) && ts.isTypeOfExpression(node.parent) && inBlocks.has(node.text);
  return isTested && !checker.resolveName(node.text, node, ts.SymbolFlags.Value, false);
}

export function needsLowering(source: TS.SourceFile, checker: TS.TypeChecker): boolean {
  const nodes = nodesIn(source);
  // `super` in a subclass of a subclass calls itself for ever.
  if (nodes.filter(ts.isHeritageClause).length > 1 && source.text.includes("super.")) return true;
  if (nodes.some(isNewer)) return true;
  const inBlocks = new Set(nodes.filter(isBlockScoped).map(({ name }) => name.getText()));
  if (nodes.some((node) => looksOutsideItsBlock(node, checker, inBlocks))) return false;
  return nodes.some((node) => needsItsBlock(node, checker));
}
