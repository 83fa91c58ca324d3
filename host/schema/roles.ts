import { show } from "../base/errors.ts";
import type { Scope } from "./scope.ts";
import type { Draft } from "./integer-fields.ts";
import { isWide, type Field, type NumberField, type Uptime } from "./layout.ts";
import { isUnscaled, nearestDouble, scaledValue } from "./ratio.ts";
import { secondsIn } from "./time-units.ts";

function epochOf({ spec, place }: Draft): number {
  const given = String(spec.epoch ?? 1970);
  const [, date, time = "00:00:00"] = /^(\d{4}(?:-\d\d-\d\d)?)(?:[T ](\d\d:\d\d:\d\d)Z?)?$/.exec(given) ?? [];
  const text = `${date?.length === 4 ? `${date}-01-01` : date}T${time}.000Z`;
  const epoch = Date.parse(text);
  if (!Number.isNaN(epoch) && new Date(epoch).toISOString() === text) return epoch;
  throw place
    .at("epoch")
    .valueError(`${show(given)} is not a date`, "Write a year, or a date in UTC such as 1980-01-06.");
}

export function uptimeOf({ name, unit, scale, max }: NumberField): Uptime {
  const { top, bottom } = secondsIn(unit);
  return { name, secondsPerUnit: nearestDouble(top, bottom), modulus: scaledValue(scale, max + 1n) };
}

/** True if a number counts up from 0 through every code of its bits. */
function canWrap(field: Field): field is NumberField {
  if (field.kind !== "number" || field.ranged || field.missing !== undefined) return false;
  return field.sign === "unsigned" && field.scale.addend === 0n && field.scale.multiplier > 0n;
}

export function assignRole(field: Field, draft: Draft, { depth, isKey, roles }: Scope): void {
  const { spec, place } = draft;
  if (spec.epoch !== undefined && spec.role !== "time")
    throw place
      .at("epoch")
      .error(
        `${field.label} does not have role: time, so it cannot have an epoch`,
        "Add role: time, or remove epoch.",
      );
  const { role } = spec;
  if (!role) return;
  const refuse = (problem: string, advice: string): never => {
    throw place.at("role").error(`${field.label} cannot be the ${role}: ${problem}`, advice);
  };
  if (!field.reported)
    refuse("it does not appear in the readings", "Remove its const, or the _ that starts its name.");
  if (field.count || (role === "time" ? !isKey : depth > 0))
    refuse("it is an array or in a group", "Make it a field of the message.");
  if (role === "time") {
    const isNumber = field.kind === "computed" ? !field.isFlag : field.kind === "number" && !isWide(field);
    if (!isNumber) refuse("it is not a number of seconds", "Use a type such as u32.");
    roles.epochMs = epochOf(draft);
  } else if (field.condition || field.kind === "computed") {
    refuse("it is not in every packet", "Give it bits of its own, with no if.");
  }
  if (role === "counter" && !(canWrap(field) && isUnscaled(field.scale) && field.word.bits <= 32))
    refuse("it is not a plain unsigned type", "Use u1 to u32 with no step, offset or null.");
  if (role === "uptime" && (!canWrap(field) || isWide(field)))
    refuse("it is not an unsigned type that can wrap", "Use u1 to u53 with no offset or null.");
  if (roles[role]) throw place.at("role").error(`${roles[role].label} is the ${role} already`, "Keep one.");
  roles[role] = Object.assign(field, { role });
}
