import { parseObject } from "../../io/json-values.ts";
import type { PrintedValue } from "../../pipeline/events.ts";
import { isUnit, LONGEST_NAME, nameIn, type Named } from "./names.ts";

const WORD_FOR_NULL = /^[+-]?(?:nan|inf|ovf)$/i;
/** The digits of `CO2`, `PM2.5` and `m/s^2` belong to their word. */
const NOT_IN_WORD = String.raw`(?<![\p{L}\p{N}_.^#)\]])`;
/** Those of `Sensor 1: 21.5` and `adc[0] = 512` belong to the name. */
const NOT_IN_NAME = String.raw`(?!(?<=\p{L}[ [(-])\d+[)\]]? ?(?:=|:\s))`;
/** An exponent needs a point or a sign, since `1e5` could be hex. */
const DECIMAL = String.raw`\d*\.\d+(?:e[+-]?\d+)?|\d+(?:e[+-]\d+)?`;
const NUMBER = new RegExp(
  String.raw`${NOT_IN_WORD}${NOT_IN_NAME}[+-]?(?:${DECIMAL}|(?:nan|inf|ovf)(?![\p{L}\p{N}_]))`,
  "giu",
);
const SEPARATOR = /\s*(?:[,;|\t]| {2}| - )[,;|\s]*/;
const KNOWN_UNITS = [
  String.raw`(?:deg(?:rees)?|°) [CF]|% RH`,
  String.raw`[^\s:=]*[°º%/][^\s:=]*`,
  String.raw`\*?[CF]|K|deg[CF]?|degrees|[Cc]elsius|[Ff]ahrenheit|RH|percent`,
  "[hk]?Pa|m?bar|psi|inHg|mmHg|pp[mb]|lx|[Ll]ux|dBm?|dps|rpm|bpm",
  "[mkKuµ]?(?:m|g|s|V|A|W|Wh|Ah|Hz|T|[Oo]hms?)|cm|in|ft|lbs?|meters|inches|grams|[Vv]olts",
];
/** For where nothing else shows that a word is a unit, and not the start of the next name. */
const KNOWN_UNIT = new RegExp(`^(?:${KNOWN_UNITS.join("|")})(?= |$)`);
/** `(21.5, 40)`, `[21.5, 40]` */
const IN_BRACKETS = /^\((.*)\)$|^\[(.*)\]$/;
/** `CO2[400] tVOC[12]` */
const BRACKETED_VALUES = /^(?:\w+\[[-\d.]+\] ?){2,}$/;
/** `21.5,40` or `1,2,3` */
const COMMAS_SEPARATE = /\d\.\d|\d,\d+,-?\d/;
/** `21,5;40` or `t:21 h:40,5` */
const OTHER_SEPARATOR = /\d\S*[;|\s].*\d/;
/** `21,5 °C`, but not `101,325 Pa`, whose comma may mark thousands */
const COMMA_BEFORE_UNIT = /\d,(?!\d{3}\b)\d+ ?[\p{L}°%*]/u;

/** NaN if the text is no decimal number, or has more digits than a number holds. */
export function numberOf(spelled: string): number | null {
  if (WORD_FOR_NULL.test(spelled)) return null;
  const number = Number(spelled.replace(",", "."));
  const losesDigits = /^[+-]?\d+$/.test(spelled) && !Number.isSafeInteger(number);
  return losesDigits || !Number.isFinite(number) ? NaN : number;
}

function valuesOfJson(value: unknown, name: string): (PrintedValue | undefined)[] {
  if (typeof value === "object" && value)
    return Object.entries(value).flatMap(([key, member]) =>
      valuesOfJson(member, name ? `${name} ${key}` : key),
    );
  const isNumber =
    typeof value === "boolean" || (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER);
  if ((!isNumber && value !== null) || name.length > LONGEST_NAME) return [undefined];
  return [{ name, value: value === null ? null : Number(value), spelled: String(Number(value)) }];
}

