import { spelledValue } from "../../firmware/shared/digits.ts";
import { MotepackError, plural, show } from "../base/errors.ts";
import { printable } from "../base/escape.ts";
import { fromHex } from "../base/hex.ts";
import { LIMITS } from "../base/limits.ts";
import { codeFor, digitsFor, numberOfCode, refusal } from "../schema/codes.ts";
import { digestOf } from "../schema/digests.ts";
import { usesRest } from "../schema/formula/formula.ts";
import {
  bytesFor,
  type BcdField,
  type BytesField,
  type Extent,
  type Field,
  type ItemsField,
  type LettersField,
  type Message,
  type NumberField,
  type StringField,
  type WordField,
} from "../schema/layout.ts";
import { smallestElement } from "../schema/measure.ts";
import { membersOf, packedItems } from "../schema/members.ts";
import { signatureFor } from "../schema/signatures.ts";
import { BitWriter } from "./bits.ts";
import { Given } from "./given.ts";
import { KnownValues } from "./known-values.ts";
import { encodeString } from "./text.ts";

/** A field that carries a length: its bits are filled in when that length is known. */
interface Gap {
  position: number;
  amount?: number;
}

class PayloadWriter {
  readonly bits: BitWriter;
  private readonly gaps = new Map<NumberField, Gap>();
  private rest = 0;
  private readonly known = new KnownValues(() => this.rest);
  /** The fields whose `if` looks at the bytes that follow, which are known only at the end. */
  private readonly byRest: { field: Field; label: string; byte: number; isGiven: boolean }[] = [];

  constructor(message: Message) {
    this.bits = new BitWriter(message.bigEndian);
  }

  group(fields: readonly Field[], values: unknown, label: string): void {
    const given = new Given(fields, values, label);
    this.fields(fields, given);
    for (const { field, gates } of membersOf(fields)) {
      const condition = gates.findLast((gate) => gate.condition)?.condition;
      if (condition && given.unpacked.has(field.name)) {
        const problem = `${label}.${field.name} is given, but is sent only if ${printable(condition.text)}`;
        throw new MotepackError("value", problem, "Leave it out, or correct the values that decide it.");
      }
    }
  }

  checkRest(): void {
    for (const { field, label, byte, isGiven } of this.byRest) {
      this.rest = bytesFor(this.bits.position) - byte;
      if (!!this.known.evaluate(field.condition!) === isGiven) continue;
      throw isGiven
        ? new MotepackError(
            "value",
            `${label} is given, but it adds too few bytes for a decoder to tell that it is there`,
            "Make the field whole bytes, or announce it with a flag: _has: bool, and if: _has.",
          )
        : new MotepackError(
            "value",
            `${label} is missing, so what follows would be read in its place`,
            "Give it a value, or leave out the fields after it too.",
          );
    }
  }

  private fields(fields: readonly Field[], given: Given): void {
    for (const field of fields) {
      const label = `${given.label}.${field.name}`;
      if (field.condition && !this.isThere(field, given, label)) {
        this.known.leaveOut(field);
        continue;
      }
      if (field.aligned) this.bits.align();
      if (field.kind === "bool" && field.announces)
        this.word(field, BigInt(field.announces.some((path) => given.has(path))));
      else if (field.kind === "group" && field.flat) this.fields(field.fields, given);
      else if (field.kind === "items" && field.flat) this.items(field, given);
      else if (field.count)
        this.array(field, field.count, field.reported ? given.take(field) : undefined, label);
      else this.element(field, field.reported ? given.take(field) : undefined, label);
      if (field.tail) this.bits.align();
    }
  }

  private isThere(field: Field, given: Given, label: string): boolean {
    if (field.kind === "computed" || !usesRest(field.condition))
      return !!this.known.evaluate(field.condition!);
    const isGiven = given.has([field]);
    this.byRest.push({ field, label, byte: bytesFor(this.bits.position), isGiven });
    return isGiven;
  }

