import type { SchemaFile } from "../io/schema-file.ts";
import type { Link } from "../links/link.ts";

/** Where a toolchain reports to the person who waits for it. */
export interface Progress {
  tell(line: string): void;
  /** A line that the next replaces. */
  status(line: string): void;
}

export interface Firmware {
  /** What `build` writes. */
  image: string | Uint8Array;
  /** Its size against the board's limits, as a sentence. */
  size: string;
  /** What may go wrong on the board, though it builds. */
  warnings?: string[];
  schemas: SchemaFile[];
  /** Starts it on a simulated board. */
  simulate(): Promise<Link>;
}

export function reportOn({ size, warnings = [] }: Firmware): string {
  return [...warnings.map((warning) => `warning: ${warning}`), size].join("\n");
}

export interface FlashOptions {
  entry: string;
  port: string;
  baud?: number;
  /** For a sketch, in place of the motepack.yaml beside it. */
  schema?: string;
  ram: boolean;
  /** Send by machine code. */
  native?: boolean;
  progress: Progress;
  /** Called before anything is written to the board. */
  built(firmware: Firmware): void;
}

export interface Flashed {
  firmware: Firmware;
  /** If it is still open: all that the board has sent since it started is yet to be read. */
  link?: Link;
  /** Waits for a board that may come back on another port, and gives its port. */
  findPort?(): Promise<string>;
  baud: number;
}
