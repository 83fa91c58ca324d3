import { expect, test } from "vitest";
import { LIMITS } from "../../../host/base/limits.ts";
import { History } from "../../../host/sinks/web/history.ts";
import { Store } from "../../../host/sinks/web/store.ts";
import { momentOf, viewOf } from "../../../host/sinks/web/view.ts";
import { until } from "../../support/cli.ts";
import { COUNTED, framesOf, monitorOn, upTo } from "../../support/live.ts";
import { layoutWith } from "../../support/locks.ts";
import { urlOf } from "../../support/page.ts";
import { historyFor, pipelineFor, timeOf } from "../../support/pipeline.ts";

const layoutOf = (fields) => layoutWith(`messages: { m: { fields: { ${fields} } } }`);
const view = (history, query = "") => viewOf(history, new URLSearchParams(query));
const cardsOf = (history, query = "") => view(history, query).panels[0].cards;

function historyOf(fields, readings, source = {}) {
  const { history, add } = historyFor(layoutOf(fields), source);
  for (const [seconds, values, sender, meta] of readings)
    add({ message: "m", time: timeOf(seconds), values, meta }, undefined, sender);
  return Object.assign(history, { addReading: add });
}

/** A history behind a pipeline, as the page has it. */
function received(settings = {}) {
  const layout = layoutWith(COUNTED);
  const { pipeline, hear, newSession } = pipelineFor(layout, settings);
  const history = new History(layout, pipeline);
  pipeline.sinks.push({ reading: (...all) => history.add(...all) });
  return { history, newSession, hear: (node, n, meta = undefined) => hear({ node, n, t: 0 }, { meta }) };
}

test("all of 500,000 readings are shown with their peaks, and are whole on zoom and in the CSV", () => {
  const odd = { 7: 900, 250_001: -900, 499_998: 800 };
  const valueAt = (i) => odd[i] ?? i % 100;
  const history = historyOf(
    "v: i16",
    upTo(500_000).map((i) => [i, { v: valueAt(i) }]),
  );
  const whole = view(history, "width=300");
  expect(whole).toMatchObject({ from: 0, to: 499_999, kept: 500_000, inWindow: 500_000, isThinned: true });
  const [run, ...others] = whole.panels[0].cards[0].traces[0].runs;
  expect([others, run.length < 700, run[0][0], run.at(-1)[0]]).toEqual([[], true, 0, 499_999]);
  expect(Object.fromEntries(run.filter(([, value]) => Math.abs(value) > 100))).toEqual(odd);

  // One more on each side leads the line in.
  expect(cardsOf(history, "from=250000&to=250400")[0].traces[0].runs).toEqual([
    upTo(403, 249_999).map((i) => [i, valueAt(i), i]),
  ]);
  const rows = [...history.csv()].join("").split("\n").slice(1, -1);
  expect([rows.length, rows.findIndex((row, i) => row !== `${timeOf(i)},m,${valueAt(i)}`)]).toEqual([
    500_000, -1,
  ]);
});

test.each([
  [
    "an outage",
    [0, 60, 120, 180, 900, 960],
    [
      [0, 180],
      [900, 960],
    ],
  ],
  [
    "an outage after the first reading",
    [0, 900, 960, 1020, 1080],
    [
      [0, 0],
      [900, 1080],
    ],
  ],
  [
    "two outages",
    [...upTo(30), ...upTo(3, 100), ...upTo(3, 200)],
    [
      [0, 29],
      [100, 102],
      [200, 202],
    ],
  ],
  [
    "a file that has its newest first",
    [960, 900, 180, 120, 60, 0],
    [
      [0, 180],
      [900, 960],
    ],
  ],
  ["one reading missed, and one late", [0, 60, 180, 300, 240, 360], [[0, 360]]],
  ["a port that stalls for half a second", [0, 0.01, 0.02, 0.03, 0.53, 0.54], [[0, 0.54]]],
  ["an hour between readings", [0, 3600, 7300, 10_700], [[0, 10_700]]],
])("the line of %s", (_, times, ends) => {
  const [{ runs }] = cardsOf(
    historyOf(
      "v: u8",
      times.map((time) => [time, { v: 1 }]),
    ),
  )[0].traces;
  expect(runs.map((run) => [run[0][0], run.at(-1)[0]])).toEqual(ends);
});

