import type { Packet } from "../codec/reading.ts";
import type { Layout } from "../schema/layout.ts";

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
  /** True if packets are only passed on, so that frames of any layout are wanted. */
  readonly takesAnyLayout?: boolean;
  /** The layout of the packets that follow. */
  useLayout?(layout: Layout): void;
  link?(name: string, isUp: boolean): void;
}

/** Where a source sends what it finds. */
export interface Outlet extends SourceEvents {
  /** Passes on all that it holds, and resolves when it is ready for more. A live source is never held back. */
  flush(): Promise<void>;
  /** Aborted when it wants no more. */
  readonly signal: AbortSignal;
}

/** What a source with a queue of its own needs besides. */
export interface QueueOutlet extends Outlet {
  /** False while the output lags so far that more readings could be dropped from it. */
  readonly hasRoom: boolean;
  /** True if the readings so far could be written with no wait. */
  writeNow(): boolean;
  /** Resolves once the readings so far are out, or with false if they never will be. */
  written(): Promise<boolean>;
  /** A packet that an earlier run has passed on. */
  remember(packet: Packet): void;
  /** Packets that were sent and never came. The count is undefined where it cannot be known. */
  missed(count: number | undefined, problem: string, advice: string): void;
}

/** The same events as a plain object, in which one can be replaced. */
export function forwarding(events: SourceEvents): SourceEvents {
  return {
    packet: (packet) => events.packet(packet),
    text: (line, port) => events.text(line, port),
    damaged: (problem, advice) => events.damaged(problem, advice),
    foreign: (fingerprint, frames, port) => events.foreign(fingerprint, frames, port),
    note: (text) => events.note(text),
  };
}
