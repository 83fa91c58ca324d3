import {
  EARLIEST_DATE,
  FLUSH_EVENT,
  LARGEST_LOGGED,
  LOG_NAME,
  LOG_PATTERN,
  MARK_BYTES,
  NO_RECORD,
  RECORD_OVERHEAD,
  RUN_START,
} from "../../../firmware/shared/log-format.ts";
import { crc32 } from "../../base/crc32.ts";
import { failedError } from "../../base/errors.ts";
import { schemeOf } from "../../links/schemes.ts";
import type { BoardConsole } from "../../toolchain/espruino/console.ts";

/** Clears what a broken pull has left on the console's line. Ctrl-C could stop the program's timer. */
const CLEAR_LINE = "\x1b[2H";
/** The program waits while a piece is printed. */
const PIECE_BYTES = 512;
const ANSWER_MS = 4000;
/** Storage walks through all of its files for each one that it finds, and a watch may have hundreds. */
const SLOW_ANSWER_MS = 120_000;
const TRIES = 3;

/** A record as it lies in flash. It has no `bytes` if its length is impossible. */
export interface LogRecord {
  file: number;
  offset: number;
  bytes?: Buffer;
}

export interface LogContents {
  records: LogRecord[];
  /** The number of the newest file, or 0. */
  lastFile: number;
  wasFull: boolean;
  freeBytes: number;
  /** The board's clock, and the computer's at that moment, in seconds. */
  boardTime: number;
  realTime: number;
  /** Where the running program began to log, and what its clock lacked when a pull first set it. */
  runStart?: [file: number, offset: number, lag?: number];
}

const nameOf = (file: number): string => `"${LOG_NAME}${file}"`;
const FILES = `S.list(/${LOG_PATTERN}/).map(function(n){return +n.substr(${LOG_NAME.length})})`;
const NAME = `"${LOG_NAME}"+n`;

/** An expression that is true if a file is there, and has the mark that lies so many bytes before its end. */
const hasMark = (file: number, back: number): string =>
  `(f=S.read(${nameOf(file)}))&&f.charCodeAt(f.length-${back})<255`;

/** The log of an Espruino, through its console. It needs nothing of the running program, and never stops that. */
export class BoardLog {
  private hasAnswered = false;

  constructor(
    private readonly console: BoardConsole,
    private readonly answerMs = ANSWER_MS,
  ) {}

  /** With `closes`, later readings go into new files, even after a restart, so those that were read can be erased. */
  async read(closes: boolean, progress: (share: number) => void): Promise<LogContents> {
    await this.run(`E.emit("${FLUSH_EVENT}")`);
    const [boardTime, runStart] = await this.ask<[number, LogContents["runStart"] | 0]>(
      `[getTime(),global.${RUN_START}||0]`,
    );
    const realTime = Date.now() / 1000;
    const [files, freeBytes] = await this.ask<[[number, number][], number]>(
      `[${FILES}.map(function(n){return[n,S.read(${NAME}).length]}),S.getFree()]`,
      SLOW_ANSWER_MS,
    );
    files.sort(([a], [b]) => a - b);
    const [lastFile, lastSize] = files.at(-1) ?? [0, 0];
    if (closes && lastFile)
      await this.run(`${hasMark(lastFile, 1)}||S.write(${nameOf(lastFile)},[0],${lastSize - 1})`);
    const total = files.reduce((sum, [, size]) => sum + size, 0);
    const records: LogRecord[] = [];
    let [done, wasFull] = [0, false];
    for (const [file, size] of files) {
      for await (const record of this.recordsIn(file, size - MARK_BYTES)) {
        records.push(record);
        progress((done + record.offset) / total);
      }
      wasFull ||= await this.ask<boolean>(`!!(${hasMark(file, MARK_BYTES)})`);
      done += size;
    }
    return { records, lastFile, wasFull, freeBytes, boardTime, realTime, runStart: runStart || undefined };
  }

