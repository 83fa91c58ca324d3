import type { Capture } from "../kind.ts";
import { runFits } from "./runs.ts";
import type { Radix, Run } from "./runs.ts";

export function withoutFirstWord(run: Run): Run {
  return { ...run, words: run.words.slice(1), separator: run.words.length > 2 ? run.separator : "" };
}

/** Why the first word of each run is no byte, if it is none: the packets fit only without it, and it looks the part. */
export function leadingColumn(runs: readonly Run[], radix: Radix, capture: Capture): string | undefined {
  const fits = (run: Run): boolean => runFits(run, radix, capture);
  if (runs.every(fits) || !runs.every((run) => run.words.length > 1 && fits(withoutFirstWord(run))))
    return undefined;
  const firsts = runs.map((run) => run.words[0]!);
  if (
    runs.every(
      ({ words, separator }) =>
        words.length === 2 && words[0]!.length === 16 && (separator !== " " || words[1]!.length !== 16),
    )
  ) {
    return "a device's id";
  }
  const countsUp = firsts.every(
    (word, i) => /^(0|[1-9]\d*)$/.test(word) && Number(word) === Number(firsts[0]) + i,
  );
  const isSetApart = ({ words, before }: Run): boolean =>
    /\b(packet|pkt|msg) $/i.test(before) ||
    (words[0]!.length === 1 && words.some((word) => /^0.$/.test(word)));
  return countsUp && (runs.length > 2 || runs.every(isSetApart)) ? "the packet's number" : undefined;
}