/** Turns decimal commas into points. Undefined for `temp:21,5`, which may be one number or two. */
function withDecimalPoints(line: string): string | undefined {
  if (!/\d,\d/.test(line) || COMMAS_SEPARATE.test(line)) return line;
  const afterName = line.replace(/^[^:=]*[:=]/, "");
  const hasOtherCommas = /,(?!\d)/.test(line);
  if (!hasOtherCommas && (OTHER_SEPARATOR.test(afterName) || COMMA_BEFORE_UNIT.test(line)))
    return line.replace(/(\d),(?=\d)/g, "$1.");
  const isPlainList = /^[\d,-]+$/.test(line);
  return isPlainList ? line : undefined;
}

/** The text between two numbers: the unit of the first, and the label of the second. */
function unitAndLabel(between: string): [unit: string, label: string] {
  // The spaces that pad `Current  :   12` separate nothing.
  const text = between.replace(/\s*([:=])\s*/g, "$1");
  const separator = SEPARATOR.exec(text);
  if (separator)
    return [text.slice(0, separator.index).trim(), text.slice(separator.index + separator[0].length).trim()];
  const words = text.trim();
  // In `21kn wind:` and in `21 kn 40`, the word can be nothing but a unit.
  const touching = /^[^\s:=]+(?= )/.exec(text)?.[0];
  const lone = /^[^\s:=]+$/.exec(words)?.[0];
  const unit = KNOWN_UNIT.exec(words)?.[0] ?? touching ?? lone ?? "";
  return [unit, words.slice(unit.length).trim()];
}

/** With no colon, only a unit (`TVOC 12 ppb`) or columns (`TVOC 12⇥eCO2 400`) show that a word and a number are no sentence. */
function nameOfLabel(label: string, unit: string, hasColumns: boolean): Named | undefined {
  if (!label) return { name: "" };
  const name = label.replace(/[\s:=]+/g, " ").trim();
  if (/[:=]$/.test(label)) return nameIn(name);
  const endsInWord = /[\p{L}\p{N})\]]$/u.test(label);
  const isColumn = hasColumns && !name.includes(" ");
  return endsInWord && (isColumn || KNOWN_UNIT.test(unit)) ? nameIn(name) : undefined;
}

function valuesOfText(line: string): (PrintedValue | undefined)[] {
  const numbers = [...line.matchAll(NUMBER)];
  let nextLabel = line.slice(0, numbers[0]?.index).trim();
  const hasColumns = numbers.length > 1 && line.includes("\t");
  return numbers.map(({ 0: spelled, index }, i) => {
    const label = nextLabel;
    const after = line.slice(index + spelled.length, numbers[i + 1]?.index);
    const isLast = i === numbers.length - 1;
    const [unit, next] = isLast ? [after.replace(/[,;|\s]+$/, "").trim(), ""] : unitAndLabel(after);
    nextLabel = next;
    const isDate = !after && !isLast; // 2026-03-02
    const mayBeHex = /^0\d+$/.test(spelled); // 0017
    const value = numberOf(spelled);
    if (isDate || mayBeHex || Number.isNaN(value) || (unit && !isUnit(unit))) return undefined;
    const named = nameOfLabel(label, unit, hasColumns);
    return named && { ...named, ...(unit && { unit }), value, spelled };
  });
}

/** The values of a line that has nothing but names, decimal numbers, units and separators. A name may be empty. */
export function valuesIn(text: string): PrintedValue[] | undefined {
  const object = text.startsWith("{") ? parseObject(text) : undefined;
  const plain = BRACKETED_VALUES.test(text)
    ? text.replaceAll("[", ":").replaceAll("]", " ")
    : text.replace(/^>/, "").replace(IN_BRACKETS, "$1$2");
  const values = object ? valuesOfJson(object, "") : valuesOfText(withDecimalPoints(plain) ?? "");
  return values.length && values.every((value) => value !== undefined) ? values : undefined;
}
