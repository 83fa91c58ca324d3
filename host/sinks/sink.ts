import type { Reading } from "../codec/reading.ts";
import type { Message } from "../schema/layout.ts";

/** A place where readings go. */
export interface Sink {
  reading(reading: Reading, message: Message): void;
  /** Resolves when it is ready for more. */
  flush?(): Promise<void>;
  close?(): Promise<void>;
}
