import { expect, test } from "vitest";
import { makeFrame } from "../../host/framing/frame.ts";
import { readerFor } from "../../host/framing/readers.ts";
import { NO_MESSAGES } from "../../host/schema/layout.ts";
import { upTo } from "../support/live.ts";

test.each(["text", "cobs"])(
  "a gateway with no schema passes on each %s frame, and the console",
  (framing) => {
    // With three bytes, some COBS frames are printable text from end to end.
    const payloads = upTo(3000).map((n) => [65 + (n % 50), 65 + Math.floor(n / 50), 66]);
    const line = Buffer.concat([
      Buffer.from("\0boot\n"),
      ...payloads.map((payload) => makeFrame(Uint8Array.from(payload), 0x1234abcd, framing)),
      Buffer.from("done\n"),
    ]);
    const found = { payloads: [], other: [] };
    const reader = readerFor(NO_MESSAGES, {
      unknown: (payload) => found.payloads.push([...payload]),
      text: (text) => found.other.push(text),
      damaged: (problem) => found.other.push(problem),
    });
    for (const byte of line) reader.push(Uint8Array.of(byte));
    reader.end();
    expect(found).toEqual({ payloads, other: ["boot", "done"] });
  },
);
