import type { Inlined } from "../../plan/javascript/body.ts";
import { allFields, bytesFor, type Field } from "../../schema/layout.ts";
import type { Obstacle } from "../obstacles.ts";
import type { FirmwareFunction } from "./functions.ts";

// A micro:bit v1 has stack for a timer's callback, one generated function and one plain loop in it. So
// its code calls no runtime function that has a loop or a long expression.

/** A message and its frame must both fit in 350 variables, beside the program's own. */
const MOST_BYTES = 200;

/** The bytes that a code may touch when it starts at any bit. */
function bytesUnder(bits: string): number[] {
  return Array.from({ length: (Number(bits) + 14) >> 3 }, (_, i) => i);
}

/** Where a code's lowest bit lies: its byte in `spot`, and its place there in `used`. */
function lowestBit(at: string, bits: string, isBigEndian: boolean): string {
  return isBigEndian
    ? `var spot = ${at} + ${Number(bits) - 1}, used = ~spot & 7;\nspot >>= 3;`
    : `var spot = ${at}, used = spot & 7;\nspot >>= 3;`;
}

function overBytes(from: string, to: string, step: string): string {
  return `for (var spot = ${from}; spot < ${to}; spot++) ${step};`;
}

/** One loop runs over the bits, and takes in a byte at every eighth. */
function crc(take: (byte: string) => string, carry: string, shift: string): Inlined {
  return (result, bytes, from, to, poly, init) => `var ${result} = ${init}, used;
for (var spot = 8 * (${from}); spot < 8 * (${to}); spot++) used = spot & 7 ? 0 : ${take(`${bytes}[spot >> 3]`)}, ${result} ^= used, used = ${result} ${carry}, ${result} ${shift} 1, ${result} ^= used && ${poly};`;
}

