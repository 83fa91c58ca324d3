import { spelledValue } from "../../firmware/shared/digits.ts";
import { addValue } from "../../firmware/shared/items.ts";
import { mismatch, MotepackError, plural, show } from "../base/errors.ts";
import { floatOfCode } from "../base/floats.ts";
import { toHex } from "../base/hex.ts";
import { numberOfCode } from "../schema/codes.ts";
import { digestOf } from "../schema/digests.ts";
import {
  bytesFor,
  formatPath,
  hasWord,
  isFlat,
  isWide,
  type BytesField,
  type CheckField,
  type ComputedField,
  type DigitsField,
  type Extent,
  type Field,
  type ItemsField,
  type Leaf,
  type LettersField,
  type Message,
  type SignatureField,
  type Slot,
  type StringField,
  type Word,
  type WordField,
} from "../schema/layout.ts";
import { smallestElement } from "../schema/measure.ts";
import { scaledValue } from "../schema/ratio.ts";
import { isSigned } from "../schema/signatures.ts";
import { rawOfCode } from "../schema/words.ts";
import { BitReader, unpaddedLength } from "./bits.ts";
import { KnownValues } from "./known-values.ts";
import type { Value, Values, Warning } from "./reading.ts";
import { decodeString, lengthToNul, untilNul } from "./text.ts";

type Path = Slot["path"];

/** Where a group's values go. */
interface Into {
  values: Values;
  /** True if a name that is there already gets a number. */
  mayRepeat?: boolean;
  suffix?: number;
}

export function tagText(tag: number): string {
  return Number.isInteger(tag) && tag >= 0 ? `0x${tag.toString(16).padStart(2, "0")}` : String(tag);
}

/** For each `endian`, a number's bytes from the most significant on, as places on the wire. */
const BYTE_ORDERS: Record<number, Record<string, number[]>> = {
  16: { big: [0, 1], little: [1, 0] },
  24: { big: [0, 1, 2], little: [2, 1, 0] },
  32: { big: [0, 1, 2, 3], little: [3, 2, 1, 0], cdab: [2, 3, 0, 1], badc: [1, 0, 3, 2] },
};

/** The `endian` in which the first bytes are this number. */
function orderGiving(number: number, bits: number, bytes: Uint8Array): string | undefined {
  return Object.entries(BYTE_ORDERS[bits] ?? {}).find(
    ([, places]) => places.reduce((sum, place) => sum * 256 + bytes[place]!, 0) === number,
  )?.[0];
}

/** A run of bits and what was read from it. */
export interface Mark {
  label: string;
  offset: number;
  bits: number;
  code?: bigint;
  /** Absent for a size, and where the bits were refused. */
  field?: Leaf;
  /** Absent where the bits are not reported, or were refused. */
  value?: Value;
  unit?: string;
  /** What the bits alone do not show: a tag, a formula, or what a check should be. */
  note?: string;
}

/**
 * Reads a payload field by field. Compiled decoders are faster but only know that a packet is bad:
 * this one says why, and leaves marks for `--explain`.
 */
export class PayloadReader {
  readonly bits: BitReader;
  readonly warnings: Warning[] = [];
  /** In hex, the items from an unknown tag on, where the schema gives them no size. */
  unread?: string;
  /** True if a check has failed that would hold in another byte order. */
  hasSwappedCheck = false;
  private readonly lengths = new Map<Field, number>();
  private readonly known = new KnownValues(() => Math.floor(this.left / 8));
  /** The bit that reading must stop at: the end of the packet or of an item, or the start of a tail. */
  private end: number;
  /** For errors: what ends at `end`, if it is not the packet. */
  private bound?: string;

  /** `before` is how many bytes of a chained packet stand ahead of these. */
  constructor(
    private readonly message: Message,
    bytes: Uint8Array,
    private readonly marks?: Mark[],
    private readonly before = 0,
  ) {
    this.bits = new BitReader(bytes, message.bigEndian);
    this.end = 8 * bytes.length;
  }

  read(): Values {
    try {
      return this.group(this.message.fields, [], { values: {} });
    } catch (error) {
      // A flipped bit can show first as a value out of range, or as an item that is cut short.
      if (error instanceof MotepackError && error.kind !== "no message" && error.kind !== "damaged")
        this.verifyAhead();
      throw error;
    }
  }

  private get left(): number {
    return this.end - this.bits.position;
  }

