import { expect, test } from "vitest";
import { Encoder } from "../../host/codec/encode.ts";
import { Rhythm } from "../../host/pipeline/senders/rhythm.ts";
import { History } from "../../host/sinks/web/history.ts";
import { viewOf } from "../../host/sinks/web/view.ts";
import { upTo } from "../support/live.ts";
import { layoutWith } from "../support/locks.ts";
import { pipelineFor, timeOf } from "../support/pipeline.ts";

const START = 1.77e9;
const MILLIS = layoutWith("messages: { m: { fields: { ms: { type: u16, unit: ms, role: uptime } } } }");
const PLAIN = layoutWith("messages: { m: { fields: { v: u8 } } }");

/** Of [uptime, arrival] in seconds: each reading's uptime and time, and the notices' codes. */
function timed(packets) {
  const { hear, readings, notices } = pipelineFor(MILLIS);
  for (const [uptime, arrival] of packets)
    hear(
      { ms: Math.round(1000 * uptime) % 65_536 },
      { time: arrival === undefined ? arrival : timeOf(START + arrival) },
    );
  return {
    uptimes: readings.map(({ meta }) => meta.uptime),
    times: readings.map(({ time }) => time && (Date.parse(time) - 1000 * START) / 1000),
    codes: notices.map(({ code }) => code),
  };
}

test("arrivals tell how many turns an outage hid, and a restart from a wrap", () => {
  const packets = [
    [60, 0],
    [64, 4],
    [68, 8],
    [268, 208],
    [0.5, 211],
    [4.5, 215],
  ];
  expect(timed(packets)).toEqual({
    uptimes: packets.map(([u]) => u),
    times: packets.map(([, t]) => t),
    codes: [],
  });
});

test("with no arrivals there is an uptime and no time", () => {
  const uptimes = [63, 64, 65, 66, 67, 0.2, 1.2];
  expect(timed(uptimes.map((uptime) => [uptime]))).toMatchObject({
    uptimes,
    times: uptimes.map(() => undefined),
  });
});

test("a clock that is half a percent off never drifts away, and steps stay within 2%", () => {
  const { times, codes } = timed(upTo(3000).map((i) => [i, 1.005 * i + (i % 7) / 100]));
  expect(codes).toEqual([]);
  expect(Math.max(...times.map((time, i) => Math.abs(time - 1.005 * i)))).toBeLessThanOrEqual(0.06);
  expect(Math.max(...times.slice(1).map((time, i) => Math.abs(time - times[i] - 1)))).toBeLessThanOrEqual(
    0.02,
  );
});

test("an error of more than a second is corrected in one step, with a note", () => {
  expect(
    timed([
      [10, 5],
      [11, 5],
      [14, 5.1],
      [15, 6.1],
    ]),
  ).toMatchObject({
    times: [5, expect.anything(), 5.1, 6.1],
    codes: ["clock stepped"],
  });
  const { times, codes } = timed(upTo(9).map((i) => [30 + 3 * i, 3 * i + (i > 2 ? 8 : 0)]));
  expect([times.slice(5), codes]).toEqual([[23, 26, 29, 32], ["clock stepped"]]);
});

function pageOf(layout, packets) {
  const { pipeline, hear } = pipelineFor(layout);
  const history = new History(layout, pipeline);
  pipeline.sinks.push({ reading: (...all) => history.add(...all) });
  for (const packet of packets) hear(...packet);
  return viewOf(history, new URLSearchParams());
}

test("the page draws the morning after the evening, and with no times draws by the uptime", () => {
  const { from, to } = pageOf(
    PLAIN,
    ["23:50:00", "00:05:00", "23:59:00", "00:10:00"].map((time) => [{ v: 1 }, { time }]),
  );
  expect(to - from).toBe(1200);
  expect(pageOf(MILLIS, [[{ ms: 65_000 }], [{ ms: 464 }]])).toMatchObject({
    from: 65,
    to: 66,
    hasUptimes: true,
  });
});

test.each([
  [1, ["hasty batches"]],
  [6000, []],
])("batches of ten-minute readings that come %i s apart give %j", (seconds, codes) => {
  const layout = layoutWith("messages: { m: { radio: 32, batch: true, every: 600, fields: { v: u8 } } }");
  const { newSession, notices } = pipelineFor(layout);
  const { packet } = newSession();
  for (const i of [0, 1]) {
    const [bytes] = new Encoder().encodeAll(
      layout.messages[0],
      upTo(10).map((v) => ({ v: v + i })),
    );
    packet({ bytes, time: timeOf(START + i * seconds) });
  }
  expect(notices.map(({ code }) => code)).toEqual(codes);
});

test("the pause of a sender that works in bursts is learned, and forgotten once it sends all the time", () => {
  const rhythm = new Rhythm(1);
  for (const i of upTo(150)) rhythm.hear(600 * Math.floor(i / 50) + (i % 50));
  expect(rhythm.pause).toBe(551);
  for (const i of upTo(3000)) rhythm.hear(1250 + i);
  expect(rhythm.pause).toBe(0);
});

test("a correction is spread over the readings of a batch", () => {
  const fields = "us: { type: u32, unit: us, role: uptime, once: true }, v: u8";
  const layout = layoutWith(`messages: { m: { batch: 64, every: 0.001, fields: { ${fields} } } }`);
  const { newSession, readings } = pipelineFor(layout);
  const { packet } = newSession();
  for (const i of upTo(40)) {
    const [bytes] = new Encoder().encodeAll(
      layout.messages[0],
      upTo(50, 50 * i).map((n) => ({ us: 1000 * n, v: 1 })),
    );
    packet({ bytes, time: timeOf(START + 0.05 * i + (i ? 0 : 0.04)) });
  }
  const micros = readings.map(({ time }) => 1000 * Date.parse(time) + Number(time.slice(23, 26)));
  const errors = micros.slice(1).map((time, i) => Math.abs(time - micros[i] - 1000));
  expect([errors.length, Math.max(...errors) > 10, Math.max(...errors) <= 20]).toEqual([1999, true, true]);
});
