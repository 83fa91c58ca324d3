import {
  isFlat,
  type BcdField,
  type BytesField,
  type DigitsField,
  type CheckField,
  type ComputedField,
  type Field,
  type Formula,
  type GroupField,
  type ItemsField,
  type LettersField,
  type NumberField,
  type SignatureField,
  type StringField,
  type Word,
  type WordField,
} from "../schema/layout.ts";
import type { Arithmetic } from "./arithmetic.ts";

// A message is lowered to moves, which say what happens in which order. `place` turns them into steps,
// which also say where. A printer knows only steps.

/** A value in a reading. A field with a count is a list, whose elements are members with an index. */
export interface Member<Kind extends Field = Field> {
  field: Kind;
  /** The group or the list that holds it. */
  owner?: Member;
  index?: Arithmetic;
  /** For an item: what joins its names. */
  suffix?: Arithmetic;
}

/** The variable that holds a field's code or a computed value, if all of the guards are true. */
export interface Held {
  variable: string;
  guards: string[];
}

export interface Operands {
  fields: ReadonlyMap<Field, Held>;
  /** Names the bytes that are left. */
  rest?: string;
}

/** A field that lies in whole bytes. */
export type RunField = StringField | BytesField | BcdField;

/** A code that is known now, or the name of the variable that holds it. */
export type Code = bigint | string;

/** What is the same wherever it stands in the payload. */
export type Action =
  /** With `bits`, the variable is a code of that width. Without, it is a size. */
  | { kind: "let"; name: string; value: Arithmetic; bits?: number; isSigned?: boolean }
  | { kind: "set"; name: string; value: Arithmetic }
  | { kind: "require"; brokenIf: Arithmetic; fault: string; isShort?: boolean }
  /** Formulas on values, which only JavaScript runs. */
  | { kind: "evaluate"; name: string; formula: Formula; operands: Operands; as: "condition" | "number" }
  | { kind: "compute"; member: Member<ComputedField>; name: string; operands: Operands; isReported: boolean }
  /** Unpacking: a group or a list starts and ends. */
  | { kind: "begin"; member: Member }
  | { kind: "end"; member: Member; count?: Arithmetic }
  | { kind: "toValue"; member: Member<WordField>; code: string }
  /** What follows may add to the open group or list any number of times. Formulas find it by `anchor`. */
  | { kind: "grow"; anchor?: Field }
  /** A field or an item that may be left out is there. */
  | { kind: "present"; member: Member }
  | { kind: "unknownTag"; label: string; tag: Arithmetic; byte: string }
  /** Names the index after the last byte before `end` that is not zero. */
  | { kind: "findDataEnd"; name: string; end: string }
  /** Packing: a group or a list is taken from what the caller gave. */
  | { kind: "openGroup"; member: Member<GroupField | ItemsField> }
  /** `count` names the number of elements to pack, where that varies. */
  | { kind: "openList"; member: Member; count?: string }
  /** With `isHeld`, later steps read the code by its name. */
  | { kind: "toCode"; member: Member<WordField>; code: string; isHeld: boolean }
  /** Names whether any of them is given. */
  | { kind: "isGiven"; name: string; members: Member[] }
  /** A field that may be left out is, or is not, to be packed. */
  | { kind: "expect"; member: Member; isThere: boolean }
  | { kind: "toLetters"; member: Member<LettersField>; length: string }
  /** `length` names the number of bytes to pack. */
  | { kind: "toBytes"; member: Member<StringField | BytesField>; length: string }
  /** The caller may have stated a size that the packer would fill in. */
  | { kind: "statedSize"; member: Member<NumberField>; size: string; isKnown: string };

export interface Repeat {
  kind: "repeat";
  index: string;
  times: Arithmetic;
  /** It ends early once fewer bits than this are left. */
  leastBits?: number;
  /** Set if it goes through a list of plain codes, which a target may be able to move all at once. */
  whole?: { member: Member<WordField>; direction: "put" | "take" };
  moves: Move[];
}

/** A number in digits, which boards refuse. `name` is the variable for its value, if one is wanted. */
export interface Digits {
  kind: "takeDigits" | "putDigits";
  member: Member<DigitsField>;
  length: number;
  name?: string;
}

