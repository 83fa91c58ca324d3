import { appendFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DiskQueue } from "../../host/io/queue/disk-queue.ts";
import { upTo } from "../support/live.ts";
import { seeded } from "../support/random.ts";
import { scratch } from "../support/scratch.ts";

const lineOf = (n) => `${n} °`.padEnd(10_000, "x");
const waitingIn = (queue) => upTo(queue.end - queue.first, queue.first).map((index) => queue.at(index));
const segmentsIn = (folder) => readdirSync(folder).filter((name) => name.endsWith(".jsonl"));
const bytesIn = (folder) =>
  segmentsIn(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
const opened = (folder, most) => new DiskQueue(folder, (text) => expect.fail(text), most);

test("it holds what an array holds, through pushes, finishes and kills that cut a line", () => {
  const { int, chance } = seeded(17);
  const folder = scratch();
  const model = [];
  let queue = opened(folder);
  for (let round = 0, n = 0; round < 60; round++) {
    for (let count = int(0, 120); count--; n++) {
      queue.push(lineOf(n));
      model.push(lineOf(n));
    }
    queue.finish(queue.first + model.splice(0, int(0, 130)).length);
    if (chance(0.4)) {
      appendFileSync(join(folder, segmentsIn(folder).at(-1)), "half a li");
      queue = opened(folder);
    }
    expect(waitingIn(queue).join() === model.join(), `round ${round}`).toBe(true);
  }
  queue.finish(queue.end);
  queue.close();
  expect(bytesIn(folder)).toBeLessThan(3.2 * 2 ** 20);
});

test("over its limit it drops the oldest, and its numbers show how many", () => {
  const folder = scratch();
  const queue = opened(folder, 3 << 20);
  for (const n of upTo(1000)) queue.push(lineOf(n));
  expect(bytesIn(folder)).toBeLessThan(4.1 * 2 ** 20);
  expect(queue.first).toBeGreaterThan(500);
  expect(waitingIn(queue).map(parseFloat)).toEqual(upTo(1000 - queue.first, queue.first));
});

test("a file that is gone costs only its own lines, and a damaged mark only repeats", () => {
  const folder = scratch();
  const before = opened(folder);
  for (const n of upTo(300)) before.push(lineOf(n));
  before.finish(50);
  before.close();
  const [, second, third] = segmentsIn(folder);
  rmSync(join(folder, second));
  writeFileSync(join(folder, "finished"), "\0\0\0\0");
  const isGone = (n) => n >= parseInt(second) && n < parseInt(third);
  expect(waitingIn(opened(folder)).map((line) => line && parseFloat(line))).toEqual(
    upTo(300).map((n) => (isGone(n) ? undefined : n)),
  );
});
