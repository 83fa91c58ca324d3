import type { SchemaFile } from "../../io/schema-file.ts";
import { isSealed } from "../../schema/layout.ts";
import {
  firmwareFunctions,
  obstacle,
  type FirmwareFunction,
  type Usage,
} from "../../targets/espruino/functions.ts";
import { GATEWAY_FUNCTIONS } from "../../targets/espruino/gateway.ts";
import { receiveObstacle } from "../../targets/obstacles.ts";
import { ts, type TS } from "../bundler/typescript.ts";
import { errorAt, nodesIn, type CheckedProgram } from "./program.ts";

/** A call whose object literal becomes arguments. A field that it leaves out is undefined. */
export interface SpelledCall {
  call: TS.CallExpression;
  passed: (TS.Expression | undefined)[];
}

export interface ProgramUsage {
  usages: Map<SchemaFile, Map<string, Usage>>;
  calls: SpelledCall[];
}

/** A place that names a generated function; `call` is absent where it is handed on instead. */
interface Use {
  node: TS.Node;
  call?: TS.CallExpression;
}

type Literal = number | boolean | string;

function literalOf(node: TS.Expression | undefined): Literal | undefined {
  if (!node) return undefined;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    return ts.isNumericLiteral(node.operand) && Number(node.operand.text) ? -node.operand.text : undefined;
  }
  if (ts.isStringLiteral(node)) return /^.[\w ]*.$/.test(node.getText()) ? node.text : undefined;
  return (
    node.kind === ts.SyntaxKind.TrueKeyword || (node.kind === ts.SyntaxKind.FalseKeyword ? false : undefined)
  );
}

function membersOf(call: TS.CallExpression | undefined): Map<string, TS.Expression> | undefined {
  const literal = call?.arguments[0];
  if (!literal || !ts.isObjectLiteralExpression(literal)) return undefined;
  const members = new Map<string, TS.Expression>();
  for (const member of literal.properties) {
    if (!member.name || !ts.isIdentifier(member.name)) return undefined;
    if (ts.isPropertyAssignment(member)) members.set(member.name.text, member.initializer);
    else if (ts.isShorthandPropertyAssignment(member)) members.set(member.name.text, member.name);
    else return undefined;
  }
  return members;
}

/** Arguments are worked out in order, so every call must list the fields that it passes in one order. */
function spellOut(uses: readonly Use[], calls: SpelledCall[]): Usage["spelledOut"] {
  const spelled = uses.map((use) => membersOf(use.call));
  if (!spelled.every((members) => !!members)) return undefined;
  const names = [...new Set(spelled.flatMap((members) => [...members.keys()]))];
  const constants = new Map<string, Literal>();
  for (const name of names) {
    const [first, ...others] = spelled.map((members) => literalOf(members.get(name)));
    if (first !== undefined && others.every((other) => other === first)) constants.set(name, first);
  }
  const passed = names.filter((name) => !constants.has(name));
  const keepsOrder = (members: Map<string, unknown>): boolean =>
    String(passed.filter((name) => members.has(name))) ===
    String([...members.keys()].filter((name) => !constants.has(name)));
  if (!spelled.every(keepsOrder)) return undefined;
  spelled.forEach((members, i) =>
    calls.push({ call: uses[i]!.call!, passed: passed.map((name) => members.get(name)) }),
  );
  return { passed, constants };
}

function findUses(
  { program, sources, schemas }: CheckedProgram,
  globals: readonly TS.Identifier[],
): Map<SchemaFile, Map<string, Use[]>> {
  const checker = program.getTypeChecker();
  const found = new Map([...schemas.values()].map((schema) => [schema, new Map<string, Use[]>()]));
  for (const node of nodesIn(...sources)) {
    const { parent } = node;
    if (!ts.isIdentifier(node) || ts.isTypeQueryNode(parent)) continue;
    if (ts.findAncestor(node, ts.isImportDeclaration) && !globals.includes(node)) continue;
    let symbol = ts.isShorthandPropertyAssignment(parent)
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : checker.getSymbolAtLocation(node);
    if (symbol && symbol.flags & ts.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol);
    const declaration = symbol?.valueDeclaration;
    const schema = declaration && schemas.get(declaration.getSourceFile().fileName);
    if (!schema) continue;
    const uses = found.get(schema)!;
    const add = (name: string, call?: TS.CallExpression): void => {
      uses.set(name, [...(uses.get(name) ?? []), { node, call }]);
    };
    const isMember = ts.isPropertyAccessExpression(parent);
    if (ts.isFunctionDeclaration(declaration)) {
      const callee = isMember && parent.name === node ? parent : node;
      const call = callee.parent;
      add(declaration.name!.text, ts.isCallExpression(call) && call.expression === callee ? call : undefined);
    } else if (ts.isSourceFile(declaration) && !isMember && !ts.isQualifiedName(parent)) {
      // The whole module is handed on, so any of its functions may be called.
      // Of the loggers and a gateway's other functions, it pays only for those that it names.
      const isNamed = (name: string): boolean =>
        name === "relay" || sources.some(({ text }) => text.includes(name));
      if (isSealed(schema.layout.serial)) for (const name of GATEWAY_FUNCTIONS.filter(isNamed)) add(name);
      for (const entry of firmwareFunctions(schema.layout))
        if (!obstacle(entry) && (entry.verb !== "log" || isNamed(entry.name))) add(entry.name);
    }
  }
  return found;
}

function usageOf(entry: FirmwareFunction, uses: readonly Use[], calls: SpelledCall[]): Usage {
  const refusal = obstacle(entry);
  if (refusal)
    throw errorAt(uses[0]!.node, `${entry.name} cannot run on Espruino: ${refusal[0]}`, refusal[1]);
  return {
    spelledOut: ["send", "pack", "add"].includes(entry.verb) ? spellOut(uses, calls) : undefined,
    takesStream: uses.some(
      ({ call }) =>
        call?.arguments.length !== Number(entry.verb !== "flush") || call.arguments.some(ts.isSpreadElement),
    ),
  };
}

/**
 * Finds how the program uses each generated function, so that it is generated for just that use.
 * The imports in `globals` can be called in any way, from the console.
 */
export function analyseUsage(checked: CheckedProgram, globals: readonly TS.Identifier[]): ProgramUsage {
  const calls: SpelledCall[] = [];
  const usages: ProgramUsage["usages"] = new Map();
  for (const [schema, uses] of findUses(checked, globals)) {
    const used = firmwareFunctions(schema.layout).filter((entry) => uses.has(entry.name));
    usages.set(
      schema,
      new Map(used.map((entry) => [entry.name, usageOf(entry, uses.get(entry.name)!, calls)])),
    );
    for (const name of GATEWAY_FUNCTIONS.filter((one) => uses.has(one))) {
      if (!isSealed(schema.layout.serial)) {
        const [problem, advice] = receiveObstacle(schema.layout.serial);
        throw errorAt(uses.get(name)![0]!.node, `${name} cannot run on Espruino: ${problem}`, advice);
      }
      usages.get(schema)!.set(name, { takesStream: true });
    }
  }
  return { usages, calls };
}
