import { takeTimestamp, type Stamped } from "../timestamps.ts";

const COMMENT = /^(#(?![\da-f]{2}\b|\d+[: ]|\[)|\/\/(?![\w+/]{2,}={0,2}$)|;|--(?![\w-]+={0,2}$)|\/\*|REM\b)/i;
// eslint-disable-next-line no-control-regex -- colours and flow control end up in saved logs
const NOISE = /\x1b\[[\d;?]{0,20}[A-Za-z]|[\0\x11\x13\x1a\uFEFF\u200B]/g;

/** Its boot loader prints this alone on a line, where it looks like a damaged packet. */
export const ESP8266_VERSION = /^v[\da-f]{8}$/;

export function cleanLine(text: string): string {
  return (/[^ -~]/.test(text) ? text.replace(NOISE, "").replaceAll("\u2212", "-") : text).trim();
}

export function withoutComment(text: string): string {
  return text
    .replace(/\/\*[^*]{0,200}\*\//g, " ")
    .replace(/[\s,;](?:#|\/\/) .*|\s\/\/[a-z ]+$|\s#[g-z].*/i, "");
}

/** A line of a log that is not blank, with no colours and no white space at its ends. */
export class Line {
  private parts: Stamped | undefined;

  constructor(
    readonly text: string,
    readonly number: number,
    /** The text of the last line above it that is not blank. */
    readonly above = "",
    /** The number of its last row, if it was wrapped. */
    readonly lastNumber = number,
  ) {}

  /** Its timestamp, and what follows that. */
  get stamped(): Stamped {
    if (this.parts) return this.parts;
    const stamped = takeTimestamp(this.text);
    // Digits alone on a line are its packet, though they could be a time.
    const isStamp =
      /^\w/.test(stamped.rest) || !!withoutComment(` ${stamped.rest}`).trim() || /^\S*[-/T[]/.test(this.text);
    this.parts = isStamp ? stamped : { rest: this.text };
    return this.parts;
  }

  get isComment(): boolean {
    return COMMENT.test(this.text);
  }
}

/** What lines have in common that differ only in their digits. A long line has none. */
export function outlineOf({ stamped: { rest }, number }: Line): string {
  return rest.length > 300 ? String(number) : rest.replace(/\d/g, "0");
}

/** Takes a log's lines in turn. */
export interface LineReader {
  line(line: Line): void;
  /** No line is about to follow, so what it holds back is whole. More lines may come later. */
  flush(): void;
}

/** Makes Lines of a text's rows. */
export function lineMaker(take: (line: Line) => void): (row: string, number: number) => void {
  let above = "";
  return (row, number) => {
    const text = cleanLine(row);
    if (!text) return;
    take(new Line(text, number, above));
    above = text;
  };
}

export function readLines(lines: readonly Line[], reader: LineReader): void {
  for (const line of lines) reader.line(line);
  reader.flush();
}

/** What a stage makes of some lines. */
export function through(lines: readonly Line[], stage: (next: LineReader) => LineReader): Line[] {
  const made: Line[] = [];
  readLines(lines, stage({ line: (line) => made.push(line), flush: () => undefined }));
  return made;
}
