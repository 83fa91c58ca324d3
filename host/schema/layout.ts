import type { Spelling } from "../../firmware/shared/digits.ts";
import type { Digest } from "./digests.ts";
import type { Operator } from "./formula/operators.ts";

/** A schema worked out to the bit. Everything else in the project reads this, never the schema. */
export interface Layout {
  messages: Message[];
  /** The lock's layouts that the schema no longer has. They are only ever decoded. */
  older: Message[];
  /** `holds` has the fingerprints in it. */
  lock: { holds: number[]; warnings: string[] };
  serial: Framing;
  chained: boolean;
  /** Where several schemas are given, this has all their messages, and a packet may be of any one of these. */
  alternatives?: Layout[];
}

/** These add a check and the fingerprint to each payload. */
export type SealedFraming = "text" | "cobs";
/** These are other people's, and only mark where a bare payload ends. */
export const DELIMITED_FRAMINGS = ["slip", "hdlc", "packetserial", "serialtransfer"] as const;
export type DelimitedFraming = (typeof DELIMITED_FRAMINGS)[number];
export type Framing = SealedFraming | DelimitedFraming | "raw";

export function isSealed(framing: Framing): framing is SealedFraming {
  return framing === "text" || framing === "cobs";
}

export function isDelimited(framing: Framing): framing is DelimitedFraming {
  return framing !== "raw" && !isSealed(framing);
}

export interface Message {
  name: string;
  /** File, line and column, for errors that only a target can find. */
  where: string;
  doc?: string;
  fields: Field[];
  bigEndian: boolean;
  port?: number;
  radio?: Radio;
  minBits: number;
  /** Infinity where a field has no `max`. */
  maxBits: number;
  /** Every value whose place is the same in each payload, in wire order. */
  slots: Slot[];
  /** True if the slots are the whole message. */
  fixed: boolean;
  /** The bytes that hold constants, which tell this message from the others. */
  signature: SignatureByte[];
  node?: Field;
  counter?: NumberField;
  /** Its value is the reading's time. */
  clock?: Clock;
  uptime?: Uptime;
  /** True if only its size tells it from another message, so a packet must have just that size. */
  isToldBySize?: boolean;
  /** Why it cannot be packed, if it is for decoding only. */
  decodeOnly?: string;
  batch?: Batch;
  fingerprint: number;
  hasAutoId?: boolean;
  /** Where several models are decoded, its own. Its name then starts with that and a dot. */
  model?: string;
  /** True for a codec's. A later one with its `name` and `where` has a place for all its values. */
  grows?: boolean;
  /** True for a layout that only the lock has. */
  isOlder?: boolean;
  /** True if an older layout's id or port tells its packets from those of all others. */
  isMarked?: boolean;
  /** All of the schema that makes it, as one line for the lock. */
  definition(): string;
}

/** A field that a formula may name. */
export type Operand = WordField | DigitsField | ComputedField;

/** A number in the reading that one of several fields may give: the first of that name. */
export interface Lookup {
  kind: "lookup";
  name: string;
  /** A flat field, whose members lie beside the value. */
  anchor: Field;
}

export type Term =
  | { kind: "number"; value: number }
  | { kind: "field"; field: Operand }
  | Lookup
  | { kind: "rest" }
  | { kind: "operation"; operator: Operator; operands: Term[] };

export type Input = Extract<Term, { kind: "field" | "lookup" | "rest" }>;

export interface Formula {
  /** As the schema has it, for messages alone. */
  text: string;
  term: Term;
  /** All that it reads. */
  inputs: Input[];
}

/** An exact fraction with a positive denominator. */
export interface Ratio {
  top: bigint;
  bottom: bigint;
}

export interface Clock {
  /** The key of the reading that holds the time. */
  name: string;
  microsPerUnit: number;
  /** True if its values are not all whole milliseconds. */
  hasMicros: boolean;
  /** From 1970 to the field's epoch. */
  epochMs: number;
}

/** A board's own clock. */
export interface Uptime {
  /** Its key in the reading. */
  name: string;
  secondsPerUnit: number;
  /** The value at which it wraps to 0. */
  modulus: number;
}

/** Up to 32 bits of a payload, whose change from one reading to the next is coded as one number. */
export interface Lane {
  offset: number;
  bits: number;
}

/** The times of a batch's readings, in codes of its field with `once`. */
export interface Grid {
  field: NumberField;
  /** Where the code lies in a payload. */
  parts: (Lane & Piece)[];
  /** From one reading to the next. */
  step: number;
  highest: number;
  /** True if 0 follows `highest`. */
  wraps: boolean;
}

/** How readings share a packet. The message's own sizes are those of one reading. */
export interface Batch {
  /** The size of a full packet. */
  bytes: number;
  /** Seconds between readings. */
  every?: number;
  /** Set if the time or the uptime goes with the first reading only. */
  once?: Grid;
  /** The bit where the second reading starts. */
  start: number;
  lanes: Lane[];
  laneBits: number;
  /** They go once in a packet, so a reading in which they differ starts the next. */
  nodeLanes: Lane[];
}

