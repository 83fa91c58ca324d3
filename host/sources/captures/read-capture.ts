import { MotepackError, show, suggest } from "../../schema/errors.ts";
import type { Layout } from "../../schema/layout.ts";
import { decodeText } from "../../schema/text-encoding.ts";
import type { Outlet } from "../events.ts";
import { pump } from "../input.ts";
import type { Head, Input, Reader } from "../input.ts";
import { hexLines } from "./hex-lines.ts";
import type { CaptureKind } from "./kind.ts";
import { cobsFrames, textFrames } from "./serial.ts";

/** The first that recognises a capture reads it. */
const KINDS: readonly CaptureKind[] = [textFrames, cobsFrames, hexLines];

export function captureKind(name: string): CaptureKind {
  const kind = KINDS.find((candidate) => candidate.name === name);
  if (kind) return kind;
  const names = KINDS.map((candidate) => candidate.name);
  throw new MotepackError("usage", `unknown input kind ${show(name)}`, suggest(name, names));
}

export function readCapture(input: Input, layout: Layout, outlet: Outlet, kind?: CaptureKind): Promise<void> {
  const choose = (head: Head): Reader<Uint8Array> => {
    const capture = { file: input.name, head, text: decodeText(head.bytes), layout, events: outlet };
    return (kind ?? KINDS.find((candidate) => candidate.recognises(capture))!).open(capture);
  };
  return pump(input, choose, outlet);
}
