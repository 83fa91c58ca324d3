import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { MemoryQueue } from "../../../host/io/queue/queue.ts";
import { loadLayout } from "../../../host/schema/load.ts";
import { packetFinder } from "../../../host/sources/live/broker-packets.ts";
import { Gateways } from "../../../host/sources/live/gateways.ts";
import { Inbox } from "../../../host/sources/live/inbox.ts";
import { upTo } from "../../support/live.ts";

const bytesFound = (size, message, options) => {
  const layout = loadLayout(`messages: { m: { fields: { b: { type: bytes, length: ${size} } } } }`, "");
  const said = [];
  const found = packetFinder(layout, (text) => said.push(text), options)(Buffer.from(message), "esp/x");
  return found.length ? Buffer.from(found[0].bytes).toString("hex") : said;
};
const PASSED_OVER = ["text that is no payload is passed over"];

test.each([
  [5, "online", PASSED_OVER],
  [6, "online", PASSED_OVER],
  [7, "Offline", PASSED_OVER],
  [5, "temp:21.5,hum:40", PASSED_OVER],
  [5, "Küche läuft", PASSED_OVER],
  [5, "5908282a00", "5908282a00"],
  [5, "hello", "68656c6c6f"],
  [2, [1, 2, 3], "010203"],
  [3, "hello", "68656c6c6f", { skip: 2 }],
])("with a message of %i bytes, %j on a topic gives %j", (size, message, expected, options) => {
  expect(bytesFound(size, message, options)).toEqual(expected);
});

test("a gateway's new run has its first packets counted, and leaves the end of the last one in doubt", () => {
  const gateways = new Gateways(1000);
  const see = (gateway, number, started, topic = "a") => gateways.see(topic, { gateway, number, started });
  expect(see("old", 70, 500)).toEqual({ missed: 0, followsAnother: false });
  expect(see("old", 73, 500)).toEqual({ missed: 2, followsAnother: false });
  expect(see("new", 5, 2000)).toEqual({ missed: 5, followsAnother: true });
  expect(see("new", 5, 2000)).toBe("repeat");
  expect(see("released", 9)).toEqual({ missed: 0, followsAnother: true });
  expect(see("elsewhere", 3, 2000, "b")).toEqual({ missed: 3, followsAnother: false });
});

test("behind a stalled output, messages wait in the queue, and are finished only once they are written", async () => {
  const [queue, decoded] = [new MemoryQueue(), []];
  let resume;
  let written = new Promise((resolve) => (resume = resolve));
  const outlet = {
    signal: new AbortController().signal,
    hasRoom() {
      return !written || decoded.length < 3;
    },
    writeNow: () => !written,
    written: async () => written ?? true,
    note() {},
  };
  const inbox = new Inbox(queue, outlet, ({ payload }) => decoded.push(Number(payload)));
  for (const n of upTo(1000)) inbox.keep({ topic: "a", time: "", payload: Buffer.from(String(n)) });
  await setImmediate();
  expect([decoded, queue.first]).toEqual([[0, 1, 2], 0]);
  written = undefined;
  resume(true);
  while (decoded.length < 1000) await setImmediate();
  expect([decoded, queue.first]).toEqual([upTo(1000), 1000]);
});
