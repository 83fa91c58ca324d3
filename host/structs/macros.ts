import { LIMITS } from "../base/limits.ts";
import { Cursor } from "./cursor.ts";
import { holdsIn, overLimit, type Doubt, type Token } from "./tokens.ts";

interface Macro {
  /** Absent if it is known not to be defined. */
  body?: Token[];
  parameters?: string[];
  /** The undecided branch that last defined or undefined it. */
  branch?: Doubt;
}

/** What is known of each macro. A name that is not here may still be a library's, or come from a build flag. */
export class Macros {
  private readonly known = new Map<string, Macro>();
  private handled = 0;

  /** `line` is what follows `#define`. */
  define([name, ...rest]: Token[], branch?: Doubt): void {
    if (!name) return;
    const hasParameters = rest[0]?.text === "(" && !rest[0].followsSpace;
    const bodyStart = hasParameters ? rest.findIndex(({ text }) => text === ")") + 1 : 0;
    const listed = rest.slice(0, bodyStart).filter(({ text }) => !"(,)".includes(text));
    const parameters = hasParameters ? listed.map(({ text }) => text) : undefined;
    this.known.set(name.text, { body: rest.slice(bodyStart), parameters, branch });
  }

  undefine(name: string, branch?: Doubt): void {
    this.known.set(name, { branch });
  }

  /** Undefined if that is not known. */
  isDefined(name: string, branch: Doubt | undefined): boolean | undefined {
    const macro = this.known.get(name);
    return macro && holdsIn(macro.branch, branch) ? !!macro.body : undefined;
  }

  has(name: string): boolean {
    return this.known.has(name);
  }

  /** A macro that is empty but may not be leaves a token with no text, which carries the doubt. */
  expand(tokens: readonly Token[], branch: Doubt | undefined, open: readonly string[] = []): Token[] {
    const cursor = new Cursor(tokens);
    const expanded: Token[] = [];
    while (cursor.at < tokens.length) {
      const token = cursor.take();
      if (++this.handled > LIMITS.sourceTokens) throw overLimit(token, "the tokens go", LIMITS.sourceTokens);
      const macro = open.includes(token.text) ? undefined : this.known.get(token.text);
      const doubt = token.doubt ?? (holdsIn(macro?.branch, branch) ? undefined : macro!.branch);
      if (!macro?.body || (macro.parameters && !cursor.is("("))) {
        expanded.push(doubt ? { ...token, doubt } : token);
      } else if (macro.parameters?.includes("...") || macro.body.some(({ text }) => /^##?$/.test(text))) {
        const cause = `the macro ${token.text}, which uses #, ## or ...`;
        expanded.push({ ...token, doubt: { cause, advice: "Write out what the macro stands for." } });
      } else {
        if (open.length >= LIMITS.sourceDepth) throw overLimit(token, "macros nest", LIMITS.sourceDepth);
        const given = macro.parameters ? argumentsAt(cursor) : [];
        const values = given.map((value) => this.expand(value, branch, [...open, "("]));
        const body = macro.body.map((part) => values[macro.parameters?.indexOf(part.text) ?? -1] ?? [part]);
        const length = body.reduce((sum, part) => sum + part.length, 0);
        if (length > LIMITS.sourceTokens) throw overLimit(token, "the tokens go", LIMITS.sourceTokens);
        const result = this.expand(body.flat(), branch, [...open, token.text]);
        if (doubt && !result.length) expanded.push({ ...token, text: "", doubt });
        for (const [i, part] of result.entries()) {
          const { followsSpace } = i ? part : token;
          expanded.push({ text: part.text, where: token.where, followsSpace, doubt: doubt ?? part.doubt });
        }
      }
    }
    return expanded;
  }
}

function argumentsAt(cursor: Cursor): Token[][] {
  const values: Token[][] = [[]];
  cursor.take();
  for (let open = 0; cursor.at < cursor.tokens.length;) {
    const token = cursor.take();
    if (token.text === "(") open++;
    if (token.text === ")" && open-- === 0) break;
    if (token.text === "," && !open) values.push([]);
    else values.at(-1)!.push(token);
  }
  return values;
}
