import { LIMITS } from "../../base/limits.ts";
import type { PrintedValue } from "../../pipeline/events.ts";

export type Named = Pick<PrintedValue, "name" | "unit">;

export const LONGEST_NAME = 48;
const LONGEST_UNIT = 16;
/** `Bus Voltage`, `PM2.5`, `a/g`, `2nd` */
const NAME = /^\d*\p{L}[\p{L}\p{M}\p{N} _./#[\]()%°*^-]*$/u;
/** `temp (C)`, `temp[C]` */
const UNIT_IN_BRACKETS = /^(.+?) ?[([]([^()[\]]+)[)\]]$/;
/** `Temp *C`, `Hum. %` */
const UNIT_AFTER_NAME = /^(.+) ([*°º][CF]|%)$/;
/** `hPa`, `m/s^2`, `ug/m3`, `degrees C` */
const UNIT = /^[\p{L}°%‰*'][\p{L}°%/*·²³.]*(?:[ms^][23])?(?: [\p{L}°%]{1,10})?$/u;
/** What follows the first digits of `12ab`, `0xff` or `0b` */
const REST_OF_HEX = /^x?[a-f]+\b(?!\/)/i;
/** `65535 TIMEOUT`, `85 ERROR` */
const STATUS_WORD = /^[A-Z]{5,}$/;
/** `Accel X`, `Y`, `Angle pitch` */
const AXIS = /^(.*?) ?\b([xyzw]|roll|pitch|yaw)$/i;
/** `Hello, world` */
const SENTENCE = /^\p{Lu}\p{Ll}[\p{L} ]*, \p{Ll}[\p{L} .]*$/u;
/** `Gyroscope:`, or the bare word for a sensor that has axes */
const AXES_HEADING = /^\p{L}[\p{L}\p{N} ]{0,24}(?=:$)|^(?:acc|gyr|mag)\p{L}*$/iu;
/** `Sensor 2`, `--- Channel #2 ---` */
const NUMBERED_HEADING = /^\W*((?:sensor|channel|device|node|probe) ?#?\d{1,3})\W*$/i;

export function isUnit(text: string): boolean {
  const isHex = REST_OF_HEX.test(text) && !/^(?:[CFA]|dB)\b/.test(text);
  return text.length <= LONGEST_UNIT && UNIT.test(text) && !isHex && !STATUS_WORD.test(text);
}

/** `temp (°C)` → temp, °C. Undefined if it is no name. */
export function nameIn(text: string): Named | undefined {
  if (text.length > LONGEST_NAME || !NAME.test(text)) return undefined;
  const [, name, unit] = UNIT_IN_BRACKETS.exec(text) ?? UNIT_AFTER_NAME.exec(text) ?? [];
  return name && UNIT.test(unit!) ? { name, unit } : { name: text };
}

/** The names of a line such as `time,temp (C)`. */
export function headerIn(line: string): Named[] | undefined {
  if (SENTENCE.test(line)) return undefined;
  const cells = line.replace(/[,;\s]+$/, "").split(/\s*[,;\t]\s*/);
  const names = cells.map((cell) => nameIn(cell.replace(/^"(.*)"$|:$/, "$1")));
  return names.length > 1 && names.every((name) => name !== undefined) ? names : undefined;
}

/** Values that share one name are told apart by their units, as in `Temp: 21 C 70 F`, or else numbered, as in `Gyro: 1, 2`. */
function withListsNamed(values: PrintedValue[]): PrintedValue[] {
  const lists: PrintedValue[][] = [];
  for (const value of values) {
    if (value.name) lists.push([]);
    lists.at(-1)!.push(value);
  }
  return lists.flatMap((list) => {
    if (list.length === 1) return list;
    const { name } = list[0]!;
    const units = new Set(list.map(({ unit }) => unit));
    if (units.size === list.length && !units.has(undefined))
      return list.map((value, i) => ({ ...value, name: i ? `${name} ${value.unit}` : name }));
    return list.map((value, i) => ({ ...value, name: `${name} ${i + 1}` }));
  });
}

/** Adds to each name what it takes from the text before it, so that two quantities do not share one. */
export class WholeNames {
  private axesOf = "";
  private heading = "";
  /** For each name, the subject of the first line that had it. */
  private readonly subjects = new Map<string, string>();

  /** A line with no values may be the heading of those that follow. */
  text(line: string): void {
    if (!/[\p{L}\p{N}]/u.test(line)) return;
    this.heading = NUMBERED_HEADING.exec(line)?.[1] ?? "";
    this.axesOf = this.heading ? "" : (AXES_HEADING.exec(line)?.[0] ?? "");
  }

  /** The first value must have a name. */
  of(values: PrintedValue[]): PrintedValue[] {
    const subject = values[0]!.name.split(" ").slice(0, -1).join(" ");
    return withListsNamed(values.map((value) => ({ ...value, name: this.withAxes(value.name) }))).map(
      (value, i) => {
        const name = i ? this.withSubject(value.name, subject) : value.name;
        return { ...value, name: `${this.heading} ${name}`.trim() };
      },
    );
  }

  /** After `Accel X: 1`, the `Y: 2` is Accel's too. */
  private withAxes(name: string): string {
    const [, own, axis] = AXIS.exec(name) ?? [];
    if (own) this.axesOf = own;
    return axis && !own ? `${this.axesOf} ${axis}`.trim() : name;
  }

  /** After `Inside temp: 21, hum: 40`, the last value of `Outside temp: 5, hum: 80` is `Outside hum`. */
  private withSubject(name: string, subject: string): string {
    if (!this.subjects.has(name) && this.subjects.size < LIMITS.valueForms) this.subjects.set(name, subject);
    const isOwn = this.subjects.get(name) === subject || name.startsWith(`${subject} `);
    return isOwn ? name : `${subject} ${name}`.trim();
  }
}
