import { expect, test } from "vitest";
import { ParityStripper } from "../../host/framing/parity.ts";
import { hintOnParity } from "../../host/sources/parity-hint.ts";
import { characterFormat } from "../../host/links/serial-port.ts";
import { bytesOf } from "../support/vectors.ts";

/** "t:21\r\n" with each parity. */
const LINES = { "7E1": "743ab2b18d0a", "7O1": "f4ba32310d8a", "7N2": "f4bab2b18d8a" };

/** The line goes quiet after each chunk. */
function strip(mode, ...chunks) {
  const seen = { text: "", damaged: [] };
  const stripper = new ParityStripper(
    mode,
    (bytes) => (seen.text += Buffer.from(bytes)),
    (_, line) => seen.damaged.push(line),
  );
  for (const chunk of chunks) {
    stripper.push(chunk);
    stripper.flush();
  }
  stripper.end();
  return seen;
}

test.each(Object.entries(LINES))("%s loses its eighth bit, if it still has one", (mode, hex) => {
  for (const bytes of [bytesOf(hex), Buffer.from("t:21\r\n")])
    expect(strip(mode, bytes)).toEqual({ text: "t:21\r\n", damaged: [] });
});

test("no flipped bit gives another number, wherever the line goes quiet", () => {
  const good = bytesOf(LINES["7E1"]);
  for (let bit = 0; bit < 8 * good.length; bit++)
    for (let at = 0; at < good.length; at++) {
      const bad = good.with(bit >> 3, good[bit >> 3] ^ (1 << (bit & 7)));
      const { text, damaged } = strip("7E1", good, bad.subarray(0, at), bad.subarray(at), good);
      expect(damaged).toEqual([2]);
      for (const line of text.split(/[\r\n]+/)) expect(line).toMatch(/^(t:21|.*\(parity error\))?$/);
    }
});

test("bytes that all have one parity are told from plain text", () => {
  expect(hintOnParity(new Set(bytesOf("afd8595a35a044c54dcf2db18d0a")))).toContain("--mode 7E1");
  expect(hintOnParity(new Set(Buffer.from("/XYZ5 DEMO-1\r\n")))).toBeUndefined();
});

test.each([
  ["7E2", { dataBits: 8, parity: "none", stopBits: 2 }],
  ["8O1", { dataBits: 8, parity: "odd", stopBits: 1 }],
  ["7N1", { dataBits: 7, parity: "none", stopBits: 1 }],
])("a port for %s has as many bits to a character", (mode, format) => {
  expect(characterFormat(mode)).toEqual(format);
});
