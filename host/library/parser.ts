/* eslint-disable @typescript-eslint/no-explicit-any, @typescript-eslint/no-unsafe-declaration-merging --
   Node types a stream's output as any, and only a merged interface can narrow it with no code. */
import { Transform, type TransformCallback } from "node:stream";
import { MotepackError } from "../base/errors.ts";
import { LineDecoder } from "./line-decoder.ts";
import { layoutOf, type Schema } from "./schema.ts";
import type { AnyMessages, Reading } from "./types.ts";

/** With no generated `Messages`, a reading is `any`, which programs rely on. */
type Parsed<Messages extends AnyMessages> = string extends keyof Messages ? any : Reading<Messages>;

interface Events<Data> {
  data: [reading: Data];
  text: [line: string];
  fault: [fault: MotepackError];
  error: [error: Error];
}

type Listener<Data, Name> = (...args: Name extends keyof Events<Data> ? Events<Data>[Name] : any[]) => void;

export interface ReadingParser<Messages extends AnyMessages = AnyMessages> {
  on<Name extends string | symbol>(event: Name, listener: Listener<Parsed<Messages>, Name>): this;
  once<Name extends string | symbol>(event: Name, listener: Listener<Parsed<Messages>, Name>): this;
  addListener<Name extends string | symbol>(event: Name, listener: Listener<Parsed<Messages>, Name>): this;
  read(size?: number): Parsed<Messages> | null;
  toArray(options?: { signal?: AbortSignal }): Promise<Parsed<Messages>[]>;
  [Symbol.asyncIterator](): AsyncGenerator<Parsed<Messages>>;
}

/**
 * A serial line's bytes in, readings out: `port.pipe(new ReadingParser(schema))`. It emits `text`
 * with each line of the board's console, and `fault` with a MotepackError for each frame that gives
 * no reading. Neither ends the stream.
 */
export class ReadingParser<Messages extends AnyMessages = AnyMessages> extends Transform {
  readonly #line: LineDecoder;

  constructor(schema: Schema<Messages>) {
    super({ readableObjectMode: true });
    this.#line = new LineDecoder(layoutOf(schema), (heard) => {
      if (typeof heard === "string") this.emit("text", heard);
      else if (heard instanceof MotepackError) this.emit("fault", heard);
      else this.push(heard);
    });
  }

  override _transform(chunk: Uint8Array, _encoding: string, done: TransformCallback): void {
    this.#line.push(chunk);
    done();
  }

  override _flush(done: TransformCallback): void {
    this.#line.end();
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#line.stopWaiting();
    done(error);
  }
}
