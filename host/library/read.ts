import { MotepackError, show } from "../base/errors.ts";
import type { Reading } from "../codec/reading.ts";
import { isTextFraming } from "../framing/frame.ts";
import type { Layout } from "../schema/layout.ts";
import { viewOf, type Bytes } from "./bytes.ts";
import { LineDecoder, type Heard } from "./line-decoder.ts";

/** A web `ReadableStream`, a Node stream, any iterable of bytes or of chunks, or all of the bytes at once. */
export type ByteSource =
  { getReader(): unknown } | AsyncIterable<Bytes | number> | Iterable<Bytes | number> | Bytes;

export interface ReadOptions {
  /** Takes each line of the board's console. */
  onText?: (line: string) => void;
  /** Takes the error of each frame that gives no reading. Reading goes on, unless this throws. */
  onFault?: (fault: MotepackError) => void;
}

type Step = { done?: boolean; value?: unknown };

interface Chunks {
  next(): Step | Promise<Step>;
  close(): unknown;
}

function chunksOf(source: ByteSource): Chunks {
  const whole = viewOf(source);
  // Node's streams have `destroy`, which works while a read is waiting, as an iterator's `return` does not.
  const given: Partial<ReadableStream & Iterable<unknown> & { destroy(): void }> = whole
    ? [whole]
    : Object(source);
  if (given.getReader) {
    // Not every browser can iterate a stream.
    const reader = given.getReader();
    return { next: () => reader.read(), close: () => reader.cancel().finally(() => reader.releaseLock()) };
  }
  const iterator = given[Symbol.asyncIterator]?.() ?? given[Symbol.iterator]?.();
  if (iterator && typeof source !== "string")
    return { next: () => iterator.next(), close: () => (given.destroy?.(), iterator.return?.()) };
  throw new MotepackError(
    "usage",
    `read takes a stream or an iterable of bytes, not ${show(source)}`,
    "With Web Serial, open the port and pass port.readable.",
  );
}

function bytesIn(chunk: unknown, { serial }: Layout): Uint8Array {
  if (typeof chunk === "number" && chunk === (chunk & 255)) return Uint8Array.of(chunk);
  if (typeof chunk === "string" && isTextFraming(serial)) return new TextEncoder().encode(chunk);
  const bytes = viewOf(chunk);
  if (bytes) return bytes;
  const advice = "Pass the line's bytes as they come, with no encoding or parser in between.";
  throw new MotepackError("usage", `read takes bytes, and its source gave ${show(chunk)}`, advice);
}

/** What the line held back is given before an error of the source is thrown. */
export async function* readLine(
  layout: Layout,
  source: ByteSource,
  options?: ReadOptions,
): AsyncGenerator<Reading, void> {
  const queue: Heard[] = [];
  let wake: (() => void) | undefined;
  const line = new LineDecoder(layout, (heard) => {
    queue.push(heard);
    wake?.();
  });
  const chunks = chunksOf(source);
  let isPulling = false;
  let ended: { error: unknown } | true | undefined;
  const pull = async (): Promise<void> => {
    isPulling = true;
    try {
      const { done, value } = await chunks.next();
      if (done) ended = true;
      else if (!ended) line.push(bytesIn(value, layout));
    } catch (error) {
      ended = { error };
    }
    if (ended) line.end();
    isPulling = false;
    wake?.();
  };
  try {
    while (queue.length || !ended) {
      if (!queue.length)
        await new Promise<void>((resolve, reject) => {
          wake = resolve;
          if (!isPulling) pull().catch(reject);
        });
      for (const heard of queue.splice(0)) {
        if (typeof heard === "string") options?.onText?.(heard);
        else if (heard instanceof MotepackError) options?.onFault?.(heard);
        else yield heard;
      }
    }
    if (ended !== true) throw ended.error;
  } finally {
    ended = true;
    line.stopWaiting();
    // A source that has failed fails again as it is closed.
    const closed = Promise.resolve(chunks.close()).catch(() => {});
    // An iterator that is waiting for bytes closes only once they come.
    if (!isPulling || "getReader" in source) await closed;
  }
}
