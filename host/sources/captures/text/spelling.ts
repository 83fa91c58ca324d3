import { fromHex } from "../../../base/hex.ts";
import type { Capture } from "../kind.ts";
import { WORDLIKE, type Find } from "./finds.ts";
import { decodes } from "./found.ts";
import { fromBase64, type Spelled } from "./literals.ts";
import { evidence, runBytes, type Radix } from "./runs.ts";

export const SPELLINGS = ["hex", "decimal", "base64"] as const;
export type Spelling = (typeof SPELLINGS)[number];

const OTHER_RADIX = { hex: "decimal", decimal: "hex" } as const;

export function isList({ before, after }: Find): boolean {
  return /[[{(]$/.test(before.trimEnd()) && /^[\s,]*[\]})]/.test(after);
}

/** Learns from some finds how they spell their bytes, and reads others that way. */
export class Speller {
  readonly spelling: Spelling;
  /** What to tell the user, if the digits do not show their radix. */
  doubt: string | undefined;
  private readonly isForced: boolean;
  private readonly hasLists: boolean;

  constructor(
    private readonly capture: Capture,
    sample: readonly Find[],
    hint?: Spelling,
  ) {
    const forced = SPELLINGS.find((name) => name === capture.options.input) ?? hint;
    const spelled = sample.filter(({ literal }) => literal === undefined);
    const words = spelled.filter((find) => this.looksLikeBase64(find)).length;
    const numbers = spelled.filter((find) => !this.looksLikeBase64(find) && /\d/.test(find.words.join("")));
    this.isForced = !!forced;
    this.hasLists = 2 * spelled.filter(isList).length > spelled.length;
    this.spelling = forced ?? (2 * words > numbers.length ? "base64" : this.chooseRadix(numbers));
  }

  /** The bytes of a text that is one long word in this spelling, which is most texts of most files. */
  plain(text: string): Uint8Array | undefined {
    if (text.length <= 8 || this.spelling === "decimal") return undefined;
    if (this.spelling === "hex") return fromHex(text);
    return text.endsWith("=") ? fromBase64(text) : undefined;
  }

  read(find: Find): Spelled {
    const { words, literal } = find;
    if (literal !== undefined) return this.unspelled(literal);
    if (this.spelling === "base64" && words.length === 1)
      return fromBase64(words[0]!) ?? "this is not base64";
    return runBytes(words, this.markedRadix(find) ?? this.radix);
  }

  /** Lets a find go against the others on strong evidence, as in a file that was pasted together. */
  readAlone(find: Find): Spelled {
    const { words, literal } = find;
    if (literal !== undefined || this.isForced || this.markedRadix(find)) return this.read(find);
    const [word = ""] = words;
    if (word.endsWith("=") && word.length >= 8) return fromBase64(word) ?? this.read(find);
    if (this.spelling === "base64" && words.length === 1) return this.read(find);
    const shown = evidence(words);
    if (isList(find) && !shown.hex && !this.hasLists) return runBytes(words, "decimal");
    const other = OTHER_RADIX[this.radix];
    // One odd word is more likely damage.
    const isOther = shown[other] > 1 || (other === "hex" && words.length === 1 && shown.hex > 0);
    return runBytes(words, isOther && !shown[this.radix] ? other : this.radix);
  }

  private get radix(): Radix {
    return this.spelling === "decimal" ? "decimal" : "hex";
  }

  private markedRadix({ words }: Find): Radix | undefined {
    const { hex, decimal } = evidence(words);
    if (hex === Infinity) return "hex";
    return decimal === Infinity ? "decimal" : undefined;
  }

  /** Python prints hex and base64 that it has made as b'…' too. */
  private unspelled(literal: Spelled): Spelled {
    if (typeof literal === "string" || (decodes(this.capture, literal) && !this.isForced)) return literal;
    const text = Buffer.from(literal).toString("latin1");
    return [fromHex(text), fromBase64(text)].find((bytes) => decodes(this.capture, bytes)) ?? literal;
  }

  private looksLikeBase64({ words }: Find): boolean {
    const [word = ""] = words;
    const bytes = words.length === 1 && !/^(0x)?[\da-f-]+$/i.test(word) && fromBase64(word);
    if (!bytes) return false;
    if (word.endsWith("=")) return true;
    // One wrong character in a line of hex must not turn it into base64.
    const strangers = word.replace(/[\da-f]/gi, "").length;
    return (
      !WORDLIKE.test(word) &&
      strangers > Math.min(2, word.length / 4) - 1 &&
      strangers > word.length / 5 &&
      (decodes(this.capture, bytes) || word.length > 15)
    );
  }

  private chooseRadix(finds: readonly Find[]): Radix {
    const votes = { hex: 0, decimal: 0 };
    for (const { hex, decimal } of finds.map(({ words }) => evidence(words))) {
      if (hex !== decimal) votes[hex > decimal ? "hex" : "decimal"]++;
    }
    if (votes.hex || votes.decimal) return votes.decimal > votes.hex ? "decimal" : "hex";
    if (finds.some(isList)) return "decimal";
    if (this.capture.options.spelling) return this.capture.options.spelling;
    const fitting = (radix: Radix): number =>
      finds.filter(({ words }) => decodes(this.capture, runBytes(words, radix))).length;
    const taken = fitting("decimal") > fitting("hex") ? "decimal" : "hex";
    if (finds.some(({ words }) => words.some((word) => word.length === 2)))
      this.doubt = `the bytes could be hex or decimal, and are read as ${taken}. If that is wrong, add --input ${OTHER_RADIX[taken]}.`;
    return taken;
  }
}