  private group(fields: readonly Field[], parent: Path, into: Into): Values {
    for (const field of fields) {
      if (isFlat(field)) this.known.setGroup(field, into.values);
      if (field.condition && !this.known.evaluate(field.condition)) {
        this.known.leaveOut(field);
        continue;
      }
      const path = isFlat(field)
        ? parent
        : [...parent, into.suffix === undefined ? field.name : `${field.name}_${into.suffix}`];
      if (field.aligned) this.bits.align();
      const value = this.beforeTail(field, () =>
        field.count ? this.array(field, field.count, path) : this.element(field, path, into),
      );
      if (!field.reported || isFlat(field) || value === undefined) continue;
      if (into.mayRepeat) addValue(into.values, field.name, value, into.suffix);
      else into.values[field.name] = value;
    }
    return into.values;
  }

  /** Reads up to a nearer end. */
  private within<Result>(end: number, bound: string, read: () => Result): Result {
    const outer = { end: this.end, bound: this.bound };
    Object.assign(this, { end, bound });
    const result = read();
    Object.assign(this, outer);
    return result;
  }

  /** A field that takes the rest must end just where its tail starts, or the tail would be misread. */
  private beforeTail<Result>(field: Field, read: () => Result): Result {
    if (!field.tail) return read();
    const bytes = this.known.tailBytes(field.tail);
    if (8 * bytes > this.left)
      throw this.short(bytesFor(this.bits.position) + bytes, `the fields after ${field.label}`);
    const end = this.end - 8 * bytes;
    const result = this.within(end, `the room before the last ${plural(bytes, "byte")}`, read);
    this.bits.align();
    if (this.bits.position < end) {
      const where = bytes ? "before the fields that follow it" : "over at the packet's end";
      throw this.outOfRange(
        [field.label],
        `leaves ${plural((end - this.bits.position) / 8, "byte")} ${where}`,
      );
    }
    return result;
  }

  private items(field: ItemsField, path: Path, values: Values): Values {
    const { bits } = this;
    const last = 8 * unpaddedLength(bits.bytes.subarray(0, this.end / 8));
    while (bits.position < last || this.left / 8 === field.zeroItemBytes) {
      if (!this.item(field, path, values)) break;
    }
    bits.position = this.end;
    return values;
  }

  /** False at an unknown tag that cannot be passed over. */
  private item(field: ItemsField, path: Path, values: Values): boolean {
    const { bits, known } = this;
    const start = bits.position / 8;
    this.group(field.head, path, { values: {} });
    const tag = known.evaluate(field.tag) ?? NaN;
    const item = field.items.find((candidate) => candidate.tag === tag);
    const named = `the tag ${tagText(tag)} at byte ${this.before + start}`;
    const warn = (outcome: string): void => {
      const { name } = this.message;
      this.warnings.push({ problem: `${name} has no item for ${named}, ${outcome}`, tag: `${name} ${tag}` });
    };
    if (this.marks) this.marks.at(-1)!.note = `${item ? "item" : "unknown tag"} ${tagText(tag)}`;
    const into = {
      values,
      mayRepeat: true,
      suffix: field.suffix && (known.evaluate(field.suffix) ?? undefined),
    };
    const read = (): unknown => item && this.group(item.fields, path, into);
    if (!field.size && !item) {
      warn("so the items end there");
      this.unread = toHex(bits.bytes.subarray(start, this.end / 8));
      return false;
    }
    if (!field.size) {
      read();
      bits.align();
      return true;
    }
    const size = known.evaluate(field.size) ?? NaN;
    if (!Number.isInteger(size) || size < 0)
      throw this.outOfRange([field.label], `gives ${named} a size of ${size}`);
    const end = bytesFor(bits.position) + size;
    if (8 * end > this.end) throw this.short(end, `the item of ${named}`);
    this.within(8 * end, `the item of ${named}`, read);
    if (!item) warn("which is passed over");
    bits.position = 8 * end;
    return true;
  }

  private array(field: Field, count: Extent, path: Path): Value[] {
    const smallest = smallestElement(field);
    const isRest = count.kind === "rest";
    const wanted = isRest ? count.max : this.amount(count, path);
    const elements: Value[] = [];
    while (elements.length < wanted && !(isRest && this.left < smallest)) {
      elements.push(this.element(field, [...path, elements.length])!);
    }
    return elements;
  }

  private amount(extent: Extent, path: Path): number {
    let amount = extent.max;
    if (extent.kind === "field") amount = this.lengths.get(extent.source)!;
    if (extent.kind === "prefix") amount = Number(this.word(extent.word, `${formatPath(path)} (size)`).code);
    if (amount < 0 || amount > extent.max) {
      throw this.outOfRange(path, `has a size of ${amount}, and may have 0 to ${extent.max}`);
    }
    return amount;
  }

