import { jsonText } from "../base/escape.ts";
import type { Value } from "../codec/reading.ts";
import type { Output } from "../io/output.ts";
import type { Sink } from "../pipeline/sink.ts";
import { decimalsOf } from "../readings/value-text.ts";
import { hasItems, isFlat, type Message } from "../schema/layout.ts";

// Printing is most of a long decode, so the usual reading is written as bytes, with no string made.

interface Member {
  /** The text before its value, to copy four bytes at a time. */
  words: Int32Array;
  length: number;
  /** -1 unless a few decimals spell each of its values. */
  decimals: number;
  power: number;
}

/** With more, JavaScript itself would print an exponent. */
const MOST_DECIMALS = 6;
const LONGEST_NUMBER = 24;
const [ZERO, POINT, MINUS, BRACE, NEWLINE] = [48, 46, 45, 125, 10];

/** Empty unless every reading has the same keys, and none has warnings. */
function membersOf(message: Message, names: string[]): Member[] {
  if (message.fields.some((field) => field.condition || isFlat(field) || field.kind === "computed"))
    return [];
  if (hasItems(message) || message.model) return [];
  return names
    .map((name) => message.fields.find((field) => field.name === name)!)
    .map((field, i) => {
      const text = `${i ? "," : `{"message":"${message.name}","values":{`}"${field.name}":`;
      const words = new Int32Array(Math.ceil(text.length / 4));
      const bytes = Buffer.from(text.padEnd(4 * words.length));
      const decimals = decimalsOf(field) ?? Infinity;
      return {
        words: words.map((_, at) => bytes.readInt32LE(4 * at)),
        length: text.length,
        decimals: decimals <= MOST_DECIMALS ? decimals : -1,
        power: 10 ** decimals,
      };
    });
}

/** Writes whole / 10^decimals with no zeros at its end, and gives the position after it. */
function putDecimal(block: Uint8Array, start: number, whole: number, decimals: number): number {
  for (; decimals && whole % 10 === 0; decimals--) whole = (whole / 10) | 0;
  let digits = 1;
  for (let bound = 10; bound <= whole || digits <= decimals; bound *= 10) digits++;
  const end = start + digits + (decimals ? 1 : 0);
  for (let at = end, i = 0; i < digits; i++) {
    const rest = (whole / 10) | 0;
    block[--at] = ZERO + whole - 10 * rest;
    whole = rest;
    if (i + 1 === decimals) block[--at] = POINT;
  }
  return end;
}

export function jsonLinesSink(output: Output): Sink {
  const known = new WeakMap<Message, Member[]>();
  let last: Message | undefined;
  let members: Member[] = [];

  const putMember = (member: Member, value: Value): void => {
    output.reserve(member.length + LONGEST_NUMBER);
    const { block, view, length: start } = output;
    const { words, decimals } = member;
    for (let i = 0; i < words.length; i++) view.setInt32(start + 4 * i, words[i]!, true);
    output.length += member.length;
    const scaled =
      decimals >= 0 && typeof value === "number" ? Math.abs(value) * member.power + 0.5 : Infinity;
    if (scaled >= 2 ** 31) return output.write(jsonText(value));
    if ((value as number) < 0) block[output.length++] = MINUS;
    output.length = putDecimal(block, output.length, scaled | 0, decimals);
  };

  return {
    reading(reading, { message, isPrinted }) {
      const { values, time, meta, extra } = reading;
      if (message !== last && !isPrinted) {
        last = message;
        members = known.get(message) ?? membersOf(message, Object.keys(values));
        known.set(message, members);
      }
      if (!members.length || isPrinted) {
        const { warnings } = reading;
        return output.write(
          `${jsonText({ message: reading.message, values, time, meta, extra, warnings })}\n`,
        );
      }
      // Within for…in, V8 reads a value by its place, and not by looking up its name.
      let index = 0;
      for (const name in values) putMember(members[index++]!, values[name]!);
      if (time || meta || extra) return output.write(`},${jsonText({ time, meta, extra }).slice(1)}\n`);
      output.reserve(3);
      output.block[output.length++] = BRACE;
      output.block[output.length++] = BRACE;
      output.block[output.length++] = NEWLINE;
    },
  };
}
