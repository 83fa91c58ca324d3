import { MotepackError } from "../base/errors.ts";
import { toHex } from "../base/hex.ts";
import { isSealed, type Framing, type SealedFraming } from "../schema/layout.ts";
import { encodeBase64 } from "./base64.ts";
import { bodyOf, CHECK_BYTES } from "./body.ts";
import { encodeCobs } from "./cobs.ts";
import { CobsSplitter } from "./cobs-splitter.ts";
import { consoleLine } from "./console-text.ts";
import { DELIMITED } from "./delimited.ts";
import type { Splitter, SplitterEvents } from "./splitter.ts";
import { TextSplitter } from "./text-splitter.ts";

export { CHECK_BYTES };

/** One way to put payloads on a serial line. */
export interface FramingRow {
  wrap(payload: Uint8Array, fingerprint: number): Uint8Array;
  /** The most bytes that a payload of this size takes on the line. */
  size(payloadBytes: number): number;
  splitter(events: SplitterEvents): Splitter;
  /** True if frames are lines of text. They then survive a text editor, and a position is a line's number. */
  isText: boolean;
  /** For an error: a body whose check fails. */
  showBody(body: Uint8Array): string;
  /** For an error: what is left of a frame, as it came. */
  showRemains(bytes: Uint8Array): string | undefined;
}

export const FRAMINGS: Record<SealedFraming, FramingRow> = {
  text: {
    wrap: (payload, fingerprint) =>
      new TextEncoder().encode(`~${encodeBase64(bodyOf(payload, fingerprint))}\n`),
    size: (payloadBytes) => 2 + 4 * Math.ceil((payloadBytes + CHECK_BYTES) / 3),
    splitter: (events) => new TextSplitter(events),
    isText: true,
    showBody: (body) => `~${encodeBase64(body)}`,
    showRemains: consoleLine,
  },
  cobs: {
    wrap: (payload, fingerprint) => Uint8Array.from([0, ...encodeCobs(bodyOf(payload, fingerprint)), 0]),
    size(payloadBytes) {
      const body = payloadBytes + CHECK_BYTES;
      return 2 + body + Math.ceil(body / 254);
    },
    splitter: (events) => new CobsSplitter(events),
    isText: false,
    showBody: toHex,
    showRemains: toHex,
  },
};

/** `port` is the message's, which SerialTransfer sends as the packet's id. */
export function makeFrame(payload: Uint8Array, fingerprint: number, framing: Framing, port = 0): Uint8Array {
  if (isSealed(framing)) return FRAMINGS[framing].wrap(payload, fingerprint);
  if (framing === "raw") return payload;
  const { wrap, mostPayloadBytes = Infinity } = DELIMITED[framing];
  if (payload.length > mostPayloadBytes)
    throw new MotepackError(
      "out of range",
      `the payload is ${payload.length} bytes, and ${framing} carries ${mostPayloadBytes}`,
      "Shorten it, or split the message.",
    );
  return Uint8Array.from(wrap(payload, port));
}

export function isTextFraming(framing: Framing): boolean {
  return isSealed(framing) && FRAMINGS[framing].isText;
}

export function frameBytes(payloadBytes: number, framing: Framing): number {
  if (framing === "raw") return payloadBytes;
  return (isSealed(framing) ? FRAMINGS[framing] : DELIMITED[framing]).size(payloadBytes);
}
