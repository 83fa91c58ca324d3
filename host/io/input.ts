import { open } from "node:fs/promises";
import type { Readable } from "node:stream";
import { fileError } from "./files.ts";

/** Takes input piece by piece. It may keep no piece of bytes after the call. */
export interface Reader<Piece> {
  push(piece: Piece): void;
  /** Nothing has come for a while, though the input has not ended. */
  idle?(): void;
  end(): void;
}

export interface Input {
  name: string;
  /** Known for a file. */
  size?: number;
  /** How to read digits that could be hex or decimal. */
  spelling?: "hex";
  /** Undefined at the end. A chunk is valid until the next call. */
  next(): Promise<Uint8Array | undefined>;
  close(): Promise<void>;
}

export interface Pace {
  /** Called after each chunk. The next chunk waits for it. */
  flush(): Promise<void>;
  signal: AbortSignal;
}

export const CHUNK_BYTES = 1 << 16;
/** A pipe that has gone quiet for this long is judged by what it has sent. */
const HEAD_WAIT_MS = 500;

const CTRL_D = 0x04;
const CTRL_Z = 0x1a;

/** How a person ends what they type or paste. */
export const END_KEYS = process.platform === "win32" ? "Ctrl-D and then Enter" : "Ctrl-D";

/** Windows' console never ends its input. It hands on Ctrl-D and Ctrl-Z as characters, with the rest of their line. */
async function* untilEndKey(typed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of typed) {
    const end = chunk.findIndex((byte) => byte === CTRL_D || byte === CTRL_Z);
    if (end !== 0) yield end < 0 ? chunk : chunk.subarray(0, end);
    if (end >= 0) return;
  }
}

export function standardInput(
  stdin: Readable & { isTTY?: boolean } = process.stdin,
  platform: string = process.platform,
): Input {
  const chunks = stdin.isTTY && platform === "win32" ? untilEndKey(stdin) : stdin[Symbol.asyncIterator]();
  return {
    name: "stdin",
    next: async () => (await chunks.next()).value as Uint8Array | undefined,
    async close() {
      stdin.destroy();
    },
  };
}

/** `-` is standard input. */
export async function openInput(file: string): Promise<Input> {
  if (file === "-") return standardInput();
  const refuse = (error: unknown): never => {
    throw fileError("read", file, error, "usage");
  };
  const handle = await open(file).catch(refuse);
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  return {
    name: file,
    size: (await handle.stat()).size || undefined,
    async next() {
      const { bytesRead } = await handle.read(buffer, 0, CHUNK_BYTES, null).catch(refuse);
      return bytesRead ? buffer.subarray(0, bytesRead) : undefined;
    },
    close: () => handle.close(),
  };
}

export function textInput(name: string, text: string): Input {
  const chunks = [Buffer.from(text)];
  return { name, next: async () => chunks.pop(), close: async () => undefined };
}

/** The start of an input, by which its kind is told. */
export interface Head {
  bytes: Uint8Array;
  /** True if there is no more. */
  isWhole: boolean;
}

/** Streams an input through the reader that `choose` picks for its start. */
export async function pump(
  input: Input,
  choose: (head: Head) => Reader<Uint8Array>,
  pace: Pace,
): Promise<void> {
  let interrupt = (): void => undefined;
  const onAbort = (): void => interrupt();
  let pending: Promise<Uint8Array | undefined> | undefined;
  // Null stands for "not yet": the read stays pending.
  const next = (waitMs?: number): Promise<Uint8Array | undefined | null> => {
    const timer = waitMs === undefined ? undefined : setTimeout(onAbort, waitMs);
    return new Promise<Uint8Array | undefined | null>((resolve, reject) => {
      interrupt = () => resolve(null);
      (pending ??= input.next()).then(resolve, reject);
    }).then((chunk) => {
      clearTimeout(timer);
      if (chunk !== null) pending = undefined;
      return chunk;
    });
  };

  pace.signal.addEventListener("abort", onAbort);
  try {
    let bytes = Buffer.alloc(0);
    let chunk: Uint8Array | undefined | null = null;
    for (let deadline = Infinity; bytes.length < CHUNK_BYTES && !pace.signal.aborted;) {
      chunk = await next(input.size || !bytes.length ? undefined : Math.max(0, deadline - Date.now()));
      if (!chunk) break;
      bytes = Buffer.concat([bytes, chunk]);
      deadline = Math.min(deadline, Date.now() + HEAD_WAIT_MS);
    }
    const isWhole = chunk === undefined;
    const reader = choose({ bytes, isWhole });
    for (chunk = bytes; chunk && !pace.signal.aborted;) {
      reader.push(chunk);
      await pace.flush();
      if (isWhole || pace.signal.aborted) break;
      chunk = await next(input.size || !reader.idle ? undefined : HEAD_WAIT_MS);
      if (chunk !== null || pace.signal.aborted) continue;
      reader.idle?.();
      await pace.flush();
      chunk = pace.signal.aborted ? undefined : await next();
    }
    if (!pace.signal.aborted) reader.end();
  } finally {
    pace.signal.removeEventListener("abort", onAbort);
    pending?.catch(() => undefined);
    await input.close();
  }
}
