import { closeSync, openSync, readSync } from "node:fs";
import { codeOf, messageOf, MotepackError, usageError, type ErrorKind } from "../base/errors.ts";

const FILE_FAULTS = new Map([
  ["ENOENT", ["there is no such file or folder", "Check the path."]],
  ["ENOTDIR", ["a part of its path is a file", "Check the path."]],
  ["EISDIR", ["it is a folder", "Name a file."]],
  ["EACCES", ["permission is denied", "Check who owns it, or choose another place."]],
  ["EPERM", ["permission is denied", "Check who owns it, or choose another place."]],
  ["EROFS", ["the disk is read-only", "Choose another place."]],
  ["ENOSPC", ["the disk is full", "Free some space, or choose another disk."]],
  ["EFBIG", ["the file is as large as the system allows", "Choose another file, or raise the limit."]],
  ["EIO", ["the disk has failed", "Check the disk, or choose another."]],
  ["EDQUOT", ["the disk quota is used up", "Free some space, or choose another disk."]],
]);

export function fileError(verb: string, file: string, error: unknown, kind: ErrorKind): MotepackError {
  const [problem, advice] = FILE_FAULTS.get(codeOf(error) ?? "") ?? [messageOf(error)];
  return new MotepackError(kind, `cannot ${verb} ${file}: ${problem}`, advice);
}

export function isDiskFault(error: unknown): boolean {
  return FILE_FAULTS.has(codeOf(error) ?? "");
}

/** A fault of the disk that no caller has named, as a MotepackError. Any other error stays as it is. */
export function withFileAdvice(error: unknown): unknown {
  if (!isDiskFault(error)) return error;
  const { syscall, path = "a file" } = error as NodeJS.ErrnoException;
  return fileError(syscall === "write" ? "write" : "use", path, error, "failed");
}

/** At most `limit` bytes, so that naming a huge file or a device by mistake costs nothing. */
export function readStart(file: string, limit: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(limit);
  const descriptor = openSync(file, "r");
  try {
    let length = 0;
    for (let read = 1; read && length < limit; length += read) {
      read = readSync(descriptor, bytes, length, limit - length, null);
    }
    return bytes.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

/** A file that is of no use in part. `what` names its kind in the error. */
export function readWhole(file: string, limit: number, what: string): Uint8Array {
  let bytes: Uint8Array;
  try {
    bytes = readStart(file, limit + 1);
  } catch (error) {
    throw fileError("read", file, error, "usage");
  }
  if (bytes.length <= limit) return bytes;
  throw usageError(
    `${file} is over the limit of ${limit} bytes for ${what}`,
    "Check that it is the right file.",
  );
}
