import { describe, expect } from "vitest";
import { loadSchema } from "../../../host/library/index.ts";
import { start, until } from "../../support/cli.ts";
import { upTo } from "../../support/live.ts";
import { open, SCREENS, urlOf } from "../../support/page.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";
import { hexOf } from "../../support/vectors.ts";

const g = { type: "i8", unit: "g" };
const fields = {
  node: { type: "u8", role: "node" },
  n: { type: "u16", role: "counter" },
  t: { type: "i16", step: 0.1, unit: "°C" },
  accel: { fields: { x: g, y: g, z: g } },
  spectrum: { type: "u8", count: 16 },
  big: "u64",
  door: "bool",
  mode: { values: ["idle", "fault"] },
};
const schema = { messages: { m: { fields } } };
const host = loadSchema(schema);
const START = Date.parse("2026-03-01T00:00:00Z");
const SECONDS = 6000;
const PEAK = 4500;
const [BLUE, ORANGE, TRUE] = [
  [0x2f, 0x81, 0xf7],
  [0xe8, 0x71, 0x0a],
  [0xf2, 0xb8, 0x4b],
];

/** A reading a second. Node 1 has one peak, node 2 is away from 20% to 40%, and node 3 stops halfway. */
function recording() {
  const entries = upTo(SECONDS + 1).flatMap((n) =>
    [1, n < 1200 || n >= 2400 ? 2 : 0, n <= 3000 ? 3 : 0].filter(Boolean).map((node) => {
      const isPeak = node === 1 && n === PEAK;
      const values = {
        node,
        n,
        t: isPeak ? 99.9 : 10 * node,
        accel: { x: 1, y: 2, z: node + 2 },
        spectrum: upTo(16, isPeak ? 200 : node),
        big: 2n ** 60n + BigInt(n),
        door: isPeak,
        mode: isPeak ? "fault" : "idle",
      };
      const time = new Date(START + 1000 * n);
      return { time, packet: hexOf(host.encode("m", values)), meta: { rssi: -60 - node, snr: 7.5 } };
    }),
  );
  const session = { time: new Date(START), session: { schema: JSON.stringify(schema), ports: 1 } };
  return [{ motepack: "recording", version: 1 }, session, ...entries]
    .map((entry) => `${JSON.stringify(entry)}\n`)
    .join("");
}

let replay;
async function replayed(screen) {
  replay ??= start(["decode", "day.rec", "--listen", "0"], { cwd: scratch({ "day.rec": recording() }) });
  await until(() => replay.stderr.includes("Ctrl-C"));
  const opened = await open(await urlOf(replay), screen);
  await opened.shows("Showing 13,803 readings, thinned");
  return opened;
}

const cardOf = (page, name) =>
  page.locator("article", { has: page.getByRole("heading", { name, exact: true }) });
const valuesOf = async (page, name) =>
  (await cardOf(page, name).locator(".values").innerText()).replace(/\s+/g, " ").trim();

/** The place on the screen of these shares of a chart's width and height. */
async function placesIn(card) {
  const area = card.locator(".timeline .u-over");
  await area.evaluate((element) => element.scrollIntoView({ block: "center" }));
  const { x, y, width, height } = await area.boundingBox();
  return (across, down = 0.5) => ({ x: x + across * width, y: y + down * height });
}

/** How far down, as a share of the chart, a colour is first painted between two shares of its width. */
function topOf(card, colour, from, to) {
  return card.locator(".timeline").evaluate(
    (chart, [colour, from, to]) => {
      const [canvas, area] = [chart.querySelector("canvas"), chart.querySelector(".u-over")];
      const [left, top, width, height] = [
        area.offsetLeft + from * area.clientWidth,
        area.offsetTop,
        (to - from) * area.clientWidth,
        area.clientHeight,
      ].map((length) => Math.round((length * canvas.width) / canvas.clientWidth));
      const { data } = canvas.getContext("2d").getImageData(left, top, width, height);
      for (let i = 0; i < data.length; i += 4)
        if (data[i + 3] > 60 && colour.every((part, j) => Math.abs(data[i + j] - part) < 20))
          return Math.floor(i / 4 / width) / height;
      return null;
    },
    [colour, from, to],
  );
}

/** Moves each finger from its first place to its second. */
async function touch(page, ...fingers) {
  const session = await page.context().newCDPSession(page);
  const at = (share) =>
    fingers.map(([from, to], id) => ({ id, x: from.x + share * (to.x - from.x), y: from.y }));
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
  for (const share of [0.25, 0.5, 0.75, 1])
    await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(share) });
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

/** The window that is fixed, as shares of the recording. */
async function windowOf(page) {
  const ends = [await page.inputValue("#from"), await page.inputValue("#to")];
  return ends.map((end) => (Date.parse(`${end}Z`) - START) / 1000 / SECONDS);
}

const soon = (read) => expect.poll(read, { timeout: 30_000 });
const near = (shares) => shares.map((share) => expect.closeTo(share, 1.5));

