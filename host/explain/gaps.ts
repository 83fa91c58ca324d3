import { plural } from "../base/errors.ts";
import type { Field, Message } from "../schema/layout.ts";
import { endOf } from "../schema/measure.ts";

/** The bits of a byte, from 0 to 7, at which a field may start. */
type Phases = ReadonlySet<number>;

/** Floats, text and checks always start on a byte. These look as if they would follow their neighbour's last bit. */
function causeOfGap(field: Field): string | undefined {
  const { kind, aligned } = field;
  if (kind === "bcd" || (kind === "digits" && field.spelling.places)) return "is BCD";
  return aligned && ["number", "enum", "const"].includes(kind) ? "has an endian of its own" : undefined;
}

function phasesAfter(field: Field, phases: Phases): Phases {
  const ends = [...phases].flatMap((phase) => [endOf([field], phase, "min"), endOf([field], phase, "max")]);
  return new Set(ends.filter(Number.isFinite).map((end) => end % 8));
}

function gapWarning(label: string, cause: string, phases: Phases): string | undefined {
  const bits = Math.max(...[...phases].map((phase) => (8 - phase) % 8));
  if (!bits) return undefined;
  const isSure = phases.size === 1;
  const keep = isSure ? ` If the gap is meant, fill it with a field such as _gap: u${bits}.` : "";
  return `${label} ${cause}, so it starts at the next byte, after a gap of ${isSure ? "" : "up to "}${plural(bits, "bit")}\n  To close the gap, put it where the fields before it fill whole bytes.${keep}`;
}

export function gapWarnings({ name, fields }: Message): string[] {
  const warnings: string[] = [];
  const walk = (members: readonly Field[], start: Phases): Phases =>
    members.reduce((phases, field) => {
      const cause = causeOfGap(field);
      const warning = cause && gapWarning(`${name}.${field.label}`, cause, phases);
      if (warning) warnings.push(warning);
      if (field.kind === "group") {
        // An array's second element starts where its first ends.
        const once = { ...field, count: undefined, condition: undefined };
        const repeats = (field.count?.max ?? 1) > 1;
        walk(field.fields, repeats ? new Set([...phases, ...phasesAfter(once, phases)]) : phases);
      }
      if (field.kind === "items") {
        const afterHead = walk(field.head, new Set([0]));
        for (const item of field.items) walk(item.fields, afterHead);
      }
      return phasesAfter(field, phases);
    }, start);
  walk(fields, new Set([0]));
  return warnings;
}
