import type { Dialect } from "../../plan/javascript/body.ts";
import type { Planning } from "../../plan/plan.ts";
import { isSealed, type Framing, type SealedFraming } from "../../schema/layout.ts";
import { INLINED } from "./shallow.ts";

/** Above this many values a loop is smaller than straight-line code by more than it is slower. */
const UNROLLED_VALUES = 24;

/** Lets the bundler drop a declaration that nothing uses. */
export const PURE = "/* @__PURE__ */";

/** The runtime's functions for each framing, and what ends a frame. */
export const FRAMINGS: Record<SealedFraming, { write: string; read: string; end: string }> = {
  text: { write: "writeText", read: "fromText", end: '"\\n"' },
  cobs: { write: "writeCobs", read: "fromCobs", end: '"\\0"' },
};

/** Espruino's strings are bytes, so text is written as its UTF-8. */
export function utf8Escapes(text: string): string {
  return Array.from(
    new TextEncoder().encode(text),
    (byte) => `\\x${byte.toString(16).padStart(2, "0")}`,
  ).join("");
}

export function quote(text: string): string {
  return `"${text.replace(/[^\w ]+/g, utf8Escapes)}"`;
}

/** A `small` board lacks many built-ins, and a `shallow` one has very little stack. */
export interface BoardLimits {
  small?: boolean;
  shallow?: boolean;
  storageBytes?: number;
  /** True for the simulator, whose packers say what they refuse or change. */
  simulated?: boolean;
}

/** A generated module under construction. */
export class Script {
  /** Top-level declarations by name, so that a message's functions share its buffers. */
  private readonly declarations = new Map<string, string>();
  private readonly functions: string[] = [];
  private readonly helpers = new Set<string>();

  readonly isSmall: boolean;
  readonly isShallow: boolean;
  readonly isSimulated: boolean;

  constructor(
    readonly framing: Framing,
    { small = false, shallow = false, simulated = false }: BoardLimits,
  ) {
    [this.isSmall, this.isShallow, this.isSimulated] = [small, shallow, simulated];
  }

  get planning(): Omit<Planning, "cells"> {
    return { formulas: "whole", unrolledValues: UNROLLED_VALUES };
  }

  /** `failure` is the statement that gives up. */
  dialect(failure: string): Dialect {
    return {
      quote,
      fail: () => failure,
      constant: (expression) => this.constant(expression),
      hasByteStrings: true,
      mayHaveUnicode: !this.isShallow,
      lacksClip: this.isSmall,
      inlined: this.isShallow ? INLINED : undefined,
    };
  }

  /** The runtime's function that writes a frame's body. */
  get frameWriter(): string {
    return isSealed(this.framing) ? FRAMINGS[this.framing].write : "writeRaw";
  }

  define(name: string, parameters: string[], body: string): void {
    this.functions.push(`export function ${name}(${parameters.join(", ")}) {\n${body}\n}`);
  }

  /** Defines a function that several exports may share. */
  helper(name: string, parameters: string, body: () => string): string {
    if (this.helpers.has(name)) return name;
    this.helpers.add(name);
    const text = body();
    this.functions.push(`function ${name}(${parameters}) {\n${text}\n}`);
    return name;
  }

  declare(name: string, value: string): string {
    this.declarations.set(name, value);
    return name;
  }

  constant(expression: string): string {
    const [name] =
      [...this.declarations].find(([other, value]) => other.startsWith("names") && value === expression) ??
      [];
    return name ?? this.declare(`names${this.declarations.size}`, expression);
  }

  toString(): string {
    const variables = [...this.declarations].map(([name, value]) => `var ${name} = ${value};`);
    return [...this.functions, ...variables].join("\n");
  }
}
