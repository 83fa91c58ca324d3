import type { Capture } from "../kind.ts";
import { findsIn, type Find } from "./finds.ts";
import type { Spelled } from "./literals.ts";
import { Speller, type Spelling } from "./spelling.ts";

/** What a language puts around a list of bytes. */
const WRAPPING =
  /\b(?:new|Uint8(?:Clamped)?Array(?:\(\d+\))?|Int8Array|ArrayBuffer|byteLength: \d+|bytes?|bytearray|Buffer|buffer|from|fromhex|hex|0x)\b|[\s"'=,;.()[\]{}]/g;

/** True if the find is all that its text says. */
export function isAlone({ before, after }: Find): boolean {
  return before.length + after.length < 100 && !`${before} ${after}`.replace(WRAPPING, "");
}

/** The bytes of a text that holds nothing else. */
export function loneFind(text: string): Find | undefined {
  for (const find of findsIn(text)) if (isAlone(find)) return find;
  return undefined;
}

/** Reads texts that have to be packets, such as the cells of a payload column, in the spelling that `sample` shows. */
export function payloadReader(
  capture: Capture,
  sample: readonly string[],
  hint?: Spelling,
): (text: string) => Spelled {
  const finds = sample.flatMap((text) => loneFind(text) ?? []);
  const speller = new Speller(capture, finds, hint);
  if (speller.doubt) capture.events.note(`${capture.file}: ${speller.doubt}`);
  return (text) => {
    const plain = speller.plain(text);
    if (plain) return plain;
    const find = loneFind(text);
    return find ? speller.readAlone(find) : `the payload is not ${speller.spelling}`;
  };
}