  /** Undefined for a computed field that is left out. `around` takes the values of a flat field. */
  private element(field: Field, path: Path, around?: Into): Value | undefined {
    const into: Into = isFlat(field) ? around! : { values: {} };
    if (field.kind === "group")
      return this.group(field.fields, path, field.sharesNames ? { ...into, mayRepeat: true } : into);
    if (field.kind === "items") return this.items(field, path, into.values);
    if (field.kind === "computed") return this.computed(field, path);
    const [mark, value] = this.leaf(field, path);
    mark.field = field;
    if (field.reported) Object.assign(mark, { value, unit: field.unit });
    return value;
  }

  private computed(field: ComputedField, path: Path): Value | undefined {
    const number = this.known.compute(field);
    const value = field.isFlag && typeof number === "number" ? number !== 0 : number;
    if (field.reported && value !== undefined)
      Object.assign(this.claim(0, formatPath(path)), {
        value,
        unit: field.unit,
        note: `from ${field.formula.text}`,
      });
    return value;
  }

  private verify(field: CheckField, at: number, found: number, mark?: Mark): void {
    const expected = digestOf(field.digest, this.bits.bytes, field.from, at);
    if (mark)
      mark.note =
        found === expected ? "the check holds" : `the check fails: expected 0x${expected.toString(16)}`;
    if (found === expected) return;
    const hex = (check: number): string =>
      `0x${check.toString(16).padStart(Math.ceil(field.word.bits / 4), "0")}`;
    const problem = `the packet is damaged: ${this.message.name}.${field.label} at byte ${this.before + at} is ${hex(found)}, and its bytes give ${hex(expected)}`;
    const order = orderGiving(expected, field.word.bits, this.bits.bytes.subarray(at));
    this.hasSwappedCheck = !!order;
    if (order)
      throw new MotepackError(
        "damaged",
        problem,
        `The check holds in another byte order. Add endian: ${order} to the field ${field.label}.`,
      );
    throw new MotepackError(
      "damaged",
      problem,
      "If every packet fails, the sender computes its check in another way. Compare the field's check, from and endian with the sender's code.",
    );
  }

  /** The error does not show the right signature, which would let its reader forge the packet. */
  private verifySignature(field: SignatureField, at: number): void {
    if (isSigned(field, this.bits.bytes, at)) return;
    const problem = `the packet is damaged or forged: ${this.message.name}.${field.label} is not the right signature`;
    throw new MotepackError(
      "damaged",
      problem,
      "If every packet fails, the sender signs with a different key.",
    );
  }

  /** Verifies the checks whose place is known without reading up to them. */
  private verifyAhead(): void {
    const { slots, fields } = this.message;
    const { bytes, bigEndian } = this.bits;
    const last = fields.at(-1)!;
    const isLastPlaced =
      last.kind === "check" &&
      !last.condition &&
      fields.some(({ tail }) => tail) &&
      8 * bytes.length >= this.message.minBits;
    const placed = isLastPlaced
      ? [...slots, { field: last, offset: 8 * (bytes.length - bytesFor(last.word.bits)) }]
      : slots;
    for (const { field, offset } of placed) {
      if (field.kind === "signature" && offset / 8 + field.bytes <= bytes.length)
        this.verifySignature(field, offset / 8);
      if (field.kind === "check" && offset + field.word.bits <= 8 * bytes.length)
        this.verify(field, offset / 8, Number(new BitReader(bytes, bigEndian, offset).takeWord(field.word)));
    }
  }

  private letters(field: LettersField, path: Path): [Mark, Value] {
    const { alphabet, word, length } = field;
    const count = this.amount(length, path);
    const mark = this.claim(count * word.bits, formatPath(path));
    const text = this.bits.takeLetters(count, word.bits, alphabet, length.kind === "fixed");
    if (text === undefined && field.reported)
      throw this.outOfRange(path, "holds a code that its alphabet lacks");
    return [mark, text ?? null];
  }

  private digits(field: DigitsField, path: Path): [Mark, Value] {
    const mark = this.claim(8 * field.bytes, formatPath(path));
    const bytes = this.bits.takeBytes(field.bytes);
    const spelled = field.spelling.places ? toHex(bytes, " ") : show(decodeString(bytes, "latin1"));
    const value = spelledValue(bytes, field.spelling);
    if (value === undefined) throw this.outOfRange(path, `holds ${spelled}, which is not a decimal number`);
    this.known.set(field, value);
    return [Object.assign(mark, { note: `from ${spelled}` }), value];
  }

