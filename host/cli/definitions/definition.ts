import { Option } from "commander";
import type { Output } from "../../io/output.ts";
import { repeated } from "../option-values.ts";

export interface OptionGroup {
  heading: string;
  options: Option[];
}

/**
 * A command, as both `--help` and docs/commands.md describe it. In all of its text, backticks mark what is
 * typed. The reference shows that as code, and the terminal drops the backticks.
 */
export interface Definition {
  name: string;
  /** One line, for the list of commands. */
  summary: string;
  /** Paragraphs. */
  description: string[];
  /** Each argument as commander spells it, such as `[files...]`, and what it is. */
  arguments?: Record<string, string>;
  groups: OptionGroup[];
  examples: string[];
  /** The page of docs/ that says more. */
  page: string;
  /** `run` gets the arguments and options as one object, and gives the exit code. */
  load(): Promise<{ run(options: never, output: Output): Promise<number> | number }>;
}

export function option<Value>(
  flags: string,
  description: string,
  parse?: (text: string, earlier: Value) => Value,
): Option {
  const made = new Option(flags, description);
  return parse ? made.argParser(parse) : made;
}

/** An option that is given once for each of its values. */
export class RepeatableOption extends Option {
  override parseArg = repeated as Option["parseArg"];
}

/** An option remembers its heading, so one that stands in several groups must be made anew for each. */
export function group(heading: string, ...options: Option[]): OptionGroup {
  return { heading, options: options.map((member) => member.helpGroup(`${heading}:`)) };
}
