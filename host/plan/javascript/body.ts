export const TWO_TO_32 = 4294967296;

/** Statements that do the work of a runtime function, and leave its value in `result`. */
export type Inlined = (result: string, ...parameters: string[]) => string;

/** What differs between the places where generated JavaScript runs. All of it is ES5. */
export interface Dialect {
  /** A string literal. */
  quote(text: string): string;
  /** Declares a constant outside the function, and gives its name. */
  constant(expression: string): string;
  /** True where a string is its own UTF-8, and bytes lie in typed arrays. */
  hasByteStrings?: boolean;
  /** True where a caller's string may still hold characters, and must go through `byteString`. */
  mayHaveUnicode?: boolean;
  /** True where there is no built-in to clamp with. */
  lacksClip?: boolean;
  /** Set where each call and each bracket takes stack that there is little of. */
  inlined?: Record<string, Inlined>;
  /** A statement that gives up. */
  fail(reason: string, isShort?: boolean): string;
}

/** A function body under construction. */
export class Body {
  private lines: string[] = [];
  /** Lines that wait, so that others can still go ahead of them. */
  private waiting: string[] = [];
  private isAhead = false;
  private names = 0;

  constructor(private readonly dialect: Dialect) {}

  add(...lines: string[]): void {
    (this.isAhead ? this.lines : this.waiting).push(...lines);
  }

  /** Evaluates an expression here, and gives the variable that holds it. */
  hold(expression: string): string {
    const name = `v${this.names++}`;
    this.add(`var ${name} = ${expression};`);
    return name;
  }

  /** An expression for a runtime function's value. Its work may be done here already. */
  call(name: string, ...parameters: (string | number | bigint)[]): string {
    const inlined = this.dialect.inlined?.[name];
    if (!inlined) return `${name}(${parameters.join(", ")})`;
    const result = `v${this.names++}`;
    this.add(inlined(result, ...parameters.map(String)));
    return result;
  }

  failIf(condition: string | number, reason: string, isShort?: boolean): void {
    this.add(`if (${condition}) ${this.dialect.fail(reason, isShort)}`);
  }

  /**
   * Puts what `write` adds ahead of all since the last `settle`. Values that are fetched together share
   * one `var`, and their checks one condition, which an interpreter reads sooner.
   */
  ahead<Result>(write: () => Result): Result {
    this.isAhead = true;
    const result = write();
    this.isAhead = false;
    return result;
  }

  settle(): void {
    for (const line of this.waiting) this.lines.push(line);
    this.waiting = [];
  }

  toString(): string {
    return [...this.lines, ...this.waiting].join("\n");
  }
}
