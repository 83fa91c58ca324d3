import { decodeBase64, isBase64Byte } from "../framing/base64.ts";
import { CHECK_BYTES, remainderOf } from "../framing/body.ts";
import { decodeCobs } from "../framing/cobs.ts";
import { LONGEST_FRAME } from "../framing/splitter.ts";
import { allMessages, bytesFor, type Layout } from "../schema/layout.ts";

const TILDE = 0x7e;
const body = new Uint8Array(LONGEST_FRAME);

/** Each of these unwraps the frame that `bytes` start with into `body`, and gives its length, or -1. */
function unwrapText(bytes: Uint8Array): number {
  if (bytes[0] !== TILDE) return -1;
  let end = 1;
  while (end < bytes.length && isBase64Byte(bytes[end]!)) end++;
  return decodeBase64(bytes, 1, end, body);
}

function unwrapCobs(bytes: Uint8Array): number {
  const start = bytes[0] ? 0 : 1;
  let end = start;
  while (end < bytes.length && bytes[end]) end += bytes[end]!;
  // Nearly every payload ends here, before a view is made.
  const isDelimited = end === bytes.length || (end < bytes.length && (start || end === bytes.length - 1));
  if (!isDelimited || end - start <= CHECK_BYTES) return -1;
  return decodeCobs(start ? bytes.subarray(start) : bytes, end - start, body);
}

/** Gives a test for bytes that start with a text or COBS frame of this schema. Its newline or zeros may be gone. */
export function frameTest(layout: Layout): (bytes: Uint8Array) => boolean {
  const messages = allMessages(layout);
  const fingerprints = new Set(messages.map(({ fingerprint }) => fingerprint));
  const shortestBody = Math.min(...messages.map(({ minBits }) => bytesFor(minBits))) + CHECK_BYTES;
  const isCobs = layout.serial === "cobs";
  const isOurs = (length: number): boolean =>
    length >= shortestBody && length <= body.length && fingerprints.has(remainderOf(body, length));
  const unwraps = (bytes: Uint8Array): boolean => isOurs(unwrapText(bytes)) || isOurs(unwrapCobs(bytes));
  // Every packet comes here, so most are ruled out by their size or their first byte.
  return (bytes) =>
    bytes.length > shortestBody && (isCobs || bytes[0] === TILDE || !bytes[0]) && unwraps(bytes);
}
