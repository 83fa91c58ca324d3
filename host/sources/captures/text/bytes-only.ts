import { failedError, plural } from "../../../base/errors.ts";
import { recordSizes } from "../back-to-back.ts";
import type { Capture } from "../kind.ts";
import type { LogEvents } from "./candidate.ts";
import type { Find } from "./finds.ts";
import { unframed } from "./found.ts";
import { isProse, rulersAmong } from "./guess/evidence.ts";
import { adviceOnSize, leadingColumn, streamSize, withoutFirstWord } from "./guess/sizes.ts";
import type { Line, LineReader } from "./line.ts";
import type { Spelled } from "./literals.ts";
import { loneFind } from "./payloads.ts";
import { Speller } from "./spelling.ts";

/** A terminal's view of a serial line has no line for each packet, so all but the first would be lost as extra bytes. */
function refuseStream(capture: Capture, finds: readonly Find[], speller: Speller): void {
  const rows = finds.map((find) => speller.read(find)).filter((bytes) => typeof bytes !== "string");
  const isOneRun =
    finds.length === 1 &&
    rows[0] &&
    rows[0].length > Math.max(32, 3 * recordSizes(capture).most) &&
    capture.fit(rows[0]) === "extra";
  if (!isOneRun && !streamSize(capture, rows)) return;
  throw failedError(
    `${capture.file} has ${plural(Buffer.concat(rows).length, "byte")} in a row, and nothing shows where a packet ends`,
    `${adviceOnSize(capture, rows)}\n  With --input hex alone, each line is one packet.`,
  );
}

/** If the lines are nothing but bytes, there is nothing to judge: it gives a reader that takes each for a packet. */
export function bytesOnly(
  lines: readonly Line[],
  capture: Capture,
): ((events: LogEvents) => LineReader) | undefined {
  if (!lines.length || !lines.every((line) => !line.stamped.time && loneFind(line.text))) return undefined;
  const finds = lines.map((line) => loneFind(line.text)!);
  if (rulersAmong(finds).size) return undefined;
  const speller = new Speller(capture, finds);
  // A title of one word is alone on its line too.
  const words = finds.filter((find) => isProse(find, speller.spelling));
  const size = finds.find((find) => !words.includes(find))?.words[0]?.length;
  const isTitle = speller.spelling !== "base64" || words.some((find) => find.words[0]?.length !== size);
  const isUnspelled = finds.every(
    (find) => /^[\p{L}_]+$/u.test(find.words.join()) && typeof speller.read(find) === "string",
  );
  const startsWithWord = words[0] === finds[0] && /^(?:[A-Z][a-z]+)+$/.test(finds[0]!.words[0] ?? "");
  if (!capture.options.input && (isUnspelled || (words.length && (isTitle || startsWithWord))))
    return undefined;
  const column = leadingColumn(finds, speller, capture);
  if (!capture.options.input && !capture.options.spelling && speller.spelling === "hex")
    refuseStream(capture, finds, speller);
  const mayBeBits = !capture.options.input && lines.every(({ text }) => /^[01]{17,}$/.test(text));
  return (events) => {
    if (mayBeBits)
      capture.events.note(
        `${capture.file}: the 0s and 1s are read as hex. If they are bits, add --input bits.`,
      );
    const doubt = column ?? speller.doubt;
    if (doubt) capture.events.note(`${capture.file}: ${doubt}`);
    const bytesOn = ({ text }: Line): Spelled | undefined => {
      const plain = speller.plain(text);
      const find = plain ? undefined : loneFind(text);
      if (!find || (speller.spelling !== "base64" && isProse(find, speller.spelling))) return plain;
      return speller.readAlone(column ? withoutFirstWord(find) : find);
    };
    return {
      line(line) {
        const bytes = line.isComment ? undefined : bytesOn(line);
        const found = bytes !== undefined && unframed({ line, bytes, facts: {} });
        if (found) events.found(found);
        else events.passed(line);
      },
      flush: () => undefined,
    };
  };
}