/** The runtime's functions of the same names, as statements. */
export const INLINED: Record<string, Inlined> = {
  putAt(result, bytes, at, code, bits, isBigEndian) {
    const next = isBigEndian === "1" ? "--" : "++";
    const higher = bytesUnder(bits)
      .slice(1)
      .map(
        (i) =>
          `${result} >>>= ${i === 1 ? "8 - used" : 8};\nif (${result}) ${bytes}[${next}spot] |= ${result} & 255;`,
      );
    return `var ${result} = ${code};
${lowestBit(at, bits, isBigEndian === "1")}
${bytes}[spot] |= ${result} << used & 255;
${higher.join("\n")}`;
  },
  takeAt(result, bytes, at, bits, isBigEndian) {
    // Espruino throws at an index below zero.
    const step = isBigEndian === "1" ? "if (--spot >= 0)" : "spot++;";
    const higher = bytesUnder(bits)
      .slice(1)
      .map((i) => `${step} ${result} |= ${bytes}[spot] << ${8 * i - 8} << 8 - used;`);
    return `${lowestBit(at, bits, isBigEndian === "1")}
var ${result} = ${bytes}[spot] >> used;
${higher.join("\n")}
${result} = ${result} << ${32 - Number(bits)} >>> ${32 - Number(bits)};`;
  },
  sumOf: (result, bytes, from, to) =>
    `var ${result} = 0;\n${overBytes(from, to, `${result} += ${bytes}[spot]`)}`,
  xorOf: (result, bytes, from, to) =>
    `var ${result} = 0;\n${overBytes(from, to, `${result} ^= ${bytes}[spot]`)}`,
  fletcherOf: (result, bytes, from, to) => `var ${result} = 0, used = 0;
${overBytes(from, to, `used += ${bytes}[spot], ${result} += used & 255`)}
${result} = ${result} << 8 | used & 255;`,
  crcDown: crc((byte) => byte, "& 1", ">>>="),
  crcUp: crc((byte) => `${byte} << 24`, ">> 31", "<<="),
  nearest: (result, value) => `var used = ${value}, ${result} = Math.floor(used);
if (used - ${result} >= 0.5) ${result}++;`,
  float32Code: (
    result,
    value,
  ) => `var used = new Float32Array([${value}]), spot = new Int32Array(used.buffer), ${result} = spot[0];
used = used[0] - used[0];
if (used !== 0 && ${value} - ${value} === 0) ${result}--;`,
  float64Code: (result, value) =>
    `var used = new Float64Array([${value}]), ${result} = new Int32Array(used.buffer);`,
  float16Code: (result, value) => `var used = Math.abs(${value}), spot = 0;
if (used > 65504) used = 65504;
for (used *= 16777216; used >= 2048; spot += 1024) used /= 2;
var ${result} = used | 0;
used -= ${result};
if (used > 0.5 || used === 0.5 && ${result} & 1) ${result}++;
${result} += spot;
if (${value} - ${value} !== 0) ${result} = 31744;
if (${value} < 0 || 1 / ${value} < 0) ${result} |= 32768;`,
  float16: (result, code) => `var spot = ${code} >> 10 & 31, used = ${code} & 1023, ${result} = used;
if (spot) ${result} += 1024, ${result} *= 1 << spot - 1;
${result} /= 16777216;
if (spot > 30) ${result} = used ? NaN : Infinity;
if (${code} >> 15) ${result} = -${result};`,
  sliceBytes: (result, bytes, start, length) =>
    `var ${result} = new Uint8Array(${bytes}.buffer, ${start}, ${length});`,
  untilNul: (result, text) => `var ${result} = ${text};\n${result} = ${result}.split("\\0")[0] || "";`,
  cutText: (result, text, max) => `var spot = ${max};
while (spot && ${text}.charCodeAt(spot) >> 6 === 2) spot--;
var ${result} = ${text}.substr(0, spot);`,
  rawBytes: (result, value) => `var ${result} = ${value}, spot, digit, used = 0;
if (typeof ${value} == "string") ${result} = ${value}.length & 1 ? 0 : [];
for (spot = 0; ${result} && ${result} !== ${value} && spot < ${value}.length; spot++) digit = "0x" + ${value}[spot], used = 16 * used + +digit, ${result}[spot >> 1] = used, used = spot & 1 ? 0 : used;
for (spot = 0; ${result} && spot < ${result}.length; spot++) used = ${result}[spot], ${result} = used === (used & 255) && ${result};`,
  hexText: (result, list) => `var ${result} = "", used = ${list};
${overBytes("0", "used.length", `${result} += "0123456789abcdef"[used[spot] >> 4], ${result} += "0123456789abcdef"[used[spot] & 15]`)}`,
};

function isDeep(field: Field): boolean {
  const isOtherText = field.kind === "string" && field.encoding !== "utf8";
  return isOtherText || ["bcd", "letters", "signature", "items"].includes(field.kind);
}

function noStackFor(what: string, hint: string): Obstacle {
  return [`a micro:bit v1 has too little stack for ${what}`, `${hint}, or use a micro:bit v2.`];
}

export const SHALLOW_RELAY = noStackFor("relay", "Print the packet's bytes, and read them with --line");

/** Why a micro:bit v1 cannot run this function, if it cannot. */
export function shallowObstacle({ name, verb, message }: FirmwareFunction): Obstacle | undefined {
  if (verb === "on") return noStackFor(name, "Gather the bytes yourself and unpack them");
  if (message.batch) return noStackFor(`the batch ${message.name}`, "Send each reading by itself");
  if (!message.fixed)
    return noStackFor(`${message.name}, whose size varies`, "Give each field a fixed size and no if");
  if (bytesFor(message.maxBits) > MOST_BYTES)
    return [
      `a micro:bit v1 has too few variables for ${message.name}, which is longer than ${MOST_BYTES} bytes`,
      "Split it into smaller messages, or use a micro:bit v2.",
    ];
  const deep = allFields(message.fields).find(isDeep);
  return deep && noStackFor(`the field ${deep.label}`, "Use numbers, flags, names, bytes or UTF-8 text");
}
