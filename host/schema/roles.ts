import { show } from "../base/errors.ts";
import type { Roles, Scope } from "./scope.ts";
import type { Draft } from "./integer-fields.ts";
import { isWide, type Clock, type Field, type NumberField, type Uptime } from "./layout.ts";
import { isUnscaled, scaledValue } from "./ratio.ts";
import { microsIn } from "./time-units.ts";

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

/** A step, an offset or a formula gives seconds, whatever the unit says. */
function clockOf(field: Field, draft: Draft): Clock {
  const { step, offset, value, unit } = draft.spec;
  const microsPerUnit = microsIn([step, offset, value].some((key) => key !== undefined) ? "s" : unit);
  const splitsMs = (top: bigint, bottom: bigint): boolean =>
    (top * BigInt(microsPerUnit)) % (1000n * bottom) !== 0n;
  const hasMicros =
    "scale" in field
      ? [field.scale.multiplier, field.scale.addend].some((term) => splitsMs(term, field.scale.divisor))
      : field.kind === "computed" && !!field.step && splitsMs(field.step.top, field.step.bottom);
  return { name: field.name, epochMs: epochOf(draft), microsPerUnit, hasMicros };
}

function onceField(field: Field, { spec, place }: Draft, roles: Roles): NumberField {
  const refuse = (problem: string, advice: string): never => {
    throw place.at("once").error(`${field.label} cannot have once: ${problem}`, advice);
  };
  if (spec.role !== "time" && spec.role !== "uptime")
    refuse("it is not a time", "Add role: time or role: uptime, or remove once.");
  if (roles.once) refuse(`${roles.once.label} has it already`, "Keep one.");
  const countsUp = field.kind === "number" && field.sign === "unsigned" && field.scale.multiplier > 0n;
  if (countsUp && field.missing === undefined && !isWide(field)) return field;
  return refuse("it is not an unsigned number that counts up", "Use a range, or u1 to u53, with no null.");
}

export function uptimeOf({ name, unit, scale, max }: NumberField): Uptime {
  return { name, secondsPerUnit: microsIn(unit) / 1e6, modulus: scaledValue(scale, max + 1n) };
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
  if (spec.once) roles.once = onceField(field, draft, roles);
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
    const isNumber = field.kind === "computed" ? !field.isFlag : "scale" in field;
    if (!isNumber) refuse("it is not a number", "Use a type such as u32.");
    roles.clock = clockOf(field, draft);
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