test("a value that is missing breaks its line, and one that is left out does not", () => {
  const values = [{ v: 1 }, {}, { v: 2 }, { v: null }, { v: 3 }, { v: Infinity }, { v: 4 }];
  const history = historyOf(
    "_has: bool, v: { type: f32, if: _has }",
    values.map((each, i) => [i, each]),
  );
  expect(cardsOf(history)[0].traces[0].runs.map((run) => run.map(([, v]) => v))).toEqual([[1, 2], [3], [4]]);
  expect(momentOf(history, new URLSearchParams("time=5"))).toEqual({ 0: [["", ["Infinity"]]] });
});

test("a thinned band keeps a state that came once, between two others", () => {
  const modeAt = (i) => (i === 5003 ? "b" : "ac"[i % 2]);
  const history = historyOf(
    "mode: { values: [a, b, c] }",
    upTo(10_000).map((i) => [i, { mode: modeAt(i) }]),
  );
  const [{ states, traces }] = cardsOf(history, "width=10");
  expect(traces[0].runs[0].filter(([, state]) => states[state] === "b")).toEqual([[5003, 1, 5003]]);
});

test.each([
  ["ax: u8, ay: u8, az: u8, lux: u8, day: u8", "line ax, ay, az (x y z); line lux (); line day ()"],
  ["gyro_x: u8, gyro_y: u8, roll: u8, pitch: u8", "line gyro (x y); line roll, pitch (roll pitch)"],
  ["a_x_6: u8, a_y_6: u8, a_x_7: u8, a_y_7: u8", "line a_6 (x y); line a_7 (x y)"],
  ["x: { type: u8, unit: m }, y: { type: u8, unit: s }", "line x (); line y ()"],
  ["a: { type: u8, count: 3 }, b: { type: u8, count: 5 }", "line a ([0] [1] [2]); wave b ()"],
  ["s: { count: 9, fields: { x: u8, y: u8, ok: bool } }", "wave s.x, s.y (x y); text s ()"],
  ["a_x: u8, a_y: u8, a: { fields: { x: u8, y: u8 } }", "line a (x y); line a.x, a.y (x y)"],
  ["on: { type: bool, count: 2 }, id: { type: bytes, length: 2 }", "band on ([0] [1]); text id ()"],
])("the cards of %s", (fields, expected) => {
  const { cards } = historyOf(fields, []).panels.byName.get("m");
  expect(
    [...cards.values()].map(({ kind, name, parts }) => `${kind} ${name} (${parts.join(" ")})`).join("; "),
  ).toBe(expected);
});

test("a recording whose schema changes is shown whole, and no chart mixes units", () => {
  const history = historyOf("t: { type: u8, unit: °F }, v: u8", [[0, { t: 70, v: 1 }, "a"]]);
  const layout = layoutOf("t: { type: i8, unit: °C }, v: u8");
  history.addReading({ message: "m", time: timeOf(1), values: { t: 21, v: 2 } }, layout.messages[0], "b", {
    layout,
  });
  expect(cardsOf(history).map(({ unit, latest }) => `${unit}: ${latest}`)).toEqual([
    "°F: a,70",
    ": a,1,b,2",
    "°C: b,21",
  ]);
  expect(view(history).nodes.map(({ layouts }) => layouts[0].isOlder)).toEqual([true, false]);
  expect([...history.csv()].join("")).toBe(`time,message,t,v\n${timeOf(0)},m,70,1\n${timeOf(1)},m,21,2\n`);
});

test("a node's losses leave out a late packet, a new session and another decoder's share", () => {
  const { history, hear, newSession } = received();
  for (const n of [1, 2, 5, 4]) hear(1, n);
  hear(2, 7);
  newSession();
  for (const n of [50, 51]) hear(1, n);
  expect(view(history).nodes.map(({ lost }) => lost)).toEqual([1, 0]);

  const sharing = received({ isPartial: true });
  for (const n of [1, 9]) sharing.hear(1, n);
  expect(view(sharing.history).nodes).toMatchObject([{ readings: 2, lost: undefined }]);
});

