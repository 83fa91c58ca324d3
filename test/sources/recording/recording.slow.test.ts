import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isRecording, replay } from "../../../host/sources/recording/replay.ts";
import { Recorder } from "../../../host/sources/recording/write.ts";
import { CLI, launch, motepack, readingsIn, until } from "../../support/cli.ts";
import { bridge, COUNTED, countsIn, framesOf, monitorOn, upTo } from "../../support/live.ts";
import { scratch } from "../../support/scratch.ts";

function record(file, chunks) {
  const recorder = new Recorder(file, { schema: JSON.stringify(COUNTED), ports: 1 }, () => {});
  for (const chunk of chunks) recorder.bytes("2026-03-02T10:15:00.000Z", "port", chunk);
  recorder.close();
}

function countsOf(bytes) {
  const counts = [];
  const head = { bytes, isWhole: true };
  const reader = replay("file", head, { packet: (packet) => counts.push(packet.bytes[1]), note: () => {} });
  reader.push(bytes);
  reader.end();
  return isRecording(head) ? counts : undefined;
}

test("a recording cut at every byte opens up to the cut, and can go on", () => {
  const file = join(scratch(), "log");
  const line = framesOf(upTo(6));
  record(file, [line.subarray(0, 30), line.subarray(30, 31), line.subarray(31)]);
  const whole = readFileSync(file);
  for (let end = 1; end <= whole.length; end++) {
    const cut = whole.subarray(0, end);
    const kept = [...String(cut).matchAll(/"bytes":"([^"]*)/g)].reduce(
      (sum, [, text]) => sum + Buffer.from(text, "base64").length,
      0,
    );
    const expected = upTo(Math.floor(kept / (line.length / 6)));
    expect(countsOf(cut), `cut at ${end}`).toEqual(expected);
    writeFileSync(file, cut);
    record(file, [framesOf([99])]);
    expect(countsOf(readFileSync(file)), `cut at ${end}`).toEqual([...expected, 99]);
  }
});

test("a killed recorder leaves all that it showed, with its times and each session's schema", async () => {
  const first = await monitorOn(["--record", "log"]);
  const { cwd } = first;
  first.board.write(framesOf(upTo(200)));
  await until(() => countsIn(first.stdout).length === 200);
  first.child.kill("SIGKILL");
  writeFileSync(join(cwd, "motepack.yaml"), JSON.stringify(COUNTED).replace("°C", "K"));
  const second = await monitorOn(["--record", "log", "--count", "1"], { cwd });
  second.board.write(framesOf([200]));
  const shown = (await first.done).stdout + (await second.done).stdout;
  rmSync(join(cwd, "motepack.yaml"));
  expect(await motepack(["decode", "log"], { cwd })).toMatchObject({ stdout: shown, code: 0 });
  expect((await motepack(["decode", "log", "--format", "table"], { cwd })).stdout).toMatch(/°C[^]* K\n/);
});

test("--schema reads a recording anew with a corrected schema", async () => {
  const corrected = JSON.stringify(COUNTED).replace('"step":0.1', '"step":0.01');
  const cwd = scratch({ "corrected.yaml": corrected });
  record(join(cwd, "log"), [framesOf([1, 2])]);
  const { stdout, code } = await motepack(["decode", "log", "--schema", "corrected.yaml"], { cwd });
  expect([readingsIn(stdout).map(({ values }) => values.t), code]).toEqual([[2.15, 2.15], 0]);
});

test("a file of another kind is left alone, and a full disk is reported", async () => {
  const cwd = scratch({ "motepack.yaml": COUNTED, "notes.txt": "mine" });
  const { address } = await bridge((socket) => socket.write(framesOf(upTo(500))));
  const args = ["monitor", "--port", address, "--count", "500", "--record"];
  expect(await motepack([...args, "notes.txt"], { cwd })).toMatchObject({
    stderr: expect.stringContaining("is not a recording"),
    code: 2,
  });
  expect(readFileSync(join(cwd, "notes.txt"), "utf8")).toBe("mine");
  expect(await motepack([...args, "/dev/full"], { cwd })).toMatchObject({
    stderr: expect.stringContaining("the disk is full"),
    code: 1,
  });
  const capped = await launch(
    "sh",
    ["-c", 'ulimit -f 2; exec "$@"', "sh", process.execPath, CLI, ...args, "log"],
    { cwd },
  ).done;
  expect([countsIn(capped.stdout), capped.stderr, capped.code]).toEqual([
    upTo(500),
    expect.stringMatching(/cannot record to log[^]*log lacks/),
    1,
  ]);
  expect(await motepack(["decode", "log"], { cwd })).toMatchObject({
    stderr: expect.stringMatching(/log:2 this session lacks \d+ pieces? of what arrived/),
    code: 1,
  });
});
