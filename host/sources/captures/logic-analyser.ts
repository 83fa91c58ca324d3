import { failedError, plural } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { decodeText } from "../../base/text-encoding.ts";
import { csvRows, findHeader, type CsvHeader } from "../../io/csv-rows.ts";
import type { Reader } from "../../io/input.ts";
import { lines } from "../../io/text-input.ts";
import { allMessages, largestPacket } from "../../schema/layout.ts";
import { plainName } from "./facts.ts";
import { fits, SILENCE, type Capture } from "./kind.ts";
import { rawFrames } from "./raw-line.ts";
import { cobsFrames, textFrames } from "./serial.ts";
import { xbeeFrames } from "./xbee.ts";

// A logic analyser's table of a serial line, with one byte in each row.

interface Row {
  seconds: number;
  channel: string;
  /** Undefined after a parity or framing error, or if the cell does not tell which byte it was. */
  byte: number | undefined;
  isLineEnd: boolean;
  line: number;
}

interface RowReader {
  push(row: Row): void;
  end(): void;
}

/** A table's header, or else PulseView's export of annotations, which has none. */
type Table = CsvHeader | "annotations";

/** As in `204214-205047 UART: RX data: 32`, where the numbers count samples. */
const ANNOTATION = /^(\d+)-\d+ (?:UART[^:]*: ([RT]X)( [^:]+)?|uart-\d+): (.*)$/m;
const TIME = /^(?:times|time|starttime)$/;
const VALUE = /^(?:value|data|byte|decodedprotocolresult|mosi)$/;
const CHARACTERS = new Map(
  Object.entries({ COMMA: 44, "' '": 32, "\\0": 0, "\\t": 9, "\\n": 10, "\\r": 13 }),
);
/** A pause of this many bytes' time ends a packet, as in Modbus. */
const GAP_BYTES = 3.5;

/** Decimal digits in quotes, or bare digits if the table's radix is known. Otherwise NaN. */
function numberIn(cell: string, radix: number | undefined): number {
  const quoted = /^'(\d{1,3})'$/.exec(cell)?.[1];
  if (quoted) return Number(quoted);
  if (!radix || !/^[\da-f]{1,3}$/i.test(cell)) return NaN;
  return Number(radix === 16 ? `0x${cell}` : cell);
}

function byteIn(cell: string, radix: number | undefined): number | undefined {
  const hex = /^(?:0x|\\x|.+ \(0x)([\da-f]{2})\)?$/i.exec(cell)?.[1];
  if (hex) return parseInt(hex, 16);
  if (/^0b[01 ]{8,10}$/.test(cell)) return parseInt(cell.slice(2).replaceAll(" ", ""), 2);
  const number = numberIn(cell, radix);
  if (number < 256) return number;
  return !radix && /^[ -~]$/.test(cell) ? cell.charCodeAt(0) : CHARACTERS.get(cell);
}

function annotationRows(radix: number | undefined, take: (row: Row, cell: string) => void): Reader<string> {
  const line = (text: string, number: number): void => {
    const [, sample, channel = "", row = " data", note = ""] = ANNOTATION.exec(text) ?? [];
    const isError = /^(?:Frame|Parity) error/.test(note);
    if (!sample || (!isError && (row !== " data" || /^(?:Start|Stop|Parity) bit|^Break/.test(note)))) return;
    const cell = isError ? "" : note.replace(/^\[(\w\w)\]$/, "0x$1");
    const byte = isError ? undefined : byteIn(cell, radix);
    take({ seconds: Number(sample), channel, byte, isLineEnd: false, line: number }, cell);
  };
  return lines({ line, tooLong: () => undefined });
}

function rowsOf(
  header: Table,
  radix: number | undefined,
  take: (row: Row, cell: string) => void,
): Reader<string> {
  if (header === "annotations") return annotationRows(radix, take);
  const names = header.names.map(plainName);
  const [time, value, channel, type] = [TIME, VALUE, /^(?:name|analyzername|channel)$/, /^type$/].map(
    (pattern) => names.findIndex((name) => pattern.test(name)),
  ) as [number, number, number, number];
  const errors = names.flatMap((name, i) => (name.endsWith("error") ? [i] : []));
  let last: Row | undefined;
  const row = (cells: string[], line: number): void => {
    if (type >= 0 && cells[type] !== "data") return;
    const cell = cells[value] ?? "";
    const hasError = errors.some((i) => !/^(?:false|0|)$/i.test(cells[i] ?? ""));
    const text = cells[time] ?? "";
    const seconds = text.includes("T") ? Date.parse(text) / 1000 : Number(text.replace(",", "."));
    const byte = hasError ? undefined : byteIn(cell, radix);
    // A raw CR and a raw LF read the same.
    last = { seconds, channel: cells[channel] ?? "", byte, isLineEnd: cell === "\n", line };
    take(last, cell);
  };
  const broken = (_: string, line: number): void => last && take({ ...last, byte: undefined, line }, "");
  return csvRows(header, { row, broken });
}

function firstRows({ text, head }: Capture, header: Table, radix?: number): (Row & { cell: string })[] {
  const rows: (Row & { cell: string })[] = [];
  rowsOf(header, radix, (row, cell) => rows.push({ ...row, cell })).push(head.isWhole ? `${text}\n` : text);
  return rows;
}

