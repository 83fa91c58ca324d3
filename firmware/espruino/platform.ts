import type { Bytes } from "../shared/bytes.ts";

// A board's strings are bytes. The build stores literals as UTF-8, so text needs no converting.

/** Where a build has Unicode strings, JSON.parse makes them, and their length counts characters. Anything else stays as it is. */
export function byteString(text: string): string {
  const bytes = typeof text === "string" && text && E.toUint8Array(text);
  return bytes && bytes.length > text.length ? E.toString(bytes) : text;
}

/** Cuts at a character. */
export function cutText(text: string, max: number): string {
  while (max && text.charCodeAt(max) >> 6 === 2) max--;
  return text.substr(0, max);
}

export function sliceBytes(bytes: Bytes, start: number, length: number): Bytes {
  // Espruino takes a view of length 0 to mean all of the buffer.
  return length
    ? E.toUint8Array(new Uint8Array((bytes as Uint8Array).buffer, start, length))
    : new Uint8Array(0);
}

export function toUtf8(text: string): Bytes | undefined {
  return E.toUint8Array(text);
}

export function fromUtf8(bytes: Bytes): string {
  return bytes.length ? E.toString(bytes) : "";
}

export function joinBytes(first: Bytes, second: Bytes): Bytes {
  return E.toUint8Array(first, second);
}
