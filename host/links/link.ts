import type { Duplex } from "node:stream";

/** The name of a simulated board's port. */
export const SIMULATOR = "sim";

/** An open two-way line to a board. */
export interface Link {
  name: string;
  /** Of a serial port. */
  baud?: number;
  stream: Duplex;
  /** Resolves once the bytes have left the computer. */
  write(bytes: Uint8Array): Promise<void>;
  /** True once its path no longer leads to the device that was opened. */
  isGone?(): boolean;
  /** Of a simulator that can fall behind: the time that it has got to, in milliseconds since 1970. */
  now?(): number;
  /** Of a simulator whose stream has ended: why its program stopped. */
  ending?(): Error;
  /** A simulator calls this with what its user should know. */
  note?: (text: string) => void;
  close(): Promise<void>;
}

/** What a board needs on a serial port's DTR and RTS. An ESP has its own levels, where none is given. */
export interface Lines {
  isEsp?: boolean;
  dtr?: boolean;
  rts?: boolean;
  /** Data bits, parity and stop bits. The default is 8N1. */
  mode?: string;
}

/** One kind of port that `--port` can name. */
export interface Scheme {
  /** How a person says it, as in "over Bluetooth". */
  title: string;
  takes(port: string): boolean;
  /** `signal` ends a search for the board. */
  open(port: string, baud: number, signal?: AbortSignal, lines?: Lines): Promise<Link>;
  /** True if it is among the computer's own ports, which are listed and are cheap to try again. */
  isLocal: boolean;
  /** True if opening starts with a search, which the user should be told of. */
  isSearchedFor: boolean;
  /** What to check when it loses or garbles bytes. */
  suspects: string;
  /** The port as avrdude names it, if avrdude can reach it. */
  forAvrdude?(port: string): string;
}

export function writeTo(stream: Duplex, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) =>
    stream.write(bytes, (error) => (error ? reject(error) : resolve())),
  );
}

export function streamLink(name: string, stream: Duplex): Link {
  // Whoever reads the link learns of a fault from `close`, and of its cause from `errored`.
  stream.on("error", () => undefined);
  return {
    name,
    stream,
    write: (bytes) => writeTo(stream, bytes),
    async close() {
      stream.destroy();
    },
  };
}

/** Rejects with `late()` if the work takes longer than `ms`. */
export async function within<Result>(ms: number, work: Promise<Result>, late: () => Error): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await Promise.race([
      work,
      new Promise<never>((_, reject) => (timer = setTimeout(() => reject(late()), ms))),
    ]);
  } finally {
    clearTimeout(timer);
  }
}
