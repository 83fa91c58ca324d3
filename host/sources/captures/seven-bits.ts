import { hasSevenBits, ParityStripper } from "../../framing/parity.ts";
import type { Head, Reader } from "../../io/input.ts";
import type { SourceEvents } from "../../pipeline/events.ts";

/** A capture's head as `sevenBitReader` will pass it on. */
export function sevenBitHead(head: Head, mode: string | undefined): Head {
  if (!hasSevenBits(mode)) return head;
  const lines: Uint8Array[] = [];
  const stripper = new ParityStripper(
    mode,
    (line) => lines.push(line),
    () => undefined,
  );
  stripper.push(head.bytes);
  stripper.end();
  return { ...head, bytes: Buffer.concat(lines) };
}

/** Feeds `reader` a capture that was taken with eight data bits from a line that has seven. */
export function sevenBitReader(
  reader: Reader<Uint8Array>,
  mode: string | undefined,
  file: string,
  events: SourceEvents,
): Reader<Uint8Array> {
  if (!hasSevenBits(mode)) return reader;
  const stripper = new ParityStripper(
    mode,
    (line) => reader.push(line),
    (problem, line) => events.damaged(`${file}:${line} ${problem}`),
  );
  return {
    push: (chunk) => stripper.push(chunk),
    idle() {
      stripper.flush();
      reader.idle?.();
    },
    end() {
      stripper.end();
      reader.end();
    },
  };
}
