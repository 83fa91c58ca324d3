import { jsonText } from "./escape.ts";
import type { Output } from "./output.ts";
import type { Sink } from "./sink.ts";

export function jsonLinesSink(output: Output): Sink {
  return { reading: (reading) => output.write(`${jsonText(reading)}\n`) };
}
