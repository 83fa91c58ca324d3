import { show, suggest, usageError } from "../base/errors.ts";
import type { Field, Message } from "../schema/layout.ts";
import { parseList, parseValue, setAt } from "./csv-readings.ts";
import { valueOfDate } from "./dates.ts";
import { addBareGroups, isGroup, keyNamed, keysOf, type Key } from "./keys.ts";

function keyAt(message: Message, path: (string | number)[]): Key {
  let key: Key | undefined;
  for (const step of path.filter((part) => typeof part === "string")) {
    const fields = key?.inner ?? message.fields;
    key = keyNamed(fields, step);
    if (!key) {
      const advice = suggest(step, [...keysOf(fields).keys()]);
      throw usageError(`${message.name} has no field ${show(step)}`, advice);
    }
    if (key.field.kind === "computed")
      throw usageError(`${step} is computed, so it is not sent`, "Give the fields that it uses.");
  }
  return key!;
}

function singleValue({ clock }: Message, field: Field, text: string): unknown {
  const value = parseValue(field, text);
  const isDate = field.kind === "number" && field.role === "time" && Number.isNaN(Number(value));
  return isDate ? valueOfDate(clock!, field, text) : value;
}

/** `level=3`, `point.x=1`, `samples[0]=2` or `samples=[1,2]` → a message's values. */
export function valuesOfAssignments(message: Message, assignments: readonly string[]): object {
  const values = {};
  const seen = new Set<string>();
  for (const assignment of assignments) {
    const [, name, text = ""] = /^([a-z_]\w*(?:\.[a-z_]\w*|\[\d{1,5}\])*)=(.*)$/is.exec(assignment) ?? [];
    if (!name)
      throw usageError(
        `${show(assignment)} is not of the form field=value`,
        "Write it as brightness=40, with no spaces.",
      );
    if (seen.has(name)) throw usageError(`${name} is given twice`, "Keep one.");
    seen.add(name);
    const path = name.match(/\w+/g)!.map((step) => (/^\d/.test(step) ? Number(step) : step));
    const { field, isMixed } = keyAt(message, path);
    const isWhole = isGroup(field) || (field.count && typeof path.at(-1) === "string");
    if (isMixed && /^([[{"]|-?\d|(true|false|null)$)/.test(text)) setAt(values, path, parseList(text, name));
    else if (isMixed) setAt(values, path, text);
    else if (isWhole) setAt(values, path, parseList(/^[[{]/.test(text) ? text : `[${text}]`, name));
    else setAt(values, path, singleValue(message, field, text));
  }
  addBareGroups(message.fields, values);
  return values;
}
