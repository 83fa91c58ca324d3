import { MotepackError, plural } from "../base/errors.ts";
import { fieldsAmong, formulasOf, inputsBehind, usesRest } from "../schema/formula/formula.ts";
import { allFields, isCheck, takesRest, type Field, type Layout, type Message } from "../schema/layout.ts";
import { matchMessage } from "./match.ts";
import { olderMatch } from "./older-layouts.ts";
import { PayloadReader, type Mark } from "./read.ts";
import type { Packet } from "./reading.ts";

/** How many bits of a packet came. */
export function bitLength({ bytes, missingBits = 0 }: Packet): number {
  return 8 * bytes.length - missingBits.toString(2).replaceAll("0", "").length;
}

function goesByItsEnd({ fields }: Message): boolean {
  return allFields(fields).some((field) => takesRest(field) || formulasOf(field).some(usesRest));
}

/** True for a field that only fills a gap, so that its bits change no reading. */
function isFiller(field: Field, { fields }: Message): boolean {
  if (field.reported || field.kind === "const" || field.kind === "digits" || isCheck(field)) return false;
  if (field.kind === "number" && field.measures) return false;
  return !fieldsAmong(inputsBehind(allFields(fields).flatMap(formulasOf))).some((named) => named === field);
}

/** The packet's message, if it has one, and the bits that it reads, even if it then refuses them. */
function trace(layout: Layout, { bytes, port }: Packet): { message?: Message; marks: Mark[] } {
  const marks: Mark[] = [];
  let message: Message | undefined;
  try {
    message = olderMatch(layout, bytes, port) ?? matchMessage(layout, bytes, port);
    new PayloadReader(message, bytes, marks).read();
  } catch (error) {
    if (!(error instanceof MotepackError)) throw error;
  }
  return { message, marks };
}

/** A mask of the bits in the byte at bit `start` that a reading depends on. */
function bitsUsed(message: Message, marks: readonly Mark[], start: number): number {
  let used = 0;
  for (const { offset, bits, field } of marks) {
    if (offset + bits <= start || (field && isFiller(field, message))) continue;
    for (let bit = Math.max(0, offset - start); bit < offset + bits - start; bit++)
      used |= message.bigEndian ? 0x80 >> bit : 1 << bit;
  }
  return used;
}

function tooShort({ name, fixed, bigEndian }: Message, received: number, needed: number): MotepackError {
  const size = plural(received, "bit");
  if (received < needed)
    return new MotepackError(
      "short",
      `the packet is too short: ${size}, and ${name} needs ${fixed ? "" : "at least "}${needed}`,
      "Check that the whole packet was captured, and that the schema is the sender's.",
    );
  return new MotepackError(
    "short",
    `the packet is too short: ${name} reads its last byte from the ${bigEndian ? "highest" : "lowest"} bit on, and its ${size} fill only the other end`,
    `To read bits in the order in which they came, give the message endian: ${bigEndian ? "little" : "big"}.`,
  );
}

/**
 * The bytes to decode. A last byte that came only in part is among them if the message needs it,
 * and the packet is refused if its reading would depend on a bit that never came.
 */
export function bytesToDecode(layout: Layout, packet: Packet): Uint8Array {
  const { bytes, missingBits } = packet;
  if (!missingBits) return bytes;
  const whole = bytes.subarray(0, -1);
  const { message, marks } = trace(layout, packet);
  if (!message) return whole;
  const end = marks.reduce((last, { offset, bits }) => Math.max(last, offset + bits), message.minBits);
  if (end <= 8 * whole.length) return whole;
  if (end <= 8 * bytes.length && !(bitsUsed(message, marks, 8 * whole.length) & missingBits)) return bytes;
  if (end > message.minBits && goesByItsEnd(message)) return whole;
  throw tooShort(message, bitLength(packet), end);
}
