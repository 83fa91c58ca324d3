import { failedError } from "../../base/errors.ts";
import { toHex } from "../../base/hex.ts";
import { Encoder, messageNamed } from "../../codec/encode.ts";
import { makeFrame } from "../../framing/frame.ts";
import { END_KEYS, openInput, pump } from "../../io/input.ts";
import type { Output } from "../../io/output.ts";
import { codePageOf } from "../../io/text-input.ts";
import { readingFileReader, type ReadingFileOptions } from "../../readings/reading-file.ts";
import type { Message } from "../../schema/layout.ts";
import { chosenSchema } from "../chosen-schema.ts";
import type { SchemaOption } from "../options.ts";

interface Options extends SchemaOption {
  file?: string;
  message?: string;
  encoding?: string;
  frames?: boolean;
}

export async function run(options: Options, output: Output): Promise<number> {
  const tell = (text: string): void => output.tell(text);
  const { layout } = chosenSchema(options, tell);
  if (options.message !== undefined) messageNamed(layout, options.message, "usage");
  if (!options.file && process.stdin.isTTY)
    output.tell(`type a JSON reading on each line, and press ${END_KEYS} to end`);
  const input = await openInput(options.file ?? "-");
  const encoder = new Encoder();
  const counts = { encoded: 0, refused: 0 };
  const write = ({ fingerprint, port }: Message, payload: Uint8Array): void =>
    output.write(
      options.frames ? makeFrame(payload, fingerprint, layout.serial, port) : `${toHex(payload)}\n`,
    );
  const readings: ReadingFileOptions = {
    layout,
    file: input.name,
    message: options.message,
    codePage: codePageOf(input.name, options.encoding, tell),
    warn: tell,
    reading(message, values) {
      const payload = encoder.add(message, values);
      if (payload) write(message, payload);
      counts.encoded++;
    },
    refused(problem) {
      output.tell(problem);
      counts.refused++;
    },
  };
  const enough = new AbortController();
  const flush = async (): Promise<void> => {
    await output.flush();
    if (output.closed) enough.abort();
  };
  await pump(input, (head) => readingFileReader(head, readings), { flush, signal: enough.signal });
  for (const [message, payload] of encoder.flush()) write(message, payload);
  if (counts.encoded + counts.refused === 0) {
    throw failedError(`found no readings in ${input.name}`, "Give JSON Lines, or CSV with a header.");
  }
  return Number(counts.refused > 0);
}