describe.each(Object.keys(SCREENS))("on a %s", (screen) => {
  const isTouched = !!SCREENS[screen].hasTouch;

  testWith("chromium")("a lone chart fills the window, and a label at its very end is whole", async () => {
    const lone = { messages: { m: { fields: { t: "u8" } } } };
    const entries = [
      { motepack: "recording", version: 1 },
      { time: new Date(START), session: { schema: JSON.stringify(lone), ports: 1 } },
      ...upTo(61).map((n) => ({ time: new Date(START + 1000 * n), packet: hexOf(Uint8Array.of(n)) })),
    ];
    const cwd = scratch({ "lone.rec": entries.map((entry) => `${JSON.stringify(entry)}\n`).join("") });
    const running = start(["decode", "lone.rec", "--listen", "0"], { cwd });
    await until(() => running.stderr.includes("Ctrl-C"));
    const { page, shows } = await open(await urlOf(running), screen);
    await page.addInitScript(() => {
      const { prototype } = globalThis.CanvasRenderingContext2D;
      const { fillText } = prototype;
      globalThis.room = {};
      prototype.fillText = function (text, x, y) {
        globalThis.room[text] = this.canvas.width - x - this.measureText(text).width / 2;
        fillText.call(this, text, x, y);
      };
    });
    await page.reload();
    await shows("Showing 61 readings");
    const { width } = await cardOf(page, "t").boundingBox();
    expect(width).toBeGreaterThan(0.9 * SCREENS[screen].viewport.width);
    const roomAfter = (label) => soon(() => page.evaluate((text) => globalThis.room[text] ?? -1, label));
    await page.selectOption("#window", "fixed");
    await page.fill("#from", "2026-03-01T00:00:15");
    await page.fill("#to", "2026-03-01T00:00:45");
    await roomAfter("00:00:45").toBeGreaterThanOrEqual(0);
    await page.fill("#from", "2026-03-01T00:00:44");
    await roomAfter("00:45.000").toBeGreaterThanOrEqual(0);
    await page.close();
  });

  testWith("chromium")("a recording shows its nodes, an outage, a peak and every kind of field", async () => {
    const { page, faults } = await replayed(screen);
    const layout = expect.stringMatching(/^m [\da-f]{8}$/);
    expect(await page.locator("tbody th, tbody td").allTextContents()).toEqual([
      ...["1", "2026-03-01 01:40:00", "6,001", "0", "-61 dBm, SNR 7.5 dB", layout],
      ...["2", "2026-03-01 01:40:00", "4,801", "1,200", "-62 dBm, SNR 7.5 dB", layout],
      ...["3", "2026-03-01 00:50:00, quiet for the last 50 min", "3,001", "0", "-63 dBm, SNR 7.5 dB", layout],
    ]);
    expect(await page.locator("h3").allTextContents()).toEqual([
      "t",
      "accel",
      "big",
      "spectrum",
      "door",
      "mode",
      "n",
    ]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(SCREENS[screen].viewport.width);

    const [t, door] = [cardOf(page, "t"), cardOf(page, "door")];
    expect(await topOf(t, ORANGE, 0.05, 0.15)).toBeGreaterThan(0.7);
    expect(await topOf(t, ORANGE, 0.22, 0.38)).toBeNull();
    expect(await topOf(t, BLUE, 0.73, 0.77)).toBeLessThan(0.12);
    expect(await topOf(door, TRUE, 0.73, 0.77)).toBeCloseTo(0.03, 1);
    expect(await topOf(door, TRUE, 0, 0.72)).toBeNull();

    const at = await placesIn(t);
    const point = ({ x, y }) => (isTouched ? page.touchscreen.tap(x, y) : page.mouse.move(x, y));
    await point(at(0.3));
    await soon(() => valuesOf(page, "t")).toBe("1: 10.0 °C 2: – °C 3: 30.0 °C");
    await point(at(0.755, 0.1));
    await soon(() => valuesOf(page, "t")).toBe("1: 99.9 °C 2: 20.0 °C 3: – °C");
    expect(await t.locator("time").innerText()).toBe("2026-03-01 01:15:00");
    expect(await valuesOf(page, "mode")).toBe("1: fault 2: idle 3: –");
    expect(await valuesOf(page, "spectrum")).toBe("1: 200 to 215 2: 2 to 17 3: –");
    expect(await valuesOf(page, "accel")).toContain("1: x 1 y 2 z 3 g 2: x 1 y 2 z 4 g");
    expect(await valuesOf(page, "big")).toContain(`1: ${2n ** 60n + BigInt(PEAK)}`);
    expect(faults).toEqual([]);
    await page.close();
  });

  testWith("chromium")("it zooms, and keeps a fixed window, axis and node through a reload", async () => {
    const { page, faults, shows } = await replayed(screen);
    const t = cardOf(page, "t");
    let at = await placesIn(t);
    if (isTouched) await touch(page, [at(0.2), at(0.7)]);
    else {
      await page.mouse.move(at(0.2).x, at(0.2).y);
      await page.mouse.down();
      await page.mouse.move(at(0.7).x, at(0.7).y, { steps: 3 });
      await page.mouse.up();
    }
    await soon(() => windowOf(page)).toEqual(near([0.2, 0.7]));
    await page.click("text=Zoom out");
    await shows("Showing 13,803 readings");
    at = await placesIn(t);
    if (isTouched) {
      await touch(page, [at(0.4), at(0.1)], [at(0.6), at(0.9)]);
      await soon(() => windowOf(page)).toEqual(near([0.375, 0.625]));
    }

    await page.selectOption("#window", "Last minute");
    await shows("Showing 122 of 13,803 readings. ");
    await page.selectOption("#window", "fixed");
    await page.fill("#from", "2026-03-01T01:14:50");
    await page.fill("#to", "2026-03-01T01:15:10");
    await shows("Showing 42 of 13,803 readings. ");
    await t.getByRole("button", { name: "Axis" }).click();
    await t.getByLabel("Min").fill("0");
    await t.getByLabel("Max").fill("200");
    await page.locator("tbody button").first().click();
    await until(() => page.url().includes("node=1"));

    await page.reload();
    await shows("Showing 42 of 13,803 readings. ");
    await shows("m (1 of 3 nodes)");
    await soon(() => topOf(t, BLUE, 0.45, 0.55)).toBeCloseTo(0.5, 1);
    expect(await topOf(t, ORANGE, 0, 1)).toBeNull();
    expect(faults).toEqual([]);
    await page.close();
  });
});
