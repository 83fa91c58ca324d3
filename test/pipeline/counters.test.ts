import { expect, test } from "vitest";
import { LIMITS } from "../../host/base/limits.ts";
import { layoutWith } from "../support/locks.ts";
import { pipelineFor } from "../support/pipeline.ts";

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
