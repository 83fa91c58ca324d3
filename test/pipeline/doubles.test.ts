import { expect, test } from "vitest";
import { upTo } from "../support/live.ts";
import { layoutWith } from "../support/locks.ts";
import { pipelineFor, timeOf } from "../support/pipeline.ts";
import { bytesOf } from "../support/vectors.ts";

/** The packets that --unique keeps, of [seconds, device, hex]. */
function kept(fields, heard) {
  const { newSession, readings } = pipelineFor(layoutWith({ messages: { m: { fields } } }), { unique: true });
  const { packet } = newSession();
  for (const [seconds, device, hex] of heard)
    packet({ bytes: bytesOf(hex), time: timeOf(seconds), meta: { device } });
  return readings.map(({ time }) => Date.parse(time) / 1000);
}

const COUNTING = { node: { type: "u4", role: "node" }, n: { type: "u4", role: "counter" }, t: "u8" };

test("--unique goes by node and counter, and keeps a restarted board's other values", () => {
  const heard = [
    [0, "a", "1120"],
    [1, "b", "1120"],
    [2, "a", "1220"],
    [3, "a", "2120"],
    [30, "a", "1120"],
    [31, "a", "1121"],
  ];
  expect(kept(COUNTING, heard)).toEqual([0, 2, 3, 31]);
});

test("--unique keeps each round of a small counter over steady values, though a second gateway lags", () => {
  const by = (device) => upTo(64).map((n) => [n, device, `${(n % 16).toString(16)}120`]);
  expect(kept(COUNTING, [...by("a"), ...by("b")])).toEqual(upTo(64));
});

test("with no counter it goes by equal bytes within two seconds, from the same device", () => {
  const heard = [
    [0, "a", "2001"],
    [1, "a", "2001"],
    [1.5, "b", "2001"],
    [1.75, "a", "2101"],
    [2.5, "a", "2001"],
  ];
  expect(kept({ t: "u16" }, heard)).toEqual([0, 1.5, 1.75, 2.5]);
});

test("with neither a counter nor a time it drops nothing, and says so", () => {
  const { hear, readings, notices } = pipelineFor(layoutWith("messages: { m: { fields: { t: u8 } } }"), {
    unique: true,
  });
  for (const t of [32, 32]) hear({ t });
  expect([readings.length, notices[0].code]).toEqual([2, "cannot tell doubles"]);
});
