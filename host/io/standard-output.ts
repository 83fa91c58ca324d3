import { fstatSync, ftruncateSync, writeSync } from "node:fs";
import { Writable } from "node:stream";

const NEWLINE = 0x0a;

/** Writes all of each chunk or fails. It then takes back a line that is cut, since 21.5 would be read as 21. */
export function wholeLinesTo(descriptor: number, write: typeof writeSync = writeSync): Writable {
  const sizeAtStart = fstatSync(descriptor).size;
  let bytesOfOpenLine = 0;
  const takeBackOpenLine = (): void => {
    const end = fstatSync(descriptor).size - bytesOfOpenLine;
    if (bytesOfOpenLine && end >= sizeAtStart) ftruncateSync(descriptor, end);
  };
  const writeAll = (chunk: Buffer): void => {
    for (let done = 0; done < chunk.length;) {
      const count = write(descriptor, chunk, done);
      const newline = chunk.subarray(done, done + count).lastIndexOf(NEWLINE);
      bytesOfOpenLine = newline < 0 ? bytesOfOpenLine + count : count - newline - 1;
      done += count;
    }
  };
  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      try {
        writeAll(chunk);
      } catch (error) {
        try {
          takeBackOpenLine();
        } catch {
          // The first fault is the one to report.
        }
        return done(error as Error);
      }
      done();
    },
  });
}

/** Node's own stream for a file ignores a write that the disk took only in part. */
export function standardOutput(): Writable {
  return fstatSync(1).isFile() ? wholeLinesTo(1) : process.stdout;
}
