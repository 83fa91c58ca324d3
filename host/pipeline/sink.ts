import type { Packet, Reading } from "../codec/reading.ts";
import type { Layout, Message } from "../schema/layout.ts";
import type { Sender, Track } from "./senders/sender.ts";

/** What the pipeline has found out about a reading. */
export interface Origin {
  /** It may be another for each reading. */
  layout: Layout;
  message: Message;
  sender: Sender;
  track: Track;
  /** The reading's time in seconds since 1970, or NaN. A time of day alone starts on today's date. */
  seconds: number;
  /** True for values that came as text, which need not be whole or lie on their steps. */
  isPrinted: boolean;
  /** How many packets seem to be missing just before this one. */
  lost: number;
}

/** A place where readings go. It need not take all that there is to tell. */
export interface Sink {
  /** Unwrapped, and not yet decoded. Its bytes are valid only during the call. */
  packet?(packet: Packet, layout: Layout): void;
  reading?(reading: Reading, origin: Origin): void;
  /** The record of a sender has been dropped, to stay within the limit. */
  forget?(sender: Sender): void;
  /** A line of a board's console. */
  text?(line: string): void;
  link?(name: string, isUp: boolean): void;
  /** Resolves when it is ready for more. */
  flush?(): Promise<void>;
  /** False if something could not be passed on. */
  close?(): Promise<boolean>;
}