  private leaf(field: Leaf, path: Path): [Mark, Value] {
    const label = formatPath(path);
    if (hasWord(field)) {
      const mark = this.word(field.word, label);
      this.known.set(field, numberOfCode(field, mark.code));
      return [mark, this.valueOf(field, mark.code, path)];
    }
    if (field.kind === "signature") {
      const mark = this.claim(8 * field.bytes, label);
      this.bits.position += 8 * field.bytes;
      this.verifySignature(field, mark.offset / 8);
      return [mark, null];
    }
    if (field.kind === "letters") return this.letters(field, path);
    if (field.kind === "digits") return this.digits(field, path);
    if (field.kind === "check") {
      const mark = this.word(field.word, label);
      this.verify(field, mark.offset / 8, Number(mark.code), mark);
      return [mark, null];
    }
    if (field.kind === "bcd") {
      const mark = this.claim(4 * field.digits, label);
      const digits = this.bits.takeDigits(field.digits);
      if (digits === undefined && field.reported) throw this.outOfRange(path, "holds a nibble above 9");
      return [mark, digits ?? null];
    }
    const length = this.byteLength(field, path);
    const mark = this.claim(8 * length, label);
    const bytes = this.bits.takeBytes(length);
    if (field.kind === "bytes") return [mark, toHex(bytes)];
    const text = decodeString(bytes, field.encoding);
    const isCounted = field.length.kind === "prefix" || field.length.kind === "field";
    return [mark, isCounted ? text : untilNul(text)];
  }

  private byteLength(field: StringField | BytesField, path: Path): number {
    const { length } = field;
    const unit = field.kind === "string" ? field.unitBytes : 1;
    const available = this.left / 8;
    if (length.kind === "rest") return Math.min(length.max, available - (available % unit));
    if (length.kind === "nul") {
      const found = lengthToNul(this.bits.bytes.subarray(0, this.end / 8), this.bits.position / 8, unit);
      if (Math.min(found, available - unit) > length.max) {
        throw this.outOfRange(path, `has no NUL within its max of ${length.max} bytes`);
      }
      return Math.min(found, available) + unit;
    }
    const amount = this.amount(length, path);
    if (amount % unit) throw this.outOfRange(path, `is UTF-16 in ${amount} bytes`);
    return amount;
  }

  private valueOf(field: WordField, code: bigint, path: Path): Value {
    if (field.kind === "bool") return code === 1n;
    if (field.kind === "const") {
      if (code === field.code) return null;
      throw new MotepackError(
        "no message",
        `the packet does not match ${this.message.name}: ${formatPath(path)} is ${mismatch(code, field.code)}`,
        "Check that the schema is the one that the sender uses.",
      );
    }
    if (code === field.missing) return null;
    if (field.kind === "float") {
      const value = floatOfCode(code, field.word.bits);
      return field.optional && Number.isNaN(value) ? null : value;
    }
    const raw = rawOfCode(field, code);
    if (field.kind === "enum") return field.names.get(Number(raw)) ?? Number(raw);
    if (field.ranged && raw > field.max && (field.reported || field.measures)) {
      const limit = `${field.max} (${scaledValue(field.scale, field.max)})`;
      throw this.outOfRange(path, `has code ${raw}, and its range ends at code ${limit}`);
    }
    if (isWide(field)) return raw;
    const value = scaledValue(field.scale, raw);
    if (field.measures) this.lengths.set(field, value);
    return value;
  }

  private word(word: Word, label: string): Mark & { code: bigint } {
    return Object.assign(this.claim(word.bits, label), { code: this.bits.takeWord(word) });
  }

  private claim(bits: number, label: string): Mark {
    const offset = this.bits.position;
    if (bits > this.left) throw this.short(bytesFor(offset + bits), label);
    const mark = { label, offset, bits };
    this.marks?.push(mark);
    return mark;
  }

  private short(endByte: number, label: string): MotepackError {
    const { name, minBits, fixed } = this.message;
    const size = plural(this.before + this.bits.bytes.length, "byte");
    const needed = `${fixed ? "" : "at least "}${this.before + Math.max(bytesFor(minBits), endByte)}`;
    return new MotepackError(
      "short",
      this.bound
        ? `the packet is too short: in its ${size}, ${label} does not fit ${this.bound}`
        : `the packet is too short: ${size}, and ${name} needs ${needed} (it ends at ${label})`,
      "Check that the whole packet was captured, and that the schema is the sender's.",
    );
  }

  private outOfRange(path: Path, problem: string): MotepackError {
    return new MotepackError(
      "out of range",
      `${this.message.name}.${formatPath(path)} is out of range: it ${problem}`,
      "The packet is damaged, or its sender uses another schema.",
    );
  }
}
