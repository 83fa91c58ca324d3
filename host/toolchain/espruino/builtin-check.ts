import { suggest } from "../../base/errors.ts";
import { boardNamed, builtinsOf, modulesOf, type Builtins, type EspruinoBoard } from "../boards.ts";
import { ts, type TS } from "../bundler/typescript.ts";
import { interfaceOf } from "./member-types.ts";
import { errorAt, nodesIn, isJavaScript, placeOf, type CheckedProgram } from "./program.ts";

/** A built-in's owner (`Math`, `Array.prototype`, `global`) and its name. */
type Builtin = [string, string];

const ALWAYS_THERE = new Set(["length", "prototype", "constructor", "undefined", "arguments"]);
/** Each font module adds a method of its own. */
const FONT = /^Graphics\.prototype\.setFont/;
const INSTEAD = new Map([
  ["Map", "Use an object."],
  ["Set", "Use an array or an object."],
  ["Math.trunc", "Use x | 0, or Math.floor."],
  ["Number.isFinite", "Use isFinite."],
  ["Number.isNaN", "Use isNaN."],
  ["Number.isInteger", "Use x === Math.floor(x)."],
  ["Array.from", "Use a loop, or map."],
]);

/** The name of a TypeScript interface → the owner that Espruino lists its members under. */
function ownerOf(declared: string): string | undefined {
  if (declared === "Math" || declared === "JSON") return declared;
  if (declared.endsWith("Constructor")) return declared.slice(0, -"Constructor".length);
  if (/^(Uint|Int|Float)\d+(Clamped)?Array$/.test(declared)) return "ArrayBufferView.prototype";
  const name = declared.replace(/^(Readonly|Callable|Newable)/, "");
  return /^(Array|ArrayBuffer|DataView|Date|Function|Number|Object|Promise|String)$/.test(name)
    ? `${name}.prototype`
    : undefined;
}

function builtinAt(node: TS.Node, { program, globals }: CheckedProgram): Builtin | undefined {
  if (node.kind === ts.SyntaxKind.AsyncKeyword) return ["global", "Promise"];
  if (ts.isRegularExpressionLiteral(node)) return ["global", "RegExp"];
  if (ts.isBinaryExpression(node) && node.operatorToken.getText().startsWith("**")) return ["Math", "pow"];
  if (!ts.isIdentifier(node) || ts.isTypeOfExpression(node.parent) || ts.isPartOfTypeNode(node))
    return undefined;

  const checker = program.getTypeChecker();
  const declarationOf = (name: TS.Node): TS.Declaration | undefined => {
    const found = checker.getSymbolAtLocation(name)?.declarations?.[0];
    const file = found?.getSourceFile();
    return file && (file === globals || program.isSourceFileDefaultLibrary(file)) ? found : undefined;
  };
  const { parent } = node;
  const declaration = declarationOf(node);
  if (ts.isPropertyAccessExpression(parent) && parent.name === node) {
    if (parent.expression.getText() === "E" && declarationOf(parent.expression)) return ["E", node.text];
    const owner =
      declaration && ts.isInterfaceDeclaration(declaration.parent) && declaration.parent.name.text;
    const listed = owner ? ownerOf(owner) : undefined;
    return listed ? [listed, node.text] : undefined;
  }
  const isGlobal =
    declaration && !ts.isInterfaceDeclaration(declaration.parent) && !ts.isTypeElement(declaration);
  return isGlobal ? ["global", node.text] : undefined;
}

