import { failedError, plural } from "../base/errors.ts";
import { printable } from "../base/escape.ts";
import { toHex } from "../base/hex.ts";
import { Decoder } from "../codec/decode.ts";
import type { Wrapping } from "../pipeline/unwrap/steps.ts";
import { alignColumns } from "../readings/value-text.ts";
import { loadLayout } from "../schema/load.ts";
import { bitRange } from "./bit-picture.ts";
import { checkDoubts, doubtsOf, rivalsOf } from "./doubts.ts";
import { fieldLine, needsFormula, schemaOfValues, wholeSchema } from "./found-schema.ts";
import { byteRoles } from "./guess/byte-roles.ts";
import type { Candidate, FieldSearch, Finding } from "./guess/find-fields.ts";
import { isDecimal, isWholeBytes } from "./guess/find-value.ts";

/** Gives the flags for some steps, as they are typed. */
type Flags = (steps: Wrapping) => string;

const MOST_GUESSES = { alone: 8, named: 3 };
/** A guess that costs this much more than the chosen one is not worth reading. */
const LISTED_COST = 8;
const MOST_PACKETS = 12;
const MOST_BYTES = 64;
const MARKS = { constant: "==", "counts up": "++", varies: ".." };

/** Packets under each other, with what each byte does. */
export function comparePackets(packets: readonly Uint8Array[]): string[] {
  const roles = byteRoles(packets).slice(0, MOST_BYTES);
  const listed = (["constant", "counts up"] as const).map((role) => {
    const bytes = [...roles.keys()].filter((at) => roles[at] === role);
    return `${MARKS[role]} ${role}: ${bytes.length ? `byte ${bytes.join(", ")}` : "none"}`;
  });
  return [
    `byte    ${roles.map((_, at) => String(at).padStart(2)).join(" ")}`,
    ...packets
      .slice(0, MOST_PACKETS)
      .map((packet, i) => `${String(i + 1).padEnd(8)}${toHex(packet.subarray(0, MOST_BYTES), " ")}`),
    ...(packets.length > MOST_PACKETS ? [`and ${packets.length - MOST_PACKETS} more`] : []),
    `        ${roles.map((role) => MARKS[role]).join(" ")}`,
    "",
    ...listed,
  ];
}

function rounded(value: number): number {
  return Number(value.toPrecision(Number.isInteger(value) ? 15 : 9));
}

function guessRow(name: string, guess: Candidate, flags: Flags): string[] {
  const { offset, bits, view, values, error, scale } = guess;
  const place = isWholeBytes(guess)
    ? `byte${bits > 8 ? "s" : ""} ${bitRange(offset / 8, bits / 8)}`
    : `bits ${bitRange(offset, bits)}`;
  const few = values.slice(0, 3).map((value) => (scale.sentIn ? Number(value.toFixed(2)) : rounded(value)));
  const notes = [
    error && `up to ${Number(error.toPrecision(2))} off`,
    scale.sentIn && `sent in ${scale.sentIn}`,
    needsFormula(guess) && isDecimal(guess.coding) && "BCD",
    guess.signBit !== undefined && `sign in bit ${guess.signBit}`,
    view.bigEndian && "in a message with endian: big",
    flags(view.steps) && `with ${flags(view.steps)}`,
  ].filter(Boolean);
  const line = fieldLine(name, guess) + (notes.length ? ` # ${notes.join(", ")}` : "");
  return [place, few.join(", ") + (values.length > 3 ? "…" : ""), line];
}

function guessRows(finding: Finding, most: number, flags: Flags): string[][] {
  const { name, chosen } = finding;
  const guesses = chosen ? [chosen, ...rivalsOf(finding, chosen, LISTED_COST)] : [];
  return guesses.slice(0, most).map((guess) => guessRow(name, guess, flags));
}

/** Decodes the packets as `decode` would, so that no schema is printed on the search's word alone. */
function verify(schema: string[], { view, findings, used }: FieldSearch): void {
  const decoder = new Decoder(loadLayout(schema.join("\n"), "the schema that was found"));
  for (const [i, { bytes, missingBits }] of view.packets.entries()) {
    const values = decoder.decodePacket({ bytes, missingBits })[0]?.values;
    for (const { name, chosen } of findings) {
      const [value, expected] = [Number(values?.[name]), chosen?.values[i]];
      // A float is decoded to its shortest decimal.
      if (expected === undefined || Math.abs(value - expected) <= 1e-6 * Math.abs(expected) + 1e-9) continue;
      throw failedError(
        `the schema that was found gives ${name} as ${value} in packet ${used[i]! + 1}, and not ${rounded(expected)}`,
        "This is a fault in motepack. Please report it, with the packets.",
      );
    }
  }
}

function outcome({ findings, used, damaged }: FieldSearch): string[] {
  const near = findings.flatMap(({ name, chosen, scaler }) => {
    const [miss, ...more] = chosen?.misses ?? [];
    if (!chosen || miss === undefined) return [];
    if (more.length)
      return `${name} is up to ${Number(chosen.error.toPrecision(2))} off in ${more.length + 1} of them`;
    return `packet ${used[miss]! + 1} has ${name} ${rounded(chosen.values[miss]!)}, not ${scaler.shown[miss]!.value}`;
  });
  const missing = findings.flatMap(({ name, chosen }) => (chosen ? [] : `${name} is missing`));
  const faults = [...near, ...missing].join(" and ");
  return [
    `This schema has decoded ${plural(used.length, "different packet")}, ${faults ? `but ${faults}` : "and gives your values"}.`,
    ...damaged.map((i) => `Packet ${i + 1} fails the checksum, and was left out.`),
  ];
}

/**
 * The likeliest fields, and then a schema. `isWhole` asks for the constants, the counter and the check too.
 * `command` gives the command that decodes with it.
 */
export function listFields(search: FieldSearch, isWhole: boolean, flags: Flags, command: Flags): string[] {
  const { findings, view } = search;
  const schema = isWhole ? wholeSchema(search) : schemaOfValues(search);
  verify(schema, search);
  const most = MOST_GUESSES[isWhole ? "named" : "alone"];
  const rows = findings.flatMap((finding) => guessRows(finding, most, flags));
  const doubts = [...doubtsOf(search), ...(isWhole ? checkDoubts(search) : [])];
  if (isWhole && schema.some((line) => line.includes("const:")))
    doubts.push(
      "constants: one may be an id or a flag. If later packets are refused for it, remove its const.",
    );
  const comments = [
    ...outcome(search),
    ...(doubts.length ? ["Unsure, until more packets with values far apart tell:"] : []),
    ...doubts.map((doubt) => `  ${doubt}`),
    `Save it as found.yaml, and run: ${command(view.steps)}`,
  ];
  return [
    ...alignColumns([["at", "gives", "schema line"], ...rows]),
    "",
    ...comments.map((comment) => `# ${printable(comment)}`),
    ...schema,
  ];
}
