import type { Message } from "../../schema/layout.ts";
import { prefixOf } from "./names.ts";
import type { Scope } from "./names.ts";

export const OUTPUT = "motepack_write write, void *context";

function namesOf(parameters: string): string[] {
  return parameters.split(", ").map((parameter) => /\w+$/.exec(parameter)![0]);
}

/** A function, with `(void)` for each parameter that its body turns out not to need. */
export function defineFunction(
  comment: string,
  type: string,
  name: string,
  parameters: string,
  body: string[],
): string[] {
  const unused = namesOf(parameters).filter(
    (parameter) => parameter !== "void" && !new RegExp(`(?<![.>])\\b${parameter}\\b`).test(body.join()),
  );
  return [
    ...(comment ? [`/* ${comment} */`] : []),
    `static inline ${type} ${name}(${parameters}) {`,
    ...unused.map((parameter) => `(void)${parameter};`),
    ...body,
    "}",
    "",
  ];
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
export class Section {
  readonly lines: string[] = [];
  readonly prefix: string;

  constructor(
    readonly message: Message,
    readonly scope: Scope,
  ) {
    this.prefix = prefixOf(message);
  }

  claim(name: string): string {
    return this.scope.claim(name, this.message.name, this.message.where);
  }

  define(comment: string, type: string, suffix: string, parameters: string, body: string[]): void {
    this.lines.push(
      ...defineFunction(comment, type, this.claim(`${this.prefix}_${suffix}`), parameters, body),
    );
  }

  /** Defines a function on the steps struct, and its twin on the struct in units. */
  defineBoth(comment: string, type: string, verb: string, parameters: string, body: string[]): void {
    const { prefix } = this;
    const isInput = parameters.includes("const VALUES");
    const names = namesOf(parameters).map((name) => name.replace("values", "&steps"));
    const call = `${prefix}_${verb}_steps(${names.join(", ")})`;
    const twin = isInput
      ? [`return ${prefix}_to_steps(&steps, values) ? ${call} : ${type === "bool" ? "false" : "0"};`]
      : [`if (!${call}) return false;`, `${prefix}_from_steps(values, &steps);`, "return true;"];
    this.define(comment, type, `${verb}_steps`, parameters.replace("VALUES", `${prefix}_steps`), body);
    const blank =
      this.message.fixed &&
      isInput &&
      this.message.slots.every((slot) => slot.field.reported && slot.field !== this.message.counter)
        ? []
        : ["memset(&steps, 0, sizeof steps);"];
    this.define("", type, verb, parameters.replace("VALUES", prefix), [
      `${prefix}_steps steps;`,
      ...blank,
      ...twin,
    ]);
  }
}
