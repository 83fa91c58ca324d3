import { parse } from "acorn";
import { full } from "acorn-walk";
import MagicString from "magic-string";

/** Makes each branch of a script count itself in `$hits`, and gathers its strings as a dictionary. */
export function instrument(code) {
  const edited = new MagicString(code);
  const words = new Set();
  let branches = 0;
  const countExpression = ({ start, end }) =>
    edited.prependRight(start, `($hits[${branches++}]++,`).appendLeft(end, ")");
  const countStatement = ({ start, end }) =>
    edited.prependRight(start, `{$hits[${branches++}]++;`).appendLeft(end, "}");
  full(parse(code, { ecmaVersion: "latest" }), (node) => {
    if (node.type === "ConditionalExpression") [node.consequent, node.alternate].forEach(countExpression);
    if (node.type === "LogicalExpression") countExpression(node.right);
    if (node.type === "IfStatement") countStatement(node.consequent);
    if (/^(For|While)/.test(node.type)) countStatement(node.body);
    if (typeof node.value === "string" && node.value.length < 24) words.add(node.value);
    if (node.regex) node.regex.pattern.match(/(?<!\\)[a-z_]{3,}/gi)?.forEach((word) => words.add(word));
    if (node.type === "Property" && node.key.name) words.add(`${node.key.name}: `);
  });
  return { code: edited.toString(), branches, words: [...words].filter(Boolean) };
}