export interface LoraRate {
  spreading: number;
  kHz: number;
  /** The share of the time that a device may send, where the law sets one. */
  dutyCycle?: number;
}

export interface Radio {
  name: string;
  bytes: number;
  /** True if it fills each packet up with zeros. */
  pads?: boolean;
  /** For a LoRaWAN data rate. */
  lora?: LoraRate;
}

export interface SignatureByte {
  index: number;
  mask: number;
  value: number;
}

export interface Slot {
  field: Leaf;
  /** Names and array indexes from the message down to the value. */
  path: (string | number)[];
  offset: number;
  bits: number;
}

/** `bits` bits of a code, from its bit `shift` up. Never more than 32, and never across bit 32. */
export interface Piece {
  shift: number;
  bits: number;
}

/** An unsigned code on the wire: its pieces follow each other, each in the message's bit order. */
export interface Word {
  bits: number;
  pieces: Piece[];
}

/** How many elements or bytes. `max` is exact when fixed, and Infinity where the schema gives none. */
export type Extent =
  | { kind: "fixed" | "rest" | "nul"; max: number }
  | { kind: "prefix"; max: number; word: Word }
  | { kind: "field"; max: number; source: NumberField };

export interface FieldBase {
  name: string;
  /** The names of its groups and its own, joined by dots. */
  label: string;
  reported: boolean;
  unit?: string;
  doc?: string;
  count?: Extent;
  /** Zero bits fill up to a byte before its count and before each element. */
  aligned: boolean;
  /** Where this is false, the field takes no bits and is left out. */
  condition?: Formula;
  /** For a field that takes the rest: what follows it, from the next byte on, if anything does. */
  tail?: Tail;
}

/** The bytes at a payload's end: some always, and more for each condition that holds. */
export interface Tail {
  bytes: number;
  optional: { condition: Formula; bytes: number }[];
}

export type Sign = "unsigned" | "twos" | "magnitude";

/** value = (raw × multiplier + addend) / divisor, in lowest terms. */
export interface Scale {
  multiplier: bigint;
  addend: bigint;
  divisor: bigint;
}

export interface IntegerCoding {
  word: Word;
  sign: Sign;
  /** The raw values that may be packed. */
  min: bigint;
  max: bigint;
  /** The code that stands for null. */
  missing?: bigint;
}

export interface NumberField extends FieldBase, IntegerCoding {
  kind: "number";
  scale: Scale;
  /** True for a `range`: codes above `max` are errors. */
  ranged: boolean;
  role?: "node" | "counter" | "time" | "uptime";
  /** True if a later field takes its length or count from this one. */
  measures: boolean;
}

export interface EnumField extends FieldBase, IntegerCoding {
  kind: "enum";
  names: Map<number, string>;
  role?: "node";
}

export interface ConstField extends FieldBase {
  kind: "const";
  word: Word;
  code: bigint;
}

export interface BoolField extends FieldBase {
  kind: "bool";
  word: Word;
  /** A `_` flag is set if any of these fields is given. Each stands after the groups that lead down to it. */
  announces?: Field[][];
}

export interface FloatField extends FieldBase {
  kind: "float";
  word: Word;
  missing?: bigint;
  /** True if every NaN reads as null. */
  optional: boolean;
}

export type Encoding = "utf8" | "ascii" | "latin1" | "utf16le";

export interface StringField extends FieldBase {
  kind: "string";
  length: Extent;
  encoding: Encoding;
  /** Bytes in one code unit, and so in the NUL. */
  unitBytes: 1 | 2;
  role?: "node";
}

export interface BytesField extends FieldBase {
  kind: "bytes";
  length: Extent;
  role?: "node";
}

export interface BcdField extends FieldBase {
  kind: "bcd";
  digits: number;
  role?: "node";
}

/** A number that is spelled in digits, as BCD or in ASCII. */
export interface DigitsField extends FieldBase {
  kind: "digits";
  bytes: number;
  scale: Scale;
  spelling: Spelling;
  role?: "node" | "time";
}

/** Text in which each character is its index in an alphabet. */
export interface LettersField extends FieldBase {
  kind: "letters";
  length: Extent;
  alphabet: string;
  /** Of one character. */
  word: Word;
}

export interface CheckField extends FieldBase {
  kind: "check";
  word: Word;
  digest: Digest;
  /** The first byte that it covers. */
  from: number;
}

/** The first bytes of an HMAC-SHA-256. */
export interface SignatureField extends FieldBase {
  kind: "signature";
  bytes: number;
  /** The first byte that it covers. */
  from: number;
  key(): Uint8Array;
}

/** It takes no bits. */
export interface ComputedField extends FieldBase {
  kind: "computed";
  formula: Formula;
  step?: Ratio;
  isFlag: boolean;
  role?: "time";
}

