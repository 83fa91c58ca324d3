import { LIMITS } from "../base/limits.ts";
import { autoIds } from "./auto-ids.ts";
import { formatFingerprint } from "./fingerprint.ts";
import { allMessages, bytesFor, differInConstants, type Layout, type Message } from "./layout.ts";
import { parseLock, type LockSource } from "./lock.ts";
import { changeOfMeaning } from "./meaning.ts";
import { buildMessage } from "./message.ts";
import { radioFor } from "./radios.ts";
import { checkRawMessage } from "./raw-line.ts";
import { schemaShape, validate } from "./shapes.ts";
import { keySource, signatureIn, type KeySource } from "./signatures.ts";
import { parseSource, type Place } from "./yaml.ts";

function differInMarks(a: Message, b: Message): boolean {
  return (a.port !== undefined && b.port !== undefined && a.port !== b.port) || differInConstants(a, b);
}

/** An older layout with no id or port of its own is not held against one that has: it is the one in doubt. */
function olderOf(locked: readonly Message[], messages: readonly Message[]): Message[] {
  const current = new Set(messages.map(({ fingerprint }) => fingerprint));
  const older = locked.filter(({ fingerprint }) => !current.has(fingerprint));
  const hasMarks = ({ port, signature }: Message): boolean => port !== undefined || signature.length > 0;
  return older.map((message) => {
    const others = [...messages, ...older.filter(hasMarks)].filter((other) => other !== message);
    return { ...message, isOlder: true, isMarked: others.every((other) => differInMarks(message, other)) };
  });
}

/** A layout that also knows the older layouts of another. */
export function withOlderOf(other: Layout, layout: Layout): Layout {
  const known = new Set(allMessages(layout).map(({ fingerprint }) => fingerprint));
  const added = other.older.filter(({ fingerprint }) => !known.has(fingerprint));
  return added.length ? { ...layout, older: olderOf([...layout.older, ...added], layout.messages) } : layout;
}

/** A message that is signed today could still be forged in a layout from before. */
function unsignedWarnings(older: readonly Message[], messages: readonly Message[]): string[] {
  return (older.length ? messages.filter(signatureIn) : []).flatMap(({ name, where }) => {
    const unsigned = older.filter((message) => message.name === name && !signatureIn(message));
    if (!unsigned.length) return [];
    const listed = unsigned.map(({ fingerprint }) => formatFingerprint(fingerprint)).join(", ");
    return `${where} warning: anyone can still send ${name} in an older layout that is not signed: ${listed}\n  Once no board runs one of these layouts, delete its line from motepack.lock.`;
  });
}

/** With no new id, a changed meaning keeps its fingerprint, and so takes the place of its line in the lock. */
function meaningWarnings(locked: readonly Message[], messages: readonly Message[]): string[] {
  const entries = new Map(locked.map((entry) => [entry.fingerprint, entry]));
  return messages.flatMap((message) => {
    const old = entries.get(message.fingerprint);
    const change = old && changeOfMeaning(old, message);
    if (!change) return [];
    return `${message.where} warning: ${message.name} has another ${change.key} than in the lock, and older boards' packets do not show it: ${change.harm}\n  A build replaces the lock's line. If a board runs the old ${change.key}, keep that line or restore it from git, and give the message id: auto.`;
  });
}

/** Where a packet's end is not its message's, its size tells nothing. */
function differInSize(a: Message, b: Message): boolean {
  const hasOneSize = ({ fixed, batch, radio }: Message): boolean => fixed && !batch && !radio?.pads;
  return hasOneSize(a) && hasOneSize(b) && bytesFor(a.maxBits) !== bytesFor(b.maxBits);
}

function checkDistinct(
  message: Message,
  earlier: readonly Message[],
  place: Place,
  goesBySize: boolean,
): void {
  for (const other of earlier) {
    const isMarked = differInMarks(message, other);
    if (!isMarked && goesBySize && differInSize(message, other)) {
      message.isToldBySize = true;
      other.isToldBySize = true;
    } else if (!isMarked) {
      throw place.error(
        `a packet of ${message.name} cannot be told from one of ${other.name}`,
        "Give each its own id or port, or a const that differs at the same place.",
      );
    }
    if (message.fingerprint === other.fingerprint) {
      throw place.error(
        `${message.name} and ${other.name} share a fingerprint`,
        "Rename a field of either message, which changes its fingerprint.",
      );
    }
  }
}

/** A raw line has no ports, and does not show a packet's size. */
function checkRaw(message: Message, earlier: readonly Message[], place: Place): void {
  checkRawMessage(message, place);
  const twin = earlier.find((other) => !differInConstants(message, other));
  if (twin)
    throw place.error(
      `with serial: raw, a frame of ${message.name} cannot be told from one of ${twin.name}`,
      "Give each its own id, or a const that differs at the same place.",
    );
}

/** Schema text → its layout. `file` is the name that errors give. */
export function loadLayout(
  text: string,
  file: string,
  options: { lock?: LockSource; key?: KeySource } = {},
): Layout {
  const { data, place } = parseSource(text, file);
  const example = "A schema starts with messages, such as messages: { weather: { fields: { light: u16 } } }.";
  const spec = validate(schemaShape, data, place, { name: "the schema", example });
  const specs = Object.entries(spec.messages ?? {});
  if (specs.length === 0) throw place.at("messages").error("the schema has no messages", example);
  if (specs.length > LIMITS.messages) {
    throw place
      .at("messages")
      .error(`the schema is over the limit of ${LIMITS.messages} messages`, "Split it.");
  }

  const key = options.key ?? keySource(() => undefined, "Give it as the option key.");
  const defaults = { key, bigEndian: spec.endian === "big", radio: radioFor(spec.radio, place.at("radio")) };
  const build = (name: string, autoId?: number): Message =>
    buildMessage(name, spec.messages![name], place.at("messages", name), { ...defaults, autoId });
  let slots = 0;
  const drafts = specs.map(([name]) => {
    const message = build(name);
    const at = place.at("messages", name);
    if (message.batch && spec.chained)
      throw at
        .at("batch")
        .error("a batch takes a whole packet, so it cannot be chained", "Remove batch or chained.");
    slots += message.slots.length;
    if (slots > LIMITS.slots)
      throw at.error(`the schema is over the limit of ${LIMITS.slots} values`, "Use bytes for long arrays.");
    return message;
  });

  const { entries, warnings } = options.lock ? parseLock(options.lock, key) : { entries: [], warnings: [] };
  const ids = autoIds(drafts, entries);
  const messages = drafts.map((draft) => (ids.has(draft) ? build(draft.name, ids.get(draft)) : draft));
  for (const [i, message] of messages.entries()) {
    const [earlier, at] = [messages.slice(0, i), place.at("messages", message.name)];
    if (spec.serial === "raw") checkRaw(message, earlier, at);
    checkDistinct(message, earlier, at, !spec.chained);
  }
  const older = olderOf(entries, messages);
  return {
    messages,
    older,
    lock: {
      holds: entries.map(({ fingerprint }) => fingerprint),
      warnings: [...warnings, ...meaningWarnings(entries, messages), ...unsignedWarnings(older, messages)],
    },
    serial: spec.serial ?? "text",
    chained: spec.chained ?? false,
  };
}
