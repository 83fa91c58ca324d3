import type { Operator } from "../../schema/formula/operators.ts";
import type { ComputedField, Field, Formula, Input, Term } from "../../schema/layout.ts";
import type { Operands } from "../steps.ts";
import type { ValueReader } from "./to-value.ts";

type Printing = (...operands: string[]) => string;

const infix =
  (operator: string): Printing =>
  (a, b) =>
    `(${a} ${operator} ${b})`;
const comparing =
  (operator: string): Printing =>
  (a, b) =>
    `(${a} ${operator} ${b} ? 1 : 0)`;
const calling =
  (name: string): Printing =>
  (...operands) =>
    `${name}(${operands.join(", ")})`;

/** Nothing of a formula's text is written out: only these, its numbers, and the plan's variables. */
const PRINTINGS: Record<Operator, Printing> = {
  "**": calling("Math.pow"),
  "*": infix("*"),
  "/": infix("/"),
  "%": infix("%"),
  "+": infix("+"),
  "-": infix("-"),
  "<<": calling("shiftUp"),
  ">>": calling("shiftDown"),
  "<": comparing("<"),
  "<=": comparing("<="),
  ">": comparing(">"),
  ">=": comparing(">="),
  "==": comparing("==="),
  "!=": comparing("!=="),
  "&": calling("bitAnd"),
  "^": calling("bitXor"),
  "|": calling("bitOr"),
  "&&": infix("&&"),
  "||": infix("||"),
  "?": (test, then, otherwise) => `(${test} ? ${then} : ${otherwise})`,
  "!": (a) => `(${a} ? 0 : 1)`,
  negate: (a) => `(-${a})`,
  abs: calling("Math.abs"),
  floor: calling("Math.floor"),
  ceil: calling("Math.ceil"),
  round: calling("Math.round"),
  min: calling("Math.min"),
  max: calling("Math.max"),
  sqrt: calling("Math.sqrt"),
  log: calling("Math.log"),
  log10: calling("log10"),
  exp: calling("Math.exp"),
};

/** An input's number, and what must hold for it to be there and not null. */
interface Printed {
  number: string;
  isThere: string[];
  isNumber: string[];
}

function ifAll(conditions: readonly string[], then: string, otherwise: string): string {
  return conditions.length ? `(${conditions.join(" && ")} ? ${then} : ${otherwise})` : then;
}

/** Prints formulas that run on the values of codes, as the host's do. */
export class FormulaPrinter {
  /** The variable that holds the values beside each flat field. */
  readonly groups = new Map<Field, string>();
  private readonly mayBeLeftOut = new Set<Field>();

  constructor(private readonly reader: ValueReader) {}

  evaluated(formula: Formula, operands: Operands, as: "condition" | "number"): string {
    const { number, isThere, isNumber } = this.print(formula, operands);
    const all = [...isThere, ...isNumber];
    return as === "number" ? ifAll(all, number, "NaN") : ifAll([...all, number], "1", "0");
  }

  /** The value as formulas see it, and whether it can be undefined. */
  computed(field: ComputedField, operands: Operands): { value: string; mayBeLeftOut: boolean } {
    const { formula, step, isFlag } = field;
    const { number, isThere, isNumber } = this.print(formula, operands);
    const value = isFlag
      ? `asFlag(${number})`
      : `rounded(${number}${step ? `, ${step.top}, ${step.bottom}` : ""})`;
    if (isThere.length) this.mayBeLeftOut.add(field);
    return {
      value: ifAll(isThere, ifAll(isNumber, value, "null"), "undefined"),
      mayBeLeftOut: isThere.length > 0,
    };
  }

  private print({ term, inputs }: Formula, operands: Operands): Printed {
    const text = (part: Term): string => {
      if (part.kind === "number") return part.value < 0 ? `(${part.value})` : String(part.value);
      return part.kind === "operation"
        ? PRINTINGS[part.operator](...part.operands.map(text))
        : this.input(part, operands).number;
    };
    const printed = inputs.map((input) => this.input(input, operands));
    return {
      number: text(term),
      isThere: [...new Set(printed.flatMap(({ isThere }) => isThere))],
      isNumber: [...new Set(printed.flatMap(({ isNumber }) => isNumber))],
    };
  }

  private input(input: Input, { fields, rest }: Operands): Printed {
    if (input.kind === "rest") return { number: rest!, isThere: [], isNumber: [] };
    if (input.kind === "lookup") {
      const [group, name] = [this.groups.get(input.anchor), JSON.stringify(input.name)];
      const value = `${group}[${name}]`;
      return {
        number: `(+${value})`,
        isThere: [`${group} && hasValue(${group}, ${name})`],
        isNumber: [`${value} !== null`],
      };
    }
    const { field } = input;
    const { variable, guards } = fields.get(field)!;
    if (field.kind === "digits") return { number: variable, isThere: guards, isNumber: [] };
    if (field.kind !== "computed") return { ...this.reader.operand(field, variable), isThere: guards };
    const isDefined = this.mayBeLeftOut.has(field) ? [`${variable} !== undefined`] : [];
    return { number: variable, isThere: [...guards, ...isDefined], isNumber: [`${variable} !== null`] };
  }
}
