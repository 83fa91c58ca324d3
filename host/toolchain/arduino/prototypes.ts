import { statementsOf, type Statement } from "./statements.ts";
import { closing, isWord, tokensOf, type Token } from "./tokens.ts";

// Arduino declares every function ahead of the first one that the sketch defines, which fails for a
// function whose types come later. Declaring each just ahead of its first use means the same, and does not.

const BEFORE_EXPRESSION =
  /^(return|else|do|case|throw|new|delete|sizeof|and|or|xor|not|not_eq|compl|bitand|bitor)$/;
const TYPE_WORD = /^(struct|class|union|enum|typedef|using|namespace)$/;

interface SketchFunction {
  name: string;
  head: Token[];
  linkage: string;
}

/** The functions to declare. A method or a template's specialisation has a declaration, and defaults cannot be repeated. */
function functionsOf({ definition, inner }: Statement, linkage = ""): SketchFunction[] {
  if (inner) return inner.flatMap((statement) => functionsOf(statement, 'extern "C" '));
  if (!definition) return [];
  const { head, nameAt } = definition;
  const name = head[nameAt]!.text;
  const open = head.findIndex(({ text }, i) => i > nameAt && text === "(");
  const outsideName = [...head.slice(0, nameAt), ...head.slice(open)];
  const isMethod = ["::", "~"].includes(head[nameAt - 1]?.text ?? "");
  const isSpecialisation = name !== "operator" && head[nameAt + 1]?.text === "<";
  const hasDefaults = outsideName.some(({ text }) => text === "=");
  if (open < 0 || nameAt === 0 || isMethod || isSpecialisation || hasDefaults) return [];
  return [{ name, head, linkage: head[0]!.text === "extern" ? "" : linkage }];
}

/** Where a name stands in a statement, other than as a member. */
function mentions({ tokens }: Statement, name: string): number[] {
  const found: number[] = [];
  for (let i = 0; i < tokens.length; i++)
    if (tokens[i]!.text === name && ![".", "->"].includes(tokens[i - 1]?.text ?? "")) found.push(i);
  return found;
}

function followsType(tokens: Token[], at: number): boolean {
  return isWord(tokens[at - 1]) && !BEFORE_EXPRESSION.test(tokens[at - 1]!.text);
}

/** Whether a statement may need the function. A needless declaration is harmless once its types are known. */
function mayUse(statement: Statement, name: string): boolean {
  const { tokens } = statement;
  // Ahead of these marks, a name is the one that the statement declares.
  const rest = tokens.findIndex(({ text }) => ["(", "{", "=", "[", "<"].includes(text));
  return mentions(statement, name).some((at) => at > rest && !followsType(tokens, at));
}

/** Ahead of the first function the types may not be known, so a member of the same name must not count. */
function surelyUses(statement: Statement, name: string): boolean {
  const { tokens } = statement;
  const places = mentions(statement, name);
  if (!mayUse(statement, name) || places.some((at) => followsType(tokens, at))) return false;
  const body = tokens.findIndex(({ text }) => ["{", "="].includes(text));
  const definesType =
    tokens[body]?.text === "{" && tokens.slice(0, body).some(({ text }) => TYPE_WORD.test(text));
  return places.some((at) => {
    const [before, after] = [tokens[at - 1]!.text, tokens[at + 1]?.text];
    if (!definesType || at > closing(tokens, body)) return true;
    return ["(", "=", "return"].includes(before) || (after === "(" && !["*", "&"].includes(before));
  });
}

/** The index of the last statement that may introduce a type which the head names. */
function lastTypeOf(head: Token[], statements: Statement[]): number {
  const introduces = (statement: Statement, word: string): boolean =>
    !statement.definition &&
    statement.tokens.some(({ text }) => TYPE_WORD.test(text)) &&
    mentions(statement, word).length > 0;
  const words = head.filter(isWord).map(({ text }) => text);
  return Math.max(...words.map((word) => statements.findIndex((statement) => introduces(statement, word))));
}

/** The head on one line, with a space wherever it had any gap. */
function spelled(head: Token[]): string {
  const touches = (i: number): boolean =>
    i === 0 || head[i - 1]!.at + head[i - 1]!.text.length === head[i]!.at;
  return head.map(({ text }, i) => (touches(i) ? text : ` ${text}`)).join("");
}

function marker({ line, file }: Token): string {
  return `\n# ${line} "${file}"\n`;
}

/**
 * Declares each function of the tabs that is used before its definition. `code` comes from the
 * preprocessor, and `tabs` are named as its line markers name them. Errors keep their lines and columns.
 */
export function withPrototypes(code: string, tabs: string[]): string {
  const statements = statementsOf(tokensOf(code));
  const isInTab = ({ tokens }: Statement): boolean => tabs.includes(tokens.at(-1)!.file);
  const first = statements.findIndex(
    (statement) => isInTab(statement) && (statement.definition ?? statement.inner),
  );

  const firstUse = ({ name, head }: SketchFunction, defined: number): Statement | undefined => {
    const earlier = statements.slice(0, defined);
    // An operator is used without its name, so it goes as early as its types allow.
    if (name === "operator") return earlier[Math.max(first, lastTypeOf(head, earlier) + 1)];
    return earlier.find((statement, i) =>
      i >= first ? mayUse(statement, name) : isInTab(statement) && surelyUses(statement, name),
    );
  };

  const ahead = new Map<Token, string>();
  for (const [i, statement] of statements.entries()) {
    for (const defined of isInTab(statement) ? functionsOf(statement) : []) {
      const { head, linkage } = defined;
      const start = firstUse(defined, i)?.tokens[0];
      if (start) ahead.set(start, `${ahead.get(start) ?? ""}${marker(head[0]!)}${linkage}${spelled(head)};`);
    }
  }
  let edited = code;
  for (const [start, prototypes] of [...ahead].sort(([a], [b]) => b.at - a.at)) {
    const indent = " ".repeat(start.at - code.lastIndexOf("\n", start.at) - 1);
    edited = edited.slice(0, start.at) + prototypes + marker(start) + indent + edited.slice(start.at);
  }
  return edited;
}
