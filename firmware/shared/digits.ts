import type { Bytes } from "./bytes.ts";
import { nearest } from "./numbers.ts";

/** How a number is spelled in digits. Its value is (spelled × multiplier + addend) / divisor. */
export interface Spelling {
  /** In digits or characters. */
  length: number;
  /** For BCD: the place of each byte on the wire, from the most significant on. Without it, the digits are ASCII. */
  places?: number[];
  /** True if a packer writes a fraction after a point. Otherwise it rounds to a whole step. */
  writesPoint?: boolean;
  multiplier: number;
  addend: number;
  divisor: number;
}

/** Undefined unless the bytes spell a number. */
export function spelledValue(bytes: Bytes, spelling: Spelling): number | undefined {
  const places = spelling.places;
  let text = "";
  for (let i = 0; i < bytes.length; i++)
    text += places ? (256 + bytes[places[i]!]!).toString(16).slice(1) : String.fromCharCode(bytes[i]!);
  // No space may follow the digits, since one flipped bit turns a 0 into a space.
  const parts = /^ *(?:([+-]) *)?(?=\.?\d)(\d*)\.?(\d*)$/.exec(text);
  if (!parts) return undefined;
  const whole = Number((parts[1] || "") + parts[2] + parts[3]);
  const power = Number("1e" + parts[3]!.length);
  return (whole * spelling.multiplier + spelling.addend * power) / (spelling.divisor * power);
}

/** A double has 15 digits for sure, and those after them are the error of a product. */
function trimmed(number: number): number {
  return Number(number.toPrecision(15));
}

/** With so many decimals at most, and zeros in front up to `length`. */
function padded(number: number, decimals: number, length: number): string {
  const whole = nearest(trimmed(number * Number("1e" + decimals)));
  const sign = whole < 0 ? "-" : "";
  let text = String(Math.abs(whole));
  while (text.length <= decimals) text = "0" + text;
  if (decimals) text = (text.slice(0, -decimals) + "." + text.slice(-decimals)).replace(/\.?0*$/, "");
  while (sign.length + text.length < length) text = "0" + text;
  return sign + text;
}

/** Undefined unless the value is a number that fits. */
export function spelledBytes(value: unknown, spelling: Spelling): number[] | undefined {
  if (typeof value !== "number") return undefined;
  const length = spelling.length;
  const places = spelling.places;
  const number = (trimmed(value * spelling.divisor) - spelling.addend) / spelling.multiplier;
  if (!(Math.abs(number) < 1e15)) return undefined;
  let decimals = spelling.writesPoint ? Math.max(0, length - 2) : 0;
  let text = padded(number, decimals, length);
  while (decimals && (text.length > length || /e/.test(text))) text = padded(number, --decimals, length);
  if (text.length > length || (places && text.charAt(0) === "-")) return undefined;
  const bytes: number[] = [];
  for (let i = 0; i < (places ? places.length : length); i++) {
    if (places) bytes[places[i]!] = parseInt(text.slice(2 * i, 2 * i + 2), 16);
    else bytes[i] = text.charCodeAt(i);
  }
  return bytes;
}
