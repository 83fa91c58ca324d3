import {
  copyFileSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Recorder } from "../../../host/sources/recording/write.ts";
import { launch, motepack, until } from "../../support/cli.ts";
import { COUNTED, countsIn, framesOf, monitorOn, upTo } from "../../support/live.ts";
import { scratch } from "../../support/scratch.ts";
import { onPath, testWith } from "../../support/tools.ts";

const LINE = framesOf(upTo(6));
const FRAME = LINE.length / 6;

function recording(setup = {}) {
  const cwd = scratch();
  const [log, old, told] = [join(cwd, "log"), join(cwd, "log.1"), []];
  const session = { schema: JSON.stringify(COUNTED), ports: 1, ...setup };
  const recorder = new Recorder(log, session, (text) => told.push(text));
  const write = (bytes) => recorder.bytes("2026-03-02T10:15:00.000Z", "port", Buffer.from(bytes));
  const decode = async (...files) => {
    const { stdout, stderr, code } = await motepack(["decode", ...files], { cwd });
    return { counts: countsIn(stdout), stderr, code };
  };
  return { log, old, told, recorder, write, decode };
}

test.each([
  ["renamed", (log, old) => renameSync(log, old)],
  ["renamed and made anew", (log, old) => (renameSync(log, old), writeFileSync(log, ""))],
  ["copied and truncated", (log, old) => (copyFileSync(log, old), truncateSync(log))],
])("a recording that is %s within a frame loses nothing", async (_, rotate) => {
  const { log, old, recorder, write, decode } = recording();
  write(LINE.subarray(0, 2 * FRAME + 5));
  rotate(log, old);
  write(LINE.subarray(2 * FRAME + 5));
  recorder.close();
  expect(await Promise.all([decode("log.1"), decode("log"), decode("log.1", "log")])).toMatchObject([
    { counts: [0, 1], code: 0 },
    { counts: [3, 4, 5], code: 0 },
    { counts: upTo(6), code: 0 },
  ]);
});

test.each([0, 3, 12, 70])(
  "what comes between a truncation and a copy that is %i bytes short is kept",
  async (short) => {
    const { log, old, recorder, write, decode } = recording();
    write(LINE.subarray(0, FRAME + 5));
    write(LINE.subarray(FRAME + 5, 2 * FRAME + 5));
    const copy = readFileSync(log);
    writeFileSync(old, copy.subarray(0, copy.length - short));
    write(LINE.subarray(2 * FRAME + 5));
    truncateSync(log);
    recorder.close();
    expect(await decode("log.1", "log")).toMatchObject({ counts: upTo(6), code: 0 });
  },
);

test("a gap that the repeats cannot fill is reported, as is the wrong order", async () => {
  const { log, old, recorder, write, decode } = recording();
  write(framesOf([0]));
  copyFileSync(log, old);
  write(framesOf(upTo(60_000, 1)));
  truncateSync(log);
  write(framesOf([7]));
  recorder.close();
  expect(await decode("log.1", "log")).toMatchObject({ stderr: expect.stringContaining("lacks"), code: 1 });
  expect(await decode("log", "log")).toMatchObject({
    counts: [7, 7],
    stderr: expect.stringContaining("oldest first"),
  });
});

test("the end of a printed line that was cut is no packet", async () => {
  const { log, old, recorder, write, decode } = recording({ line: ["{hex}"] });
  write("0100000000d700\n01");
  renameSync(log, old);
  write("01000000d70000\n0102000000d700\n");
  recorder.close();
  expect([(await decode("log")).counts, (await decode("log.1", "log")).counts]).toEqual([[2], [0, 1, 2]]);
});

test("another's file that takes the name is left alone until it goes", async () => {
  const { log, old, told, recorder, write, decode } = recording();
  renameSync(log, old);
  writeFileSync(log, "mine");
  write(framesOf([0]));
  write(framesOf([1]));
  expect([readFileSync(log, "utf8"), told]).toEqual(["mine", [expect.stringContaining("goes on")]]);
  rmSync(log);
  write(framesOf([2]));
  recorder.close();
  expect(await decode("log.1", "log")).toMatchObject({ counts: [0, 1, 2], code: 0 });
});

for (const way of ["create", "nocreate", "copytruncate"]) {
  testWith("logrotate")(`logrotate with ${way} costs a running monitor no reading`, async () => {
    const monitor = await monitorOn(["--record", "log"]);
    const { cwd, board } = monitor;
    writeFileSync(join(cwd, "conf"), `${join(cwd, "log")} {\nrotate 9\n${way}\n}\n`, { mode: 0o644 });
    const line = framesOf(upTo(5000));
    let sent = 0;
    const sender = setInterval(() => board.write(line.subarray(sent, (sent += 23))), 1);
    board.setNoDelay(true);
    try {
      for (let i = 0; i < 5; i++) {
        const shown = monitor.stdout.length;
        await until(() => monitor.stdout.length > shown && readdirSync(cwd).includes("log"));
        await until(() => readFileSync(join(cwd, "log")).length);
        const rotation = await launch(onPath("logrotate"), ["-f", "-s", "state", "conf"], { cwd }).done;
        expect(rotation).toMatchObject({ stderr: "", code: 0 });
      }
    } finally {
      clearInterval(sender);
    }
    board.write(line.subarray(sent));
    await until(() => countsIn(monitor.stdout).length === 5000);
    const { stdout } = await monitor.stop();
    const pieces = ["log.5", "log.4", "log.3", "log.2", "log.1", "log"];
    const joined = await motepack(["decode", ...pieces], { cwd });
    expect([joined.stdout === stdout, joined.stderr]).toEqual([
      true,
      expect.stringContaining("0 damaged, 0 lost"),
    ]);
    expect(joined.code).toBe(0);
  });
}
