import { numberOfCode } from "../schema/codes.ts";
import {
  computedValue,
  evaluate,
  inputsBehind,
  inputsOf,
  termValue,
  type Inputs,
  type Result,
} from "../schema/formula/formula.ts";
import {
  hasWord,
  type Field,
  type Formula,
  type Input,
  type Term,
  type WordField,
} from "../schema/layout.ts";
import { abs, gcd, isSafe, parseDecimal } from "../schema/ratio.ts";
import { allOnes, limitsOf } from "../schema/words.ts";
import { plus } from "./arithmetic.ts";

// A board must decide each `if` just as the host does, though an AVR has no double and Espruino's arithmetic
// can be off in the last place. So its conditions are worked out in whole numbers, or else refused.

/** The variables that a condition reads. */
export interface Variables {
  /** Signed, and wide enough for all of the condition's arithmetic. */
  raw(field: WordField): string;
  code(field: WordField): string;
  rest(): string;
}

/** A whole number within known limits, to be divided by `divisor`. */
interface Fraction {
  text: string;
  min: bigint;
  max: bigint;
  divisor: bigint;
}

const MOST_TABULATED_BITS = 16;
const MOST_STRETCHES = 8;
const LONGEST_TEXT = 4000;
const TWO_TO_31 = 1n << 31n;
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];

function constant(value: bigint, divisor = 1n): Fraction {
  return { text: value < 0n ? `(${value})` : String(value), min: value, max: value, divisor };
}

function spanning(text: string, ends: bigint[], divisor = 1n): Fraction {
  const sorted = ends.sort((a, b) => Number(a - b));
  return { text, min: sorted[0]!, max: sorted.at(-1)!, divisor };
}

function scaled(value: Fraction, factor: bigint): Fraction {
  if (value.min === value.max) return constant(value.min * factor, value.divisor * factor);
  return factor === 1n
    ? value
    : spanning(
        `(${value.text} * ${factor})`,
        [value.min * factor, value.max * factor],
        value.divisor * factor,
      );
}

function hasBits({ min, max }: Fraction, bits: bigint): boolean {
  return min >= 0n && max < 1n << bits;
}

const tables = new WeakMap<Term, [number, number][] | undefined>();

/** The stretches of a field's codes for which a term on that field alone holds. */
function tabulate(term: Term, field: WordField, inputs: readonly Input[]): [number, number][] | undefined {
  const stretches: [number, number][] = [];
  const formula = { text: "", term, inputs: inputsOf(term) };
  const values = new Map<Field, Result>();
  const read: Inputs = (input) => (input.kind === "field" ? values.get(input.field) : undefined);
  for (let code = 0; code < 2 ** field.word.bits; code++) {
    values.set(field, numberOfCode(field, BigInt(code)));
    for (const input of inputs) {
      if (input.kind !== "field" || input.field.kind !== "computed") continue;
      const { condition } = input.field;
      values.set(
        input.field,
        condition && !evaluate(condition, read) ? undefined : computedValue(input.field, read),
      );
    }
    if (!evaluate(formula, read)) continue;
    const last = stretches.at(-1);
    if (last?.[1] === code - 1) last[1] = code;
    else if (stretches.push([code, code]) > MOST_STRETCHES) return undefined;
  }
  return stretches;
}

class Lowering {
  /** True if 32 signed bits do not hold all of the arithmetic. */
  isWide = false;

  constructor(private readonly variables: Variables) {}

  truth(term: Term): string | undefined {
    return this.logic(term) ?? this.table(term);
  }

  table(term: Term): string | undefined {
    const inputs = inputsBehind([{ text: "", term, inputs: inputsOf(term) }]);
    const [only, other] = inputs.filter((input) => input.kind !== "field" || input.field.kind !== "computed");
    const field = only?.kind === "field" && !other ? only.field : undefined;
    if (!field || !hasWord(field) || field.word.bits > MOST_TABULATED_BITS) return undefined;
    if (!tables.has(term)) tables.set(term, tabulate(term, field, inputs));
    const code = this.variables.code(field);
    const tests = tables.get(term)?.map(([first, last]) => {
      if (first === last) return `${code} == ${first}`;
      const bounds = [
        first > 0 && `${code} >= ${first}`,
        last < 2 ** field.word.bits - 1 && `${code} <= ${last}`,
      ];
      return `(${bounds.filter(Boolean).join(" && ") || 1})`;
    });
    return tests && `(${tests.join(" || ") || 0})`;
  }

