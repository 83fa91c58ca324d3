import { plural } from "../base/errors.ts";
import { BitReader } from "../codec/bits.ts";
import { wordOf } from "../schema/words.ts";
import { verdictOn } from "./check-findings.ts";
import { SURE } from "./guess/find-check.ts";
import { totalCost, type Candidate, type FieldSearch, type Finding } from "./guess/find-fields.ts";
import { FEWEST_VALUES } from "./guess/scales.ts";

/** A fit is beyond chance when the values hold this many more bits than it costs. */
const SURE_MARGIN = 8;
const RIVAL_COST = 3;

/** The same for fields that differ only in their sign or their top bits. */
function anchorOf({ offset, bits, endian, scale, view, coding }: Candidate): string {
  const isBig = endian ? endian === "big" : view.bigEndian;
  const lowestByte = (isBig ? offset + bits - 1 : offset) >> 3;
  const lowestBit = (view.bigEndian ? -(offset + bits) : offset) & 7;
  return JSON.stringify([lowestByte, lowestBit, scale, view.steps, coding === "bcd"]);
}

/** The other fields that cost at most `margin` more. One that is the chosen field with noise below it is none. */
export function rivalsOf({ candidates }: Finding, chosen: Candidate, margin: number): Candidate[] {
  const seen = new Set([anchorOf(chosen)]);
  const bytesOf = ({ offset, bits }: Candidate): [number, number] => [offset >> 3, (offset + bits - 1) >> 3];
  const [first, last] = bytesOf(chosen);
  return candidates.filter((other) => {
    const [from, to] = bytesOf(other);
    const isBlurred = chosen.isExact && !other.isExact && from <= last && to >= first;
    const isNew = (): boolean => !seen.has(anchorOf(other)) && !!seen.add(anchorOf(other));
    return totalCost(other) < totalCost(chosen) + margin && !isBlurred && isNew();
  });
}

/** How many bits at the field's top are the same in every packet. */
function steadyBits({ offset, bits, endian, view: { packets, bigEndian } }: Candidate): number {
  const word = wordOf(bits, bigEndian, endian);
  const codes = packets.map(({ bytes }) => new BitReader(bytes, bigEndian, offset).takeWord(word));
  const changed = codes.reduce((mask, code) => mask | (code ^ codes[0]!), 0n);
  return changed ? bits - changed.toString(2).length : bits;
}

function valueDoubts(finding: Finding, chosen: Candidate): (string | false)[] {
  const { scaler } = finding;
  const { coding, scale, values } = chosen;
  const isFew = scaler.different < FEWEST_VALUES;
  const couldBeChance = scaler.evidence - totalCost(chosen) < SURE_MARGIN;
  const hasRival = rivalsOf(finding, chosen, RIVAL_COST).length > 0;
  const steady = coding === "float" ? 0 : steadyBits(chosen);
  const couldHaveSign = !scale.offset && coding !== "float" && (scale.step !== 1 || coding === "twos");
  return [
    chosen.error > 0 && "it is only a near fit",
    (isFew || couldBeChance) && `${plural(scaler.different, "different value")} could fit by chance`,
    hasRival && "another field fits about as well",
    steady > 0 &&
      `its width is a guess, since its top ${steady > 1 ? `${steady} bits` : "bit"} never changed`,
    couldHaveSign && values.every((value) => value >= 0) && "no value was below zero to show a sign",
  ];
}

/** What these packets leave open. */
export function doubtsOf({ findings }: FieldSearch): string[] {
  return findings.flatMap((finding) => {
    const doubts = finding.chosen ? valueDoubts(finding, finding.chosen).filter(Boolean) : [];
    return doubts.length ? `${finding.name}: ${doubts.join("; ")}.` : [];
  });
}

export function checkDoubts({ check, checks }: FieldSearch): string[] {
  if (check && check.chance < SURE) return [];
  if (check || !checks.found.length) return verdictOn(checks);
  return [
    "checksum: left out, since it fails on some packets or lies on a value. Run without --find to see it.",
  ];
}
