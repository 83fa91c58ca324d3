import { failedError, MotepackError } from "../base/errors.ts";
import { decodeText } from "../base/text-encoding.ts";
import { messageNamed } from "../codec/encode.ts";
import { csvRows, findHeader } from "../io/csv-rows.ts";
import type { Head, Reader } from "../io/input.ts";
import { JsonObjects } from "../io/json-values.ts";
import { decoding, type CodePage } from "../io/text-input.ts";
import type { Layout, Message } from "../schema/layout.ts";
import { isMapping } from "../schema/shapes.ts";
import { refuseOtherUnits } from "./across-layouts.ts";
import { CsvReadings, headerScorer } from "./csv-readings.ts";
import { keysOf } from "./keys.ts";

export interface ReadingFileOptions {
  layout: Layout;
  file: string;
  /** The message of the readings that name none. */
  message?: string;
  codePage?: CodePage;
  /** May throw a MotepackError, which is reported at the reading's line. */
  reading(message: Message, values: unknown): void;
  refused(problem: string): void;
  warn(warning: string): void;
}

/** A reading as `decode` prints it, or the values alone. */
function unwrap(
  { layout, message }: ReadingFileOptions,
  object: Record<string, unknown>,
): [Message, unknown] {
  const { message: name, values, meta } = object;
  if (isMapping(values) && isMapping(meta)) refuseOtherUnits(layout, meta["layout"]);
  if (isMapping(values) && typeof name === "string") return [messageNamed(layout, name), values];
  const found = messageNamed(layout, message);
  const isWrapped = isMapping(values) && !keysOf(found.fields).has("values");
  return [found, isWrapped ? values : object];
}

/** Reads readings to encode, as JSON or as CSV. */
export function readingFileReader(head: Head, options: ReadingFileOptions): Reader<Uint8Array> {
  const { layout, file, codePage } = options;
  const broken = (problem: string, line: number): void => options.refused(`${file}:${line} ${problem}`);
  const take = (line: number, read: () => [Message, unknown]): void => {
    try {
      options.reading(...read());
    } catch (error) {
      if (!(error instanceof MotepackError)) throw error;
      broken(error.message, line);
    }
  };
  const text = decodeText(head.bytes, codePage?.named);
  if (!text.trim() || /^[ \t[]*\{/m.test(text.slice(0, 4096))) {
    const objects = new JsonObjects({
      object: (object, line) => take(line, () => unwrap(options, object)),
      broken,
      stray: (line) => broken("this is not a JSON object", line),
    });
    return decoding(head.bytes, objects, codePage);
  }

  const header = findHeader(text, headerScorer(layout));
  if (!header) {
    const fields = [...keysOf(layout.messages[0]!.fields).keys()];
    const problem = `${file} is neither JSON nor CSV with a header that names the schema's fields`;
    throw failedError(problem, `Start it with a line such as ${fields.join(",")}`);
  }
  const readings = new CsvReadings(layout, header);
  const row = (cells: string[], line: number): void => {
    if (!readings.takeWiderHeader(cells)) take(line, () => readings.reading(cells, options.message));
  };
  const doubt = (warning: string, line: number): void => options.warn(`${file}:${line} ${warning}`);
  return decoding(head.bytes, csvRows(header, { row, broken, doubt }, readings.startsWithText), codePage);
}