/** Undefined for characters, or for numbers that show their own radix. */
function radixOf(cells: string[]): number | undefined {
  if (cells.every((cell) => /^\d{0,3}$/.test(cell)))
    return cells.some((cell) => /^0\d$/.test(cell)) ? 16 : 10;
  return cells.every((cell) => /^(?:[\da-f]{2})?$/i.test(cell)) ? 16 : undefined;
}

/** The header, if the capture is such a table. */
export function analyserHeader(capture: Capture): Table | undefined {
  if (ANNOTATION.test(capture.text.slice(0, 1000))) return "annotations";
  const header = findHeader(capture.text, (cells) => {
    const names = cells.map(plainName);
    return Number(names.some((name) => TIME.test(name)) && names.some((name) => VALUE.test(name)));
  });
  if (!header) return undefined;
  const names = header.names.map(plainName);
  const has = (name: string): boolean => names.includes(name);
  if (
    ["framingerror", "analyzername", "mosi", "acknak"].some(has) ||
    (has("starttime") && has("duration") && has("type"))
  )
    return header;
  const rows = capture.fit(Uint8Array.of(0)) === "short" ? firstRows(capture, header) : [];
  return rows.length && rows.every((row) => /^0x..$/.test(row.cell) && Number.isFinite(row.seconds))
    ? header
    : undefined;
}

function byPauses(capture: Capture, sample: Row[]): RowReader {
  const { file, layout, events } = capture;
  const steps = sample.slice(1).map((row, i) => row.seconds - sample[i]!.seconds);
  const usualStep = steps.filter((step) => step > 0).sort((a, b) => a - b)[steps.length >> 2] ?? Infinity;
  const isOneByte = allMessages(layout).every((message) => largestPacket(message) === 1);
  let rows: Row[] = [];
  let previous = 0;
  const end = (): void => {
    if (!rows.length) return;
    const { line } = rows[0]!;
    const bad = rows.find((row) => row.byte === undefined);
    const bytes = Uint8Array.from(rows, (row) => row.byte ?? 0);
    rows = [];
    if (bad)
      events.damaged(
        `${file}:${bad.line} this byte has a parity or framing error, or cannot be read, so its packet gives no reading`,
        "Check the analyser's baud rate, and export in hex.",
      );
    else if (bytes.length > LIMITS.payloadBytes || capture.fit(bytes) === "extra")
      events.damaged(
        `${file}:${line} ${plural(bytes.length, "byte")} came with no pause, which is more than a message`,
        "If a header comes first, --skip N drops it.",
      );
    else events.packet({ bytes, where: () => `${file}:${line}` });
  };
  return {
    push(row) {
      if (isOneByte || row.seconds - previous > (1 + GAP_BYTES) * usualStep) end();
      previous = row.seconds;
      if (rows.length <= LIMITS.payloadBytes) rows.push(row);
    },
    end,
  };
}

/** Frames part themselves, and their check finds a byte that is left out. */
function channelReader(capture: Capture, sample: Row[]): RowReader {
  const bytesOf = (rows: Row[]): Uint8Array =>
    Uint8Array.from(rows.flatMap((row) => (row.isLineEnd ? 10 : (row.byte ?? []))));
  const bytes = bytesOf(sample);
  const line = { ...capture, head: { ...capture.head, bytes }, text: decodeText(bytes) };
  const kinds = [rawFrames, textFrames, cobsFrames, xbeeFrames];
  const reader = kinds.find((kind) => kind.recognises(line))?.open(line);
  return reader
    ? { push: (row) => reader.push(bytesOf([row])), end: () => reader.end() }
    : byPauses(capture, sample);
}

function chooseChannel(capture: Capture, sample: Row[]): string | undefined {
  const channels = [...new Set(sample.map((row) => row.channel))];
  if (channels.length < 2) return channels[0];
  const fitting = channels.filter((channel) => {
    let hasPackets = false;
    const rows = sample.filter((row) => row.channel === channel);
    const packet = ({ bytes }: { bytes: Uint8Array }): void => {
      hasPackets ||= fits(capture, bytes);
    };
    const reader = channelReader({ ...capture, events: { ...SILENCE, packet } }, rows);
    for (const row of rows) reader.push(row);
    reader.end();
    return hasPackets;
  });
  if (fitting.length === 1) return fitting[0];
  throw failedError(
    `${capture.file} holds the channels ${channels.join(" and ")}, and the schema does not tell which has the packets`,
    "Export the sender's channel alone.",
  );
}

export function openAnalyser(capture: Capture, header: Table): Reader<Uint8Array> {
  const { file, events } = capture;
  if (
    header !== "annotations" &&
    header.names.some((name) => /^(?:mosi|miso|acknak|ack|identifier)$/.test(plainName(name)))
  ) {
    throw failedError(
      `${file} is a logic analyser's table of SPI, I2C or CAN, in which commands and packets are mixed`,
      "Only a serial line is read. Copy the packets' bytes to a file, one packet on each line.",
    );
  }
  const radix = radixOf(firstRows(capture, header).map((row) => row.cell));
  const sample = firstRows(capture, header, radix);
  const channel = chooseChannel(capture, sample);
  const reader = channelReader(
    capture,
    sample.filter((row) => row.channel === channel),
  );
  let others = 0;
  const rows = rowsOf(header, radix, (row) => (row.channel === channel ? reader.push(row) : others++));
  return capture.decoding({
    push: (text) => rows.push(text),
    end() {
      rows.end();
      reader.end();
      if (others)
        events.note(
          `${file}: read the channel ${channel}, and passed over ${plural(others, "byte")} of others`,
        );
    },
  });
}
