import type { MotepackError } from "../base/errors.ts";
import type { Packet } from "../codec/reading.ts";
import type { Layout } from "../schema/layout.ts";
import type { Chooser } from "./models.ts";
import type { Wrapping } from "./unwrap/steps.ts";

/** A number that a board has printed as text. */
export interface PrintedValue {
  name: string;
  unit?: string;
  value: number | null;
  spelled: string;
}

export interface Heard {
  device: string;
  name?: string;
  handle?: number;
}

/** What a source finds. */
export interface SourceEvents {
  /** The packet's bytes are valid only during the call. */
  packet(packet: Packet): void;
  /** A line of a board's console. */
  text(line: string, port?: string): void;
  /** Something that should have been a packet and is not: what and where, then what to do. */
  damaged(problem: string, advice?: string): void;
  /** Whole frames from a board that runs another layout. `port` is given where there are several. */
  foreign(fingerprint: number, frames: number, port?: string): void;
  /** What the user should know, though nothing has failed. */
  note(text: string): void;
  /** The values of one line. The result says why they give no reading, if they give none. */
  values?(values: PrintedValue[], facts: Omit<Packet, "bytes">, line: string): MotepackError | undefined;
  /** Values that are likely to come. */
  expectValues?(values: Pick<PrintedValue, "name" | "unit">[]): void;
  /** Each Bluetooth advertisement, and each notification of a `handle`, whether it gives packets or not. */
  heard?(what: Heard): void;
  /** True if packets are only passed on, so that frames of any layout are wanted. */
  readonly takesAnyLayout?: boolean;
}

/** How the packets of one capture or session are read. */
export interface Session {
  layout: Layout;
  /** Chooses for each packet, where there are several decoders or a list of senders. It goes before the pipeline's own. */
  chooser?: Chooser;
  /** What a recording says. Each step that the command gives replaces the recorded one. */
  wrapping?: Wrapping;
}

/** Starts a capture or a session, and gives the place for what is found in it. */
export type OpenSession = (session: Session) => SourceEvents;

/** Where a live source sends what it finds. It is never held back. */
export interface Outlet extends SourceEvents {
  link(name: string, isUp: boolean): void;
  /** Passes on all that it holds. */
  flush(): Promise<void>;
  /** Aborted when it wants no more. */
  readonly signal: AbortSignal;
}

/** What a source with a queue of its own needs besides. */
export interface QueueOutlet extends Outlet {
  /** False while the output lags so far that more readings could be dropped from it. */
  hasRoom(): boolean;
  /** True if the readings so far could be written with no wait. */
  writeNow(): boolean;
  /** Resolves once the readings so far are out, or with false if they never will be. */
  written(): Promise<boolean>;
  /** A packet that an earlier run has passed on. */
  remember(packet: Packet): void;
  /** Packets that were sent and never came. The count is undefined where it cannot be known. */
  missed(count: number | undefined, problem: string, advice: string): void;
}
