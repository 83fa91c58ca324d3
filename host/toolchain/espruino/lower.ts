import MagicString from "magic-string";
import { utf8Escapes } from "../../targets/espruino/script.ts";
import { forEachNode } from "./program.ts";
import { ts } from "./typescript.ts";
import type { TS } from "./typescript.ts";
import type { SpelledCall } from "./usage.ts";

/** `\x` escapes stay the bytes that they name. All other text becomes its UTF-8. */
function asBytes(literal: string): string {
  return literal.replace(/(?:\\u[\da-f]{4}|\\u\{[\da-f]+\})+|\\?[^\0-\x7f]+|\\./gis, (found) => {
    if (/^\\[^u\x80-\uffff]/.test(found)) return found;
    const text = found.replace(/\\u(?:\{(\w+)\}|(\w{4}))/g, (_, long?: string, short?: string) =>
      String.fromCodePoint(parseInt(long ?? short!, 16)),
    );
    return utf8Escapes(found.startsWith("\\u") ? text : found.replace(/^\\/, ""));
  });
}

/** A template becomes a sum: TypeScript would call `concat`, which is slower and not on every board. */
function rewriteLiteral(node: TS.Node): string | undefined {
  if (!ts.isLiteralExpression(node) && !ts.isTemplateLiteralToken(node)) return undefined;
  const text = asBytes(node.getText());
  if (ts.isLiteralExpression(node)) return text;
  const template = ts.findAncestor(node, ts.isTemplateExpression)!;
  if (ts.isTaggedTemplateExpression(template.parent)) return text;
  if (ts.isTemplateHead(node)) return `(${text.slice(0, -2)}\`+(`;
  return ts.isTemplateTail(node) ? `)+\`${text.slice(1)})` : `)+\`${text.slice(1, -2)}\`+(`;
}

function passAsArguments(edited: MagicString, { call, passed }: SpelledCall): void {
  const [literal, next] = call.arguments;
  let cursor = literal!.getStart();
  let between = "";
  passed.forEach((value, i) => {
    between += `${i ? "," : ""}${value ? "" : "void 0"}`;
    if (!value) return;
    edited.overwrite(cursor, value.getStart(), between || " ");
    [cursor, between] = [value.end, ""];
  });
  edited.overwrite(
    cursor,
    next ? next.getStart() : call.end - 1,
    between + (next && passed.length ? "," : " "),
  );
}

function declaresOnInit(source: TS.SourceFile): boolean {
  return source.statements.some((statement) => {
    const named = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
    return named.some((node) => ts.getNameOfDeclaration(node as TS.Declaration)?.getText() === "onInit");
  });
}

/** ES5, since that is the most of JavaScript that every Espruino runs as the standard says. */
export function toES5(text: string, fileName: string): string {
  const compilerOptions: TS.CompilerOptions = {
    target: ts.ScriptTarget.ES5,
    module: ts.ModuleKind.ESNext,
    moduleDetection: ts.ModuleDetectionKind.Force,
    importHelpers: true,
    useDefineForClassFields: false,
  };
  return ts.transpileModule(text, { fileName, compilerOptions }).outputText;
}

/** One of the user's files → an ES5 module. */
export function lowerSource(source: TS.SourceFile, calls: readonly SpelledCall[]): string {
  const edited = new MagicString(source.text);
  forEachNode(source, (node) => {
    const rewritten = rewriteLiteral(node);
    const isPath = !!node.parent && "moduleSpecifier" in node.parent;
    if (rewritten && !isPath) edited.overwrite(node.getStart(), node.end, rewritten);
  });
  for (const spelled of calls) if (spelled.call.getSourceFile() === source) passAsArguments(edited, spelled);
  // Espruino calls a global of this name at power-on.
  if (declaresOnInit(source)) edited.append("\n;global.onInit = onInit;");
  if (source.fileName.endsWith(".json")) return toES5(`export default ${edited}`, "data.ts");
  return toES5(edited.toString(), source.fileName);
}
