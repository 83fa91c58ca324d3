import { BitReader } from "../codec/bits.ts";
import { checkLines, hexByte } from "./check-findings.ts";
import { roleOf } from "./guess/byte-roles.ts";
import { checkStart, readableBits, wholeBytes, type FieldSearch } from "./guess/find-fields.ts";
import { isDecimal, isWholeBytes, SEARCHED_BYTES, type Guess } from "./guess/find-value.ts";

/** Bits are taken for a counter when it has counted through this many bits in all. */
const COUNTED_BITS = 16;
const TYPE_LETTERS = { unsigned: "u", twos: "i", magnitude: "i", float: "f", bcd: "u", tens: "u" };

function line(name: string, keys: Record<string, string | number | false | undefined>): string {
  const given = Object.entries(keys).filter(([, value]) => value);
  const pairs = given.map(([key, value]) => `${key}: ${/[/(]/.test(String(value)) ? `"${value}"` : value}`);
  return `${name}: { ${pairs.join(", ")} }`;
}

interface Part {
  offset: number;
  bits: number;
  line: string;
}

function formulaOf(name: string, { bits, coding, signBit, scale: { step, offset } }: Guess): string {
  const source = `_${name}_raw`;
  const digits = Array.from({ length: Math.ceil(bits / 4) }, (_, i) =>
    i ? `(${source} >> ${4 * i} & 15) * ${10 ** i}` : `(${source} & 15)`,
  );
  const number = isDecimal(coding) ? `(${digits.toReversed().join(" + ")})` : source;
  const count = 10 ** digits.length;
  return [
    signBit !== undefined && `(_${name}_sign ? -1 : 1) * `,
    coding === "tens" ? `((${number} + ${count / 2}) % ${count} - ${count / 2})` : number,
    step !== 1 && ` * ${step}`,
    offset && ` + ${offset}`.replace("+ -", "- "),
  ]
    .filter(Boolean)
    .join("");
}

/** True if no type reads it, so that it takes hidden fields and a formula. */
export function needsFormula(guess: Guess): boolean {
  const { coding, signBit } = guess;
  return signBit !== undefined || coding === "tens" || (coding === "bcd" && !isWholeBytes(guess));
}

export function fieldLine(name: string, guess: Guess): string {
  const { bits, coding, endian } = guess;
  const { step, offset } = guess.scale;
  const type = `${TYPE_LETTERS[coding]}${bits}`;
  if (needsFormula(guess)) return line(`_${name}_raw`, { type, endian });
  if (coding === "bcd") return line(name, { type: "bcd", digits: bits / 4, endian, step, offset });
  return line(name, {
    type,
    sign: coding === "magnitude" && coding,
    endian,
    step: step !== 1 && step,
    offset,
  });
}

function partsOf(name: string, guess: Guess): Part[] {
  const { offset, bits, signBit } = guess;
  const main = { offset, bits, line: fieldLine(name, guess) };
  if (!needsFormula(guess)) return [main];
  const sign = signBit === undefined ? [] : [{ offset: signBit, bits: 1, line: `_${name}_sign: bool` }];
  const end = Math.max(offset + bits, (signBit ?? 0) + 1);
  return [main, ...sign, { offset: end, bits: 0, line: line(name, { value: formulaOf(name, guess) }) }];
}

/** The lines of the values that were found, with `gap`'s between them, and the bit at which they end. */
function valueLines(
  { findings }: FieldSearch,
  gap: (from: number, to: number) => string[],
): [string[], number] {
  const parts = findings.flatMap(({ name, chosen }) => (chosen ? partsOf(name, chosen) : []));
  const lines: string[] = [];
  let at = 0;
  for (const { offset, bits, line } of parts.sort((a, b) => a.offset - b.offset || a.bits - b.bits)) {
    lines.push(...gap(at, offset), line);
    at = offset + bits;
  }
  return [lines, at];
}

/** Cuts a run of bits at the edges of bytes. */
function cut(from: number, to: number): { offset: number; bits: number }[] {
  const pieces = [];
  for (let offset = from; offset < to; offset = (offset | 7) + 1)
    pieces.push({ offset, bits: Math.min((offset | 7) + 1, to) - offset });
  return pieces;
}

/** Gives the lines for bits that no value explains: constants, one counter, and the rest under the name of their place. */
function gapWriter({ view, findings }: FieldSearch): (from: number, to: number) => string[] {
  const { packets, bigEndian } = view;
  const free = (name: string): string =>
    findings.some((each) => each.name === name) ? free(`${name}_`) : name;
  let hasCounter = false;
  return (from, to) =>
    cut(from, to).map(({ offset, bits }) => {
      const codes = packets.map(({ bytes }) => new BitReader(bytes, bigEndian, offset).take(bits));
      const role = roleOf(codes, bits);
      const name = bits === 8 ? `byte${offset / 8}` : `bit${offset}`;
      // Part of a byte that stays the same is as likely a flag, such as for a low battery.
      if (role === "constant" && bits === 8 && packets.length > 1)
        return line(`_${name}`, { type: "u8", const: hexByte(codes[0]!) });
      if (role !== "counts up" || hasCounter || bits < 4 || bits * (codes.length - 1) < COUNTED_BITS)
        return `${free(name)}: u${bits}`;
      hasCounter = true;
      return line(free("counter"), { type: `u${bits}`, role: "counter" });
    });
}

function messageOf(bigEndian: boolean, fields: string[]): string[] {
  const head = ["messages:", "  found:", ...(bigEndian ? ["    endian: big"] : []), "    fields:"];
  return [...head, ...fields.map((field) => `      ${field}`)];
}

function passOver(from: number, to: number): string[] {
  if (from) return to > from ? cut(from, to).map(({ offset, bits }) => `_bit${offset}: u${bits}`) : [];
  return [
    ...(to >= 8 ? [`_before: { type: bytes, length: ${to >> 3} }`] : []),
    ...(to & 7 ? [`_bits: u${to & 7}`] : []),
  ];
}

/** A schema that reads the values and passes over all else. */
export function schemaOfValues(search: FieldSearch): string[] {
  const [fields, end] = valueLines(search, passOver);
  const fillsItsByte = readableBits(search.view).every((bits) => bits >= ((end + 7) & ~7));
  return messageOf(search.view.bigEndian, [
    ...fields,
    ...(fillsItsByte ? ["_after: { type: bytes, length: rest }"] : []),
  ]);
}

/** A schema that accounts for every bit. */
export function wholeSchema(search: FieldSearch): string[] {
  const { view, check } = search;
  const gap = gapWriter(search);
  const lengths = readableBits(view);
  const shortest = Math.min(...lengths);
  const isOneSize = lengths.every((length) => length >> 3 === shortest >> 3);
  const end = check ? 8 * checkStart(view.packets, check) : isOneSize ? shortest : shortest & ~7;
  const [fields, at] = valueLines(search, gap);
  fields.push(...gap(at, Math.min(end, 8 * SEARCHED_BYTES)));
  if (end > 8 * SEARCHED_BYTES || !isOneSize) fields.push("_rest: { type: bytes, length: rest }");
  return messageOf(view.bigEndian, [
    ...fields,
    ...(check ? checkLines(check, wholeBytes(view.packets[0]!)) : []),
  ]);
}
