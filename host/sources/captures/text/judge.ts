import { failedError, plural } from "../../../base/errors.ts";
import type { Capture } from "../kind.ts";
import { isConstant, isEcho, wholePackets, type Candidate } from "./candidate.ts";
import { ENOUGH } from "./guess/evidence.ts";

// Which of the ways to read a log is the right one. Where that is in doubt, the user is asked.

const MOST_SHOWN = 6;
const SHOWN_CHARACTERS = 100;

/** The candidates, each with a line of its own and the flag that picks it. */
function listing(candidates: readonly Candidate[]): string {
  const shown = candidates.slice(0, MOST_SHOWN).map(({ found, flag }) => {
    const { number, text } = found[0]!.line;
    const more = found.length > 1 ? ` and ${found.length - 1} more` : "";
    const start = text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}...` : text;
    return `  line ${number}${more}: ${start}\n      ${flag}`;
  });
  return shown.map((text) => `\n  ${text}`).join("");
}

function byStrength(one: Candidate, other: Candidate): number {
  const facts = ({ found }: Candidate): number => Object.keys(found[0]!.facts).length;
  const order = [
    Number(other.isKnown) - Number(one.isKnown),
    one.isKnown ? 0 : other.weight - one.weight,
    other.found.length - one.found.length,
    facts(other) - facts(one),
  ];
  return order.find(Boolean) ?? 0;
}

/** True if `other` could be the packets as well as `best` could. */
function isRival(other: Candidate, best: Candidate, capture: Capture): boolean {
  if (other === best || isEcho(other, best) || isEcho(best, other)) return false;
  const isWhole = wholePackets(other, capture).length > 0;
  if (best.isKnown) return other.isKnown && isWhole;
  if (other.isKnown) return isWhole || other.found.length > 1;
  // A line with no label does not weigh against many if it is alone, or never changes as they do.
  const isSlight = other.found.length === 1 || (isConstant(other) && !isConstant(best));
  if (isSlight && best.found.length > 1 && (other.role !== "received" || !isWhole) && best.role !== "sent")
    return false;
  const isOverlong = other.found.some(({ refused }) => refused);
  return isWhole || (isOverlong && (other.weight >= best.weight || best.role === "sent"));
}

/** The candidate to decode. Undefined if the evidence is too weak for any. */
export function chosenOf(candidates: readonly Candidate[], capture: Capture): Candidate | undefined {
  const believed = candidates.filter(({ weight }) => weight >= ENOUGH).sort(byStrength);
  const best = believed.find((candidate) => wholePackets(candidate, capture).length);
  // With none that fits, its lines' errors say best what is wrong.
  if (!best)
    return believed.find(({ found }) =>
      found.some(({ bytes, refused }) => refused ?? typeof bytes !== "string"),
    );
  const rivals = believed.filter((other) => isRival(other, best, capture));
  const isFuller = (other: Candidate): boolean =>
    wholePackets(other, capture).length > best.found.length && isEcho(best, other);
  if (!rivals.length) return believed.find(isFuller) ?? best;
  throw failedError(
    `${capture.file} has ${plural(rivals.length + 1, "kind")} of line that could be the packets`,
    `Add the flag of the kind to decode, or of each:${listing([best, ...rivals])}`,
  );
}
