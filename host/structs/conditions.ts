import { MotepackError } from "../base/errors.ts";
import { Cursor } from "./cursor.ts";
import { evaluate, type Outcome } from "./expression.ts";
import type { Macros } from "./macros.ts";
import { attempt, refusal, spell, type Doubt, type Token } from "./tokens.ts";

/** Decides a line such as `#if`, `#elif` or `#ifdef`, or says why it cannot. `line` is what follows the `#`. */
export function decide(line: Token[], macros: Macros, branch: Doubt | undefined): boolean | Doubt {
  const [directive, ...test] = line as [Token, ...Token[]];
  let unknown: string | undefined;
  const isDefined = (name: string): boolean | undefined => {
    const answer = macros.isDefined(name, branch);
    if (answer === undefined) unknown ??= name;
    return answer;
  };
  const undecided = (): Doubt => ({
    cause: `"#${spell(line)}" at ${directive.where}, which cannot be decided`,
    advice: unknown
      ? `A library or a build flag may set ${unknown}. Say which holds: --define ${unknown}, --define ${unknown}=VALUE or --undefine ${unknown}.`
      : "Give its macros with --define NAME=VALUE, or keep only the branch that your board compiles.",
  });
  if (directive.text.endsWith("def")) {
    const answer = isDefined(test[0]?.text ?? "");
    return answer === undefined ? undecided() : answer !== directive.text.endsWith("ndef");
  }

  // `defined` is settled first, because its operand must not be expanded.
  const settled: Token[] = [];
  for (const raw = new Cursor(test); raw.peek();) {
    const token = raw.take();
    if (token.text !== "defined") {
      settled.push(token);
      continue;
    }
    const isBracketed = raw.accept("(");
    const answer = isDefined(raw.take().text);
    if (isBracketed) raw.accept(")");
    settled.push(answer === undefined ? token : { ...token, text: String(answer) });
  }
  const expanded = macros.expand(settled, branch);
  const doubt = expanded.find((token) => token.doubt)?.doubt;
  if (doubt) return doubt;
  const cursor = new Cursor(expanded, directive);
  const named = (): Outcome => {
    const token = cursor.take();
    if (cursor.is("(")) cursor.skip();
    else if (token.text !== "defined" && isDefined(token.text) === false)
      return { value: 0n, bits: 64, isSigned: true };
    return refusal(token, "is not known", "");
  };
  const outcome = attempt(() => evaluate(cursor, { widths: [64, 64, 64], named }));
  return outcome instanceof MotepackError || cursor.peek() ? undecided() : !!outcome.value;
}