  private logic(term: Term): string | undefined {
    if (!inputsOf(term).length) return termValue(term, () => NaN) ? "1" : "0";
    if (term.kind === "operation" && ["&&", "||", "!", "?"].includes(term.operator)) {
      const [a, b, c] = term.operands.map((operand) => this.truth(operand));
      if ([a, b, c].slice(0, term.operands.length).includes(undefined)) return undefined;
      if (term.operator === "!") return `!${a}`;
      return term.operator === "?" ? `(${a} ? ${b} : ${c})` : `(${a} ${term.operator} ${b})`;
    }
    if (term.kind === "operation" && (term.operator === "&" || COMPARISONS.includes(term.operator))) {
      const [a, b] = term.operands.map((operand) => this.number(operand));
      if (!a || !b) return undefined;
      if (term.operator === "&") {
        const areBits = a.divisor * b.divisor === 1n && hasBits(a, 32n) && hasBits(b, 32n);
        return areBits ? `((${a.text} & ${b.text}) != 0)` : undefined;
      }
      const common = gcd(a.divisor, b.divisor);
      const [left, right] = [scaled(a, b.divisor / common), scaled(b, a.divisor / common)].map((side) =>
        this.checked(side),
      );
      return left && right && `(${left.text} ${term.operator} ${right.text})`;
    }
    const number = this.number(term);
    return number && `(${number.text} != 0)`;
  }

  private checked(value: Fraction | undefined): Fraction | undefined {
    if (!value || !isSafe(value.min) || !isSafe(value.max) || value.text.length > LONGEST_TEXT)
      return undefined;
    this.isWide ||= value.min <= -TWO_TO_31 || value.max >= TWO_TO_31;
    return value;
  }

  private number(term: Term): Fraction | undefined {
    if (!inputsOf(term).length) {
      const exact = parseDecimal(String(termValue(term, () => NaN)));
      return this.checked(exact && constant(exact.top, exact.bottom));
    }
    if (term.kind === "rest") return spanning(this.variables.rest(), [0n, 1n << 16n]);
    if (term.kind === "field") return hasWord(term.field) ? this.checked(this.field(term.field)) : undefined;
    if (term.kind !== "operation") return undefined;
    // The host rounds each sum of fractions, so only whole numbers are sure to come out the same.
    const [a, b] = term.operands.map((operand) => this.number(operand));
    if (a?.divisor !== 1n || (term.operands.length > 1 && b?.divisor !== 1n)) return undefined;
    if (term.operator === "negate") return this.checked(spanning(`(-${a.text})`, [-a.min, -a.max]));
    if (term.operator === "abs")
      return this.checked(spanning(`(${a.text} < 0 ? -${a.text} : ${a.text})`, [0n, abs(a.min), abs(a.max)]));
    return b && term.operands.length === 2 ? this.checked(this.arithmetic(term.operator, a, b)) : undefined;
  }

  private arithmetic(operator: string, a: Fraction, b: Fraction): Fraction | undefined {
    const text = `(${a.text} ${operator} ${b.text})`;
    const isConstant = b.min === b.max && b.min > 0n;
    if (operator === "+") return spanning(text, [a.min + b.min, a.max + b.max]);
    if (operator === "-") return spanning(text, [a.min - b.max, a.max - b.min]);
    if (operator === "*") return spanning(text, [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max]);
    if (operator === "%" && isConstant) return spanning(text, [a.min < 0n ? 1n - b.min : 0n, b.min - 1n]);
    if (operator === "&" && hasBits(a, 32n) && hasBits(b, 31n)) return spanning(text, [0n, b.max]);
    if (["&", "|", "^"].includes(operator) && hasBits(a, 31n) && hasBits(b, 31n))
      return spanning(text, [0n, a.max + b.max]);
    if (!isConstant || b.min > 32n) return undefined;
    const power = 1n << b.min;
    if (operator === "<<") return { ...scaled(a, power), divisor: 1n };
    if (operator !== ">>" || a.min < 0n) return undefined;
    return spanning(`((${a.text} - ${a.text} % ${power}) / ${power})`, [0n, a.max / power]);
  }

  private field(field: WordField): Fraction | undefined {
    const { bits } = field.word;
    if (field.kind === "const") return constant(field.code);
    if (field.kind === "float" || bits > 32) return undefined;
    this.isWide ||= allOnes(bits) >= TWO_TO_31 - 1n;
    const raw = this.variables.raw(field);
    const { min, max } = limitsOf(bits, field.kind === "bool" ? "unsigned" : field.sign);
    if (field.kind !== "number") return spanning(raw, [min, max]);
    const { multiplier, addend, divisor } = field.scale;
    const product = this.checked(
      spanning(multiplier === 1n ? raw : `(${raw} * ${multiplier})`, [min * multiplier, max * multiplier]),
    );
    const text = addend ? `(${product?.text}${plus(addend)})` : product?.text;
    return product && spanning(text!, [product.min + addend, product.max + addend], divisor);
  }
}

/** A condition in the arithmetic that C and JavaScript share, given that its fields are there and not null. */
export function wholeCondition(
  formula: Formula,
  variables: Variables,
): { text: string; isWide: boolean } | undefined {
  const lowering = new Lowering(variables);
  // A computed field can be null for some codes, which makes all of the condition false.
  const usesComputed = formula.inputs.some(
    (input) => input.kind === "field" && input.field.kind === "computed",
  );
  const text = usesComputed ? lowering.table(formula.term) : lowering.truth(formula.term);
  return text === undefined ? undefined : { text, isWide: lowering.isWide };
}
