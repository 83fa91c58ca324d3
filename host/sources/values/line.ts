import { parseObject } from "../../io/json-values.ts";
import type { PrintedValue } from "../../pipeline/events.ts";

/** A value as it stands in its line. Its name is empty if it has none. */
export type Item = PrintedValue & { spelled: string };

const LONGEST_LINE = 2000;
const LONGEST_NAME = 48;
const WORD_FOR_NULL = /^[+-]?(?:nan|inf|ovf)$/i;
/** Digits within a word, as in CO2 or PM2.5, belong to that word. An exponent needs a sign, or 1e5 could be hex. */
const NUMBER =
  /(?<![\p{L}\p{N}_.^#)\]])(?:[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]\d+)?|[+-]?(?:nan|inf|ovf)(?![\p{L}\p{N}_]))/giu;
const SEPARATOR = /[,;|\t]| {2,}/;
const UNIT = /^(?:[\p{L}°º%‰*'][\p{L}°º%/*·²³.]*(?:\^?[23])?(?: [\p{L}°%]{1,10})?)$/u;
/** Where nothing else shows that a word is a unit and not the start of the next name. */
const KNOWN_UNIT =
  /^(?:.*[°º%/].*|\*?[CF]|K|deg[CF]?|degrees|[hk]?Pa|m?bar|psi|inHg|mmHg|pp[mb]|lx|lux|[mkuµ]?(?:m|g|s|V|A|W|Wh|Hz|T|Ohm)|cm|in|ft|dBm?|dps|rpm|bpm|lbs?|RH)$/;
const NAME = /^(?:\p{L}|\d+\p{L})[\p{L}\p{N} _./#[\]()%°µ^²³-]*$/u;

/** NaN if the text is no decimal number, or has more digits than a number holds. */
export function numberOf(spelled: string): number | null {
  if (WORD_FOR_NULL.test(spelled)) return null;
  const number = Number(spelled.replace(",", "."));
  return /^[+-]?\d{16,}$/.test(spelled) && !Number.isSafeInteger(number) ? NaN : number;
}

/** `temp (°C)` → temp, °C. Undefined if it is no name. */
export function nameIn(text: string): Pick<Item, "name" | "unit"> | undefined {
  const [, name = text, unit] = /^(.+?) ?[([]([^()[\]]+)[)\]]$/.exec(text) ?? [];
  const hasUnit = unit !== undefined && UNIT.test(unit);
  if (!NAME.test(text) || text.length > LONGEST_NAME) return undefined;
  return hasUnit ? { name, unit } : { name: text };
}

function itemsOfJson(value: unknown, name: string): (Item | undefined)[] {
  if (typeof value === "object" && value)
    return Object.entries(value).flatMap(([key, member]) =>
      itemsOfJson(member, name ? `${name} ${key}` : key),
    );
  const isNumber =
    typeof value === "boolean" || (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER);
  if ((!isNumber && value !== null) || name.length > LONGEST_NAME) return [undefined];
  return [{ name, value: value === null ? null : Number(value), spelled: String(Number(value)) }];
}

/** Commas between digits become points where something else parts the values, or a unit follows. Undefined if that is unsure. */
function withDecimalPoints(line: string): string | undefined {
  const commas = line.match(/\d,\d/g)?.length ?? 0;
  if (!commas || /\d\.\d|\d,\d+,-?\d/.test(line)) return line;
  if (/,(?!\d)/.test(line)) return /\d,\d+, ?-?\d/.test(line) || /[:=]/.test(line) ? undefined : line;
  const hasMore = /[\d\p{L}°%][;|\s]+[^;|\s].*\d,\d|\d,\d+(?:[;|\s]+\S|[\p{L}°%])/u.test(
    line.replace(/^[^:=]*[:=]\s*/, ""),
  );
  if (hasMore) return line.replace(/(\d),(\d)/g, "$1.$2");
  // `temp:21,5` may be one number or two.
  return /[:=]/.test(line) ? undefined : line;
}

/** The text between two numbers: the unit of the first, and the name of the second. */
function split(between: string): [unit: string, name: string] {
  const at = between.replace(/[:=]\s*$/, "").search(SEPARATOR);
  if (at >= 0)
    return [
      between.slice(0, at).trim(),
      between
        .slice(at)
        .replace(/^[,;|\s]+/, "")
        .trim(),
    ];
  const [first = "", ...rest] = between.trim().split(" ");
  const isUnit =
    !/[:=]/.test(first) &&
    (!between.startsWith(" ") || (KNOWN_UNIT.test(first) && !/^[:=]/.test(rest[0] ?? "")) || !rest.length);
  return isUnit ? [first, rest.join(" ")] : ["", between.trim()];
}

function isUnit(text: string): boolean {
  // The letters of 12ab are hex.
  return text.length <= 16 && UNIT.test(text) && (!/^[\da-f]+$/i.test(text) || /^(?:[CFA]|dB)$/.test(text));
}

/** The values of a line that has nothing but names, decimal numbers, units and separators. */
export function itemsIn(text: string): Item[] | undefined {
  if (text.length > LONGEST_LINE) return undefined;
  const object = text.startsWith("{") ? parseObject(text) : undefined;
  if (object) {
    const items = itemsOfJson(object, "");
    return items.length && items.every((item) => item !== undefined) ? items : undefined;
  }
  const line = withDecimalPoints(text.replace(/^>/, "").replace(/^\((.*)\)$|^\[(.*)\]$/, "$1$2"));
  const numbers = [...(line?.matchAll(NUMBER) ?? [])];
  if (!line || !numbers.length) return undefined;
  const items: Item[] = [];
  let label = line.slice(0, numbers[0]!.index).trim();
  for (const [i, { 0: spelled, index }] of numbers.entries()) {
    const after = line.slice(index + spelled.length, numbers[i + 1]?.index);
    const isLast = i === numbers.length - 1;
    const [unit, next] = isLast ? [after.replace(/[,;|\s]+$/, "").trim(), ""] : split(after);
    const value = numberOf(spelled);
    // With nothing between them, two numbers are a date. With a zero in front, one may be hex or octal.
    if ((!after && !isLast) || /^0\d+$/.test(spelled) || Number.isNaN(value) || (unit && !isUnit(unit)))
      return undefined;
    const named = label
      ? nameIn(
          label
            .replace(/\s*[:=]/g, " ")
            .replace(/\s+/g, " ")
            .trim(),
        )
      : { name: "" };
    // With no colon, only a unit shows that a word and a number are no sentence.
    if (!named || (label && !/[:=]$/.test(label) && !KNOWN_UNIT.test(unit))) return undefined;
    items.push({ ...named, ...(unit && { unit }), value, spelled });
    label = next;
  }
  return items;
}

/** The names of a line such as `time,temp (C)`. */
export function headerIn(line: string): Pick<Item, "name" | "unit">[] | undefined {
  const cells = line.replace(/[,;\s]+$/, "").split(/\s*[,;\t]\s*/);
  const names = cells.map((cell) => nameIn(cell.replace(/^"(.*)"$|:$/, "$1")));
  return names.length > 1 && names.every((name) => name !== undefined) ? names : undefined;
}

const AXIS = /^(.*?) ?\b([xyzw]|roll|pitch|yaw)$/i;

/**
 * Gives each value a name that says what it is. In `Accel X: 1, Y: 2`, Y is Accel's, and under the `heading` Gyro it is
 * Gyro's. In `Temp: 21 C 70 F` and `Accel: 1, 2, 3`, the later values take the first one's name.
 */
export function withWholeNames(items: Item[], heading: string): Item[] {
  let [group, stem, place] = [heading, "", 0];
  return items.map((item, i) => {
    const [, own, axis] = AXIS.exec(item.name) ?? [];
    if (own) group = own;
    if (item.name) [stem, place] = [axis && !own && group ? `${group} ${axis}` : item.name, 0];
    place++;
    const isInList = !item.name || items[i + 1]?.name === "";
    const isToldByUnit =
      item.unit &&
      item.unit !== (item.name ? items[i + 1] : items[i - 1])?.unit &&
      items[i - place + 1]!.unit;
    if (!isInList || (isToldByUnit && item.name)) return { ...item, name: stem };
    return { ...item, name: `${stem} ${isToldByUnit ? item.unit : place}` };
  });
}