export interface GroupField extends FieldBase {
  kind: "group";
  fields: Field[];
  /** Its fields are reported as those of the group around it. */
  flat: boolean;
  /** For the flat group of one item's fields. */
  tag?: number;
  /** True if it is flat, and an earlier field that may be left out has one of its names. */
  sharesNames?: boolean;
}

export type Item = GroupField & { tag: number };

export interface ItemsField extends FieldBase {
  kind: "items";
  flat: boolean;
  /** The unreported fields that start each item. */
  head: Field[];
  tag: Formula;
  /** Set if the head is just the tag, so that the items can be packed. */
  plainTag?: NumberField;
  suffix?: Formula;
  /** An item's bytes after its head. */
  size?: Formula;
  items: Item[];
  /** So many zeros at the end are one whole item, and no padding. */
  zeroItemBytes?: number;
}

export type WordField = NumberField | EnumField | ConstField | BoolField | FloatField;
export type Leaf =
  WordField | StringField | BytesField | BcdField | DigitsField | LettersField | CheckField | SignatureField;
export type Field = Leaf | ComputedField | GroupField | ItemsField;

/** The widest integer that a double holds exactly. */
export const DOUBLE_BITS = 53;

/** The fields just inside a group, or an items field's head and items. */
export function childrenOf(field: Field): Field[] {
  if (field.kind === "items") return [...field.head, ...field.items];
  return field.kind === "group" ? field.fields : [];
}

/** Every field, each group before its members. */
export function allFields(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => [field, ...allFields(childrenOf(field))]);
}

export function isFlat(field: Field): field is GroupField | ItemsField {
  return (field.kind === "group" || field.kind === "items") && field.flat;
}

/** True for a field that is worked out from the bytes before it. */
export function isCheck(field: Field): field is CheckField | SignatureField {
  return field.kind === "check" || field.kind === "signature";
}

export function takesRest(field: Field): boolean {
  return field.kind === "items" || extentsOf(field).some(({ kind }) => kind === "rest");
}

/** True for a field whose value is one code on the wire. */
export function hasWord(field: Field): field is WordField {
  switch (field.kind) {
    case "number":
    case "enum":
    case "const":
    case "bool":
    case "float":
      return true;
    case "string":
    case "bytes":
    case "bcd":
    case "digits":
    case "letters":
    case "check":
    case "signature":
    case "computed":
    case "group":
    case "items":
      return false;
  }
}

export function extentsOf(field: Field): Extent[] {
  return [field.count, "length" in field ? field.length : undefined].filter((extent) => !!extent);
}

export function isWide(field: Field): boolean {
  return field.kind === "number" && field.word.bits > DOUBLE_BITS;
}

/** True if its value is a number, or for a computed field perhaps a flag. */
export function isNumeric({ kind }: Field): boolean {
  return kind === "number" || kind === "float" || kind === "digits" || kind === "computed";
}

export function isNullable(field: Field): boolean {
  return field.kind === "computed" || ("missing" in field && field.missing !== undefined);
}

/** True if a board's program supplies the value: the packer itself fills in counters and lengths. */
export function isSupplied(field: Field): boolean {
  if (field.kind === "computed") return false;
  return field.reported && !(field.kind === "number" && (field.role === "counter" || field.measures));
}

export function differInConstants(a: Pick<Message, "signature">, b: Pick<Message, "signature">): boolean {
  const others = new Map(b.signature.map((byte) => [byte.index, byte]));
  return a.signature.some(({ index, mask, value }) => {
    const other = others.get(index);
    return !!other && ((value ^ other.value) & mask & other.mask) !== 0;
  });
}

/** Every layout that can be decoded. */
export function allMessages({ messages, older }: Layout): Message[] {
  return [...messages, ...older];
}

export function bytesFor(bits: number): number {
  return Math.ceil(bits / 8);
}

/** Items may repeat, so `maxBits` bounds only what is packed of such a message, and not what is received. */
export function hasItems({ fields }: Message): boolean {
  return allFields(fields).some(({ kind }) => kind === "items");
}

/** The seconds by which a batch's readings are counted back from their packet. An uptime or a `once` says it better. */
export function agingInterval({ batch, uptime }: Message): number | undefined {
  return uptime || batch?.once ? undefined : batch?.every;
}

export function largestPacket(message: Message): number {
  return message.batch?.bytes ?? bytesFor(message.maxBits);
}

/** `samples[0].x` */
export function formatPath(path: readonly (string | number)[]): string {
  return path.map((step, i) => (typeof step === "number" ? `[${step}]` : i ? `.${step}` : step)).join("");
}

/** What a gateway is built with: it relays payloads without knowing them. */
export const NO_MESSAGES: Layout = {
  messages: [],
  older: [],
  lock: { holds: [], warnings: [] },
  serial: "text",
  chained: false,
};
