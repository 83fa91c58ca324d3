import { closeSync, openSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { expect, test } from "vitest";
import { withFileAdvice } from "../../host/io/files.ts";
import { Output } from "../../host/io/output.ts";
import { wholeLinesTo } from "../../host/io/standard-output.ts";
import { CLI, launch } from "../support/cli.ts";
import { upTo } from "../support/live.ts";
import { scratch } from "../support/scratch.ts";
import { slowTest } from "../support/tools.ts";

const FULL = Object.assign(new Error("ENOSPC"), { code: "ENOSPC", syscall: "write" });

/** As a disk does: it takes what it has room for, and fails only the write after that. */
function diskWith(room) {
  return (descriptor, bytes, from) => {
    if (!room) throw FULL;
    const count = writeSync(descriptor, bytes, from, Math.min(room, bytes.length - from));
    room -= count;
    return count;
  };
}

test.each(upTo(15))("a disk with room for %i bytes gives an error, and keeps whole lines", async (room) => {
  const file = join(scratch({ out: "mine" }), "out");
  const descriptor = openSync(file, "r+");
  writeSync(descriptor, "mine");
  const output = new Output(wholeLinesTo(descriptor, diskWith(room)), new PassThrough());
  const writing = async () => {
    for (const piece of ["21.5\n22", ".5\n", "23.5\n"]) {
      output.write(piece);
      await output.flush();
    }
  };
  await expect(writing()).rejects.toThrow("cannot write the output: the disk is full");
  closeSync(descriptor);
  expect(readFileSync(file, "utf8")).toBe(`mine${"21.5\n22.5\n".slice(0, room - (room % 5))}`);
});

test("once the program is asked to end, a reader that takes nothing is not waited for", async () => {
  const remarks = new PassThrough();
  const output = new Output(new Writable({ write() {} }), remarks);
  output.write("21.5\n");
  output.limitWaiting(1);
  await output.flush();
  expect([output.isAbandoned, String(remarks.read())]).toEqual([
    true,
    "nothing reads the output, so it lacks up to 5 bytes at its end\n",
  ]);
});

test("a full disk is no bug, whoever meets it", () => {
  expect(withFileAdvice(FULL)).toMatchObject({ kind: "failed", message: /the disk is full/ });
});

slowTest.each([
  ["decode", "packets", "--input", "hex"],
  ["monitor", "--help"],
  ["generate", "c"],
])("%s %s fails if its output is cut", async (...args) => {
  const schema = "messages: { m: { fields: { t: u16 } } }";
  const cwd = scratch({ "motepack.yaml": schema, packets: "0100\n".repeat(1000) });
  const shell = ["-c", 'ulimit -f 1; exec "$@" > out', "sh", process.execPath, CLI, ...args];
  const { code, stderr } = await launch("sh", shell, { cwd }).done;
  expect([code, stderr]).toEqual([1, expect.stringContaining("cannot write the output")]);
  expect(readFileSync(join(cwd, "out"), "utf8")).toMatch(/\n$/);
});
