import { failedError, plural, show, usageError } from "../base/errors.ts";
import { parseInteger } from "../base/numbers.ts";
import { listFields } from "../explain/findings.ts";
import { findFields, type Finding, type Wanted } from "../explain/guess/find-fields.ts";
import { SEARCHED_BYTES } from "../explain/guess/find-value.ts";
import type { Shown } from "../explain/guess/scales.ts";
import { shellWord } from "../io/shell-word.ts";
import type { Wrapping } from "../pipeline/unwrap/steps.ts";
import { isTypeName } from "../schema/fields.ts";
import type { Collected } from "../sources/captures/collect.ts";
import type { InputOptions } from "./inputs.ts";
import { flagsText, readingFlags } from "./reading-flags.ts";

const NAMED_EXAMPLE = "--find temperature=21.4,21.9 --find humidity=45,46";

function shownValue(text: string): Shown {
  const whole = parseInteger(text);
  if (whole !== undefined) return { value: Number(whole), precision: 1 };
  const decimals = /^[+-]?\d*\.(\d+)$/.exec(text)?.[1];
  if (decimals) return { value: Number(text), precision: 10 ** -decimals.length };
  throw usageError(`${show(text)} is not a number`, "Write it as 21.4, 0xff, 0b101 or 36#zz.");
}

function nameIn(text: string): string {
  if (!text.includes("="))
    throw usageError("one --find has a name, and another has none", `Write ${NAMED_EXAMPLE}`);
  const name = text.slice(0, text.indexOf("=")).trim();
  if (/^[a-z]\w*$/i.test(name) && !isTypeName(name) && !/^(true|false|null)$/i.test(name)) return name;
  throw usageError(
    `${show(name)} cannot name a field`,
    "Start with a letter, go on with letters, digits and _, and avoid a type's name, true, false and null.",
  );
}

/** Lists of one name, or of none, are joined. */
function wantedIn(texts: string[], isNamed: boolean, count: number): Wanted[] {
  const lists = new Map<string, Shown[]>();
  for (const text of texts) {
    const name = isNamed ? nameIn(text) : "value";
    const words = text
      .slice(text.indexOf("=") + 1)
      .replaceAll("\u2212", "-")
      .split(/[\s,;]+/);
    lists.set(name, [...(lists.get(name) ?? []), ...words.filter(Boolean).map(shownValue)]);
  }
  return [...lists].map(([name, shown]) => {
    if (shown.length === 1 || shown.length === count)
      return { name, shown: Array.from({ length: count }, (_, i) => shown[i] ?? shown[0]!) };
    throw usageError(
      `--find ${isNamed ? `${name} ` : ""}has ${plural(shown.length, "value")} for ${plural(count, "packet")}`,
      "Give one value for each packet, or one for all of them. Write decimals with a point, as in 21.4,21.9.",
    );
  });
}

function decodeCommand(options: InputOptions, steps: Wrapping): string {
  const words = [
    flagsText({ ...steps, ...readingFlags(options) }),
    ...options.files.map((file) => shellWord(file)),
  ];
  return ["motepack decode --schema found.yaml", ...words.filter(Boolean)].join(" ");
}

function refuse({ name, candidates }: Finding, what: string): never {
  if (candidates.length)
    throw failedError(
      `no field gives ${name} beside the other values`,
      "It takes their bits, or another order of bits. Give it to --find alone to see where it lies.",
    );
  throw failedError(
    `no field in the first ${SEARCHED_BYTES} bytes gives ${what}`,
    "Check each value against its packet. If a radio's packets start at different bits, line them up with --sync.",
  );
}

/** Prints what `--find` finds. A value that no field gives is an error, which comes after the schema for the others. */
export function reportFields(
  texts: string[],
  { packets, wrapping }: Collected,
  options: InputOptions,
  print: (lines: string[]) => void,
): void {
  const isNamed = texts.some((text) => text.includes("="));
  const search = findFields(packets, wantedIn(texts, isNamed, packets.length), wrapping);
  const missing = search.findings.filter(({ chosen }) => !chosen);
  if (missing.length < search.findings.length)
    print(
      listFields(search, isNamed, flagsText, (steps) => decodeCommand(options, { ...wrapping, ...steps })),
    );
  if (missing[0]) refuse(missing[0], isNamed ? missing[0].name : texts.join(", "));
}