function isCalled(node: TS.Node): boolean {
  const { parent } = node;
  return (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression === node;
}

/** A call such as `Puck.light()`, on one of the board's own objects or modules. */
function memberAt(
  node: TS.Node,
  { program, globals }: CheckedProgram,
  builtins: Builtins,
): Builtin | undefined {
  const { parent } = node;
  if (!parent || !ts.isPropertyAccessExpression(parent) || parent.name !== node || !isCalled(parent))
    return undefined;
  const type = program.getTypeChecker().getTypeAtLocation(parent.expression).getSymbol();
  if (!type?.declarations?.every((declaration) => declaration.getSourceFile() === globals)) return undefined;
  const owner = [...builtins.keys()].find((candidate) => interfaceOf(candidate) === type.name);
  return owner ? [owner, parent.name.text] : undefined;
}

/** A name that nothing declares, and that is a global of some other board. */
function foreignGlobalAt(
  node: TS.Node,
  { program }: CheckedProgram,
  anyBoard: Builtins,
): Builtin | undefined {
  if (!ts.isIdentifier(node) || !anyBoard.get("global")!.has(node.text)) return undefined;
  const { parent } = node;
  const isUsed = isCalled(node) || (ts.isPropertyAccessExpression(parent) && parent.expression === node);
  const isDeclared = program
    .getTypeChecker()
    .resolveName(node.text, node, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  return isUsed && !isDeclared ? ["global", node.text] : undefined;
}

/** The names that a program assigns or tests for. It adds those itself, or expects that they may be missing. */
function namesProvidedFor({ sources }: CheckedProgram): Set<string> {
  const names = new Set<string>();
  for (const node of nodesIn(...sources)) {
    if (!ts.isIdentifier(node) && !ts.isStringLiteralLike(node)) continue;
    const isMember = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    const whole = isMember ? node.parent : node;
    const { parent } = whole;
    const isTested =
      ts.isTypeOfExpression(parent) ||
      ts.isIfStatement(parent) ||
      ts.isPrefixUnaryExpression(parent) ||
      (ts.isConditionalExpression(parent) && parent.condition === whole) ||
      (ts.isCallExpression(parent) && !!parent.questionDotToken);
    const isAssignedOrTested =
      ts.isBinaryExpression(parent) &&
      parent.left === whole &&
      /^(=|in|&&|\|\|=?|\?\?=?)$/.test(parent.operatorToken.getText());
    if (isTested || isAssignedOrTested) names.add(node.text);
  }
  return names;
}

function has(builtins: Builtins, [owner, name]: Builtin): boolean {
  const isClass = builtins.has(`${owner}.prototype`);
  const owners = [owner, "Object.prototype", ...(isClass ? ["Function.prototype"] : [])];
  return ALWAYS_THERE.has(name) || owners.some((candidate) => builtins.get(candidate)?.has(name));
}

function nameOf([owner, name]: Builtin): string {
  return owner === "global" ? name : `${owner}.${name}`;
}

function adviceOn(builtin: Builtin, builtins: Builtins, anyBoard: Builtins): string {
  const [owner, name] = builtin;
  if (has(anyBoard, builtin)) return "Other boards have it. Check --board, or write it yourself.";
  const members = [...(builtins.get(owner)?.keys() ?? [])].filter((member) => member !== "new");
  const near = suggest(name, members);
  const fallback = near.startsWith("Did") ? near : "Write it yourself, or see espruino.com/Reference.";
  return INSTEAD.get(nameOf(builtin)) ?? fallback;
}

/** The name of the module that a call of `require` asks for. */
function moduleAt(node: TS.Node): string | undefined {
  const [name] = ts.isCallExpression(node) && node.expression.getText() === "require" ? node.arguments : [];
  return name && ts.isStringLiteralLike(name) ? name.text : undefined;
}

/**
 * Refuses TypeScript that uses a standard built-in, or a member of E, which the board lacks.
 * All else that it lacks is a warning, since a module or a newer firmware may add it.
 */
export function checkBuiltins(checked: CheckedProgram, board: EspruinoBoard): string[] {
  const builtins = builtinsOf(board);
  const certain = builtinsOf(board, [board]);
  const anyBoard = builtinsOf(boardNamed("generic") as EspruinoBoard);
  const uncertainModules = [...modulesOf(board)].filter((name) => !board.modules.split(" ").includes(name));
  const provided = namesProvidedFor(checked);
  const warnings = new Map<string, string>();
  const warn = (node: TS.Node, text: string): void => {
    if (!warnings.has(text)) warnings.set(text, `${placeOf(node)} ${text}`);
  };

  for (const node of nodesIn(...checked.sources)) {
    const module = moduleAt(node);
    if (module && uncertainModules.includes(module))
      warn(node, `${board.title} may lack the module ${module}`);
    const standard = builtinAt(node, checked);
    const builtin = standard ?? memberAt(node, checked, builtins) ?? foreignGlobalAt(node, checked, anyBoard);
    if (!builtin || has(certain, builtin)) continue;
    if (has(builtins, builtin)) {
      // An owner that may be missing has had its own warning.
      if (standard || has(certain, ["global", builtin[0]]))
        warn(node, `${board.title} may lack ${nameOf(builtin)}`);
      continue;
    }
    const problem = `${board.title} has no ${nameOf(builtin)}`;
    const advice = adviceOn(builtin, builtins, anyBoard);
    if (standard && !isJavaScript(node.getSourceFile())) throw errorAt(node, problem, advice);
    if (!provided.has(builtin[1]) && !FONT.test(nameOf(builtin))) warn(node, `${problem}. ${advice}`);
  }
  return [...warnings.values()];
}
