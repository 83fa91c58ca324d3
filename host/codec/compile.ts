import { isSigned } from "../schema/signatures.ts";
import { bytesFor, type Message, type Sign, type SignatureField } from "../schema/layout.ts";
import { spelledValue } from "../../firmware/shared/digits.ts";
import * as formulas from "../../firmware/shared/formulas.ts";
import { float16 } from "../../firmware/shared/half-floats.ts";
import * as items from "../../firmware/shared/items.ts";
import { digestOf, type Digest } from "../schema/digests.ts";
import { asciiLiteral } from "../base/escape.ts";
import { float32, float64 } from "../base/floats.ts";
import { toHex } from "../base/hex.ts";
import { printUnpack } from "../plan/javascript/printer.ts";
import { planUnpack } from "../plan/plan.ts";
import { scaledValue } from "../schema/ratio.ts";
import { rawOfCode, wordOf } from "../schema/words.ts";
import { BitReader } from "./bits.ts";
import { PayloadReader } from "./read.ts";
import type { Values } from "./reading.ts";
import { decodeString, lengthToNul, untilNul } from "./text.ts";

export interface CompiledMessage {
  message: Message;
  /** Undefined for a bad packet: PayloadReader says what is wrong with it. */
  unpack: (bytes: Uint8Array) => Values | undefined;
  /** How many bytes the last packet's message took. */
  consumed: number;
  /** Set once a packet has had an item that the schema lacks. PayloadReader says which. */
  hasUnknownTag: boolean;
  /** Set once a packet has been refused that more bytes might mend. */
  isShort?: boolean;
}

/** V8 keeps an array of up to this many bytes on its heap, where a copy costs less than a view. */
const SMALL_ARRAY = 64;

function sliceBytes(bytes: Uint8Array, start: number, length: number): Uint8Array {
  if (length > SMALL_ARRAY || start + length > bytes.length) return bytes.subarray(start, start + length);
  const copy = new Uint8Array(length);
  for (let i = 0; i < length; i++) copy[i] = bytes[start + i]!;
  return copy;
}

/** What the printed code calls. */
const helpers = {
  takeAt: (bytes: Uint8Array, at: number, bits: number, bigEndian: number): number =>
    new BitReader(bytes, !!bigEndian, at).take(bits),
  sliceBytes,
  hexText: (bytes: Uint8Array): string => toHex(bytes),
  digitText: (bytes: Uint8Array, bigEndian: number): string | undefined =>
    new BitReader(bytes, !!bigEndian).takeDigits(2 * bytes.length),
  takeLetters(
    bytes: Uint8Array,
    at: number,
    count: number,
    bits: number,
    bigEndian: number,
    alphabet: string,
    isFilled: number,
  ): string | undefined {
    return new BitReader(bytes, !!bigEndian, at).takeLetters(count, bits, alphabet, !!isFilled);
  },
  spelledValue,
  lengthToNul,
  digestOf,
  isSigned,
  float16,
  ...formulas,
  ...items,
  utf8Text: (bytes: Uint8Array): string => decodeString(bytes, "utf8"),
  asciiText: (bytes: Uint8Array): string => decodeString(bytes, "ascii"),
  latin1Text: (bytes: Uint8Array): string => decodeString(bytes, "latin1"),
  utf16leText: (bytes: Uint8Array): string => decodeString(bytes, "utf16le"),
  untilNul,
  float32,
  float64,
  wideInteger: (high: number, low: number, bits: number, sign: Sign): bigint =>
    rawOfCode({ word: wordOf(bits, false), sign }, (BigInt(high) << 32n) | BigInt(low)),
};

function generate(message: Message, compiled: CompiledMessage): CompiledMessage["unpack"] {
  const constants: string[] = [];
  const exact: ((raw: number) => number)[] = [];
  const digests: Digest[] = [];
  const signatures: SignatureField[] = [];
  const plan = planUnpack(message, {
    cells: "bytes",
    formulas: "exact",
    unrolledValues: 256,
    length: "bytes.length",
  });
  const { statements, values } = printUnpack(message, plan, {
    quote: asciiLiteral,
    fail: (_reason, isShort) => (isShort ? "{ compiled.isShort = true; return; }" : "return;"),
    constant(expression) {
      const name = `names${constants.length}`;
      constants.push(`const ${name} = ${expression};`);
      return name;
    },
    isSigned(field, at) {
      signatures.push(field);
      return `isSigned(signatures[${signatures.length - 1}], bytes, ${at})`;
    },
    unknownTag: () => "compiled.hasUnknownTag = true;",
    digest(digest, range) {
      digests.push(digest);
      return `digestOf(digests[${digests.length - 1}], ${range})`;
    },
    exactValue({ scale }, raw) {
      exact.push((value) => scaledValue(scale, BigInt(value)));
      return `exact[${exact.length - 1}](${raw})`;
    },
  });
  const consumed = message.fixed ? "" : `compiled.consumed = ${plan.end};`;
  const source = `"use strict"; ${constants.join("\n")} return function (bytes) {\n${statements}\n${consumed}\nreturn ${values};\n};`;
  const link = new Function("compiled", "exact", "digests", "signatures", ...Object.keys(helpers), source);
  return link(compiled, exact, digests, signatures, ...Object.values(helpers)) as CompiledMessage["unpack"];
}

export function compileMessage(message: Message): CompiledMessage {
  const compiled: CompiledMessage = {
    message,
    consumed: bytesFor(message.minBits),
    hasUnknownTag: false,
    unpack(bytes) {
      const payload = new PayloadReader(message, bytes);
      const values = payload.read();
      compiled.consumed = bytesFor(payload.bits.position);
      compiled.hasUnknownTag = payload.warnings.length > 0;
      return values;
    },
  };
  try {
    compiled.unpack = generate(message, compiled);
  } catch (error) {
    // A page's content security policy can forbid compiling. The reader then serves alone.
    if (!(error instanceof EvalError)) throw error;
  }
  return compiled;
}
