import { MotepackError, plural } from "../base/errors.ts";
import { printable } from "../base/escape.ts";
import { couldBe, whySizeFails } from "../codec/match.ts";
import {
  adviceOnClash,
  adviceOnRetiring,
  lineStart,
  lockOf,
  misreading,
  olderMatches,
  valuesBy,
} from "../codec/older-layouts.ts";
import type { Value, Values } from "../codec/reading.ts";
import { writePayload } from "../codec/write.ts";
import { numberOfCode } from "../schema/codes.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import {
  bytesFor,
  childrenOf,
  isSealed,
  isWide,
  type Extent,
  type Field,
  type Layout,
  type Message,
} from "../schema/layout.ts";
import { membersOf } from "../schema/members.ts";
import { scaledValue } from "../schema/ratio.ts";
import { codeOfRaw } from "../schema/words.ts";

/** Where in each field's range the readings lie that are tried, in thousandths. */
const SHARES = [491, 263, 877, 101, 0];

function amountOf({ kind, max }: Extent): number {
  return kind === "fixed" ? max : 1;
}

function sampleOf(field: Field, share: number): Value {
  switch (field.kind) {
    case "group":
    case "items":
      return samplesOf(childrenOf(field), share);
    case "number": {
      const raw = field.min + ((field.max - field.min) * BigInt(share)) / 1000n;
      return isWide(field) ? raw : numberOfCode(field, codeOfRaw(field, raw));
    }
    case "enum":
      return [...field.names.values()][Math.floor((field.names.size * share) / 1000)]!;
    case "bool":
      return share % 2 === 1;
    case "float":
      return share / 4;
    case "digits":
      return scaledValue(field.scale, (10n ** BigInt(field.spelling.length) * BigInt(share)) / 1000n);
    case "string":
      return "a";
    case "letters":
      return field.alphabet[1]!;
    case "bytes":
      return "a5".repeat(amountOf(field.length));
    case "bcd":
      return "12".repeat(field.digits / 2);
    case "const":
    case "check":
    case "signature":
    case "computed":
      return null;
  }
}

/** Values for the fields that are always there, and a count. */
function samplesOf(fields: readonly Field[], share: number): Values {
  const wanted = membersOf(fields).filter(
    ({ field, isSupplied, gates }) =>
      !gates.length && (isSupplied || ("role" in field && field.role === "counter")),
  );
  const valueOf = (field: Field): Value =>
    field.count ? Array(amountOf(field.count)).fill(sampleOf(field, share)) : sampleOf(field, share);
  return Object.fromEntries(wanted.map(({ field }) => [field.name, valueOf(field)]));
}

/** A packet of the older layout, with whatever the current one's constants need where its values may lie. */
function lookalike(old: Message, current: Message, share: number): Uint8Array | undefined {
  let payload: Uint8Array;
  try {
    payload = writePayload(old, samplesOf(old.fields, share));
  } catch (error) {
    if (!(error instanceof MotepackError)) throw error;
    payload = new Uint8Array(Math.ceil(old.minBits / 8)).fill(share);
  }
  const packet = new Uint8Array(old.radio?.pads ? old.radio.bytes : payload.length);
  packet.set(payload);
  for (const { index, mask, value } of [...old.signature, ...current.signature])
    packet[index] = (packet[index]! & ~mask) | value;
  return couldBe(old, packet, old.port) && couldBe(current, packet, old.port) ? packet : undefined;
}

function firstMisreading(layout: Layout, old: Message, current: Message): string | undefined {
  for (const share of SHARES) {
    const packet = lookalike(old, current, share);
    if (!packet || (layout.serial !== "raw" && olderMatches(layout, packet, old.port).length)) continue;
    const [sent, read] = [valuesBy(old, packet), valuesBy(current, packet)];
    const wrong = sent && read && misreading(sent, read);
    if (wrong) return wrong;
  }
  return undefined;
}

function isBare({ serial }: Layout, { radio, port }: Message): boolean {
  return !!radio || port !== undefined || !isSealed(serial);
}

