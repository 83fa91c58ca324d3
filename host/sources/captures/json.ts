import { JsonObjects } from "../json-values.ts";
import { decoding } from "../text-input.ts";
import type { Capture, CaptureKind } from "./kind.ts";
import { parseLine } from "./text/line.ts";
import { Speller } from "./text/speller.ts";
import { uplinksIn } from "./uplinks.ts";

function firstUplinks({ text }: Capture, fromText: (text: string) => string): number {
  let count = 0;
  new JsonObjects({
    object: (object) => (count += uplinksIn(object, fromText).length),
    broken: () => undefined,
  }).push(text);
  return count;
}

function spellerFor(capture: Capture): Speller {
  const texts: string[] = [];
  firstUplinks(capture, (text) => (texts.push(text), ""));
  return new Speller(capture, texts.slice(0, 200).map(parseLine));
}

export const jsonCapture: CaptureKind = {
  name: "json",
  recognises(capture) {
    const start = /\{\s*"[^"\n]{1,80}"\s*:/.exec(capture.text);
    // A log of hex can hold a line of JSON too.
    return (
      !!start && (/^[\s[]*$/.test(capture.text.slice(0, start.index)) || firstUplinks(capture, () => "") > 0)
    );
  },
  open(capture) {
    const { file, events } = capture;
    const speller = spellerFor(capture);
    const fromText = (text: string): Uint8Array | string => speller.payload(text);
    const broken = (problem: string, line: number): void => events.damaged(`${file}:${line} ${problem}`);
    const object = (value: Record<string, unknown>, line: number): void => {
      for (const { bytes, ...facts } of uplinksIn(value, fromText)) {
        if (typeof bytes === "string") broken(bytes, line);
        else events.packet({ bytes, ...facts, where: () => `${file}:${line}` });
      }
    };
    return decoding(capture.head.bytes, new JsonObjects({ object, broken }));
  },
};
