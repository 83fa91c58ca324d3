import { times, type Arithmetic } from "../../plan/arithmetic.ts";
import type { WholePacking } from "../../plan/javascript/to-code.ts";
import type { Message, NumberField, WordField } from "../../schema/layout.ts";
import { isUnscaled } from "../../schema/ratio.ts";
import { allOnes, limitsOf } from "../../schema/words.ts";
import { PURE, type Script } from "./script.ts";

// Calls into firmware/espruino/arrays.ts.

/** `E.mapInPlace` gathers a code and the rest of its last byte in 31 bits. */
export const MOST_CUT_BITS = 24;
/** Espruino's `apply` takes no more. */
const MOST_ARGUMENTS = 256;
/** Up to here, the sums by which `fills` judges a list are exact enough. */
const MOST_FILLED = 4096;

function isPlain(field: WordField): field is NumberField {
  return (
    field.kind === "number" &&
    isUnscaled(field.scale) &&
    field.missing === undefined &&
    field.sign !== "magnitude"
  );
}

function cellType(isSigned: boolean, bits: number): string {
  return `${isSigned ? "Int" : "Uint"}${bits}Array`;
}

function isBigEndian(message: Message, { word }: WordField): boolean {
  return word.pieces.length > 1 ? !message.bigEndian : message.bigEndian;
}

/** True for a list whose codes built-ins can move from typed cells into a payload. */
export function packsWhole(message: Message, field: WordField): boolean {
  const { bits } = field.word;
  return bits === 8 || bits === 16 || (bits === 12 && !message.bigEndian && field.count!.max % 2 === 0);
}

export function wholePacking(
  script: Script,
  message: Message,
  field: WordField,
  at: Arithmetic,
  target: { bytes: string; words: string },
): WholePacking {
  const count = field.count!.max;
  const { bits } = field.word;
  const cellBits = Math.ceil(bits / 8) * 8;
  const isSwapped = bits === 16 && isBigEndian(message, field);
  const isInPlace = !isSwapped && bits === cellBits && typeof at === "number" && at % (bits / 8) === 0;
  const view = (type: string, ...source: Arithmetic[]): string =>
    script.constant(`${PURE} new ${type}(${source.join(", ")})`);
  const type = cellType(isPlain(field) && field.sign === "twos", cellBits);
  const cells = isInPlace ? view(type, `${target.words}.buffer`, at, count) : view(type, count);

  const isFilled = (list: string): string | undefined => {
    if (!isPlain(field) || count > MOST_FILLED) return undefined;
    const { min, max } = limitsOf(cellBits, field.sign);
    const limits = [
      field.min > min && `Math.min.apply(0, ${cells}) >= ${field.min}`,
      field.max < max && `Math.max.apply(0, ${cells}) <= ${field.max}`,
    ].filter(Boolean);
    return limits.length && count > MOST_ARGUMENTS
      ? undefined
      : [`fills(${cells}, ${list})`, ...limits].join(" && ");
  };
  if (isInPlace) return { cells, isFilled, moving: "" };
  if (bits === 12) {
    const pairs = `${view("Int32Array", `${cells}.buffer`)}.map(joinTwelves)`;
    return {
      cells,
      isFilled,
      moving: `new Uint24Array(${target.words}.buffer, ${at}, ${count / 2}).set(${pairs});`,
    };
  }
  // Turning the cells round, and then all of their bytes, swaps the bytes of each.
  const bytes = view("Uint8Array", `${cells}.buffer`);
  const swapping = isSwapped ? `${cells}.reverse();\n${bytes}.reverse();\n` : "";
  return { cells, isFilled, moving: `${swapping}${target.bytes}.set(${bytes}, ${at});` };
}

/** An expression for a list's codes, and whether they are its values already. */
export function wholeUnpacking(
  message: Message,
  field: WordField,
  at: Arithmetic,
  count: Arithmetic,
): { list: string; isValues: boolean } {
  const { bits } = field.word;
  const isBig = isBigEndian(message, field);
  const isCell = bits === 8 || bits === 16;
  const isValues = isPlain(field) && (field.sign === "twos" ? isCell : field.max === allOnes(bits));
  const type = isCell ? cellType(isValues && field.sign === "twos", bits) : "Int32Array";
  if (bits === 8 || (isCell && !isBig))
    return { list: `cellsAt(bytes, ${at}, ${times(bits / 8, count)}, ${type})`, isValues };
  return { list: `codesAt(bytes, ${at}, ${count}, ${bits}, ${Number(isBig)}, ${type})`, isValues };
}
