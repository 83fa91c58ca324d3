import { EARLIEST_DATE, LOG_NAME } from "../../../firmware/shared/log-format.ts";
import { crc32 } from "../../base/crc32.ts";
import { isoTime } from "../../base/time.ts";
import type { SourceEvents } from "../../pipeline/events.ts";
import type { Sink } from "../../pipeline/sink.ts";
import { formatFingerprint } from "../../schema/fingerprint.ts";
import { allMessages, type Layout } from "../../schema/layout.ts";
import type { LogContents, LogRecord } from "./board-log.ts";

const BODY_START = 6;
const TIME_BYTES = 6;
/** Of the time's last byte, until the year 2109. That byte is written last, so a greater one was never finished. */
const HIGHEST_LAST_BYTE = 3;

interface Logged extends LogRecord {
  payload: Buffer;
  fingerprint: number;
  /** By the board's clock, in seconds. */
  time: number;
  /** What that clock lacked, where it was not set and that is known. */
  lag?: number;
}

const placeOf = ({ file, offset }: LogRecord): string => `${LOG_NAME}${file}, byte ${offset}:`;
const hasDate = ({ time, lag }: Logged): boolean => time >= EARLIEST_DATE || lag !== undefined;

/** A clock that was not set has run on since the program began, so what it lacks now it lacked then. */
function addLags(logged: Logged[], { runStart, boardTime, realTime }: LogContents): void {
  if (!runStart) return;
  const [file, offset, keptLag] = runStart;
  const lag = boardTime < EARLIEST_DATE ? realTime - boardTime : keptLag;
  const run = logged.filter(
    (one) => one.time < EARLIEST_DATE && (one.file - file || one.offset - offset) >= 0,
  );
  const latest = new Map<number, number>();
  for (const { fingerprint, time } of run) {
    // The program has set its clock back, or was restored by save().
    if (time < (latest.get(fingerprint) ?? 0) || time + (lag ?? 0) > Date.now() / 1000 + 1) return;
    latest.set(fingerprint, time);
  }
  for (const one of run) one.lag = lag;
}

/** A log's records as packets with their dates. */
export class LoggedPackets {
  /** How many records a power cut left unfinished. */
  readonly unfinished: number;
  readonly hasUndated: boolean;
  private readonly logged: Logged[] = [];
  private readonly broken: LogRecord[];
  private current?: Logged;

  constructor(
    contents: LogContents,
    private readonly layout: Layout,
  ) {
    for (const record of contents.records) {
      const { bytes } = record;
      if (!bytes || bytes.at(-1)! > HIGHEST_LAST_BYTE) continue;
      this.logged.push({
        ...record,
        payload: bytes.subarray(BODY_START, -TIME_BYTES),
        fingerprint: (bytes.readUInt32LE(2) ^ crc32(bytes.subarray(BODY_START))) >>> 0,
        time: bytes.readUIntLE(bytes.length - TIME_BYTES, TIME_BYTES) / 1000,
      });
    }
    this.broken = contents.records.filter(({ bytes }) => !bytes);
    this.unfinished = contents.records.length - this.logged.length - this.broken.length;
    addLags(this.logged, contents);
    // A field that the program filled from a clock that was not set is as wrong as that clock.
    const timed = new Set(
      allMessages(layout).flatMap(({ clock, fingerprint }) => (clock ? [fingerprint] : [])),
    );
    for (const one of this.logged) if (timed.has(one.fingerprint)) one.lag = undefined;
    this.hasUndated = !this.logged.every(hasDate);
  }

  /**
   * Goes before the other sinks, and takes the time off a reading that has no date. If there is such a reading, all
   * get the board's clock as `meta.clock`, so that the columns do not change halfway.
   */
  readonly undating: Sink = {
    reading: (reading, { message }) => {
      if (!this.hasUndated) return;
      const one = this.current!;
      const clock = message.clock ? one.time : Date.parse(reading.time!) / 1000 - (one.lag ?? 0);
      reading.meta = { ...reading.meta, clock: Number(clock.toFixed(3)) };
      if (!hasDate(one)) delete reading.time;
    },
  };

  /** Hands the packets on, and pauses after each. */
  *feed(events: SourceEvents): Generator<void> {
    const known = new Set(allMessages(this.layout).map(({ fingerprint }) => fingerprint));
    for (const record of this.broken)
      events.damaged(`${placeOf(record)} a record's length is damaged, which may hide others`);
    for (const one of this.logged) {
      const { payload, fingerprint, time, lag = 0 } = (this.current = one);
      const where = (): string => placeOf(one);
      if (known.has(fingerprint))
        events.packet({ bytes: payload, fingerprint, time: isoTime(Math.round(1000 * (time + lag))), where });
      else
        events.damaged(
          `${where()} a record is damaged, or has the layout ${formatFingerprint(fingerprint)}, which neither the schema nor its lock has`,
          "Give the schema that logged it with --schema FILE, or copy motepack.lock from the computer that flashed the board.",
        );
      yield;
    }
  }
}
