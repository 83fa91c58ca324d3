import type { Head, Reader } from "../../io/input.ts";
import { TOO_LONG } from "../../io/text-input.ts";
import type { SourceEvents } from "../../pipeline/events.ts";
import type { Wrapping } from "../../pipeline/unwrap/steps.ts";
import type { Layout } from "../../schema/layout.ts";

/** What the user has said about a capture. */
export interface CaptureOptions extends Wrapping {
  /** The name of its kind. */
  input?: string;
  /** How to read digits that could be hex or decimal. */
  spelling?: "hex";
  /** Patterns of the lines that hold packets. */
  line?: string[];
  /** Take values that are printed as text: all of them, or those that have names. */
  values?: true | "named";
  /** True if all the names of those values have been announced. */
  knowsAllNames?: boolean;
  /** Pass on the advertisements of every id, each with what was `advertised`. */
  everyAdvertisement?: boolean;
  /** Pass on whole LoRaWAN frames, marked as such, which are otherwise refused as encrypted. */
  lorawanFrames?: boolean;
  /** The code page of its text. */
  encoding?: string;
  /** The data bits, parity and stop bits of the line that it came from. */
  mode?: string;
  fport?: number;
  /** Bytes in each record of a binary file. */
  size?: number;
  company?: number;
  service?: number;
  address?: string;
  /** Take the GATT notifications of this attribute, and no advertisements. */
  handle?: number;
}

/** A capture that is being read. */
export interface Capture {
  file: string;
  head: Head;
  /** The head as text, whether it is that or not. */
  text: string;
  layout: Layout;
  options: CaptureOptions;
  events: SourceEvents;
  fit(bytes: Uint8Array): Fit;
  /** The packets that another capture's head gives as a log. A hint is tried with this before it is offered. */
  tryAsLog(other: Capture): Uint8Array[] | undefined;
  /** Feeds `reader` the capture's bytes as text. */
  decoding(reader: Reader<string>): Reader<Uint8Array>;
}

/** How a packet's bytes stand to the schema: whole messages, then nothing, zeros or more; too few; or none of its. */
export type Fit = "exact" | "padded" | "extra" | "short" | "refused";

/** True if the bytes are whole messages of the schema, with nothing but zeros after them. */
export function fits(capture: Pick<Capture, "fit">, bytes: Uint8Array): boolean {
  const fit = capture.fit(bytes);
  return fit === "exact" || fit === "padded";
}

/** One way that people save packets. */
export interface CaptureKind {
  /** As `--input` names it. */
  name: string;
  recognises(capture: Capture): boolean;
  open(capture: Capture): Reader<Uint8Array>;
}

export function placeInBinary(file: string, position: number): string {
  return `${file} at byte ${position}:`;
}

export function reportLongLine({ file, events }: Capture): (number: number) => void {
  return (number) => events.damaged(`${file}:${number} the line ${TOO_LONG}`);
}

const ignore = (): void => undefined;

/** For a trial run over a capture's head. */
export const SILENCE: SourceEvents = {
  packet: ignore,
  text: ignore,
  damaged: ignore,
  foreign: ignore,
  note: ignore,
};
