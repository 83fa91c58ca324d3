import { valueLimits } from "../../schema/codes.ts";
import { allFields, type Field, type Layout, type Message } from "../../schema/layout.ts";
import { stepOf } from "../../schema/ratio.ts";
import { prefixOf } from "./names.ts";
import { unitType } from "./numbers.ts";

/** What a field asks of a `double`, if the header gives it one. */
function needOf(field: Field): string | undefined {
  if (!field.reported) return undefined;
  if (field.kind === "float" && field.word.bits === 64) return "is an f64";
  if (field.kind !== "number" || unitType(field) !== "double") return undefined;
  const largest = Math.max(...valueLimits(field).map((limit) => Math.abs(Number(limit))));
  const step = Math.abs(stepOf(field.scale));
  return `needs ${Math.floor(Math.log10(largest / step)) + 1} digits`;
}

/** False for a message that the program handles in whole steps alone, or not at all. */
function isUsedInUnits(message: Message, program: string): boolean {
  return new RegExp(`\\b${prefixOf(message)}(_(pack|unpack|send|receive|add))?\\b`).test(program);
}

/** Warns of the fields whose last digits are lost on an AVR, where a `double` has 32 bits. */
export function floatDigitWarnings(layout: Layout, program: string): string[] {
  return layout.messages
    .filter((message) => isUsedInUnits(message, program))
    .flatMap((message) =>
      allFields(message.fields).flatMap((field) => {
        const need = needOf(field);
        if (!need) return [];
        const advice =
          field.kind === "float"
            ? "Make it an f32, or give it a range and a step"
            : `Fill ${prefixOf(message)}_steps with whole steps and use the functions that end in _steps, or choose a larger step`;
        return `${message.where} warning: ${message.name}.${field.label} ${need}, and an AVR's float is sure of 6 or 7, so the last ones may be wrong\n  ${advice}.`;
      }),
    );
}
