import { isSupplied, type Message } from "../../schema/layout.ts";
import type { Obstacle } from "../obstacles.ts";
import { prefixOf, type Scope } from "./names.ts";

export const OUTPUT = "motepack_write write, void *context";

function namesOf(parameters: string): string[] {
  return parameters.split(", ").map((parameter) => /\w+$/.exec(parameter)![0]);
}

export interface Signature {
  type: string;
  name: string;
  parameters: string;
}

function headOf({ type, name, parameters }: Signature): string {
  return `static inline ${type} ${name}(${parameters})`;
}

/** A part of the header: what its user reads at the top, and the code that follows the shared code. */
export class HeaderPart {
  readonly declarations: string[] = [];
  readonly definitions: string[] = [];

  declare(comment: string, ...signatures: Signature[]): void {
    this.declarations.push(`/* ${comment} */`, ...signatures.map((signature) => `${headOf(signature)};`));
  }

  /** A call to one of these fails the build, with the reason. An obstacle's text holds only checked names. */
  refuseCalls(names: readonly string[], [problem, advice]: Obstacle): void {
    const refusal = (name: string): string =>
      `#define ${name}(...) _Pragma("GCC error \\"${name}: ${problem}. ${advice}\\"") 0`;
    this.declarations.push(...names.map(refusal));
  }

  /** Each parameter that the body turns out not to need gets a `(void)`. */
  defineFunction(signature: Signature, body: string[]): Signature {
    const unused = namesOf(signature.parameters).filter(
      (parameter) => parameter !== "void" && !new RegExp(`(?<![.>])\\b${parameter}\\b`).test(body.join()),
    );
    this.definitions.push(
      `${headOf(signature)} {`,
      ...unused.map((parameter) => `(void)${parameter};`),
      ...body,
      "}",
      "",
    );
    return signature;
  }
}

/** The C++ overload that takes a Print, or anything else with write(uint8_t), in place of a callback. */
export function printOverload(type: string, name: string, parameters: string): string[] {
  return [
    `template <class Output> static inline ${type} ${name}(${parameters}, Output &output) {`,
    `return ${name}(${namesOf(parameters).join(", ")}, motepack_write_to<Output>, &output);`,
    "}",
  ];
}

/** One message's part of the header, under construction. */
export class Section extends HeaderPart {
  readonly prefix: string;

  constructor(
    readonly message: Message,
    readonly scope: Scope,
  ) {
    super();
    this.prefix = prefixOf(message);
  }

  claim(name: string): string {
    return this.scope.claim(name, this.message.name, this.message.where);
  }

  refuse(verbs: readonly string[], obstacle: Obstacle): void {
    const names = verbs.flatMap((verb) => [`${this.prefix}_${verb}`, `${this.prefix}_${verb}_steps`]);
    this.refuseCalls(names, obstacle);
  }

  /** A function with no comment is not for the user, and is not declared at the top. */
  define(comment: string, type: string, suffix: string, parameters: string, body: string[]): Signature {
    const signature = this.defineFunction(
      { type, name: this.claim(`${this.prefix}_${suffix}`), parameters },
      body,
    );
    if (comment) this.declare(comment, signature);
    return signature;
  }

  /** Defines a function on the steps struct, and its twin on the struct in units. */
  defineBoth(comment: string, type: string, verb: string, parameters: string, body: string[]): void {
    const { prefix, message } = this;
    const isInput = parameters.includes("const VALUES");
    const names = namesOf(parameters).map((name) => name.replace("values", "&steps"));
    const call = `${prefix}_${verb}_steps(${names.join(", ")})`;
    const twin = isInput
      ? [`return ${prefix}_to_steps(&steps, values) ? ${call} : ${type === "bool" ? "false" : "0"};`]
      : [`if (!${call}) return false;`, `${prefix}_from_steps(values, &steps);`, "return true;"];
    const fillsAll = message.fixed && isInput && message.slots.every(({ field }) => isSupplied(field));
    const blank = fillsAll ? [] : ["memset(&steps, 0, sizeof steps);"];
    const inSteps = this.define(
      "",
      type,
      `${verb}_steps`,
      parameters.replace("VALUES", `${prefix}_steps`),
      body,
    );
    const inUnits = this.define("", type, verb, parameters.replace("VALUES", prefix), [
      `${prefix}_steps steps;`,
      ...blank,
      ...twin,
    ]);
    this.declare(comment, inUnits, inSteps);
  }
}
