import { plural, show, suggest } from "../base/errors.ts";
import { Once } from "../base/once.ts";
import type { Machine } from "./espruino-machine.ts";

/** What a field takes. targets/espruino/simulated.ts writes these into the packers. */
interface Rule {
  label: string;
  isNullable?: boolean;
  /** True for a number or a named value, which `optional: true` lets be null. */
  isNumeric?: boolean;
  range?: [number, number];
  step?: number;
  isFloat?: boolean;
  names?: string[];
  /** The greatest length, in `unit`s. */
  most?: number;
  unit?: "byte" | "character" | "element";
  isHex?: boolean;
}

interface Taken {
  rule: Rule;
  /** Such as `accel[2]`. */
  path: string;
  value: unknown;
}

/** The program's text is a byte to a character. */
const decoded = (text: string): string => Buffer.from(text, "latin1").toString();
const isAbsent = (value: unknown): boolean => value === undefined || value === null || Number.isNaN(value);
const isNumber = (value: unknown): value is number => typeof value === "number" && !Number.isNaN(value);

function described(value: unknown): string {
  if (typeof value === "function") return "a function";
  return typeof value === "string" ? `the text ${show(decoded(value))}` : show(value);
}

function adviceFor({ rule, value }: Taken): string {
  const optional = rule.isNumeric ? "add optional: true to the field" : "";
  if (value === undefined)
    return `Check the names in the program and its driver${optional && `, or ${optional}`}.`;
  if (isAbsent(value)) return optional && `To send it as null, ${optional}.`;
  if (rule.names) return typeof value === "string" ? suggest(decoded(value), rule.names) : "";
  return rule.isNumeric && typeof value === "string"
    ? "Pass the number itself, without toFixed or quotes."
    : "";
}

function lengthOf({ rule, value }: Taken): number {
  if (typeof value !== "string") return Number(Object(value).length);
  if (rule.isHex) return value.length / 2;
  return rule.unit === "character" ? decoded(value).length : value.length;
}

/** Rounding to the nearest step is no clamping, and a float holds infinity. */
function clampedTo({ range, step = 0, isFloat }: Rule, value: number): number | undefined {
  if (!range || (isFloat && !Number.isFinite(value))) return undefined;
  if (value < range[0] - step / 2) return range[0];
  return value > range[1] + step / 2 ? range[1] : undefined;
}

/** Says what the schema's functions refuse or change, which a board does in silence. Each fault is told once. */
export class PackingWatcher {
  private readonly told = new Once();
  /** Of the call that is running. */
  private name = "";
  private hasObject = true;
  private last: Taken | undefined;

  constructor(private readonly machine: Machine) {}

  /** `field` is one that `values` should have. */
  starts(name: string, field?: string, values?: unknown): void {
    this.name = name;
    this.last = undefined;
    this.hasObject = !field || (typeof values === "object" && !!values && !Array.isArray(values));
    if (this.hasObject) return;
    const example = `${name}({ ${field}: value })`;
    this.tell("object", `was given ${described(values)}, and needs an object of fields, as in ${example}.`);
  }

  takes(rule: Rule, path: string, value: unknown): void {
    this.last = { rule, path, value };
    const { label, range, most, unit } = rule;
    const limit = isNumber(value) ? clampedTo(rule, value) : undefined;
    if (limit !== undefined) {
      const problem = `it is ${value}, outside its range of ${range!.join(" to ")}`;
      this.tell(
        `${label} clamped`,
        `clamps ${path} to ${limit}: ${problem}. Check its unit, or widen the range.`,
      );
    }
    if (rule.isNullable && rule.isNumeric && !rule.names && !isNumber(value) && !isAbsent(value)) {
      const problem = `it is ${described(value)}, and not a number`;
      this.tell(`${label} null`, `packs ${path} as null: ${problem}. ${adviceFor(this.last)}`);
    }
    const length = lengthOf(this.last);
    if (unit && length > (most ?? Infinity))
      this.tell(`${label} cut`, `cuts ${path} to ${plural(most!, unit)}: it has ${length}.`);
  }

  /** A list that is packed all at once is refused at the first element that is no value of its field. */
  takesEach(rule: Rule, path: string, list: ArrayLike<unknown>, count: number): void {
    let refused: Taken | undefined;
    for (let i = 0; i < count; i++) {
      const value = list[i];
      this.takes(rule, `${path}[${i}]`, value);
      const isValue = isNumber(value) || (typeof value === "string" && rule.names?.includes(decoded(value)));
      if (!isValue && !(rule.isNullable && isAbsent(value))) refused ??= this.last;
    }
    this.last = refused;
  }

  /** `reason` is the packer's own, such as "temp must be a number". */
  refuses(reason: string): void {
    const { last } = this;
    if (!this.hasObject) return;
    const start = `${last?.rule.label} must `;
    if (!last || !reason.startsWith(start)) return this.tell(reason, `packs nothing: ${reason}.`);
    const problem = `${last.path} is ${described(last.value)}, and must ${reason.slice(start.length)}`;
    const kind = isAbsent(last.value) ? last.value : typeof last.value;
    this.tell(`${reason} ${kind}`, `packs nothing: ${problem}. ${adviceFor(last)}`);
  }

  private tell(fault: string, text: string): void {
    if (!this.told.isNew(`${this.name} ${fault}`)) return;
    this.machine.transmit(Buffer.from(`${this.name} ${text.trimEnd()}\r\n`).toString("latin1"));
  }
}
