import type { Meta } from "../../../codec/reading.ts";
import { takeTimestamp } from "../timestamps.ts";
import { fromBase64, literalIn } from "./literals.ts";
import type { Spelled } from "./literals.ts";
import { longestRun } from "./runs.ts";
import type { Run } from "./runs.ts";

/** A line taken apart, before it is known in which spelling its file is. */
export interface Line {
  time?: string;
  meta?: Meta;
  literal?: Spelled;
  run?: Run;
  /** Its longest word that could be base64. */
  base64?: { word: string; before: string; after: string };
}

export const COMMENT =
  /^(#(?![\da-f]{2}\b|\d+[: ])|\/\/(?![\w+/]{2,}={0,2}$)|;|--(?![\w-]+={0,2}$)|\/\*|REM\b)/i;
// eslint-disable-next-line no-control-regex -- colours and flow control end up in saved logs
const NOISE = /\x1b\[[\d;?]{0,20}[A-Za-z]|[\0\x11\x13\x1a\uFEFF\u200B]/g;
const LORAWAN_MODEM = /\b(?:mac_rx|mac tx (?:un)?cnf) +(\d+)/;
const MEASURE =
  /\b(rssi|snr|f?_?port)(?: ?[:=] ?| )(-?\d{1,3}(?:\.\d+)?)\b(?: ?dBm?\b(?! [\da-f]{1,2}\b))?/gi;
/** Numbers that are about a packet, not of it. */
const ASIDE = new RegExp(
  [
    String.raw`\b\d+ ?(?:bytes?|ms|dBm)\b(?![-+/=])`,
    String.raw`\b(?:len(?:gth)?|size|from|to|node|pipe|seq|count|f?_?cnt|ch(?:annel)?)(?: ?= ?|: ?(?=\w+(?:$|,| \D\D\D))| #?)(?:0x[\da-f]{1,2}|\d{1,5})\b`,
    String.raw`\b(?:from|to|mac|addr\w{0,3}|src|dst|\w{0,4}eui)(?: ?[:=] ?| )(?:[\da-f]{2}(?:[:-][\da-f]{2}){5,7}|[\da-f]{12,16})\b`,
    String.raw`\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b`,
    // The address and the text of a one-line hex dump.
    String.raw`\b0x[\da-f]{8}:? {2}(?= {0,4}[\da-f]{2} )|(?<= {2})\|.{1,32}\|$`,
    String.raw`#\d+\b(?! #)`,
    String.raw`(?<=\w) ?[[(]\d*[\])]`,
    String.raw`\((?:byte|uint8_t|char|0x)\)`,
    String.raw`\b(?:u?int8_t|Uint8(?:Clamped)?Array|Int8Array|u8|sx12\d\d|rfm?\d\d|nrf\d+)\b`,
  ].join("|"),
  "gi",
);

export function cleanLine(text: string): string {
  return text.replace(NOISE, "").replaceAll("\u2212", "-").trim();
}

export function withoutComment(text: string): string {
  return text
    .replace(/\/\*[^*]{0,200}\*\//g, " ")
    .replace(/[\s,;](?:#|\/\/) .*|\s\/\/[a-z ]+$|\s#[g-z].*/i, "");
}

/** Bytes that are joined into what would pass for one word, a comment or base64. */
function withPlainSeparators(text: string): string {
  return text
    .replace(/(["'])((?:0x)?[\da-f]{1,2})\1(?=[,\]])/gi, "$2")
    .replace(/(?<=0x[\da-f]{2})(?=0x)/gi, " ")
    .replace(/(?<![\w+/])[\da-f]{2}([_/])[\da-f]{2}(?:\1[\da-f]{2})+(?![\w+/=])/gi, (run, mark: string) =>
      run.replaceAll(mark, ":"),
    )
    .replace(/#[\da-f]{2}(?:,? ?#[\da-f]{2})+\b/gi, (run) => run.replaceAll("#", " "));
}

function longestBase64(text: string): Line["base64"] {
  let best: RegExpExecArray | undefined;
  for (const found of text.matchAll(/[\w+/-]{2,}(?:={1,2}(?![\w+/]))?/g)) {
    const rank = (word: string): number => word.length + (word.endsWith("=") && fromBase64(word) ? 64 : 0);
    const isLabel = /[:=]/.test(text[found.index + found[0].length] ?? "");
    if (!isLabel && rank(found[0]) >= rank(best?.[0] ?? "")) best = found;
  }
  return (
    best && {
      word: best[0],
      before: text.slice(0, best.index),
      after: text.slice(best.index + best[0].length),
    }
  );
}

/** Takes a clean line apart. */
export function parseLine(text: string): Line {
  const stamped = takeTimestamp(text);
  // Digits alone on a line are its packet, though they could be a time.
  const { time, rest } =
    withoutComment(` ${stamped.rest}`).trim() || /^\S*[-/T[]/.test(text)
      ? stamped
      : { time: undefined, rest: text };
  const literal = literalIn(rest);
  if (literal !== undefined) return { time, literal };
  const meta: Meta = {};
  const note = (key: string, value: string): string => {
    meta[key.toLowerCase().replace(/^f?_?/, "")] = Number(value);
    return " ; ";
  };
  const body = withoutComment(withPlainSeparators(rest))
    .replace(LORAWAN_MODEM, (_, port: string) => `${note("port", port)}rx:`)
    .replace(MEASURE, (_, key: string, value: string) => note(key, value));
  const run = longestRun(body.replace(ASIDE, (aside) => (/^ ?\((0x|[a-z])/i.test(aside) ? "" : " ;;;; ")));
  return { time, meta: Object.keys(meta).length ? meta : undefined, run, base64: longestBase64(body) };
}
