import { loadLayout } from "../../host/schema/load.ts";
import { openCapture } from "../../host/sources/captures/read-capture.ts";
import { hexOf, WEATHER_SCHEMA } from "./vectors.ts";

const WEATHER_LAYOUT = loadLayout(WEATHER_SCHEMA, "schema");

/** What the capture readers find in some content, fed to them in pieces of `step` bytes. */
export function readAll(content, { layout = WEATHER_LAYOUT, step = Infinity, ...options } = {}) {
  const bytes = Buffer.from(content);
  const found = { packets: [], hex: [], faults: [], notes: [] };
  const reader = openCapture("f", { bytes, isWhole: true }, layout, options, {
    packet: ({ bytes, time, meta, port }) => (
      found.hex.push(hexOf(bytes)),
      found.packets.push({ time, meta, port })
    ),
    damaged: (problem) => found.faults.push(problem),
    foreign: () => found.faults.push("foreign"),
    note: (text) => found.notes.push(text),
    text: () => {},
  });
  for (let at = 0; at < bytes.length; at += step) reader.push(bytes.subarray(at, at + step));
  reader.end();
  return found;
}
