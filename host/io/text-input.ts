import { LIMITS } from "../base/limits.ts";
import { tellingOnce } from "../base/once.ts";
import { assumedCodePage, decodeEightBit, detectUtf16, utf8Length } from "../base/text-encoding.ts";
import type { Reader } from "./input.ts";

/** How many bytes at the end may be the start of a UTF-8 character. */
function unfinished(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back]!;
    if (byte >= 0xc0) return back < utf8Length(byte) ? back : 0;
    if (byte < 0x80) break;
  }
  return 0;
}

/** The encoding that the user has named, and what to call when one has to be assumed. */
export interface CodePage {
  named?: string;
  assumed?: () => void;
}

/** Tells of an assumed code page once. */
export function codePageOf(file: string, named: string | undefined, tell: (text: string) => void): CodePage {
  const tellOnce = tellingOnce(tell);
  const warning = assumedCodePage(file, "If that is wrong, name the encoding with --encoding.");
  return { named, assumed: () => tellOnce(warning) };
}

/** Bytes in the named encoding, or the one that `head` shows → text. */
export function decoding(
  head: Uint8Array,
  reader: Reader<string>,
  { named, assumed }: CodePage = {},
): Reader<Uint8Array> {
  const known = named ?? detectUtf16(head);
  const decoder = known && new TextDecoder(known);
  let held: Uint8Array = new Uint8Array();
  return {
    push(chunk) {
      if (decoder) return reader.push(decoder.decode(chunk, { stream: true }));
      const bytes = held.length ? Buffer.concat([held, chunk]) : chunk;
      const end = bytes.length - unfinished(bytes);
      held = Uint8Array.from(bytes.subarray(end));
      reader.push(decodeEightBit(bytes.subarray(0, end), assumed));
    },
    end() {
      reader.push(decoder ? decoder.decode() : decodeEightBit(held, assumed));
      reader.end();
    },
  };
}

export const LINE_END = /\r*\n|\r/;
export const TOO_LONG = `is over the limit of ${LIMITS.lineBytes} bytes`;

export interface LineEvents {
  line(text: string, number: number): void;
  /** The line is passed over. */
  tooLong(number: number): void;
  end?(): void;
}

/** Text → lines, whichever way they end. */
export function lines(events: LineEvents, limit: number = LIMITS.lineBytes): Reader<string> {
  let partial = "";
  let number = 0;
  let isSkipping = false;
  const finish = (line: string): void => {
    number++;
    if (isSkipping || line.length > limit) events.tooLong(number);
    else events.line(line, number);
    isSkipping = false;
  };
  return {
    push(text) {
      // A CR at the end may be half of a CR LF, so it waits for what follows.
      let end = text.length;
      while (end > 0 && text.length - end < 2 && text[end - 1] === "\r") end--;
      const isPlain = !partial.endsWith("\r") && !/[\r\n]/.test(text);
      const found = isPlain ? [partial + text] : (partial + text.slice(0, end)).split(/\r{0,2}\n|\r/);
      partial = found.pop()! + text.slice(end);
      found.forEach(finish);
      if (partial.length > limit) [isSkipping, partial] = [true, partial.slice(-2)];
    },
    end() {
      if (partial || isSkipping) finish(partial.replace(/\r{1,2}$/, ""));
      events.end?.();
    },
  };
}