export type Move =
  | Action
  | Repeat
  | { kind: "if"; when: string; moves: Move[]; otherwise?: Action[] }
  /** What follows a `choose` or a `while` starts with a `seek`, and so does each turn of the `while`. */
  | { kind: "choose"; on: Arithmetic; cases: { value: number; moves: Move[] }[]; otherwise: Action[] }
  | { kind: "while"; goesOnIf: Arithmetic; moves: Move[] }
  /** The bytes end at `length` for these moves. */
  | { kind: "limit"; length: string; moves: Move[] }
  /** Names the index of the next whole byte. `seek` goes to such an index. */
  | { kind: "here"; name: string }
  | { kind: "seek"; byte: string }
  /** Names the check of the bytes up to here. */
  | { kind: "digest"; name: string; field: CheckField }
  | { kind: "sign" | "verify"; field: SignatureField }
  | { kind: "takeLetters"; member: Member<LettersField>; length: Arithmetic }
  | { kind: "putLetters"; member: Member<LettersField>; length: string; room: Arithmetic }
  /** So many hidden characters. */
  | { kind: "skipLetters"; member: Member<LettersField>; length: Arithmetic }
  | { kind: "align" }
  | { kind: "skip"; bits: number }
  | { kind: "take"; code: string; word: Word }
  | { kind: "put"; code: Code; word: Word }
  /** Zeros, over which a `patch` of the same name writes later. */
  | { kind: "gap"; name: string; word: Word }
  | { kind: "patch"; name: string; code: string; word: Word }
  | { kind: "takeBytes"; member: Member<RunField>; length: Arithmetic }
  /** Zeros follow, up to `room`. */
  | { kind: "putBytes"; member: Member<RunField>; length: Arithmetic; room: Arithmetic }
  | Digits
  | { kind: "skipBytes"; length: Arithmetic }
  /** Each of these names a size: the bytes before a NUL, those that are left, and the bits that fill a byte. */
  | { kind: "findNul"; name: string; unitBytes: number }
  | { kind: "bytesLeft"; name: string }
  | { kind: "spareBits"; name: string };

/** `bits` bits of a code, from its bit `shift` up, which lie in a byte or a word from `cellShift` up. */
export interface Part {
  shift: number;
  bits: number;
  cellShift: number;
}

/** Writes all that one byte, or one little-endian word, holds. */
export interface Store {
  kind: "store";
  cellBits: 8 | 32;
  index: Arithmetic;
  /** True if an earlier step has written some of its bits. */
  keeps: boolean;
  constant: number;
  parts: (Part & { code: string; word: Word })[];
}

export interface Load {
  kind: "load";
  code: string;
  word: Word;
  parts: (Part & { index: Arithmetic })[];
}

export type Step =
  | Action
  | Load
  | Store
  /** Where it is not known how a code lies in its bytes. */
  | { kind: "take"; code: string; word: Word; bit: Arithmetic }
  | { kind: "put"; code: Code; word: Word; bit: Arithmetic }
  | { kind: "takeBytes"; member: Member<RunField>; length: Arithmetic; byte: Arithmetic }
  | { kind: "putBytes"; member: Member<RunField>; length: Arithmetic; byte: Arithmetic }
  | (Digits & { byte: Arithmetic })
  | { kind: "findNul"; name: string; unitBytes: number; byte: Arithmetic }
  | { kind: "takeLetters"; member: Member<LettersField>; length: Arithmetic; bit: Arithmetic }
  | { kind: "putLetters"; member: Member<LettersField>; length: string; bit: Arithmetic }
  | { kind: "digest"; name: string; field: CheckField; from: number; to: Arithmetic }
  | { kind: "sign" | "verify"; field: SignatureField; from: number; byte: Arithmetic }
  | { kind: "if"; when: string; steps: Step[]; otherwise?: Step[] }
  | { kind: "choose"; on: Arithmetic; cases: { value: number; steps: Step[] }[]; otherwise: Step[] }
  | { kind: "while"; goesOnIf: Arithmetic; steps: Step[] }
  | { kind: "takeList"; member: Member<WordField>; byte: Arithmetic; count: Arithmetic }
  | { kind: "putList"; member: Member<WordField>; byte: Arithmetic }
  /** `index` counts from 0, and holds the number of turns afterwards. */
  | { kind: "repeat"; index: string; goesOnIf: Arithmetic; steps: Step[] };

export interface Plan {
  steps: Step[];
  /** The index after the payload's last byte. */
  end: Arithmetic;
  /** True if a packer must start from bytes that are zero. */
  needsZeros: boolean;
}

/** Refuses a packet that more bytes might mend. */
export function tooShortIf(brokenIf: Arithmetic, fault = "the packet is too short"): Action {
  return { kind: "require", brokenIf, fault, isShort: true };
}

export function isList({ field, index }: Member): boolean {
  return !!field.count && index === undefined;
}

/** The group whose object holds a member, through flat ones. Undefined for the message itself. */
export function holderOf({ owner }: Member): Member | undefined {
  return owner && isFlat(owner.field) ? holderOf(owner) : owner;
}
