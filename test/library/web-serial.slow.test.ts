import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { expect } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { until } from "../support/cli.ts";
import { open } from "../support/page.ts";
import { afterFile, ROOT } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";
import { WEATHER, WEATHER_SCHEMA } from "../support/vectors.ts";

const TYPES = { ".html": "text/html", ".js": "text/javascript" };

async function servePackage() {
  const server = createServer(async ({ url }, response) => {
    const content = await readFile(join(ROOT, url)).catch(() => undefined);
    response.writeHead(content ? 200 : 404, { "content-type": TYPES[extname(url)] ?? "text/plain" });
    response.end(content ?? "missing");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterFile(() => server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

/** As Web Serial has it, a port has a byte stream only while it is open, and cannot close while that is locked. */
function plugInPort() {
  const port = {
    readable: null,
    async open() {
      if (port.readable) throw new DOMException("The port is already open.", "InvalidStateError");
      port.readable = new ReadableStream({
        type: "bytes",
        start: (stream) => void (globalThis.board = stream),
      });
    },
    async close() {
      if (port.readable.locked) throw new TypeError("Cannot cancel a locked stream");
      port.readable = null;
    },
  };
  Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port } });
}

testWith("chromium")("the example page reads a board, and connects again after it is lost", async () => {
  const url = await servePackage();
  const { page, faults, shows } = await open(`${url}examples/weather/motepack.yaml`, "desktop");
  const elsewhere = [];
  page
    .removeAllListeners("request")
    .on("request", (to) => to.url().startsWith(url) || elsewhere.push(to.url()));
  await page.addInitScript(plugInPort);
  await page.goto(`${url}examples/web-serial/index.html`);
  const send = (bytes) =>
    page.evaluate((all) => all.forEach((byte) => globalThis.board.enqueue(Uint8Array.of(byte))), [...bytes]);

  for (const temperature of [21.5, -3.25]) {
    await page.click("button");
    await shows("Connected.");
    await send(loadSchema(WEATHER_SCHEMA).encodeFrame("weather", { ...WEATHER[0].values, temperature }));
    await shows(`"temperature": ${temperature},`);
    await send(Buffer.from("<b>hello</b>\n"));
    await shows("The board says: <b>hello</b>");
    await send(Buffer.from("~AAAA!AAAAAAA\n"));
    await shows("a frame is damaged");
    await page.evaluate(() =>
      globalThis.board.error(new DOMException("The device has been lost.", "NetworkError")),
    );
    await shows("The device has been lost.");
    await until(() => page.isEnabled("button"));
  }
  const messages = await page.evaluate(
    'import("/dist/devices.js").then((m) => m.loadDevice("bthome").messages)',
  );
  expect(messages).toContain("bthome");
  expect([faults.filter((fault) => !/favicon|404/.test(fault)), elsewhere]).toEqual([[], []]);
});
