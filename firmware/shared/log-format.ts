// What the board and `motepack pull` agree on. docs/wire-format.md defines the log.

/** A file's number follows this. */
export const LOG_NAME = "motepack.log.";
export const LOG_PATTERN = "^motepack\\.log\\.\\d+$";
/** A record's length, check and time. */
export const RECORD_OVERHEAD = 12;
/** The length that erased flash gives. */
export const NO_RECORD = 0xffff;
/** A file ends with two marks: the log was full, and the file is closed. */
export const MARK_BYTES = 2;
/** What Storage adds to each file. */
export const FILE_HEADER_BYTES = 32;
/** Left free, for a larger program and the board's other files. */
export const SPARE_BYTES = 3072;
/** A batch that was begun must fit in the spare bytes. */
export const LARGEST_LOGGED = 2048;
/** 2020, in seconds. A clock that has lost its power starts at 1970, or on an STM32 at 2000. */
export const EARLIEST_DATE = 1577836800;
/** On this event of `E`, a program logs its unfinished batches. */
export const FLUSH_EVENT = "motepackLog";
/** A global: the file and the offset of the running program's first record. */
export const RUN_START = "$motepackLog";
