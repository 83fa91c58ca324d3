import { closing, isWord, type Token } from "./tokens.ts";

/** A statement at the top level of preprocessed C++. */
export interface Statement {
  tokens: Token[];
  /** For the definition of a function or a method: all before its body, and the index of its name there. */
  definition?: { head: Token[]; nameAt: number };
  /** For `extern "C" { … }`: what the braces hold. */
  inner?: Statement[];
}

/** Words whose brackets hold no parameters. */
const NOT_NAMES = new Set(["__attribute__", "__attribute", "alignas", "decltype", "typeof", "__typeof__"]);

/** Where the name is, if these tokens start a function. An operator's name is the word `operator`. */
function functionName(head: Token[]): number | undefined {
  for (let i = 0; i < head.length; i++) {
    const [text, next] = [head[i]!.text, head[i + 1]?.text];
    if (text === "operator") return i;
    if (text === "=") return undefined;
    if (text === "[") {
      i = closing(head, i);
    } else if (next === "<") {
      const end = closing(head, i + 1);
      if (head[end + 1]?.text === "(") return i;
      i = end;
    } else if (next === "(" && NOT_NAMES.has(text)) {
      i = closing(head, i + 1);
    } else if (next === "(" && isWord(head[i])) {
      // In `void (*pick(int n))()`, the first bracket belongs to the type that is returned.
      if (!["*", "&"].includes(head[i + 2]?.text ?? "")) return i;
    }
  }
  return undefined;
}

function statementAt(tokens: Token[], start: number): Statement {
  for (let i = start; i < tokens.length; i++) {
    const { text } = tokens[i]!;
    if (text === ";") return { tokens: tokens.slice(start, i + 1) };
    if (text === "(") i = closing(tokens, i);
    if (text !== "{") continue;
    const [head, end] = [tokens.slice(start, i), closing(tokens, i)];
    const whole = tokens.slice(start, end + 1);
    if (head.length === 2 && head[1]!.text === '"C"')
      return { tokens: whole, inner: statementsOf(tokens.slice(i + 1, end)) };
    if (head.some((token) => token.text === "namespace")) return { tokens: whole };
    const nameAt = functionName(head);
    // In `Pin::Pin() : a{1}, b{2} {}`, only the last braces are the body.
    const goesOn = [",", "{"].includes(tokens[end + 1]?.text ?? "");
    if (nameAt !== undefined && !goesOn) return { tokens: whole, definition: { head, nameAt } };
    i = end;
  }
  return { tokens: tokens.slice(start) };
}

export function statementsOf(tokens: Token[]): Statement[] {
  const statements: Statement[] = [];
  for (let start = 0; start < tokens.length; start += statements.at(-1)!.tokens.length)
    statements.push(statementAt(tokens, start));
  return statements;
}
