import { get } from "node:http";
import { expect, test } from "vitest";
import { loadSchema } from "../../../host/library/index.ts";
import { start } from "../../support/cli.ts";
import { monitorOn, upTo } from "../../support/live.ts";
import { open, SCREENS, urlOf } from "../../support/page.ts";
import { testWith } from "../../support/tools.ts";
import { fixture } from "../../support/vectors.ts";

const MARKUP = '<img src=x onerror="document.title=1">';
const fields = {
  node: { type: "u8", role: "node" },
  n: { type: "u16", role: "counter" },
  t: { type: "i16", step: 0.1, unit: "°C" },
  note: { type: "string", length: "rest" },
};
const schema = { messages: { room: { fields } } };
const host = loadSchema(schema);
const frames = (node, counts, t) =>
  Buffer.concat(counts.map((n) => host.encodeFrame("room", { node, n, t, note: MARKUP })));

for (const [screen, { viewport }] of Object.entries(SCREENS))
  testWith("chromium")(
    `on a ${screen}, the page shows live readings, keeps markup as text, pauses and zooms`,
    async () => {
      const monitor = await monitorOn(["--listen", "0"], { schema });
      const { page, faults, shows } = await open(await urlOf(monitor), screen);
      monitor.board.write(
        Buffer.concat([frames(1, upTo(2000), 21.5), frames(2, [0, 4], -3), Buffer.from(`${MARKUP} boot\n`)]),
      );
      for (const text of [
        "1: 21.5 °C",
        "2: -3.0 °C",
        `1: ${MARKUP}`,
        `${MARKUP} boot`,
        "2002 readings, 0 damaged, 3 lost",
        "connected",
      ])
        await shows(text);
      expect([
        await page.locator("img").count(),
        await page.title(),
        await page.locator("canvas").count(),
      ]).toEqual([0, "motepack", 1]);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(viewport.width);

      await page.click("text=Pause");
      monitor.board.write(frames(1, [2000], 30));
      await shows("2003 readings");
      expect(await page.innerText("main")).not.toContain("30.0");
      expect(await page.innerText("#nodes")).not.toContain("ago");
      await page.click("text=Resume");
      await shows("1: 30.0 °C");

      await page.locator(".u-over").scrollIntoViewIfNeeded();
      const box = await page.locator(".u-over").boundingBox();
      await page.mouse.move(box.x + 20, box.y + 50);
      await page.mouse.down();
      await page.mouse.move(box.x + 120, box.y + 50, { steps: 3 });
      await page.mouse.up();
      await page.click("text=Zoom out");
      const [download] = await Promise.all([page.waitForEvent("download"), page.click("text=Download CSV")]);
      const csv = Buffer.concat(await (await download.createReadStream()).toArray()).toString();
      expect([csv.split("\n")[0], csv.split("\n").length]).toEqual(["time,message,node,n,t,note", 2005]);

      await shows("quiet for");

      monitor.line.server.close();
      monitor.board.destroy();
      await shows(`${monitor.line.address} lost`);
      expect(faults).toEqual([]);
      await page.close();
    },
  );

testWith("chromium")("decode --web plots a file, and serves it until Ctrl-C", async () => {
  const running = start(["decode", "--schema", "schema.json", "hex-plain.txt", "--listen", "0"], {
    cwd: fixture("captures"),
  });
  const { page, shows } = await open(await urlOf(running));
  await shows("1000.1 hPa");
  expect(await page.locator("canvas").count()).toBe(5);
  running.child.kill("SIGINT");
  expect((await running.done).code).toBe(0);
});

test("it listens on loopback, and refuses another Host or Origin", async () => {
  const url = await urlOf(await monitorOn(["--listen", "0"]));
  const status = (headers) =>
    new Promise((resolve) =>
      get(`${url}readings.csv`, { headers }, (response) => resolve(response.resume().statusCode)),
    );
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  const asked = [
    {},
    { origin: url.slice(0, -1) },
    { host: "rebound.example" },
    { origin: "http://other.example" },
    { origin: "null" },
  ];
  expect(await Promise.all(asked.map(status))).toEqual([200, 200, 403, 403, 403]);
});
