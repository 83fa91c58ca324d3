import { toHex } from "../../../base/hex.ts";
import type { Capture } from "../kind.ts";
import type { LineKind } from "./formats.ts";
import { decodes, type Found } from "./found.ts";
import type { Role } from "./guess/roles.ts";
import type { Line, LineReader } from "./line.ts";

/** What a known format takes a line for, a word that would fit the schema, or bytes that went the other way. */
export type Passed = LineKind | "word" | "sent";

export interface LogEvents<Item = Found> {
  found(found: Item): void;
  /** A line that gives no packet. */
  passed(line: Line, kind?: Passed): void;
}

/** One way to read a log, and what it gives on the lines by which the log is judged. */
export interface Candidate {
  /** Which lines it reads, for a message. */
  readonly description: string;
  /** What picks it on the command line. */
  readonly flag: string;
  readonly found: readonly Found[];
  /** True if a tool's known format says that these are received packets. */
  readonly isKnown: boolean;
  readonly role: Role;
  readonly weight: number;
  /** What it takes for granted, and the user should know. */
  readonly doubts: (string | undefined)[];
  open(events: LogEvents): LineReader;
}

/** Two groups' packets are the same ones if they stand this close. */
const NEAR_LINES = 24;

export function wholePackets({ found }: Candidate, capture: Capture): Found[] {
  return found.filter(({ bytes }) => decodes(capture, bytes));
}

function digitsOf({ bytes, refused }: Found): string {
  return typeof bytes === "string" ? toHex(refused ?? new Uint8Array()) : toHex(bytes);
}

/** True if it has several lines, all with the same bytes. */
export function isConstant({ found }: Candidate): boolean {
  return found.length > 1 && found.every((one) => digitsOf(one) === digitsOf(found[0]!));
}

/** True if a log prints each packet of `part` once more in `whole`, perhaps with other bytes around it. */
export function isEcho(part: Candidate, whole: Candidate): boolean {
  const tried = part.found.slice(0, 50);
  const isRepeated = (found: Found): boolean =>
    digitsOf(found).length >= 6 &&
    whole.found.some(
      (other) =>
        Math.abs(other.line.number - found.line.number) <= NEAR_LINES &&
        digitsOf(other).includes(digitsOf(found)),
    );
  // A log that is cut can lack one twin at either end.
  const twins = tried.filter(isRepeated).length;
  return twins === tried.length || (twins > 1 && twins >= tried.length - 2 && 2 * twins > tried.length);
}
