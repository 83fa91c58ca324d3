import { Transform, type TransformCallback } from "node:stream";
import { MotepackError } from "../base/errors.ts";
import { Decoder } from "../codec/decode.ts";
import type { LineFrames } from "../framing/frame-reader.ts";
import { RAW_PATIENCE_MS } from "../framing/raw-reader.ts";
import { readerFor } from "../framing/readers.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import { layoutOf, type Schema } from "./schema.ts";

/**
 * A serial line's bytes in, readings out: `port.pipe(new ReadingParser(schema))`. It emits `text`
 * with each line of the board's console, and `fault` with a MotepackError for each frame that gives
 * no reading. Neither ends the stream.
 */
export class ReadingParser extends Transform {
  readonly #frames: LineFrames;
  readonly #isRaw: boolean;
  #patience: NodeJS.Timeout | undefined;

  constructor(schema: Schema) {
    super({ readableObjectMode: true });
    const layout = layoutOf(schema);
    this.#isRaw = layout.serial === "raw";
    const decoder = new Decoder(layout);
    const decode = (bytes: Uint8Array, fingerprint: number): object[] => {
      try {
        return decoder.decodePacket({ bytes, fingerprint });
      } catch (error) {
        this.emit("fault", error);
        return [];
      }
    };
    this.#frames = readerFor(layout, {
      payload: (bytes, fingerprint, before) => {
        if (before) this.emit("text", before);
        for (const reading of decode(bytes, fingerprint)) this.push(reading);
      },
      text: (line) => this.emit("text", line),
      damaged: (problem) => this.emit("fault", new MotepackError("damaged", problem)),
      foreign: (fingerprint) => {
        const problem = `the board runs another layout, with fingerprint ${formatFingerprint(fingerprint)}`;
        this.emit("fault", new MotepackError("no message", problem, "Flash it again, or load its schema."));
      },
    });
  }

  override _transform(chunk: Uint8Array, _encoding: string, done: TransformCallback): void {
    const before = this.#frames.position;
    this.#frames.push(chunk);
    if (this.#isRaw) {
      if (this.#frames.position > before) this.#patience?.refresh();
      this.#patience ??= setTimeout(() => {
        this.#patience = undefined;
        this.#frames.idle();
      }, RAW_PATIENCE_MS).unref();
    }
    done();
  }

  override _flush(done: TransformCallback): void {
    clearTimeout(this.#patience);
    this.#frames.end();
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.#patience);
    done(error);
  }
}