/** Says which older layouts' radio packets the decoder will refuse, and why. */
function refusalWarnings(layout: Layout): string[] {
  if (layout.serial === "raw") return [];
  const goesBare = layout.messages.some((message) => isBare(layout, message));
  const warnings = new Set<string>();
  for (const old of layout.older.filter((old) => !old.isMarked && (goesBare || isBare(layout, old)))) {
    const packets = SHARES.flatMap((share) => lookalike(old, old, share) ?? []);
    const matches = packets.map((packet) => olderMatches(layout, packet, old.port));
    const lookalikes = matches.find(({ length }) => length > 1);
    const reason = whySizeFails(layout, old);
    const isNobodys = (packet: Uint8Array, i: number): boolean =>
      !matches[i]!.length && !layout.messages.some((message) => couldBe(message, packet, old.port));
    if (lookalikes)
      warnings.add(
        `warning: radio packets of ${lookalikes.length} older layouts will be refused: each has ${plural(bytesFor(lookalikes[0]!.maxBits), "byte")} and no id of its own, so they cannot be told apart\n  ${adviceOnClash(lookalikes)}`,
      );
    else if (reason && packets.some(isNobodys))
      warnings.add(
        `warning: radio packets of the older layout ${formatFingerprint(old.fingerprint)} will be refused: they have no id of their own, and ${reason}\n  Flash those boards again, or keep them on a channel of their own and read it with a copy of the old schema. ${adviceOnRetiring(old)}`,
      );
  }
  return [...warnings];
}

/** For each message that goes by radio or on a raw line: one way in which an older board's packets would be misread as it. */
function lookalikeWarnings(layout: Layout, isBuilt: boolean): string[] {
  return layout.messages.flatMap((current) => {
    const lookalikes = layout.older.filter(
      (old) => !old.isMarked && (isBare(layout, old) || isBare(layout, current)),
    );
    const found = lookalikes.flatMap((old) => {
      const wrong = firstMisreading(layout, old, current);
      return wrong ? [{ old, wrong }] : [];
    });
    if (!found.length) return [];
    const [{ old, wrong }] = found as [(typeof found)[number]];
    const others = found.length > 1 ? ` or ${plural(found.length - 1, "other")}` : "";
    const isRare = current.hasAutoId && !old.hasAutoId;
    const problem = `a ${layout.serial === "raw" ? "raw frame" : "radio packet"} of the older layout ${formatFingerprint(old.fingerprint)}${others} ${isRare ? "that happens to start with its id " : ""}would be taken for ${current.name}`;
    const advice = current.hasAutoId
      ? "Give the new boards another channel or port."
      : "Add id: auto to the message, so that its packets say which layout they have.";
    const isLocked = isBuilt || layout.lock.holds.includes(current.fingerprint);
    // Left in the lock, this layout could not be told from the one that the boards run.
    const unlock =
      isLocked && !current.hasAutoId
        ? `\n  This layout is now in ${lockOf(old)} too. After adding the id, delete the line that starts ${lineStart(current)}, unless a board was flashed with it.`
        : "";
    return `${current.where} warning: ${problem}: ${printable(wrong)}\n  ${advice}${unlock}\n  ${adviceOnRetiring(old)}`;
  });
}

/** Which packets of older boards will be refused or misread. `isBuilt` says that the current layouts have just been locked. */
export function misreadingWarnings(layout: Layout, isBuilt = false): string[] {
  const warnings = [...refusalWarnings(layout), ...lookalikeWarnings(layout, isBuilt)];
  // A schema may name a radio that none of its boards has.
  if (warnings.length && isSealed(layout.serial))
    warnings.push(
      "note: frames that a board sends straight down a serial line are not affected, since each names its layout",
    );
  return warnings;
}

/** How a schema stands to its lock, if it has one. */
export function lockNotes({ messages, older, lock }: Layout, file: string): string[] {
  const unlocked = messages.filter(
    ({ fingerprint }) => lock.holds.length && !lock.holds.includes(fingerprint),
  );
  const shown = (list: Message[]): string =>
    list.map(({ name, fingerprint }) => `${name} ${formatFingerprint(fingerprint)}`).join(", ");
  const notes = [
    unlocked.length &&
      `note: the current layout is not in ${file} yet, so no board runs it: ${shown(unlocked)}\n  build, flash or generate adds it.`,
    older.length &&
      `note: ${file} has ${plural(older.length, "older layout")}, which boards may still run: ${shown(older)}`,
  ];
  return [...lock.warnings, ...notes.filter((note) => typeof note === "string")];
}
