import { plural } from "../../base/errors.ts";
import type { Packet } from "../../codec/reading.ts";
import { SILENCE, type Capture, type CaptureOptions } from "./kind.ts";

/** True if the bytes that a text spells are to be cut into records. */
export function isCut({ input, size }: CaptureOptions): boolean {
  return !!size && ["hex", "decimal", "base64"].includes(input ?? "");
}

/** With `--input hex --size N`, the capture whose packets are cut into records. A record has the facts of its last line. */
export function cutting(capture: Capture): { capture: Capture; end(): void } {
  const { file, events, options } = capture;
  if (!isCut(options)) return { capture, end: () => undefined };
  const size = options.size!;
  let held: Uint8Array = new Uint8Array();
  let areLinesWhole = true;
  let isLost = false;
  const packet = (line: Packet): void => {
    if (isLost) return;
    held = Buffer.concat([held, line.bytes]);
    for (; held.length >= size; held = held.subarray(size))
      events.packet({ ...line, bytes: held.subarray(0, size) });
    areLinesWhole &&= !held.length;
  };
  const damaged = (problem: string, advice?: string): void => {
    if (isLost) return;
    isLost = !areLinesWhole;
    events.damaged(isLost ? `${problem}, so it is not known where the later records start` : problem, advice);
  };
  const end = (): void => {
    if (held.length && !isLost)
      events.damaged(
        `${file}: the last record has ${plural(held.length, "byte")} of ${size}`,
        "The capture was cut at its start or its end, or the records have another --size. If it starts inside a record, every reading from it is wrong.",
      );
  };
  const fit: Capture["fit"] = (bytes) => capture.fit(bytes.subarray(0, size));
  return {
    capture: { ...capture, fit, events: { ...SILENCE, note: (text) => events.note(text), packet, damaged } },
    end,
  };
}
