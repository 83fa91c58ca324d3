import type { Capture, Fit } from "../kind.ts";
import { headingIn, roleOf, roleUnder } from "./guess/roles.ts";
import { Line, type LineReader } from "./line.ts";
import { hexBytes } from "./runs.ts";

// Dumps wrap a long packet into rows. Read alone, its second row would be a reading that nobody sent.

const BYTE = String.raw`(?:0x)?[\da-f]{1,2}`;
const ROW = new RegExp(
  String.raw`(?<![\w.])(?<!\w[:-](?=\w\w?[:-] ))(${BYTE}(?:( {1,2}|[:-]|, ?)${BYTE}(?!\w)){0,63})[,:-]?(?: \.\.){0,63}( {2,}.{1,40}| ?\|.{1,40})?$`,
  "i",
);
const runOf = (bytes: number): RegExp =>
  new RegExp(String.raw`[\da-f](?:(?: {1,2}|[:-]|, ?)${BYTE}){${bytes - 1}}`, "i");
const [FULL, WIDE] = [runOf(8), runOf(16)];
const USUAL_WIDTH = 16;
const LONGEST_ROW = 600;

interface Row {
  before: string;
  digits: string;
  separator: string;
  bytes: Uint8Array;
  gutter: string;
}

/** A packet whose last row was full, so that more may follow. */
interface Open {
  line: Line;
  row: Row;
  width: number;
  fit: Fit;
}

/** True for the column in which a dump shows its bytes as text. */
export function isGutter(text: string, bytes: Uint8Array): boolean {
  const shown = (characters: string): string => characters.replace(/[^!-~]|[.|]/g, "");
  const letters = shown(Buffer.from(bytes).toString("latin1"));
  return text.trim().length <= bytes.length + 4 && shown(text) === letters;
}

function rowOf({ stamped: { rest } }: Line): Row | undefined {
  const found = rest.length < LONGEST_ROW && ROW.exec(rest);
  if (!found) return undefined;
  const [, digits = "", separator = " ", gutter = ""] = found;
  const bytes = hexBytes(digits);
  if (typeof bytes === "string" || (gutter && !isGutter(gutter, bytes))) return undefined;
  return { before: rest.slice(0, found.index), digits, separator, bytes, gutter };
}

function isFull({ bytes }: Row): boolean {
  return bytes.length >= 8 && (bytes.length % 4 === 0 || bytes.length === 10);
}

function label({ before }: Row): string {
  return before.replace(/\w*\d\w*|\W/g, "");
}

/** A quick test that spares most lines from being taken apart. */
function mayGoOn({ stamped: { rest }, above }: Line, below: Line): boolean {
  if (rest.length > 30 && WIDE.test(rest)) return true;
  if (/^\W*[a-f]*[g-z][a-z]*\b/i.test(below.stamped.rest)) return false;
  return /[^\da-f ]/i.test(rest) || !!headingIn(above);
}

function decodes(fit: Fit): boolean {
  return fit === "exact" || fit === "padded";
}

/** Joins the rows of a packet into one line. */
export function unwrapping(capture: Pick<Capture, "fit">, next: LineReader): LineReader {
  /** A line that may be a full row, until the line below it shows whether that matters. */
  let held: Line | undefined;
  let open: Open | undefined;
  /** True once padded rows have been seen to stand alone: a row of zeros is then a packet. */
  let hasLoneRows = false;

  const goesOn = ({ line, row: first, width, fit }: Open, below: Line, row: Row): boolean => {
    const size = row.bytes.length;
    if (below.number !== line.lastNumber + 1 || size > width) return false;
    if (size > 1 && row.separator.trim() !== first.separator.trim()) return false;
    const isUnderLabel = !label(row) && !!label(first);
    const isUnderHeading = !row.before && !first.before && roleUnder(line.above, "bare") !== "bare";
    const isAlike =
      label(row) === label(first) && width >= USUAL_WIDTH && (width === USUAL_WIDTH || size < width);
    if (!isUnderLabel && !isUnderHeading && !isAlike) return false;
    if (fit === "short") return isUnderLabel || width === USUAL_WIDTH || size < width;
    const alone = capture.fit(row.bytes);
    // What could be a packet is not swallowed by a key or a command above it.
    const isPacket = /^(?:bare|plain|received|sent)$/.test(roleUnder(line.above, roleOf(first.before)));
    if (alone === "exact" && (size === width || !isPacket)) return false;
    if (isUnderHeading && !isPacket) return true;
    if (isUnderLabel) return !decodes(fit) || !decodes(alone) || row.bytes.every((byte) => !byte);
    if (fit === "exact") return isAlike && size < width && !decodes(alone);
    if (fit !== "padded") return size < width;
    const isZeros = row.bytes.every((byte) => !byte);
    hasLoneRows ||= !isZeros && size === width && line.number === line.lastNumber;
    return isZeros && !hasLoneRows;
  };

  const joined = ({ line, row: first }: Open, below: Line, row: Row): [Line, Row] => {
    const stamp = line.text.slice(0, line.text.length - line.stamped.rest.length);
    const digits = first.digits + first.separator + row.digits;
    const gutter = first.gutter.includes("|") ? "  |...|" : "";
    return [
      new Line(stamp + first.before + digits + gutter, line.number, line.above, below.number),
      { ...first, digits, bytes: Buffer.concat([first.bytes, row.bytes]) },
    ];
  };

  const close = (): void => {
    if (held) next.line(open?.line ?? held);
    held = open = undefined;
  };

  return {
    line(line) {
      const first = held && !open && mayGoOn(held, line) && rowOf(held);
      if (first && isFull(first))
        open = { line: held!, row: first, width: first.bytes.length, fit: capture.fit(first.bytes) };
      const row = open && rowOf(line);
      if (open && row && open.row.bytes.length < LONGEST_ROW && goesOn(open, line, row)) {
        const [whole, all] = joined(open, line, row);
        open = { line: whole, row: all, width: open.width, fit: capture.fit(all.bytes) };
        if (row.bytes.length < open.width) close();
        return;
      }
      close();
      if (FULL.test(line.stamped.rest)) held = line;
      else next.line(line);
    },
    flush() {
      close();
      next.flush();
    },
  };
}
