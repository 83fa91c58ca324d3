import { failedError, plural } from "../../base/errors.ts";
import { csvRows, findHeader, type CsvHeader } from "../../io/csv-rows.ts";
import { DEVICE_NAMES, factFinder, isOutgoing, marksBadFrame, PAYLOAD_NAMES, plainName } from "./facts.ts";
import type { Capture, CaptureKind } from "./kind.ts";
import { analyserHeader, openAnalyser } from "./logic-analyser.ts";
import { cleanLine } from "./text/line.ts";
import { payloadReader } from "./text/payloads.ts";

const SAMPLE_ROWS = 200;
const DIRECTION_NAMES = /^(?:dir|direction|rxtx|txrx|updown|type|event)$/;
const ROUNDED_BY_A_SPREADSHEET = /^\d(?:[.,]\d+)?E\+\d+$/i;

function payloadColumn(names: readonly string[]): number {
  const plain = names.map(plainName);
  const named = plain.findIndex((name) => name.includes("payload") && PAYLOAD_NAMES.test(name));
  return named >= 0 ? named : plain.findIndex((name) => PAYLOAD_NAMES.test(name));
}

function spellingNamedBy(name: string): "hex" | "base64" | undefined {
  if (name.includes("hex")) return "hex";
  return /b(ase)?64/.test(name) ? "base64" : undefined;
}

function headerOf({ text }: Capture): CsvHeader | undefined {
  return findHeader(text, (names) => (names.length > 1 && payloadColumn(names) >= 0 ? names.length : 0));
}

function startsWithDevice({ names }: CsvHeader): boolean {
  return DEVICE_NAMES.test(plainName(names[0]!));
}

function firstRows({ text }: Capture, header: CsvHeader): string[][] {
  const rows: string[][] = [];
  csvRows(
    header,
    { row: (cells) => rows.push(cells), broken: () => undefined },
    startsWithDevice(header),
  ).push(`${text}\n`);
  return rows.slice(0, SAMPLE_ROWS);
}

function reasonToPass(names: readonly string[], cells: readonly string[]): "sent" | "bad" | undefined {
  if (names.some((name, i) => DIRECTION_NAMES.test(name) && isOutgoing(cells[i] ?? ""))) return "sent";
  return names.some((name, i) => marksBadFrame(name, cells[i])) ? "bad" : undefined;
}

export const csvCapture: CaptureKind = {
  name: "csv",
  recognises(capture) {
    if (analyserHeader(capture)) return true;
    const header = headerOf(capture);
    if (!header || header.names.some((name) => /^(0x)?[\da-f]{1,2}$/i.test(name) && /\d/.test(name)))
      return false;
    const rows = firstRows(capture, header);
    return 2 * rows.filter((cells) => cells.length >= header.names.length).length >= rows.length;
  },
  open(capture) {
    const { file, events } = capture;
    const ofAnalyser = analyserHeader(capture);
    if (ofAnalyser) return openAnalyser(capture, ofAnalyser);
    const header = headerOf(capture);
    if (!header)
      throw failedError(
        `${file} has no payload column`,
        "In the header, give the name payload to the column that holds the packets.",
      );
    const column = payloadColumn(header.names);
    const hint = spellingNamedBy(plainName(header.names[column]!));
    // Unquoted bytes in the last column spill over into more cells.
    const isLast = column === header.names.length - 1;
    const cellOf = (cells: string[]): string =>
      cleanLine(
        isLast ? cells.slice(column).filter(Boolean).join(header.delimiter) : (cells[column] ?? ""),
      ).replace(/^'/, "");
    const names = header.names.map(plainName);
    const passed = { sent: 0, bad: 0 };
    const bytesIn = payloadReader(
      capture,
      firstRows(capture, header)
        .filter((cells) => !reasonToPass(names, cells))
        .map(cellOf),
      hint,
    );
    const factsIn = factFinder(names);
    const broken = (problem: string, line: number): void => events.damaged(`${file}:${line} ${problem}`);
    const row = (cells: string[], line: number): void => {
      const reason = reasonToPass(names, cells);
      if (reason) {
        passed[reason]++;
        return;
      }
      const cell = cellOf(cells);
      if (!cell) return;
      const bytes = ROUNDED_BY_A_SPREADSHEET.test(cell)
        ? `a spreadsheet has turned the payload into the number ${cell}: import the column as text`
        : bytesIn(cell);
      if (typeof bytes === "string") broken(bytes, line);
      else events.packet({ bytes, ...factsIn(cells), where: () => `${file}:${line}` });
    };
    const doubt = (warning: string, line: number): void => events.note(`${file}:${line} ${warning}`);
    const rows = csvRows(header, { row, broken, doubt }, startsWithDevice(header));
    return capture.decoding({
      push: (text) => rows.push(text),
      end() {
        rows.end();
        if (passed.sent) events.note(`${file}: passed over ${plural(passed.sent, "row")} of what was sent`);
        if (passed.bad)
          events.note(`${file}: passed over ${plural(passed.bad, "frame")} that the receiver marks as bad`);
      },
    });
  },
};
