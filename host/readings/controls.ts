import { valueLimits } from "../schema/codes.ts";
import { isNullable, isSupplied, type Field, type Message } from "../schema/layout.ts";
import { isGroup, keysOf, type Key } from "./keys.ts";

/** One value that a person gives for a message. */
export interface Control {
  /** As it stands before the `=`. */
  name: string;
  /** A `number` or a `choice` that is empty has no value. Empty `text` is a value: no characters, or no elements. */
  kind: "flag" | "choice" | "number" | "text";
  /** What it takes, in a few words. */
  hint: string;
  choices?: string[];
  isOptional: boolean;
  unit?: string;
  doc?: string;
}

type Form = Pick<Control, "kind" | "hint" | "choices">;

function choiceOf(choices: string[]): Form {
  return { kind: "choice", hint: choices.join("|"), choices };
}

function formOf({ field, isMixed }: Key, isOptional: boolean): Form {
  if (isMixed) return { kind: "text", hint: "JSON" };
  if (field.count) {
    const isPlain = ["number", "digits", "float", "bool"].includes(field.kind);
    const { kind, max } = field.count;
    const size = kind === "fixed" ? `${max} ` : max < Infinity ? `up to ${max} ` : "";
    return { kind: "text", hint: isPlain ? `${size}values, with commas` : `a JSON list of ${size}values` };
  }
  if (field.kind === "bool") return { ...choiceOf(["true", "false"]), kind: isOptional ? "choice" : "flag" };
  if (field.kind === "enum") return choiceOf([...field.names.values()]);
  if ("scale" in field) return { kind: "number", hint: valueLimits(field).join(" to ") };
  if (field.kind === "float") return { kind: "number", hint: "number" };
  if (field.kind === "bcd") return { kind: "text", hint: `${field.digits} digits` };
  return { kind: "text", hint: field.kind === "bytes" ? "hex" : "text" };
}

function controlsIn(fields: readonly Field[], prefix: string, isInOptional: boolean): Control[] {
  return [...keysOf(fields)].flatMap(([own, key]): Control[] => {
    const { field, unit } = key;
    if (!isSupplied(field)) return [];
    const name = prefix + own;
    const isOptional = isInOptional || key.isOptional || (!field.count && isNullable(field));
    if (isGroup(field) && !field.count && !key.isMixed) return controlsIn(key.inner, `${name}.`, isOptional);
    return [{ name, ...formOf(key, isOptional), isOptional, unit, doc: field.doc }];
  });
}

/** What a person is asked for. Counters, lengths, checks and signatures are filled in for them. */
export function controlsOf({ fields }: Message): Control[] {
  return controlsIn(fields, "", false);
}
