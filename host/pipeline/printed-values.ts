import { usageError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import type { Values } from "../codec/reading.ts";
import { isTypeName } from "../schema/fields.ts";
import type { Field, Layout, Message } from "../schema/layout.ts";
import { loadLayout } from "../schema/load.ts";
import type { PrintedValue } from "./events.ts";

type Named = Pick<PrintedValue, "name" | "unit">;

export interface PrintedReading {
  layout: Layout;
  message: Message;
  values: Values;
}

/** Letters, digits and `_` alone, so that it means nothing to a spreadsheet, a topic or a template. */
function plainName(text: string): string {
  return text.replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^_|_$/g, "");
}

/** The name as a schema may have it. An accent is dropped, and another letter that is not ASCII is spelled as its code. */
export function fieldName(printed: string): string {
  const ascii = plainName(printed.normalize("NFD").replace(/[\u0300-\u036f]/g, "")).replace(
    /\W/gu,
    (letter) => `u${letter.codePointAt(0)!.toString(16)}`,
  );
  return /^[a-z]/i.test(ascii) && !isTypeName(ascii) ? ascii : `value_${ascii}`;
}

/** `*C`, `degC` and `°C` are one unit, as far as a sketch can print it. */
function usualUnit(unit: string | undefined): string | undefined {
  return unit?.replace(/^(?:[*°º']|deg(?:rees)?) ?([CF])$/, "°$1").replace(/^([CF])$/, "°$1");
}

/** With no schema, the layout of printed values: one message, which gains a field for each new name. */
export class PrintedLayout {
  /** Each field's name, by the name and the unit that were printed. */
  private readonly names = new Map<string, string>();
  readonly fields: Named[] = [];
  private layout?: Layout;

  /** Makes room for these values. The result has the field of each that is within the limit. */
  expect(values: readonly Named[]): (string | undefined)[] {
    const { names, fields } = this;
    return values.map((value) => {
      const unit = usualUnit(value.unit);
      const key = `${value.name}\n${unit}`;
      if (names.has(key) || fields.length === LIMITS.valueNames) return names.get(key);
      // The same name with another unit is another value.
      const stem = plainName(value.name) || "value";
      const choices = [
        stem,
        plainName(`${stem} ${unit ?? ""}`),
        `${stem}_${fields.length + 1}`,
        `value_${fields.length + 1}_`,
      ];
      const name = choices.find((choice) => !fields.some((field) => field.name === choice))!;
      names.set(key, name);
      fields.push({ name, unit });
      this.layout = undefined;
      return name;
    });
  }

  read(printed: readonly PrintedValue[]): PrintedReading {
    const names = this.expect(printed);
    if (names.includes(undefined))
      throw usageError(
        `the lines are over the limit of ${LIMITS.valueNames} names`,
        "Choose the values with --line.",
      );
    if (new Set(names).size < names.length)
      throw usageError(
        "a name stands twice in one line",
        'Name each value with --line, as in --line "{a:number} {b:number}".',
      );
    this.layout ??= this.makeLayout();
    const values = Object.fromEntries(printed.map(({ value }, i) => [names[i]!, value]));
    return { layout: this.layout, message: this.layout.messages[0]!, values };
  }

  private makeLayout(): Layout {
    const specs = this.fields.map(({ unit }, i) => [`v${i}`, { type: "f64", if: "_has", unit }]);
    const text = JSON.stringify({
      messages: { values: { fields: { _has: "bool", ...Object.fromEntries(specs) } } },
    });
    const layout = loadLayout(text, "the printed values");
    // A printed name may have letters that a schema's may not.
    for (const [i, field] of layout.messages[0]!.fields.slice(1).entries())
      field.name = field.label = this.fields[i]!.name;
    return layout;
  }
}

function isPlainValue({ kind, count, reported }: Field): boolean {
  return (
    reported && !count && (kind === "number" || kind === "digits" || kind === "float" || kind === "bool")
  );
}

/** Case matters only where it tells two fields apart, such as `t` and `T`. */
function fieldNamed(name: string, fields: Field[]): Field | undefined {
  const alike = fields.filter((field) => field.name.toLowerCase() === name.toLowerCase());
  return alike.find((field) => field.name === name) ?? alike[0];
}

/** The field of each value: by its name, or in order where the line has no names. */
function fieldsIn(message: Message, printed: readonly PrintedValue[]): Field[] | undefined {
  const fields = message.fields.filter(isPlainValue);
  const named = printed.map(({ name, unit }) => {
    const choices = [`${name} ${usualUnit(unit) ?? ""}`, name].map(fieldName);
    return choices.map((choice) => fieldNamed(choice, fields)).find(Boolean);
  });
  const isOneEach = new Set(named).size === named.length;
  if (isOneEach && named.every((field) => field !== undefined)) return named;
  if (!printed.every(({ name }, i) => name === `value${i + 1}`)) return undefined;
  return [fields, fields.filter((field) => field !== message.counter)].find(
    ({ length }) => length === printed.length,
  );
}

/** With a schema, printed values are fields of one of its messages. They stay as they were printed. */
export function readByLayout(layout: Layout, printed: readonly PrintedValue[]): PrintedReading {
  const found = layout.messages.flatMap((message) => {
    const fields = fieldsIn(message, printed);
    return fields ? { message, fields } : [];
  });
  const whole = found.filter(
    ({ message, fields }) => message.fields.filter(isPlainValue).length === fields.length,
  );
  const [chosen, other] = whole.length ? whole : found;
  if (!chosen || other)
    throw usageError(
      `${chosen ? "several messages have" : "no message has"} the fields ${printed.map(({ name }) => name).join(", ")}`,
      "Name the values as the schema does, in the sketch or with --line.",
    );
  const entries = chosen.fields.map((field, i) => {
    const { value, unit } = printed[i]!;
    const wanted = "unit" in field ? field.unit : undefined;
    if (unit && wanted && usualUnit(unit) !== usualUnit(wanted))
      throw usageError(
        `${field.label} is printed in ${unit}, and the schema has it in ${wanted}`,
        "Make the two agree.",
      );
    return [field.name, field.kind === "bool" && value !== null ? !!value : value];
  });
  return { layout, message: chosen.message, values: Object.fromEntries(entries) as Values };
}
