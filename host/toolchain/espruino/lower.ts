import MagicString from "magic-string";
import { unicodeEscape } from "../../base/escape.ts";
import { utf8Escapes } from "../../targets/espruino/script.ts";
import { toES5 } from "../bundler/es5.ts";
import { ts, type TS } from "../bundler/typescript.ts";
import { nodesIn, isJavaScript } from "./program.ts";
import type { SpelledCall } from "./usage.ts";

const PRIMITIVE = ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike;
const DRAWS_TEXT = /\.(?:drawString|stringWidth|wrapString)$/;

/** `\x` escapes stay the bytes that they name. All other text becomes its UTF-8, or Latin-1 for a font. */
function asBytes(node: TS.Node): string {
  const isDrawn = ts.findAncestor(
    node,
    (call) => ts.isCallExpression(call) && DRAWS_TEXT.test(call.expression.getText()),
  );
  const escapes = (text: string): string =>
    isDrawn && !/[^\0-\xff]/.test(text)
      ? Buffer.from(text, "latin1").toString("hex").replace(/../g, "\\x$&")
      : utf8Escapes(text);
  return node.getText().replace(/(?:\\u[\da-f]{4}|\\u\{[\da-f]+\})+|\\?[^\0-\x7f]+|\\./gis, (found) => {
    if (/^\\[^u\x80-\uffff]/.test(found)) return found;
    const text = found.replace(/\\u(?:\{(\w+)\}|(\w{4}))/g, (_, long?: string, short?: string) =>
      String.fromCodePoint(parseInt(long ?? short!, 16)),
    );
    return escapes(found.startsWith("\\u") ? text : found.replace(/^\\/, ""));
  });
}

/** For a board that has strings of Unicode, which a `\u` escape makes. */
export function asUnicode(node: TS.Node): string {
  if (ts.isRegularExpressionLiteral(node)) return asBytes(node);
  return node
    .getText()
    .replace(/\\[\0-\x7f]|\\?([^\0-\x7f])/g, (found, unit?: string) => (unit ? unicodeEscape(unit) : found));
}

/** A template becomes a sum: TypeScript would call `concat`, which is slower and not on every board. */
function asSum(part: TS.Node, checker: TS.TypeChecker): string {
  const text = asBytes(part);
  const template = ts.isLiteralExpression(part) ? undefined : ts.findAncestor(part, ts.isTemplateExpression);
  if (!template || ts.isTaggedTemplateExpression(template.parent)) return text;
  if (ts.isTemplateTail(part)) return `)+\`${text.slice(1)})`;
  // A sum asks an object for its value, where a template asks for its text.
  const { expression } = template.templateSpans.find((span) => span.pos >= part.end)!;
  const opening = checker.getTypeAtLocation(expression).flags & PRIMITIVE ? "(" : "String(";
  return `${ts.isTemplateHead(part) ? "(" : ")+"}\`${text.slice(1, -2)}\`+${opening}`;
}

export function rewriteLiterals(
  source: TS.SourceFile,
  edited: MagicString,
  rewrite: (literal: TS.Node) => string = asBytes,
): void {
  nodesIn(source).forEach((node) => {
    const isLiteral = ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node);
    if (isLiteral && !("moduleSpecifier" in node.parent))
      edited.overwrite(node.getStart(), node.end, rewrite(node));
  });
}

/** Lowered code walks by index, and Espruino's `for…of` walks an object's values too. */
function walkObjects(source: TS.SourceFile, checker: TS.TypeChecker, edited: MagicString): void {
  nodesIn(source).forEach((node) => {
    if (!ts.isForOfStatement(node)) return;
    const type = checker.getApparentType(checker.getTypeAtLocation(node.expression));
    if (type.getProperty("length") && !isJavaScript(source)) return;
    edited.appendLeft(node.expression.getStart(), " __valuesOf(").prependRight(node.expression.end, ")");
  });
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

function prepare(source: TS.SourceFile, checker: TS.TypeChecker, edited: MagicString): void {
  rewriteLiterals(source, edited, (part) => asSum(part, checker));
  walkObjects(source, checker, edited);
}

/** One of the user's files → an ES5 module, in which the `kept` imports count as used. */
export function lowerModule(
  source: TS.SourceFile,
  checker: TS.TypeChecker,
  calls: readonly SpelledCall[],
  kept: Iterable<string>,
): string {
  const edited = new MagicString(source.text);
  prepare(source, checker, edited);
  if (source.fileName.endsWith(".json")) return toES5(`export default ${edited}`, "data.ts");
  for (const spelled of calls) if (spelled.call.getSourceFile() === source) passAsArguments(edited, spelled);
  const marker = `void [${[...kept].join(", ")}];`;
  const code = toES5(`${edited}\n;${marker}`, source.fileName).replace(/^void \[.*\];$(?![^]*^void \[)/m, "");
  return `import { __valuesOf } from "tslib";\n${code}`;
}

/** A script, with its imports taken out of `edited` → ES5 that calls its helpers as globals. */
export function lowerScript(source: TS.SourceFile, checker: TS.TypeChecker, edited: MagicString): string {
  prepare(source, checker, edited);
  const options = {
    moduleDetection: ts.ModuleDetectionKind.Legacy,
    importHelpers: false,
    noEmitHelpers: true,
  };
  return toES5(edited.toString(), "script.js", options);
}