  async setClock(): Promise<void> {
    const keepLag = `if(getTime()<${EARLIEST_DATE}&&global.${RUN_START})${RUN_START}[2]=f-getTime()`;
    await this.run(() => `f=${Date.now() / 1000};${keepLag};setTime(f)`);
  }

  /**
   * Erases the files up to a closed one, in one command, so that a link that breaks leaves all or none.
   * True if the log has filled up since that file was read.
   */
  async erase(lastFile: number): Promise<boolean> {
    const erase = `${FILES}.sort(function(a,b){return a-b}).forEach(function(n){if(n<=${lastFile})S.erase(${NAME})})`;
    // A second try finds the file gone, or finds a new and open one of the same number.
    const answer = await this.run(
      `var full=${hasMark(lastFile, MARK_BYTES)};if(${hasMark(lastFile, 1)})${erase};!!full`,
      SLOW_ANSWER_MS,
    );
    return answer.toString() === "true";
  }

  /** Storage reuses the room of erased files only after this. */
  async compact(): Promise<void> {
    await this.run("S.compact()", SLOW_ANSWER_MS);
  }

  /** Each piece starts at a record, since the newest file may grow between two pieces. */
  private async *recordsIn(file: number, end: number): AsyncGenerator<LogRecord> {
    let piece: Buffer = Buffer.alloc(0);
    for (let offset = 0; offset + RECORD_OVERHEAD <= end;) {
      const fetch = async (least: number): Promise<void> => {
        if (piece.length >= least) return;
        const count = Math.min(Math.max(least, PIECE_BYTES), end - offset);
        piece = await this.run(`S.read(${nameOf(file)},${offset},${count})||""`);
        if (piece.length !== count) throw failedError("the log changed while it was read", "Pull again.");
      };
      await fetch(RECORD_OVERHEAD);
      const length = piece.readUInt16LE(0);
      if (length === NO_RECORD) return;
      const isPossible =
        length >= RECORD_OVERHEAD && length <= Math.min(end - offset, LARGEST_LOGGED + RECORD_OVERHEAD);
      if (isPossible) await fetch(length);
      // A power cut in the length leaves the rest erased, which reads as a record that was never finished.
      const isUnfinished = piece.subarray(4, RECORD_OVERHEAD).every((byte) => byte === 255);
      yield {
        file,
        offset,
        bytes:
          isPossible || isUnfinished ? piece.subarray(0, isPossible ? length : RECORD_OVERHEAD) : undefined,
      };
      offset += length || end;
      piece = piece.subarray(length);
    }
  }

  private async ask<Answer>(expression: string, ms?: number): Promise<Answer> {
    return JSON.parse((await this.run(`JSON.stringify(${expression})`, ms)).toString()) as Answer;
  }

  /** The value of some code, as bytes. The code and its value each have a CRC, so code that is cut or garbled never runs. */
  private async run(code: string | (() => string), ms = this.answerMs): Promise<Buffer> {
    const { console } = this;
    for (let tries = 0; tries < TRIES; tries++) {
      const text = typeof code === "string" ? code : code();
      const guarded = `E.CRC32(q)>>>0==${crc32(Buffer.from(text))}&&(q=btoa(""+eval(q)))+" "+(E.CRC32(q)>>>0)`;
      const call = `(function(q,S,f){return ${guarded}})(${JSON.stringify(text)},require("Storage"))`;
      console.forget();
      if (tries || !this.hasAnswered) await console.write(CLEAR_LINE);
      const words = await console.ask(call, ms);
      const [value = "", check] = words ?? [];
      this.hasAnswered ||= !!words;
      if (Number(check) === crc32(Buffer.from(value, "latin1"))) return Buffer.from(value, "base64");
    }
    const { name } = console.link;
    throw failedError(
      this.hasAnswered
        ? `the board on ${name} no longer gives whole answers`
        : `no answer from an Espruino's console on ${name}`,
      `Check ${schemeOf(name).suspects}.${this.hasAnswered ? "" : " An Arduino's log on an SD card is read with motepack decode."}`,
    );
  }
}
