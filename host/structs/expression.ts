import { MotepackError } from "../base/errors.ts";
import type { Cursor } from "./cursor.ts";
import { isName, refusal, type Token } from "./tokens.ts";

export interface IntegerKind {
  bits: number;
  isSigned: boolean;
}

/** A constant keeps its C type, because `1 << 15` and `~0u` depend on it. */
export interface Constant extends IntegerKind {
  value: bigint;
}

/** An unknown is carried along, since `true || unknown` is still true. */
export type Outcome = Constant | MotepackError;

export interface Surroundings {
  /** Of int, long and long long. */
  widths: [number, number, number];
  /** Reads an operand that starts with a name. */
  named(): Outcome;
  /** Reads a cast's `(type)`, if one stands here. */
  cast?(): IntegerKind | undefined;
}

const RANKS = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"];
const RANK = new Map(
  RANKS.flatMap((row, rank) => row.split(" ").map((operator) => [operator, rank] as const)),
);

const OPERATIONS: Record<string, (a: bigint, b: bigint) => bigint | boolean> = {
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "&": (a, b) => a & b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
};

export function converted(value: bigint, { bits, isSigned }: IntegerKind): Constant {
  return { value: isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value), bits, isSigned };
}

export function fits(value: bigint, kind: IntegerKind): boolean {
  return converted(value, kind).value === value;
}

/** The type that C works in for two operands. */
function commonKind(a: IntegerKind, b: IntegerKind): IntegerKind {
  if (a.bits === b.bits) return { bits: a.bits, isSigned: a.isSigned && b.isSigned };
  return a.bits > b.bits ? a : b;
}

function noValue(token: Token): MotepackError {
  const problem = `${token.text.slice(0, 40)} gives no whole number that is certain on this board`;
  return refusal(token, problem, "Write the number that is meant.");
}

/** Works out the C constant expression at the cursor. */
export function evaluate(cursor: Cursor, surroundings: Surroundings): Outcome {
  const { widths } = surroundings;
  const int = (value: bigint | boolean): Constant => ({
    value: BigInt(value),
    bits: widths[0],
    isSigned: true,
  });
  const promoted = (outcome: Outcome): Outcome =>
    outcome instanceof MotepackError || outcome.bits >= widths[0] ? outcome : int(outcome.value);

  function literal(token: Token): Outcome {
    const character = /^'([ -[\]-~])'$/.exec(token.text)?.[1];
    if (character) return int(BigInt(character.charCodeAt(0)));
    const text = token.text.toLowerCase().replace(/(?<=\w)'/g, "");
    const [, digits, suffix] =
      /^(0x[\da-f]{1,32}|0b[01]{1,64}|0[0-7]{0,32}|[1-9]\d{0,32})(u?l{0,2}|ll?u)$/.exec(text) ?? [];
    if (!digits) return noValue(token);
    const value = BigInt(digits.replace(/^0(?=\d)/, "0o"));
    const signs = suffix!.includes("u") ? [false] : digits.startsWith("0") ? [true, false] : [true];
    const kinds = widths
      .slice(suffix!.replace("u", "").length)
      .flatMap((bits) => signs.map((isSigned) => ({ bits, isSigned })));
    const kind = kinds.find((candidate) => fits(value, candidate));
    return kind ? { ...kind, value } : noValue(token);
  }

  function operand(): Outcome {
    const { token } = cursor;
    if (cursor.accept("true", "false")) return int(token.text === "true");
    if (isName(token.text) || token.text === "::") return promoted(surroundings.named());
    if (/^[\d.']/.test(token.text)) return literal(cursor.take());
    const kind = surroundings.cast?.();
    if (!kind && cursor.accept("(")) {
      const inner = choice();
      cursor.expect(")");
      return inner;
    }
    if (!kind && !cursor.accept("-", "+", "~", "!")) throw cursor.unexpected();
    const inner = cursor.nested(operand);
    if (inner instanceof MotepackError) return inner;
    if (kind) return promoted(converted(inner.value, kind));
    if (token.text === "!") return int(!inner.value);
    return token.text === "~" ? converted(~inner.value, inner) : apply(token, int(0n), inner);
  }

  function apply(operator: Token, a: Outcome, b: Outcome): Outcome {
    const { text } = operator;
    const isLogical = text === "||" || text === "&&";
    const decides = (side: Outcome): boolean =>
      !(side instanceof MotepackError) && !!side.value === (text === "||");
    if (isLogical && (decides(a) || decides(b))) return int(text === "||");
    if (a instanceof MotepackError) return a;
    if (b instanceof MotepackError) return b;
    if (isLogical) return int(text === "&&");
    if (text === "<<" || text === ">>") {
      if (b.value < 0n || b.value >= a.bits) return noValue(operator);
      return converted(text === "<<" ? a.value << b.value : a.value >> b.value, a);
    }
    if ((text === "/" || text === "%") && !b.value) return noValue(operator);
    const kind = commonKind(a, b);
    const result = OPERATIONS[text]!(converted(a.value, kind).value, converted(b.value, kind).value);
    if (typeof result === "boolean") return int(result);
    return kind.isSigned && !fits(result, kind) ? noValue(operator) : converted(result, kind);
  }

  function binary(lowest: number): Outcome {
    let left = operand();
    while ((RANK.get(cursor.peek()) ?? -1) >= lowest) {
      const operator = cursor.take();
      left = apply(operator, left, binary(RANK.get(operator.text)! + 1));
    }
    return left;
  }

  function choice(): Outcome {
    return cursor.nested(() => {
      const test = binary(0);
      if (!cursor.accept("?")) return test;
      const yes = choice();
      cursor.expect(":");
      const no = choice();
      if (test instanceof MotepackError) return test;
      if (yes instanceof MotepackError) return yes;
      if (no instanceof MotepackError) return no;
      return converted((test.value ? yes : no).value, commonKind(yes, no));
    });
  }

  return choice();
}
