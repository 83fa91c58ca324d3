import { expect, test } from "vitest";
import { noticeWording } from "../../host/cli/wording.ts";
import { COUNTED, upTo } from "../support/live.ts";
import { layoutWith } from "../support/locks.ts";
import { pipelineFor, timeOf } from "../support/pipeline.ts";

test("a live node is quiet once three of its readings have not come", () => {
  const { pipeline, hear, clock } = pipelineFor(layoutWith(COUNTED), { isLive: true });
  for (const n of upTo(10)) hear({ node: 1, n, t: 0 }, { time: timeOf(600 * n) });
  const [sender] = pipeline.senders.all();
  const isQuietAfter = (seconds) => {
    clock.seconds = 5400 + seconds;
    return sender.isQuiet(pipeline.now(), 3);
  };
  expect([600, 2000, 2200].map(isQuietAfter)).toEqual([false, false, true]);
});

test("the layout is chosen for each packet", () => {
  const [whole, tenths] = ["u8", "{ type: u8, step: 0.1 }"].map((t) =>
    layoutWith(`messages: { m: { fields: { t: ${t} } } }`),
  );
  const { pipeline, readings } = pipelineFor(whole);
  const { packet } = pipeline.open({
    layout: whole,
    chooser: { choose: (given) => ({ packet: given, model: { layout: given.port === 2 ? tenths : whole } }) },
  });
  for (const port of [1, 2, 1]) packet({ bytes: Uint8Array.of(215), port });
  expect(readings.map(({ values }) => values.t)).toEqual([215, 21.5, 215]);
});

test("a refusal is data, and only its wording names a flag, once", () => {
  const layout = layoutWith(
    "messages: { a: { port: 1, fields: { t: u8 } }, b: { port: 2, fields: { t: u8 } } }",
  );
  const { hear, notices } = pipelineFor(layout);
  for (const line of [1, 2]) hear({ t: 1 }, { where: () => `log:${line}` });
  expect(notices[0]).toMatchObject({
    code: "refused",
    where: "log:1",
    facts: { error: { reason: "port needed" } },
  });
  expect(notices[0].facts.error.message).not.toContain("--");
  expect(notices.map(noticeWording())).toEqual([
    "log:1 the packet could be a (port 1) or b (port 2)\n  Give its LoRaWAN port with --fport.",
    "log:2 the packet could be a (port 1) or b (port 2)",
  ]);
});
