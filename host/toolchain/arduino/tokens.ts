import { cTokenPattern } from "../../base/c-tokens.ts";

/** A word, number, literal or mark of C++, and where it stands. */
export interface Token {
  text: string;
  at: number;
  /** As the preprocessor's line markers give them. */
  file: string;
  line: number;
}

const LINE_MARKER = /^# (?<line>\d+) "(?<file>(?:[^"\\\n]|\\.)*)".*\n/;
const TOKEN = cTokenPattern(LINE_MARKER, /(?<pragma>^#(?:pragma|ident)\b.*)/);

export function tokensOf(code: string, most = Infinity): Token[] {
  const tokens: Token[] = [];
  let [file, line] = ["", 1];
  for (const { 0: text, index, groups } of code.matchAll(TOKEN)) {
    if (tokens.length === most) break;
    if (groups!["line"]) {
      [file, line] = [groups!["file"]!, Number(groups!["line"])];
      continue;
    }
    if (!groups!["space"] && !groups!["pragma"]) tokens.push({ text, at: index, file, line });
    if (text.includes("\n")) line += text.split("\n").length - 1;
  }
  return tokens;
}

export function isWord(token: Token | undefined): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(token?.text ?? "");
}

/** The index of the bracket that closes the one at `open`, or the last index if none does. */
export function closing(tokens: Token[], open: number): number {
  const opener = tokens[open]!.text;
  const closer = ")]}>"["([{<".indexOf(opener)];
  let depth = 0;
  for (let i = open; i < tokens.length; i++) {
    if (tokens[i]!.text === opener) depth++;
    if (tokens[i]!.text === closer && --depth === 0) return i;
  }
  return tokens.length - 1;
}
