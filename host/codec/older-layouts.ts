import { MotepackError, plural } from "../base/errors.ts";
import { jsonText } from "../base/escape.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import { bytesFor, type Layout, type Message } from "../schema/layout.ts";
import { unpaddedLength } from "./bits.ts";
import { couldBe } from "./match.ts";
import { PayloadReader } from "./read.ts";
import type { Values, Warning } from "./reading.ts";

// A bare packet has no fingerprint. An older layout takes it only on evidence that it is no other's.

function hasSizeOf({ fixed, batch, radio, maxBits }: Message, bytes: Uint8Array): boolean {
  return fixed && !batch && !radio?.pads && bytesFor(maxBits) === bytes.length;
}

function misfits({ fixed, batch, minBits }: Message, bytes: Uint8Array): boolean {
  return bytes.length < bytesFor(minBits) || (fixed && !batch && unpaddedLength(bytes) > bytesFor(minBits));
}

/** The older layouts that a packet is of: by its own id or port, or else by its size where no current one fits. */
export function olderMatches(
  { messages, older, chained }: Layout,
  bytes: Uint8Array,
  port: number | undefined,
): Message[] {
  const candidates = older.filter((message) => couldBe(message, bytes, port));
  if (!candidates.length) return candidates;
  const current = messages.filter((message) => couldBe(message, bytes, port));
  const marked = candidates.filter(({ isMarked }) => isMarked);
  if (!current.length && marked.length === 1) return marked;
  if (chained || !current.every((message) => misfits(message, bytes))) return [];
  return candidates.filter((message) => hasSizeOf(message, bytes));
}

/** The file that an older layout was read from. */
export function lockOf({ where }: Message): string {
  return where.replace(/:\d+:\d+$/, "");
}

/** How a layout's line in the lock starts. Its number would not do, since a build sorts new lines in. */
export function lineStart({ name, fingerprint }: Message): string {
  return `"${name} ${formatFingerprint(fingerprint)}"`;
}

/** For older layouts of one size. Deleting the line of one that a board runs would give its packets to another. */
export function adviceOnClash(rivals: readonly Message[]): string {
  return `In ${lockOf(rivals[0]!)}, their lines start ${rivals.map(lineStart).join(" and ")}. Delete each that no board runs, such as one that was built and never flashed. If boards run more than one, keep those lines and flash the boards again.`;
}

/** The one older layout that a packet is of, if any. A packet that fits several is refused. */
export function olderMatch(layout: Layout, bytes: Uint8Array, port: number | undefined): Message | undefined {
  const matches = olderMatches(layout, bytes, port);
  if (matches.length < 2) return matches[0];
  throw new MotepackError(
    "no message",
    `the packet could be of ${matches.length} older layouts, which each have ${plural(bytes.length, "byte")} and no id of their own`,
    adviceOnClash(matches),
  );
}

export function valuesBy(message: Message, bytes: Uint8Array): Values | undefined {
  try {
    return new PayloadReader(message, bytes).read();
  } catch (error) {
    if (error instanceof MotepackError) return undefined;
    throw error;
  }
}

function firstDifference(sent: Values, read: Values): string | undefined {
  return Object.keys(read).find((key) => jsonText(read[key]) !== jsonText(sent[key]));
}

/** The first value that is misread, as in `temperature is 21.37, and is read as 6.37`. */
export function misreading(sent: Values, read: Values): string | undefined {
  const name = firstDifference(sent, read);
  if (name === undefined) return undefined;
  const truth = Object.hasOwn(sent, name) ? `is ${jsonText(sent[name])}` : "was never sent";
  return `${name} ${truth}, and is read as ${jsonText(read[name])}`;
}

export function adviceOnRetiring(old: Message): string {
  return `Once no board runs the older layout, delete the line that starts ${lineStart(old)} from ${lockOf(old)}.`;
}

function adviceOnDoubt(taken: Message, old: Message): string {
  const retire = adviceOnRetiring(old);
  if (taken.hasAutoId && !old.signature.length)
    return `The packet starts with the right id. So the reading is right, unless a board with the older layout, which has no id, happened to send that byte first. ${retire}`;
  const addId =
    taken.hasAutoId || taken.isOlder ? "" : " With id: auto, new packets say which layout they have.";
  return `The reading is wrong if a board with the older layout sent it.${addId} ${retire}`;
}

/** Says once for each older layout that a packet, which was read by another, could be of it. */
export class Doubts {
  private readonly unsaid: Set<Message>;

  constructor({ older }: Layout) {
    this.unsaid = new Set(older.filter(({ isMarked }) => !isMarked));
  }

  about(values: Values, current: Message, bytes: Uint8Array, port: number | undefined): Warning | undefined {
    for (const message of this.unsaid) {
      const isPlausible =
        message !== current &&
        couldBe(message, bytes, port) &&
        !misfits(message, bytes) &&
        (hasSizeOf(message, bytes) || !hasSizeOf(current, bytes));
      const sent = isPlausible ? valuesBy(message, bytes) : undefined;
      const name = sent && firstDifference(sent, values);
      if (name === undefined) continue;
      this.unsaid.delete(message);
      const taken = current.isOlder
        ? `layout ${formatFingerprint(current.fingerprint)}`
        : "the current layout";
      const other = Object.hasOwn(sent!, name)
        ? `where it would be ${jsonText(sent![name])}`
        : `which has no ${name}`;
      const problem = `${name} is ${jsonText(values[name])} by ${taken}, but the packet also fits the older layout ${formatFingerprint(message.fingerprint)}, ${other}`;
      return { problem, advice: adviceOnDoubt(current, message) };
    }
    return undefined;
  }
}
