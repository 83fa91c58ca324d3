import { show, suggest } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Place } from "../yaml.ts";
import { inputsOf } from "./formula.ts";
import { FUNCTIONS, type Operator } from "./operators.ts";
import type { Formula, Term } from "../layout.ts";

/** What a name stands for, or why a formula cannot use it. */
export type Named = ReadonlyMap<string, Term | string>;

interface Token {
  text: string;
  at: number;
}

/** A name in quotes has no meaning until it is known which field it is compared with. */
type Parsed = Term | { kind: "quoted"; token: Token };

const TOKEN =
  /0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|'[^']*'|"[^"]*"|\*\*|<<|>>>?|[=!]==?|[<>]=|&&|\|\||\S/gi;
/** From the loosest to the tightest, as in JavaScript. */
const LEVELS: Operator[][] = [
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!="],
  ["<", "<=", ">", ">="],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
];
const INSTEAD = new Map([
  ["=", "Compare with ==."],
  ["===", "Compare with ==."],
  ["!==", "Compare with !=."],
  [">>>", "Use >>, which is right for unsigned fields."],
  ["and", "Write it as &&."],
  ["or", "Write it as ||."],
  [
    ".",
    "A formula names the earlier fields of its group and of those around it. Make another group flat to name its fields.",
  ],
]);

function numberTerm(value: number): Term {
  return { kind: "number", value };
}

function operation(operator: Operator, ...operands: Term[]): Term {
  return { kind: "operation", operator, operands };
}

class Parser {
  private readonly tokens: Token[];
  private next = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly named: Named,
    private readonly place: Place,
  ) {
    this.tokens = [...text.matchAll(TOKEN)].map((found) => ({ text: found[0], at: found.index }));
  }

  parse(): Term {
    const term = this.choice();
    if (this.token.text) this.unexpected("an operator");
    return term;
  }

  private get token(): Token {
    return this.tokens[this.next] ?? { text: "", at: this.text.length };
  }

  private refuse(problem: string, advice: string, token = this.token): never {
    throw this.place.valueError(problem, advice, token.at);
  }

  private unexpected(wanted: string): never {
    const { text } = this.token;
    const found = text ? `has ${show(text)}` : "ends";
    this.refuse(
      `the formula ${found} where it needs ${wanted}`,
      INSTEAD.get(text) ?? "Check its operators and its brackets.",
    );
  }

  private takes(text: string): boolean {
    const isNext = this.token.text === text;
    if (isNext) this.next++;
    return isNext;
  }

  private expect(text: string): void {
    if (!this.takes(text)) this.unexpected(text);
  }

  private nested<Result>(parse: () => Result): Result {
    if (++this.depth > LIMITS.formulaDepth)
      this.refuse(
        `the formula nests past the limit of ${LIMITS.formulaDepth}`,
        "Move a part of the formula into a computed field of its own. Start that field's name with _ to keep it out of the readings.",
      );
    const result = parse();
    this.depth--;
    return result;
  }

  private plain(parsed: Parsed): Term {
    if (parsed.kind !== "quoted") return parsed;
    this.refuse(
      `${show(parsed.token.text.slice(1, -1))} is not compared with a field of values`,
      "Write it as mode == 'run'.",
      parsed.token,
    );
  }

  /** A name in quotes becomes its code in the field that it is compared with. */
  private compared(parsed: Parsed, other: Parsed): Term {
    if (parsed.kind !== "quoted" || other.kind !== "field" || other.field.kind !== "enum")
      return this.plain(parsed);
    const { names, label } = other.field;
    const name = parsed.token.text.slice(1, -1);
    const [code] = [...names].find(([, candidate]) => candidate === name) ?? [];
    if (code === undefined)
      this.refuse(`${label} has no value ${show(name)}`, suggest(name, [...names.values()]), parsed.token);
    return numberTerm(code);
  }

  private choice(): Term {
    const test = this.plain(this.binary(0));
    if (!this.takes("?")) return test;
    return this.nested(() => {
      const then = this.choice();
      this.expect(":");
      return operation("?", test, then, this.choice());
    });
  }

  private binary(level: number): Parsed {
    if (level === LEVELS.length) return this.unary();
    let left = this.binary(level + 1);
    for (;;) {
      const operator = LEVELS[level]!.find((candidate) => this.takes(candidate));
      if (!operator) return left;
      const right = this.binary(level + 1);
      left =
        operator === "==" || operator === "!="
          ? operation(operator, this.compared(left, right), this.compared(right, left))
          : operation(operator, this.plain(left), this.plain(right));
    }
  }

  private unary(isAfterSign = false): Parsed {
    for (const [text, operator] of [
      ["-", "negate"],
      ["!", "!"],
    ] as const) {
      if (this.takes(text)) return operation(operator, this.plain(this.nested(() => this.unary(true))));
    }
    const base = this.primary();
    if (this.token.text === "**" && isAfterSign)
      this.refuse("it is not clear whether ** comes before the sign", "Write -(a ** b) or (-a) ** b.");
    return this.takes("**")
      ? operation("**", this.plain(base), this.plain(this.nested(() => this.unary())))
      : base;
  }

  private primary(): Parsed {
    const { token } = this;
    const { text } = token;
    if (!/^(?:[\w(]|\.\d|['"].)/s.test(text)) this.unexpected("a number, a field or a bracket");
    this.next++;
    if (/^['"]/.test(text)) return { kind: "quoted", token };
    if (/^[\d.]/.test(text)) {
      if (!Number.isFinite(Number(text)))
        this.refuse(`${show(text)} is too large`, "Use a smaller number.", token);
      return numberTerm(Number(text));
    }
    if (text !== "(") return this.takes("(") ? this.call(token) : this.name(token);
    const inner = this.nested(() => this.choice());
    this.expect(")");
    return inner;
  }

  private call(token: Token): Term {
    if (!Object.hasOwn(FUNCTIONS, token.text))
      this.refuse(
        `there is no function ${show(token.text)}`,
        `The functions are ${Object.keys(FUNCTIONS).join(", ")}.`,
        token,
      );
    const name = token.text as keyof typeof FUNCTIONS;
    const operands: Term[] = [];
    do operands.push(this.nested(() => this.choice()));
    while (this.takes(","));
    this.expect(")");
    if (operands.length > FUNCTIONS[name][1])
      this.refuse(`${name} takes one number`, "Check its brackets.", token);
    return operation(name, ...operands);
  }

  private name(token: Token): Term {
    const found = this.named.get(token.text) ?? (token.text === "rest" ? { kind: "rest" } : undefined);
    if (typeof found === "object") return found;
    if (found)
      this.refuse(
        `a formula cannot use ${token.text}: ${found}`,
        "It takes numbers, flags and fields of values.",
        token,
      );
    const advice =
      token.text === "true" || token.text === "false"
        ? "A flag is 1 or 0."
        : suggest(token.text, [...this.named.keys(), "rest"]);
    this.refuse(`${show(token.text)} is not an earlier field`, advice, token);
  }
}

/** The text is only ever parsed. What comes of it is numbers, fields and a fixed set of operations. */
export function parseFormula(given: string | number | boolean, named: Named, place: Place): Formula {
  const text = typeof given === "boolean" ? String(Number(given)) : String(given);
  if (text.length > LIMITS.formulaLength)
    throw place.valueError(
      `the formula is over the limit of ${LIMITS.formulaLength} characters`,
      "Move a part of the formula into a computed field of its own. Start that field's name with _ to keep it out of the readings.",
    );
  const term = new Parser(text, named, place).parse();
  return { text, term, inputs: inputsOf(term) };
}
