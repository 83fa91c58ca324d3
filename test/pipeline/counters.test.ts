import { expect, test } from "vitest";
import { LIMITS } from "../../host/base/limits.ts";
import { upTo } from "../support/live.ts";
import { layoutWith } from "../support/locks.ts";
import { pipelineFor, timeOf } from "../support/pipeline.ts";
import { slowTest } from "../support/tools.ts";

const layoutFor = (bits) =>
  layoutWith(`messages: { m: { fields: { n: { type: u${bits}, role: counter } } } }`);

function lossesIn(bits, counts) {
  const { pipeline, hear } = pipelineFor(layoutFor(bits));
  for (const n of counts) hear({ n });
  const { lost, repeated, restarts } = pipeline.senders.losses;
  return [lost, repeated, restarts];
}

test.each([
  ["a gap", 8, [1, 2, 5], [2, 0, 0]],
  ["a wrap", 8, [254, 255, 0, 1], [0, 0, 0]],
  ["a gap across the wrap", 8, [253, 2], [4, 0, 0]],
  ["a repeat", 8, [7, 7, 8], [0, 1, 0]],
  ["a packet that comes late", 8, [1, 3, 2, 4], [0, 0, 0]],
  ["a restart", 16, [5000, 5001, 0, 1], [0, 0, 1]],
  ["a restart whose first packets are missed", 16, [5000, 3, 4], [0, 0, 1]],
  ["a restart soon after the last", 16, [0, 1, 2, 0, 1], [0, 0, 1]],
])("%s", (_, bits, counts, expected) => {
  expect(lossesIn(bits, counts)).toEqual(expected);
});

test.each([[[5000, 5001, 4900, 5002]], [[1000, 1001, 0, 1002]]])(
  "one stale packet among %j is a repeat, and no loss",
  (counts) => {
    expect(lossesIn(16, counts)).toEqual([0, 1, 0]);
  },
);

test("nodes past the limit push out the longest silent", () => {
  const { hear, summary } = pipelineFor(layoutFor(8));
  for (let device = 0; device < LIMITS.nodes + 5; device++) hear({ n: 1 }, { meta: { device } });
  for (const device of [0, LIMITS.nodes]) hear({ n: 4 }, { meta: { device } });
  expect(summary()).toContain("2 lost, 0 repeated, 1000 nodes not followed");
});

/** The summary's counts for logs of [seconds, count]. */
function counted(bits, logs, settings = {}) {
  const { hear, newSession, summary, notices } = pipelineFor(layoutFor(bits), settings);
  for (const log of logs) {
    newSession();
    for (const [seconds, n] of log)
      hear({ n: n % 2 ** bits }, { time: seconds === undefined ? seconds : timeOf(1.77e9 + seconds) });
  }
  return [summary().replace(", 0 damaged", ""), ...notices.map(({ code }) => code)].join("; ");
}

const steady = (counts, interval = 600, start = 0) => counts.map((n) => [start + n * interval + (n % 3), n]);
const untimed = (counts) => counts.map((n) => [undefined, n]);

test.each([1, 9, 120, 250, 255, 256, 257, 399, 1000])(
  "a steady sender's outage of %i is counted exactly",
  (lost) => {
    expect(counted(8, [steady([...upTo(20, 130), ...upTo(20, 150 + lost)])])).toBe(
      `40 readings, ${lost} lost, 0 repeated`,
    );
  },
);

test.each([
  [
    "a node whose interval has changed",
    [...steady(upTo(20)), ...steady(upTo(20, 140), 60, 50_000)],
    "40 readings, at least 120 lost, 0 repeated",
  ],
  [
    "a door",
    [
      [0, 1],
      [9, 2],
      [4000, 3],
      [4006, 4],
      [90_000, 40],
      [90_005, 41],
    ],
    "6 readings, at least 35 lost, 0 repeated",
  ],
  [
    "a restart after a night",
    [...steady(upTo(20, 100)), ...steady(upTo(9), 600, 99_999)],
    "29 readings, at least 0 lost, 0 repeated, 1 restart",
  ],
  [
    "a restart at once",
    [...steady(upTo(20, 100)), ...steady(upTo(9), 600, 71_500)],
    "29 readings, 0 lost, 0 repeated, 1 restart",
  ],
  ["a long gap with no times", untimed([1, 2, 47, 48]), "4 readings, at least 44 lost, 0 repeated"],
  [
    "a log that has the newest first",
    steady([...upTo(20), ...upTo(20, 22)]).reverse(),
    "40 readings, 2 lost, 0 repeated",
  ],
])("%s", (_, log, expected) => {
  expect(counted(8, [log])).toBe(expected);
});

test("a packet that is late across the wrap is not lost", () => {
  const counts = [65_530, ...upTo(9, 65_532), 65_531, 65_541];
  for (const log of [steady(counts, 10), untimed(counts), counts.map((n, i) => [10 * i, n])])
    expect(counted(16, [log])).toBe("12 readings, 0 lost, 0 repeated");
});

test.each([steady, untimed])("two gateways' logs that together hold every packet have lost none", (logOf) => {
  const logs = [7, 13].map((lacking) => logOf(upTo(1000).filter((n) => n % 20 !== lacking)));
  expect(counted(16, logs, { unique: true })).toBe("1000 readings, 900 doubles dropped, 0 lost, 0 repeated");
});

test("--unique keeps the readings of a board that has restarted, or whose count is always 0", () => {
  expect(counted(16, [untimed([...upTo(500), ...upTo(500)])], { unique: true })).toMatch(/^1000 readings/);
  const asleep = upTo(6).map((i) => [10 * i, 0]);
  expect(counted(8, [asleep], { unique: true })).toBe(
    "6 readings, at least 0 lost, 0 repeated, 5 restarts; counter stands",
  );
});

slowTest("past the limit of gaps, the count stays whole until a packet comes for a forgotten one", () => {
  const { hear, summary } = pipelineFor(layoutFor(32));
  const packets = LIMITS.gaps / 6;
  for (let i = 0; i <= packets; i++) hear({ n: 8 * i }, { time: timeOf(8 * i) });
  const lost = 7 * Math.floor(packets);
  expect(summary()).toContain(`damaged, ${lost} lost`);
  hear({ n: 1 }, { time: timeOf(1) });
  expect(summary()).toContain(`at least ${lost - 1} lost`);
});

test("a second gateway's backlog of a fast stream is no restart", () => {
  const { hear, summary } = pipelineFor(layoutFor(32), { unique: true });
  for (const [gateway, from] of [
    ["a", 0],
    ["b", 0],
    ["a", 300],
    ["b", 300],
  ])
    for (const n of upTo(300, from))
      hear({ n }, { gateway, time: timeOf(Math.floor(n / 10) / 50 + (gateway === "b" ? 0.7 : 0)) });
  expect(summary()).toBe("600 readings, 0 damaged, 600 doubles dropped, 0 lost, 0 repeated");
});
