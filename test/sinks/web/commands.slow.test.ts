import { once } from "node:events";
import { createServer, request } from "node:http";
import { chromium } from "playwright-core";
import { expect, test } from "vitest";
import { until } from "../../support/cli.ts";
import { commanded } from "../../support/commands.ts";
import { afterFile } from "../../support/scratch.ts";
import { onPath, testWith } from "../../support/tools.ts";

const MARKUP = "<img src=x>";
const fields = {
  on: "bool",
  level: { range: [0, 100], step: 0.5, unit: "%", doc: MARKUP },
  mode: { type: "u2", values: ["steady", "blink", "fade"] },
  at: { fields: { x: "i8" } },
  rgb: { type: "u8", count: 3 },
  timer: { type: "u8", missing: 255, unit: "min" },
  n: { type: "u8", role: "counter" },
  label: { type: "string", length: "u8", max: 20 },
};
const schema = {
  messages: { reset: { id: 1, fields: { hard: "bool" } }, lamp: { id: 2, doc: "The porch", fields } },
};
const RESET = JSON.stringify({ message: "reset", values: ["hard=true"] });
const JSON_TYPE = { "content-type": "application/json" };

async function served(args, env) {
  const monitor = await commanded(args, { schema, env });
  await until(() => monitor.stderr.includes("http://"));
  const url = new URL(/http:\S+/.exec(monitor.stderr)[0]);
  url.hostname = "127.0.0.1";
  return Object.assign(monitor, { url });
}

async function statusOf(url, headers = {}, body = undefined) {
  const asked = request(url, { method: body ? "POST" : "GET", headers }).end(body);
  return (await once(asked, "response"))[0].resume().statusCode;
}

async function newPage(width) {
  const browser = await chromium.launch({
    executablePath: onPath("chromium"),
    args: ["--disable-background-networking"],
  });
  afterFile(() => browser.close());
  return browser.newPage({ viewport: { width, height: 700 } });
}

for (const [width, listen] of [
  [1280, "0"],
  [360, "0.0.0.0:0"],
]) {
  testWith("chromium")(
    `the form sends each kind of field, and shows a refusal (${width} px, on ${listen})`,
    async () => {
      const monitor = await served(["--commands", "--listen", listen]);
      const page = await newPage(width);
      await page.goto(monitor.url.href);
      const field = (name) => page.locator("#commands").getByLabel(name, { exact: true });
      const send = async (text) => {
        await page.click("#commands button");
        await page.locator("#commands output", { hasText: text }).waitFor();
      };
      await field("Message").selectOption("lamp");
      await field("on").check();
      await field("mode").selectOption("fade");
      const typed = { level: "101", "at.x": "-3", rgb: "1, 2, 3", label: 'a "b" c' };
      for (const [name, text] of Object.entries(typed)) await field(name).fill(text);
      await send("outside its range of 0 to 100");
      await field("level").fill("40,5");
      await send("sent lamp to");
      expect(await monitor.received(1)).toEqual([
        {
          on: true,
          level: 40.5,
          mode: "fade",
          at: { x: -3 },
          rgb: [1, 2, 3],
          timer: null,
          n: 0,
          label: 'a "b" c',
        },
      ]);
      monitor.board.once("data", () => monitor.board.write("motepack: not taken by 1\n"));
      await send("the board did not take lamp: it runs another layout");
      expect(await page.innerText("#commands")).toContain(MARKUP);
      expect([await field("n").count(), await page.evaluate("document.documentElement.scrollWidth")]).toEqual(
        [0, width],
      );
      if (process.env.SHOT) await page.screenshot({ path: `/tmp/form-${width}.png` });
    },
  );
}

testWith("chromium")("a page of another origin cannot send a command", async () => {
  const monitor = await served(["--commands", "--listen", "0"]);
  const other = createServer((_, response) => response.end("another site"));
  await once(other.listen(0, "127.0.0.1"), "listening");
  afterFile(() => void other.close());
  const page = await newPage(800);
  await page.goto(`http://127.0.0.1:${other.address().port}/`);
  const target = `${monitor.url}commands`;
  await page.evaluate(
    ([target, body, headers]) =>
      Promise.allSettled(
        ["cors", "no-cors"].map((mode) => fetch(target, { method: "POST", mode, headers, body })),
      ),
    [target, RESET, JSON_TYPE],
  );
  expect(await statusOf(target, JSON_TYPE, RESET.replace("true", "false"))).toBe(200);
  expect(await monitor.received(1)).toEqual([{ hard: false }]);
});

test("each guard refuses a command by itself", async () => {
  const monitor = await served(["--commands", "--listen", "0"]);
  const post = (headers, body = RESET) =>
    statusOf(`${monitor.url}commands`, { ...JSON_TYPE, ...headers }, body);
  const rebound = `other.example:${monitor.url.port}`;
  for (const headers of [
    { origin: "http://other.example" },
    { origin: "null" },
    { host: rebound, origin: `http://${rebound}` },
    { "sec-fetch-site": "same-site" },
    { "content-type": "text/plain; application/json" },
    { "content-type": "application/x-www-form-urlencoded" },
  ])
    expect(await post(headers), JSON.stringify(headers)).toBe(403);
  for (const body of ["[]", "{", '{"message":"reset","values":{"hard":true}}', '{"message":"x"}'])
    expect(await post({}, body), body).toBe(422);
  expect(await post({}, RESET + " ".repeat(1 << 16))).toBe(413);
  expect(monitor.board.bytesRead).toBe(0);
  expect(await post({ origin: monitor.url.origin })).toBe(200);
  expect(await monitor.received(1)).toEqual([{ hard: true }]);
});

test("off loopback every route needs the secret", async () => {
  const { url, board } = await served(["--commands", "--listen", "0.0.0.0:0"]);
  expect(url.pathname).toMatch(/^\/[\da-f]{32}\/$/);
  for (const base of [`${url.origin}/`, `${url.origin}/${"0".repeat(32)}/`]) {
    for (const path of ["", "events", "readings.csv", "commands"])
      expect(await statusOf(base + path)).toBe(403);
    expect(await statusOf(`${base}commands`, JSON_TYPE, RESET)).toBe(403);
  }
  expect([await statusOf(url), await statusOf(url.href.slice(0, -1)), board.bytesRead]).toEqual([
    200, 302, 0,
  ]);
  const kept = await served(["--commands", "--listen", "0"], {
    MOTEPACK_PAGE_SECRET: "kept-across-restarts",
  });
  expect(kept.url.pathname).toBe("/kept-across-restarts/");
});

test("without --commands the address has no secret, and nothing can be posted", async () => {
  const { url } = await served(["--listen", "0.0.0.0:0"], { MOTEPACK_PAGE_SECRET: "kept-across-restarts" });
  expect([url.pathname, await statusOf(url), await statusOf(`${url}commands`, JSON_TYPE, RESET)]).toEqual([
    "/",
    200,
    405,
  ]);
});
