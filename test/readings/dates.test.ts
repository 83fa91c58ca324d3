import { expect, test } from "vitest";
import { valuesOfAssignments } from "../../host/readings/assignments.ts";
import { layoutWith } from "../support/locks.ts";

function valueOf(text, keys = {}) {
  const { messages } = layoutWith({
    messages: { m: { fields: { at: { type: "u32", role: "time", ...keys } } } },
  });
  return valuesOfAssignments(messages[0], [`at=${text}`])["at"];
}

test.each([
  ["2026-03-02T10:15:00Z", {}, 1772446500],
  ["2026-03-02T11:15+01:00", {}, 1772446500],
  ["2026-03-02T05:15:00.9-05", {}, 1772446500],
  ["2026-03-02T10:15:00", {}, new Date(2026, 2, 2, 10, 15).getTime() / 1000],
  ["2026-01-02", { epoch: 2026 }, 86400],
  ["2026-01-02T23:00Z", { epoch: 2026, unit: "d" }, 1],
  ["2026-01-01T00:00:01.000250Z", { epoch: 2026, unit: "us" }, 1000250],
  ["2026-01-01T00:00:01.25Z", { epoch: 2026, step: 0.01 }, 1.25],
  ["2026-03-02T10:15:00.001Z", { type: "u64", unit: "ms" }, "1772446500001"],
  ["2026", {}, 2026],
  ["null", { optional: true }, null],
])("%s in %j is %s", (text, keys, expected) => expect(valueOf(text, keys)).toBe(expected));

test("now is the computer's time", () => {
  const [before, at, after] = [Date.now(), valueOf("now", { type: "u48", unit: "ms" }), Date.now()];
  expect(before <= at && at <= after).toBe(true);
});

test.each([
  ["2026-02-30", {}, "is not a time"],
  ["2026-03-02T25:00Z", {}, "is not a time"],
  ["tomorrow", {}, "is not a time"],
  ["1999-12-31", { epoch: 2000 }, "before the first time that it holds, 2000-01-01T00:00:00.000Z"],
  ["now", { unit: "ms" }, "after the last time that it holds, 1970-02-19T17:02:47.295Z"],
])("%s in %j is refused", (text, keys, problem) => expect(() => valueOf(text, keys)).toThrow(problem));
