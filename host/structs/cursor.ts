import type { MotepackError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { doubtful, holdsIn, isName, overLimit, refusal, spell, type Doubt, type Token } from "./tokens.ts";

const OPENERS = ["(", "[", "{"];
const CLOSERS = [")", "]", "}"];

/** A place in a list of tokens. Past the end, each token is empty. */
export class Cursor {
  at = 0;
  private depth = 0;
  private readonly end: Token;

  constructor(
    readonly tokens: readonly Token[],
    last = tokens.at(-1),
  ) {
    this.end = { text: "", where: last?.where ?? "", followsSpace: true };
  }

  get token(): Token {
    return this.tokens[this.at] ?? this.end;
  }

  peek(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text ?? "";
  }

  is(...texts: string[]): boolean {
    return texts.includes(this.peek());
  }

  take(): Token {
    return this.tokens[this.at++] ?? this.end;
  }

  accept(...texts: string[]): boolean {
    const isThere = this.is(...texts);
    if (isThere) this.at++;
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected();
  }

  name(): Token {
    if (!isName(this.peek())) throw this.unexpected();
    return this.take();
  }

  unexpected(): MotepackError {
    const { where, text, doubt = this.tokens[this.at - 1]?.doubt } = this.token;
    if (!text) return refusal(this.token, "a declaration is cut short", "Check that the sketch compiles.");
    const near = this.tokens.slice(Math.max(0, this.at - 8), this.at + 8);
    const line = `"${spell(near.filter((token) => token.where === where))}"`;
    if (doubt) return doubtful(this.token, line, doubt);
    return refusal(
      this.token,
      `cannot read ${spell([this.token])} in ${line}`,
      'If a library\'s macro stands here, give it with --define "NAME=TEXT". Or write the line in plain C.',
    );
  }

  /** Passes one token, or a bracket and all up to its partner. */
  skip(): void {
    let open = 0;
    do {
      const { text } = this.take();
      if (OPENERS.includes(text)) open++;
      if (CLOSERS.includes(text)) open--;
    } while (open > 0 && this.peek());
  }

  skipTo(...stops: string[]): void {
    while (!this.is("", "}", ...stops)) this.skip();
  }

  /** Passes a template's arguments, if any stand here. */
  skipAngles(): void {
    if (!this.is("<")) return;
    let open = 0;
    do {
      if (this.is("<")) open++;
      if (this.is(">", ">>")) open -= this.peek().length;
      this.skip();
    } while (open > 0 && !this.is("", ";", "{", "}"));
  }

  /** Passes a declaration, or a function with its body. */
  skipDeclaration(): void {
    do {
      this.skipTo(";", "{");
      if (!this.is("{")) break;
      this.skip();
    } while (this.is(",", "{"));
    this.accept(";");
  }

  /** Refuses unless the tokens from `start` to `end` are as they look whenever `branch` is compiled. */
  checkCertain(start: number, branch: Doubt | undefined, what: string, end = this.at): void {
    for (const token of this.tokens.slice(start, end)) {
      const doubt = token.doubt ?? (holdsIn(token.branch, branch) ? undefined : token.branch);
      if (doubt) throw doubtful(token, what, doubt);
    }
    const last = this.tokens[end - 1];
    if (branch && last && last.branch !== branch) throw doubtful(last, what, branch);
  }

  nested<Result>(work: () => Result): Result {
    if (this.depth >= LIMITS.sourceDepth) throw overLimit(this.token, "the source nests", LIMITS.sourceDepth);
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }
}
