import { MotepackError } from "../base/errors.ts";
import { Decoder } from "../codec/decode.ts";
import type { Packet, Reading } from "../codec/reading.ts";
import type { LineFrames } from "../framing/frame-reader.ts";
import { withFacts } from "../framing/gateway.ts";
import { RAW_PATIENCE_MS } from "../framing/raw-reader.ts";
import { readerFor } from "../framing/readers.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import type { Layout } from "../schema/layout.ts";

/** A reading, a line of the board's console, or the fault of a frame that gives no reading. */
export type Heard = Reading | string | MotepackError;

/** A serial line's bytes → what it says, in order. A raw line may be heard later, once it has gone quiet. */
export class LineDecoder {
  private readonly frames: LineFrames;
  private patience: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly layout: Layout,
    hear: (heard: Heard) => void,
  ) {
    const decoder = new Decoder(layout);
    const decode = (packet: Packet): Heard[] => {
      try {
        return decoder.decodePacket(packet);
      } catch (error) {
        if (error instanceof MotepackError) return [error];
        throw error;
      }
    };
    this.frames = readerFor(layout, {
      payload(bytes, fingerprint, before, facts, port) {
        if (before) hear(before);
        for (const heard of decode(withFacts({ bytes, fingerprint, port }, facts))) hear(heard);
      },
      text: hear,
      damaged: (problem) => hear(new MotepackError("damaged", problem)),
      foreign(fingerprint) {
        const problem = `the board runs another layout, with fingerprint ${formatFingerprint(fingerprint)}`;
        hear(new MotepackError("no message", problem, "Flash it again, or load its schema."));
      },
    });
  }

  push(chunk: Uint8Array): void {
    const before = this.frames.position;
    this.frames.push(chunk);
    if (this.layout.serial !== "raw") return;
    if (this.frames.position > before) this.stopWaiting();
    this.patience ??= setTimeout(() => {
      this.patience = undefined;
      this.frames.idle();
    }, RAW_PATIENCE_MS);
  }

  end(): void {
    this.stopWaiting();
    this.frames.end();
  }

  stopWaiting(): void {
    clearTimeout(this.patience);
    this.patience = undefined;
  }
}