  private items(field: ItemsField, given: Given): void {
    const { bits } = this;
    for (const item of packedItems(field).filter((candidate) => given.has([candidate]))) {
      bits.putWord(field.plainTag!.word, BigInt(item.tag));
      const end = field.size && 8 * (bytesFor(bits.position) + this.known.evaluate(field.size)!);
      this.fields(item.fields, given);
      bits.align();
      if (end !== undefined && bits.position > end)
        throw new MotepackError("value", `${item.label} is longer than its size of ${field.size!.text}`);
      bits.position = end ?? bits.position;
    }
  }

  private word(field: WordField, code: bigint): void {
    this.bits.putWord(field.word, code);
    this.known.set(field, numberOfCode(field, code));
  }

  private letters(field: LettersField, value: unknown, label: string): void {
    const { alphabet, word, length } = field;
    const text = field.reported ? value : alphabet[0]!.repeat(this.blank(length));
    if (typeof text !== "string") throw refusal(label, value, "and must be text");
    const stray = [...text].find((letter) => !alphabet.includes(letter));
    if (stray)
      throw refusal(
        label,
        value,
        `and its alphabet has no ${show(stray)}`,
        "Change the text, or the alphabet.",
      );
    if (field.reported && length.kind === "fixed" && text.endsWith(alphabet[0]!))
      throw refusal(
        label,
        value,
        `and would lose the ${show(alphabet[0])} at its end`,
        "Remove it, or give the field a length prefix.",
      );
    const filled = length.kind === "fixed" ? text.padEnd(length.max, alphabet[0]) : text;
    this.announce(length, filled.length, label, "character");
    for (const letter of filled) this.bits.put(alphabet.indexOf(letter), word.bits);
  }

  private array(field: Field, count: Extent, value: unknown, label: string): void {
    const isList = Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
    if (field.reported && !isList) throw refusal(label, value, "and must be a list");
    const elements = Array.from<unknown>(
      isList ? (value as ArrayLike<unknown>) : { length: this.blank(count) },
    );
    this.announce(count, elements.length, label, "element");
    elements.forEach((element, i) => this.element(field, element, `${label}[${i}]`));
    if (
      count.kind === "rest" &&
      elements.length < count.max &&
      (-this.bits.position & 7) >= smallestElement(field)
    ) {
      const problem = `${label} ends inside a byte, whose zero bits would read as more elements`;
      throw new MotepackError("value", problem, "Fill the last byte, or give the array a count prefix.");
    }
  }

  private element(field: Field, value: unknown, label: string): void {
    const { bits } = this;
    switch (field.kind) {
      case "group":
        return this.group(field.fields, field.reported ? value : {}, label);
      case "items":
        return this.group(
          [{ ...field, flat: true, condition: undefined }],
          field.reported ? value : {},
          label,
        );
      case "computed":
        this.known.compute(field);
        return;
      case "number":
        if (!field.measures) return this.word(field, codeFor(field, value, label));
        this.gaps.set(field, { position: bits.position });
        bits.position += field.word.bits;
        return value === undefined ? undefined : this.fill(field, value, label);
      case "enum":
      case "const":
      case "bool":
      case "float":
        return this.word(field, codeFor(field, value, label));
      case "check":
        return bits.putWord(
          field.word,
          BigInt(digestOf(field.digest, bits.finish(), field.from, bits.position / 8)),
        );
      case "signature":
        return bits.putBytes(signatureFor(field, bits.finish(), bits.position / 8));
      case "bcd":
        return this.digits(field, value, label);
      case "digits": {
        const bytes = digitsFor(field, value, label);
        this.known.set(field, spelledValue(bytes, field.spelling));
        return bits.putBytes(bytes);
      }
      case "letters":
        return this.letters(field, value, label);
      case "string":
      case "bytes":
        return this.run(field, value, label);
    }
    field satisfies never;
  }

