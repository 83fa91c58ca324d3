import { crc32 } from "#natives";
import {
  EARLIEST_DATE,
  FILE_HEADER_BYTES,
  FLUSH_EVENT,
  LOG_NAME,
  LOG_PATTERN,
  MARK_BYTES,
  NO_RECORD,
  RECORD_OVERHEAD,
  RUN_START,
  SPARE_BYTES,
} from "../shared/log-format.ts";

// Nothing here erases, or lets Storage compact itself: a power cut in that could cost any file.

/** The newest file: its number, its size, and where its records end. The size is 0 until it has been looked for. */
let file = 0;
let size = 0;
let end = 0;
/** Asking for the free space walks through every file, so it is asked only after a new one. */
let mayBeFull = true;

/** Of the newest file. It is 0 if `pull` has erased that. */
function byteAt(offset: number): number {
  return (require("Storage").read(LOG_NAME + file, offset, 1) || "\0").charCodeAt(0);
}

function findEnd(): void {
  file = end = 0;
  require("Storage")
    .list(new RegExp(LOG_PATTERN))
    .forEach((name: string) => (file = Math.max(file, +name.substr(LOG_NAME.length)) | 0));
  size = (require("Storage").read(LOG_NAME + file) || "").length;
  for (let length; end < size && (length = byteAt(end) | (byteAt(end + 1) << 8)) < NO_RECORD;)
    end += length || size;
}

function markFull(): false {
  if (!size || !byteAt(size - 1)) findEnd();
  if (size && byteAt(size - MARK_BYTES) === 255)
    require("Storage").write(LOG_NAME + file, "\0", size - MARK_BYTES);
  return false;
}

/** The log is full while there is still room for one file, so that a batch that was begun can be stored. */
function hasRoom(fileBytes: number): boolean {
  mayBeFull = mayBeFull && require("Storage").getFree() < fileBytes + SPARE_BYTES;
  return !mayBeFull || markFull();
}

function store(payload: Uint8Array, time: number, fingerprint: number, fileBytes: number): boolean {
  const storage = require("Storage");
  const length = payload.length + RECORD_OVERHEAD;
  const ms = Math.round(time * 1000);
  const low = (ms % 0x1000000) | 0;
  const high = (ms / 0x1000000) | 0;
  const body = E.toUint8Array(payload, low, low >> 8, low >> 16, high, high >> 8, high >> 16);
  const check = crc32(body) ^ fingerprint;
  const record = E.toUint8Array(length, length >> 8, check, check >> 8, check >> 16, check >> 24, body);
  if (!size || !byteAt(size - 1)) findEnd();
  const isOpen = end + length + MARK_BYTES <= size && byteAt(size - 1);
  // A power cut can leave bits behind a length that it left erased, and Storage refuses to write over them.
  if (!isOpen || byteAt(end + 2) + byteAt(end + 3) + byteAt(end + 4) < 3 * 255) {
    const bytes = Math.ceil(fileBytes / length) * length + MARK_BYTES;
    mayBeFull = true;
    if (storage.getFree() < bytes + 2 * FILE_HEADER_BYTES) return markFull();
    file++;
    size = bytes;
    end = 0;
  }
  storage.write(LOG_NAME + file, record, end, size);
  global[RUN_START] = global[RUN_START] || [file, end];
  end += length;
  return true;
}

export function logPacket(payload: Uint8Array | undefined, fingerprint: number, fileBytes: number): boolean {
  return !!payload && hasRoom(fileBytes) && store(payload, getTime(), fingerprint, fileBytes);
}

/**
 * Gives the `log` function of a batch. Readings get their times by counting back in steps of `every`, so one that is
 * more than `slack` off that grid starts a new batch. `every` is 0 where the readings hold their own times.
 */
export function batchLogger(
  add: (values: unknown, deliver: (packet: Uint8Array) => void) => boolean,
  flush: (deliver: (packet: Uint8Array) => void) => void,
  fingerprint: number,
  fileBytes: number,
  every: number,
  slack: number,
): (values: unknown) => boolean {
  let time = 0;
  let isStored = true;
  const deliver = (packet: Uint8Array): void => {
    isStored = store(packet, time, fingerprint, fileBytes);
  };
  const finish = (): void => flush(deliver);
  // Espruino's "kill" comes before a reset, and so before a new flash.
  E.on("kill", finish);
  E.on(FLUSH_EVENT, finish);
  return (values) => {
    const now = getTime();
    const isApart = every
      ? Math.abs(now - time - every) > slack
      : now < EARLIEST_DATE !== time < EARLIEST_DATE;
    if (isApart) finish();
    if (!hasRoom(fileBytes)) {
      finish();
      return false;
    }
    const before = time;
    // A full packet leaves one interval after its last reading, and says so.
    time = isApart ? now : time + every;
    isStored = true;
    if (!add(values, deliver)) {
      time = before;
      return false;
    }
    if (!every) time = now;
    return isStored;
  };
}