test("a node that gets its site's name leaves no old name behind", () => {
  const { history, hear } = received();
  for (const [n, site] of ["barn", "shed", "barn"].entries()) hear(1, n, { topic: `${site}/raw` });
  expect(view(history).nodes.map(({ name, readings }) => `${name} ${readings}`)).toEqual([
    "barn.1 2",
    "shed.1 1",
  ]);
});

test("a node is last seen when its packet came, whatever its clock says, and is not quiet between bursts", () => {
  const history = historyOf("v: u8", []);
  for (const seconds of upTo(40).map((i) => 1e9 + 60 * Math.floor(i / 10) + i / 100)) {
    history.addReading({ message: "m", time: timeOf(5), values: { v: 1 } }, undefined, "", {
      heard: seconds,
    });
  }
  const [[{ seen }, node]] = history.nodes;
  expect(seen).toBeCloseTo(1e9 + 180.39, 2);
  expect([59, 300].map((wait) => node.isQuiet(seen + wait))).toEqual([false, true]);
});

test.each([
  [{ readings: 5000, bytes: Infinity }, 5000],
  [{ readings: Infinity, bytes: 200_000 }, 200_000 / 56 + 1024],
])("a store of %o drops its oldest readings", (capacity, most) => {
  const history = Object.assign(historyOf("v: u32", []), { store: new Store(capacity) });
  for (const v of upTo(30_000)) history.addReading({ message: "m", values: { v } });
  const { kept, total, from, to } = view(history);
  expect([kept > most / 2, kept <= most, total, from, to]).toEqual([
    true,
    true,
    30_000,
    30_001 - kept,
    30_000,
  ]);
  expect([...history.csv()].join("")).toBe(
    `time,message,v\n${upTo(kept, 30_000 - kept)
      .map((v) => `,m,${v}\n`)
      .join("")}`,
  );
});

test("past the limit of nodes the longest silent are forgotten, and the quiet are listed first", () => {
  const readings = upTo(LIMITS.nodes + 1).map((i) => [i, { v: 1 }, `n${i}`]);
  const history = historyOf("v: u8", [...readings, [5001, { v: 1 }, "n5000"]]);
  const { nodeCount, nodes, panels } = view(history);
  expect([nodeCount, nodes[0].name, panels[0].drawn]).toEqual([9001, "n1000", 16]);
  expect(nodes.filter(({ isQuiet }) => isQuiet).map(({ name }) => name)).toEqual(["n5000"]);
});

test("/events still gives a program its rows, and a query that makes no sense is passed over", async () => {
  const monitor = await monitorOn(["--listen", "0"]);
  const url = await urlOf(monitor);
  let text = "";
  const { body } = await fetch(`${url}events`);
  const keep = new WritableStream({ write: (chunk) => void (text += chunk) });
  body
    .pipeThrough(new TextDecoderStream())
    .pipeTo(keep)
    .catch(() => {});
  const updates = () =>
    text
      .split("\n\n")
      .slice(0, -1)
      .map((event) => JSON.parse(event.slice("data: ".length)));
  for (const counts of [upTo(1500), upTo(10, 1500)]) {
    monitor.board.write(framesOf(counts));
    await until(() => updates().at(-1)?.kept === counts.at(-1) + 1);
  }
  expect(updates().flatMap(({ rows }) => rows)).toEqual(
    upTo(1510).map((n) => [0, "1", expect.any(Number), n, 21.5]),
  );
  expect(updates().findLast(({ messages }) => messages).messages).toEqual([
    {
      name: "m",
      fields: [
        { name: "n", unit: "", decimals: 0, isPlotted: false },
        { name: "t", unit: "°C", decimals: 1, isPlotted: true },
      ],
    },
  ]);
  expect(await (await fetch(`${url}view?from=x&to=1e999&width=-5&last=%`)).json()).toMatchObject({
    inWindow: 1510,
  });
  expect((await monitor.stop()).code).toBe(0);
});