  private digits(field: BcdField, value: unknown, label: string): void {
    const digits = field.reported ? value : "0".repeat(field.digits);
    if (typeof digits !== "string" || digits.length !== field.digits || /\D/.test(digits))
      throw refusal(label, value, `and must be a string of ${field.digits} digits`);
    for (const digit of digits) this.bits.put(Number(digit), 4);
  }

  private run(field: StringField | BytesField, value: unknown, label: string): void {
    const { length } = field;
    const bytes = field.reported ? bytesOf(field, value, label) : new Uint8Array(this.blank(length));
    const isPadded = field.kind === "string" && length.kind === "fixed";
    this.announce(length, isPadded ? Math.max(bytes.length, length.max) : bytes.length, label, "byte");
    this.bits.putBytes(bytes);
    if (isPadded) this.bits.position += 8 * (length.max - bytes.length);
    if (field.kind === "string" && length.kind === "nul") this.bits.position += 8 * field.unitBytes;
  }

  /** The size of a field that is not reported. */
  private blank(extent: Extent): number {
    if (extent.kind === "field") {
      return this.gaps.get(extent.source)!.amount ?? Math.max(0, Number(extent.source.scale.addend));
    }
    return extent.kind === "fixed" ? extent.max : 0;
  }

  /** Checks a length or a count, and writes it where the layout carries it. */
  private announce(extent: Extent, amount: number, label: string, noun: string): void {
    const refuse = (problem: string): never => {
      throw new MotepackError("value", `${label} has ${plural(amount, noun)}, and ${problem}`);
    };
    const limit = Math.min(extent.max, extent.kind === "prefix" ? 2 ** extent.word.bits - 1 : Infinity);
    if (amount > limit) refuse(`its limit is ${limit}`);
    if (extent.kind === "fixed" && amount < limit) refuse(`must have ${limit}`);
    if (extent.kind === "prefix") this.bits.putWord(extent.word, BigInt(amount));
    if (extent.kind !== "field") return;
    const known = this.gaps.get(extent.source)!.amount;
    if (known === undefined) this.fill(extent.source, amount, `the size of ${label}`);
    else if (known !== amount) refuse(`${extent.source.label} says ${known}`);
  }

  private fill(source: NumberField, amount: unknown, label: string): void {
    const gap = this.gaps.get(source)!;
    const resume = this.bits.position;
    this.bits.position = gap.position;
    this.bits.putWord(source.word, codeFor({ ...source, reported: true }, amount, label));
    this.bits.position = resume;
    gap.amount = Number(amount);
  }
}

function bytesOf(field: StringField | BytesField, value: unknown, label: string): Uint8Array {
  if (field.kind === "bytes") {
    const bytes = typeof value === "string" ? fromHex(value) : value;
    if (bytes instanceof Uint8Array) return bytes;
    if (Array.isArray(bytes) && bytes.every((byte) => byte === (byte & 255))) return Uint8Array.from(bytes);
    throw refusal(label, value, "and must be pairs of hex digits");
  }
  if (typeof value !== "string") throw refusal(label, value, "and must be text");
  if (value.includes("\0") && field.length.kind !== "prefix" && field.length.kind !== "field") {
    throw refusal(label, value, "and would end at its NUL", "Remove it, or give the field a length prefix.");
  }
  const bytes = encodeString(value, field.encoding);
  if (bytes) return bytes;
  throw refusal(
    label,
    value,
    `which ${field.encoding} cannot hold`,
    "Change the text, or the field's encoding.",
  );
}

/** One reading → its payload. Nothing is clamped or cut: what does not fit is refused. */
export function writePayload(message: Message, values: unknown): Uint8Array {
  if (message.decodeOnly)
    throw new MotepackError("value", `${message.name} is for decoding only: ${message.decodeOnly}`);
  const writer = new PayloadWriter(message);
  writer.group(message.fields, values, message.name);
  writer.checkRest();
  if (bytesFor(writer.bits.position) > LIMITS.payloadBytes) {
    throw new MotepackError("value", `${message.name} is over the limit of ${LIMITS.payloadBytes} bytes`);
  }
  return writer.bits.finish();
}
