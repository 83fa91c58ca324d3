import {
  decimalsFor,
  isFlag,
  isNumber,
  layoutsOf,
  sharedName,
  twinsOf,
} from "../../readings/across-layouts.ts";
import type { Column } from "../../readings/columns.ts";
import { formatFingerprint } from "../../schema/fingerprint.ts";
import { formatPath, type Layout } from "../../schema/layout.ts";
import { classesOfNumber, classOfFlag } from "./device-classes.ts";

/** Home Assistant refuses a longer state. */
export const LONGEST_STATE = 255;

/** One value, as all the layouts that have it give it. */
export interface Entity extends Column {
  shape: "flag" | "number" | "names" | "text" | "array";
  /** Set if some layouts lack it or give it in another unit: the `meta.layout` of the others. */
  layouts?: string[];
  /** The states that named values can have. */
  options: string[];
}

/** Home Assistant trims what a template gives. */
export function optionOf(value: string | number): string {
  return String(value).trim();
}

function shapeOf(column: Column): Entity["shape"] {
  if (column.isList) return "text";
  if (isFlag(column)) return "flag";
  if (isNumber(column)) return "number";
  return column.field.kind === "enum" ? "names" : "text";
}

export function entityOf(layout: Layout, column: Column): Entity {
  const twins = twinsOf(layout, column).filter(({ isSpare }) => !isSpare);
  const layouts = twins.map(({ message }) => (message.isOlder ? formatFingerprint(message.fingerprint) : ""));
  const names = twins.flatMap(({ field }) => (field.kind === "enum" ? [...field.names.values()] : []));
  return {
    ...column,
    shape: shapeOf(column),
    name: sharedName(layout, column),
    isOptional: twins.some(({ isOptional }) => isOptional),
    decimals: decimalsFor(twins),
    layouts: twins.length < layoutsOf(layout, column.message).length ? layouts.sort() : undefined,
    options: [...new Set(names.map(optionOf))],
  };
}

/** The entity of the whole array that a column is, or is a part of. */
export function arrayAround(column: Column): Entity {
  const index = column.path.findIndex((step) => typeof step === "number");
  const path = index < 0 ? column.path : column.path.slice(0, index);
  const name = `${formatPath(path)} (count)`;
  return { ...column, shape: "array", name, path, isOptional: true, options: [] };
}

/** A codec's names may hold any mark. */
function quoted(name: string): string {
  return `'${name.replace(/['\\]/g, "\\$&")}'`;
}

/** value_json.values would be the method of that name. */
function lookUp(path: Column["path"]): string {
  return `value_json['values']${path.map((step) => `[${typeof step === "number" ? step : quoted(step)}]`).join("")}`;
}

/** Where a reading lacks the value, the entity keeps its state. Numbers and flags do so if they are given nothing. */
function template({ path, isOptional, layouts }: Entity, expression: string, kept?: string): string {
  const tests = (isOptional ? path : []).flatMap((step, i) =>
    typeof step === "string" ? `${quoted(step)} in ${lookUp(path.slice(0, i))}` : [],
  );
  if (layouts) tests.unshift(`value_json.get('meta', {}).get('layout', '') in ['${layouts.join("', '")}']`);
  if (!tests.length) return `{{ ${expression} }}`;
  const otherwise = kept ? `{% else %}{{ ${kept} }}` : "";
  return `{% if ${tests.join(" and ")} %}{{ ${expression} }}${otherwise}{% endif %}`;
}

function canBeTooLong({ field, isList }: Entity): boolean {
  const charactersEach = field.kind === "bytes" ? 2 : 1;
  return isList || ("length" in field && field.length.max * charactersEach > LONGEST_STATE);
}

/** The keys of a discovery message that say what an entity is, and how its state is read from `stateTopic`. */
export function describe(entity: Entity, stateTopic: string): object {
  const value = lookUp(entity.path);
  switch (entity.shape) {
    case "flag": {
      const unknown = entity.isOptional ? `None if ${value} is none else ` : "";
      return {
        value_template: template(entity, `${unknown}'ON' if ${value} else 'OFF'`),
        device_class: classOfFlag(entity),
      };
    }
    case "number":
      return {
        value_template: template(entity, value),
        ...classesOfNumber(entity),
        suggested_display_precision: entity.decimals,
      };
    case "names": {
      // Home Assistant passes over a state that is no option, and would go on showing the one before.
      const listed = (state: string): string =>
        `${state} if ${state} | string | trim in ${JSON.stringify(entity.options)} else None`;
      return {
        value_template: template(entity, listed(value), listed("this.state")),
        device_class: "enum",
        options: entity.options,
      };
    }
    case "text": {
      const text = canBeTooLong(entity) ? `(${value} | string)[:${LONGEST_STATE}]` : value;
      return { value_template: template(entity, text, "this.state") };
    }
    case "array": {
      const attributes = (list: string): string => `{'values': ${list}} | tojson`;
      return {
        value_template: template(entity, `${value} | length if ${value} is iterable else None`),
        state_class: "measurement",
        json_attributes_topic: stateTopic,
        json_attributes_template: template(
          entity,
          attributes(value),
          attributes("this.attributes.get('values')"),
        ),
      };
    }
  }
}
