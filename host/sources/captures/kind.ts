import type { Layout } from "../../schema/layout.ts";
import type { SourceEvents } from "../events.ts";
import type { Head, Reader } from "../input.ts";

/** A capture that is being read. */
export interface Capture {
  file: string;
  head: Head;
  /** The head as text, whether it is that or not. */
  text: string;
  layout: Layout;
  events: SourceEvents;
}

/** One way that people save packets. */
export interface CaptureKind {
  /** As `--input` names it. */
  name: string;
  about: string;
  recognises(capture: Capture): boolean;
  open(capture: Capture): Reader<Uint8Array>;
}
