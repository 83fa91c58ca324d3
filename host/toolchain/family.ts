import type { SchemaFile } from "../sources/files.ts";
import type { Link } from "../sources/link.ts";

/** Where a toolchain reports to the person who waits for it. */
export interface Progress {
  tell(line: string): void;
  /** A line that the next replaces. */
  status(line: string): void;
}

export interface Firmware {
  /** What `build` writes. */
  image: string;
  /** Its size against the board's limits, as a sentence. */
  size: string;
  schemas: SchemaFile[];
  /** Starts it on a simulated board. */
  simulate(): Promise<Link>;
}

export interface FlashOptions {
  entry: string;
  port: string;
  baud?: number;
  ram: boolean;
  progress: Progress;
}

export interface Flashed {
  firmware: Firmware;
  /** Open, with all that the board has sent since it started still to be read. */
  link: Link;
  baud: number;
}
