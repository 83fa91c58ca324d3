import { fieldsAmong, inputsBehind } from "../schema/formula/formula.ts";
import type { Field, Formula, WordField } from "../schema/layout.ts";
import type { Arithmetic } from "./arithmetic.ts";
import type { Names } from "./names.ts";
import type { Action, Held, Operands } from "./steps.ts";
import { wholeCondition } from "./whole-conditions.ts";

/** `exact` runs formulas on values, as the host does. `whole` is for boards: see whole-conditions.ts. */
export type FormulaMode = "exact" | "whole";

/** Keeps track of which variable holds each field that a formula names, and lowers the formulas. */
export class Conditions {
  /** Declarations for the top of the function, of variables that are set in a branch and read after it. */
  readonly prelude: Action[] = [];
  /** The variables that are true wherever the moves that are being lowered run. */
  readonly guards: string[] = [];
  private readonly held = new Map<Field, Held>();
  private readonly needed: ReadonlySet<Field>;

  constructor(
    private readonly mode: FormulaMode,
    formulas: readonly (Formula | undefined)[],
    private readonly names: Names,
    private readonly add: (action: Action) => void,
  ) {
    this.needed = new Set(fieldsAmong(inputsBehind(formulas)));
  }

  needs(field: Field): boolean {
    return this.needed.has(field) && (this.mode === "exact" || field.kind !== "computed");
  }

  /** A variable that outlives the branch that it is set in. */
  keep(stem: string, value: Arithmetic, bits?: number): string {
    const name = this.names.next(stem);
    if (!this.guards.length) {
      this.add({ kind: "let", name, value, bits });
    } else {
      this.prelude.push({ kind: "let", name, value: 0, bits });
      this.add({ kind: "set", name, value });
    }
    return name;
  }

  remember(field: Field, variable: string): void {
    if (!this.needs(field)) return;
    // JavaScript's variables outlive their blocks anyway.
    const isScoped =
      this.mode === "whole" && this.guards.length > 0 && "word" in field && field.kind !== "const";
    this.held.set(field, {
      variable: isScoped ? this.keep("named", variable, field.word.bits) : variable,
      guards: [...this.guards],
    });
  }

  operands(formula: Formula, rest?: string): Operands {
    return { fields: new Map(fieldsAmong(formula.inputs).map((field) => [field, this.heldOf(field)])), rest };
  }

  /** Gives the variable that says whether a condition holds. `rest` names the bytes that are left. */
  test(formula: Formula, rest?: string): string {
    if (this.mode === "whole") return this.keep("when", this.whole(formula, rest));
    const name = this.names.next("when");
    this.add({ kind: "evaluate", name, formula, operands: this.operands(formula, rest), as: "condition" });
    return name;
  }

  /** Gives a formula's number, which is NaN if it has none. On a board it is a constant. */
  number(formula: Formula, rest?: string): Arithmetic {
    if (formula.term.kind === "number") return formula.term.value;
    const name = this.names.next("number");
    this.add({ kind: "evaluate", name, formula, operands: this.operands(formula, rest), as: "number" });
    return name;
  }

  private heldOf(field: Field): Held {
    const { variable, guards } = this.held.get(field)!;
    return { variable, guards: guards.filter((guard) => !this.guards.includes(guard)) };
  }

  private whole(formula: Formula, rest: string | undefined): string {
    const raws = new Map<WordField | "rest", string>();
    const raw = (key: WordField | "rest"): string => {
      if (!raws.has(key)) raws.set(key, this.names.next("raw"));
      return raws.get(key)!;
    };
    const code = (field: WordField): string => this.heldOf(field).variable;
    const { text, isWide } = wholeCondition(formula, { raw, code, rest: () => raw("rest") })!;
    for (const [field, name] of raws) {
      if (!new RegExp(`\\b${name}\\b`).test(text)) continue;
      this.add({
        kind: "let",
        name,
        value: field === "rest" ? rest! : code(field),
        bits: isWide ? 64 : 32,
        isSigned: true,
      });
      if (field === "rest" || !("sign" in field) || field.sign === "unsigned") continue;
      const half = 2 ** (field.word.bits - 1);
      const negative = field.sign === "twos" ? `${name} - ${2 * half}` : `${half} - ${name}`;
      this.add({ kind: "set", name, value: `${name} < ${half} ? ${name} : ${negative}` });
    }
    const words = fieldsAmong(inputsBehind([formula])).filter((field) => field.kind !== "computed");
    const areThere = words.flatMap((field) => {
      const { variable, guards } = this.heldOf(field);
      const missing = "missing" in field ? field.missing : undefined;
      return missing === undefined ? guards : [...guards, `${variable} != ${missing}`];
    });
    return [...new Set(areThere), text].join(" && ");
  }
}
