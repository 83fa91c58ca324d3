import { mismatch, MotepackError, plural } from "../base/errors.ts";
import { toHex } from "../base/hex.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import { bytesFor, type Layout, type Message } from "../schema/layout.ts";
import { BitReader, unpaddedLength } from "./bits.ts";

// The loops that run for each packet count by index: for…of costs about a tenth of a decode.

function takesPort(message: Message, port: number | undefined): boolean {
  return port === undefined || message.port === undefined || message.port === port;
}

/** A constant that a short packet does not reach counts as matched: the packet is then too short. */
export function couldBe(message: Message, bytes: Uint8Array, port: number | undefined): boolean {
  if (!takesPort(message, port)) return false;
  if (message.isToldBySize && bytes.length !== bytesFor(message.maxBits)) return false;
  for (let i = 0; i < message.signature.length; i++) {
    const { index, mask, value } = message.signature[i]!;
    if (index < bytes.length && (bytes[index]! & mask) !== value) return false;
  }
  return true;
}

/** Where only one message could be meant, which of its constants the packet lacks. */
function failedConstant([message, other]: readonly Message[], bytes: Uint8Array): string {
  for (const { field, offset } of message && !other ? message.slots : []) {
    if (field.kind !== "const" || offset + field.word.bits > 8 * bytes.length) continue;
    const code = new BitReader(bytes, message!.bigEndian, offset).takeWord(field.word);
    if (code !== field.code) return `: ${message!.name}.${field.label} is ${mismatch(code, field.code)}`;
  }
  return "";
}

/** Why the packets of an older layout cannot be known by their size, if they cannot. */
export function whySizeFails({ chained }: Layout, old: Message): string | undefined {
  const { fixed, batch, radio, minBits, maxBits } = old;
  if (radio?.pads) return `${radio.name} can add padding, which hides a packet's size`;
  if (chained) return "a chained packet can have any size";
  if (batch || minBits !== maxBits) return "their size varies";
  return fixed ? undefined : "a size is trusted only where every value has a fixed place";
}

/** Why a packet was not taken for one of an older layout that its id does not rule out. */
function whyNotOlder(layout: Layout, old: Message, bytes: Uint8Array): string | undefined {
  const size = bytesFor(old.maxBits);
  const isPadded = bytes.length > size && unpaddedLength(bytes) <= size;
  const padding = `this one seems to have padding after its ${plural(size, "byte")}`;
  return whySizeFails(layout, old) ?? (isPadded ? padding : undefined);
}

function adviceOnNoMatch(layout: Layout, bytes: Uint8Array, port: number | undefined): string {
  const unmarked = layout.older.filter((old) => !old.isMarked && couldBe(old, bytes, port));
  for (const old of unmarked) {
    const reason = whyNotOlder(layout, old, bytes);
    if (reason)
      return `The sender may run an older layout with no id of its own, such as ${formatFingerprint(old.fingerprint)}. Only their size could identify its packets, but ${reason}. Decode them with a copy of the old schema, or flash the sender again.`;
  }
  const sizes = unmarked.length ? "No older layout without an id has this packet's size. " : "";
  if (!layout.messages.some(({ hasAutoId }) => hasAutoId))
    return `${sizes}No message has the id or the constants that this packet has. Check that the schema is the one that the sender uses.`;
  const noId = unmarked.length ? "" : " If it sends no id at all, remove id: auto.";
  return `${sizes}The sender may use a version of the schema that motepack.lock does not record. Copy motepack.lock from the computer that flashed the sender, or flash the sender again.${noId}`;
}

function noMessage(layout: Layout, bytes: Uint8Array, port: number | undefined): MotepackError {
  const { messages } = layout;
  if (!messages.some((message) => takesPort(message, port))) {
    const ports = [...new Set(messages.map((message) => message.port))].join(", ");
    return new MotepackError("no message", `no message has port ${port}`, `The schema's ports are ${ports}.`);
  }
  const sized = messages.filter(
    (message) => message.isToldBySize && couldBe({ ...message, isToldBySize: false }, bytes, port),
  );
  if (sized.length) {
    const sizes = sized.map(({ name, maxBits }) => `${name} has ${bytesFor(maxBits)}`).join(", and ");
    return new MotepackError(
      "no message",
      `no message has the packet's ${plural(bytes.length, "byte")}: ${sizes}`,
      "Only their sizes tell these messages apart, so a packet must be whole, with no padding.",
    );
  }
  return new MotepackError(
    "no message",
    `no message matches the packet that starts ${toHex(bytes.subarray(0, 4), " ")}${failedConstant(
      messages.filter((message) => takesPort(message, port)),
      bytes,
    )}`,
    adviceOnNoMatch(layout, bytes, port),
  );
}

/** The one message that a packet's port and constants allow. */
export function matchMessage(layout: Layout, bytes: Uint8Array, port: number | undefined): Message {
  let found: Message | undefined;
  for (let i = 0; i < layout.messages.length; i++) {
    const message = layout.messages[i]!;
    if (!couldBe(message, bytes, port)) continue;
    if (found) return settle(layout, bytes, port);
    found = message;
  }
  if (found) return found;
  throw noMessage(layout, bytes, port);
}

function settle({ messages }: Layout, bytes: Uint8Array, port: number | undefined): Message {
  const candidates = messages.filter((message) => couldBe(message, bytes, port));
  const whole = candidates.filter(({ signature }) => signature.every(({ index }) => index < bytes.length));
  if (whole.length > 1) {
    const names = whole.map((message) => `${message.name} (port ${message.port})`).join(" or ");
    throw new MotepackError(
      "no message",
      `the packet could be ${names}`,
      "Give its LoRaWAN port as the option port.",
      "port needed",
    );
  }
  if (whole[0]) return whole[0];
  throw new MotepackError(
    "short",
    `the packet is too short: ${plural(bytes.length, "byte")} cannot show which message it is`,
    "Check that the whole packet was captured.",
  );
}
