import { LIMITS } from "../base/limits.ts";
import { CHECK_BYTES } from "./body.ts";

export const XON = 0x11;
export const XOFF = 0x13;
export const NEWLINE = 0x0a;
/** Room for the largest payload in any framing. */
export const LONGEST_FRAME = Math.ceil((LIMITS.payloadBytes + CHECK_BYTES) / 3) * 4 + 16;

/** What a splitter finds on a line. The bytes that it passes are valid only during the call. */
export interface SplitterEvents {
  /** Says whether a body's check bytes hold, without taking it. */
  checks(body: Uint8Array, length: number): boolean;
  /** A well-formed frame's body, checked or not. `before` is the text ahead of it on its line. */
  body(body: Uint8Array, length: number, before?: Uint8Array): void;
  /** The remains of a frame. */
  broken(bytes: Uint8Array): void;
  /** One line of whatever else there is. */
  text(line: Uint8Array): void;
}

/** Cuts a serial line's bytes into frames and text, in fixed memory. */
export interface Splitter {
  /** Where it has got to: a line number for text frames, a byte offset for COBS. */
  readonly position: number;
  push(chunk: Uint8Array): void;
  /** The line has gone quiet: show the text that is held back. */
  idle(): void;
  end(): void;
}
