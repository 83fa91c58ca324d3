import { crc32 } from "../base/crc32.ts";
import { MotepackError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { formatFingerprint } from "./fingerprint.ts";
import type { Layout, Message } from "./layout.ts";
import { changeOfMeaning } from "./meaning.ts";
import { buildMessage } from "./message.ts";
import type { KeySource } from "./signatures.ts";
import { parseSource, SchemaFault } from "./yaml.ts";

// A lock keeps every layout that may have gone onto a board. docs/wire-format.md defines it.

/** A lock's text, and the name that errors give. */
export interface LockSource {
  text: string;
  file: string;
}

export interface Lock {
  /** No two have the same fingerprint. */
  entries: Message[];
  warnings: string[];
}

const HEADING = [
  "# Each line is a layout that may be on a board. motepack writes this file: keep it in git.",
  "# To retire a layout that no board runs any more, delete its line.",
];
const ENTRY = /^((\w+) ([\da-f]{8}) (auto )?(\{.*\})) ([\da-f]{8})$/;
const MERGE_MARKER = /^(?:<{7}|={7}|>{7}|\|{7})(?: |$)/;

function lineCheck(text: string): string {
  return formatFingerprint(crc32(new TextEncoder().encode(text)));
}

function lineOf(message: Message): string {
  const text = `${message.name} ${formatFingerprint(message.fingerprint)} ${message.hasAutoId ? "auto " : ""}${message.definition()}`;
  return `${text} ${lineCheck(text)}`;
}

/** The text of a lock that holds a schema's layouts, old and new. */
export function lockText({ messages, older }: Layout): string {
  return `${[...HEADING, ...[...messages, ...older].map(lineOf).sort()].join("\n")}\n`;
}

/** A line that is passed over could free its id for another layout, so a damaged one is an error. */
function entryIn(line: string, file: string, number: number, key: KeySource): Message {
  const where = `${file}:${number}:1`;
  const damaged = (problem: string): MotepackError =>
    new MotepackError(
      "schema",
      `${where} the lock is damaged: ${problem}`,
      "Restore the file from git. If no board runs this line's layout any more, you can delete the line instead.",
    );
  const [, text, name, fingerprint, auto, definition, check] = ENTRY.exec(line) ?? [];
  if (!text) throw damaged("this line is not a whole entry");
  if (check !== lineCheck(text)) throw damaged("this line is not as it was written");
  let message: Message;
  try {
    const { data, place } = parseSource(definition!, file);
    message = buildMessage(name!, data, place, { bigEndian: false, key });
  } catch (error) {
    if (!(error instanceof MotepackError)) throw error;
    const fault = error instanceof SchemaFault ? error.fault : error.problem;
    throw new MotepackError(
      "schema",
      `${where} this release cannot read the layout of ${name}: ${fault}`,
      "A later release may have written it: update motepack.",
    );
  }
  if (formatFingerprint(message.fingerprint) !== fingerprint)
    throw damaged("this layout does not have its fingerprint");
  return { ...message, where, hasAutoId: !!auto };
}

export function parseLock({ text, file }: LockSource, key: KeySource): Lock {
  if (text.length > LIMITS.lockBytes)
    throw new MotepackError(
      "schema",
      `${file}:1:1 the lock is over the limit of ${LIMITS.lockBytes} bytes`,
      "Delete the lines of layouts that no board runs.",
    );
  const entries = new Map<number, Message>();
  const warnings = new Set<string>();
  let slots = 0;
  for (const [i, line] of text
    .split(/\r\n?|\n/)
    .map((each) => each.trim())
    .entries()) {
    if (!line || line.startsWith("#")) continue;
    if (MERGE_MARKER.test(line)) {
      warnings.add(
        `warning: ${file} has the markers of a merge, so both sides are read\n  Remove the markers and keep all other lines, or let motepack build do so.`,
      );
      continue;
    }
    const entry = entryIn(line, file, i + 1, key);
    const twin = entries.get(entry.fingerprint);
    if (twin && twin.definition() !== entry.definition()) {
      const change = changeOfMeaning(entry, twin);
      const difference = change ? `another ${change.key}` : "other units or formulas";
      warnings.add(
        `warning: ${entry.where} ${entry.name} has this layout twice, with ${difference}, and the first is used${change ? `: ${change.harm}` : ""}\n  Delete one of the two lines.`,
      );
    }
    entries.set(entry.fingerprint, twin ?? entry);
    slots += entry.slots.length;
    if (entries.size > LIMITS.messages || slots > LIMITS.slots)
      throw new MotepackError(
        "schema",
        `${entry.where} the lock is over the limit of ${LIMITS.messages} layouts or ${LIMITS.slots} values`,
        "Delete the lines of layouts that no board runs.",
      );
  }
  return { entries: [...entries.values()], warnings: [...warnings] };
}
