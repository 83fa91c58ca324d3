import { fromHex } from "../../../codec/hex.ts";

/** Bytes, or why the text that should spell them does not. */
export type Spelled = Uint8Array | string;

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const STRING_PART = /\\x([\da-f]{2})|\\u00([\da-f]{2})|\\([0-7]{1,3})|\\?(.)/gis;
const PYTHON_BYTES = /(?<!\w)b(?:'((?:[^'\\]|\\.)*)(')?|"((?:[^"\\]|\\.)*)(")?)/;
const ESCAPED_STRING = /"((?:[^"\\]|\\.)*)(")?|'((?:[^'\\]|\\.)*)(')?/;
const BASE64_CALL = /atob\(["']([^"']*)["']\)|b64decode\(b?["']([^"']*)["']\)|["']([^"']*)["'], *["']base64/;

export function fromBase64(text: string): Uint8Array | undefined {
  const bytes = Buffer.from(text, "base64");
  const plain = text
    .replace(/={1,2}$/, "")
    .replaceAll("+", "-")
    .replaceAll("/", "_");
  const isWhole = bytes.toString("base64url") === plain && (!text.endsWith("=") || text.length % 4 === 0);
  return isWhole ? bytes : undefined;
}

function unescape([, first, firstEnd, second, secondEnd]: RegExpExecArray): Spelled {
  if (!firstEnd && !secondEnd) return "the string has no closing quote";
  const codes = [...(first ?? second ?? "").matchAll(STRING_PART)].map(
    ([part, hex, unicode, octal, plain]) => {
      if (plain === undefined) return octal ? parseInt(octal, 8) : parseInt(hex ?? unicode!, 16);
      if (part.length === 1) return plain.charCodeAt(0);
      return ESCAPES[plain] ?? (/\w/.test(plain) ? Infinity : plain.charCodeAt(0));
    },
  );
  return codes.every((code) => code < 256)
    ? Uint8Array.from(codes)
    : "the string holds something that is no byte";
}

/** A literal of Python, Node, C or Espruino that can be read one way only. */
export function literalIn(text: string): Spelled | undefined {
  if (!/["'<(]/.test(text)) return undefined;
  const base64 = BASE64_CALL.exec(text)?.slice(1).join("");
  if (base64 !== undefined) return fromBase64(base64) ?? "this is not base64";
  const string = PYTHON_BYTES.exec(text) ?? (/\\(x|u00|[0-7])/.test(text) ? ESCAPED_STRING.exec(text) : null);
  if (string) return unescape(string);
  const buffer = /<Buffer ([^>]*)|\[Uint8Contents\]: <([^>]*)/.exec(text)?.slice(1).join("");
  if (buffer?.includes("...")) return 'Node has cut this Buffer short: print it with toString("hex")';
  if (buffer !== undefined)
    return fromHex(buffer.replaceAll(" ", "")) ?? "this Buffer holds something that is not hex";
  // Espruino prints an array of zeros by its length.
  const zeros = /^=?new Uint8Array\((\d{1,4})\)(?:\.buffer)?$/.exec(text)?.[1];
  return zeros === undefined ? undefined : new Uint8Array(Number(zeros));
}
