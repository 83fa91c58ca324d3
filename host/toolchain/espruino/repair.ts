import { parse } from "acorn";
import type {
  BlockStatement,
  Function as FunctionNode,
  Identifier,
  Node,
  Program,
  VariableDeclaration,
} from "acorn";
import { ancestor, simple } from "acorn-walk";
import MagicString from "magic-string";

// Valid JavaScript that Espruino would run wrongly, and that a minifier is free to write.

type Scope = Program | FunctionNode;

function isScope(node: Node): node is Scope {
  return node.type === "Program" || node.type.includes("Function");
}

function statementsOf(scope: Scope): Node[] {
  return "params" in scope ? (scope.body as BlockStatement).body : scope.body;
}

/** The variables of each scope that may be used when their `var` has not run. */
function lateVariables(program: Program): Map<Scope, Set<string>> {
  const firstUses = new Map<Scope, Map<string, number>>();
  const late = new Map<Scope, Set<string>>();
  const noteUse = (node: Identifier, _: unknown, path: Node[]): void => {
    const scopes = path.filter(isScope);
    // What a function uses of the globals, it uses only when it is called.
    for (const scope of scopes.length > 1 ? scopes.slice(1) : scopes) {
      const uses = firstUses.get(scope) ?? new Map<string, number>();
      firstUses.set(scope, uses.set(node.name, Math.min(uses.get(node.name) ?? Infinity, node.start)));
    }
  };
  ancestor(program, { Identifier: noteUse, VariablePattern: noteUse } as Parameters<typeof ancestor>[1]);
  ancestor(program, {
    VariableDeclaration(node: VariableDeclaration, _, path: Node[]) {
      const scope = path.findLast(isScope)!;
      const parent = path.at(-2)!;
      const alwaysRuns = statementsOf(scope).includes(parent.type === "ForStatement" ? parent : node);
      const isLoopBody = "body" in parent && parent.body === node;
      for (const { id } of node.declarations) {
        const { name } = id as Identifier;
        if (alwaysRuns && !isLoopBody && firstUses.get(scope)!.get(name)! >= id.start) continue;
        if ("params" in scope && scope.params.some((param) => (param as Identifier).name === name)) continue;
        late.set(scope, (late.get(scope) ?? new Set<string>()).add(name));
      }
    },
  });
  return late;
}

/** True for a `var` that does nothing once these names have been declared. */
function declaresOnly(node: Node, names: ReadonlySet<string> | undefined): boolean {
  const isSpare = ({ id, init }: VariableDeclaration["declarations"][number]): boolean =>
    !init && !!names?.has((id as Identifier).name);
  return node.type === "VariableDeclaration" && (node as VariableDeclaration).declarations.every(isSpare);
}

/** Espruino declares a function or a variable only when it gets there. */
export function hoistDeclarations(code: string): string {
  const program = parse(code, { ecmaVersion: 5 });
  const edited = new MagicString(code);
  const late = lateVariables(program);
  const hoist = (scope: Scope): void => {
    const statements = statementsOf(scope);
    const first = statements.findIndex(
      (node) => node.type !== "FunctionDeclaration" && !("directive" in node),
    );
    if (first < 0) return;
    const { start } = statements[first]!;
    if (late.has(scope)) edited.prependRight(start, `var ${[...late.get(scope)!].join()};`);
    for (const node of statements.slice(first)) {
      if (node.type === "FunctionDeclaration") edited.move(node.start, node.end, start);
      else if (node.start > start && declaresOnly(node, late.get(scope))) edited.remove(node.start, node.end);
    }
  };
  // Inner scopes come first, so what they have moved goes along with the function around them.
  simple(program, { Function: hoist, Program: hoist });
  return edited.toString();
}

/** The pretokeniser drops the space in `a- -b`. */
export function guardSigns(code: string): string {
  const edited = new MagicString(code);
  simple(parse(code, { ecmaVersion: 2020 }), {
    UnaryExpression({ operator, start, end }) {
      if (code.slice(start - 2, start) === `${operator} `)
        edited.prependRight(start, "(").appendLeft(end, ")");
    },
  });
  return edited.toString();
}
